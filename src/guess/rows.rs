//! Whether a line without brackets is a row of chords, and what its parts are.

use std::ops::Range;

use super::chords::{Context, chords_in, is_alphabet, is_tuning, starts_with_frets};
use super::tokens::{Kind, Likeness, Token, WIDE_GAP, find_small_chords, scan};
use super::vocabulary;
use crate::theory::chord::Chord;
use crate::theory::notation::Notation;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CellKind {
    /// One or more, with whatever touches them: `G///`, `(C`.
    Chords,
    BarLine,
    /// Beats, strums and counts.
    Signs,
    Remark,
}

#[derive(Debug, Clone)]
pub struct Cell {
    pub range: Range<usize>,
    pub kind: CellKind,
}

#[derive(Debug)]
pub struct Row {
    pub cells: Vec<Cell>,
    /// It is a single letter, which could as well be a word or the name of a part.
    pub is_one_letter: bool,
    /// Its chords were spaced out to stand over syllables.
    pub is_spaced: bool,
    /// It is syllables such as `si la`, typed as words are.
    pub could_be_sung: bool,
}

impl Row {
    pub fn has_bars(&self) -> bool {
        self.cells.iter().any(|cell| cell.kind == CellKind::BarLine)
    }
}

/// After chords and a wide gap, so many words are a remark; more are a sung line with a chord in its margin.
const REMARK_WORDS: usize = 3;

pub fn chord_row(line: &str, notation: Notation) -> Option<Row> {
    if !may_be_row(line, notation) {
        return None;
    }
    let mut tokens = scan(line, notation);
    if tokens.iter().filter(|token| token.kind != Kind::Sign).count() > 1 {
        find_small_chords(&mut tokens, notation);
    }
    find_misspelt_chords(&mut tokens, notation);
    let has_words = tokens.iter().any(Token::is_word);
    let reading = has_words.then(|| chords_in(line, Context::ChordRow, notation));
    if !is_row(&tokens) || reading.is_some_and(|reading| reading.chords.is_empty()) {
        return None;
    }
    let is_syllable = |token: &Token| token.likeness() == Some(Likeness::AlsoWord) && token.gap < WIDE_GAP;
    Some(Row {
        cells: cells(&tokens),
        is_one_letter: matches!(&tokens[..], [only] if only.likeness() < Some(Likeness::Sure) && only.is_chord()),
        is_spaced: tokens.iter().any(|token| token.is_chord() && token.gap > WIDE_GAP),
        could_be_sung: notation == Notation::Neolatin && tokens.iter().all(is_syllable),
    })
}

/// A row that its format declares to be chords, though it holds words too. `None` if it does not start with one.
pub fn declared_row(line: &str, notation: Notation) -> Option<Row> {
    let mut cells: Vec<Cell> = Vec::new();
    let mut start = 0;
    for word in line.split(' ') {
        let range = start..start + word.len();
        start = range.end + 1;
        let has_chord = || !chords_in(word, Context::ChordRow, notation).chords.is_empty();
        match cells.last_mut() {
            _ if word.is_empty() => {}
            _ if !word.contains(char::is_alphabetic) => cells.push(Cell { range, kind: CellKind::Signs }),
            Some(last) if last.kind == CellKind::Remark && last.range.end + 1 == range.start => {
                last.range.end = range.end
            }
            _ => cells.push(Cell { range, kind: if has_chord() { CellKind::Chords } else { CellKind::Remark } }),
        }
    }
    let is_row =
        cells.iter().find(|cell| line[cell.range.clone()].contains(char::is_alphabetic))?.kind == CellKind::Chords;
    is_row.then_some(Row { cells, is_one_letter: false, is_spaced: true, could_be_sung: false })
}

/// Beside plain chords, `Cmjaj7`, `Amin` and `Hm` are meant as chords too.
fn find_misspelt_chords(tokens: &mut [Token], notation: Notation) {
    if !tokens.iter().any(|token| token.likeness() >= Some(Likeness::Letter)) {
        return;
    }
    for token in tokens.iter_mut().filter(|token| token.is_word() && (!token.enclosed || token.text == "Hm")) {
        let is_set_off = token.gap >= WIDE_GAP && token.text.starts_with(char::is_uppercase);
        if (is_set_off || token.text == "Hm" || token.text.contains(char::is_numeric))
            && let Some(found) = chords_in(token.text, Context::ChordRow, notation).chords.pop()
        {
            token.kind = Kind::Chord(found.chord, Likeness::Unlikely);
        }
    }
}

