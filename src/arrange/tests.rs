//! Transposing, capo and note names, on the model.

use proptest::prelude::*;

use crate::diagnostic::Report;
use crate::parse::parse_text;
use crate::song::accidentals::Accidentals;
use crate::song::score::{Kind, Note};
use crate::song::{Item, Song, walk};
use crate::source::Format;
use crate::style::sheet::default_style;
use crate::theory::pitch::Pitch;

fn arranged(format: Format, text: &str, settings: &[(&str, &str)]) -> Vec<Song> {
    let mut style = default_style();
    settings.iter().for_each(|(key, value)| style.set(&format!("arrange.{key}"), value).unwrap());
    let mut songs = parse_text(format, text, &style).0;
    songs.iter_mut().for_each(|song| super::arrange(song, &style, &mut Report::new(&"test".into())));
    songs
}

/// The heading's key and capo, then all that stands in brackets.
fn chords(text: &str, settings: &[(&str, &str)]) -> String {
    let song = arranged(Format::ChordPro, text, settings).remove(0);
    let mut names: Vec<String> =
        ["key", "capo"].iter().filter_map(|name| Some(format!("{name}={}", song.meta.get(name)?))).collect();
    walk(&song.items, &mut |item| {
        if let Item::Lyric(line) | Item::Comment(_, line) = item {
            names.extend(line.marks.iter().map(|mark| {
                mark.sounding.iter().map(|text| format!("{}:", text.plain)).collect::<String>() + &mark.text.plain
            }));
        }
    });
    names.join(" ")
}

#[test]
fn chords_are_spelled_for_the_new_key_and_keep_their_suffixes() {
    assert_eq!(chords("{key: G}\n[G]a[D/F#]b[Cmaj7]c[Em7b5]d", &[("transpose", "3")]), "key=B♭ B♭ F/A E♭maj7 Gm7♭5");
    assert_eq!(chords("[C]a[F]b[G7]c[Am]d[C]", &[("key", "E")]), "key=E E A B7 C♯m E");
    assert_eq!(chords("{key: C}\n[C]a[F]b", &[("key", "Gb")]), "key=G♭ G♭ C♭");
    assert_eq!(chords("{key: F}\n[F]a[A#]b", &[("transpose", "5")]), "key=B♭ B♭ E♭");
}

#[test]
fn only_chords_move() {
    assert_eq!(chords("{comment: Intro [Am] [F/C] }", &[("transpose", "2")]), "Bm G/D");
    assert_eq!(
        chords("[N.C.]Wait [(][G]here[)] [X] [(softly)]now[*A]", &[("transpose", "2")]),
        "N.C. ( A ) X (softly) A"
    );
}

#[test]
fn a_song_transposes_itself_from_a_directive_on() {
    assert_eq!(
        chords("{key: C}\n[C]a\n{transpose: 2}\n[C]b\n{c: in [%{key}]}\n{transpose}\n[C]c", &[]),
        "key=C C D D C"
    );
}

#[test]
fn transpositions_add_up_and_are_undone_one_by_one() {
    assert_eq!(chords("[F]a\n{transpose: 2}\n[F]b\n{transpose: 2}\n[F]c\n{transpose}\n[F]d", &[]), "F G A G");
}

#[test]
fn a_transposition_can_ask_for_sharps_or_flats() {
    assert_eq!(chords("{transpose: 2f}\n[C]a[E]b[A/C#]c", &[]), "D G♭ B/E♭");
    assert_eq!(chords("{key: A}\n{transpose: 1s}\n[A]a[D]b", &[]), "key=A♯ A♯ D♯");
}

#[test]
fn a_minor_key_can_be_counted_from_its_relative_major() {
    let song = "{key: Am}\n[Am]a[F]b[C]c[G]d";
    assert_eq!(chords(song, &[("notation", "nashville")]), "key=Am 1m ♭6 ♭3 ♭7");
    assert_eq!(chords(song, &[("notation", "nashville"), ("minor_tonic", "6")]), "key=Am 6m 4 1 5");
}

#[test]
fn a_capo_keeps_the_sounding_key() {
    let (song, with_capo) = ("{key: Bb}\n[Bb]a[Eb]b[F]c[Gm]d[Bb]", "{key: Bb}\n{capo: 3}\n[G]a[C]b[D]c[G]");
    assert_eq!(chords(song, &[("capo", "1")]), "key=B♭ capo=1 A D E F♯m A");
    assert_eq!(chords(song, &[("capo", "auto")]), "key=B♭ capo=3 G C D Em G");
    assert_eq!(chords(with_capo, &[("capo", "0")]), "key=B♭ B♭ E♭ F B♭");
    assert_eq!(chords(&with_capo.replace("Bb", "G"), &[("capo", "0")]), "key=B♭ B♭ E♭ F B♭");
    assert_eq!(chords(with_capo, &[("both_rows", "true")]), "key=B♭ capo=3 B♭:G E♭:C F:D B♭:G");
}

