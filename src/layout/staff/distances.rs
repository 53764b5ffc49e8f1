//! Every distance of the engraving, in staff spaces, and the proportions that go with them.
//!
//! Thicknesses come from the music font, in `fonts::smufl`. "Gould" marks what follows Elaine Gould's *Behind Bars*.
//! The rest was set by eye, against the reference pictures.

use crate::fonts::smufl;
use crate::units::Sp;

pub mod staff {
    use super::*;
    /// From the middle line to the outer ones, of five.
    pub const HALF_HEIGHT: Sp = Sp(2.0);
    /// Bar lines reach at least this far from the middle, also on a staff of one line.
    pub const LEAST_HALF_HEIGHT: Sp = Sp(1.0);
    /// Nearer the middle than this, a sign has staff lines to avoid.
    pub const AMONG_LINES: Sp = Sp(2.3);
    /// From a line to the middle of a space.
    pub const HALF_SPACE: Sp = Sp(0.5);
    /// The width of the strips that the skyline is kept in.
    pub const SKYLINE_STEP: Sp = Sp(0.5);
    /// Ink on neighbouring staves that is this near sideways counts as facing.
    pub const FACING: Sp = Sp(1.0);
    /// A slanting line enters the skyline in level pieces of this length.
    pub const SLANT_PIECE: Sp = Sp(1.5);
    /// What stands over the right of a first system keeps this far from the staff.
    pub const HEADROOM: Sp = Sp(1.0);
}

pub mod head {
    use super::*;
    pub const HALF_HEIGHT: Sp = Sp(0.5);
    /// Gould: cue notes are three quarters of full size.
    pub const SMALL_SCALE: f32 = 0.75;
    /// From the font: how far from the middle of these heads their stems begin.
    pub const CROSS_ANCHOR: Sp = Sp(0.444);
    pub const SLASH_ANCHOR: Sp = Sp(0.656);
    pub const TO_DOT: Sp = Sp(0.38);
    pub const TO_DOT_PAST_FLAG: Sp = Sp(1.1);
    pub const DOT_STEP: Sp = Sp(0.62);
    pub const DOT_RADIUS: Sp = Sp(0.2);
    pub const BETWEEN_DOTS: Sp = Sp(0.2);
    pub const FLAG_WIDTH: Sp = Sp(0.95);
    /// A little shorter than the font's own measure, so that close notes keep their ledger lines apart.
    pub const LEDGER_REACH: Sp = Sp(0.8 * smufl::LEDGER_EXTENSION.0);
    /// The part of that which counts in spacing.
    pub const LEDGER_ROOM: Sp = Sp(0.6 * smufl::LEDGER_EXTENSION.0);
    /// The room for a note or rest that is not shown.
    pub const HIDDEN_WIDTH: Sp = Sp(0.8);
}

pub mod accidental {
    use super::*;
    pub const TO_HEAD: Sp = Sp(0.24);
    pub const PAST_LEDGER: Sp = Sp(0.18);
    pub const BETWEEN: Sp = Sp(0.16);
    /// Their thin tips may overlap by so much.
    pub const TIP: Sp = Sp(0.05);
}

/// Between the notes of voices that share a staff.
pub mod voices {
    use super::*;
    pub const SAME_DIRECTION: Sp = Sp(0.3);
    pub const UNISON: Sp = Sp(0.22);
    pub const UNISON_WITHOUT_STEMS: Sp = Sp(0.25);
    pub const CROSSED_AND_TOUCHING: Sp = Sp(0.12);
    /// Leaves both stems to be seen.
    pub const CROSSED: Sp = Sp(0.4);
    /// From the middle of a head to a rest of another voice.
    pub const HEAD_TO_REST: Sp = Sp(0.9);
    /// And so much more past a stem.
    pub const STEM_TO_REST: Sp = Sp(2.8);
    /// From the notes to a rest that stands beside them.
    pub const REST_ASIDE: Sp = Sp(0.4);
}

pub mod rest {
    use super::*;
    /// The least room for a rest of several bars.
    pub const BARS_WIDTH: Sp = Sp(9.0);
    pub const BARS_INSET: Sp = Sp(1.2);
    pub const BARS_THICKNESS: Sp = Sp(0.8 * smufl::REST_BAR.0);
    pub const BARS_SERIF: Sp = Sp(1.0);
    pub const TO_BARS_NUMBER: Sp = Sp(1.5);
}

