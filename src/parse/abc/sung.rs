//! Seeded random songs: every syllable lands on its own note.

use proptest::prelude::*;
use proptest::sample::select;

use crate::parse::parse_text;
use crate::song::score::Syllable;
use crate::source::Format;
use crate::style::sheet::default_style;

/// Music, and how many notes it has that take a syllable.
const MUSIC: [(&str, usize); 10] = [
    ("G", 1),
    ("A-A", 2),
    ("{ag}B", 1),
    ("[CE]", 1),
    ("z", 0),
    ("x", 0),
    ("(3GzB", 2),
    ("y", 0),
    ("(c{d})", 1),
    ("(GA)", 2),
];
/// What is typed for a note, and what it then sings. `N` stands for the note's number.
const SIGNS: [(&str, &str); 6] =
    [("sN ", "sN"), ("sN-", "sN-"), ("* ", "*"), ("sN~t ", "sN t"), ("sN\\-t ", "sN-t"), ("_ ", "_")];

#[derive(Debug, Clone)]
struct Bar {
    /// Empty for a rest of several bars.
    music: Vec<(&'static str, usize)>,
    /// The notes after these are left to `|`.
    signs: Vec<(&'static str, &'static str)>,
    line: &'static str,
}

fn bar() -> impl Strategy<Value = Bar> {
    let music = prop::collection::vec(select(&MUSIC[..]), 0..4);
    let signs = prop::collection::vec(select(&SIGNS[..]), 0..7);
    (music, signs, select(&["|", "||", ":|", ":|:", "|[1"][..])).prop_map(|(music, signs, line)| Bar {
        music,
        signs,
        line,
    })
}

/// The tune's body, and what each note should sing.
fn write(lines: &[Vec<Bar>]) -> (String, Vec<String>) {
    let mut text = String::new();
    let mut expected: Vec<String> = Vec::new();
    for bars in lines {
        let mut words = String::from("w:");
        let mut in_word = false;
        text += "|: ";
        for bar in bars {
            let is_empty = bar.music.iter().all(|music| music.0 == "y");
            text.extend(
                bar.music
                    .iter()
                    .flat_map(|music| [music.0, " "])
                    .chain(is_empty.then_some("Z3"))
                    .chain([bar.line, " "]),
            );
            for note in 0..bar.music.iter().map(|music| music.1).sum() {
                let (typed, sung) = bar.signs.get(note).copied().unwrap_or(("", "*"));
                let number = expected.len().to_string();
                words += &typed.replace('N', &number);
                // Within a word the hyphens say that a syllable is held.
                expected.push(if sung == "_" && in_word { "*".into() } else { sung.replace('N', &number) });
                in_word = if sung.starts_with('s') { sung.ends_with('-') } else { in_word };
            }
            words += "|";
        }
        text += &format!("\n{words}\n");
    }
    (text, expected)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_syllable_lands_on_its_own_note(
        lines in prop::collection::vec(prop::collection::vec(bar(), 1..5), 1..4),
        version in select(&["", "%abc-2.1\n"][..]),
    ) {
        let (body, expected) = write(&lines);
        let (songs, _) = parse_text(Format::Abc, &format!("{version}X:1\nL:1/4\nK:C\n{body}"), &default_style());
        let notes = songs[0].first_score().unwrap().voices[0].events.iter().filter(|event| event.note().is_some());
        let sung = notes.map(|note| match note.syllables() {
            [Syllable::Text { text, hyphen, .. }] => format!("{}{}", text.plain, if *hyphen { "-" } else { "" }),
            [Syllable::Held] => "_".into(),
            [] => "*".into(),
            verses => format!("{} verses", verses.len()),
        });
        prop_assert_eq!(sung.collect::<Vec<_>>(), expected, "{}", body);
    }
}
