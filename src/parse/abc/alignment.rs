//! Which notes a `w:` or `s:` line is for.

/// A note as its voice and its index there.
pub type NoteIndex = (u32, u32);

#[derive(Debug, Clone, Copy, PartialEq)]
enum Slot {
    Note(NoteIndex),
    OverlaidNote(NoteIndex),
    /// It takes no syllable, but makes a bar one that `|` counts.
    Rest,
    BarLine,
}

/// In old files, so many syllables too many are a slip rather than the words of several lines.
const SPARE_SYLLABLES: usize = 2;

/// Where one kind of line has got to.
#[derive(Debug, Clone, Default)]
struct Progress {
    /// The slots that the last line was for.
    start: usize,
    end: usize,
    verse: usize,
    /// Where the next line goes on, after one that ended in `\`.
    resume: Option<usize>,
}

/// A voice's notes in the order they were typed, overlays among them.
#[derive(Debug, Clone, Default)]
pub struct Alignment {
    slots: Vec<Slot>,
    line_start: usize,
    line_ended: bool,
    /// The line at hand has no more words than the main voice has notes.
    skips_overlays: bool,
    words: Progress,
    symbols: Progress,
}

impl Alignment {
    fn add_timed(&mut self, slot: Slot) {
        if std::mem::take(&mut self.line_ended) {
            self.line_start = self.slots.len();
        }
        self.slots.push(slot);
    }

    pub fn add_note(&mut self, voice: usize, index: usize, is_overlaid: bool) {
        let note = (voice as u32, index as u32);
        self.add_timed(if is_overlaid { Slot::OverlaidNote(note) } else { Slot::Note(note) });
    }

    pub fn add_rest(&mut self) {
        self.add_timed(Slot::Rest);
    }

    /// Bar lines with no music between them are one.
    pub fn add_bar(&mut self) {
        if self.slots.last().is_some_and(|last| *last != Slot::BarLine) {
            self.slots.push(Slot::BarLine);
        }
    }

    /// After a line that ended in `\`, the next goes on at `at`.
    pub fn resume_at(&mut self, is_words: bool, at: Option<usize>) {
        if is_words { &mut self.words } else { &mut self.symbols }.resume = at;
    }

    pub fn end_line(&mut self, continued: bool) {
        self.line_ended |= !continued;
    }

    /// The slot that a line with `count` syllables starts at, and its verse.
    pub fn begin(&mut self, is_words: bool, count: usize, strict: bool) -> (usize, usize) {
        let (start, verse) = self.find_start(is_words, count, strict);
        let main_notes = self.slots[start.min(self.slots.len())..].iter().filter(|slot| matches!(slot, Slot::Note(_)));
        self.skips_overlays = is_words && main_notes.take(count).count() == count;
        (start, verse)
    }

    fn find_start(&mut self, is_words: bool, count: usize, strict: bool) -> (usize, usize) {
        let progress = if is_words { &mut self.words } else { &mut self.symbols };
        let notes = |slots: &[Slot]| {
            slots.iter().filter(|slot| matches!(slot, Slot::Note(_) | Slot::OverlaidNote(_))).take(count + 1).count()
        };
        let unsung = &self.slots[progress.end..];
        if notes(unsung) == 0 && (count > 0 || !unsung.contains(&Slot::Rest)) {
            progress.verse += usize::from(progress.resume.is_none());
            return (progress.resume.take().unwrap_or(progress.start), progress.verse);
        }
        // Before ABC 2.1 words belonged to the line just above (10.6), unless there are plainly too many for it.
        let last_line = self.line_start.max(progress.end);
        let reaches_back = strict || count > notes(&self.slots[last_line..]) + SPARE_SYLLABLES;
        let start =
            if reaches_back && notes(&self.slots[progress.end..last_line]) > 0 { progress.end } else { last_line };
        // A bar line that opens the line ends no bar of it.
        let start = start + usize::from(self.slots.get(start) == Some(&Slot::BarLine));
        *progress = Progress { start, end: self.slots.len(), verse: 0, resume: None };
        (start, 0)
    }

    pub fn next_note(&self, at: &mut usize) -> Option<NoteIndex> {
        let is_note = |(offset, slot): (usize, &Slot)| match *slot {
            Slot::Note(note) => Some((offset, note)),
            Slot::OverlaidNote(note) if !self.skips_overlays => Some((offset, note)),
            _ => None,
        };
        let (offset, note) = self.slots.get(*at..)?.iter().enumerate().find_map(is_note)?;
        *at += offset + 1;
        Some(note)
    }

    pub fn next_bar(&self, at: &mut usize) {
        let offset = self.slots.iter().skip(*at).position(|slot| *slot == Slot::BarLine);
        *at = offset.map_or(self.slots.len(), |offset| *at + offset + 1);
    }
}