pub mod stem {
    use super::*;
    /// Gould: an octave.
    pub const LENGTH: Sp = Sp(3.5);
    /// Gould: a stem that points away from the staff shortens, by this share of how far out its head lies.
    pub const SHORTENING: f32 = 0.25;
    pub const MOST_SHORTENING: Sp = Sp(0.6);
    /// It ends inside its beam, or its corner would show on a slope.
    pub const INSIDE_BEAM: Sp = Sp(0.1);
}

pub mod beam {
    use super::*;
    /// From one beam to the next.
    pub const PITCH: Sp = Sp(smufl::BEAM.0 + smufl::BEAM_GAP.0);
    /// Gould: the ends sit on, straddle or hang from a line, which are steps of this size.
    pub const STEP: Sp = Sp(0.25);
    pub const SHORTEST_STEM: Sp = Sp(2.75);
    /// The share of each further beam that the shortest stem grows by.
    pub const FURTHER_SHARE: f32 = 0.7;
    /// Beamed stems are a little shorter than lone ones, but less so under two beams.
    pub const STEM_SAVING: Sp = Sp(0.15);
    pub const SECOND_BEAM: Sp = Sp(0.2);
    /// How much shorter than that a stem may be, for the beam to meet a line.
    pub const GIVE: Sp = Sp(0.6);
    pub const STEEPEST: f32 = 0.19;
    pub const MOST_RISE: Sp = Sp(1.5);
    /// Longer than this, a beam over a leap rises a step more.
    pub const LONG: Sp = Sp(5.0);
    /// From a grace note or a rest to the beam over it.
    pub const OVER_INK: Sp = Sp(0.35);
    pub const TREMOLO_INSET: Sp = Sp(0.5);
    /// The room that each staff keeps for the stems of a beam between two staves.
    pub const CROSSING_STEM: Sp = Sp(2.8);
    /// Gould: a partial beam is as long as a head is wide.
    pub const PARTIAL: Sp = Sp(1.1);
}

pub mod grace {
    use super::*;
    /// Gould: about three fifths of full size.
    pub const SCALE: f32 = 0.62;
    /// Before scaling.
    pub const BEAMED_STEM: Sp = Sp(3.3);
    pub const BETWEEN: Sp = Sp(0.24);
    /// They belong to the note after, so they keep further from the one before.
    pub const BEFORE: Sp = Sp(0.25);
    pub const TO_NOTE: Sp = Sp(0.42);
    /// The ends of the slash, from the tip of the stem: to the right, and towards the head.
    pub const SLASH: [(Sp, Sp); 2] = [(Sp(-0.45), Sp(1.5)), (Sp(0.85), Sp(0.4))];
    pub const SIGN_SCALE: f32 = 0.78;
    pub const TO_ARTICULATION: Sp = Sp(0.55);
    pub const SLASH_LINE: Sp = Sp(0.11);
    /// From the middle of a head to its slur.
    pub const SLUR_START: Sp = Sp(0.55);
    pub const SLUR_CLEARANCE: Sp = Sp(0.6);
    /// Where the slur meets its note: short of the head's left edge or of its middle, and off its middle.
    pub const SLUR_BESIDE: (Sp, Sp) = (Sp(0.18), Sp(0.4));
    pub const SLUR_UNDER: (Sp, Sp) = (Sp(0.15), Sp(0.72));
    pub const SLUR_HEIGHT: Sp = Sp(0.3);
    pub const SLUR_GROWTH: f32 = 0.04;
    pub const SLUR_WEIGHT: f32 = 0.75;
}

