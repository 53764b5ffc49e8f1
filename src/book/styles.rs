//! The cascade for a book: stylesheets, the book's and the edition's settings, each entry's, then the flags.

use std::path::Path;
use std::sync::Arc;

use super::Request;
use super::gather::Pick;
use super::programme::{Layer, Programme};
use crate::arrange::becomes_sheet;
use crate::diagnostic::{Diagnostic, Report};
use crate::source::Files;
use crate::style::sheet::{self, default_style};
use crate::style::{Cascade, Style};

pub struct Styles {
    pub book: Arc<Style>,
    /// The same without the edition, so that all editions are ordered and numbered alike.
    pub common: Style,
    /// Before the flags.
    base: Style,
    flags: Vec<(String, String)>,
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
            let names_instrument =
                layers.iter().flat_map(|layer| &layer.settings).rfind(|setting| setting.key == "arrange.instrument");
            if let Some(setting) =
                names_instrument.filter(|_| request.settings.iter().all(|flag| flag.0 != "arrange.instrument"))
            {
                style.instrument().map_err(|problem| programme.blame(problem, setting.place))?;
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
        style.check_room()?;
        style.instrument()?;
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
        let (columns, share) = (style.page.columns, style.page.share);
        style.page = self.base.page.clone();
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
