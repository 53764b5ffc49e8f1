//! The file system: listing folders, reading within limits, and keeping songs inside their root.

use std::collections::{BTreeSet, HashMap};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::budget::Budget;
use super::decode::decode;
use super::foreign::{self, Foreign};
use super::format::{EXTENSIONS, Format};
use crate::diagnostic::{Code, Diagnostic, Report, Snippet, excerpt};
use crate::limits::{self, cost};
use crate::picture::Picture;
use crate::world::{Kind, World};

/// These may quote a song without being one, or are too large to open for nothing.
const NO_SONGS: [&str; 22] = [
    "md", "rst", "html", "htm", "toml", "json", "yml", "yaml", "csv", "tsv", "log", "svg", "js", "py", "rs", "sh",
    "pdf", "png", "jpg", "mp3", "ttf", "otf",
];

/// Opens files and remembers which, so that none is overwritten and all can be watched.
pub struct Files {
    world: Arc<dyn World>,
    pub budget: Budget,
    opened: Mutex<BTreeSet<OsString>>,
    /// About the encodings of files that are not songs.
    pub(super) notes: Mutex<Vec<Diagnostic>>,
    /// What was read as text, by the name that diagnostics give it.
    texts: Mutex<FxHashMap<Arc<str>, Arc<str>>>,
    pictures: Mutex<Pictures>,
    /// Those of an earlier build, which need no second check.
    known_pictures: Pictures,
}

pub type Pictures = HashMap<PathBuf, Result<Arc<Picture>, String>>;

pub(super) fn too_large(limit: u64) -> Diagnostic {
    Diagnostic::error(
        Code::OverLimit,
        format!("the file is larger than the limit of {} MB", limit >> 20),
        "divide it into smaller files",
    )
}

fn unreadable(error: &std::io::Error) -> Diagnostic {
    match error.kind() {
        std::io::ErrorKind::NotFound => {
            Diagnostic::error(Code::MissingFile, "there is no such file or folder", "check the name")
        }
        _ => Diagnostic::error(
            Code::UnreadableFile,
            format!("it cannot be read: {error}"),
            "check that it is a file and that you may open it",
        ),
    }
}

impl Files {
    pub fn new(world: Arc<dyn World>) -> Files {
        Files {
            budget: Budget::new(world.clone()),
            world,
            opened: Mutex::default(),
            notes: Mutex::default(),
            texts: Mutex::default(),
            pictures: Mutex::default(),
            known_pictures: Pictures::new(),
        }
    }

    pub fn knowing(self, known_pictures: Pictures) -> Files {
        Files { known_pictures, ..self }
    }

    pub fn pictures(&self) -> Pictures {
        self.pictures.lock().map(|pictures| pictures.clone()).unwrap_or_default()
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.world.kind(path) == Some(Kind::File)
    }

    pub fn is_folder(&self, path: &Path) -> bool {
        self.world.kind(path) == Some(Kind::Folder)
    }

    /// A file's name without its extension, or a folder's name, also where the path is `.`.
    pub fn name_of(&self, path: &Path) -> String {
        let whole = path.file_name().is_none().then(|| self.world.canonical(path).ok()).flatten();
        let path = whole.as_deref().unwrap_or(path);
        let name = if self.is_folder(path) { path.file_name() } else { path.file_stem() };
        name.map_or("songs".into(), |name| name.to_string_lossy().into())
    }

    pub fn note(&self, path: &Path) {
        if let Ok(mut opened) = self.opened.lock() {
            opened.insert(path.into());
        }
    }

    pub fn opened(&self) -> Vec<PathBuf> {
        self.opened.lock().map(|opened| opened.iter().map(PathBuf::from).collect()).unwrap_or_default()
    }

    pub fn notes(&self) -> Vec<Diagnostic> {
        let mut notes = self.notes.lock().map(|notes| notes.clone()).unwrap_or_default();
        notes.sort_by(|a, b| a.file.cmp(&b.file));
        notes
    }

    pub fn keep_text(&self, name: &Arc<str>, text: &Arc<str>) {
        if let Ok(mut texts) = self.texts.lock() {
            texts.insert(name.clone(), text.clone());
        }
    }

    /// Gives each diagnostic its line of source. Those of one file come together.
    pub fn quote(&self, diagnostics: &mut [Diagnostic]) {
        let Ok(texts) = self.texts.lock() else { return };
        for of_file in diagnostics.chunk_by_mut(|a, b| a.file == b.file) {
            let Some(text) = of_file[0].file.as_ref().and_then(|file| texts.get(file)) else { continue };
            let lines: Vec<&str> = text.lines().collect();
            for found in of_file {
                let line = found.line().and_then(|number| lines.get(number as usize - 1));
                found.snippet = line.map(|line| Box::new(Snippet::new(line, found.place, &found.message)));
            }
        }
    }

    pub fn read(&self, path: &Path, limit: u64) -> Result<Vec<u8>, Diagnostic> {
        self.note(path);
        self.budget.verdict()?;
        match self.world.read(path, limit + 1) {
            Ok(bytes) if bytes.len() as u64 > limit => Err(too_large(limit).in_file(path.display())),
            Ok(bytes) => Ok(bytes),
            Err(error) => Err(unreadable(&error).in_file(path.display())),
        }
    }

