//! The `broadside` command.

use std::io::Write;
use std::process::ExitCode;

/// Typesetting makes many small allocations, on which the system allocator spends a fifth of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let status = broadside::run_command_line();
    // At a usual exit the allocator would first tidy all its memory, a thirtieth of the time for a large book.
    if status == ExitCode::SUCCESS && std::io::stdout().flush().is_ok() {
        signal_hook::low_level::exit(0);
    }
    status
}
