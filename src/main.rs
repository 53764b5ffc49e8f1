//! The `broadside` command.

/// Typesetting makes many small allocations, on which the system allocator spends a fifth of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    broadside::run_command_line()
}
