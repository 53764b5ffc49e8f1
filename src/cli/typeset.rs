//! The main job: write the files of a book and its editions, and say how it went.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use super::arguments::Arguments;
use super::console::{Console, count, tally};
use super::save::{save, unwritable, write_pieces};
use crate::book::Request;
use crate::book::publish::{Caches, Names, Publication, Summary, publish};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::output::Pieces;

#[derive(Default)]
pub struct Run {
    pub succeeded: bool,
    pub opened: Vec<PathBuf>,
    pub written: Vec<PathBuf>,
}

pub fn typeset(request: &Request, arguments: &Arguments, console: &Console, caches: Option<&mut Caches>) -> Run {
    let names = Names {
        output: arguments.output.as_deref(),
        page_list: arguments.page_list.as_deref(),
        per_song: arguments.per_song.as_deref(),
    };
    let Publication { files, summaries, mut diagnostics, opened } =
        console.with_progress(|progress| publish(request, &names, caches, progress));
    let mut run = Run { opened, ..Run::default() };
    if diagnostics.iter().all(|found| found.severity < Severity::Error) {
        let (piped, stored): (Vec<_>, Vec<_>) = files.into_iter().partition(|(path, _)| path.as_os_str() == "-");
        let make = |folder: &Path| std::fs::create_dir_all(folder).map_err(|error| unwritable(folder, &error));
        let written = names
            .per_song
            .map_or(Ok(()), make)
            .and_then(|()| piped.iter().try_for_each(|(_, pieces)| pipe(pieces)))
            .and_then(|()| save(&stored, &run.opened));
        run.succeeded = written.is_ok();
        run.written = stored.into_iter().map(|(path, _)| path).collect();
        diagnostics.extend(written.err());
    }
    console.sum_up(&diagnostics);
    if !run.succeeded {
        console.say(&format!("nothing was written: {}", tally(&diagnostics, Severity::Error)));
        return run;
    }
    for Summary { output, songs, pages, warnings } in summaries {
        let counts = [count(songs, "song"), count(pages, "page"), count(warnings, "warning")];
        console.say(&format!("{}: {}", output.display(), counts.join(", ")));
    }
    run
}

fn pipe(pieces: &Pieces) -> Result<(), Diagnostic> {
    let out = std::io::stdout();
    if out.is_terminal() && pieces[0].starts_with(b"%PDF") {
        return Err(Diagnostic::error(
            Code::CannotWrite,
            "a PDF is not written to a terminal",
            "redirect it with > or |, or give -o FILE.pdf",
        ));
    }
    write_pieces(out, pieces).map_err(|error| unwritable(Path::new("standard output"), &error))
}
