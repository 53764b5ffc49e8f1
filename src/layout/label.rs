//! The labels of sections, over them or in the margin.

use super::block::Join;
use super::flow::Flow;
use super::paragraph::Paragraph;
use super::text::is_rtl;
use crate::frame::{Content, Frame, Pt, Transform};
use crate::song::{Item, Section, Text, walk};
use crate::style::{Align, LabelPlace, Role};

/// Between a label in the margin and its section, in sizes of the label's type.
const MARGIN_GAP: f32 = 0.9;

impl Flow<'_> {
    pub(super) fn label(&mut self, label: &Text, rtl: bool) {
        let align = if rtl && !is_rtl(&label.plain) { Align::Right } else { Align::Left };
        self.paragraph(label, Paragraph::new(Role::Label, align, self.style().lyrics.line_spacing));
    }

    fn margin_for(&self, label: &Text) -> Pt {
        self.pen().shape(label, Role::Label).width() + MARGIN_GAP * self.style().size(Role::Label)
    }

    /// Indents all that follows by as much as the labels among `items` need.
    pub(super) fn reserve_label_margin(&mut self, items: &[Item]) {
        if self.style().label.position != LabelPlace::Margin {
            return;
        }
        self.left = 0.0;
        let most = self.style().label.margin.min(self.width() / 3.0);
        let mut margin: Pt = 0.0;
        walk(items, &mut |item| {
            if let Item::Section(Section { label: Some(label), items, .. }) = item {
                margin = Some(self.margin_for(label))
                    .filter(|&own| own <= most && !items.is_empty())
                    .map_or(margin, |own| margin.max(own));
            }
        });
        self.left = margin;
        self.label_margin = margin;
    }

    /// A section's lines with its label, which stays with the first of them.
    pub(super) fn labelled(&mut self, section: &Section, rtl: bool) {
        let Some(label) = &section.label else { return self.items(&section.items) };
        let has_lines = section.items.iter().any(|item| matches!(item, Item::Lyric(_) | Item::Tab(_) | Item::Grid(_)));
        let fits_margin = self.label_margin > 0.0 && has_lines && !rtl && self.margin_for(label) <= self.label_margin;
        if !fits_margin {
            self.label(label, rtl);
            self.join(Join::Never);
            return self.items(&section.items);
        }
        let first = self.block_count();
        let scale = self.scale();
        let shaped = self.pen().shape(label, Role::Label);
        let group = self.pen().group(Content::Text(Role::Label), self.place);
        self.items(&section.items);
        let Some(block) = self.blocks_from(first).first_mut() else { return self.label(label, rtl) };
        let mut frame = Frame::default();
        shaped.draw(&mut frame, 0.0, if block.baseline > 0.0 { block.baseline / scale } else { shaped.size });
        frame.enclose(0, group);
        // Text is copied in the order it is drawn.
        block.parts.insert(0, (Transform::new(scale, 0.0, 0.0), frame.into()));
    }
}
