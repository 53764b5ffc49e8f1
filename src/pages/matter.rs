//! The cover, and pages of prose.

use std::sync::Arc;

use super::paginate::paginate;
use super::{Caption, Galley, Geometry, Way};
use crate::diagnostic::Report;
use crate::frame::{Anchor, Frame, point};
use crate::layout::{Block, Flow, Join, Paragraph, Passage, Setup, Sheet, height_of};
use crate::song::{Image, Item, Text};
use crate::style::{Align, Cascade, Role, Style};

/// What the book's own pages are laid out with.
pub struct Setter<'a> {
    pub setup: Setup<'a>,
    pub style: Arc<Style>,
    pub geometry: Geometry,
    pub report: &'a mut Report,
}

impl Setter<'_> {
    pub(super) fn blocks(&mut self, width: f32, lay_out: impl FnOnce(&mut Flow)) -> Vec<Block> {
        let mut flow = Flow::new(
            self.setup,
            Cascade::new(self.style.clone()),
            width,
            self.geometry.height,
            1.0 / self.style.song.scale,
            self.report,
        );
        lay_out(&mut flow);
        flow.take_blocks()
    }

    /// `body` under a heading, in so many columns.
    pub(super) fn galley(
        &mut self,
        title: &str,
        anchor: Option<Anchor>,
        mut body: Vec<Block>,
        columns: usize,
    ) -> Galley {
        let mut heading = self.blocks(self.geometry.width, |flow| {
            flow.paragraph(&title.into(), Paragraph::new(Role::Heading, Align::Centre, flow.style().title.line_spacing))
        });
        heading[0].anchor = anchor;
        heading.iter_mut().skip(1).for_each(|block| block.join = Join::Never);
        if let Some(first) = body.first_mut() {
            (first.gap, first.flex, first.join) = (self.style.book.heading_gap, 0.0, Join::Never);
        }
        let column_step = self.style.column_width(self.geometry.width, columns) + self.style.page.column_gap;
        let body = (!body.is_empty()).then_some(Passage { blocks: body, columns, column_step }).into_iter().collect();
        self.pages(&Sheet { heading, body, ..Sheet::default() }, title)
    }

    fn pages(&self, sheet: &Sheet, title: &str) -> Galley {
        let chunks = paginate(sheet, false, self.geometry.height, false).chunks;
        Galley {
            chunks,
            ways: Vec::new(),
            later_songs: 0,
            shares: false,
            fixed: true,
            closes_page: true,
            gap: 1.5 * self.style.page.song_gap,
            flex: 0.0,
            caption: Caption::of_matter(&self.style, title),
        }
    }

    pub fn prose(&mut self, title: &str, anchor: Anchor, items: &[Item]) -> Galley {
        let body = self.blocks(self.geometry.width, |flow| flow.items(items));
        self.galley(title, Some(anchor), body, 1)
    }

    /// Prose among the songs, as wide as their columns. `None` if it has nothing to print.
    pub fn interlude(&mut self, items: &[Item], section: &str) -> Option<Galley> {
        let blocks = self.blocks(self.geometry.column_width, |flow| flow.items(items));
        let ways = self.geometry.runs_on.then(|| Way { blocks: blocks.clone(), continued: None });
        let sheet = Some(Sheet { heading: blocks, ..Sheet::default() }).filter(|sheet| !sheet.heading.is_empty())?;
        let gap = self.style.page.song_gap;
        Some(Galley {
            ways: ways.into_iter().collect(),
            shares: true,
            closes_page: false,
            gap,
            flex: gap * self.style.page.flex,
            ..self.pages(&sheet, section)
        })
    }

    pub fn cover(&mut self, image: Option<Image>, text: &str) -> Galley {
        let (book, height) = (self.style.book.clone(), self.geometry.height);
        let mut blocks = self.blocks(self.geometry.width, |flow| {
            let (spacing, gap) = (flow.style().title.line_spacing, book.heading_gap);
            let centred = |flow: &mut Flow, text: &str, role: Role| {
                text.lines()
                    .for_each(|line| flow.paragraph(&Text::from(line), Paragraph::new(role, Align::Centre, spacing)))
            };
            centred(flow, &book.title, Role::Cover);
            flow.space(gap / 2.0);
            centred(flow, &book.subtitle, Role::CoverText);
            let (mut rule, middle) = (Frame::default(), flow.width() / 2.0);
            rule.line(
                point(0.75 * middle, 1.5 * gap),
                point(1.25 * middle, 1.5 * gap),
                1.0,
                flow.style().colour(Role::Number),
            );
            flow.push(rule, 3.0 * gap, 0.0);
            image.iter().for_each(|image| flow.image(image));
            for text in [&*book.author, text].into_iter().filter(|text| !text.is_empty()) {
                flow.space(gap);
                centred(flow, text, Role::CoverText);
            }
        });
        // A little above the middle is where the eye expects it.
        blocks[0].gap = 0.0;
        blocks.insert(0, Block { height: (0.38 * (height - height_of(&blocks))).max(0.0), ..Block::default() });
        self.pages(&Sheet { heading: blocks, ..Sheet::default() }, "")
    }
}
