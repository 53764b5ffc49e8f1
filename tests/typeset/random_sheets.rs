//! Seeded random chord sheets: no sung word is lost, and transposing moves every chord and no word.

use proptest::prelude::*;
use proptest::sample::select;

use crate::*;

const ROOTS: [&str; 12] = ["C", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];
const SUFFIXES: [&str; 7] = ["", "m", "7", "m7", "sus4", "maj7", "dim"];
const NAMES: [&str; 18] = [
    "Title",
    "Artist",
    "Book",
    "Key",
    "Capo",
    "Time",
    "Tempo",
    "Flow",
    "Notes",
    "Theme",
    "Keywords",
    "Number",
    "Words",
    "Duration",
    "Language",
    "Original Key",
    "Scripture",
    "Lord",
];
/// Sung lines that start like chords.
const SUNG: [&str; 7] = [
    "A bird flew by",
    "Am I too late",
    "Go down the hill",
    "Do what you will",
    "Be still a while",
    "Ah the rain",
    "Dance all night",
];
/// The places where chords stand. `@` is a chord and `~` a sung line.
const LAYOUTS: [&str; 17] = [
    "[@]~ [@]",
    "@       @\n~",
    "@    @   (let it ring)\n~",
    "|@ . . | @ @|",
    "||: @ / / / | @ / [@] / :|| x2",
    "@-@-@",
    "@/// @///",
    "N.C.   @   (@  @)",
    "Intro @ @ @",
    "Turnaround: @ @",
    "{comment: Vamp: @ @ @}",
    "{sov: Opening [@] [@]}\n~\n{eov}",
    "[Go to A]~ [@ hold]",
    "{sot}\n@     @\ne|--------|\n{eot}",
    "{sog}\n| @ . | @ . |\n{eog}",
    "[tab][ch]@[/ch]     [ch]@[/ch]\n~[/tab]",
    "~ (riff: @ . @ .)",
];

/// Root, suffix and bass.
type Chord = (usize, &'static str, Option<usize>);
type Stanza = (&'static str, &'static str, [Chord; 3]);

fn stanzas() -> impl Strategy<Value = Vec<Stanza>> {
    let chord = || (0..12usize, select(&SUFFIXES[..]), prop::option::weighted(0.2, 0..12usize));
    let is_sung_alphabet = |stanza: &Stanza| stanza.2.map(|chord| chord.0) == [9, 11, 0];
    let stanza = (select(&LAYOUTS[..]), select(&SUNG[..]), [chord(), chord(), chord()]);
    prop::collection::vec(stanza.prop_filter("A B C is sung", move |stanza| !is_sung_alphabet(stanza)), 1..7)
}

/// The song with each chord moved by `semitones`.
fn song(stanzas: &[Stanza], semitones: usize) -> String {
    let note = |pitch: usize| ROOTS[(pitch + semitones) % 12];
    let stanza = |(layout, words, chords): &Stanza| {
        let name = |(root, suffix, bass): &Chord| {
            format!("{}{suffix}{}", note(*root), bass.map_or(String::new(), |bass| format!("/{}", note(bass))))
        };
        chords.iter().fold(layout.replace('~', words), |text, chord| text.replacen('@', &name(chord), 1)) + "\n\n"
    };
    format!("{{t: x}}\n{}", stanzas.iter().map(stanza).collect::<String>())
}

/// All that is printed, without spaces. A note in a chord's look is written as its pitch, so that spelling does not count.
fn sounds(printed: &Printed) -> String {
    let mut glyphs = printed.pages.iter().flat_map(|page| &page.glyphs).filter(|glyph| glyph.code != ' ').peekable();
    let mut text = String::new();
    while let Some(glyph) = glyphs.next() {
        let is_chord = glyph.font.ends_with("Bold") && glyph.colour[0] > glyph.colour[1];
        let Some(mut pitch) = "C D EF G A B".find(glyph.code).filter(|_| is_chord) else {
            text.push(glyph.code);
            continue;
        };
        if let Some(sign) = glyphs.next_if(|next| "♯#♭b".contains(next.code)) {
            pitch += if "♯#".contains(sign.code) { 1 } else { 11 };
        }
        text += &format!("<{}>", pitch % 12);
    }
    // Where chords crowd a word it is opened with a hyphen, which depends on their widths.
    text.replace('-', "")
}

fn chord_count(stanzas: &[Stanza]) -> usize {
    let notes = |(layout, _, chords): &Stanza| -> usize {
        chords.iter().take(layout.matches('@').count()).map(|chord| 1 + usize::from(chord.2.is_some())).sum()
    };
    stanzas.iter().map(notes).sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 80, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_sung_word_is_lost_whatever_the_header_looks_like(
        opening in select(&["", "{title: x}\n", "Title: x\n", "Hill\nBand\n", "Hill\n\n", "Title: x\nArtist:\nKey: G\n", "{key: G}\n"][..]),
        lines in prop::collection::vec((prop::option::weighted(0.7, select(&NAMES[..])), "q[a-z]{3,6}( q[a-z]{3,6}){1,4}", "\n{1,2}"), 1..7),
    ) {
        let line = |(name, words, end): &(Option<&str>, String, String)| format!("{}{words}{end}", name.map_or(String::new(), |name| format!("{name}: ")));
        let text = print_with_warnings(sheet(&format!("{opening}{}[G]end", lines.iter().map(line).collect::<String>()))).0.text();
        for word in lines.iter().flat_map(|line| line.1.split(' ')) {
            prop_assert!(text.contains(word), "{word} is not in:\n{text}");
        }
    }

    #[test]
    fn transposing_moves_every_chord_and_no_word(stanzas in stanzas(), semitones in 1..12usize) {
        let moved = sounds(&print(sheet(&song(&stanzas, 0)).set("arrange.transpose", semitones.to_string())));
        prop_assert_eq!(moved.matches('<').count(), chord_count(&stanzas), "{}", moved);
        prop_assert_eq!(moved, sounds(&print(sheet(&song(&stanzas, semitones)))));
    }

    #[test]
    fn up_then_down_gives_the_same_chords(stanzas in stanzas(), semitones in 1..12i32) {
        let plain = sounds(&print(sheet(&song(&stanzas, 0))));
        let undone = sheet(&format!("{{transpose: {semitones}}}\n{}", song(&stanzas, 0))).set("arrange.transpose", (-semitones).to_string());
        prop_assert_eq!(&sounds(&print(undone)), &plain);

        // The chords as they are read off the transposed page are typed in again, and moved back.
        let typed: String = stanzas.iter().flat_map(|stanza| stanza.2).map(|(root, suffix, _)| format!("[{}{suffix}] ", ROOTS[root])).collect();
        let up = body(sheet(&format!("{{t: x}}\n{typed}")).set("arrange.transpose", semitones.to_string()));
        let retyped: String = up.split_whitespace().map(|name| format!("[{name}] ")).collect();
        let down = print(sheet(&format!("{{t: x}}\n{retyped}")).set("arrange.transpose", (-semitones).to_string()));
        prop_assert_eq!(sounds(&down), sounds(&print(sheet(&format!("{{t: x}}\n{typed}")))));
    }
}
