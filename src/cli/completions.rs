//! `sixmat completions`.

use std::process::ExitCode;

use clap::CommandFactory;
use clap_complete::Shell;

use super::failure::Failure;
use super::{CommandLine, files};

const EXAMPLES: &str = "\
Examples:
  sixmat completions bash > ~/.local/share/bash-completion/completions/sixmat
  sixmat completions fish > ~/.config/fish/completions/sixmat.fish
  sixmat completions zsh > ~/.zfunc/_sixmat";

/// Print a script that completes sixmat's arguments in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The shell
    #[arg(ignore_case = true)]
    shell: Shell,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    // The generator panics if it cannot write, so it never sees the pipe.
    let mut script = Vec::new();
    clap_complete::generate(
        arguments.shell,
        &mut CommandLine::command(),
        "sixmat",
        &mut script,
    );
    files::print(script)?;
    Ok(ExitCode::SUCCESS)
}
