//! `--watch`: makes the book again whenever one of its files changes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use notify::{RecursiveMode, Watcher};

use super::arguments::Arguments;
use super::console::Console;
use super::typeset::typeset;
use crate::book::Request;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{has_extension, has_song_extension};

/// Editors save in several steps.
const SETTLING: Duration = Duration::from_millis(80);

/// With its folder's links resolved, as events name it; the file itself need not exist.
fn absolute(path: &Path) -> PathBuf {
    let beside = || Some(Path::new(".").join(path.parent()?).canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(beside).unwrap_or_else(|| path.into())
}

/// Returns only if watching fails.
pub fn watch(request: &Request, arguments: &Arguments, console: &Console) -> Result<bool, Diagnostic> {
    let failure = |error: &dyn std::fmt::Display| {
        Diagnostic::error(Code::CannotWatch, format!("the files cannot be watched: {error}"), "run without --watch")
    };
    if request.inputs.iter().any(|input| input.bytes.is_some()) {
        return Err(failure(&"standard input cannot change"));
    }
    let (sender, events) = mpsc::channel();
    let mut watcher = notify::recommended_watcher(sender).map_err(|error| failure(&error))?;
    // New songs count in a folder that is an input, and anywhere below a book.
    let inputs = request.inputs.iter().map(|input| absolute(&input.path));
    let is_book = |path: &Path| has_extension(path, "toml");
    let trees: Vec<PathBuf> = inputs
        .clone()
        .filter_map(
            |path| if is_book(&path) { path.parent().map(Path::to_owned) } else { path.is_dir().then_some(path) },
        )
        .collect();
    trees.iter().try_for_each(|tree| watcher.watch(tree, RecursiveMode::Recursive)).map_err(|error| failure(&error))?;
    let (mut files, mut folders): (BTreeSet<PathBuf>, BTreeSet<PathBuf>) =
        (inputs.chain(request.style.iter().map(|style| absolute(Path::new(style)))).collect(), BTreeSet::new());
    let mut watch_folders = |files: &BTreeSet<PathBuf>| {
        // A folder is watched rather than its file, which an editor replaces when it saves.
        for folder in files
            .iter()
            .filter_map(|file| file.parent())
            .filter(|folder| !trees.iter().any(|tree| folder.starts_with(tree)))
        {
            if !folders.contains(folder) && watcher.watch(folder, RecursiveMode::NonRecursive).is_ok() {
                folders.insert(folder.to_owned());
            }
        }
    };
    watch_folders(&files);
    let mut caches = Default::default();
    loop {
        let run = typeset(request, arguments, console, Some(&mut caches));
        files.extend(run.opened.iter().map(|path| absolute(path)));
        watch_folders(&files);
        console.say("watching for changes; press Ctrl-C to stop");
        let written: Vec<PathBuf> = run.written.iter().map(|path| absolute(path)).collect();
        let matters = |path: &PathBuf| {
            let is_hidden = path.file_name().is_some_and(|name| name.to_string_lossy().starts_with('.'));
            let is_new_song = trees.iter().any(|tree| path.starts_with(tree))
                && !is_hidden
                && (has_song_extension(path) || path.extension().is_none());
            !written.contains(path) && (files.contains(path) || is_new_song)
        };
        let is_change = |event: &notify::Event| !event.kind.is_access() && event.paths.iter().any(matters);
        events.iter().flatten().find(is_change).ok_or_else(|| failure(&"the system stopped reporting changes"))?;
        std::thread::sleep(SETTLING);
        events.try_iter().for_each(drop);
    }
}
