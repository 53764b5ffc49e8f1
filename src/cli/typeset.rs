//! The main job: make the book and each of its editions, and write the files.

use std::io::{IsTerminal, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::arguments::Arguments;
use super::console::{Console, count, tally};
use super::save::{save, unwritable};
use crate::book::{self, Book, Request, page_list};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::output::{pdf, png};
use crate::source::has_extension;

#[derive(Default)]
pub struct Run {
    pub succeeded: bool,
    pub opened: Vec<PathBuf>,
    pub written: Vec<PathBuf>,
}

/// `book.pdf` becomes `book-words.pdf`.
fn with_suffix(path: &Path, suffix: Option<&str>) -> PathBuf {
    let Some(suffix) = suffix else { return path.into() };
    let extension = path.extension().map_or(String::new(), |extension| format!(".{}", extension.to_string_lossy()));
    path.with_file_name(format!("{}-{suffix}{extension}", path.file_stem().unwrap_or_default().to_string_lossy()))
}

pub fn typeset(request: &Request, arguments: &Arguments, console: &Console) -> Run {
    let (mut run, mut diagnostics, mut files, mut summaries) = (Run::default(), Vec::new(), Vec::new(), Vec::new());
    let mut editions = vec![request.edition.clone()];
    while let Some(edition) = editions.pop() {
        let outcome = console
            .with_progress(|progress| book::build(&Request { edition: edition.clone(), ..request.clone() }, progress));
        // With -o there is one file to write; without, the book and all its editions.
        if edition.is_none() && arguments.output.is_none() {
            editions.extend(outcome.editions.into_iter().rev().map(Some));
        }
        let warnings = tally(&outcome.diagnostics, Severity::Warning);
        let known: rustc_hash::FxHashSet<&Diagnostic> = diagnostics.iter().collect();
        let new: Vec<_> = outcome.diagnostics.into_iter().filter(|found| !known.contains(found)).collect();
        diagnostics.extend(new);
        run.opened.extend(outcome.opened);
        let Some(book) = outcome.book else { break };
        let default = || {
            with_suffix(
                Path::new(&format!(
                    "{}.pdf",
                    crate::source::Files::new(std::sync::Arc::new(crate::world::Disk)).name_of(&request.inputs[0].path)
                )),
                edition.as_deref(),
            )
        };
        let output = arguments.output.clone().unwrap_or_else(default);
        let list = arguments
            .page_list
            .as_ref()
            .map(|list| with_suffix(list, edition.as_deref().filter(|_| request.edition.is_none())));
        summaries.push(format!(
            "{}: {}, {}, {warnings}",
            output.display(),
            count(book.songs.len(), "song"),
            count(book.document.pages.len(), "page")
        ));
        diagnostics.extend(render(book, &output, list, &mut files).err());
    }
    if diagnostics.iter().all(|found| found.severity < Severity::Error) {
        let (piped, stored): (Vec<_>, Vec<_>) = files.into_iter().partition(|(path, _)| path.as_os_str() == "-");
        let written = piped.iter().try_for_each(|(_, bytes)| pipe(bytes)).and_then(|()| save(&stored, &run.opened));
        (run.succeeded, run.written) = (written.is_ok(), stored.into_iter().map(|(path, _)| path).collect());
        diagnostics.extend(written.err());
    }
    console.sum_up(&diagnostics);
    match run.succeeded {
        true => summaries.iter().for_each(|summary| console.say(summary)),
        false => console.say(&format!("nothing was written: {}", tally(&diagnostics, Severity::Error))),
    }
    run
}

fn render(
    book: Book,
    output: &Path,
    list: Option<PathBuf>,
    files: &mut Vec<(PathBuf, Vec<u8>)>,
) -> Result<(), Diagnostic> {
    if let Some(list) = list {
        let bytes = page_list::to_csv(&book.songs).map_err(|error| unwritable(&list, &error.into()))?;
        files.push((list, bytes));
    }
    if !has_extension(output, "png") {
        files.push((output.into(), pdf::write(book.document, &book.fonts)?));
        return Ok(());
    }
    let pages = &book.document.pages;
    let name = |index: usize| {
        with_suffix(
            output,
            (pages.len() > 1).then(|| format!("{:01$}", index + 1, pages.len().to_string().len())).as_deref(),
        )
    };
    let pictures = pages
        .par_iter()
        .enumerate()
        .map(|(index, page)| Ok((name(index), png::render(page, &book.fonts, book.resolution)?)));
    files.extend(pictures.collect::<Result<Vec<_>, Diagnostic>>()?);
    Ok(())
}

fn pipe(bytes: &[u8]) -> Result<(), Diagnostic> {
    let mut out = std::io::stdout();
    if out.is_terminal() && bytes.starts_with(b"%PDF") {
        return Err(Diagnostic::error(
            Code::CannotWrite,
            "a PDF is not written to a terminal",
            "redirect it with > or |, or give -o FILE.pdf",
        ));
    }
    out.write_all(bytes).and_then(|()| out.flush()).map_err(|error| unwritable(Path::new("standard output"), &error))
}