/// A quick test that spares most sung lines the scan: a row starts with a chord, a sign or a word about playing.
fn may_be_row(line: &str, notation: Notation) -> bool {
    const LOOK_AHEAD: usize = 24;
    let line = line.trim_start();
    let mut first = scan(&line[..line.floor_char_boundary(line.find(' ').unwrap_or(LOOK_AHEAD))], notation);
    find_small_chords(&mut first, notation);
    let is_chord = |token: &Token| Chord::parse(token.text, notation).is_some();
    first.first().is_some_and(|token| !token.is_word() || token.is_word_of(vocabulary::PLAYING) || is_chord(token))
}

fn is_row(tokens: &[Token]) -> bool {
    let is_in_remark = |group: &&[Token]| group[0].enclosed && group.iter().any(Token::is_word);
    let groups = tokens.chunk_by(|a, b| a.enclosed == b.enclosed && b.text != "(");
    let open: Vec<&Token> = groups.filter(|group| !is_in_remark(group)).flatten().collect();
    let chords: Vec<&Token> = open.iter().copied().filter(|token| token.is_chord()).collect();
    let words: Vec<&Token> = open.iter().copied().filter(|token| token.is_word()).collect();
    let gives_shape =
        (0..tokens.len()).any(|index| tokens[index].is_chord() && starts_with_frets(&tokens[index + 1..]));
    if chords.is_empty() || gives_shape || is_alphabet(&chords) || is_tuning(&chords) {
        return chords.is_empty() && words.is_empty() && open.iter().any(|token| token.text.starts_with('N'));
    }
    let is_plain = chords.iter().any(|chord| chord.likeness() >= Some(Likeness::Letter));
    let is_punctuated = open.iter().any(|token| matches!(token.text, "," | "!" | "?"));
    let is_placed = open.iter().any(|token| token.gap >= WIDE_GAP || matches!(token.text, "|" | "/"));
    let Some(first_word) = words.first() else {
        // `La La La` and `A, Am!` are sung.
        let is_one_word =
            chords.len() > 1 && chords.iter().all(|chord| chord.text.eq_ignore_ascii_case(chords[0].text));
        return is_plain || is_placed || !is_one_word && !is_punctuated;
    };
    let has_bars = open.iter().filter(|token| token.text == "|").count() > 1;
    let is_about_playing = words.iter().all(|word| word.is_word_of(vocabulary::PLAYING));
    // `C, C rider` is sung.
    let is_mostly_chords = chords.len() > 1 && chords.len() >= words.len() && (is_placed || !is_punctuated);
    let ends_in_remark =
        first_word.gap >= WIDE_GAP && first_word.start > chords[0].start && words.len() <= REMARK_WORDS;
    has_bars || is_plain && (is_about_playing || is_mostly_chords || ends_in_remark)
}

fn cells(tokens: &[Token]) -> Vec<Cell> {
    let is_bar = |index: usize| {
        let touches_bar = |other: Option<&Token>| other.is_some_and(|other| other.text == "|");
        let is_repeat_sign = touches_bar(tokens[..index].last()) || touches_bar(tokens.get(index + 1));
        tokens[index].text == "|" || tokens[index].text == ":" && is_repeat_sign
    };
    let mut groups: Vec<Range<usize>> = Vec::new();
    // Where the parentheses that were opened last hold words.
    let mut is_in_remark = false;
    for (index, token) in tokens.iter().enumerate() {
        let opens = matches!(token.text, "(" | "<");
        if opens {
            let mut inside = tokens[index + 1..].iter().take_while(|next| !matches!(next.text, ")" | ">" | "(" | "<"));
            is_in_remark = inside.any(Token::is_word);
        }
        let joins = tokens[..index].last().is_some_and(|before| {
            let is_phrase = token.gap == 1 && token.is_word() && before.is_word();
            let touches = token.gap == 0 && is_bar(index) == is_bar(index - 1);
            touches || is_phrase || is_in_remark && token.enclosed && !opens && !is_bar(index)
        });
        match groups.last_mut() {
            Some(group) if joins => group.end = index + 1,
            _ => groups.push(index..index + 1),
        }
    }
    let cell = |group: Range<usize>| {
        let own = &tokens[group.clone()];
        let has_letters = |token: &Token| token.text.contains(|c: char| c.is_alphabetic() && !matches!(c, 'x' | 'X'));
        let kind = if own.iter().any(Token::is_chord) {
            CellKind::Chords
        } else if is_bar(group.start) {
            CellKind::BarLine
        } else if own.iter().any(has_letters) {
            CellKind::Remark
        } else {
            CellKind::Signs
        };
        Cell { range: own[0].start..own[own.len() - 1].range().end, kind }
    };
    groups.into_iter().map(cell).collect()
}

