//! What ABC is read as. Notes are written `^F4:3/16`: accidental, letter, octave and written length.

use crate::parse::parse_text;
use crate::song::score::*;
use crate::song::{Item, Song, walk};
use crate::source::Format;
use crate::style::sheet::default_style;

fn read(text: &str) -> (Song, Vec<String>) {
    let (mut songs, problems) = parse_text(Format::Abc, text, &default_style());
    (songs.remove(0), problems.into_iter().filter(|problem| !problem.advisory).map(|problem| problem.message).collect())
}

fn tune(body: &str) -> Song {
    let (song, problems) = read(&format!("X:1\nM:4/4\nL:1/8\nK:C\n{body}"));
    assert_eq!(problems, [""; 0], "{body}");
    song
}

fn events(song: &Song, voice: usize) -> Vec<&Event> {
    let mut events = Vec::new();
    walk(&song.items, &mut |item| {
        if let Item::Score(score) = item {
            events.extend(&score.voices[voice].events);
        }
    });
    events
}

fn notes(song: &Song) -> String {
    let head = |head: &Head| {
        let sign = if head.explicit { ["__", "_", "=", "^", "^^"][(head.pitch.alter + 2) as usize] } else { "" };
        format!("{sign}{}{}", &"CDEFGAB"[head.pitch.letter()..][..1], head.pitch.step / 7)
    };
    let note = |note: &Note| {
        format!("{}:{}", note.heads.iter().map(head).collect::<Vec<_>>().join("+"), note.value.duration())
    };
    events(song, 0).into_iter().filter_map(Event::note).map(note).collect::<Vec<_>>().join(" ")
}

fn alters(song: &Song) -> Vec<i8> {
    events(song, 0).into_iter().filter_map(Event::note).map(|note| note.heads[0].pitch.alter).collect()
}

fn syllables(song: &Song, verse: usize) -> String {
    let sung = events(song, 0).into_iter().filter(|event| event.note().is_some()).map(|event| {
        match event.syllables().get(verse) {
            Some(Syllable::Text { text, hyphen, .. }) => format!("{}{}", text.plain, if *hyphen { "-" } else { "" }),
            Some(Syllable::Held) => "_".into(),
            _ => "*".into(),
        }
    });
    sung.collect::<Vec<_>>().join("|")
}

#[test]
fn pitches_and_lengths() {
    assert_eq!(
        notes(&tune("C,', c' ^^F2 _B/ =e// G3/2 A15")),
        "C3:1/8 C6:1/8 ^^F4:1/4 _B4:1/16 =E5:1/32 G4:3/16 A4:15/8"
    );
    assert_eq!(notes(&tune("a>b c<<d A<{g}A")), "A5:3/16 B5:1/16 C5:1/32 D5:7/32 A4:1/16 A4:3/16");
    assert_eq!(notes(&tune("[C2E2G2]3 +CE+2 [GB]/")), "C4+E4+G4:3/4 C4+E4:1/4 G4+B4:1/16");
}

#[test]
fn the_unit_length_follows_the_meter() {
    assert_eq!(notes(&read("X:1\nM:2/4\nK:C\nC[M:6/8]C").0), "C4:1/16 C4:1/16");
    assert_eq!(notes(&read("X:1\nM:3/4\nK:C\nC").0), "C4:1/8");
}

#[test]
fn tuplets_take_the_time_in_the_standards_table() {
    for (body, length) in [
        ("(2AB", "3/8"),
        ("(3ABc", "1/4"),
        ("(4ABcd", "3/8"),
        ("(5ABcde", "1/4"),
        ("[M:6/8](5ABcde", "3/8"),
        ("(3:2:2G4c2", "1/2"),
        ("(3::2AB c", "7/24"),
    ] {
        assert_eq!(events(&tune(body), 0).iter().map(|event| event.end()).max().unwrap().to_string(), length, "{body}");
    }
}

#[test]
fn accidentals_hold_through_the_bar_and_over_a_tie() {
    assert_eq!(alters(&tune("[K:D]F =F F f | F ^G- | G G")), [1, 0, 0, 0, 1, 1, 1, 0]);
    assert_eq!(alters(&read("X:1\n%%propagate-accidentals octave\nK:C\n^F f F").0), [1, 0, 1]);
    assert_eq!(notes(&read("X:1\nL:1/4\n%%propagate-accidentals not\nK:C\n^F F").0), "^F4:1/4 =F4:1/4");
    assert_eq!(notes(&read("X:1\nL:1/4\n%%writeout-accidentals all\nK:G\nF F").0), "^F4:1/4 F4:1/4");
}

