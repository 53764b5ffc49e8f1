//! One setting with a value of its type. Text is read into it once, wherever it comes from.

use std::borrow::Cow;
use std::sync::Arc;

use super::kinds::{COLOUR, GAP, PAPER_SIDE, SIZE, Value, assign, read};
use super::roles::{Role, TextStyle};
use super::settings::{Entry, LibraryShape, Style};
use crate::colour::Colour;
use crate::diagnostic::{Code, Diagnostic, excerpt, suggest};
use crate::theory::instrument::Instrument;

/// `None` takes the value of the role's parent.
#[derive(Debug, Clone, PartialEq)]
pub enum TextSetting {
    Font(Option<Arc<str>>),
    Size(Option<Value<f32>>),
    Colour(Option<Colour>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum TextProperty {
    Font,
    Size,
    Colour,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Setting {
    Table(Entry),
    Text(Role, TextSetting),
    /// `%%pagewidth` and `%%pageheight` give one side at a time.
    PaperWidth(Value<f32>),
    PaperHeight(Value<f32>),
    Margins(Value<f32>),
    /// A label, a tag or an instrument, under a key that the user chose.
    Open(Arc<str>, Arc<str>),
    Shape(Box<LibraryShape>),
}

impl TextProperty {
    pub const ALL: [TextProperty; 3] = [TextProperty::Font, TextProperty::Size, TextProperty::Colour];

    pub fn named(name: &str) -> Option<TextProperty> {
        TextProperty::ALL.into_iter().find(|property| property.name() == name)
    }

    fn name(self) -> &'static str {
        match self {
            TextProperty::Font => "font",
            TextProperty::Size => "size",
            TextProperty::Colour => "colour",
        }
    }

    pub fn key(self, role: Role) -> String {
        format!("{}.{}", role.name(), self.name())
    }

    fn read(self, text: &str) -> Result<TextSetting, String> {
        let own = Some(text).filter(|text| *text != "inherit");
        Ok(match self {
            TextProperty::Font => TextSetting::Font(own.map(Arc::from)),
            TextProperty::Size => TextSetting::Size(own.map(|size| read(&SIZE, size)).transpose()?),
            TextProperty::Colour => {
                let colour = own.map(|colour| read(&COLOUR, colour)).transpose()?;
                TextSetting::Colour(colour.and_then(|colour| colour.exact().copied()))
            }
        })
    }

    /// The setting that brings this property of `text` back.
    pub(super) fn of(self, text: &TextStyle) -> TextSetting {
        match self {
            TextProperty::Font => TextSetting::Font(text.font.clone()),
            TextProperty::Size => TextSetting::Size(text.size.map(Value::Exactly)),
            TextProperty::Colour => TextSetting::Colour(text.colour),
        }
    }
}

impl TextSetting {
    pub fn property(&self) -> TextProperty {
        match self {
            TextSetting::Font(_) => TextProperty::Font,
            TextSetting::Size(_) => TextProperty::Size,
            TextSetting::Colour(_) => TextProperty::Colour,
        }
    }
}

fn read_open(section: &str, key: &str, value: &str) -> Result<Setting, String> {
    if section == "instruments" && Instrument::parse(value).is_none() {
        return Err("a tuning of three to eight strings, such as \"D2 A2 D3 G3 A3 D4\"".into());
    }
    let is_look =
        |word: &str| matches!(word, "bold" | "italic" | "underline" | "plain") || Colour::parse(word).is_some();
    if section == "tags" && !value.split_whitespace().all(is_look) {
        return Err("any of bold, italic, underline, plain and a colour".into());
    }
    Ok(Setting::Open(key.to_lowercase().into(), value.into()))
}

impl Setting {
    pub fn read(key: &str, value: &str) -> Result<Setting, Diagnostic> {
        let value = value.trim_matches([' ', '\t']);
        let (section, name) = key.split_once('.').unwrap_or((key, ""));
        let of_text = |name: &str| {
            let role = Role::named(section)?;
            Some(TextProperty::named(name)?.read(value).map(|setting| Setting::Text(role, setting)))
        };
        let result = match (section, &*name.replace("color", "colour").replace("center", "centre")) {
            ("labels" | "tags" | "instruments", _) if !name.is_empty() => Some(read_open(section, key, value)),
            ("shapes", _) => Some(LibraryShape::read(name, value).map(|shape| Setting::Shape(Box::new(shape)))),
            ("page", "width") => Some(read(&PAPER_SIDE, value).map(Setting::PaperWidth)),
            ("page", "height") => Some(read(&PAPER_SIDE, value).map(Setting::PaperHeight)),
            ("page", "margin") => Some(read(&GAP, value).map(Setting::Margins)),
            (_, name) => {
                Entry::read(section, name, value).map(|entry| entry.map(Setting::Table)).or_else(|| of_text(name))
            }
        };
        let Some(result) = result else {
            let remedy = suggest(key, Style::keys(), "`broadside styles default` prints all settings");
            return Err(Diagnostic::error(
                Code::UnknownSetting,
                format!("there is no setting `{}`", excerpt(key)),
                remedy,
            ));
        };
        result.map_err(|expected| {
            let message = format!("`{}` is no value for {key}", excerpt(value));
            Diagnostic::error(Code::BadSetting, message, format!("give {expected}"))
        })
    }

    /// As a stylesheet spells it.
    pub fn key(&self) -> Cow<'_, str> {
        match self {
            Setting::Table(entry) => entry.key().into(),
            Setting::Text(role, setting) => setting.property().key(*role).into(),
            Setting::PaperWidth(_) => "page.width".into(),
            Setting::PaperHeight(_) => "page.height".into(),
            Setting::Margins(_) => "page.margin".into(),
            Setting::Open(key, _) => Cow::Borrowed(key),
            Setting::Shape(shape) => format!("shapes.{}.{}", shape.instrument, shape.chord.name).into(),
        }
    }
}

impl Style {
    pub(super) fn blank() -> Style {
        Style { texts: vec![TextStyle::default(); Role::ALL.len()], ..Style::default() }
    }

