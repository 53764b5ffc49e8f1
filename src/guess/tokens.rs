//! Cuts loose text into chord names, words and signs. What a name is meant as is decided by its neighbours, elsewhere.

use std::ops::Range;

use super::vocabulary::{self, is_one_of};
use crate::theory::chord::Chord;
use crate::theory::notation::Notation;

/// How sure it is, from its spelling alone, that a name is a chord.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// `Go` or `Ah`: a chord only among chords.
    Unlikely,
    /// `A` or `Am`: a word wherever it reads as one.
    AlsoWord,
    /// `G`: also an initial, or the name of a part.
    Letter,
    /// `Bm7`.
    Sure,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    Chord(Chord, Likeness),
    Word,
    /// Punctuation, bar lines, beats, strums, counts and `N.C.`
    Sign,
}

#[derive(Debug, Clone)]
pub struct Token<'a> {
    pub text: &'a str,
    pub start: usize,
    pub kind: Kind,
    /// The spaces before it; a tab counts as several.
    pub gap: usize,
    /// It stands within parentheses or angle brackets, as a remark does.
    pub enclosed: bool,
}

/// From this many spaces on, a gap was typed to place something rather than to part two words.
pub const WIDE_GAP: usize = 2;

impl Token<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn likeness(&self) -> Option<Likeness> {
        match self.kind {
            Kind::Chord(_, likeness) => Some(likeness),
            _ => None,
        }
    }

    pub fn is_chord(&self) -> bool {
        self.likeness().is_some()
    }

    pub fn is_word(&self) -> bool {
        self.kind == Kind::Word
    }

    pub fn is_word_of(&self, list: &[&str]) -> bool {
        self.is_word() && is_one_of(self.text, list)
    }

    pub fn is_letter(&self) -> bool {
        self.text.len() == 1 && self.text.starts_with(char::is_alphabetic)
    }
}

fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’')
}

/// The length of the word that `text` starts with: letters and digits, with any apostrophe between them.
fn word_length(text: &str) -> usize {
    let goes_on = |at: usize, c: char| {
        let joins = is_apostrophe(c) && text[at + c.len_utf8()..].starts_with(char::is_alphabetic);
        c.is_alphanumeric() || at > 0 && (joins || matches!(c, '#' | '♯' | '♭'))
    };
    text.char_indices().find(|&(at, c)| !goes_on(at, c)).map_or(text.len(), |(at, _)| at)
}

/// The length of `D.S.` or `J.E`. Notes with dots between them, as in `G.C.D`, are chords and their beats.
fn abbreviation_length(text: &str) -> Option<usize> {
    const LONGEST: usize = 6;
    let bytes = text.as_bytes();
    let is_initial = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_alphabetic) && word_length(&text[at..]) == 1;
    if bytes.get(1) != Some(&b'.') || !is_initial(0) {
        return None;
    }
    let mut length = 1;
    while length < 2 * LONGEST && bytes.get(length) == Some(&b'.') && is_initial(length + 1) {
        length += 2;
    }
    let letters = &text[..length];
    let is_notes = letters.chars().all(|c| matches!(c, 'A'..='G' | '.')) && !matches!(letters, "D.C" | "B.C" | "A.D");
    (length > 1 && !is_notes).then(|| length + usize::from(bytes.get(length) == Some(&b'.')))
}

/// `x2`, `4x` or `12`.
fn is_count(word: &str) -> bool {
    word.chars().all(|c| c.is_numeric() || matches!(c, 'x' | 'X'))
}

/// Whether a chord may end where `after` starts: not within a word, but before a count or a sign.
fn ends_name(after: &str) -> bool {
    let rest = &after[..word_length(after)];
    let elides = after.strip_prefix(is_apostrophe).is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    !elides && (rest.is_empty() || rest.len() > 1 && rest.starts_with(['x', 'X']) && is_count(rest))
}

