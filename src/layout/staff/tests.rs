//! The geometry of small scores, read from their figures. `y` is in spaces below the middle line.

use std::sync::Arc;

use super::figure::{Arch, Band, Figure, Line};
use crate::fonts::Fonts;
use crate::layout::font_log::FontLog;
use crate::layout::text::{Pen, Setup};
use crate::parse::parse_text;
use crate::source::Format;
use crate::style::sheet::default_style;
use crate::units::{Bounds, Sp};
use crate::world::Memory;

/// The figures of one staff of one system.
struct Staff {
    figures: Vec<Figure>,
    end: Sp,
}

/// The staves of a tune in eighths, system after system. `body` starts with the value of its `K:` field.
fn staves(body: &str) -> Vec<Staff> {
    let style = default_style();
    let (mut songs, problems) = parse_text(Format::Abc, &format!("X:1\nL:1/8\nK:{body}\n"), &style);
    assert!(problems.iter().all(|problem| problem.advisory), "{problems:?}");
    let file = "test".into();
    crate::arrange::arrange(&mut songs[0], &style, &mut crate::diagnostic::Report::new(&file));
    let fonts = Fonts::new(Arc::new(Memory::default()));
    let log = FontLog::default();
    let pen = Pen::new(
        &style,
        Setup { fonts: &fonts, keeps_groups: false, store: None, language: Default::default(), song: None },
        &file,
        &log,
    );
    let mut staves = Vec::new();
    super::plan(songs[0].first_score().unwrap(), &pen, 400.0, |system| {
        staves.extend(system.staves.iter().map(|staff| Staff { figures: staff.figures.clone(), end: staff.end }));
    });
    staves
}

fn staff(music: &str) -> Staff {
    staves(&format!("C\n{music}")).remove(0)
}

impl Staff {
    fn all<T>(&self, pick: impl Fn(&Figure) -> Option<T>) -> Vec<T> {
        self.figures.iter().filter_map(pick).collect()
    }

    fn glyphs(&self, codes: std::ops::RangeInclusive<char>) -> Vec<Bounds> {
        self.all(|figure| match figure {
            Figure::Glyph(glyph) if codes.contains(&glyph.symbol.code) => Some(glyph.ink()),
            _ => None,
        })
    }

    fn heads(&self) -> Vec<Bounds> {
        self.glyphs('\u{e0a0}'..='\u{e0a4}')
    }

    fn accidentals(&self) -> Vec<Bounds> {
        self.glyphs('\u{e260}'..='\u{e264}')
    }

    fn dots(&self) -> Vec<Bounds> {
        self.glyphs('\u{e1e7}'..='\u{e1e7}')
    }

    fn stems(&self) -> Vec<Line> {
        self.all(|figure| if let Figure::Stem(stem) = figure { Some(*stem) } else { None })
    }

    fn beams(&self) -> Vec<Band> {
        self.all(|figure| if let Figure::Beam(beam) = figure { Some(*beam) } else { None })
    }

    fn ties(&self) -> Vec<Arch> {
        self.all(|figure| if let Figure::Tie(tie) = figure { Some(*tie) } else { None })
    }

    fn slurs(&self) -> Vec<Arch> {
        self.all(|figure| if let Figure::Slur(slur) = figure { Some(*slur) } else { None })
    }

    fn texts(&self) -> Vec<Bounds> {
        self.all(|figure| if let Figure::Text(text, at) = figure { Some(text.bounds(*at)) } else { None })
    }
}

fn overlap(a: &Bounds, b: &Bounds) -> bool {
    const GRAZE: Sp = Sp(0.06);
    a.left + GRAZE < b.right && b.left + GRAZE < a.right && a.top + GRAZE < b.bottom && b.top + GRAZE < a.bottom
}

fn middle(bounds: &Bounds) -> Sp {
    bounds.top.midpoint(bounds.bottom)
}

/// Whether any part of the curve lies within the box.
fn touches(arch: &Arch, bounds: &Bounds) -> bool {
    let is_inside = |at: crate::units::Spot| {
        (bounds.left..bounds.right).contains(&at.x) && (bounds.top..bounds.bottom).contains(&at.y)
    };
    arch.points(50).any(is_inside)
}