    /// Pictures are checked one at a time, which bounds the memory they take, and each only once.
    pub fn picture(&self, path: &Path) -> Result<Arc<Picture>, String> {
        let mut pictures = self.pictures.lock().map_err(|_| "another image failed")?;
        let load = || {
            let bytes = self.read(path, limits::ASSET_BYTES).map_err(|problem| problem.message)?;
            match self.known_pictures.get(path) {
                Some(Ok(known)) if known.bytes == bytes => Ok(known.clone()),
                _ => {
                    let checked = self.budget.spend(cost::of_image(&bytes), || Picture::new(bytes));
                    checked.map_err(|problem| problem.message)?.map(Arc::new)
                }
            }
        };
        pictures.entry(path.to_owned()).or_insert_with(load).clone()
    }
}

/// What one song file may open: ordinary files below `root`, after links are resolved.
#[derive(Clone, Copy)]
pub struct Reach<'a> {
    pub files: &'a Files,
    /// Where the song's relative names start.
    pub folder: &'a Path,
    /// `None` allows nothing.
    pub root: Option<&'a Path>,
    /// Set once the song asks for any file.
    pub was_used: &'a AtomicBool,
}

impl Reach<'_> {
    pub fn resolve(&self, name: &str) -> Result<PathBuf, Diagnostic> {
        self.was_used.store(true, Ordering::Relaxed);
        let world = &self.files.world;
        let wanted = self.folder.join(name.trim().replace('\\', "/"));
        let name = excerpt(name);
        let missing = || {
            Diagnostic::error(
                Code::MissingFile,
                format!("there is no file `{name}`"),
                "put it beside the song, or mend the name",
            )
        };
        let outside = || {
            Diagnostic::error(
                Code::OutsideRoot,
                format!("`{name}` lies outside the folder that songs may read"),
                "move it below that folder, or widen it with --root",
            )
        };
        let root = self.root.and_then(|root| world.canonical(root).ok()).ok_or_else(outside)?;
        self.files.note(&wanted);
        let path = world.canonical(&wanted).map_err(|_| missing())?;
        if !path.starts_with(root) {
            return Err(outside());
        }
        if self.files.is_file(&path) { Ok(path) } else { Err(missing()) }
    }
}

/// In any letter case.
pub fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

pub fn has_song_extension(path: &Path) -> bool {
    EXTENSIONS.iter().any(|row| has_extension(path, row.0))
}

/// An editor's copy of another file.
pub fn is_backup(path: &Path) -> bool {
    ["bak", "orig", "old", "tmp"].iter().any(|extension| has_extension(path, extension))
        || path.to_string_lossy().ends_with('~')
}

/// Orders names as people do: without regard to case, and `2` before `10`.
fn name_order(path: &Path) -> (String, PathBuf) {
    let name = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let characters: Vec<char> = name.chars().collect();
    let pieces = characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter);
    let padded = pieces
        .map(|piece| if piece.starts_with(|c: char| c.is_ascii_digit()) { format!("{piece:0>12}") } else { piece });
    (padded.collect(), path.to_owned())
}

impl Files {
    /// Every file in a folder and below it that is named or written as a song is, sorted by name, without hidden files.
    pub fn songs_in(&self, folder: &Path) -> Result<Vec<PathBuf>, Diagnostic> {
        let mut found = Vec::new();
        self.list(folder, &mut BTreeSet::new(), &mut found)?;
        Ok(found.into_par_iter().filter(|path| has_song_extension(path) || self.looks_like_song(path)).collect())
    }

    /// OpenSong's files have no extension, and any full stop in a title seems to give them one.
    fn looks_like_song(&self, path: &Path) -> bool {
        if NO_SONGS.iter().any(|other| has_extension(path, other)) {
            return false;
        }
        let Ok(start) = self.world.read(path, foreign::SAMPLE as u64) else { return false };
        match Foreign::of(path, &start) {
            Some(foreign) => foreign.may_hold_songs,
            None => Format::is_plainly_song(&decode(&start, Default::default(), &mut Report::new(&"".into()))),
        }
    }

    fn list(&self, folder: &Path, seen: &mut BTreeSet<PathBuf>, found: &mut Vec<PathBuf>) -> Result<(), Diagnostic> {
        let failed = |error: std::io::Error| unreadable(&error).in_file(folder.display());
        // A link may lead back to a folder above.
        if !seen.insert(self.world.canonical(folder).map_err(failed)?) {
            return Ok(());
        }
        let names = self.world.children(folder).map_err(failed)?;
        let mut paths: Vec<PathBuf> = names.iter().map(|name| folder.join(name)).collect();
        paths.sort_by_cached_key(|path| name_order(path));
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            if name.starts_with('.') || name.starts_with("~$") || name == "__macosx" || name == "thumbs.db" {
                continue;
            }
            match self.world.kind(&path) {
                Some(Kind::Folder) => self.list(&path, seen, found)?,
                Some(Kind::Special) => {}
                // A broken link is reported when it is read.
                Some(Kind::File) | None => found.push(path),
            }
        }
        Ok(())
    }
}
