//! A song's own directives, laid over the stylesheet and under the flags.

use std::borrow::Cow;
use std::sync::Arc;

use super::roles::Role;
use super::setting::{Setting, TextProperty, TextSetting};
use super::settings::{Entry, Style, keys};
use crate::diagnostic::{Diagnostic, Place, Report};

#[derive(Debug, Clone, PartialEq)]
pub enum Edit {
    Set(Setting),
    /// Undoes the last change to a font, size or colour.
    Restore(Role, TextProperty),
}

/// One setting changed by a song.
#[derive(Debug, Clone, PartialEq)]
pub struct Change {
    pub edit: Edit,
    pub place: Place,
}

impl Change {
    pub fn key(&self) -> Cow<'_, str> {
        match &self.edit {
            Edit::Set(setting) => setting.key(),
            Edit::Restore(role, property) => property.key(*role).into(),
        }
    }

    pub fn entry(&self) -> Option<&Entry> {
        if let Edit::Set(Setting::Table(entry)) = &self.edit { Some(entry) } else { None }
    }

    pub fn sets_columns(&self) -> bool {
        matches!(self.entry(), Some(Entry::page(keys::page::columns(_))))
    }

    /// Whether it concerns the paper, which all songs in a PDF have in common.
    pub fn is_for_paper(&self) -> bool {
        match &self.edit {
            Edit::Set(Setting::Table(Entry::page(key))) => {
                !matches!(key, keys::page::columns(_) | keys::page::share(_))
            }
            Edit::Set(setting) => {
                matches!(setting, Setting::PaperWidth(_) | Setting::PaperHeight(_) | Setting::Margins(_))
            }
            Edit::Restore(..) => false,
        }
    }

    /// Whether it concerns what a song has once, such as its title, rather than the lines from here on.
    pub fn is_for_whole_song(&self) -> bool {
        match &self.edit {
            Edit::Set(Setting::Text(role, _)) | Edit::Restore(role, _) => {
                matches!(role, Role::Title | Role::Subtitle | Role::Footer | Role::Contents | Role::Diagram)
            }
            _ => matches!(self.entry(), Some(Entry::page(_) | Entry::title(_) | Entry::diagrams(_))),
        }
    }

    /// In the middle of a tune, a side margin is the song's own: the paper's is fixed.
    pub fn within_song(self) -> Change {
        let margin = match self.entry() {
            Some(Entry::page(keys::page::margin_left(margin))) => keys::song::left_margin(margin.clone()),
            Some(Entry::page(keys::page::margin_right(margin))) => keys::song::right_margin(margin.clone()),
            _ => return self,
        };
        Change { edit: Edit::Set(Setting::Table(Entry::song(margin))), ..self }
    }

    pub fn sets_song_margin(&self) -> bool {
        matches!(self.entry(), Some(Entry::song(keys::song::left_margin(_) | keys::song::right_margin(_))))
    }

    /// Whether it builds on the earlier changes of its setting, rather than replacing them.
    pub fn accumulates(&self) -> bool {
        matches!(self.entry(), Some(Entry::tune(keys::tune::fields(_))))
    }
}

impl Style {
    /// Sets a key so that no song can change it.
    pub fn pin(&mut self, key: &str, value: &str) -> Result<(), Diagnostic> {
        self.set(key, value)?;
        self.pinned.push(key.replace("color", "colour").replace("center", "centre").into());
        Ok(())
    }

    /// Whether a song's directive may change the key.
    pub fn yields(&self, key: &str) -> bool {
        self.song.formatting && !self.is_pinned(key)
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
    earlier: rustc_hash::FxHashMap<(Role, TextProperty), Vec<TextSetting>>,
}

impl Cascade {
    pub fn new(style: Arc<Style>) -> Cascade {
        Cascade { style, earlier: Default::default() }
    }

    /// A value that is refused costs a warning and changes nothing.
    pub fn apply(&mut self, change: &Change, report: &mut Report) {
        if !self.style.yields(&change.key()) {
            return;
        }
        let setting = match change.edit {
            Edit::Restore(role, property) => {
                let Some(earlier) = self.earlier.get_mut(&(role, property)).and_then(Vec::pop) else { return };
                &Setting::Text(role, earlier)
            }
            Edit::Set(ref setting) => {
                self.remember(setting);
                setting
            }
        };
        let style = Arc::make_mut(&mut self.style);
        let page = style.page.clone();
        if let Err(refusal) = style.apply(setting).and_then(|()| style.check_room()) {
            style.page = page;
            ignore_directive(refusal, change.place, report);
        }
    }

    fn remember(&mut self, setting: &Setting) {
        if let Setting::Text(role, text) = setting {
            let property = text.property();
            self.earlier.entry((*role, property)).or_default().push(property.of(self.style.text_style(*role)));
        }
    }
}

pub fn ignore_directive(refusal: Diagnostic, place: Place, report: &mut Report) {
    report.warn(refusal.code, place, format!("{}; the directive is ignored", refusal.message), refusal.remedy);
}
