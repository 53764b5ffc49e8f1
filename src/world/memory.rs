//! Files that an editor holds, with nothing of the machine's beside them.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::hash::BuildHasher;
use std::io;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::{Kind, World};

/// A folder is there if a file lies below it. The current folder is the root. Names compare far quicker than paths do.
#[derive(Debug, Default)]
pub struct Memory(BTreeMap<OsString, Arc<Vec<u8>>>);

/// From the root, which has no parent.
fn absolute(path: &Path) -> PathBuf {
    let mut whole = PathBuf::from("/");
    for part in path.components() {
        match part {
            Component::Normal(name) => whole.push(name),
            Component::ParentDir => _ = whole.pop(),
            Component::Prefix(_) | Component::RootDir | Component::CurDir => {}
        }
    }
    whole
}

impl Memory {
    pub fn insert(&mut self, path: &Path, content: Vec<u8>) {
        self.0.insert(absolute(path).into(), Arc::new(content));
    }

    /// What follows `folder` in the name of each file below it.
    fn below(&self, folder: PathBuf) -> impl Iterator<Item = &Path> {
        let with_separator = folder.join("").into_os_string();
        self.0.range(with_separator..).map_while(move |(name, _)| Path::new(name).strip_prefix(&folder).ok())
    }
}

impl World for Memory {
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let content = self.0.get(absolute(path).as_os_str()).ok_or(io::ErrorKind::NotFound)?;
        Ok(content[..(content.len() as u64).min(most) as usize].to_vec())
    }

    fn kind(&self, path: &Path) -> Option<Kind> {
        let path = absolute(path);
        if self.0.contains_key(path.as_os_str()) {
            return Some(Kind::File);
        }
        self.below(path).next().map(|_| Kind::Folder)
    }

    fn children(&self, folder: &Path) -> io::Result<Vec<OsString>> {
        let mut names: Vec<OsString> =
            self.below(absolute(folder)).filter_map(|rest| rest.iter().next()).map(OsString::from).collect();
        names.dedup();
        Ok(names)
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.kind(path).map(|_| absolute(path)).ok_or(io::ErrorKind::NotFound.into())
    }

    /// Every font among the files.
    fn installed_fonts(&self) -> fontdb::Database {
        let mut database = fontdb::Database::new();
        for content in self.0.values().filter(|content| read_fonts::FileRef::new(content).is_ok()) {
            database.load_font_source(fontdb::Source::Binary(content.clone()));
        }
        database
    }

    /// A font starts with the checksums of its tables.
    fn font_stamp(&self) -> u64 {
        const START: usize = 1024;
        let fonts = self.0.iter().filter(|(_, content)| read_fonts::FileRef::new(content).is_ok());
        let starts: Vec<(&OsString, &[u8])> =
            fonts.map(|(path, content)| (path, &content[..content.len().min(START)])).collect();
        rustc_hash::FxBuildHasher.hash_one(starts)
    }
}

#[test]
fn a_folder_is_not_hidden_by_names_that_start_like_it() {
    let mut memory = Memory::default();
    for name in ["a b.cho", "a/x/1.cho", "a/x/2.cho", "a/x.cho", "a.cho", "ab/3.cho"] {
        memory.insert(Path::new(name), Vec::new());
    }
    let mut children = memory.children(Path::new("./a")).unwrap();
    children.sort();
    assert_eq!(children, ["x", "x.cho"]);
    assert_eq!(memory.children(Path::new(".")).unwrap().len(), 4);
    assert!(memory.kind(Path::new("a")) == Some(Kind::Folder));
    assert!(memory.kind(Path::new("a/x.cho")) == Some(Kind::File));
    assert!(memory.kind(Path::new("a/x/1")).is_none());
}
