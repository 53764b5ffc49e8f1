//! Which names in a text are chords, and so move with the song.

use std::ops::Range;

use super::tokens::{Kind, Likeness, Token, WIDE_GAP, find_small_chords, may_hold_chords, scan};
use super::vocabulary::{self, is_one_of};
use crate::theory::chord::Chord;
use crate::theory::notation::Notation;

/// Where a text stands, which decides how readily its names are taken for chords.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Context {
    /// In brackets, in ABC's quotes or on a row of chords.
    ChordRow,
    /// Marked as no chord by its author.
    Annotation,
    /// A comment, a subtitle or a note over tablature.
    Remark,
    Label,
    Sung,
}

#[derive(Debug, Clone)]
pub struct Found {
    /// With the brackets, where the text still has them.
    pub range: Range<usize>,
    pub chord: Chord,
    /// False where only the root could be read, or the case of its letter leaves the third open.
    pub is_whole: bool,
}

#[derive(Debug, Default)]
pub struct Reading {
    pub chords: Vec<Found>,
    /// What looks like chords but is left alone.
    pub doubts: Vec<Range<usize>>,
    /// Whether the neighbouring words decided any of it.
    pub is_guess: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Chords,
    /// Chords if the text holds others, and else a doubt.
    Likely,
    Doubt,
    Words,
}

pub fn chords_in(text: &str, context: Context, notation: Notation) -> Reading {
    let mut reading = Reading::default();
    let is_row = context == Context::ChordRow;
    if is_row && let Some(found) = only_chord(text, notation) {
        reading.chords.push(found);
        return reading;
    }
    // Degrees are too like other numbers to be looked for among words.
    if !is_row && !text.contains('[') && (notation.is_relative() || !may_hold_chords(text, notation)) {
        return reading;
    }
    let mut tokens = scan(text, notation);
    if is_row {
        find_small_chords(&mut tokens, notation);
        // Among chords it is B minor, and no hum.
        for token in tokens.iter_mut().filter(|token| token.text == "Hm") {
            token.kind = Chord::parse(token.text, notation)
                .map_or(token.kind.clone(), |chord| Kind::Chord(chord, Likeness::Sure));
        }
        read_misspelt(&mut tokens, notation, &mut reading);
    }
    let context = if context == Context::Sung && is_aside(&tokens) { Context::Remark } else { context };
    let has_words = tokens.iter().any(Token::is_word);
    let runs = runs(&tokens).into_iter().map(|range| Run::new(&tokens, range, has_words));
    let judged: Vec<(Verdict, Run)> = runs.map(|run| (run.judge(context), run)).collect();
    let has_chords = judged.iter().any(|(verdict, _)| *verdict == Verdict::Chords);
    for (verdict, run) in judged {
        match if verdict == Verdict::Likely && has_chords { Verdict::Chords } else { verdict } {
            Verdict::Chords => {
                reading.is_guess |= !run.is_bracketed() && (has_words || !is_row);
                reading.chords.extend(run.found(text, context, notation));
            }
            Verdict::Likely | Verdict::Doubt => reading.doubts.push(run.first().start..run.last().range().end),
            Verdict::Words => {}
        }
    }
    reading.chords.sort_by_key(|found| found.range.start);
    reading
}

/// The chords in what stands in brackets.
pub fn chords_on_row(text: &str, notation: Notation) -> Vec<Chord> {
    chords_in(text, Context::ChordRow, notation).chords.into_iter().map(|found| found.chord).collect()
}

/// A text that is one chord, or one change of bass such as `/F#`.
fn only_chord(text: &str, notation: Notation) -> Option<Found> {
    let is_word = text.starts_with(char::is_lowercase) && is_one_of(text, vocabulary::WORDS_FIRST)
        || is_one_of(text, vocabulary::WORDS_IN_BRACKETS);
    let chord = Chord::parse(text, notation).or_else(|| Chord::parse_bass(text, notation)).filter(|_| !is_word)?;
    Some(Found { range: 0..text.len(), chord, is_whole: true })
}