#[track_caller]
fn assert_near(actual: Sp, expected: f32) {
    assert!((actual.0 - expected).abs() < 0.02, "{actual:?} is not near {expected}");
}

#[test]
fn a_stem_is_an_octave_long_and_reaches_the_middle_line_from_ledger_notes() {
    let stems = staff("G2 d2 A,,2 e''2").stems();
    for (stem, tip) in stems.iter().zip([1.0 - 3.5, -1.0 + 3.5, 0.0, 0.0]) {
        assert_near(stem.to.y, tip);
    }
    assert_eq!(stems.len(), 4);
}

#[test]
fn a_beam_slopes_gently_with_its_outer_notes_and_lies_flat_over_a_dip() {
    let rises: Vec<f32> = staff("GA Ec EBAE ge").beams().iter().map(|beam| (beam.from.y - beam.to.y).0).collect();
    assert!((0.2..0.3).contains(&rises[0]) && (0.4..1.1).contains(&rises[1]), "{rises:?}");
    assert!(rises[2] == 0.0 && rises[3] < 0.0, "{rises:?}");
}

#[test]
fn a_flat_beam_within_the_staff_touches_a_line() {
    for beam in staff("CC DD EE FF cc dd ee ff gg aa").beams().iter().filter(|beam| beam.from.y.abs() < Sp(2.0)) {
        let nearest_line = (beam.from.y + beam.thickness.half()).round();
        assert!(beam.from.y <= nearest_line && nearest_line <= beam.from.y + beam.thickness, "{beam:?}");
    }
}

#[test]
fn a_partial_beam_points_to_its_dotted_note() {
    let staff = staff("GA>B G<AB");
    let (stems, beams) = (staff.stems(), staff.beams());
    assert!(beams[1].from.x < stems[2].to.x - Sp(0.5) && beams[1].from.x > stems[1].to.x);
    assert!(beams[3].to.x > stems[3].to.x + Sp(0.5) && beams[3].to.x < stems[4].to.x);
}

#[test]
fn dots_sit_in_spaces_and_each_in_its_own() {
    let heights: Vec<Sp> = staff("G3 A3 [EFG]3").dots().iter().map(middle).collect();
    for (height, expected) in heights.iter().zip([0.5, 0.5, 2.5, 1.5, 0.5]) {
        assert_near(*height, expected);
    }
    assert_eq!(heights.len(), 5);
}

#[test]
fn the_accidentals_of_a_cluster_touch_neither_each_other_nor_a_head() {
    let staff = staff("[^F^G_B^c=d]2");
    let accidentals = staff.accidentals();
    assert_eq!(accidentals.len(), 5);
    for (index, accidental) in accidentals.iter().enumerate() {
        assert!(!accidentals[..index].iter().chain(&staff.heads()).any(|other| overlap(accidental, other)));
    }
}

#[test]
fn of_a_second_the_lower_head_is_left_of_the_stem() {
    for chord in ["[FG]2", "[de]2"] {
        let staff = staff(chord);
        let (heads, stem) = (staff.heads(), staff.stems()[0].to.x);
        assert!(heads[0].right < stem + Sp(0.1) && heads[1].left > stem - Sp(0.1), "{chord}");
    }
}

#[test]
fn twice_the_length_gets_root_two_times_the_space() {
    let heads = staff("G4 G2 G2 x/x/x/x/").heads();
    assert_near(Sp((heads[1].left - heads[0].left) / (heads[2].left - heads[1].left)), 2f32.sqrt());
}

#[test]
fn a_tie_lies_between_the_middles_of_its_heads_on_the_side_away_from_the_stems() {
    let staff = staff("G2-G2 d2-d2");
    for (tie, heads) in staff.ties().iter().zip(staff.heads().chunks(2)) {
        assert!(
            tie.from.x > heads[0].left.midpoint(heads[0].right) && tie.to.x < heads[1].left.midpoint(heads[1].right)
        );
        assert_eq!(tie.from.y > middle(&heads[0]), middle(&heads[0]) > Sp::ZERO);
    }
    assert_eq!(staff.ties().len(), 2);
}

