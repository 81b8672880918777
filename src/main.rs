//! The `sixmat` command.

fn main() -> std::process::ExitCode {
    sixmat::cli::main()
}
