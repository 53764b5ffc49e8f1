//! `{start_of_…}` and `{end_of_…}`: sections, and blocks whose lines are read in another way.

use std::sync::Arc;

use super::syntax::{self, Attributes, unquote};
use super::{Reader, markup};
use crate::colour::Colour;
use crate::diagnostic::{Code, excerpt};
use crate::guess;
use crate::song::grid::Grid;
use crate::song::{CommentLook, Item, Look, Prose, Section, SectionKind, Text};
use crate::style::{Align, Change, Role, Words};

pub struct Open {
    pub section: Section,
    /// Only a label began it, or its end is missing: it ends with its stanza.
    pub until_blank: bool,
}

pub struct Block {
    /// A tab, grid or prose item that is being filled.
    item: Item,
    look: Option<Arc<Look>>,
    until_blank: bool,
}

const BLOCKS: [&str; 7] = ["tab", "grid", "grille", "textblock", "abc", "ly", "svg"];

/// Whether a line starts an environment or ends one, and which.
fn boundary(line: &str) -> Option<(bool, String)> {
    let (found, _) = syntax::directives(&line[line.rfind('{')?..]).or_else(|| syntax::directives(line))?;
    let name = &found[0].name;
    name.strip_prefix("start_of_")
        .map(|name| (true, name.into()))
        .or_else(|| name.strip_prefix("end_of_").map(|name| (false, name.into())))
}