#[test]
fn keys_clefs_and_octaves() {
    for (key, expected) in [
        ("D Phr ^f", [0, 0, -1, 1, 0, 0, -1]),
        ("D exp _b _e ^f", [0, 0, -1, 1, 0, 0, -1]),
        ("D=c", [0, 0, 0, 1, 0, 0, 0]),
        ("HP", [1, 0, 0, 1, 0, 0, 0]),
        ("none", [0; 7]),
        ("bass", [0; 7]),
        ("Bbm clef=alto", [0, -1, -1, 0, -1, -1, -1]),
    ] {
        let (song, problems) = read(&format!("X:1\nK:{key}\nC"));
        assert_eq!(
            (song.first_score().unwrap().voices[0].key.quarters().map(|quarters| quarters / 2), problems),
            (expected, vec![]),
            "{key}"
        );
    }
    assert_eq!(notes(&tune("[K:clef=bass middle=d]d [K:treble octave=-1]d")), "D3:1/8 D4:1/8");
}

#[test]
fn a_tie_between_different_notes_is_a_slur() {
    let song = tune("A-B c-c");
    let events = events(&song, 0);
    assert_eq!(events[0].marks.as_ref().unwrap().slur_starts[0].0, events[1].marks.as_ref().unwrap().slur_ends[0]);
    assert!(events[0].note().unwrap().heads[0].tie.is_none());
    assert!(events[3].note().unwrap().heads[0].tied_from_before);
}

#[test]
fn old_syntax_is_only_remarked_on_in_a_strict_file() {
    let old = "X:1\nT:t\nQ:120\nK:C\n+trill+A-B! +CE+|\n";
    assert_eq!(read(old).1, [""; 0]);
    assert_eq!(read(&format!("%abc-2.1\n{old}")).1.len(), 5);
    assert_eq!(notes(&read(old).0), notes(&read(&format!("%abc-2.1\n{old}")).0));
}

#[test]
fn a_slip_costs_one_warning_and_no_notes() {
    for body in [
        "AB ¿ cd",
        "AB [cd|",
        "(AB cd",
        "AB \"Am cd",
        "AB !nosuch!cd",
        "A/0 B cd",
        "(0AB cd",
        "AB\n\nc|d|",
        "[K:Q]AB cd",
        "AB Z999999999 cd",
    ] {
        let (song, problems) = read(&format!("X:1\nK:C\n{body}"));
        assert_eq!(
            (notes(&song).matches(['A', 'B', 'C', 'D']).count(), problems.len()),
            (4, 1),
            "{body}: {problems:?}"
        );
    }
}

#[test]
fn fields_continue_and_headers_give_defaults() {
    let (song, _) = read("O:England\nL:1/4\n\nfree text\n\nX:1\nN:Learned at\n+:a cafe\nK:D\nDEFG|]");
    assert_eq!((song.meta.get("notes"), song.meta.get("origin")), (Some("Learned at a cafe"), Some("England")));
    assert_eq!(notes(&song), "D4:1/4 E4:1/4 F4:1/4 G4:1/4");
    assert_eq!(notes(&read("CDE|").0), "C4:1/8 D4:1/8 E4:1/8");
}

#[test]
fn macros_are_expanded_only_on_request() {
    let (text, mut style) = ("X:1\nL:1/8\nm:~G3 = G{A}G{F}G\nm:~n2 = (3o/n/m/ n\nK:C\n~G3 ~c2", default_style());
    assert_eq!(notes(&read(text).0), "G4:3/8 C5:1/4");
    style.set("source.expand_macros", "true").unwrap();
    assert_eq!(
        notes(&parse_text(Format::Abc, text, &style).0[0]),
        "G4:1/8 G4:1/8 G4:1/8 D5:1/16 C5:1/16 B4:1/16 C5:1/8"
    );
}

#[test]
fn every_alignment_sign() {
    let song = tune("CDEF z{g}GABc|def|g\nw:1.~syll-a--ble time_ * of~the\\-day x|y\nw:two");
    assert_eq!(syllables(&song, 0), "syll-|a-|*|ble|time|_|*|of the-day|x|*|*|y");
    assert!(syllables(&song, 1).starts_with("two|*"));
}

#[test]
fn words_go_to_the_last_line_in_old_files_and_to_the_first_free_note_in_new_ones() {
    let text = "X:1\nT:t\nK:C\nCD|\nEF|\nw:a b\n";
    assert_eq!(syllables(&read(text).0, 0), "*|*|a|b");
    assert_eq!(syllables(&read(&format!("%abc-2.1\n{text}")).0, 0), "a|b|*|*");
}

#[test]
fn spare_syllables_are_kept_with_a_warning() {
    let (song, problems) = read("X:1\nK:C\nCD|\nw:one two three");
    assert_eq!((syllables(&song, 0), problems.len()), ("one|two three".into(), 1));
}

#[test]
fn symbol_lines_and_redefined_symbols() {
    let song = read("X:1\nU:T=!fermata!\nK:C\nC TD E|\ns:\"Am\" * !f!").0;
    let marks: Vec<_> = events(&song, 0).into_iter().filter_map(|event| event.marks.as_ref()).collect();
    assert_eq!(marks[0].texts[0].1.plain, "Am");
    assert_eq!([marks[1].decorations[0].names[0], marks[2].decorations[0].names[0]], ["fermata", "f"]);
}

