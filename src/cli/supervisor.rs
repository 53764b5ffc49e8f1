//! Where memory is short, it may run out before the budget foresees it, and then a process cannot say what to do. So
//! there the work is done by a child, whose end is put into words.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, ExitCode, Stdio};

use rustix::process::{Pid, Resource, Signal, getrlimit, kill_process, set_parent_process_death_signal};
use signal_hook::consts::{SIGKILL, TERM_SIGNALS};
use signal_hook::iterator::Signals;

use super::Status;
use crate::source::Budget;
use crate::world::{Disk, World};

/// With more, one step that the budget misjudges will hardly take it all.
const AMPLE_BYTES: u64 = 2 << 30;
/// Set for the child.
const MARK: &str = "BROADSIDE_SUPERVISED";
/// How Rust starts to report a failed allocation, and a panic.
const LAST_WORDS: [&str; 2] = ["memory allocation of", "thread '"];
const LACK_OF_MEMORY: [&str; 3] = ["memory allocation of", "TryReserveError", "OutOfMemory"];

/// `None` if this process is to do the work itself.
pub fn supervise() -> Option<Status> {
    if std::env::var_os(MARK).is_some() {
        _ = set_parent_process_death_signal(Some(Signal::TERM));
        return None;
    }
    // Under `ulimit` an allocation fails, of which Rust speaks. Otherwise the kernel kills without a word.
    let ulimit = [Resource::As, Resource::Data].into_iter().filter_map(|kind| getrlimit(kind).current).min();
    let most = ulimit.or_else(|| Some(Disk.allowance()?.most).filter(|&most| most < AMPLE_BYTES))?;
    let messages = if ulimit.is_some() { Stdio::piped() } else { Stdio::inherit() };
    let mut command = Command::new(std::env::current_exe().ok()?);
    let mut child = command.args(std::env::args_os().skip(1)).env(MARK, "1").stderr(messages).spawn().ok()?;
    _ = pass_signals_to(&child);
    let last_words = child.stderr.take().map(pass_on).unwrap_or_default();
    let status = child.wait().ok();
    let signal = status.and_then(|status| status.signal());
    if signal == Some(SIGKILL) || signal.is_some() && LACK_OF_MEMORY.iter().any(|sign| last_words.contains(sign)) {
        return Some(Err(Budget::refusal_at(most)));
    }
    _ = io::stderr().write_all(last_words.as_bytes());
    if let Some(signal) = signal {
        _ = signal_hook::low_level::emulate_default_handler(signal);
    }
    let code = status.and_then(|status| status.code());
    Some(Ok(code.map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8))))
}

/// So that this process ends only once the child has tidied up.
fn pass_signals_to(child: &Child) -> io::Result<()> {
    let child = Pid::from_child(child);
    let mut signals = Signals::new(TERM_SIGNALS)?;
    let pass = move || {
        for signal in signals.forever().filter_map(Signal::from_named_raw) {
            _ = kill_process(child, signal);
        }
    };
    std::thread::Builder::new().spawn(pass).map(drop)
}

/// Shows the child's messages as they come, and returns what it says in dying.
fn pass_on(messages: impl Read) -> String {
    let mut last_words = String::new();
    for line in BufReader::new(messages).split(b'\n').map_while(Result::ok) {
        let line = format!("{}\n", String::from_utf8_lossy(&line));
        if last_words.is_empty() && !LAST_WORDS.iter().any(|start| line.starts_with(start)) {
            _ = io::stderr().write_all(line.as_bytes());
        } else {
            last_words += &line;
        }
    }
    last_words
}