    pub(super) fn keys() -> impl Iterator<Item = String> {
        let texts = Role::ALL.iter().flat_map(|row| TextProperty::ALL.map(|property| property.key(row.0)));
        Style::table().into_iter().map(|row| row.0.to_owned()).chain(texts)
    }

    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Diagnostic> {
        self.apply(&Setting::read(key, value)?)
    }

    /// Only a percentage can fail, by leading out of bounds.
    pub fn apply(&mut self, setting: &Setting) -> Result<(), Diagnostic> {
        self.assign(setting).map_err(|expected| {
            let message = format!("that percentage leads to no value for {}", setting.key());
            Diagnostic::error(Code::BadSetting, message, format!("give {expected}"))
        })
    }

    fn assign(&mut self, setting: &Setting) -> Result<(), String> {
        self.has_chosen_paper |= matches!(&*setting.key(), "page.paper" | "page.width" | "page.height");
        let page = &mut self.page;
        match setting {
            Setting::Table(entry) => entry.apply(self)?,
            Setting::Text(role, setting) => self.assign_text(*role, setting)?,
            Setting::PaperWidth(width) => assign(&mut page.paper.width, &PAPER_SIDE, width)?,
            Setting::PaperHeight(height) => assign(&mut page.paper.height, &PAPER_SIDE, height)?,
            Setting::Margins(margin) => {
                assign(&mut page.margin_top, &GAP, margin)?;
                [page.margin_bottom, page.margin_left, page.margin_right] = [page.margin_top; 3];
            }
            Setting::Open(key, value) => _ = Arc::make_mut(&mut self.open).insert(key.to_string(), value.to_string()),
            Setting::Shape(shape) => Arc::make_mut(&mut self.shapes).push(LibraryShape::clone(shape)),
        }
        Ok(())
    }

    fn assign_text(&mut self, role: Role, setting: &TextSetting) -> Result<(), String> {
        let mut size = self.size(role);
        let text = &mut self.texts[role as usize];
        match setting {
            TextSetting::Font(font) => text.font.clone_from(font),
            TextSetting::Colour(colour) => text.colour = *colour,
            TextSetting::Size(None) => text.size = None,
            TextSetting::Size(Some(value)) => {
                assign(&mut size, &SIZE, value)?;
                text.size = Some(size);
            }
        }
        Ok(())
    }
}
