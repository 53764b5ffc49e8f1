//! Fonts that are given by path: the face that is meant, and its bold and italic.

use std::path::{Path, PathBuf};

use super::face::{FaceId, FontData};
use super::installed::squeeze;
use super::library::Library;
use super::traits::{Cut, Traits};
use crate::style::font_file;

/// The files of a family start alike, in at least so many letters. Opening all of a folder could take minutes.
const SHARED_LETTERS: usize = 4;
const MOST_NEIGHBOURS: usize = 40;
const MOST_FACES: u32 = 200;

fn faces_in(data: &FontData) -> impl Iterator<Item = (u32, Traits)> {
    let is_collection = (**data).as_ref().starts_with(b"ttcf");
    (0..if is_collection { MOST_FACES } else { 1 })
        .map_while(|index| Some((index, Traits::read((**data).as_ref(), index)?)))
}

/// `choice` is a face's name, or its number from 1.
pub fn open(library: &Library, path: &Path, choice: Option<&str>) -> Option<FaceId> {
    let data = library.read(path)?;
    let index = match choice.map(squeeze) {
        None => 0,
        Some(choice) => {
            let named = |name: fn(&Traits) -> &str| faces_in(&data).find(|(_, face)| squeeze(name(face)) == choice);
            let by_name = || {
                named(|face| &face.postscript_name)
                    .or_else(|| named(|face| &face.full_name))
                    .or_else(|| named(|face| &face.family))
            };
            choice
                .parse::<usize>()
                .ok()
                .and_then(|number| faces_in(&data).nth(number.checked_sub(1)?))
                .or_else(by_name)?
                .0
        }
    };
    library.add(data, index, Vec::new())
}

/// The font files beside a file whose names are most like its own, itself first.
fn neighbours(library: &Library, path: &Path) -> Vec<PathBuf> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let own = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let least = SHARED_LETTERS.min(own.find(['-', '_', '.']).unwrap_or(0));
    let shared = |name: &str| name.to_lowercase().chars().zip(own.chars()).take_while(|(a, b)| a == b).count();
    let names =
        library.world().children(folder).unwrap_or_default().into_iter().filter_map(|name| name.into_string().ok());
    let mut names: Vec<String> = names.filter(|name| font_file(name).is_some() && shared(name) >= least).collect();
    names.sort_by_cached_key(|name| (std::cmp::Reverse(shared(name)), name.clone()));
    names.iter().take(MOST_NEIGHBOURS).map(|name| folder.join(name)).collect()
}

/// The face of the same family, in the same file or folder, that is nearest to a cut.
pub fn relative(library: &Library, path: &Path, face: FaceId, cut: Cut) -> Option<FaceId> {
    let own = &library.face(face).traits;
    let mut family = Vec::new();
    for data in neighbours(library, path).iter().filter_map(|path| library.read(path)) {
        let members = faces_in(&data).filter(|(_, other)| other.family == own.family && other.width == own.width);
        family.extend(members.map(|(index, other)| (other.nearest(cut), index, data.clone())));
    }
    let (_, index, data) =
        family.into_iter().min_by_key(|(has, ..)| (has.italic != cut.italic, has.weight.abs_diff(cut.weight)))?;
    library.add(data, index, Vec::new())
}
