//! What is shown on standard error: diagnostics, progress and the closing line.

use std::io::{IsTerminal, Write};
use std::time::{Duration, Instant};

use annotate_snippets::renderer::{AnsiColor, Style};
use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use rustc_hash::FxHashMap;

use crate::book::Progress;
use crate::diagnostic::{Code, Diagnostic, Severity, printable};

/// Kinds of warning that are shown before the rest are only counted.
const MOST_KINDS: usize = 20;
/// A longer line of source is cut around what is underlined.
const SNIPPET_WIDTH: usize = 110;
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Console {
    quiet: bool,
    is_terminal: bool,
    coloured: bool,
}

pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

pub fn tally(diagnostics: &[Diagnostic], severity: Severity) -> String {
    count(diagnostics.iter().filter(|found| found.severity == severity).count(), &severity.to_string())
}

/// A closed standard error must not stop the work.
fn emit(text: &str) {
    _ = anstream::stderr().write_all(text.as_bytes());
}

impl Console {
    pub fn new(quiet: bool) -> Console {
        let is_terminal = std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
        Console { quiet, is_terminal, coloured: anstream::stderr().current_choice() != anstream::ColorChoice::Never }
    }

    pub fn say(&self, line: &str) {
        if !self.quiet {
            emit(&format!("{}\n", printable(line)));
        }
    }

    /// The first line is one that editors can jump from. The source and the remedy follow.
    fn describe(&self, found: &Diagnostic, more: usize) -> String {
        let (level, colour) = match found.severity {
            Severity::Error => (Level::ERROR, AnsiColor::Red),
            Severity::Warning => (Level::WARNING, AnsiColor::Yellow),
            Severity::Note => (Level::NOTE, AnsiColor::Cyan),
        };
        let look = if self.coloured { colour.on_default().bold() } else { Style::new() };
        let more = if more > 0 { format!(" (and {more} more like it)") } else { String::new() };
        let Diagnostic { severity, message, remedy, .. } = found;
        let mut text = format!("{}{look}{severity}{look:#}: {message}{more} [{}]\n", found.location(), found.code());
        if let Some(snippet) = found.snippet.as_ref().filter(|snippet| !snippet.text.trim().is_empty()) {
            let source = Snippet::source(&snippet.text)
                .line_start(found.place.line as usize)
                .annotation(AnnotationKind::Primary.span(snippet.marked.clone()));
            let renderer = if self.coloured { Renderer::styled() } else { Renderer::plain() };
            text += &renderer.term_width(SNIPPET_WIDTH).render(&[Group::with_level(level).element(source)]);
            text.push('\n');
        }
        text + &format!("  help: {remedy}\n")
    }

    fn is_shown(&self, found: &Diagnostic) -> bool {
        !self.quiet || found.severity == Severity::Error
    }

    pub fn show(&self, diagnostics: &[Diagnostic]) {
        emit(
            &diagnostics
                .iter()
                .filter(|found| self.is_shown(found))
                .map(|found| self.describe(found, 0))
                .collect::<String>(),
        );
    }

    /// Shows every error and every file that is left out, but each kind of warning only once.
    pub fn sum_up(&self, diagnostics: &[Diagnostic]) {
        let mut shown: Vec<(&Diagnostic, usize)> = Vec::new();
        let mut index_of: FxHashMap<Code, usize> = FxHashMap::default();
        let mut is_abridged = false;
        for found in diagnostics.iter().filter(|found| self.is_shown(found)) {
            match index_of.get(&found.code) {
                _ if found.severity == Severity::Error || found.drops_file => shown.push((found, 0)),
                Some(&index) => (shown[index].1, is_abridged) = (shown[index].1 + 1, true),
                None if index_of.len() >= MOST_KINDS => is_abridged = true,
                None => {
                    index_of.insert(found.code, shown.len());
                    shown.push((found, 0));
                }
            }
        }
        emit(&shown.iter().map(|(found, more)| self.describe(found, *more)).collect::<String>());
        if is_abridged {
            self.say("`broadside check` lists every one");
        }
    }

    /// Shows a bar on a terminal, once the work turns out to be long.
    pub fn with_progress<T>(&self, work: impl FnOnce(Progress) -> T) -> T {
        let (started, bar) = (Instant::now(), std::sync::OnceLock::new());
        let result = work(&|done, total| {
            if self.is_terminal && !self.quiet && started.elapsed() > PATIENCE {
                let style = || {
                    indicatif::ProgressStyle::with_template("{wide_bar} {pos}/{len} songs")
                        .unwrap_or_else(|_| indicatif::ProgressStyle::default_bar())
                };
                bar.get_or_init(|| indicatif::ProgressBar::new(total as u64).with_style(style()))
                    .set_position(done as u64);
            }
        });
        bar.get().into_iter().for_each(indicatif::ProgressBar::finish_and_clear);
        result
    }
}