pub mod spacing {
    use super::*;
    pub const BETWEEN_NOTES: Sp = Sp(0.36);
    pub const BEFORE_BAR: Sp = Sp(0.7);
    pub const AFTER_BAR: Sp = Sp(0.95);
    pub const AFTER_SIGNATURE: Sp = Sp(1.5);
    /// How much more than its least the gap after a joint would like, and the share of it that ink must keep.
    pub const AFTER_JOINT_IDEAL: f32 = 1.15;
    pub const AFTER_JOINT_INK: f32 = 0.6;
    /// For the strokes of a tremolo, and for a glissando.
    pub const JOINED: Sp = Sp(1.6);
    /// Leaves a tie long enough to be seen.
    pub const TIED: Sp = Sp(1.1);
    pub const SPACER: Sp = Sp(1.0);
    /// An up stem before a down stem looks closer than it is, and the reverse looks wider.
    pub const STEM_CORRECTION: Sp = Sp(0.25);
    /// Music that has hardly anything shorter than a quarter is set this much closer.
    pub const SLOW_MUSIC: f32 = 0.86;
    /// At the start of a line: the room before the first ink, and before the first head.
    pub const LEAD_AFTER_SIGNATURE: (Sp, Sp) = (Sp(1.0), Sp(1.9));
    pub const LEAD_AFTER_BAR: (Sp, Sp) = (Sp(0.6), Sp(1.2));
}

pub mod joint {
    use super::*;
    pub const BEFORE_CLEF: Sp = Sp(0.7);
    pub const BEFORE_BAR: Sp = Sp(0.7);
    pub const BETWEEN_SIGNS: Sp = Sp(0.9);
    /// The staff runs on past a courtesy signature.
    pub const AFTER_COURTESY: Sp = Sp(0.5);
    pub const REPEAT_DOT_WIDTH: Sp = Sp(0.4);
    pub const TO_REPEAT_DOTS: Sp = Sp(smufl::REPEAT_DOT_GAP.0 + 0.1);
    pub const DASH: Sp = Sp(0.5);
    /// Gould: a clef that changes within a line is about two thirds of full size.
    pub const CLEF_CHANGE_SCALE: f32 = 0.72;
    /// The 8 over a C clef: left of the clef's middle, and above it.
    pub const CLEF_EIGHT: (Sp, Sp) = (Sp(0.4), Sp(2.15));
    pub const BETWEEN_ACCIDENTALS: Sp = Sp(0.1);
    /// Naturals have upright sides, and so need more.
    pub const BETWEEN_NATURALS: Sp = Sp(0.25);
    pub const AFTER_CANCELLING: Sp = Sp(0.5);
    pub const AROUND_PLUS: Sp = Sp(0.15);
    pub const PLUS_SCALE: f32 = 0.75;
}

/// To the left of a system.
pub mod margin {
    use super::*;
    pub const BRACE_WIDTH: Sp = Sp(1.5);
    pub const BRACKET_WIDTH: Sp = Sp(1.0);
    pub const TO_BRACE: Sp = Sp(0.3);
    pub const TO_BRACKET: Sp = Sp(0.4);
    /// How far a bracket's bar runs past the outer staff lines, where its tips start, and how far they reach.
    pub const BRACKET_OVERRUN: Sp = Sp(0.3);
    pub const BRACKET_TIP: Sp = Sp(0.25);
    pub const BRACKET_REACH: Sp = Sp(1.5);
    /// The control points of a brace's outline: from its right edge or its point, and as a share of half its height.
    pub const BRACE_OUT: [(Sp, f32); 2] = [(Sp(0.55), 0.22), (Sp(-0.05), 0.72)];
    pub const BRACE_BACK: [(Sp, f32); 2] = [(Sp(-0.85), 0.72), (Sp(-0.2), 0.2)];
    pub const TO_NAME: Sp = Sp(1.0);
    pub const LONGEST_NAME: Sp = Sp(22.0);
    pub const NAME_SPACING: f32 = 1.15;
}

/// What ties and slurs have in common.
pub mod curve {
    use super::*;
    /// How far along a short curve its control points lie; by how much less for each space of length; the least.
    pub const SHOULDER: (f32, f32, f32) = (0.3, 0.006, 0.17);
    /// Shorter than this, a steep slur bulges square to its line; a longer one bulges straight up.
    pub const LEANING: Sp = Sp(6.0);
    pub const SHORTEST: Sp = Sp(0.5);
    /// Nearer a staff line than this, an end or a crown merges with it.
    pub const NEAR_LINE: Sp = Sp(0.2);
    /// Where the crest of such a slur goes instead.
    pub const PAST_LINE: Sp = Sp(0.3);
    pub const END_THICKNESS: Sp = Sp(0.7 * smufl::CURVE_END.0);
    /// A short curve is thinner: this, and this share of its length.
    pub const THINNEST: (Sp, f32) = (Sp(0.1), 0.06);
    pub const DOTTED_LINE: Sp = Sp(0.13);
    pub const DASH: Sp = Sp(0.42);
    /// It enters the skyline in pieces of this length.
    pub const PIECE: Sp = Sp(1.2);
}

