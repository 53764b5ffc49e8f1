//! The values of `K:`, `M:`, `Q:` and `V:`.

use pest::iterators::Pair;

use super::manner::{Habit, direction};
use super::syntax::{Rule, WrittenNote, ratio, tokens, unquote, written_note};
use super::text::decode;
use crate::diagnostic::{Code, Place, Report, excerpt};
use crate::limits;
use crate::song::Text;
use crate::song::decoration::HeadShape;
use crate::song::score::{Clef, ClefSign, Meter, Signature, Tempo};
use crate::style::parse_switch;
use crate::theory::duration::Duration;
use crate::theory::key::{Key, Mode};
use crate::theory::notation::Notation;
use crate::theory::pitch::{Interval, NoteName, Pitch};

pub fn meter(value: &str, place: Place, report: &mut Report) -> Option<Meter> {
    let number = |pair: Pair<Rule>| pair.as_str().parse().ok().filter(|number| (1..=limits::RATIO).contains(number));
    let fraction = |pair: Pair<Rule>| {
        let (units, counts): (Vec<_>, Vec<_>) = pair.into_inner().partition(|part| part.as_rule() == Rule::unit);
        Some((
            counts.into_iter().map(number).collect::<Option<Vec<u32>>>()?,
            units.into_iter().next().map_or(Some(0), number)?,
        ))
    };
    let meter = match &*value.to_ascii_lowercase() {
        "" | "none" => Some(Meter::Free),
        "c" => Some(Meter::Common),
        "c|" => Some(Meter::Cut),
        _ if value.len() > 60 => None,
        _ => {
            let parts: Option<Vec<_>> =
                tokens(Rule::meter, value).filter(|pair| pair.as_rule() == Rule::fraction).map(fraction).collect();
            parts.filter(|parts| !parts.is_empty()).map(Meter::Fractions)
        }
    };
    if meter.is_none() {
        report.warn(
            Code::BadField,
            place,
            format!("M:{} is no meter and is ignored", excerpt(value)),
            "write it like M:6/8, M:C, M:(2+3)/8 or M:none",
        );
    }
    meter
}

/// The mark, and whether it is in one of the old forms that count unit notes.
pub fn tempo(value: &str, unit: Duration) -> (Tempo, bool) {
    let (mut tempo, mut outdated) = (Tempo::default(), false);
    let value_of = |text: &str, whole: Duration| {
        ratio(text).map(|(numerator, denominator)| whole.scaled(numerator, denominator).value())
    };
    for token in tokens(Rule::tempo, value).take(40) {
        let text = token.as_str();
        match token.as_rule() {
            Rule::beat => tempo.beats.extend(value_of(text, Duration::WHOLE)),
            Rule::old_beat => {
                tempo.beats.extend(value_of(&text[1..], unit));
                outdated = true;
            }
            Rule::rate => {
                let rate = text.trim_start_matches('=').trim();
                tempo.equal_beat = value_of(rate, Duration::WHOLE).filter(|_| rate.contains('/'));
                tempo.rate = if tempo.equal_beat.is_some() { String::new() } else { rate.into() };
                if tempo.beats.is_empty() {
                    tempo.beats.push(unit.value());
                    outdated = true;
                }
            }
            _ => {
                let side = if tempo.beats.is_empty() { &mut tempo.before } else { &mut tempo.after };
                *side = Text::join([&*side, &decode(unquote(text))], " ");
            }
        }
    }
    (tempo, outdated)
}

/// What `K:` and `V:` may say about a voice; `None` leaves a property as it is.
#[derive(Debug, Clone, Default)]
pub struct Properties {
    clef: Option<(ClefSign, i8, i8)>,
    middle: Option<i16>,
    staff_lines: Option<u8>,
    pub octave: Option<i16>,
    pub habits: Vec<Habit>,
    pub shape: Option<HeadShape>,
    pub shift: Option<Interval>,
    pub name: Option<Vec<Text>>,
    pub short_name: Option<Vec<Text>>,
    /// Shares the staff of the voice before.
    pub merge: bool,
}