/// Whether a row is the down strokes that the line before it announces.
pub fn is_strum_pattern(row: &str, before: &str) -> bool {
    row.split_whitespace().all(|stroke| stroke == "D")
        && before.ends_with(':')
        && before.to_lowercase().contains("strum")
}

/// Whether a word is one chord, perhaps starred or in parentheses.
pub fn is_chord(word: &str) -> bool {
    let word = word.trim_end_matches('*');
    let word = word.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(word);
    let parses = |notation: Notation| Chord::parse(word, notation).is_some();
    word.starts_with(char::is_uppercase) && (parses(Notation::English) || parses(Notation::German))
}

/// Whether a line is plainly a row of Do, Re, Mi.
pub fn is_row_of_syllables(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or_default();
    let has_sure_chord = || scan(line, Notation::Neolatin).iter().any(|token| token.likeness() == Some(Likeness::Sure));
    Chord::parse(first, Notation::Neolatin).is_some()
        && chord_row(line, Notation::Neolatin).is_some_and(|row| row.is_spaced || has_sure_chord())
}

/// The names to look for in a song's bare rows: Do, Re, Mi where they make more rows than letters do.
/// German names take in the English ones; which of the two is meant shows later, from all the chords.
pub fn notation_of_rows(lines: &[&str]) -> Notation {
    let syllable_rows = lines.iter().filter(|line| is_row_of_syllables(line)).count();
    let letter_rows = || lines.iter().filter(|line| chord_row(line, Notation::German).is_some()).count();
    if syllable_rows > 0 && syllable_rows > letter_rows() { Notation::Neolatin } else { Notation::German }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(line: &str) -> Option<Vec<&str>> {
        Some(chord_row(line, Notation::German)?.cells.into_iter().map(|cell| &line[cell.range]).collect())
    }

    #[test]
    fn rows_are_cut_into_chords_signs_and_remarks() {
        assert_eq!(parts("|:G  .  | C D:|").unwrap(), ["|:", "G", ".", "|", "C", "D", ":|"]);
        assert_eq!(parts("Em   (let it ring)").unwrap(), ["Em", "(let it ring)"]);
        assert_eq!(parts("G-C   (D  Em) x2").unwrap(), ["G-C", "(D", "Em)", "x2"]);
        assert_eq!(parts("N.C.   F7  very softly").unwrap(), ["N.C.", "F7", "very softly"]);
        assert_eq!(parts("a  d  E7").unwrap(), ["a", "d", "E7"]);
    }

    #[test]
    fn sung_lines_are_no_rows() {
        let lines = [
            "A day",
            "Am I",
            "Go Go Go",
            "Ah, ah",
            "A B C D",
            "C. C. Rider",
            "a a a",
            "C6 = 5757",
            "A rest",
            "D DU UDU",
            "C, C rider",
            "Ebb",
            "E A D G B E",
            "G  3 2 0 0 0 3",
        ];
        for line in lines {
            assert_eq!(parts(line), None, "{line}");
        }
    }

    #[test]
    fn syllables_are_chords_only_where_they_are_placed_or_altered() {
        assert_eq!(notation_of_rows(&["Do      Sol", "words"]), Notation::Neolatin);
        assert_eq!(notation_of_rows(&["Do Re Mi", "La La La"]), Notation::German);
    }
}