/// Gould: a tie runs from head to head, is shallow, and keeps its crown off the staff lines.
pub mod tie {
    use super::*;
    /// How far from the middle of its heads, towards its side, its ends may lie. The first is the best.
    pub const OFFSETS: [Sp; 6] = [Sp(0.35), Sp(0.25), Sp(0.5), Sp(0.62), Sp(0.12), Sp(0.75)];
    /// From whatever is level with an end.
    pub const GAP: Sp = Sp(0.16);
    /// An end that passes a head by starts this far within its edge.
    pub const TUCK: Sp = Sp(0.15);
    /// Its height: a start, a share of the length, and a limit. Then what may be added to that.
    pub const HEIGHT: (Sp, f32, Sp) = (Sp(0.14), 0.065, Sp(0.75));
    pub const DEEPER: [Sp; 5] = [Sp(0.0), Sp(-0.08), Sp(0.1), Sp(0.2), Sp(0.32)];
    /// Shorter than this, it is hard to see.
    pub const SHORT: Sp = Sp(1.2);
    /// Between the ties of a chord.
    pub const APART: Sp = Sp(0.55);
    /// The length of half a tie that has no note to reach.
    pub const LOOSE: Sp = Sp(2.0);
    pub const SHORT_OF_BAR: Sp = Sp(0.25);
    /// More room before a tied note at the start of a line, and the gap from the signature to its tie.
    pub const LEAD: Sp = Sp(1.0);
    pub const AFTER_SIGNATURE: Sp = Sp(0.5);
}

pub mod slur {
    use super::*;
    /// Inwards from the middle of a head, and off its edge.
    pub const AT_HEAD: (Sp, Sp) = (Sp(0.08), Sp(0.35));
    pub const OFF_TIP: Sp = Sp(0.45);
    /// Beside a bare stem: how far from it, how near the head's middle, and how near the tip.
    pub const BESIDE_STEM: Sp = Sp(0.35);
    pub const BESIDE_STEM_PAST_HEAD: Sp = Sp(0.455);
    pub const NEAR_HEAD: Sp = Sp(0.95);
    pub const NEAR_TIP: Sp = Sp(0.4);
    pub const OFF_GRACE_TIP: Sp = Sp(0.4);
    pub const OFF_GRACE_HEAD: Sp = Sp(0.6);
    /// How far each end may be lifted from its note.
    pub const LIFTS: [Sp; 8] = [Sp(0.0), Sp(0.3), Sp(0.6), Sp(1.0), Sp(1.5), Sp(2.0), Sp(3.0), Sp(4.0)];
    /// Half the length of a slur over one note.
    pub const LONE: Sp = Sp(0.8);
    /// Of half a slur: the least length after a break and before one, the gap to the bar line, and off the note.
    pub const AFTER_BREAK: Sp = Sp(2.0);
    pub const BEFORE_BREAK: Sp = Sp(1.5);
    pub const SHORT_OF_END: Sp = Sp(0.2);
    pub const OPEN_END: Sp = Sp(0.5);
    /// Its rise may be this share of its length, and so much more.
    pub const STEEPEST: (f32, Sp) = (0.55, Sp(0.4));
    pub const OVER_NOTE: Sp = Sp(0.38);
    pub const OVER_SIGN: Sp = Sp(0.15);
    pub const OVER_CURVE: Sp = Sp(0.5);
    /// The height of the arch: a start, a share of the length, and a limit.
    pub const USUAL_HEIGHT: (Sp, f32, Sp) = (Sp(0.32), 0.085, Sp(1.5));
    pub const MOST_HEIGHT: (Sp, f32, Sp) = (Sp(0.6), 0.13, Sp(3.0));
    pub const THICKNESS: Sp = Sp(0.15);
}

