//! The cascade for a book: stylesheets, the book's and the edition's settings, each entry's, then the flags.

use std::path::Path;
use std::sync::Arc;

use super::Request;
use super::gather::Pick;
use super::programme::Programme;
use super::wishes::Layer;
use crate::arrange::becomes_sheet;
use crate::diagnostic::{Code, Diagnostic, Report, Severity};
use crate::source::Files;
use crate::style::sheet::{self, Assignment, default_style};
use crate::style::{Cascade, Role, Style};

pub struct Styles {
    pub book: Arc<Style>,
    /// The same without the edition, so that all editions are ordered and numbered alike.
    pub common: Style,
    /// Before the flags.
    base: Style,
    flags: Vec<(String, String)>,
}

fn is_transposition(setting: &Assignment) -> bool {
    setting.key == "arrange.transpose"
}

/// A size that the book sets holds in its editions too, which undoes an edition's larger stylesheet.
pub fn overruled_sizes(programme: &Programme, files: &Files) -> Vec<Diagnostic> {
    let [book, edition] = &programme.layers[..] else { return Vec::new() };
    let Some((name, _)) = &edition.style else { return Vec::new() };
    let mut own = default_style();
    _ = sheet::apply(&mut own, name, &programme.folder(), &|path| files.read_text(path));
    let is_overruled = |setting: &&Assignment| {
        let differs =
            |mut style: Style, before: &Style| style.set(&setting.key, &setting.value).is_ok() && style != *before;
        let size = |style: &Style| match setting.key.strip_suffix(".size") {
            Some("staff") => Some(style.staff.size),
            role => Some(style.size(Role::named(role?)?)),
        };
        size(&own) != size(&default_style())
            && differs(own.clone(), &own)
            && edition.settings.iter().all(|other| other.key != setting.key)
    };
    let warning = |setting: &Assignment| {
        let message =
            format!("the book's {} = {} also holds in the edition whose style is `{name}`", setting.key, setting.value);
        let remedy = format!("give that edition its own, as in settings = {{ {} = \"18pt\" }}", setting.key);
        programme.blame(Diagnostic::new(Severity::Warning, Code::OverruledStyle, message, remedy), setting.place)
    };
    book.settings.iter().filter(is_overruled).map(warning).collect()
}

impl Styles {
    pub fn new(request: &Request, programme: &Programme, files: &Files) -> Result<Styles, Diagnostic> {
        let (read, folder) = (|path: &Path| files.read_text(path), programme.folder());
        let layered = |layers: &[Layer], flag: Option<&String>| {
            let mut style = default_style();
            // The flag's stylesheet takes the place of the edition's, and that of the book's.
            match (flag, layers.iter().rev().find_map(|layer| layer.style.as_ref())) {
                (Some(name), _) => sheet::apply(&mut style, name, Path::new(""), &read)?,
                (None, Some((name, place))) => sheet::apply(&mut style, name, &folder, &read)
                    .map_err(|problem| programme.blame(problem, *place))?,
                (None, None) => {}
            }
            for setting in layers.iter().flat_map(|layer| &layer.settings) {
                style
                    .set(&setting.key, &setting.value_in(&folder))
                    .map_err(|problem| programme.blame(problem, setting.place))?;
            }
            // A flag is nobody's line in the book.
            let blame = |key: &str, problem: Diagnostic| {
                let is_flag = request.settings.iter().any(|flag| flag.0 == key);
                match layers.iter().flat_map(|layer| &layer.settings).rfind(|setting| setting.key == key && !is_flag) {
                    Some(setting) => Err(programme.blame(problem, setting.place)),
                    None => Ok(()),
                }
            };
            if let Err(problem) = style.instrument() {
                blame("arrange.instrument", problem)?;
            }
            if let Err(problem) = style.tab() {
                blame("arrange.tab", problem)?;
            }
            Ok::<Style, Diagnostic>(style)
        };
        let base = layered(&programme.layers, request.style.as_ref())?;
        let common = if programme.layers.len() > 1 {
            layered(&programme.layers[..1], request.style.as_ref())?
        } else {
            base.clone()
        };
        let mut styles =
            Styles { book: Arc::default(), common: Style::default(), base, flags: request.settings.clone() };
        (styles.book, styles.common) = (Arc::new(styles.finish(styles.base.clone())?), styles.finish(common)?);
        styles.book.font_files().for_each(|file| files.note(Path::new(file)));
        Ok(styles)
    }

    fn finish(&self, mut style: Style) -> Result<Style, Diagnostic> {
        self.flags.iter().try_for_each(|(key, value)| style.pin(key, value))?;
        style.choose_booklet_paper()?;
        style.check_room()?;
        style.instrument()?;
        style.tab()?;
        style.check_shapes()?;
        Ok(style)
    }

    /// The style for an entry that has wishes of its own. The paper stays the book's.
    pub fn for_entry(
        &self,
        layer: &Layer,
        programme: &Programme,
        files: &Files,
    ) -> Result<Option<Arc<Style>>, Diagnostic> {
        if layer.style.is_none() && layer.settings.is_empty() {
            return Ok(None);
        }
        let (mut style, folder) = (self.base.clone(), programme.folder());
        if let Some((name, place)) = &layer.style {
            sheet::apply(&mut style, name, &folder, &|path| files.read_text(path))
                .map_err(|problem| programme.blame(problem, *place))?;
        }
        for setting in &layer.settings {
            style
                .pin(&setting.key, &setting.value_in(&folder))
                .map_err(|problem| programme.blame(problem, setting.place))?;
        }
        // An edition's changes go on top of the entry's.
        let entry_shift = layer.settings.iter().any(is_transposition).then_some(style.arrange.transpose);
        for setting in programme.layers.iter().skip(1).flat_map(|edition| &edition.settings) {
            if layer.settings.iter().any(|own| own.key == setting.key) {
                style
                    .set(&setting.key, &setting.value_in(&folder))
                    .map_err(|problem| programme.blame(problem, setting.place))?;
                style.arrange.transpose += entry_shift.filter(|_| is_transposition(setting)).unwrap_or(0);
            }
        }
        let (columns, share) = (style.page.columns, style.page.share);
        style.page = self.book.page.clone();
        (style.page.columns, style.page.share, style.print) = (columns, share, self.base.print.clone());
        self.finish(style).map(|style| Some(Arc::new(style)))
    }

    /// One PDF has one paper size, so a file's page directives count only when it is the sole input.
    pub fn take_paper_from(&mut self, picks: &[Pick], diagnostics: &mut Vec<Diagnostic>) {
        let Some(first) = picks.first().filter(|first| !becomes_sheet(&first.song, &self.book)) else { return };
        let (mut cascade, mut report) = (Cascade::new(self.book.clone()), Report::new(&first.song.file));
        first
            .song
            .settings
            .iter()
            .filter(|change| change.is_for_paper())
            .for_each(|change| cascade.apply(change, &mut report));
        self.book = cascade.style;
        diagnostics.append(&mut report.found);
    }
}
