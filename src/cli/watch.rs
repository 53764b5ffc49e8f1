//! `--watch`: makes the book again whenever one of its files changes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use notify::event::ModifyKind;
use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::arguments::Arguments;
use super::console::Console;
use super::typeset::typeset;
use crate::book::Request;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{has_extension, has_song_extension};

/// Editors save in several steps. They are taken to be done after so long without any, or after the longest wait.
const QUIET: Duration = Duration::from_millis(5);
/// Some remove the file, or empty it, well before they write the new one.
const QUIET_WITHOUT_FILE: Duration = Duration::from_millis(80);
const LONGEST_WAIT: Duration = Duration::from_secs(1);

/// With the links of its folders resolved, as events name it. It need not exist.
fn absolute(path: &Path) -> PathBuf {
    let whole = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let resolved = |start: &Path| {
        let mut real = start.canonicalize().ok()?;
        real.extend(whole.strip_prefix(start).ok()?);
        Some(real)
    };
    whole.ancestors().find_map(resolved).unwrap_or_else(|| whole.clone())
}

fn failure(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::CannotWatch, format!("the files cannot be watched: {error}"), "run without --watch")
}

/// What the book is made of.
struct Sources {
    /// The inputs and the folder of a book, below which new songs count.
    trees: Vec<PathBuf>,
    /// Each as it is named, and then in `files` as events name it.
    named: BTreeSet<PathBuf>,
    files: BTreeSet<PathBuf>,
    written: Vec<PathBuf>,
}

impl Sources {
    fn of(request: &Request) -> Sources {
        let inputs = request.inputs.iter().map(|input| absolute(&input.path));
        let tree = |path: PathBuf| if has_extension(&path, "toml") { path.with_file_name("") } else { path };
        Sources {
            trees: inputs.clone().map(tree).collect(),
            named: BTreeSet::new(),
            files: inputs.chain(request.style.iter().map(|style| absolute(Path::new(style)))).collect(),
            written: Vec::new(),
        }
    }

    fn add(&mut self, opened: Vec<PathBuf>) {
        for path in opened {
            if !self.named.contains(&path) {
                self.files.insert(absolute(&path));
                self.named.insert(path);
            }
        }
    }

    fn may_be_new_song(&self, path: &Path) -> bool {
        let is_in_sight = |below: &Path| !below.iter().any(|name| name.to_string_lossy().starts_with('.'));
        let is_in_tree = self.trees.iter().any(|tree| path.strip_prefix(tree).is_ok_and(is_in_sight));
        is_in_tree && (has_song_extension(path) || path.extension().is_none())
    }

    /// Whether it is one of the files, or a folder on the way to one.
    fn leads_to_file(&self, path: &Path) -> bool {
        self.files.range(path.to_owned()..).next().is_some_and(|file| file.starts_with(path))
    }

    fn is_changed_by(&self, event: &Event) -> bool {
        // A folder is modified by whatever is written into it, also by the PDF.
        let is_in_place = matches!(event.kind, EventKind::Modify(kind) if !matches!(kind, ModifyKind::Name(_)));
        let matters = |path: &PathBuf| {
            (self.leads_to_file(path) || self.may_be_new_song(path))
                && !self.written.contains(path)
                && !(is_in_place && path.is_dir())
        };
        !event.kind.is_access() && event.paths.iter().any(matters)
    }
}

/// The system's watches, which end with their folders and are therefore set anew for each build.
struct Lookout {
    watcher: RecommendedWatcher,
    events: Receiver<notify::Result<Event>>,
    folders: BTreeSet<PathBuf>,
}

impl Lookout {
    fn over(sources: &Sources) -> Result<Lookout, Diagnostic> {
        let (sender, events) = mpsc::channel();
        let watcher = notify::recommended_watcher(sender).map_err(failure)?;
        let mut lookout = Lookout { watcher, events, folders: BTreeSet::new() };
        lookout.watch_folders_above(sources);
        for tree in sources.trees.iter().filter(|tree| tree.is_dir()) {
            match lookout.watcher.watch(tree, RecursiveMode::Recursive) {
                Err(error) if matches!(error.kind, notify::ErrorKind::MaxFilesWatch) => return Err(failure(error)),
                // A folder that is just being removed is reported by the one above it.
                _ => {}
            }
        }
        Ok(lookout)
    }

    /// A folder is watched rather than its file, which an editor replaces when it saves.
    fn watch_folders_above(&mut self, sources: &Sources) {
        let parents: BTreeSet<&Path> =
            sources.files.iter().chain(&sources.trees).filter_map(|path| path.parent()).collect();
        let is_in_tree = |folder: &Path| sources.trees.iter().any(|tree| folder.starts_with(tree));
        for parent in parents.into_iter().filter(|parent| !is_in_tree(parent)) {
            let mut watch = |folder: &Path| {
                self.folders.contains(folder) || self.watcher.watch(folder, RecursiveMode::NonRecursive).is_ok()
            };
            let watched = parent.ancestors().find(|folder| watch(folder));
            self.folders.extend(watched.map(Path::to_owned));
        }
    }

    fn wait_for_change(&self, sources: &Sources) -> Result<(), Diagnostic> {
        let first = self.events.iter().flatten().find(|event| sources.is_changed_by(event));
        let first = first.ok_or_else(|| failure("the system stopped reporting changes"))?;
        let is_whole = |path: &PathBuf| path.metadata().is_ok_and(|about| about.is_file() && about.len() > 0);
        let quiet = || if first.paths.iter().any(is_whole) { QUIET } else { QUIET_WITHOUT_FILE };
        let start = Instant::now();
        while start.elapsed() < LONGEST_WAIT && self.events.recv_timeout(quiet()).is_ok() {}
        Ok(())
    }
}

/// Returns only if watching fails.
pub fn watch(request: &Request, arguments: &Arguments, console: &Console) -> Result<bool, Diagnostic> {
    if request.inputs.iter().any(|input| input.bytes.is_some()) {
        return Err(failure("standard input cannot change"));
    }
    let mut sources = Sources::of(request);
    let mut caches = Default::default();
    loop {
        let mut lookout = Lookout::over(&sources)?;
        let run = typeset(request, arguments, console, Some(&mut caches));
        sources.add(run.opened);
        sources.written = run.written.iter().map(|path| absolute(path)).collect();
        lookout.watch_folders_above(&sources);
        console.say("watching for changes; press Ctrl-C to stop");
        lookout.wait_for_change(&sources)?;
    }
}
