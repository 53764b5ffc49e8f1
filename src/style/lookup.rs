//! What follows from a style: inherited type, words in a language, the instrument, the room on the page.

use super::font_names::{font_file, font_list};
use super::roles::{Role, TextStyle};
use super::settings::Style;
use super::values::Paper;
use crate::colour::Colour;
use crate::diagnostic::{Code, Diagnostic, excerpt, suggest};
use crate::theory::instrument::Instrument;
use crate::theory::notation::Notation;
use crate::theory::tab::Tab;

impl Style {
    pub fn text_style(&self, role: Role) -> &TextStyle {
        &self.texts[role as usize]
    }

    pub fn font_files(&self) -> impl Iterator<Item = &str> {
        let families = [&self.fonts.serif, &self.fonts.sans, &self.fonts.mono];
        let names = self.texts.iter().filter_map(|text| text.font.as_ref()).chain(families).map(|name| name.trim());
        names.chain(font_list(&self.fonts.fallback)).filter_map(font_file).map(|(path, _)| path)
    }

    pub fn font(&self, role: Role) -> &str {
        role.lineage().find_map(|role| self.text_style(role).font.as_deref()).unwrap_or("serif")
    }

    pub fn size(&self, role: Role) -> f32 {
        role.lineage().find_map(|role| self.text_style(role).size).unwrap_or(12.0)
    }

    pub fn scale_text(&mut self, role: Role, factor: f32) {
        self.texts[role as usize].size = Some(self.size(role) * factor);
    }

    pub fn colour(&self, role: Role) -> Colour {
        role.lineage().find_map(|role| self.text_style(role).colour).unwrap_or(Colour::BLACK)
    }

    /// A word such as `chorus` in a language such as `pt-BR`, or else in English.
    pub fn label<'a>(&'a self, language: &str, word: &'a str) -> &'a str {
        let language = language.to_lowercase();
        let general = language.split(['-', '_']).next().unwrap_or_default();
        [&language, general, "en"]
            .iter()
            .find_map(|code| self.open.get(&format!("labels.{code}.{word}")))
            .map_or(word, |label| label)
    }

    /// The look that the stylesheet gives an OpenLyrics formatting tag.
    pub fn tag(&self, name: &str) -> Option<&str> {
        self.open.get(&format!("tags.{}", name.to_lowercase())).map(String::as_str)
    }

    pub(super) fn instrument_named(&self, name: &str) -> Option<Instrument> {
        Instrument::parse(self.open.get(&format!("instruments.{}", name.to_lowercase())).map_or(name, |tuning| tuning))
    }

    /// `None` leaves the choice to the song.
    pub fn instrument(&self) -> Result<Option<Instrument>, Diagnostic> {
        let name = &*self.arrange.instrument;
        match self.instrument_named(name) {
            None if name != "auto" => Err(Diagnostic::error(
                Code::BadSetting,
                format!("there is no instrument `{}`", excerpt(name)),
                suggest(name, Instrument::NAMES, &format!("give one of {}, or a tuning", Instrument::NAMES.join(", "))),
            )),
            instrument => Ok(instrument.or_else(|| self.instrument_named(&self.arrange.tab))),
        }
    }

    pub fn tab(&self) -> Result<Option<Tab>, Diagnostic> {
        let name = &*self.arrange.tab;
        match Tab::named(name).or_else(|| Tab::of_instrument(&self.instrument_named(name)?)) {
            None if !matches!(name, "none" | "" | "false") => Err(Diagnostic::error(
                Code::BadSetting,
                format!("there is no tablature for `{}`", excerpt(name)),
                suggest(name, Tab::NAMES, &format!("give one of {}, or a tuning", Tab::NAMES.join(", "))),
            )),
            tab => Ok(tab),
        }
    }

    /// Width and height of a page as it is read.
    pub fn page_size(&self) -> (f32, f32) {
        let Paper { width, height } = self.page.paper;
        if self.page.landscape { (width.max(height), width.min(height)) } else { (width, height) }
    }

    /// For notes and keys, which have letters also where chords are numbers.
    pub fn note_names(&self) -> Notation {
        self.arrange.notation.unwrap_or(Notation::English).absolute()
    }

    pub fn two_sided(&self) -> bool {
        self.page.two_sided || self.print.booklet
    }

    /// Width and height within the margins.
    pub fn text_area(&self) -> (f32, f32) {
        let ((width, height), page) = (self.page_size(), &self.page);
        let gutter = if self.two_sided() { page.gutter } else { 0.0 };
        (width - page.margin_left - page.margin_right - gutter, height - page.margin_top - page.margin_bottom)
    }

    /// The width of each of `columns` columns that together take `width`.
    pub fn column_width(&self, width: f32, columns: usize) -> f32 {
        (width - self.page.column_gap * (columns - 1) as f32) / columns as f32
    }

    /// Checks what no single setting shows: that the margins and columns leave room to print.
    pub fn check_room(&self) -> Result<(), Diagnostic> {
        let (width, height) = self.text_area();
        if width.min(height) < 72.0 {
            return Err(Diagnostic::error(
                Code::NoRoom,
                "the margins leave less than 25mm of the paper to print on",
                "make the margins smaller or the paper larger",
            ));
        }
        if self.column_width(width, self.page.columns) < 48.0 {
            return Err(Diagnostic::error(
                Code::NoRoom,
                format!("{} columns would each be under 17mm wide", self.page.columns),
                "use fewer columns or wider paper",
            ));
        }
        Ok(())
    }
}
