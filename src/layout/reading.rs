//! A book's own text, with the names of speakers hanging in the margin.

use super::block::Join;
use super::flow::Flow;
use super::paragraph::Paragraph;
use crate::frame::{Content, Frame, Pt};
use crate::song::{Reading, Speech};
use crate::style::{Align, Role};

/// After a speaker's name, and before the rest of a long line of verse, in sizes of the type.
const AFTER_SPEAKER: f32 = 0.9;
const VERSE_INDENT: f32 = 1.2;
/// Between two speeches, as a share of the gap between paragraphs.
const TURN_GAP: f32 = 0.35;
/// A speech of more lines may be divided.
const MOST_KEPT: usize = 4;

impl Flow<'_> {
    pub(super) fn reading(&mut self, reading: &Reading) {
        let text = self.style().text.clone();
        let size = self.style().size(Role::Text);
        let names = reading.speeches.iter().filter_map(|speech| speech.speaker.as_ref());
        let widths = names.map(|name| self.pen().shape(name, Role::Speaker).width() + AFTER_SPEAKER * size);
        let hang = widths.fold(0.0, f32::max).min(self.width() / 3.0);
        let gap = text.paragraph_gap * text.line_spacing * size;
        for (index, speech) in reading.speeches.iter().enumerate() {
            if index > 0 {
                self.space(if speech.starts_paragraph { gap } else { TURN_GAP * gap });
                // A response stays with what it answers.
                self.join(if speech.starts_paragraph || index % 2 == 0 { Join::Free } else { Join::Avoid });
            }
            let left = self.left;
            self.left += if speech.speaker.is_some() { hang } else { 0.0 };
            self.speech(speech, reading.align, hang);
            self.left = left;
        }
    }

    fn speech(&mut self, speech: &Speech, align: Align, hang: Pt) {
        let size = self.style().size(Role::Text);
        let indent = if speech.lines.len() > 1 && align == Align::Left { VERSE_INDENT * size } else { 0.0 };
        let paragraph = Paragraph { indent, ..Paragraph::new(Role::Text, align, self.style().text.line_spacing) };
        let mut rows = Vec::new();
        for line in &speech.lines {
            let (own, height, baseline) = paragraph.set(self.pen().shape(line, Role::Text), self.width());
            rows.extend(own.into_iter().map(|row| (row, height, baseline)));
        }
        if let (Some(name), Some((first, _, baseline))) = (&speech.speaker, rows.first_mut()) {
            let mut margin = Frame::default();
            self.pen().shape(name, Role::Speaker).within(hang - AFTER_SPEAKER * size / 2.0).draw(
                &mut margin,
                -hang,
                *baseline,
            );
            // Text is copied in the order it is drawn.
            first.items.splice(0..0, margin.items);
        }
        let count = rows.len();
        for (index, (row, height, baseline)) in rows.into_iter().enumerate() {
            if count > MOST_KEPT && (2..count - 1).contains(&index) {
                self.join(Join::Tolerable);
            }
            self.push_as(Content::Text(Role::Text), row, height, baseline);
        }
    }
}