pub mod tuplet {
    use super::*;
    pub const SCALE: f32 = 0.8;
    pub const NUMBER_HEIGHT: Sp = Sp(1.5 * SCALE);
    pub const TO_BEAM: Sp = Sp(0.35);
    pub const TO_BRACKET: Sp = Sp(0.95);
    pub const OVERHANG: Sp = Sp(0.15);
    pub const HOOK: Sp = Sp(0.6);
    pub const AROUND_NUMBER: Sp = Sp(0.3);
    /// A bracket with arms shorter than this is left out.
    pub const LEAST_ARM: Sp = Sp(0.2);
    /// What lies within this of its ends is a neighbour's.
    pub const END_MARGIN: Sp = Sp(0.4);
    pub const STEEPEST: f32 = 0.15;
    pub const LINE: Sp = Sp(0.75 * smufl::THIN_LINE.0);
}

pub mod sign {
    use super::*;
    pub const GAP: Sp = Sp(0.42);
    pub const ORNAMENT_SCALE: f32 = 0.92;
    pub const EDITORIAL_SCALE: f32 = 0.75;
    pub const NAVIGATION_SCALE: f32 = 0.8;
    /// A narrow sign clears at least a head's width.
    pub const LEAST_WIDTH: Sp = Sp(1.3);
    /// Gould: within the staff, a staccato or tenuto that would come this near a line moves to the next space.
    pub const NEAR_LINE: Sp = Sp(0.35);
    /// Two voices' signs that are this near are one.
    pub const SAME_PLACE: Sp = Sp(0.5);
    pub const ARPEGGIO_ROOM: Sp = Sp(1.2);
    pub const TO_ARPEGGIO: Sp = Sp(0.7);
    pub const ARPEGGIO_OVERRUN: Sp = Sp(0.6);
    pub const WAVE_REACH: Sp = Sp(0.3);
    /// The control points of one wave, to the side and along.
    pub const WAVE: [(Sp, Sp); 2] = [(Sp(0.75), Sp(0.45)), (Sp(-0.75), Sp(0.55))];
    pub const WAVE_LINE: Sp = Sp(0.17);
    pub const SLIDE_ROOM: Sp = Sp(1.6);
    /// Its ends, to the left of the head and below it.
    pub const SLIDE: [(Sp, Sp); 2] = [(Sp(1.7), Sp(1.1)), (Sp(0.2), Sp(0.2))];
    pub const SLIDE_HEIGHT: Sp = Sp(0.25);
    pub const PAUSE_ROOM: Sp = Sp(1.0);
    pub const NOTE_TO_PAUSE: Sp = Sp(0.7);
    pub const PAUSE_TO_BAR: Sp = Sp(0.6);
    pub const BREATH_WIDTH: Sp = Sp(0.6);
    pub const UNDER_BREATH: Sp = Sp(0.3);
    pub const TO_STEMLESS_TREMOLO: Sp = Sp(1.8);
    pub const STRIKE_OVERRUN: Sp = Sp(0.3);
    pub const ROLL_WIDTH: Sp = Sp(1.6);
    pub const ROLL_ROOM: Sp = Sp(1.7);
    pub const ROLL_HEIGHT: Sp = Sp(0.55);
    pub const UNDER_ROLL: Sp = Sp(0.5);
    pub const ROLL_WEIGHT: f32 = 1.4;
    pub const TRILL_LEAD: Sp = Sp(0.3);
    pub const TRILL_OVERRUN: Sp = Sp(1.0);
    pub const SHORTEST_TRILL: Sp = Sp(2.0);
    pub const UNDER_WORDS: Sp = Sp(0.82);
    /// The sign after `Da`: its room, from its middle to the end, below the baseline, and its size.
    pub const CODA: (Sp, Sp, Sp, f32) = (Sp(2.6), Sp(1.1), Sp(0.5), 0.55);
}

/// Glissandos, octave lines and pedal marks.
pub mod line {
    use super::*;
    pub const THICKNESS: Sp = Sp(0.13);
    pub const GAP: Sp = Sp(0.3);
    pub const BROKEN_GLISSANDO: Sp = Sp(2.0);
    pub const OCTAVE_SCALE: f32 = 0.85;
    pub const TO_OCTAVE: Sp = Sp(0.6);
    pub const DASH: Sp = Sp(0.5);
    pub const HOOK: Sp = Sp(1.0);
    pub const PEDAL_SCALE: f32 = 0.85;
    pub const PEDAL_LEAD: Sp = Sp(0.9);
}

