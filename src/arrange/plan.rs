//! What a song's chords are written in, and how far they must move.

use crate::diagnostic::{Code, Report, Severity, excerpt};
use crate::guess::{self, Guess};
use crate::song::score::TextPlace;
use crate::song::{Item, Mark, MarkKind, Song, Transposition, walk};
use crate::style::{Capo, PitchedIn, Style};
use crate::theory::chord::Chord;
use crate::theory::instrument::Instrument;
use crate::theory::key::Key;
use crate::theory::notation::Notation;
use crate::theory::pitch::Interval;
use crate::theory::voicing::{Voicing, voicing};

/// Where the knowledge of a song's key comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum KeySource {
    Stated,
    /// It states the key that sounds with its capo.
    StatedSounding,
    /// Its chords contradict the key that it states.
    Corrected,
    Inferred,
}

pub struct Plan {
    pub source: Notation,
    pub target: Notation,
    /// The key of the chords as they are typed.
    pub written: Key,
    pub key_source: KeySource,
    pub has_chords: bool,
    /// Semitones that the sound moves, besides the song's own `{transpose}`.
    pub shift: i32,
    /// The key asked for by name, whose spelling is kept.
    asked: Option<Key>,
    pub old_capo: i32,
    pub capo: i32,
}

/// The start of a song shows its key, and a huge one must not be slow.
const SAMPLE: usize = 2000;

/// Whatever stands where chords do, and how much of it comes before the first change of key.
fn chord_texts(song: &Song) -> (Vec<&str>, usize) {
    fn typed<'a>(marks: impl Iterator<Item = &'a Mark>) -> impl Iterator<Item = &'a str> {
        marks.filter(|mark| mark.kind == MarkKind::Chord).map(|mark| &*mark.text.plain)
    }
    let mut texts = Vec::new();
    let mut opening = None;
    walk(&song.items, &mut |item| match item {
        Item::Lyric(line) => texts.extend(typed(line.marks.iter())),
        Item::Grid(grid) => texts.extend(typed(grid.marks())),
        Item::Score(score) => {
            let marks = score.voices.iter().flat_map(|voice| &voice.events).filter_map(|event| event.marks.as_ref());
            let chords = marks.flat_map(|marks| &marks.texts).filter(|(place, _)| *place == TextPlace::Chord);
            texts.extend(chords.map(|(_, text)| &*text.plain));
        }
        Item::Facts(facts) if facts.get("key").is_some() => opening = opening.or(Some(texts.len())),
        _ => {}
    });
    let opening = opening.filter(|&count| count > 0).unwrap_or(texts.len());
    (texts, opening)
}

pub fn read_key(text: &str, notation: Notation) -> Option<Key> {
    [notation.absolute(), Notation::English, Notation::German, Notation::Neolatin]
        .iter()
        .find_map(|&notation| Key::parse(text, notation))
}

/// The song's own `{transpose}` where its music begins.
pub fn opening_transposition(song: &Song) -> Transposition {
    let mut in_force = Vec::new();
    let mut has_begun = false;
    walk(&song.items, &mut |item| match item {
        _ if has_begun => {}
        Item::Transpose(Some(transposition)) => in_force.push(*transposition),
        Item::Transpose(None) => _ = in_force.pop(),
        Item::Lyric(line) => has_begun = !line.marks.is_empty(),
        _ => has_begun = matches!(item, Item::Score(_) | Item::Grid(_)),
    });
    in_force.pop().unwrap_or_default()
}

fn stated_capo(song: &Song, report: &mut Report) -> i32 {
    const HIGHEST: i32 = 24;
    let Some(capo) = song.meta.get("capo") else { return 0 };
    let number = capo.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty());
    number.and_then(|number| number.parse().ok()).filter(|fret| *fret <= HIGHEST).unwrap_or_else(|| {
        let message = format!("`{}` is no fret for a capo; it is only printed", excerpt(capo));
        report.warn(Code::CapoNotApplied, song.place, message, format!("give a number up to {HIGHEST}"));
        0
    })
}

fn written_key(stated: Option<Key>, chords: &[Chord], capo: i32) -> (Key, KeySource) {
    let Some(stated) = stated else { return (guess::infer_key(chords), KeySource::Inferred) };
    let shapes = stated.shifted(stated.interval(-capo));
    let states_sound = capo > 0 && guess::fit(chords, shapes) > guess::fit(chords, stated);
    let believed = if states_sound { (shapes, KeySource::StatedSounding) } else { (stated, KeySource::Stated) };
    guess::contradicting_key(chords, believed.0).map_or(believed, |key| (key, KeySource::Corrected))
}

