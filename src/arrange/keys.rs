//! The key, capo and transposition in force at a point of a song, and the names that follow from them.

use super::plan::{KeySource, Plan, opening_transposition, read_key};
use crate::diagnostic::{Code, Report};
use crate::song::{Facts, Song, Transposition};
use crate::style::{Capo, MinorTonic, Style};
use crate::theory::chord::Chord;
use crate::theory::key::{Key, Mode};
use crate::theory::pitch::{Interval, NoteName};

pub struct Keys<'a> {
    pub plan: Plan,
    style: &'a Style,
    /// The key that the chords are typed in.
    pub typed: Key,
    /// The song's own `{transpose}` directives, the one in force on top.
    transpositions: Vec<Transposition>,
    /// The fret that the chords are typed for.
    typed_capo: i32,
    /// The fret that they are printed for.
    pub capo: i32,
}

impl<'a> Keys<'a> {
    pub fn new(plan: Plan, style: &'a Style) -> Keys<'a> {
        Keys {
            typed: plan.written,
            transpositions: Vec::new(),
            typed_capo: plan.old_capo,
            capo: plan.capo,
            plan,
            style,
        }
    }

    pub fn transpose(&mut self, transposition: Option<Transposition>) {
        match transposition {
            Some(transposition) => self.transpositions.push(transposition),
            None => _ = self.transpositions.pop(),
        }
    }

    fn own(&self) -> Transposition {
        self.transpositions.last().copied().unwrap_or_default()
    }

    /// How far the sound moves.
    pub fn shift(&self) -> i32 {
        self.plan.shift + self.own().semitones
    }

    /// How far the shapes move.
    pub fn shape_shift(&self) -> i32 {
        self.shift() + self.typed_capo - self.capo
    }

    /// Whether a chord is printed under another name than it is typed with.
    pub fn renames(&self) -> bool {
        self.shape_shift() % 12 != 0 || self.plan.target != self.plan.source
    }

    /// `{transpose: 2f}` asks for flats, but only in the key that it leads to.
    fn spelled(&self, note: NoteName, semitones: i32) -> NoteName {
        let own = self.own();
        let applies = semitones == own.semitones && !self.plan.target.is_relative();
        own.signs.filter(|_| applies).map_or(note, |signs| note.spelled_with(signs))
    }

    fn key_name(&self, semitones: i32) -> String {
        let key = self.typed.shifted(self.plan.interval(self.typed, semitones));
        Key { tonic: self.spelled(key.tonic, semitones), ..key }.name(self.plan.target.absolute())
    }

    pub fn sounding_key(&self) -> String {
        self.key_name(self.shift() + self.typed_capo)
    }

    /// The key of the shapes.
    pub fn printed_key(&self) -> String {
        self.key_name(self.shape_shift())
    }

    /// The key that degrees are counted from.
    pub fn home(&self, key: Key) -> Key {
        let counts_from_major = key.mode == Mode::Minor && self.style.arrange.minor_tonic == MinorTonic::Six;
        if counts_from_major { Key { tonic: NoteName::from_fifths(key.fifths()), mode: Mode::Major } } else { key }
    }

    /// A chord that is typed in `key`, moved by `semitones`; and the key that it is then in.
    pub fn moved(&self, chord: &Chord, key: Key, semitones: i32) -> (Chord, Key) {
        let by = self.plan.interval(key, semitones);
        let new_key = key.shifted(by);
        let mut chord = chord.clone();
        if self.plan.source.is_relative() {
            let into_key = Interval::between(NoteName::default(), self.home(key).tonic);
            chord.root = chord.root.shifted(into_key);
            chord.bass = chord.bass.map(|bass| bass.shifted(into_key));
        }
        let mut chord = chord.shifted(by, new_key);
        chord.root = self.spelled(chord.root, semitones);
        chord.bass = chord.bass.map(|bass| self.spelled(bass, semitones));
        (chord, self.home(new_key))
    }

    /// The key of the chords under a key that the song states.
    pub fn typed_key(&self, stated: &str) -> Option<Key> {
        let offset = if self.plan.key_source == KeySource::StatedSounding { -self.typed_capo } else { 0 };
        read_key(stated, self.plan.source).map(|key| key.shifted(key.interval(offset)))
    }

    /// The key of the shapes, where a capo makes that another than the sounding one.
    fn shapes(&self) -> String {
        if self.capo % 12 != 0 && !self.plan.target.is_relative() { self.printed_key() } else { String::new() }
    }

    /// The heading names the key that sounds.
    pub fn update_heading(&mut self, song: &mut Song, report: &mut Report) {
        self.transpositions = vec![opening_transposition(song)];
        let is_stated = song.meta.get("key").is_some();
        let is_moved = self.shift() != 0 || self.plan.depends_on_key();
        let names_key = match self.plan.key_source {
            KeySource::Stated | KeySource::StatedSounding => true,
            KeySource::Corrected => is_moved,
            KeySource::Inferred => {
                !is_stated && !song.form.has_key_signature() && self.plan.has_chords && self.plan.depends_on_key()
            }
        };
        if names_key {
            song.meta.set("key", self.sounding_key());
            song.meta.set("shapes", self.shapes());
        } else if !is_stated && self.plan.has_chords {
            song.guessed_key = Some(self.sounding_key());
        } else if is_stated && self.shift() != 0 {
            let message = "the song's key is not understood, so it is printed untransposed";
            report.warn(Code::UnknownKey, song.place, message, "write it like {key: F#m}");
        }
        if self.style.arrange.capo != Capo::AsWritten
            || self.capo != self.typed_capo
            || song.meta.get("capo") == Some("0")
        {
            song.meta.set("capo", if self.capo > 0 { self.capo.to_string() } else { String::new() });
        }
    }

    /// Goes from the heading to the top of the song, where no `{transpose}` has been met yet.
    pub fn rewind(&mut self) {
        self.transpositions.clear();
    }

    /// Follows a change of key or capo within the song, and rewrites it as it is to be printed.
    pub fn follow(&mut self, facts: &mut Facts, report: &mut Report) {
        if let Some(fret) = facts.get("capo").and_then(|fret| fret.parse().ok()) {
            self.typed_capo = fret;
            if self.style.arrange.capo == Capo::AsWritten {
                self.capo = fret;
            } else {
                // The capo that was asked for stays on, and the shapes change instead.
                facts.set("capo", String::new());
                facts.set("key", self.sounding_key());
                return facts.set("shapes", self.shapes());
            }
        }
        match facts.get("key").map(|stated| self.typed_key(stated)) {
            Some(Some(key)) => {
                self.typed = key;
                facts.set("key", self.sounding_key());
                facts.set("shapes", self.shapes());
            }
            Some(None) if self.shift() != 0 => {
                let message = "this key is not understood, so it is printed untransposed";
                report.warn(Code::UnknownKey, facts.place, message, "write it like {key: F#m}");
            }
            _ => {}
        }
    }

    /// Starts a passage that is typed in another key, to be printed in the present one. Returns the key to go back to.
    pub fn borrow_from(&mut self, key: Key) -> Key {
        let semitones = self.own().semitones + key.interval_to(self.typed).semitones;
        self.transpositions.push(Transposition { semitones, signs: None });
        std::mem::replace(&mut self.typed, key)
    }
}
