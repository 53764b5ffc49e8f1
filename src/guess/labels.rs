//! Whether a line names a section.

use super::chords::{Context, chords_in};
use super::rows::{CellKind, chord_row};
use super::vocabulary::is_one_of;
use crate::song::SectionKind;
use crate::theory::notation::Notation;

const SECTION_WORDS: [(SectionKind, &[&str]); 9] = [
    (SectionKind::Verse, &["verse", "vers", "strophe", "couplet", "estrofa", "verso", "strofa", "zwrotka", "versszak"]),
    (
        SectionKind::Chorus,
        &[
            "chorus",
            "refrain",
            "refrein",
            "refrén",
            "refrão",
            "coro",
            "estribillo",
            "ritornello",
            "refren",
            "refräng",
            "refreng",
            "omkvæd",
            "kehrvers",
            "koor",
            "припев",
            "приспів",
        ],
    ),
    (SectionKind::PreChorus, &["pre-chorus", "prechorus", "pre-refrain"]),
    (SectionKind::Bridge, &["bridge", "puente", "pont", "ponte"]),
    (SectionKind::Intro, &["intro", "introduction", "vorspiel", "introducción", "introdução"]),
    (SectionKind::Ending, &["outro", "ending", "coda", "nachspiel"]),
    (SectionKind::Solo, &["solo", "instrumental"]),
    (SectionKind::Middle, &["interlude", "turnaround", "break", "zwischenspiel", "interludio", "interlúdio"]),
    (SectionKind::Other, &["tag", "vamp", "post-chorus", "hook", "misc", "riff"]),
];

/// These name a chorus only where a stop or colon follows.
const SHORT_FOR_CHORUS: [&str; 9] = ["r", "rf", "ref", "refr", "ch", "cho", "chor", "को", "कोरस"];

/// Words that only count a section.
const ORDINALS: [&str; 16] = [
    "st", "nd", "rd", "th", "ii", "iii", "iv", "last", "final", "first", "second", "third", "one", "two", "three",
    "four",
];

/// Words that a label may hold beside the name of its section.
const QUALIFIERS: [&str; 20] = [
    "repeat",
    "guitar",
    "piano",
    "bass",
    "drum",
    "organ",
    "fiddle",
    "violin",
    "banjo",
    "ukulele",
    "uke",
    "harmonica",
    "sax",
    "kazoo",
    "half",
    "double",
    "short",
    "alt",
    "alternate",
    "and",
];

/// Section names that are sung as often.
const ALSO_SUNG: [&str; 5] = ["break", "tag", "hook", "ending", "bridge"];

const LONGEST: usize = 60;
/// A label that names no section has no more words than this.
const CUSTOM_WORDS: usize = 3;

fn kind_of_word(word: &str) -> Option<SectionKind> {
    SECTION_WORDS.iter().find(|row| row.1.contains(&word)).map(|row| row.0)
}

/// The words of a label in lower case, without its numbers and any remark in parentheses.
fn words(label: &str) -> Vec<String> {
    let label = label.to_lowercase().replace("pre ", "pre-").replace("post ", "post-");
    let name = label.trim_start_matches(['(', '[']).split(['(', ':']).next().unwrap_or_default();
    let compounds = name.split(|c: char| !c.is_alphabetic() && c != '-');
    let parts = compounds.flat_map(|word| word.splitn(if kind_of_word(word).is_some() { 1 } else { 3 }, '-'));
    parts.filter(|word| word.len() > 1 && !ORDINALS.contains(word)).map(String::from).collect()
}

/// The kind of section that a label such as `Verse 2`, `PRE CHORUS` or `Last chorus (x2)` names.
pub fn section_kind(label: &str) -> Option<SectionKind> {
    match &words(Some(label).filter(|label| label.len() <= LONGEST)?)[..] {
        [only] => kind_of_word(only),
        _ => None,
    }
}

