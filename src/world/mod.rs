//! The one door to the outside: every file and font that a book needs comes through a [`World`].

mod allowance;
mod disk;
mod memory;

use std::ffi::OsString;
use std::fmt::Debug;
use std::io;
use std::panic::RefUnwindSafe;
use std::path::{Path, PathBuf};

pub use allowance::Allowance;
pub use disk::Disk;
pub use memory::Memory;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
    /// A pipe or a device, which could block a reader for ever.
    Special,
}

/// An empty path is the current folder.
pub trait World: Debug + Send + Sync + RefUnwindSafe {
    /// A file's content, up to `most` bytes of it.
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>>;

    /// `None` where there is nothing.
    fn kind(&self, path: &Path) -> Option<Kind>;

    /// The names in a folder, in any order.
    fn children(&self, folder: &Path) -> io::Result<Vec<OsString>>;

    /// The one absolute name of something that exists.
    fn canonical(&self, path: &Path) -> io::Result<PathBuf>;

    /// The fonts that can be asked for by family, and that stand in for missing characters.
    fn installed_fonts(&self) -> fontdb::Database;

    /// Differs between two worlds whose fonts do.
    fn font_stamp(&self) -> u64;

    /// `None` where it is not known.
    fn allowance(&self) -> Option<Allowance> {
        None
    }
}
