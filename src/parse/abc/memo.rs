//! The tunes of a file as they were last read, so that a change to one does not cost the reading of all.

use std::hash::Hash;
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::header::Header;
use super::lines::Line;
use super::read::Read;
use crate::song::Move;
use crate::transcript::Transcript;

struct Known {
    header: Arc<Header>,
    read: Read,
}

/// By the content of their lines.
#[derive(Default)]
pub struct Tunes(FxHashMap<Transcript, Arc<Known>>);

/// The same wherever the tune starts.
fn content_of(lines: &[Line]) -> Transcript {
    let mut content = Transcript::default();
    for Line { place, content: own } in lines {
        (place.line - lines[0].place.line, place.column, place.length, own).hash(&mut content);
    }
    content
}

/// `earlier` must have been read from the same file, with the same style.
pub struct TuneMemo<'a> {
    earlier: Option<&'a Tunes>,
    kept: Mutex<Tunes>,
}

impl<'a> TuneMemo<'a> {
    pub fn new(earlier: Option<&'a Tunes>) -> TuneMemo<'a> {
        TuneMemo { earlier, kept: Mutex::default() }
    }

    pub fn into_tunes(self) -> Tunes {
        self.kept.into_inner().unwrap_or_default()
    }

    /// What `read` makes of the lines, or has made of the same before.
    pub(super) fn recall(&self, lines: &[Line], header: &Arc<Header>, read: impl FnOnce() -> Read) -> Read {
        let content = content_of(lines);
        let earlier = self.earlier.and_then(|tunes| tunes.0.get(&content)).filter(|known| known.header == *header);
        let known = earlier.cloned().unwrap_or_else(|| Arc::new(Known { header: header.clone(), read: read() }));
        let mut read = known.read.clone();
        if let Ok(mut kept) = self.kept.lock() {
            kept.0.insert(content, known);
        }
        let start = read.song.place.line;
        // What lies above the tune comes from the header, which has not moved.
        let by = Move { start, lines: lines[0].place.line as i32 - start as i32 };
        let settings = read.song.settings.iter_mut().map(|change| &mut change.place.line);
        settings.chain(read.problems.iter_mut().map(|problem| &mut problem.place.line)).for_each(|line| by.apply(line));
        read.song.move_lines(by);
        read
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::{Diagnostic, Report};
    use crate::parse::{Context, reference_tunes};
    use crate::song::Song;
    use crate::source::{Files, Reach};

    fn parse(text: &str, tunes: Option<&TuneMemo>) -> (Vec<Song>, Vec<Diagnostic>) {
        let files = Files::new(Arc::new(crate::world::Memory::default()));
        let reach = Reach { files: &files, folder: "".as_ref(), root: None, was_used: &Default::default() };
        let context = Context { style: &crate::style::sheet::default_style(), reach, tunes };
        let mut report = Report::new(&"test".into());
        (super::super::parse(text, 1, context, &mut report), report.found)
    }

    /// How many of the new text's tunes were not read again.
    fn kept(old: &str, new: &str) -> usize {
        let first = TuneMemo::new(None);
        parse(old, Some(&first));
        let earlier = first.into_tunes();
        let second = TuneMemo::new(Some(&earlier));
        assert!(parse(new, Some(&second)) == parse(new, None), "{new}");
        let is_kept = |known: &&Arc<Known>| Arc::strong_count(known) > 1;
        second.into_tunes().0.values().filter(is_kept).count()
    }

    #[test]
    fn tunes_that_are_recalled_are_as_they_would_be_read() {
        let slips = "X:9\nT:Slips\n%%scale 0.5\nK:C\n(C!what!D\nthese are only some words\n%%vskip 3\n%%textfont Times 9\nE|\n\n";
        for path in reference_tunes() {
            let tunes = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
            let old = format!("%%staffsep 50\nQ:1/4=x\n\nX:1\nK:C\n@C|\n\n{slips}{tunes}");
            assert!(kept(&old, &old.replacen('@', "D|\n%\n", 1)) >= 1);
        }
    }

    #[test]
    fn a_changed_header_has_every_tune_read_again() {
        assert_eq!(kept("L:1/8\n\nX:1\nK:C\nC|", "L:1/8\n\n\nX:1\nK:C\nC|"), 1);
        assert_eq!(kept("L:1/8\n\nX:1\nK:C\nC|", "L:1/4\n\nX:1\nK:C\nC|"), 0);
    }
}