impl Plan {
    pub fn new(song: &Song, style: &Style, instrument: &Instrument, report: &mut Report) -> Plan {
        let wishes = &style.arrange;
        let (texts, opening) = chord_texts(song);
        let said = wishes
            .source_notation
            .or(song.stored_notation)
            .or(song.form.has_key_signature().then_some(Notation::English));
        let source = said.unwrap_or_else(|| guess::notation_of(song, &texts));
        if said.is_none() && source != Notation::English {
            Guess::NoteNames.record(source.name(), song.place, report);
        }
        let target = wishes.notation.or(song.notation).unwrap_or(source);
        let old_capo = stated_capo(song, report);
        // OpenLyrics and ABC state the key in English, whatever their chords are in.
        let key_names =
            if song.notation.is_some() || song.form.has_key_signature() { Notation::English } else { source };
        let stated = song.meta.get("key").and_then(|key| read_key(key, key_names));
        // A key signature is not second-guessed, and degrees say nothing about the key.
        let is_settled = song.form.has_key_signature() && stated.is_some() || source.is_relative();
        let needed = if is_settled && wishes.capo != Capo::Easiest { 0 } else { opening.min(SAMPLE) };
        let chords = texts[..needed].iter().flat_map(|text| guess::chords_on_row(text, source));
        let chords: Vec<Chord> = chords.filter(|chord| !chord.bass_only).collect();
        let (written, key_source) = written_key(stated, if is_settled { &[] } else { &chords }, old_capo);
        let mut plan = Plan {
            source,
            target,
            written,
            key_source,
            has_chords: if is_settled { !texts.is_empty() } else { !chords.is_empty() },
            shift: wishes.transpose,
            asked: None,
            old_capo,
            capo: old_capo,
        };

        let own_shift = opening_transposition(song).semitones;
        if let Some(asked) = read_key(&wishes.key, target) {
            let sounding = written.shifted(written.interval(old_capo + own_shift));
            let way = sounding.interval_to(asked);
            plan.shift += way.semitones;
            let reached = sounding.shifted(way);
            plan.asked = Some(reached);
            if reached.tonic.pitch_class() != asked.tonic.pitch_class() {
                let [asked, reached] = [asked, reached].map(|key| key.name(target.absolute()));
                let message = format!("the song keeps its mode, so `{asked}` puts it in {reached}");
                report.add(Severity::Note, Code::KeyMismatch, song.place, message, "give the key's first note alone");
            }
        }
        plan.shift += wishes.pitched_in.semitones();
        plan.capo = match wishes.capo {
            // A horn has no capo.
            _ if wishes.pitched_in != PitchedIn::C => 0,
            Capo::AsWritten => old_capo,
            Capo::Fret(fret) => i32::from(fret),
            Capo::Easiest => easiest_capo(&chords, plan.shift + own_shift + old_capo, instrument),
        };
        if !wishes.lyrics_only {
            plan.explain_key(song, report);
        }
        plan
    }

    /// Whether the printed chords or the heading would be wrong if the key were another.
    pub fn depends_on_key(&self) -> bool {
        self.asked.is_some() || self.target.is_relative() != self.source.is_relative() || self.capo != self.old_capo
    }

    fn explain_key(&self, song: &Song, report: &mut Report) {
        let key = self.written.name(self.source.absolute());
        let stated = excerpt(song.meta.get("key").unwrap_or_default());
        match self.key_source {
            KeySource::Inferred if self.has_chords && self.depends_on_key() => report.add(
                Severity::Note,
                Code::UnknownKey,
                song.place,
                format!("the song states no key that is understood; it is guessed from the chords as `{key}`"),
                "if that is wrong, state it, as in {key: G}",
            ),
            KeySource::Corrected => report.warn(
                Code::KeyMismatch,
                song.place,
                format!("the chords are in `{key}`, not in the stated `{stated}`; any transposing goes by the chords"),
                "mend the key, or state the capo that makes the difference",
            ),
            KeySource::StatedSounding => Guess::SoundingKey.record(&stated, song.place, report),
            KeySource::Inferred | KeySource::Stated => {}
        }
    }

    /// The spelling of a move from `key`: towards the key that was asked for if it leads there, else the simplest.
    pub fn interval(&self, key: Key, semitones: i32) -> Interval {
        let asked = self.asked.filter(|_| key == self.written).map(|asked| Interval::between(key.tonic, asked.tonic));
        asked
            .filter(|way| (way.semitones - semitones) % 12 == 0)
            .map_or_else(|| key.interval(semitones), |way| Interval { semitones, ..way })
    }
}

fn easiest_capo(chords: &[Chord], semitones: i32, instrument: &Instrument) -> i32 {
    let effort = |fret: i32| -> u32 {
        let of_chord = |chord: &Chord| {
            let mut sound = chord.sound();
            let down = |pitch: u8| (i32::from(pitch) + semitones - fret).rem_euclid(12) as u8;
            (sound.root, sound.bass) = (down(sound.root), sound.bass.map(down));
            if let Some(Voicing::Frets(shape)) = voicing(sound, instrument) { shape.effort() } else { 0 }
        };
        // Each fret higher costs a little, so that a capo must earn its place.
        8 * chords.iter().take(200).map(of_chord).sum::<u32>() + 2 * fret as u32 * chords.len().min(200) as u32
    };
    (0..=7).min_by_key(|&fret| effort(fret)).unwrap_or(0)
}