const CLEFS: [(&str, ClefSign, i8); 12] = [
    ("treble", ClefSign::G, 2),
    ("bass", ClefSign::F, 4),
    ("alto", ClefSign::C, 3),
    ("tenor", ClefSign::C, 4),
    ("baritone", ClefSign::F, 3),
    ("soprano", ClefSign::C, 1),
    ("mezzosoprano", ClefSign::C, 2),
    ("perc", ClefSign::Percussion, 3),
    ("none", ClefSign::None, 2),
    ("g", ClefSign::G, 2),
    ("f", ClefSign::F, 4),
    ("c", ClefSign::C, 3),
];

/// `bass`, `alto1`, `treble-8`, or the `-8va` and `treble8` of older programs.
fn clef(word: &str) -> Option<(ClefSign, i8, i8)> {
    let word = word.to_ascii_lowercase();
    let word = word.strip_suffix("va").unwrap_or(&word);
    let marks = [("+8", 1), ("^8", 1), ("-8", -1), ("_8", -1), ("8", -1), ("", 0)];
    let (word, octave) = marks.into_iter().find_map(|(mark, octave)| Some((word.strip_suffix(mark)?, octave)))?;
    let name = word.trim_end_matches(['1', '2', '3', '4', '5']);
    let &(_, sign, line) = CLEFS.iter().find(|row| row.0 == name || name.is_empty() && octave != 0)?;
    Some((sign, word[name.len()..].parse().ok().filter(|line| *line <= 5).unwrap_or(line), octave))
}

/// How far ABC 2.2's `score=`, `shift=` and `instrument=` move what is printed: from their first note to their second.
/// Without a second, `score=` goes to c and `instrument=` stays.
fn printed_shift(name: &str, value: &str) -> Option<Interval> {
    const FARTHEST: i32 = 48;
    let pitch = |note: &WrittenNote| Pitch::in_quarters(note.step, note.accidental.unwrap_or(0));
    let fifths = |pitch: Pitch| NoteName { letter: pitch.letter() as u8, alter: pitch.alter }.fifths();
    let first = written_note(value)?;
    let second = match (name, first.length.trim_start_matches('/')) {
        ("score", "") => written_note("c")?,
        ("instrument", "") => written_note(value)?,
        (_, rest) => written_note(rest)?,
    };
    let (from, to) = (pitch(&first), pitch(&second));
    Some(Interval { semitones: to.semitones() - from.semitones(), fifths: fifths(to) - fifths(from) })
        .filter(|by| by.semitones.abs() <= FARTHEST)
}

impl Properties {
    pub fn of_voice(text: &str, place: Place, report: &mut Report) -> Properties {
        let mut properties = Properties::default();
        // The standard asks that what is not understood in V: be passed over.
        tokens(Rule::properties, text).for_each(|token| _ = properties.read(token, place, report));
        properties
    }

    /// `None` for a word that means nothing here.
    fn read(&mut self, token: Pair<Rule>, place: Place, report: &mut Report) -> Option<()> {
        let whole = token.as_str();
        let parts: Vec<&str> = token.into_inner().map(|part| part.as_str()).collect();
        let (name, value) = if let [name, value] = parts[..] { (name, unquote(value)) } else { ("", whole) };
        let lines = || Some(value.split("\\n").take(4).map(decode).collect());
        let mut refuse = |expected: &str| {
            report.warn(
                Code::BadField,
                place,
                format!("`{}` is not understood and is ignored", excerpt(whole)),
                format!("give {expected}"),
            )
        };
        match (name, value) {
            ("" | "stem" | "stems", "up" | "down") | ("stem" | "stems", _) => {
                self.habits.push(Habit::Stem(direction(value).flatten()))
            }
            ("gstem", _) => self.habits.push(Habit::GraceStem(direction(value).flatten())),
            ("cue", _) => self.habits.push(Habit::Small(parse_switch(value) == Some(true))),
            ("scale" | "staffscale", _) => {
                match Habit::read(if name == "scale" { "voicescale" } else { name }, value) {
                    Some(habit) => self.habits.push(habit),
                    None => refuse("a factor from 0.5"),
                }
            }
            ("style", _) => match HeadShape::named(value) {
                Some(shape) => self.shape = Some(shape),
                None => refuse("normal, x, rhythm, harmonic or triangle"),
            },
            ("score" | "shift" | "instrument", _) => match printed_shift(name, value) {
                Some(shift) => self.shift = Some(shift),
                None => refuse("two notes, such as _Bc"),
            },
            ("map", "perc") => self.clef = clef("perc"),
            ("map", _) => refuse("map=perc, with %%percmap"),
            ("", "merge") => self.merge = true,
            ("", _) => self.clef = Some(clef(value).filter(|_| value.len() > 1)?),
            ("clef" | "cl", _) => {
                self.clef = clef(value).or_else(|| (refuse("treble, alto, tenor, bass, perc or none"), None).1)
            }
            ("middle" | "m", _) => {
                self.middle =
                    written_note(value).map(|note| note.step.clamp(0, 70)).or_else(|| (refuse("a note"), None).1)
            }
            ("octave", _) => {
                self.octave = value
                    .parse()
                    .ok()
                    .filter(|octave| (-4..=4).contains(octave))
                    .or_else(|| (refuse("-4 to 4"), None).1)
            }
            ("stafflines", _) => {
                self.staff_lines = value.parse().ok().filter(|lines| *lines <= 9).or_else(|| (refuse("0 to 9"), None).1)
            }
            ("name" | "nm", _) => self.name = lines(),
            ("subname" | "sname" | "snm", _) => self.short_name = lines(),
            _ => {}
        }
        Some(())
    }

