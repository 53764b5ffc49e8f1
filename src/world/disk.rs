//! The machine's own files and fonts.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::{Allowance, Kind, World, allowance};

#[derive(Debug)]
pub struct Disk;

/// Most songs fit, so that they are read at one go.
const USUAL_BYTES: usize = 8192;

fn or_here(path: &Path) -> &Path {
    if path.as_os_str().is_empty() { Path::new(".") } else { path }
}

impl World for Disk {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::with_capacity(USUAL_BYTES);
        std::fs::File::open(path)?.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn kind(&self, path: &Path) -> Option<Kind> {
        let about = or_here(path).metadata().ok()?;
        Some(match (about.is_file(), about.is_dir()) {
            (true, _) => Kind::File,
            (_, true) => Kind::Folder,
            _ => Kind::Special,
        })
    }

    fn children(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        or_here(folder).read_dir()?.map(|entry| Ok(entry?.file_name())).collect()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        or_here(path).canonicalize()
    }

    fn installed_fonts(&self) -> fontdb::Database {
        let mut database = fontdb::Database::new();
        database.load_system_fonts();
        database
    }

    fn font_stamp(&self) -> u64 {
        0
    }

    fn allowance(&self) -> Option<Allowance> {
        cfg!(target_os = "linux").then(allowance::of_process).flatten()
    }
}
