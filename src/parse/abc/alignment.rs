//! Which notes a `w:` or `s:` line is for.

/// A note as its voice and index there, or `None` for a bar line.
type Slot = Option<(u32, u32)>;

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
    words: Progress,
    symbols: Progress,
}

impl Alignment {
    pub fn add_note(&mut self, voice: usize, index: usize) {
        if std::mem::take(&mut self.line_ended) {
            self.line_start = self.slots.len();
        }
        self.slots.push(Some((voice as u32, index as u32)));
    }

    pub fn add_bar(&mut self) {
        if self.slots.last().is_some_and(Option::is_some) {
            self.slots.push(None);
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
        let progress = if is_words { &mut self.words } else { &mut self.symbols };
        let notes = |from: usize| self.slots[from..].iter().flatten().take(count + 1).count();
        if notes(progress.end) == 0 {
            progress.verse += usize::from(progress.resume.is_none());
            return (progress.resume.take().unwrap_or(progress.start), progress.verse);
        }
        // Before ABC 2.1 words belonged to the line just above (10.6), unless there are plainly too many for it.
        let last_line = self.line_start.max(progress.end);
        let start = if strict || count > notes(last_line) + 2 { progress.end } else { last_line };
        *progress = Progress { start, end: self.slots.len(), verse: 0, resume: None };
        (start, 0)
    }

    pub fn next_note(&self, at: &mut usize) -> Slot {
        let offset = self.slots.get(*at..)?.iter().position(Option::is_some)?;
        *at += offset + 1;
        self.slots[*at - 1]
    }

    pub fn next_bar(&self, at: &mut usize) {
        *at = self.slots.iter().skip(*at).position(Option::is_none).map_or(self.slots.len(), |offset| *at + offset + 1);
    }
}
