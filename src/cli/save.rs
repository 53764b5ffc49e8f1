//! Writing files so that no failure or interruption leaves half of one, or any litter.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};

use signal_hook::flag;
use tempfile::TempPath;

use crate::diagnostic::{Code, Diagnostic};
use crate::output::Pieces;

pub fn unwritable(path: &Path, error: &io::Error) -> Diagnostic {
    let remedy = match error.kind() {
        io::ErrorKind::NotFound if path.is_symlink() => {
            "it is a link into a folder that is not there; create that first"
        }
        io::ErrorKind::InvalidFilename if path.is_symlink() => "it is a link that leads back to itself; remove it",
        io::ErrorKind::NotFound => "create its folder first",
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
            "free some space on the disk"
        }
        io::ErrorKind::BrokenPipe => "the program that was to read it stopped early",
        _ => "close it in other programs, or choose another place with -o",
    };
    Diagnostic::error(Code::CannotWrite, format!("it cannot be written: {}", error.kind()), remedy)
        .in_file(path.display())
}

/// While temporary files exist, Ctrl-C and its kin are only noted; they take effect once those are gone.
struct Interruptions {
    allowed: Arc<AtomicBool>,
    noted: Arc<AtomicUsize>,
}

static INTERRUPTIONS: LazyLock<Interruptions> = LazyLock::new(|| {
    let (allowed, noted) = (Arc::new(AtomicBool::new(true)), Arc::new(AtomicUsize::new(0)));
    // A handler would undo nohup, which shows in that it takes the terminal away.
    #[cfg(unix)]
    let others = io::IsTerminal::is_terminal(&io::stderr()).then_some(signal_hook::consts::SIGHUP);
    #[cfg(not(unix))]
    let others = None;
    for &signal in signal_hook::consts::TERM_SIGNALS.iter().chain(&others) {
        _ = flag::register_conditional_default(signal, allowed.clone());
        _ = flag::register_usize(signal, noted.clone(), signal as usize);
    }
    // A limit on file size then fails the write rather than ending the process.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
    Interruptions { allowed, noted }
});

/// Writes all the files beside their places, then renames them. None of `inputs` is overwritten.
pub fn save(files: &[(PathBuf, Pieces)], inputs: &[PathBuf]) -> Result<(), Diagnostic> {
    for (path, real) in files.iter().filter_map(|(path, _)| Some((path, path.canonicalize().ok()?))) {
        let size = |path: &Path| path.metadata().map(|about| about.len()).ok();
        let own_size = size(&real);
        if inputs.iter().any(|input| size(input) == own_size && input.canonicalize().is_ok_and(|input| input == real)) {
            return Err(Diagnostic::error(
                Code::CannotWrite,
                "this is one of the inputs, which are never overwritten",
                "choose another name with -o",
            )
            .in_file(path.display()));
        }
    }
    let signals = &*INTERRUPTIONS;
    signals.allowed.store(false, Ordering::SeqCst);
    let prepared: Result<Vec<_>, _> =
        files.iter().map(|(path, pieces)| prepare(path, pieces).map_err(|error| unwritable(path, &error))).collect();
    let result = prepared.and_then(|prepared| {
        let wanted = prepared.into_iter().flatten().filter(|_| signals.noted.load(Ordering::SeqCst) == 0);
        wanted.into_iter().try_for_each(|(temporary, path)| {
            temporary.persist(&path).map_err(|failure| unwritable(&path, &failure.error))
        })
    });
    signals.allowed.store(true, Ordering::SeqCst);
    if let signal @ 1.. = signals.noted.load(Ordering::SeqCst) {
        _ = signal_hook::low_level::emulate_default_handler(signal as i32);
    }
    result
}

pub fn write_pieces(file: impl Write, pieces: &Pieces) -> io::Result<()> {
    const BUFFER_BYTES: usize = 256 << 10;
    let mut file = io::BufWriter::with_capacity(BUFFER_BYTES, file);
    for piece in pieces {
        file.write_all(piece)?;
    }
    file.flush()
}

/// The file that a path leads to, which need not exist.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = path.read_link() else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(target);
    }
    Err(io::ErrorKind::InvalidFilename.into())
}

/// The temporary file and where it goes; `None` for a device or pipe, which is written directly.
fn prepare(path: &Path, pieces: &Pieces) -> io::Result<Option<(TempPath, PathBuf)>> {
    let existing = path.metadata().ok();
    if existing.as_ref().is_some_and(|about| !about.is_file()) {
        return write_pieces(std::fs::File::create(path)?, pieces).map(|()| None);
    }
    let path = behind_links(path)?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Created as any other file is, and so with the usual permissions rather than a temporary file's private ones.
    let mut temporary =
        tempfile::Builder::new().prefix(".broadside-").make_in(folder, |path| std::fs::File::create_new(path))?;
    write_pieces(&mut temporary, pieces)?;
    existing.map_or(Ok(()), |about| temporary.as_file().set_permissions(about.permissions()))?;
    Ok(Some((temporary.into_temp_path(), path)))
}
