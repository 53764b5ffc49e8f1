//! One pass over all pages for what must be known before any is written.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::fonts::FaceId;
use crate::frame::{Anchor, Item, Page, PageLabel, Pt, Rect};
use crate::picture::Picture;

/// For each face and glyph number the character that it stands for, or `UNUSED`.
#[derive(Clone, Default, PartialEq)]
pub struct Used(Vec<Vec<char>>);

const UNUSED: char = char::MAX;

impl Used {
    /// Of several characters for one glyph the lowest counts, whatever the order of the threads.
    fn note(&mut self, face: FaceId, id: u16, code: char) {
        let (face, id) = (usize::from(face.0), usize::from(id));
        if self.0.len() <= face {
            self.0.resize(face + 1, Vec::new());
        }
        let codes = &mut self.0[face];
        if codes.len() <= id {
            codes.resize(id + 1, UNUSED);
        }
        codes[id] = code.min(codes[id]);
    }

    /// Each face's glyphs in rising order.
    pub fn by_face(&self) -> impl Iterator<Item = (FaceId, Vec<(u16, char)>)> {
        let glyphs =
            |codes: &[char]| (0..=u16::MAX).zip(codes.iter().copied()).filter(|glyph| glyph.1 != UNUSED).collect();
        self.0
            .iter()
            .zip(0..)
            .filter(|(codes, _)| !codes.is_empty())
            .map(move |(codes, face)| (FaceId(face), glyphs(codes)))
    }
}

pub enum Target {
    Anchor(Anchor),
    Address(Arc<str>),
}

/// A page without what is drawn on it.
pub struct Sheet {
    pub width: Pt,
    pub height: Pt,
    pub label: Option<PageLabel>,
    pub links: Vec<(Rect, Target)>,
}

#[derive(Default)]
pub struct Survey {
    pub used: Used,
    pub sheets: Vec<Sheet>,
    /// Each once; its resource is called `I` and its index.
    pub pictures: Vec<Arc<Picture>>,
    /// For each anchor its page's index and its height above the page's foot.
    pub targets: FxHashMap<Anchor, (usize, Pt)>,
}

impl Survey {
    pub fn of(pages: &[Page]) -> Survey {
        pages
            .par_iter()
            .enumerate()
            .fold(Survey::default, Survey::with_page)
            .reduce(Survey::default, Survey::followed_by)
    }

    fn with_page(mut self, (index, page): (usize, &Page)) -> Survey {
        let mut links = Vec::new();
        page.unpacked().items().for_each(|(by, item)| match item {
            Item::Glyph { face, id, code, .. } => self.used.note(*face, *id, *code),
            Item::Image(image) => self.add_picture(&image.1),
            Item::Link(area, anchor) => links.push((by.rect(*area), Target::Anchor(*anchor))),
            Item::WebLink(link) => links.push((by.rect(link.0), Target::Address(link.1.clone()))),
            Item::Anchor(at, anchor) => {
                _ = self.targets.entry(*anchor).or_insert((index, page.height - by.point(*at).y))
            }
            _ => {}
        });
        self.sheets.push(Sheet { width: page.width, height: page.height, label: page.label, links });
        self
    }

    fn add_picture(&mut self, picture: &Arc<Picture>) {
        if !self.pictures.contains(picture) {
            self.pictures.push(picture.clone());
        }
    }

    fn followed_by(mut self, later: Survey) -> Survey {
        for (face, glyphs) in later.used.by_face() {
            glyphs.into_iter().for_each(|(id, code)| self.used.note(face, id, code));
        }
        self.sheets.extend(later.sheets);
        later.pictures.iter().for_each(|picture| self.add_picture(picture));
        later.targets.into_iter().for_each(|(anchor, target)| _ = self.targets.entry(anchor).or_insert(target));
        self
    }
}