/// `Chorus:`, `Ref.` or `(Bridge)` at the start of a line that is sung.
pub fn leading_label(line: &str) -> Option<Label<'_>> {
    // Devanagari is typed with a visarga for a colon.
    const STOPS: [char; 4] = [':', '.', 'ः', '：'];
    let (typed, rest) = line.trim().split_at(line.trim().find(STOPS).unwrap_or(line.trim().len()));
    let words = rest.trim_start_matches(STOPS);
    let stops = &rest[..rest.len() - words.len()];
    let name = typed.trim_matches(['(', ')', '[', ']', ' ']);
    if SHORT_FOR_CHORUS.contains(&&*name.to_lowercase()) && !stops.is_empty() && (name.len() > 1 || stops != ".") {
        let text = line.trim()[..typed.len() + stops.len()].trim_end_matches(':');
        return Some(Label { kind: SectionKind::Chorus, text, rest: words.trim_start() });
    }
    let may_be_sung = ALSO_SUNG.contains(&&*name.to_lowercase()) || name.starts_with(char::is_lowercase);
    let is_sung = may_be_sung && name == typed && !stops.contains(':');
    let is_label = !is_sung && (stops.contains([':', '：']) || words.is_empty()) && naming(name).0 == Naming::Wholly;
    section_kind(name).filter(|_| is_label).map(|kind| Label { kind, text: name, rest: words.trim_start() })
}

/// How much of a text is the name of a section.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Naming {
    None,
    /// `Solo over the changes`.
    Partly,
    /// `Guitar solo`.
    Wholly,
}

/// A quick test that spares most sung lines `naming`: a whole name starts with a word that labels have.
fn may_start_name(text: &str) -> bool {
    let Some(first) = text.split(|c: char| !c.is_alphabetic()).find(|word| word.len() > 1) else { return false };
    let mut lists = SECTION_WORDS.iter().map(|row| row.1).chain([&ORDINALS[..], &QUALIFIERS, &["pre", "post"]]);
    !first.is_ascii() || lists.any(|list| is_one_of(first, list))
}

fn naming(label: &str) -> (Naming, SectionKind) {
    let words = if label.len() <= LONGEST { words(label) } else { Vec::new() };
    let kinds: Vec<SectionKind> = words.iter().filter_map(|word| kind_of_word(word)).collect();
    let kind = match kinds[..] {
        [only] if words.len() == 1 => only,
        _ if kinds.contains(&SectionKind::Solo) => SectionKind::Solo,
        _ => SectionKind::Other,
    };
    let is_known = |word: &String| kind_of_word(word).is_some() || QUALIFIERS.contains(&word.as_str());
    let is_telling = |word: &String| kind_of_word(word).is_some() && !ALSO_SUNG.contains(&word.as_str());
    if !kinds.is_empty() && words.iter().all(is_known) {
        (Naming::Wholly, kind)
    } else {
        (if words.iter().any(is_telling) { Naming::Partly } else { Naming::None }, kind)
    }
}

#[derive(Debug, PartialEq)]
pub struct Label<'a> {
    pub kind: SectionKind,
    pub text: &'a str,
    /// What follows it on its line.
    pub rest: &'a str,
}

/// Whether a text is chords and no words, bare or in brackets.
fn is_progression(text: &str, notation: Notation) -> bool {
    let bare = text.replace(['[', ']'], " ");
    chord_row(&bare, notation).is_some_and(|row| {
        let is_sung = text.contains('[') && row.cells.iter().any(|cell| cell.kind == CellKind::Remark);
        !is_sung && (!row.is_one_letter || text.contains('['))
    })
}

/// `Verse 1:`, `[Guitar Solo]`, `(Bridge)`, `CHORUS` or `Intro G D`.
pub fn label(line: &str, starts_stanza: bool, notation: Notation) -> Option<Label<'_>> {
    let enclosed = |open: char, close: char| line.strip_prefix(open)?.split_once(close);
    if let Some((text, rest)) = enclosed('[', ']') {
        return in_brackets(text, rest.trim_start_matches(':').trim(), starts_stanza, notation);
    }
    if let Some((text, rest)) = enclosed('(', ')') {
        let rest = rest.trim_start_matches(':').trim();
        let (naming, kind) = naming(text);
        let is_label = naming == Naming::Wholly || naming == Naming::Partly && starts_stanza;
        let is_alone = !rest.contains(|c: char| c.is_alphabetic() && c != 'x') || is_progression(rest, notation);
        return (is_label && is_alone && !text.contains('[')).then_some(Label { kind, text: text.trim(), rest });
    }
    match line.split_once(':').filter(|(text, _)| !text.contains(['[', '|', '{'])) {
        Some((text, rest)) => before_colon(line, text.trim(), rest.trim(), starts_stanza, notation),
        None => unmarked(line, starts_stanza, notation),
    }
}

