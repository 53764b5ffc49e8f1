//! The faces that one book has opened, each once, beside the bundled ones.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use unicode_script::Script;

use super::bundled;
use super::face::{Face, FaceId, FontData};
use super::installed::{Entry, Installed};
use super::traits::{Cut, Position};
use crate::limits;
use crate::world::{Kind, World};

pub struct Library {
    world: Arc<dyn World>,
    /// Slots that are filled once and never move, so that a face is found without a lock.
    faces: Box<[OnceLock<Box<Face>>]>,
    opened: Mutex<Opened>,
    installed: OnceLock<Installed>,
}

#[derive(Default)]
struct Opened {
    /// The faces of a collection share its bytes.
    files: FxHashMap<PathBuf, Option<FontData>>,
    /// By the address of the file's bytes, the face's index there, and the instance.
    faces: FxHashMap<(usize, u32, Vec<Position>), Option<FaceId>>,
    count: usize,
}

fn read_font(world: &dyn World, path: &Path) -> Option<Vec<u8>> {
    world.kind(path).filter(|kind| *kind == Kind::File)?;
    world.read(path, limits::FONT_BYTES + 1).ok().filter(|bytes| bytes.len() as u64 <= limits::FONT_BYTES)
}

impl Library {
    pub fn new(world: Arc<dyn World>) -> Library {
        let faces = (0..limits::FACES).map(|_| OnceLock::new()).collect();
        Library { world, faces, opened: Mutex::default(), installed: OnceLock::new() }
    }

    pub fn face(&self, id: FaceId) -> &Face {
        let opened = usize::from(id.0).checked_sub(bundled::COUNT).and_then(|slot| self.faces[slot].get());
        opened.map_or_else(|| bundled::face(id), Box::as_ref)
    }

    pub fn read(&self, path: &Path) -> Option<FontData> {
        let read = || read_font(&*self.world, path).map(|bytes| Arc::new(bytes) as FontData);
        self.opened.lock().ok()?.files.entry(path.to_owned()).or_insert_with(read).clone()
    }

    pub fn is_current_in(&self, world: &dyn World) -> bool {
        let is_same = |(path, data): (&PathBuf, &Option<FontData>)| {
            read_font(world, path).as_deref() == data.as_deref().map(AsRef::as_ref)
        };
        self.world.font_stamp() == world.font_stamp()
            && self.opened.lock().is_ok_and(|opened| opened.files.iter().all(is_same))
    }

    /// `None` unless it is a face with outlines that can be embedded.
    pub fn add(&self, data: FontData, index: u32, positions: Vec<Position>) -> Option<FaceId> {
        let mut opened = self.opened.lock().ok()?;
        let Opened { faces, count, .. } = &mut *opened;
        *faces.entry((Arc::as_ptr(&data).addr(), index, positions.clone())).or_insert_with(|| {
            let slot = self.faces.get(*count)?;
            let id = FaceId((bundled::COUNT + *count) as u16);
            let face = Face::new(id, data, index, positions).filter(Face::can_be_embedded)?;
            *count += 1;
            slot.set(Box::new(face)).ok().map(|()| id)
        })
    }

    /// The instance of a variable font that is nearest to a cut; any other face as it is.
    pub fn varied(&self, id: FaceId, cut: Cut) -> FaceId {
        let face = self.face(id);
        let positions = Some(face.traits.positions(cut)).filter(|positions| !positions.is_empty());
        positions.and_then(|positions| self.add(face.data.clone(), face.index, positions)).unwrap_or(id)
    }

    pub fn world(&self) -> &dyn World {
        &*self.world
    }

    fn open_installed(&self, entry: &Entry) -> Option<FaceId> {
        *entry.face.get_or_init(|| {
            let data = match &entry.info.source {
                fontdb::Source::File(path) | fontdb::Source::SharedFile(path, _) => self.read(path)?,
                fontdb::Source::Binary(data) => data.clone(),
            };
            self.add(data, entry.info.index, Vec::new())
        })
    }

    /// They are listed only once a name or a character is not bundled.
    fn installed(&self) -> &Installed {
        self.installed.get_or_init(|| Installed::new(self.world.installed_fonts()))
    }

    /// An installed face, by family name or PostScript name, both squeezed.
    pub fn named(&self, family: &str, whole_name: &str, cut: Cut) -> Option<FaceId> {
        self.open_installed(self.installed().named(family, whole_name, cut)?)
    }

    /// The best installed face that has `c`.
    pub fn covering(&self, c: char, script: Script, cut: Cut) -> Option<FaceId> {
        let mut faces = self.installed().covering(c, script, cut).filter_map(|entry| self.open_installed(entry));
        let serves = |face: &Face| face.glyph(c).is_some() && !face.traits.forbids_embedding;
        faces.find(|&id| serves(self.face(id))).map(|id| self.varied(id, cut))
    }
}
