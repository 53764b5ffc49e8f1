//! The `broadside` command.

fn main() -> std::process::ExitCode {
    broadside::run_command_line()
}
