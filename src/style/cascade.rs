//! A song's own directives, laid over the stylesheet and under the flags.

use std::sync::Arc;

use super::roles::{Role, TextStyle};
use super::settings::Style;
use crate::diagnostic::{Diagnostic, Place, Report};

/// One setting changed by a song. `None` undoes the last change to a font, size or colour.
#[derive(Debug, Clone, PartialEq)]
pub struct Change {
    pub key: String,
    pub value: Option<String>,
    pub place: Place,
}

impl Change {
    /// Whether it concerns the paper, which all songs in a PDF have in common.
    pub fn is_for_paper(&self) -> bool {
        self.key.starts_with("page.") && !matches!(&*self.key, "page.columns" | "page.share")
    }
}

impl Style {
    /// Sets a key so that no song can change it.
    pub fn pin(&mut self, key: &str, value: &str) -> Result<(), Diagnostic> {
        self.set(key, value)?;
        self.pinned.push(key.replace("color", "colour").replace("center", "centre").into());
        Ok(())
    }

    pub fn is_pinned(&self, key: &str) -> bool {
        let umbrella = match key {
            "page.width" | "page.height" => "page.paper",
            _ if key.starts_with("page.margin") => "page.margin",
            _ => key,
        };
        self.pinned.iter().any(|pinned| **pinned == *key || **pinned == *umbrella)
    }
}

/// The style in force as a song is gone through.
#[derive(Clone)]
pub struct Cascade {
    pub style: Arc<Style>,
    earlier: rustc_hash::FxHashMap<String, Vec<TextStyle>>,
}

impl Cascade {
    pub fn new(style: Arc<Style>) -> Cascade {
        Cascade { style, earlier: Default::default() }
    }

    /// A value that is refused costs a warning and changes nothing.
    pub fn apply(&mut self, change: &Change, report: &mut Report) {
        if !self.style.song.formatting || self.style.is_pinned(&change.key) {
            return;
        }
        let (section, name) = change.key.split_once('.').unwrap_or_default();
        let role = Role::named(section).filter(|_| matches!(name, "font" | "size" | "colour"));
        let style = Arc::make_mut(&mut self.style);
        let Some(value) = &change.value else {
            if let (Some(role), Some(old)) = (role, self.earlier.get_mut(&change.key).and_then(Vec::pop)) {
                let text = style.text_style_mut(role);
                match name {
                    "font" => text.font = old.font,
                    "size" => text.size = old.size,
                    _ => text.colour = old.colour,
                }
            }
            return;
        };
        if let Some(role) = role {
            self.earlier.entry(change.key.clone()).or_default().push(style.text_style(role).clone());
        }
        let page = style.page.clone();
        if let Err(refusal) = style.set(&change.key, value).and_then(|()| style.check_room()) {
            style.page = page;
            report.warn(
                refusal.code,
                change.place,
                format!("{}; the directive is ignored", refusal.message),
                refusal.remedy,
            );
        }
    }
}