/// In `Gmjaj7` the root is plain to see, and moves. `Gx` may be anything, and is doubted.
fn read_misspelt(tokens: &mut [Token], notation: Notation, reading: &mut Reading) {
    const SUFFIXES: [&str; 6] = ["maj", "min", "sus", "add", "dim", "aug"];
    let is_alone = tokens.iter().filter(|token| token.is_word()).count() == 1;
    let Some(word) = tokens.iter_mut().find(|token| token.kind != Kind::Sign) else { return };
    if !is_alone || !word.is_word() || !word.text.starts_with(char::is_uppercase) || word.text.contains('.') {
        return;
    }
    let Some((_, length)) = notation.read_note(word.text) else { return };
    let (root, suffix) = word.text.split_at(length);
    let has_quality = suffix.starts_with('m') && suffix.contains(|c: char| c.is_ascii_digit())
        || SUFFIXES.iter().any(|known| suffix.starts_with(known) && suffix.len() <= known.len() + 2);
    let has_number =
        suffix.starts_with(['5', '6', '7', '9']) || suffix.starts_with('s') && suffix.ends_with(['2', '4']);
    let root_chord = Chord::parse(root, notation).filter(|_| has_quality || has_number || root.contains(['#', '♯']));
    match root_chord {
        Some(chord) => {
            reading.chords.push(Found { range: word.start..word.start + length, chord, is_whole: false });
            word.kind = Kind::Sign;
        }
        None if suffix.len() <= 1 || suffix == "mm" || suffix.starts_with(|c: char| c.is_ascii_digit()) => {
            reading.doubts.push(word.range())
        }
        None => {}
    }
}

/// Whether a line among the words is a remark: `(end on G)`, or `First note: D`.
fn is_aside(tokens: &[Token]) -> bool {
    let colon = tokens.iter().take(NEAR + 1).position(|token| token.text == ":");
    let leads_chords = colon.is_some_and(|colon| tokens.get(colon + 1).is_some_and(Token::is_chord));
    let names_key = matches!(tokens, [first, second, ..] if first.is_word_of(&["key"]) && second.is_chord());
    leads_chords || names_key || tokens.iter().all(|token| token.enclosed) && tokens.iter().any(Token::is_word)
}

/// Each stretch of tokens from a chord to a chord that no word interrupts.
fn runs(tokens: &[Token]) -> Vec<Range<usize>> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    let mut is_open = false;
    for (index, token) in tokens.iter().enumerate() {
        match runs.last_mut() {
            Some(run) if is_open && token.is_chord() => run.end = index + 1,
            _ if token.is_chord() => runs.push(index..index + 1),
            _ => {}
        }
        // In `Part A: G D`, the colon ends a name.
        let ends_name = token.text == ":" && token.gap == 0 && tokens.get(index + 1).is_some_and(|next| next.gap > 0);
        is_open = token.is_chord() || is_open && !token.is_word() && !ends_name;
    }
    runs
}

/// Whether the tokens start with the frets of a shape, as after the name in `C6 = 5757`.
pub(super) fn starts_with_frets(tokens: &[Token]) -> bool {
    const STRINGS: usize = 6;
    let is_fret =
        |token: &&Token| token.kind == Kind::Sign && token.text.chars().all(|c| c.is_ascii_digit() || c == 'x');
    let signs = tokens.iter().take(3 * STRINGS).filter(|token| !matches!(token.text, "=" | ":" | "(" | "-" | "["));
    if signs.take_while(is_fret).count() == STRINGS {
        return true;
    }
    let next = tokens.iter().take(4).find(|token| !matches!(token.text, "=" | ":" | "(" | "-" | "["));
    next.is_some_and(|next| next.kind == Kind::Sign && matches!(next.text.len(), 4 | 6) && next.text.is_ascii())
        && next.is_some_and(|next| !next.text.contains(['N', 'U', 'u']))
}

/// Whether the names are the open strings of a guitar.
pub(super) fn is_tuning(names: &[&Token]) -> bool {
    let spells = |tuning: &&str| {
        tuning.len() == names.len()
            && names.iter().enumerate().all(|(index, name)| name.text.eq_ignore_ascii_case(&tuning[index..=index]))
    };
    vocabulary::TUNINGS.iter().any(spells)
}

/// Whether the names are letters that are sung: `A B C D` or `B-A-D`.
pub(super) fn is_alphabet(names: &[&Token]) -> bool {
    const LEAST: usize = 4;
    let follows = |pair: &[&Token]| pair[0].text.as_bytes()[0] + 1 == pair[1].text.as_bytes()[0];
    let starts_at_a = names.first().is_some_and(|first| first.text == "A");
    let are_letters = names.iter().all(|name| name.is_letter());
    are_letters && names.len() + usize::from(starts_at_a) >= LEAST && names.windows(2).all(follows)
}