#[test]
fn a_slur_clears_the_heads_and_accidentals_under_it() {
    for music in ["(c2 ^a2 c2)", "(G C _D G)", "(d ^f ^g a)", "(cg'e'c)"] {
        let staff = staff(music);
        assert!(
            !staff.heads().iter().chain(&staff.accidentals()).any(|ink| touches(&staff.slurs()[0], ink)),
            "{music}"
        );
    }
}

#[test]
fn a_slur_goes_on_over_a_line_break_on_the_same_side() {
    let staves = staves("C\nG2 (E2 F2|\ng2 a2) G2|");
    let (before, after) = (staves[0].slurs()[0], staves[1].slurs()[0]);
    assert!(
        before.side == after.side && before.to.x > staves[0].end - Sp(0.5) && after.from.x < staves[1].heads()[0].left
    );
}

#[test]
fn chord_symbols_share_a_baseline_over_the_highest_note() {
    let staff = staff("\"C\"C2 \"G\"g'2 \"F\"F2");
    let texts = staff.texts();
    assert!(
        texts.len() == 3
            && texts.iter().all(|text| text.bottom == texts[0].bottom && text.bottom < staff.heads()[1].top)
    );
}

#[test]
fn long_syllables_push_their_notes_apart() {
    let texts = staff("G/A/B/\nw: through strength thoughts").texts();
    assert!(texts.len() == 3 && texts.windows(2).all(|pair| pair[0].right < pair[1].left));
}

#[test]
fn a_fermata_that_both_voices_have_on_one_side_is_placed_once() {
    let staves = staves("C\n%%score (1 2)\n[V:1] !invertedfermata!c4|\n[V:2] !invertedfermata!E4|");
    assert_eq!(staves[0].glyphs('\u{e4c0}'..='\u{e4c1}').len(), 1);
}

#[test]
fn a_tie_is_shallower_than_a_slur_and_ends_beside_its_heads_rather_than_over_them() {
    for (tied, slurred) in [("G4-G4", "(G4G4)"), ("e-e", "(ee)"), ("a2-a2", "(a2a2)")] {
        let staff = staff(tied);
        let (tie, heads) = (staff.ties()[0], staff.heads());
        assert!(tie.from.x > heads[0].right - Sp(0.2) && tie.to.x < heads[1].left + Sp(0.2), "{tied}");
        assert!(tie.height < self::staff(slurred).slurs()[0].height, "{tied}");
    }
}

#[test]
fn ties_touch_no_head_dot_or_accidental_and_keep_their_crowns_off_the_lines() {
    for music in
        ["[CEG]3-[CEG]3", "[FGc]2-[FGc]2", "c3-[c^e]", "A3/2-A/ B3-B", "[df]7-[df]", "E-E F-F G-G A-A B-B c-c d-d"]
    {
        let staff = staff(music);
        for tie in staff.ties() {
            assert!(
                ![staff.heads(), staff.dots(), staff.accidentals()].concat().iter().any(|ink| touches(&tie, ink)),
                "{music}"
            );
            let crown = tie.from.y + tie.side * (tie.height + Sp(0.11));
            assert!(crown.abs() > Sp(2.2) || (crown - crown.round()).abs() > Sp(0.12), "{music}: {tie:?}");
        }
    }
}

#[test]
fn a_tie_at_the_end_of_a_line_runs_to_the_bar_line() {
    let staves = staves("C\nc8-|\nc8|");
    assert!(staves[0].ties()[0].to.x > staves[0].end - Sp(0.6));
    assert!(staves[1].ties()[0].to.x - staves[1].ties()[0].from.x > Sp(1.2));
}

#[test]
fn a_slur_passes_over_the_tie_within_it() {
    let staff = staff("(d2-d2 e2)");
    let (tie, slur) = (staff.ties()[0], staff.slurs()[0]);
    assert!(tie.points(20).all(|at| slur.points(80).all(|other| other.distance(at) > Sp(0.3))));
}

#[test]
fn in_two_voices_slurs_go_to_the_ends_of_the_stems() {
    let staff = staves("C\n%%score (1 2)\n[V:1] (c2 d2)|\n[V:2] (E2 F2)|").remove(0);
    let (slurs, stems) = (staff.slurs(), staff.stems());
    assert!(slurs[0].from.y < stems[0].to.y && slurs[1].to.y > stems[3].to.y);
}