#[test]
fn an_overlay_goes_back_one_bar_for_each_sign() {
    let times = |body: &str| {
        events(&tune(body), 1)
            .into_iter()
            .filter(|event| event.note().is_some())
            .map(|event| event.time.to_string())
            .collect::<Vec<_>>()
    };
    assert_eq!(times("A8|c8 & E4 F4|G8|"), ["1/1", "3/2"]);
    assert_eq!(times("g4 f4|e6 e2|\n&& d8|c6 c2|"), ["0/1", "1/1", "7/4"]);
}

#[test]
fn score_and_staves_read_their_bars_in_opposite_ways() {
    let joined = |directive: &str| {
        let song = read(&format!("X:1\n{directive}\nK:C\n[V:S]C\n[V:A]C\n[V:T]C\n")).0;
        song.first_score().unwrap().staves.iter().map(|staff| (staff.voices.len(), staff.joined)).collect::<Vec<_>>()
    };
    assert_eq!(joined("%%score [(S A) | T]"), [(2, true), (1, false)]);
    assert_eq!(joined("%%staves [S|A T]"), [(1, false), (1, true), (1, true)]);
}

#[test]
fn upbeats_and_repeats_within_a_bar_are_not_counted() {
    let song = tune("C2|C8|C6:|C2|C8|[I:setbarnb 10]C8|");
    let numbers: Vec<_> = events(&song, 0)
        .into_iter()
        .filter_map(|event| if let Kind::Bar(bar) = &event.kind { Some(bar.number) } else { None })
        .collect();
    assert_eq!(numbers, [Some(1), Some(2), None, Some(3), Some(10), Some(11)]);
}

/// Compares each `NAME.abc` in a folder with `NAME.notes.tsv`, whose rows are a tune's position, title and notes.
#[test]
fn reference_tunes_are_read_as_their_tables_say() {
    let sorted = |notes: &str| -> Vec<Vec<String>> {
        let sort = |note: &str| {
            note.split([':', '+'])
                .map(|part| part.trim_end_matches("/1").to_owned())
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .collect()
        };
        notes.split(' ').map(sort).collect()
    };
    let (mut total, mut wrong) = (0, Vec::new());
    for path in crate::parse::reference_tunes() {
        let Ok(table) = std::fs::read_to_string(path.with_extension("notes.tsv")) else { continue };
        let (songs, _) = parse_text(Format::Abc, &std::fs::read_to_string(&path).unwrap(), &default_style());
        assert_eq!(songs.len(), table.lines().count());
        for (song, row) in songs.iter().zip(table.lines()) {
            total += 1;
            let (read, expected) = (sorted(&notes(song)), sorted(row.rsplit('\t').next().unwrap()));
            wrong.extend(
                (read != expected)
                    .then(|| format!("{}: {:?}", song.meta.title(), read.iter().zip(&expected).find(|(a, b)| a != b))),
            );
        }
    }
    println!("{} of {total} tunes agree", total - wrong.len());
    assert!(total > 0 && wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn an_octave_mark_after_the_length_still_counts() {
    let (song, problems) = read("X:1\nL:1/8\nK:C\nA2, ^c/'|");
    assert_eq!((notes(&song), problems.len()), ("A3:1/4 ^C6:1/16".into(), 2));
}

#[test]
fn a_sentence_in_a_tune_is_text_and_a_mistyped_sign_is_no_music() {
    let (song, problems) = read("X:1\nL:1/4\nK:C\nG !fer:mata!A|\nPlay each beat a bit faster.\nTG vA uB HC");
    assert_eq!(
        problems,
        [
            "the decoration `!fer:mata!` is not known and is not drawn",
            "this line is words, not music; it is printed as text"
        ]
    );
    assert_eq!(notes(&song).split(' ').count(), 6);
    assert!(
        matches!(&song.items[1], Item::Prose(prose) if prose.paragraphs[0].plain == "Play each beat a bit faster.")
    );
}

#[test]
fn quarter_tones_hold_through_their_bar_and_in_a_key() {
    let (song, problems) = read("X:1\nK:C exp _/B\n^/F2 F B _3/2E/|F");
    let quarters: Vec<i8> =
        events(&song, 0).into_iter().filter_map(Event::note).map(|note| note.heads[0].pitch.quarters()).collect();
    assert_eq!((quarters, problems.len()), (vec![1, 1, -1, -3, 0], 0));
}

#[test]
fn a_directive_that_would_change_the_notes_is_a_warning() {
    let (_, problems) = read("X:1\n%%voicemap own\n%%staff 2\n%%nobodys 1\nK:C\nC|");
    assert!(
        problems.len() == 2 && problems[0].contains("%%voicemap") && problems[1].contains("%%staff"),
        "{problems:?}"
    );
}

#[test]
fn a_voice_can_do_without_brackets_over_its_endings() {
    let song = tune("I:repbra 0\n|:C|1 D:|2 E|]");
    assert!(events(&song, 0).iter().all(|event| !matches!(&event.kind, Kind::Bar(bar) if bar.ending.is_some())));
}