pub mod dynamic {
    use super::*;
    /// From all else to the middle of their line, and from there to the letters' baseline.
    pub const TO_LINE: Sp = Sp(1.65);
    pub const BASELINE: Sp = Sp(0.5);
    pub const BETWEEN: Sp = Sp(0.9);
    /// Letters that start this far before the last ones are another voice's.
    pub const OVERLAP: Sp = Sp(3.0);
    /// Those that follow each other within this share a line.
    pub const SAME_LINE: Sp = Sp(8.0);
    pub const TO_HAIRPIN: Sp = Sp(0.6);
    /// Past the middle of its first note, and of its last.
    pub const HAIRPIN_OVERHANG: (Sp, Sp) = (Sp(0.6), Sp(0.9));
    pub const SHORT_OF_END: Sp = Sp(0.4);
    /// From a hairpin under one note to the next note.
    pub const SHORT_OF_NEXT: Sp = Sp(2.2);
    pub const SHORTEST_HAIRPIN: Sp = Sp(1.8);
    /// Half its opening: at the wide end, and where it is broken.
    pub const OPEN: Sp = Sp(0.58);
    pub const AJAR: Sp = Sp(0.22);
    pub const LINE: Sp = Sp(0.8 * smufl::THIN_LINE.0);
}

pub mod ending {
    use super::*;
    pub const INSET: Sp = Sp(0.2);
    pub const LEAD: Sp = Sp(0.5);
    /// How much longer than its label is high the hook is.
    pub const HOOK: Sp = Sp(0.75);
    pub const UNDER_LINE: Sp = Sp(0.6);
    pub const UNDER_HOOK: Sp = Sp(0.4);
    pub const UNDER_LABEL: Sp = Sp(0.25);
    pub const TO_LABEL: Sp = Sp(0.5);
    pub const LABEL_ROOM: Sp = Sp(0.7);
    pub const LABEL_MARGINS: Sp = Sp(0.6);
    /// At a line's end it runs past a bar line that is narrower than this, by so much.
    pub const PAST_LAST_BAR: (Sp, Sp) = (Sp(1.0), Sp(0.1));
    pub const LINE: Sp = Sp(0.8 * smufl::THIN_LINE.0);
}

pub mod text {
    use super::*;
    /// Ascenders and digits stand this much higher than capitals, as a share of the size.
    pub const OVERSHOOT: f32 = 0.05;
    /// From the baseline to the middle of small letters, as a share of the size.
    pub const MIDDLE: f32 = 0.3;
    pub const SIDE_CLEARANCE: Sp = Sp(0.2);
    pub const BESIDE_NOTE: Sp = Sp(0.25);
    pub const BESIDE_BAR: Sp = Sp(0.3);
    pub const GAP: Sp = Sp(0.35);
    /// Words start this far before the middle of their note.
    pub const LEAD: Sp = Sp(0.6);
    /// Within a box: at the sides, and over and under the capitals.
    pub const BOX_PADDING: (Sp, Sp) = (Sp(0.3), Sp(0.35));
    pub const BOX_LINE: Sp = Sp(0.1);
    pub const UNDER_BAR_NUMBER: Sp = Sp(0.2);
    pub const UNDER_BOXED_BAR_NUMBER: Sp = Sp(0.5);
    pub const BAR_NUMBER_INSET: Sp = Sp(0.6);
}

pub mod chord {
    use super::*;
    pub const BETWEEN: Sp = Sp(0.75);
    /// Its root stands over the head, so it starts at most this far before the head's middle.
    pub const OVERHANG: Sp = Sp(0.75);
    pub const OVER_INK: Sp = Sp(0.75);
    /// The staff counts as this much higher than it is.
    pub const OVER_STAFF: Sp = Sp(0.6);
    pub const ROW_SPACING: f32 = 1.05;
}

/// Parts and tempo marks.
pub mod heading {
    use super::*;
    /// At the start of a line they stand about over the time signature: after the clef, or before the first note.
    pub const PAST_CLEF: Sp = Sp(4.4);
    pub const BEFORE_MUSIC: Sp = Sp(2.6);
    pub const LEAD: Sp = Sp(1.0);
    pub const AFTER_PART: Sp = Sp(1.0);
    /// The space that trails a mark, which need not be clear.
    pub const TRAIL: Sp = Sp(0.8);
    /// As shares of the size of the type.
    pub const AFTER_WORDS: f32 = 0.4;
    pub const AFTER_NOTE: f32 = 0.25;
    pub const NOTE_SCALE: f32 = 0.3;
    pub const NOTE_HEIGHT: f32 = 1.3;
    /// Before the note is scaled.
    pub const TO_DOT: Sp = Sp(0.3);
}

