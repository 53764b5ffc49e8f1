//! One file of the programme as songs, or as the reason why it is passed over.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::Request;
use super::cache::{Cache, Parsed};
use super::programme::{Entry, leave_out};
use crate::diagnostic::{Code, Diagnostic, Place, Report, Severity, printable};
use crate::guess;
use crate::limits::cost;
use crate::parse::{Context, TuneMemo, parse};
use crate::song::{Item, Mark, Song, walk};
use crate::source::{Files, Hints, Origin, Reach, Source, Unread, has_extension, is_backup};
use crate::style::Style;

/// A `.txt` in a folder may be a README or a letter; a song has chords, music, sections or directives.
fn is_other_text(source: &Source, songs: &[Arc<Song>]) -> bool {
    let mut is_song = source
        .text
        .lines()
        .any(|line| line.starts_with('{') && line.trim_end().ends_with('}') || line.starts_with("Title:"));
    let is_chord = |mark: &Mark| !guess::chords_on_row(&mark.text.plain, Default::default()).is_empty();
    for song in songs {
        walk(&song.items, &mut |item| {
            is_song |= matches!(item, Item::Score(_) | Item::Section(_) | Item::Tab(_));
            is_song |= matches!(item, Item::Lyric(line) if line.marks.iter().any(is_chord));
        });
    }
    let is_about = ["readme", "read me", "license", "licence", "copying"]
        .iter()
        .any(|name| source.stem.to_lowercase().starts_with(name));
    is_about || !is_song
}

/// Whether a file that was found in a folder would be printed, or at least complained about.
pub fn holds_songs(path: &Path, files: &Files) -> bool {
    let entry =
        Entry { origin: Origin { path: path.into(), bytes: None }, root: None, found: true, wishes: Arc::default() };
    let (songs, problems) =
        read_file(&entry, &crate::style::sheet::default_style().into(), &Request::default(), files, None);
    !songs.is_empty() || super::has_errors(&problems)
}

/// The files that the last build parsed, and those that this one has.
pub struct Memo<'a> {
    pub earlier: &'a Cache,
    pub kept: Mutex<FxHashMap<Arc<str>, Arc<Parsed>>>,
}

type Read = Result<(Source, Vec<Arc<Song>>), Unread>;

fn read(origin: &Origin, context: Context, report: &mut Report) -> Read {
    let Context { style, reach, .. } = context;
    let hints = Hints { encoding: style.source.encoding, language: &style.book.language };
    let source = Source::read(origin, hints, reach.files, report)?;
    let parsed = || parse(&source, context, report);
    let songs = reach.files.budget.spend(cost::of_parsing(&source.text), parsed).map_err(Unread::Failed)?;
    Ok((source, songs.into_iter().map(Arc::new).collect()))
}

impl Memo<'_> {
    /// `report` must be empty.
    fn read(&self, origin: &Origin, style: &Arc<Style>, reach: Reach, report: &mut Report) -> Read {
        let proofread = report.is_proofreading();
        let bytes = origin.load(reach.files).map_err(|problem| Unread::Failed(problem.in_file(&report.file)))?;
        let earlier = self.earlier.parsed.get(&report.file).filter(|known| known.was_read_with(style, proofread));
        let parsed = match earlier.filter(|known| known.bytes == bytes) {
            Some(known) => {
                reach.files.keep_text(&known.source.name, &known.source.text);
                report.found.extend_from_slice(&known.problems);
                known.clone()
            }
            None => {
                let loaded = Origin { path: origin.path.clone(), bytes: Some(bytes.clone()) };
                let tunes = TuneMemo::new(earlier.map(|known| &known.tunes));
                let (source, songs) = read(&loaded, Context { style, reach, tunes: Some(&tunes) }, report)?;
                Arc::new(Parsed {
                    bytes,
                    style: style.clone(),
                    proofread,
                    source,
                    songs,
                    problems: report.found.clone(),
                    tunes: tunes.into_tunes(),
                })
            }
        };
        if let Ok(mut kept) = self.kept.lock() {
            kept.extend((!reach.was_used.load(Ordering::Relaxed)).then(|| (report.file.clone(), parsed.clone())));
        }
        Ok((parsed.source.clone(), parsed.songs.clone()))
    }
}

pub fn read_file(
    entry: &Entry,
    style: &Arc<Style>,
    request: &Request,
    files: &Files,
    memo: Option<&Memo>,
) -> (Vec<Arc<Song>>, Vec<Diagnostic>) {
    let path = &entry.origin.path;
    let name = printable(&path.display().to_string()).into();
    let mut report = Report::new(&name).with_proofreading(request.proofread);
    let passed_over = |problem: Diagnostic, severity: Severity| Diagnostic {
        severity,
        drops_file: true,
        message: format!("{}; it is passed over", problem.message),
        ..problem
    };
    if entry.found && is_backup(path) {
        let problem =
            Diagnostic::error(Code::NotASong, "this looks like a backup of a song", "rename it if it is to be printed");
        return (Vec::new(), vec![passed_over(problem.in_file(&name), Severity::Note)]);
    }
    let folder = if entry.origin.bytes.is_some() { entry.root.as_deref() } else { path.parent() };
    let reach = Reach {
        files,
        folder: folder.unwrap_or(Path::new("")),
        root: entry.root.as_deref(),
        was_used: &AtomicBool::default(),
    };
    let found = match memo {
        Some(memo) => memo.read(&entry.origin, style, reach, &mut report),
        None => read(&entry.origin, Context { style, reach, tunes: None }, &mut report),
    };
    let (source, songs) = match found {
        Ok(found) => found,
        Err(Unread::NotASong(problem)) if entry.found => {
            return (Vec::new(), vec![passed_over(problem, Severity::Warning)]);
        }
        Err(Unread::NotASong(problem) | Unread::Failed(problem)) => {
            return (Vec::new(), vec![leave_out(problem, request)]);
        }
    };
    if entry.found && has_extension(path, "txt") && is_other_text(&source, &songs) {
        let problem = Diagnostic::error(
            Code::NotASong,
            "this text does not look like a song",
            "if it is one, end its name in .cho",
        )
        .in_file(&source.name);
        return (Vec::new(), vec![passed_over(problem, Severity::Note)]);
    }
    if super::has_errors(&report.found) {
        report.found.retain(|problem| problem.severity == Severity::Error);
        return (Vec::new(), report.found.into_iter().take(10).map(|problem| leave_out(problem, request)).collect());
    }
    if songs.is_empty() {
        let problem = Diagnostic::error(
            Code::NotASong,
            "there is no song in this file",
            "a song needs words or music; an ABC tune starts with X: and has a K: line",
        )
        .in_file(&source.name)
        .at(Place::line(1));
        report.found.push(if entry.found {
            passed_over(problem, Severity::Warning)
        } else {
            leave_out(problem, request)
        });
    }
    (songs, report.found)
}