/// Chord names in a row, with what stands around them.
struct Run<'a> {
    before: &'a [Token<'a>],
    within: &'a [Token<'a>],
    after: &'a [Token<'a>],
    names: Vec<&'a Token<'a>>,
    has_words: bool,
}

/// How many tokens back a word can still say what a name means.
const REACH: usize = 40;
/// How many words back it surely does.
const NEAR: usize = 4;

impl<'a> Run<'a> {
    fn new(tokens: &'a [Token<'a>], range: Range<usize>, has_words: bool) -> Run<'a> {
        let within = &tokens[range.clone()];
        Run {
            before: &tokens[range.start.saturating_sub(REACH)..range.start],
            within,
            after: &tokens[range.end..tokens.len().min(range.end + REACH)],
            names: within.iter().filter(|token| token.is_chord()).collect(),
            has_words,
        }
    }

    fn first(&self) -> &Token<'a> {
        self.names[0]
    }

    fn last(&self) -> &Token<'a> {
        self.names[self.names.len() - 1]
    }

    fn found(&self, text: &str, context: Context, notation: Notation) -> impl Iterator<Item = Found> {
        self.names.iter().filter_map(move |name| {
            let Kind::Chord(chord, _) = &name.kind else { return None };
            let range = name.range();
            let is_bracketed = text[..range.start].ends_with('[') && text[range.end..].starts_with(']');
            let brackets = usize::from(is_bracketed && context != Context::Sung);
            let is_whole = notation.is_relative() || chord.small || name.text.starts_with(char::is_uppercase);
            Some(Found { range: range.start - brackets..range.end + brackets, chord: chord.clone(), is_whole })
        })
    }

    /// The words before it, the nearest first.
    fn lead(&self) -> impl Iterator<Item = &Token<'a>> {
        self.before.iter().rev().filter(|token| token.is_word())
    }

    fn follows(&self, list: &[&str]) -> bool {
        self.lead().next().is_some_and(|word| word.is_word_of(list))
    }

    fn follows_nearly(&self, list: &[&str]) -> bool {
        self.lead().take(NEAR).any(|word| word.is_word_of(list))
    }

    fn sign_before(&self, sign: &str) -> bool {
        self.before.last().is_some_and(|token| token.text == sign)
    }

    fn sign_after(&self, sign: &str) -> bool {
        self.after.first().is_some_and(|token| token.text == sign)
    }

    fn precedes(&self, list: &[&str]) -> bool {
        self.after.iter().find(|token| token.text != "-").is_some_and(|token| token.is_word_of(list))
    }

    /// Whether no word follows as in a sentence.
    fn ends_phrase(&self) -> bool {
        self.after.first().is_none_or(|next| !next.is_word() || next.gap >= WIDE_GAP)
    }

    fn count(&self, likeness: Likeness) -> usize {
        self.names.iter().filter(|name| name.likeness() == Some(likeness)).count()
    }

    /// One bracket is enough where the text has no pair.
    fn is_bracketed(&self) -> bool {
        let has = |tokens: &[Token], bracket: &str| tokens.iter().any(|token| token.text == bracket);
        let opens = self.sign_before("[") && (self.sign_after("]") || !has(self.after, "]"));
        opens || self.sign_after("]") && !has(self.before, "[")
    }

    /// Letters, perhaps numbered, as parts are called: `A`, `B2`.
    fn could_name_parts(&self) -> bool {
        self.names.iter().all(|name| matches!(name.text.as_bytes(), [_] | [_, b'1'..=b'4']))
    }

    fn names_a_part(&self) -> bool {
        let is_single = self.names.len() == 1;
        let is_jump = self.follows(&["to", "from"]) && self.follows_nearly(vocabulary::JUMPS);
        let is_named = self.follows(vocabulary::PARTS) && !self.sign_before(":")
            || self.precedes(vocabulary::NAMED_BY_LETTER)
            || is_jump && !self.follows_nearly(&["key"])
            || self.sign_after(":");
        let is_form = self.lead().any(|word| word.is_word_of(vocabulary::FORM));
        let are_singers = self.within.iter().any(|token| token.text == "&");
        self.could_name_parts() && (is_form || are_singers || is_single && is_named)
    }

    /// As in `John B. Dykes`, `Mary E Byrne` or `(C) 1990`.
    fn is_initial(&self) -> bool {
        let is_name = |token: &Token| token.is_word() && token.text.starts_with(char::is_uppercase);
        let are_letters = self.names.iter().all(|name| name.is_letter());
        match self.after {
            [stop, next, ..] if stop.text == "." && stop.gap == 0 => are_letters && is_name(next),
            [close, year, ..] if close.text == ")" && self.first().text == "C" => {
                self.names.len() == 1 && year.text.len() == 4 && year.text.parse::<u16>().is_ok()
            }
            [next, ..] => {
                let is_between = is_name(next) && next.gap == 1 && self.before.last().is_some_and(is_name);
                are_letters && self.names.len() == 1 && is_between && !self.follows(&["key"])
            }
            [] => false,
        }
    }

    fn judge(&self, context: Context) -> Verdict {
        if self.is_bracketed() || context == Context::ChordRow && !self.has_words {
            return Verdict::Chords;
        }
        if self.follows_nearly(vocabulary::FIXED) || self.names_a_part() || self.is_initial() || is_tuning(&self.names)
        {
            return Verdict::Words;
        }
        let gives_shape = context != Context::ChordRow && starts_with_frets(self.after);
        if gives_shape || self.lead().any(|word| word.is_word_of(vocabulary::FIXED)) || self.is_another_key() {
            return Verdict::Doubt;
        }
        match context {
            Context::Annotation if self.names.len() > 1 || self.count(Likeness::Sure) > 0 => Verdict::Doubt,
            Context::Annotation => Verdict::Words,
            Context::Sung => self.judge_sung(),
            _ => self.judge_remark(context),
        }
    }

    /// `Low key: E` and `capo 3 in G` speak of other ways to play the song.
    fn is_another_key(&self) -> bool {
        let mut from_key = self.lead().take(NEAR).skip_while(|word| !word.is_word_of(&["key", "keys"]));
        let is_qualified = from_key.next().is_some_and(|key| {
            key.is_word_of(&["keys"])
                || from_key.next().is_some_and(|word| !word.is_word_of(vocabulary::OWN_KEY) && key.gap == 1)
        });
        let mentions_capo = self.before.iter().chain(self.after).any(|token| token.is_word_of(&["capo"]));
        is_qualified || mentions_capo && self.names.len() == 1
    }

    fn judge_remark(&self, context: Context) -> Verdict {
        let could_be_parts = self.could_name_parts() && self.names.iter().all(|name| name.text.starts_with(['A', 'B']));
        if context == Context::Label && !self.has_words && self.names.len() == 1 && self.could_name_parts() {
            return Verdict::Words;
        }
        let is_plain = !could_be_parts && (self.names.len() > 1 || self.count(Likeness::Sure) > 0);
        let leads_row = context == Context::ChordRow && self.lead().next().is_none();
        let names_key = self.follows(&["key", "of", "to", "is"]) && self.follows_nearly(vocabulary::KEY_CHANGE);
        let is_announced = self.sign_before(":") && self.ends_phrase() || self.follows(vocabulary::BEFORE_CHORD);
        let is_minor = self.first().text.len() > 1 && !could_be_parts && self.ends_phrase();
        if is_plain || leads_row || names_key || is_announced || is_minor || self.precedes(vocabulary::PLAYING) {
            Verdict::Chords
        } else {
            Verdict::Likely
        }
    }

    fn judge_sung(&self) -> Verdict {
        let sure = self.count(Likeness::Sure);
        let is_single = self.names.len() == 1;
        let touches_dash = self.sign_before("-") && self.first().gap == 0
            || self.after.first().is_some_and(|next| next.text == "-" && next.gap == 0)
            || self.within.iter().any(|token| token.text.ends_with('-') && (token.gap == 0 || token.is_chord()));
        if sure == 0 && touches_dash || is_alphabet(&self.names) {
            return Verdict::Words;
        }
        let has_bar = self.sign_before("|") || self.within.iter().any(|token| token.text == "|");
        // A letter in parentheses at the start of a line may say who sings it.
        let names_singer = self.before.len() == 1 && is_single && self.first().is_letter();
        let is_aside =
            self.sign_before("(") && self.sign_after(")") && !names_singer || self.first().enclosed && !is_single;
        let is_set_off = self.first().gap >= WIDE_GAP || self.sign_before(":");
        let ends_line = !self.after.iter().any(Token::is_word);
        let stands_in_margin = self.first().gap >= WIDE_GAP && ends_line && !self.before.is_empty()
            || self.before.is_empty() && self.after.first().is_some_and(|next| next.gap >= WIDE_GAP);
        if has_bar || is_aside || sure > 0 && (!self.has_words || !is_single) || is_set_off && ends_line && !is_single {
            Verdict::Chords
        } else if sure + self.count(Likeness::Letter) > 0
            || names_singer
            || stands_in_margin
            || !self.has_words && !is_single
        {
            Verdict::Doubt
        } else {
            Verdict::Words
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The text with `<…>` around each chord and `?…?` around each doubt.
    fn marked(text: &str, context: Context) -> String {
        let reading = chords_in(text, context, Notation::English);
        let chords = reading.chords.iter().map(|found| (found.range.clone(), '<', '>'));
        let mut spans: Vec<_> = chords.chain(reading.doubts.iter().map(|range| (range.clone(), '?', '?'))).collect();
        spans.sort_by_key(|span| std::cmp::Reverse(span.0.start));
        let mut marked = text.to_owned();
        for (range, open, close) in spans {
            marked.insert(range.end, close);
            marked.insert(range.start, open);
        }
        marked
    }

    fn assert_readings(context: Context, expected: &[&str]) {
        for expected in expected {
            assert_eq!(&marked(&expected.replace(['<', '>', '?'], ""), context), expected);
        }
    }

    #[test]
    fn in_brackets_chords_keep_their_signs_and_remarks() {
        assert_readings(
            Context::ChordRow,
            &[
                "<G>(<Em>)",
                "| <Gm> // <F/A> |",
                "<C>-hold",
                "<C> hold",
                "<A> (hold)",
                "</F#>",
                "<G>-<C>-<D>",
                "<G>///",
                "<D>.<F#>",
                "<C>/<Em>",
                "<E7><A>",
                "<G>x2",
                "strum: <F>",
                "<G>mjaj7",
                "<D>su4",
                "?Emm?",
                "<am>",
                "<Go>",
                "?Gx?",
                "to <D7>",
                "<G>---<C>",
                "<A>↓",
                "[<C>-hold",
            ],
        );
    }

    #[test]
    fn in_brackets_words_stay_words() {
        assert_readings(
            Context::ChordRow,
            &[
                "N.C.",
                "X",
                "(softly)",
                "Chorus",
                "Bridge",
                "A little slower",
                "Fine",
                "D.C.",
                "D.S. al Coda",
                "x2",
                "Ending",
                "Go to A",
                "Part B",
                "B part",
                "A tempo",
                "END",
                "Do not rush",
                "ah",
                "(To Ch.)",
            ],
        );
    }

    #[test]
    fn remarks_move_chords_and_keys_but_not_names() {
        assert_readings(
            Context::Remark,
            &[
                "Intro: <G> <D> <Em> <C>",
                "End on <G>",
                "First note: <A>",
                "Key change to <E>",
                "Key of <Bb>",
                "Part A: <G> <D>",
                "Solo over <Am>",
                "Intro <[G]> <[C]>",
                "Original key: F#m",
                "Tuning: E A D G B E",
                "Form: A A B A",
                "Flow: V1 C V2 C B C",
                "Repeat Ch",
                "Sung by: A & B",
                "Strum: D DU UDU",
                "Strum: D D U U D U",
                "John B. Dykes",
                "Mary E Byrne",
                "(C) 1990",
                "A little faster",
                "I Am the Vine",
                "Back to B",
                "on the E string",
                "Patch D53",
                "Low key: ?E?",
                "?C6? = 5757",
                "Solo ?B?",
                "<F>(first), <Bm>(last)",
                "Capo 3 in ?G?",
            ],
        );
    }

    #[test]
    fn sung_words_move_only_what_is_plainly_a_chord() {
        assert_readings(
            Context::Sung,
            &[
                "Am I awake",
                "A bucket in the hall",
                "Go, go, go",
                "the great I Am",
                "B-A-D to the bone",
                "A B C D E F G",
                "easy as A, B, C",
                "E la luna",
                "A- MEN",
                "down the (<G>)road",
                "home (riff: <E> . <A> .)",
                "all the way   <G> <D>",
                "a song in the key of ?G?",
                "I like ?Fm7? better",
                "over the hill   ?Am?",
                "?Em?  over the hill",
                "?Am?  x-0-2-2-1-0",
            ],
        );
    }
}