/// The chord that `text` starts with, and its length.
fn chord_at(text: &str, notation: Notation) -> Option<(Chord, usize)> {
    let (chord, length) = Chord::read(text, notation)?;
    let name = &text[..length];
    // In `G---` the first dash is no minor sign, and in `C/Em` the E is no bass.
    let shorter = match name.strip_suffix('-') {
        Some(shorter) if text[length..].starts_with(['-', '>']) => shorter,
        _ if ends_name(&text[length..]) => return Some((chord, length)),
        _ => name.split_once('/')?.0,
    };
    Some((Chord::parse(shorter, notation)?, shorter.len()))
}

/// The first of two chords that lack the space between them, as in `E7A` or `DF#`. `FACE` is a word.
fn glued_chord_at(text: &str, notation: Notation) -> Option<(Chord, usize)> {
    let (chord, length) = Chord::read(text, notation)?;
    let rest = Some(&text[length..]).filter(|rest| rest.starts_with(char::is_uppercase))?;
    let (_, next_length) = chord_at(rest, notation)?;
    text[..length + next_length].contains(|c: char| c.is_ascii_digit() || c == '#').then_some((chord, length))
}

fn likeness(name: &str, chord: &Chord, notation: Notation) -> Likeness {
    let is_usual = |number: &str| vocabulary::CHORD_NUMBERS.contains(&number);
    let has_usual_numbers = chord.suffix.split(|c: char| !c.is_ascii_digit()).all(is_usual) || name.contains("no3");
    if !has_usual_numbers || is_one_of(name, vocabulary::WORDS_FIRST) && notation != Notation::Neolatin {
        Likeness::Unlikely
    } else if notation.is_relative() {
        Likeness::Letter
    } else if is_one_of(name, vocabulary::ALSO_WORDS) {
        Likeness::AlsoWord
    } else if name.trim_end_matches('-').len() == 1 {
        Likeness::Letter
    } else {
        Likeness::Sure
    }
}

fn next_token(text: &str, may_be_chord: bool, notation: Notation) -> (Kind, usize) {
    let first = text.chars().next().unwrap_or(' ');
    let abbreviation = abbreviation_length(text);
    if may_be_chord && abbreviation.is_none() && (first.is_uppercase() || notation.is_relative()) {
        let found = chord_at(text, notation).or_else(|| glued_chord_at(text, notation));
        if let Some((chord, length)) = found {
            let likeness = likeness(&text[..length], &chord, notation);
            return (Kind::Chord(chord, likeness), length);
        }
    }
    let is_no_chord = |word: &str| is_one_of(word, &["n.c.", "n.c", "nc", "n/c"]);
    let length = match abbreviation {
        Some(length) => length,
        None if text.starts_with("N/C") => "N/C".len(),
        None => word_length(text),
    };
    match &text[..length] {
        "" => (Kind::Sign, first.len_utf8()),
        word if is_count(word) || is_no_chord(word) => (Kind::Sign, length),
        _ => (Kind::Word, length),
    }
}

pub fn scan(text: &str, notation: Notation) -> Vec<Token<'_>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut at = 0;
    let mut gap = 0;
    let mut depth = 0usize;
    while let Some(c) = text[at..].chars().next() {
        if c.is_whitespace() {
            gap += if c == '\t' { WIDE_GAP } else { 1 };
            at += c.len_utf8();
            continue;
        }
        let is_elided = text[..at].ends_with(is_apostrophe);
        let (kind, length) = next_token(&text[at..], !is_elided, notation);
        depth += usize::from(matches!(c, '(' | '<'));
        tokens.push(Token { text: &text[at..at + length], start: at, kind, gap, enclosed: depth > 0 });
        depth = depth.saturating_sub(usize::from(matches!(c, ')' | '>')));
        at += length;
        gap = 0;
    }
    find_strums(&mut tokens);
    find_words(&mut tokens);
    tokens
}