fn in_brackets<'a>(text: &'a str, rest: &'a str, starts_stanza: bool, notation: Notation) -> Option<Label<'a>> {
    if !rest.is_empty() && !may_start_name(text) {
        return None;
    }
    let (naming, kind) = naming(text);
    let is_name = || {
        let reading = chords_in(text, Context::ChordRow, notation);
        let is_words = text.starts_with(char::is_uppercase) && text.contains(char::is_lowercase);
        is_words && reading.chords.is_empty() && reading.doubts.is_empty() && !super::vocabulary::is_playing(text)
    };
    let is_label = match naming {
        _ if text.contains('[') || text.starts_with('*') => false,
        Naming::Wholly => rest.is_empty() || starts_stanza || kind != SectionKind::Middle,
        Naming::Partly => rest.is_empty(),
        Naming::None => rest.is_empty() && starts_stanza && is_name(),
    };
    is_label.then_some(Label { kind, text: text.trim(), rest })
}

fn before_colon<'a>(
    line: &str,
    text: &'a str,
    rest: &'a str,
    starts_stanza: bool,
    notation: Notation,
) -> Option<Label<'a>> {
    let (naming, kind) = naming(text);
    let is_short = text.split(' ').count() <= CUSTOM_WORDS && text.starts_with(char::is_uppercase);
    // `Tuning: E A D G` leads no chords.
    let leads_chords = || is_progression(rest, notation) && chords_in(line, Context::Remark, notation).chords.len() > 1;
    let is_label = match naming {
        Naming::Wholly => true,
        Naming::Partly => rest.is_empty() || is_progression(rest, notation),
        Naming::None => is_short && (rest.is_empty() && starts_stanza || leads_chords()),
    };
    is_label.then_some(Label { kind, text, rest })
}

fn unmarked(line: &str, starts_stanza: bool, notation: Notation) -> Option<Label<'_>> {
    const MOST_WORDS: usize = 4;
    let first = line.split([' ', '\t']).next().unwrap_or_default();
    if !may_start_name(line) || line.len() > LONGEST && naming(first).0 == Naming::None {
        return None;
    }
    for (at, _) in line.match_indices([' ', '\t']).filter(|(at, _)| !line[..*at].ends_with(' ')).take(MOST_WORDS) {
        let (text, rest) = (&line[..at], line[at..].trim_start());
        let (naming, kind) = naming(text);
        // In `Verse 2 G D`, the number is the label's.
        let is_numbered = rest.starts_with(|c: char| c.is_ascii_digit());
        if naming == Naming::Wholly && !is_numbered && !text.contains('[') && is_progression(rest, notation) {
            return Some(Label { kind, text, rest });
        }
    }
    let (naming, kind) = naming(line);
    let stands_out = starts_stanza || !line.contains(char::is_lowercase);
    (naming == Naming::Wholly && stands_out && !line.contains('[')).then_some(Label { kind, text: line, rest: "" })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parts(line: &str) -> Option<(&str, &str)> {
        label(line, true, Notation::German).map(|label| (label.text, label.rest))
    }

    #[test]
    fn labels_are_parted_from_what_follows_them() {
        assert_eq!(parts("[Piano Solo]"), Some(("Piano Solo", "")));
        assert_eq!(parts("Outro C F G7"), Some(("Outro", "C F G7")));
        assert_eq!(parts("Verse 2 | C | F |"), Some(("Verse 2", "| C | F |")));
        assert_eq!(parts("Interlude [C] [F]"), Some(("Interlude", "[C] [F]")));
        assert_eq!(parts("Walk down: C G/B Am"), Some(("Walk down", "C G/B Am")));
        assert_eq!(parts("(Intro - slowly)"), Some(("Intro - slowly", "")));
        assert_eq!(parts("2nd PRE CHORUS"), Some(("2nd PRE CHORUS", "")));
        assert_eq!(parts("Post-chorus"), Some(("Post-chorus", "")));
        assert_eq!(parts("Verse B"), Some(("Verse B", "")));
    }

    #[test]
    fn sung_lines_and_remarks_are_no_labels() {
        for line in
            ["Break my heart", "(break it down)", "[Hold]", "[G]", "[N.C.]", "Tuning: D A D G A D", "She said: go"]
        {
            assert_eq!(parts(line), None, "{line}");
        }
    }
}
