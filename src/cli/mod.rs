//! The command line.

mod arguments;
mod console;
mod save;
#[cfg(target_os = "linux")]
mod supervisor;
mod typeset;
mod watch;
mod wildcards;

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command, Options};
use self::console::Console;
use crate::book::{self, Request};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::limits;
use crate::source::Origin;
use crate::style::sheet;

const WRONG_USAGE: u8 = 2;

/// Reads the process's arguments and does what they say.
pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let result = match &arguments.command {
        None => with_request(&arguments.inputs, &arguments.options, |request, console| match arguments.watch {
            true => watch::watch(&request, &arguments, console),
            false => Ok(typeset::typeset(&request, &arguments, console, None).succeeded),
        }),
        Some(Command::Check { inputs, json, options }) => {
            with_request(inputs, options, |request, console| check(request, *json, console))
        }
        Some(Command::Init { folder }) => init(folder),
        Some(Command::Styles { name }) => styles(name.as_deref()),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "broadside", &mut script);
            print(&script)
        }
    };
    result.unwrap_or_else(|error| {
        Console::new(false).show(&[error]);
        ExitCode::FAILURE
    })
}

type Status = Result<ExitCode, Diagnostic>;

/// A reader that stops early, as `head` does, is no failure.
fn print(bytes: &[u8]) -> Status {
    match std::io::stdout().write_all(bytes) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => {
            Err(save::unwritable(Path::new("standard output"), &error))
        }
        _ => Ok(ExitCode::SUCCESS),
    }
}

fn with_request(
    inputs: &[PathBuf],
    options: &Options,
    work: impl FnOnce(Request, &Console) -> Result<bool, Diagnostic>,
) -> Status {
    let (console, settings, mut style) = (Console::new(options.quiet), options.settings(), sheet::default_style());
    if let Err(refusal) = settings.iter().try_for_each(|(key, value)| style.set(key, value)) {
        console.show(&[refusal]);
        return Ok(ExitCode::from(WRONG_USAGE));
    }
    #[cfg(target_os = "linux")]
    if let Some(status) = supervisor::supervise() {
        return status;
    }
    // Where no thread can be started, rayon falls back to this one.
    _ = rayon::ThreadPoolBuilder::new()
        .num_threads(options.jobs.map_or(0, usize::from))
        .use_current_thread()
        .build_global();
    let mut root = options.root.clone();
    let inputs = inputs.iter().flat_map(|path| wildcards::expand(path)).map(|path| match path.as_os_str() == "-" {
        false => Ok(Origin { path, bytes: None }),
        true => {
            let mut bytes = Vec::new();
            let read = std::io::stdin().take(limits::FILE_BYTES + 1).read_to_end(&mut bytes);
            read.map_err(|error| {
                Diagnostic::error(
                    Code::UnreadableFile,
                    format!("standard input cannot be read: {error}"),
                    "give a file instead",
                )
            })?;
            root = root.take().or((inputs.len() == 1).then(|| ".".into()));
            Ok(Origin { path: "stdin".into(), bytes: Some(bytes.into()) })
        }
    });
    let inputs = inputs.collect::<Result<_, Diagnostic>>()?;
    let (style, edition) = (options.style.clone(), options.edition.clone());
    let request = Request {
        inputs,
        style,
        settings,
        edition,
        root,
        strict: options.strict,
        keep_going: options.keep_going,
        ..Request::default()
    };
    Ok(if work(request, &console)? { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn check(request: Request, json: bool, console: &Console) -> Result<bool, Diagnostic> {
    let outcome = console.with_progress(|progress| book::check(&request, progress));
    if json {
        let describe = |found: &Diagnostic| {
            serde_json::json!({
                "file": found.file(), "line": found.line(), "column": found.column(),
                "severity": found.severity().to_string(), "message": found.message(), "remedy": found.remedy(),
                "code": found.code(), "span": found.span(),
            })
        };
        print(format!("{:#}\n", outcome.diagnostics.iter().map(describe).collect::<serde_json::Value>()).as_bytes())?;
    } else {
        console.show(&outcome.diagnostics);
        let songs = outcome
            .book
            .as_ref()
            .map_or(String::new(), |book| format!("{}, ", console::count(book.songs.len(), "song")));
        console.say(&format!(
            "checked: {songs}{}, {}",
            console::tally(&outcome.diagnostics, Severity::Error),
            console::tally(&outcome.diagnostics, Severity::Warning)
        ));
    }
    Ok(outcome.book.is_some())
}

fn init(folder: &Path) -> Status {
    let path = folder.join("book.toml");
    if path.symlink_metadata().is_ok() {
        return Err(Diagnostic::error(
            Code::CannotWrite,
            "there is a book here already",
            "edit it, or move it away first",
        )
        .in_file(path.display()));
    }
    let (text, songs) = book::init::manifest(folder)?;
    save::save(&[(path.clone(), vec![text.into_bytes()])], &[])?;
    Console::new(false).say(&format!(
        "{}: {}; edit it, then run: broadside {0}",
        path.display(),
        console::count(songs, "song file")
    ));
    Ok(ExitCode::SUCCESS)
}

fn styles(name: Option<&str>) -> Status {
    let summary = |(name, text): &(&str, &str)| {
        format!("{name:<12} {}\n", text.lines().next().unwrap_or_default().trim_start_matches("# "))
    };
    match name {
        Some(name) => print(sheet::built_in(name).ok_or_else(|| sheet::unknown_style(name))?.as_bytes()),
        None => print(sheet::BUILT_IN.iter().map(summary).collect::<String>().as_bytes()),
    }
}