/// Down and up strokes such as `D DU UDU` are signs, though `D` looks like a chord.
fn find_strums(tokens: &mut [Token]) {
    /// A group of so many strokes is a pattern in itself, and says nothing about a `D` beside it.
    const WHOLE_PATTERN: usize = 4;
    let is_strokes = |token: &Token| token.text.chars().all(|c| "DUdu".contains(c));
    let goes_up = |token: &Token| is_strokes(token) && token.text.contains(['U', 'u']) && token.text != "Du";
    let is_introduced = tokens.iter().any(|token| token.is_word_of(&["strum", "strumming", "pattern"]));
    if !is_introduced && !tokens.iter().any(goes_up) {
        return;
    }
    let only_strokes = tokens.iter().filter(|token| token.is_chord()).all(is_strokes);
    let belongs = |token: &Token| is_strokes(token) || token.kind == Kind::Sign;
    for group in tokens.chunk_by_mut(|a, b| belongs(a) && belongs(b) && (only_strokes || b.gap < WIDE_GAP)) {
        let strokes = group.iter().filter(|token| is_strokes(token)).count();
        let is_pattern = group.iter().any(|token| goes_up(token) && token.text.len() < WHOLE_PATTERN)
            || is_introduced && only_strokes && strokes > 1;
        for token in group.iter_mut().filter(|token| is_strokes(token) && (is_pattern || goes_up(token))) {
            token.kind = Kind::Sign;
        }
    }
}

/// Names that are words here, as in `A little slower`, `Go to` and `Ah, ah`.
fn find_words(tokens: &mut [Token]) {
    let has_chords = tokens.iter().any(|token| token.likeness() > Some(Likeness::Unlikely));
    let has_closing_bracket = tokens.iter().any(|token| token.text == "]");
    for index in (0..tokens.len()).rev() {
        let Some(likeness @ (Likeness::Unlikely | Likeness::AlsoWord)) = tokens[index].likeness() else { continue };
        let before = tokens[..index].last();
        let is_prose = |token: &Token| token.is_word() && !token.is_word_of(vocabulary::PLAYING);
        let leads_word = tokens.get(index + 1).is_some_and(|next| next.gap == 1 && is_prose(next));
        let is_word = match likeness {
            Likeness::Unlikely => !has_chords || leads_word || before.is_some_and(Token::is_word),
            _ if before.is_some_and(|before| before.text == "I") => true,
            _ if before.is_some_and(|before| before.text == "[") && !has_closing_bracket => false,
            _ => leads_word && before.is_none_or(|before| before.likeness() < Some(Likeness::Letter)),
        };
        if is_word {
            tokens[index].kind = Kind::Word;
        }
    }
}

/// A chord typed with a small letter, as `am`, or `a` for A minor.
pub fn small_chord(word: &str, notation: Notation) -> Option<Chord> {
    let first = word.chars().next().filter(char::is_ascii_lowercase)?;
    let capitalised = || format!("{}{}", first.to_ascii_uppercase(), &word[1..]);
    let chord = Chord::parse(word, notation).or_else(|| Chord::parse(&capitalised(), notation))?;
    (likeness(word, &chord, notation) > Likeness::Unlikely).then_some(chord)
}

/// Takes the words for chords if every one of them is a chord in small letters, as in `a d E7`.
pub fn find_small_chords(tokens: &mut [Token], notation: Notation) {
    let mut words = tokens.iter().filter(|token| token.is_word());
    // Repeated, a small `d` is a down stroke.
    let strums = tokens.iter().filter(|token| token.text == "d").count() > 2;
    if strums || !words.all(|word| small_chord(word.text, notation).is_some()) {
        return;
    }
    for token in tokens.iter_mut().filter(|token| token.is_word()) {
        if let Some(chord) = small_chord(token.text, notation) {
            let likeness = likeness(token.text, &chord, notation);
            token.kind = Kind::Chord(chord, likeness);
        }
    }
}

/// A quick test that spares most sung lines the scan.
pub fn may_hold_chords(text: &str, notation: Notation) -> bool {
    let starts_word = |at: usize| !text[..at].ends_with(char::is_alphanumeric);
    let is_chord = |rest: &str| chord_at(rest, notation).or_else(|| glued_chord_at(rest, notation)).is_some();
    text.bytes().enumerate().any(|(at, byte)| byte.is_ascii_uppercase() && starts_word(at) && is_chord(&text[at..]))
}
