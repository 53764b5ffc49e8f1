//! What stands over a song: title, credits and key.

use super::Numbered;
use super::block::{Block, Join};
use super::credits::authors;
use super::flow::Flow;
use super::lyric::inline;
use super::paragraph::Paragraph;
use super::text::{CAP_HEIGHT, baseline_in};
use crate::frame::{Content, Frame, Pt, Transform, point};
use crate::song::{Form, Song, Text};
use crate::style::{Align, NumberPlace, Role};
use crate::theory::pitch::NoteName;
use crate::theory::tab::Tab;

impl Flow<'_> {
    fn word(&self, word: &str) -> String {
        self.style().label(&self.language, word).to_owned()
    }

    pub(super) fn heading(&mut self, song: &Song, numbered: &Numbered) {
        let first = self.block_count();
        self.come_to(song.meta.titles.first().map_or(song.place, |title| title.place));
        let mut own = Numbered { number: numbered.number.clone(), set: None, anchor: None };
        if let Some(set) = &numbered.set {
            self.title(&set.into(), Role::SetTitle, song.form.title_align(self.style()), own.number.take().as_deref());
            self.space(self.style().tune.set_gap);
        }
        match song.form {
            Form::Sheet => self.song_heading(song, &own),
            Form::Tune => self.tune_heading(song, &own),
        }
        if self.block_count() == first {
            self.push(Frame::default(), 0.0, 0.0);
        }
        let blocks = self.blocks_from(first);
        blocks.iter_mut().skip(1).for_each(|block| block.join = Join::Never);
        blocks[0].anchor = numbered.anchor;
        self.join(Join::Never);
    }

    /// The title, with the song's number in the margin beside its first row.
    pub(super) fn title(&mut self, title: &Text, role: Role, align: Align, number: Option<&str>) {
        let spacing = self.style().title.line_spacing;
        let Some(number) = number else { return self.paragraph(title, Paragraph::new(role, align, spacing)) };
        let number = self.pen().plain(number, Role::Number).within(self.width() / 4.0);
        let inset = number.width() + 0.5 * number.size;
        let width = self.width() - if align == Align::Centre { 2.0 * inset } else { inset };
        let (rows, height, baseline) = Paragraph::new(role, align, spacing).set(self.pen().shape(title, role), width);
        let style = self.style();
        let may_mirror = style.title.number == NumberPlace::Outer && style.two_sided() && style.page.columns == 1;
        for (index, row) in rows.into_iter().enumerate() {
            let drop = if index == 0 { (CAP_HEIGHT * number.size - baseline).max(0.0) } else { 0.0 };
            let draw = |number_x: Pt, title_x: Pt| {
                let mut frame = Frame::default();
                if index == 0 {
                    number.draw(&mut frame, number_x, baseline + drop);
                }
                frame.append(row.clone(), Transform::shift(title_x, drop));
                self.finished(Content::Text(role), frame)
            };
            let on_right_page = may_mirror.then(|| draw(self.width() - number.width(), self.width() - inset - width));
            self.push_shared(draw(0.0, inset), height + drop, baseline + drop);
            self.blocks_from(self.block_count() - 1)[0].on_right_page = on_right_page;
        }
    }

    /// Texts at the left, in the middle and at the right of one row, or on rows of their own if they do not fit.
    pub(super) fn spread(&mut self, texts: [(&Text, Role); 3]) {
        let (pen, spacing) = (self.pen(), self.style().title.line_spacing);
        let shaped = texts.map(|(text, role)| pen.shape(text, role));
        let [left, centre, right] = [0, 1, 2].map(|index| shaped[index].width());
        let size = shaped.iter().filter(|text| !text.cells.is_empty()).map(|text| text.size).fold(0.0, f32::max);
        let needed = if centre > 0.0 { centre + 2.0 * (left.max(right) + size) } else { left + right + size };
        let sides = [Align::Left, Align::Centre, Align::Right];
        if needed > self.width() {
            let filled = texts.into_iter().zip(sides).filter(|((text, _), _)| !text.is_blank());
            return filled.for_each(|((text, role), align)| self.paragraph(text, Paragraph::new(role, align, spacing)));
        }
        if size > 0.0 {
            let (mut frame, baseline) = (Frame::default(), baseline_in(size * spacing, size));
            for (index, text) in shaped.iter().enumerate() {
                let first = frame.items.len();
                text.draw(&mut frame, (self.width() - text.width()) * sides[index].share(), baseline);
                frame.enclose(first, pen.group(Content::Text(texts[index].1), self.place));
            }
            self.push(frame, size * spacing, baseline);
            self.blank_on_left = if left + centre == 0.0 && right < 0.58 * self.width() { size * spacing } else { 0.0 };
        }
    }

    fn song_heading(&mut self, song: &Song, numbered: &Numbered) {
        let (style, meta) = (self.style().title.clone(), &song.meta);
        let stem = Text::from(&meta.file_stem);
        self.title(
            meta.titles.first().map_or(&stem, |title| &title.text),
            Role::Title,
            style.align,
            numbered.number.as_deref(),
        );
        let others =
            Text::join(meta.titles.iter().skip(1).map(|title| &title.text).chain(meta.texts("variant")), "  ·  ");
        let others = (others, meta.titles.get(1).map_or(song.place, |title| title.place));
        let subtitles = meta.subtitles.iter().map(|line| (inline(line), line.place));
        for (subtitle, place) in [others].into_iter().chain(subtitles).filter(|(text, _)| !text.is_blank()) {
            self.come_to(place);
            self.paragraph(&subtitle, Paragraph::new(Role::Subtitle, style.align, style.line_spacing));
        }
        self.come_to(song.place);
        let player =
            Text::from(self.player().filter(|_| self.style().arrange.pitched_in.note().is_some()).unwrap_or_default());
        let facts = Text::join([&player, &self.facts(&self.language, |name| meta.get(name))], "  ·  ");
        let credits = if self.has_credits_at_foot() { Text::default() } else { authors(song, self.style()) };
        self.space(if facts.is_blank() && credits.is_blank() { 0.0 } else { style.gap / 4.0 });
        self.spread([(&facts, Role::Facts), (&Text::default(), Role::Credits), (&credits, Role::Credits)]);
        if style.rule > 0.0 {
            let mut frame = Frame::default();
            frame.line(point(0.0, 3.0), point(self.width(), 3.0), style.rule, style.rule_colour);
            self.push(frame, 3.0 + style.rule, 0.0);
        }
        self.space(style.gap);
    }

    pub(super) fn capo(&self, song: &Song) -> Option<String> {
        song.meta.get("capo").map(|capo| format!("{} {capo}", self.word("capo")))
    }

    /// Whom the page is for, where its notes or holes would be wrong for others.
    pub(super) fn player(&self) -> Option<String> {
        const USUAL_WHISTLE: u8 = 2;
        let style = self.style();
        let (label, note) = match style.tab() {
            Ok(Some(Tab::Whistle(lowest))) if lowest % 12 != USUAL_WHISTLE => {
                ("whistle", NoteName::of_pitch_class(lowest.into()))
            }
            _ => ("pitched-in", style.arrange.pitched_in.note()?),
        };
        let name = style.note_names().note_name(note);
        Some(self.word(label).replace("{key}", &name))
    }

    /// `Key D · Capo 2 (C shapes) · 3/4 · ♩ = 90`, from the values that `fact` gives by their names.
    pub(super) fn facts<'f>(&self, language: &str, fact: impl Fn(&'f str) -> Option<&'f str>) -> Text {
        let named = |name: &'f str| fact(name).map(|value| format!("{} {value}", self.style().label(language, name)));
        let mut facts: Vec<String> = named("key").into_iter().chain(named("capo")).collect();
        if let (Some(last), Some(shapes)) = (facts.last_mut(), fact("shapes")) {
            *last += &format!(" ({})", self.style().label(language, "shapes").replace("{key}", shapes));
        }
        let tempo =
            |tempo: &str| if tempo.parse::<f32>().is_ok() { format!("♩ = {tempo}") } else { tempo.to_owned() };
        facts.extend(fact("time").map(String::from));
        facts.extend(fact("tempo").map(tempo));
        facts.extend(fact("tuning").map(String::from));
        facts.join("  ·  ").into()
    }

    /// The line over a song's later pages.
    pub(super) fn continuation(&self, song: &Song, numbered: &Numbered) -> Option<Block> {
        let title = numbered
            .number
            .as_ref()
            .map_or(song.meta.title().into(), |number| format!("{number}  {}", song.meta.title()));
        let text = self.style().song.continued.replace("{title}", &crate::diagnostic::excerpt(&title));
        if text.is_empty() {
            return None;
        }
        let look = crate::song::Look { bold: Some(true), scale: Some(1.15), ..Default::default() };
        let (line, mut frame) =
            (self.pen().shape(&Text::styled(&text, look), Role::Header).within(self.width()), Frame::default());
        let align = song.form.title_align(self.style());
        line.draw(&mut frame, (self.width() - line.width()) * align.share(), line.size * 0.8);
        let height = (line.size + self.style().header.gap) * self.scale();
        Some(Block::of(frame, Transform::new(self.scale(), 0.0, 0.0), height))
    }
}
