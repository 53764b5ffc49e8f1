//! The streams of the last PDF, for the pages that are the same in the next.

use std::sync::Arc;

use super::Stream;
use super::survey::{Survey, Used};
use crate::fonts::Fonts;
use crate::frame::{Page, Part};
use crate::picture::Picture;

#[derive(Default)]
pub struct Memo {
    /// A stream names glyphs and pictures by their places among these.
    fonts: Option<Arc<Fonts>>,
    used: Used,
    pictures: Vec<Arc<Picture>>,
    pages: Vec<Option<(Page, Stream)>>,
}

/// A song that was not set again has the very same frames, which need no closer look.
fn look_alike(first: &Page, second: &Page) -> bool {
    let is_same = |(a, b): (&Part, &Part)| a.0 == b.0 && (Arc::ptr_eq(&a.1, &b.1) || a.1 == b.1);
    first.height == second.height
        && first.parts.len() == second.parts.len()
        && first.parts.iter().zip(&second.parts).all(is_same)
}

impl Memo {
    /// A slot for each page, with what is still valid.
    pub(super) fn slots(&mut self, survey: &Survey, fonts: &Arc<Fonts>) -> &mut [Option<(Page, Stream)>] {
        let has_same_fonts = self.fonts.replace(fonts.clone()).is_some_and(|old| Arc::ptr_eq(&old, fonts));
        if !has_same_fonts || self.used != survey.used || self.pictures != survey.pictures {
            self.pages.clear();
            self.used = survey.used.clone();
            self.pictures = survey.pictures.clone();
        }
        self.pages.resize(survey.sheets.len(), None);
        &mut self.pages
    }
}

pub fn recall(slot: &mut Option<(Page, Stream)>, page: Page, pack: impl FnOnce(&Page) -> Stream) -> Stream {
    let known = slot.take().filter(|(known, _)| look_alike(known, &page));
    let stream = known.map_or_else(|| pack(&page), |(_, stream)| stream);
    *slot = Some((page, stream.clone()));
    stream
}