pub mod lyric {
    use super::*;
    /// As shares of the size of the type.
    pub const WORD_SPACE: f32 = 0.3;
    pub const HYPHEN_ROOM: f32 = 0.42;
    pub const BETWEEN_HYPHENS: f32 = 5.0;
    pub const NUMBER_COLUMN: f32 = 1.15;
    pub const AFTER_NUMBER: f32 = 0.35;
    /// A first syllable further in than this keeps its number beside it.
    pub const NUMBER_STRAYS: f32 = 4.0;
    /// A number may be this many columns wide.
    pub const WIDEST_NUMBER: f32 = 1.6;
    /// From the start of the staff to the column of verse numbers.
    pub const NUMBER_INSET: Sp = Sp(0.8);
    /// Gould: a held syllable starts with its note, or at most this far before it.
    pub const HELD_LEAD: Sp = Sp(0.2);
    pub const BEFORE_BAR: Sp = Sp(-0.2);
    pub const AFTER_BAR: Sp = Sp(0.3);
    pub const OVER_INK: Sp = Sp(0.5);
    pub const UNDER_INK: Sp = Sp(0.55);
    pub const HYPHEN_MARGINS: Sp = Sp(0.1);
    pub const SHORTEST_HYPHEN: Sp = Sp(0.4);
    /// A word that goes on from the line before starts this far before the music, and has a hyphen if there is room.
    pub const LEAD: Sp = Sp(0.5);
    pub const TO_EXTENDER: Sp = Sp(0.25);
    pub const AFTER_EXTENDER: Sp = Sp(0.4);
    pub const SHORT_EXTENDER: Sp = Sp(1.3);
    pub const SHORTEST_EXTENDER: Sp = Sp(1.0);
    pub const EXTENDER_LINE: Sp = Sp(0.11);
}

/// Tablature and fingerings.
pub mod tab {
    use super::Sp;

    /// Half spaces from one string to the next, as in LilyPond and SMuFL's clefs.
    pub const STRING_STEP: i16 = 3;
    /// No figure is larger, so that those of a chord do not touch.
    pub const LARGEST_TYPE: Sp = Sp(2.0);
    pub const GRACE_SCALE: f32 = 0.7;
    /// On either side of a figure: free of its string, and of the next figure.
    pub const AROUND_FIGURE: Sp = Sp(0.12);
    pub const BETWEEN_FIGURES: Sp = Sp(0.15);
    /// From the staff, and from any ink under it, to the top string.
    pub const UNDER_STAFF: Sp = Sp(3.4);
    pub const UNDER_INK: Sp = Sp(1.3);
    /// Kept free under the last row, so that it is read with its own staff.
    pub const BELOW: Sp = Sp(2.2);
    pub const CLEF_WIDTH: Sp = Sp(1.7);
    /// The column for the names of the strings, after the clef.
    pub const NAMES_WIDTH: Sp = Sp(1.5);
    /// Half spaces from the bottom string to where stems start.
    pub const TO_STEMS: i16 = 2;
    pub const STEM: Sp = Sp(2.5);
    /// A half note has no hollow head here, so it has a short stem.
    pub const HALF_STEM: Sp = Sp(1.2);
    pub const TO_DOT: Sp = Sp(0.4);

    /// From the staff, and from any ink under it, to the top of fingerings.
    pub const ROW_UNDER_STAFF: Sp = Sp(1.8);
    pub const ROW_UNDER_INK: Sp = Sp(0.7);
    pub const ROW_BELOW: Sp = Sp(1.0);
    /// In sizes of the type.
    pub const ROW_SPACING: f32 = 1.05;
    pub const HOLE: Sp = Sp(1.0);
    pub const HOLE_STEP: Sp = Sp(1.18);
    /// Further, between the holes of the two hands.
    pub const BETWEEN_HANDS: Sp = Sp(0.35);
}