    pub fn names_clef(&self) -> bool {
        self.clef.is_some() || self.middle.is_some()
    }

    /// The clef that results from `current`, and by how many steps `middle=` moves the notes, if that is said anew.
    pub fn clef(&self, current: Clef) -> (Clef, Option<i16>) {
        let mut clef = Clef { staff_lines: self.staff_lines.unwrap_or(current.staff_lines), ..current };
        if let Some((sign, line, octave)) = self.clef {
            clef = Clef { sign, line, octave, ..clef };
        }
        let Some(middle) = self.middle else { return (clef, self.clef.map(|_| 0)) };
        if clef.sign == ClefSign::Percussion {
            return (clef, Some(clef.middle() - middle));
        }
        let on_lines = (1..=5).map(|line| Clef { line, ..clef }).filter(|_| self.clef.is_some());
        let usual = CLEFS.iter().map(|&(_, sign, line)| Clef { sign, line, ..clef });
        let clef = [clef]
            .into_iter()
            .chain(on_lines)
            .chain(usual)
            .find(|clef| (clef.middle() - middle) % 7 == 0)
            .unwrap_or(clef);
        (clef, Some((clef.middle() - middle) / 7 * 7))
    }
}

/// The signature is `None` where the field only changes the clef.
pub fn key(value: &str, current: &Signature, place: Place, report: &mut Report) -> (Option<Signature>, Properties) {
    let mut signature = (value.is_empty() || value.eq_ignore_ascii_case("none")).then(Signature::default);
    let mut properties = Properties::default();
    let rest = if signature.is_some() { "" } else { value };
    for token in tokens(Rule::key, rest) {
        let text = token.as_str();
        match token.as_rule() {
            Rule::pipes => {
                let extra = [(38, 1), (35, 1), (39, 0)].map(|(step, alter)| Pitch::new(step, alter)).into();
                signature = Some(Signature {
                    key: None,
                    extra,
                    explicit: true,
                    hidden: text == "HP",
                    pipes: true,
                    ..Signature::default()
                });
            }
            Rule::tonic => {
                signature = Some(Signature { key: Key::parse(text, Notation::English), ..Signature::default() })
            }
            Rule::mode => signature
                .iter_mut()
                .flat_map(|signature| &mut signature.key)
                .for_each(|key| key.mode = Mode::parse(text.trim()).unwrap_or_default()),
            Rule::key_accidental => {
                let (signature, note) = (signature.get_or_insert_with(|| current.clone()), written_note(text));
                let pitch = note.map(|note| Pitch::in_quarters(note.step.clamp(28, 41), note.accidental.unwrap_or(0)));
                signature.extra.retain(|earlier| Some(earlier.step) != pitch.map(|pitch| pitch.step));
                signature.extra.extend(pitch);
            }
            _ if text == "exp" => signature.get_or_insert_default().explicit = true,
            _ if text == "none" && signature.as_ref().is_none_or(|signature| signature.explicit) => {
                _ = signature.get_or_insert_default()
            }
            _ => {
                if properties.read(token, place, report).is_none() {
                    report.warn(
                        Code::BadField,
                        place,
                        format!("`{}` in the key is not understood and is ignored", excerpt(text)),
                        "write it like K:G, K:Ador or K:Bb clef=bass",
                    );
                }
            }
        }
    }
    (signature, properties)
}
