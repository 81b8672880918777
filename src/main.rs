//! The `sixmat` command.

#[cfg(not(target_family = "wasm"))]
fn main() -> std::process::ExitCode {
    sixmat::cli::main()
}

/// WebAssembly has the library, but no command.
#[cfg(target_family = "wasm")]
fn main() {}
