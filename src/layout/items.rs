//! Each kind of item in a song: the small ones here, the others in files of their own.

use super::block::{Holds, Join};
use super::flow::Flow;
use super::lyric::inline;
use super::paragraph::{Paragraph, Wrapping, rows};
use super::staff;
use super::text::baseline_in;
use crate::colour::Colour;
use crate::diagnostic::Place;
use crate::frame::{self, Content, Frame, Paint, Pt, point, rect};
use crate::song::score::Score;
use crate::song::{CommentLook, Extent, Image, Item, Line, Look, Prose, Text};
use crate::style::{Align, Role};

/// The room between systems. Those of several staves need more, to be told apart.
mod system {
    /// Times `staff.clearance`.
    pub const CLEARANCE: f32 = 1.3;
    pub const SCORE_CLEARANCE: f32 = 2.6;
    /// Times `staff.inner_gap`.
    pub const APART: f32 = 1.7;
    pub const APART_WITH_BRACKETS: f32 = 1.4;
    /// A last system that is lower than this share of a page does not start one.
    pub const SMALL: f32 = 0.25;
}

/// Whether an item is a remark on the lines after it, and so must not be the last in a column.
fn heads_what_follows(items: &[Item], index: usize) -> bool {
    /// Changes of style are looked past, but not without end.
    const REACH: usize = 8;
    let is_drawn = |item: &&Item| !matches!(item, Item::Style(_) | Item::Transpose(_));
    let is_line = |item: &Item| matches!(item, Item::Lyric(_) | Item::Tab(_) | Item::Grid(_) | Item::Score(_));
    let follows_line = || items[..index].iter().rev().take(REACH).find(is_drawn).is_some_and(is_line);
    let next = || items[index + 1..].iter().take(REACH).find(is_drawn);
    match &items[index] {
        Item::Comment(..) => next().is_some_and(|next| is_line(next) || !follows_line()),
        Item::Facts(_) => true,
        Item::Lyric(line) => line.marks.is_empty() && line.text.plain.ends_with(':') && !follows_line(),
        _ => false,
    }
}