impl Reader<'_> {
    /// The index of the line that ends the environment just begun, unless another begins first.
    fn end_of(&self, name: &str) -> Option<usize> {
        let is_block = BLOCKS.contains(&name);
        let boundaries =
            self.lines.iter().enumerate().skip(self.next).filter_map(|(index, line)| Some((index, boundary(line)?)));
        let (index, (starts, _)) =
            boundaries.into_iter().find(|(_, (_, other))| is_block || !BLOCKS.contains(&other.as_str()))?;
        (!starts).then_some(index)
    }

    pub(super) fn label(&mut self, argument: &str) -> Option<Text> {
        let attributes = Attributes::new(argument);
        let label = if attributes.has_names() { attributes.get("label")? } else { unquote(argument) };
        Some(self.text(&label.replace("\\n", " "))).filter(|label| !label.is_blank())
    }

    pub(super) fn start_environment(&mut self, name: &str, argument: &str, selected: bool) {
        self.close_block();
        let end = self.end_of(name);
        let ends_on_its_line = || boundary(self.lines[self.next - 1]).is_some_and(|(starts, _)| !starts);
        if end.is_none() && (BLOCKS.contains(&name) || !ends_on_its_line()) {
            self.warn(
                Code::UnclosedSection,
                format!("{{start_of_{}}} is not closed; it ends at the next empty line", excerpt(name)),
                format!("add {{end_of_{}}}", excerpt(name)),
            );
        }
        let attributes = Attributes::new(argument);
        let omitted = !selected || attributes.get("omit").is_some_and(|omit| !matches!(omit, "0" | "false"));
        if omitted || matches!(name, "abc" | "ly" | "svg") {
            let (first, label) = (self.next, self.label(argument));
            let stop =
                end.unwrap_or_else(|| first + self.lines[first..].iter().take_while(|line| !line.is_empty()).count());
            if !omitted {
                self.embed(name, label, first..stop);
            }
            return self.next = (stop + usize::from(end.is_some())).min(self.lines.len());
        }
        if name != "tab" && name != "textblock" {
            self.begin_changes(name, attributes.get("cc"));
        }
        let mut look = None;
        let mut label = argument;
        let item = match name {
            "tab" => Item::Tab(Vec::new()),
            "grid" | "grille" => {
                label = self.read_grid_shape(argument, &attributes);
                Item::Grid(Grid { cells: self.grid_cells, rows: Vec::new(), fills_width: false })
            }
            "textblock" => {
                let mut wanted =
                    Look { colour: attributes.get("textcolor").and_then(Colour::parse), ..Look::default() };
                wanted.background = attributes.get("background").and_then(Colour::parse);
                attributes.get("textsize").and_then(|size| markup::set_size(&mut wanted, size));
                look = Some(Arc::new(wanted));
                let align = |name: &str| attributes.get(name).and_then(Align::from_word);
                let role = attributes
                    .get("textstyle")
                    .and_then(Role::named)
                    .filter(|&role| role != Role::Text)
                    .unwrap_or(Role::Lyrics);
                Item::Prose(Prose {
                    block_align: Some(align("align").unwrap_or_default()),
                    ..Prose::new(Vec::new(), role, align("flush").unwrap_or_default())
                })
            }
            _ => return self.start_section(name, argument, end.is_none()),
        };
        self.push_labelled(label, None);
        self.block = Some(Block { item, look, until_blank: end.is_none() });
    }

    /// A block's label is a section without lines, which stays with what follows it.
    fn push_labelled(&mut self, argument: &str, label: Option<Text>) {
        if let Some(label) = label.or_else(|| self.label(argument)) {
            self.close_implicit_section();
            self.push_label(label);
        }
    }

    pub(super) fn push_label(&mut self, label: Text) {
        let place = self.place();
        self.push(Item::Section(Section { kind: SectionKind::Other, label: Some(label), place, ..Section::default() }));
    }

    fn start_section(&mut self, name: &str, argument: &str, until_blank: bool) {
        let mut label = self.label(argument);
        // `{comment: Chorus}` just before `{start_of_chorus}` is that section's label.
        if label.is_none() {
            label = self
                .section
                .take_if(|open| open.until_blank && open.section.items.is_empty())
                .and_then(|open| open.section.label);
        }
        let named = guess::section_kind(&name.replace('_', "-"));
        let kind = named.or_else(|| guess::section_kind(&label.as_ref()?.plain)).unwrap_or(SectionKind::Other);
        if label.is_none() && !matches!(name, "verse" | "chorus" | "part") && !name.is_empty() {
            let words = name.replace('_', " ");
            label = Some(format!("{}{}", words[..1].to_uppercase(), &words[1..]).into());
        }
        self.open_section(kind, label, until_blank);
    }

    pub(super) fn open_section(&mut self, kind: SectionKind, label: Option<Text>, until_blank: bool) {
        self.close_section();
        self.started = true;
        let section = Section { kind, label, place: self.place(), ..Section::default() };
        self.section = Some(Open { section, until_blank });
    }

    fn embed(&mut self, name: &str, label: Option<Text>, lines: std::ops::Range<usize>) {
        self.push_labelled("", label);
        if name == "abc" {
            let items = crate::parse::abc::parse_embedded(
                &self.lines[lines.clone()].join("\n"),
                self.first_line + lines.start as u32,
                self.context,
                self.report,
            );
            return self.push(Item::Columns(vec![items]));
        }
        let what = if name == "ly" { "LilyPond" } else { "SVG" };
        self.warn(
            Code::NotDrawn,
            format!("{what} cannot be drawn; a note stands in its place"),
            "write the music in {start_of_abc}, or include a PNG with {image}",
        );
        self.push(Item::Comment(CommentLook::Boxed, Text::from(format!("{what} block not printed")).into()));
    }

    pub(super) fn end_environment(&mut self, name: &str) {
        if self.block.is_some() {
            self.close_block();
        } else if self.section.is_none() {
            self.warn(
                Code::StrayEnd,
                format!("{{end_of_{}}} ends nothing and is ignored", excerpt(name)),
                "remove it, or add the start",
            );
        }
        if !BLOCKS.contains(&name) {
            self.close_section();
        }
    }

    pub(super) fn read_block_line(&mut self, line: &str) {
        let Some(mut block) = self.block.take() else { return };
        let ends = line.is_empty() && block.until_blank;
        match &mut block.item {
            _ if ends => {}
            Item::Tab(lines) => lines.push(self.tab_line(line)),
            Item::Grid(grid) if !line.is_empty() => grid.rows.push(self.grid_row(line)),
            Item::Prose(prose) => {
                let (marked, mut text) = (self.text(line), Text::default());
                marked.runs().for_each(|(_, run, look)| text.push(run, look.or(block.look.as_ref())));
                if prose.paragraphs.is_empty() {
                    prose.first_line = Some(self.place().line);
                }
                prose.paragraphs.push(text);
            }
            _ => {}
        }
        self.block = Some(block);
        if ends {
            self.close_block();
            self.read_blank();
        }
    }

    /// Puts out what a block holds so far, so that a directive within it keeps its place.
    pub(super) fn flush_block(&mut self) {
        let filled = match self.block.as_mut().map(|block| &mut block.item) {
            Some(Item::Tab(lines)) if !lines.is_empty() => Item::Tab(std::mem::take(lines)),
            Some(Item::Grid(grid)) if !grid.rows.is_empty() => {
                if let Some(changes) = &mut self.changes {
                    changes.learn_grid(&grid.rows);
                }
                Item::Grid(Grid { cells: grid.cells, rows: std::mem::take(&mut grid.rows), fills_width: false })
            }
            Some(Item::Prose(prose)) if !prose.paragraphs.is_empty() => {
                Item::Prose(Prose { paragraphs: std::mem::take(&mut prose.paragraphs), ..*prose })
            }
            _ => return,
        };
        self.append(filled);
    }

    pub(super) fn close_block(&mut self) {
        self.flush_block();
        self.block = None;
    }

    pub(super) fn close_section(&mut self) {
        if let Some(open) =
            self.section.take().filter(|open| open.section.label.is_some() || !open.section.items.is_empty())
        {
            if !open.section.items.is_empty() && !self.sung_kinds.contains(&open.section.kind) {
                self.sung_kinds.push(open.section.kind);
            }
            self.song.items.push(Item::Section(open.section));
        }
    }

    /// Columns are the song's and not a section's, so an open section goes on after the change.
    pub(super) fn change_columns(&mut self, change: Change) {
        self.flush_block();
        let open = self.section.as_ref().map(|open| (open.section.kind, open.until_blank));
        // A label that has no lines yet goes with them into the new columns.
        let label = self
            .section
            .as_mut()
            .filter(|open| open.section.items.is_empty())
            .and_then(|open| open.section.label.take());
        self.close_section();
        self.song.items.push(Item::Style(change));
        if let Some((kind, until_blank)) = open {
            self.open_section(kind, label, until_blank);
        }
    }

    pub(super) fn close_implicit_section(&mut self) {
        if self.section.as_ref().is_some_and(|open| open.until_blank) {
            self.close_section();
        }
    }

    pub(super) fn read_blank(&mut self) {
        if self.label_awaits_words() {
            return;
        }
        self.close_implicit_section();
        if self.section.is_none() {
            self.begin_changes("", None);
        }
        if self.items().last().is_some_and(|last| !matches!(last, Item::Blank)) {
            self.items().push(Item::Blank);
        }
    }
}