#[test]
fn german_names_and_small_minors() {
    let song = "[e]Wind [H7]und [B]Wald [a/C]hier";
    assert_eq!(chords(song, &[("source_notation", "german"), ("notation", "english")]), "Em B7 B♭ Am/C");
    assert_eq!(chords(song, &[("source_notation", "german"), ("transpose", "2")]), "fis Cis7 C h/D");
    assert_eq!(chords(song, &[]), "e H7 B a/C");
}

#[test]
fn other_notations() {
    let song = "{key: D}\n[D]a[Bm7]b[A7/C#]c[C]";
    assert_eq!(chords(song, &[("notation", "nashville")]), "key=D 1 6m7 5(7)/7 ♭7");
    assert_eq!(chords(song, &[("notation", "roman")]), "key=D I vi7 V7/VII ♭VII");
    assert_eq!(chords(song, &[("notation", "neolatin")]), "key=Re Re Sim7 La7/Do♯ Do");
    assert_eq!(
        chords("{key: D}\n[1]a[6m]b[b7]", &[("source_notation", "nashville"), ("notation", "english")]),
        "key=D D Bm C"
    );
}

/// What a reader of the printed page would play: from signatures and written accidentals alone.
fn played(song: &Song) -> Vec<i32> {
    let mut pitches = Vec::new();
    walk(&song.items, &mut |item| {
        let Item::Score(score) = item else { return };
        for voice in &score.voices {
            let mut reader = Accidentals::in_key(&voice.key);
            for event in &voice.events {
                let grace = event.marks.iter().flat_map(|marks| &marks.grace).flat_map(|grace| &grace.notes);
                for head in grace.chain(event.note()).flat_map(|note: &Note| &note.heads) {
                    let quarters = if head.explicit || head.tied_from_before {
                        head.pitch.quarters()
                    } else {
                        reader.implied(head.pitch.step, score.carry)
                    };
                    pitches.push(Pitch::in_quarters(head.pitch.step, quarters).semitones());
                    if head.explicit {
                        reader.remember(head.pitch);
                    }
                }
                match &event.kind {
                    Kind::Bar(_) => reader.new_bar(),
                    Kind::Key(signature) => reader = Accidentals::in_key(signature),
                    _ => {}
                }
            }
        }
    });
    pitches
}

fn assert_moves_exactly(text: &str, semitones: i32) -> usize {
    let (before, after) =
        (arranged(Format::Abc, text, &[]), arranged(Format::Abc, text, &[("transpose", &semitones.to_string())]));
    for (before, after) in before.iter().zip(&after) {
        assert_eq!(
            played(before).iter().map(|pitch| pitch + semitones).collect::<Vec<_>>(),
            played(after),
            "{} by {semitones}",
            before.meta.title()
        );
    }
    before.len()
}

#[test]
fn altered_keys_and_carried_accidentals_move() {
    let songs = arranged(Format::Abc, "X:1\nK:E Phr ^g\nEFGA|]\n\nX:2\nK:D aeolian\n=BB|]", &[("transpose", "2")]);
    assert_eq!(songs[0].meta.get("key"), Some("F♯ phrygian"));
    assert_eq!(songs[0].first_score().unwrap().voices[0].key.quarters(), [2, 0, 0, 2, 0, 2, 0]);
    assert_eq!((songs[1].meta.get("key"), played(&songs[1])), (Some("Em"), vec![61, 61]));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_pitch_moves_by_exactly_the_interval(
        key in "([A-G][#b]?(m|dor|mix|phr|lyd|loc)?( exp)?( [_=^][a-g])?|none|HP|Hp)",
        body in r"((\{[A-Ga-g]\})?(\^|_|=|\^\^|__)?[A-Ga-g][,']?|\||\[K:[A-G]b?m?\]){1,40}",
        semitones in -24..=24i32,
    ) {
        assert_moves_exactly(&format!("X:1\nK:{key}\n{body}\n"), semitones);
    }
}

#[test]
fn reference_tunes_move_by_exactly_the_interval() {
    let paths = crate::parse::reference_tunes();
    let texts = paths
        .iter()
        .filter(|path| path.extension().is_some_and(|e| e == "abc"))
        .map(|path| std::fs::read_to_string(path).unwrap());
    assert!(
        texts.flat_map(|text| (-6..=6).map(move |semitones| assert_moves_exactly(&text, semitones))).sum::<usize>() > 0
    );
}