impl Flow<'_> {
    pub fn items(&mut self, items: &[Item]) {
        for (index, item) in items.iter().enumerate() {
            match item {
                Item::Section(section) => {
                    // A comment just before a section is about that section.
                    let is_announced = matches!(
                        items[..index],
                        [Item::Comment(..)] | [.., Item::Blank | Item::Section(_), Item::Comment(..)]
                    );
                    if !is_announced {
                        self.end_stanza();
                    }
                    self.section(section);
                }
                Item::Translations(sections) => self.translations(sections),
                Item::Lyric(line) => self.lyric(line),
                Item::Blank => self.end_stanza(),
                Item::MaySplit => self.join(Join::Tolerable),
                Item::Comment(look, line) => self.comment(*look, line),
                Item::Part(part) => {
                    let text = Text::styled(part, Look { italic: Some(true), bold: Some(false), ..Look::default() });
                    self.space(self.style().comment.gap);
                    self.paragraph(&text, Paragraph::new(Role::Label, Align::Left, self.style().lyrics.line_spacing));
                    self.join(Join::Never);
                }
                Item::Cue(kind, label) => {
                    self.come_to(self.start);
                    self.cue(*kind, label)
                }
                Item::Facts(facts) => {
                    self.come_to(facts.place);
                    let text = self.facts(&self.language, |name| facts.get(name));
                    if !text.is_blank() {
                        self.comment(CommentLook::Boxed, &text.into());
                    }
                }
                Item::Tab(lines) => self.tab(lines),
                Item::Grid(grid) => self.grid(grid),
                Item::Score(score) => self.scoped(|flow| flow.score(score)),
                Item::Verses(lines) if self.style().tune.fields.has('W') => {
                    self.come_to(self.start);
                    self.verses(lines)
                }
                Item::Prose(prose) => self.prose(prose),
                Item::Reading(reading) => self.reading(reading),
                Item::Image(image) => self.image(image),
                Item::Diagrams(row) => {
                    self.space(self.style().text.gap);
                    self.diagrams(row);
                    self.space(self.style().text.gap);
                }
                Item::Columns(columns) => self.columns(columns),
                Item::Break(kind) => self.join(Join::Forced(*kind)),
                Item::Space(height) => self.push(Frame::default(), height.min(self.height() / 2.0), 0.0),
                Item::Rule { above, below, length } => self.rule(*above, *below, *length),
                Item::Style(change) => self.change_style(change),
                // Arranging has dealt with these.
                Item::Verses(_) | Item::Recall(..) | Item::Transpose(_) => {}
            }
            if heads_what_follows(items, index) {
                self.join(Join::Never);
            }
        }
    }

    fn comment(&mut self, look: CommentLook, line: &Line) {
        self.come_to(line.place);
        let comments = self.style().comment.clone();
        let (role, background) = match look {
            CommentLook::Shaded => (Role::Comment, comments.background),
            CommentLook::Highlight => (Role::Comment, comments.highlight),
            CommentLook::Italic => (Role::CommentItalic, comments.italic_background),
            CommentLook::Boxed => (Role::CommentBox, Colour::WHITE),
        };
        let padding = if background == Colour::WHITE && look != CommentLook::Boxed {
            0.0
        } else {
            comments.padding.min(self.width() / 8.0)
        };
        let shaped = self.pen().shape(&inline(line), role);
        let all_rows = rows(&shaped, &Wrapping { width: self.width() - 2.0 * padding, ..Wrapping::default() });
        let width = all_rows.iter().map(|row| shaped.width_of(row.clone())).fold(0.0, f32::max) + 2.0 * padding;
        let (left, row_height) = (if shaped.rtl { self.width() - width } else { 0.0 }, shaped.size * 1.2);
        self.space(comments.gap);
        for rows in all_rows.chunks(8) {
            let area = rect(left, 0.0, width, row_height * rows.len() as f32 + padding * 0.7);
            let mut frame = Frame::default();
            if background != Colour::WHITE {
                let outline = Paint::Stroke { width: comments.border / 2.0, dash: 0.0 };
                let paint = if self.style().print.black_only { outline } else { Paint::Fill };
                frame.rounded_rect(area, padding / 2.0, paint, background);
            }
            if look == CommentLook::Boxed {
                frame.outline(area, comments.border, self.style().colour(role));
            }
            let baseline = padding * 0.35 + baseline_in(row_height, shaped.size);
            for (index, row) in rows.iter().enumerate() {
                let x = if shaped.rtl { left + width - padding - shaped.width_of(row.clone()) } else { padding };
                shaped.draw_row(row.clone(), &mut frame, x, baseline + row_height * index as f32);
            }
            self.push_as(Content::Text(role), frame, area.height, baseline);
        }
        self.space(comments.gap);
    }

    pub fn prose(&mut self, prose: &Prose) {
        let (text, outer) = (self.style().text.clone(), (self.left, self.right));
        if let Some(align) = prose.block_align {
            let widest =
                prose.paragraphs.iter().map(|line| self.pen().shape(line, prose.role).width()).fold(0.0, f32::max);
            let spare = (self.width() - widest - 0.1).max(0.0);
            (self.left, self.right) = (self.left + spare * align.share(), self.right + spare * (1.0 - align.share()));
        }
        // Lines of `%%text` follow each other closely, but keep their distance from the music.
        if self.under_staff.is_some() || prose.paragraphs.len() > 1 {
            self.space(text.gap);
        }
        self.join(Join::Tolerable);
        for (paragraph, index) in prose.paragraphs.iter().zip(0..) {
            self.come_to(prose.first_line.map(|first| Place::line(first + index)).unwrap_or_default());
            if paragraph.is_blank() && prose.paragraphs.len() > 1 {
                self.space(text.paragraph_gap * text.line_spacing * self.style().size(prose.role));
                self.join(Join::Free);
            } else {
                self.paragraph(
                    paragraph,
                    Paragraph {
                        justify: prose.justify,
                        join: Join::Tolerable,
                        ..Paragraph::new(prose.role, prose.align, text.line_spacing)
                    },
                );
            }
        }
        if matches!(prose.role, Role::TuneSubtitle | Role::Heading | Role::ProseTitle) {
            self.join(Join::Never);
        }
        if matches!(prose.role, Role::Heading | Role::ProseTitle) {
            self.space(text.gap / 2.0);
        }
        (self.left, self.right) = outer;
    }

    pub fn image(&mut self, image: &Image) {
        self.come_to(image.place);
        let (room_width, room_height) = (self.width(), 0.8 * self.height());
        let points = |extent: Option<Extent>, room: Pt| {
            extent.map(|extent| match extent {
                Extent::Points(points) => points,
                Extent::Share(share) => share * room,
            })
        };
        let (pixels_wide, pixels_high) = (image.picture.width as f32, image.picture.height as f32);
        let wishes = [
            points(image.width, room_width).map(|width| width / pixels_wide),
            points(image.height, self.height()).map(|height| height / pixels_high),
        ];
        let wanted = wishes.into_iter().flatten().reduce(f32::min).unwrap_or(1.0) * image.scale;
        let scale = wanted.min(room_width / pixels_wide).min(room_height / pixels_high);
        let area = rect(
            (room_width - pixels_wide * scale) * image.align.share(),
            0.0,
            pixels_wide * scale,
            pixels_high * scale,
        );
        let mut frame = Frame { items: vec![frame::Item::Image(Box::new((area, image.picture.clone())))] };
        if image.border > 0.0 {
            frame.outline(area, image.border, Colour::BLACK);
        }
        self.space(self.style().text.gap);
        self.join(Join::Tolerable);
        self.push_as(Content::Image, frame, area.height, 0.0);
        self.space(self.style().text.gap);
        self.join(Join::Tolerable);
    }

    fn rule(&mut self, above: Pt, below: Pt, length: Pt) {
        let (length, mut frame) = (length.min(self.width()), Frame::default());
        let left = (self.width() - length) / 2.0;
        frame.line(point(left, above), point(left + length, above), 0.5, self.style().colour(Role::Text));
        self.push(frame, above + below, 0.0);
    }

    fn score(&mut self, score: &Score) {
        self.limit_squeeze();
        let (style, text_gap) = (self.style().staff.clone(), self.style().text.gap);
        self.place = score.voices.iter().find_map(|voice| voice.events.first()).map_or(self.place, |event| event.place);
        self.line_widths.extend([f32::MAX; 4]);
        let clearance =
            style.clearance * if score.staves.len() > 1 { system::SCORE_CLEARANCE } else { system::CLEARANCE };
        let least = match (score.staves.len(), score.groups.is_empty()) {
            (1, _) => 0.0,
            (_, true) => system::APART * style.inner_gap,
            (_, false) => system::APART_WITH_BRACKETS * style.inner_gap,
        };
        let is_told_apart = score.staves.len() > 1 && (!score.groups.is_empty() || score.has_lyrics());
        let systems = staff::engrave(score, &self.pen(), self.width());
        let count = systems.len();
        for (index, mut system) in systems.into_iter().enumerate() {
            match self.under_staff {
                Some(below) => {
                    let usual = (style.gap - below - system.above).max(clearance);
                    let gap = usual.max(least - below - system.above);
                    let flex = (self.style().page.flex * 0.6 * style.gap).min(usual - clearance * 0.7);
                    // The extra room may then go to save a page.
                    self.space_with_flex(gap, if is_told_apart { flex + gap - usual } else { flex });
                }
                None => self.space(
                    if self.block_count() == 0 { 0.0 } else { text_gap / 2.0 }.max(style.size / 4.0 - system.above),
                ),
            }
            let would_be_alone = count > 2 && index + 1 == count && system.height < system::SMALL * self.height();
            self.join(if would_be_alone { Join::Avoid } else { Join::Tolerable });
            let lift = self.blank_on_left.min(system.free_on_right);
            if lift > 0.0 {
                system.frame.transform(frame::Transform::shift(0.0, -lift));
            }
            self.come_to(system.place);
            self.push_as(Content::System, system.frame, system.height - lift, system.above - lift);
            self.blocks_from(self.block_count() - 1)[0].holds = Holds::Music;
            self.under_staff = Some(system.below);
        }
        self.space(text_gap / 2.0);
    }
}
