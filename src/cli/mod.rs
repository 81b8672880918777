//! The command line: the only code that touches files and the terminal.

mod arguments;
mod check;
mod compile;
mod completions;
mod debug;
mod expand;
mod explain;
mod failure;
mod files;
mod fmt;
mod folders;
mod loader;
mod lsp;
mod man;
mod print;
mod profile;
mod prompt;
mod replace;
mod report;
mod run;
mod standard_input;
mod test;
mod trace;
mod watch;

use std::env;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::diagnostic::printable;
use failure::Failure;

const EXAMPLES: &str = "\
Examples:
  sixmat run hello.7mat          Run a program
  sixmat compile hello.6mat      Write hello.5mat
  sixmat print '~r cat~:p~%' 3   Apply a FORMAT string
  sixmat check .                 Report errors and warnings in a folder
  sixmat explain COPYC!          Describe an instruction or an error code

Exit status: 0 ended; 1 refused or failed; 2 wrong command line; 3 reached a limit.";

/// A toolchain for 7MAT, 6MAT, 5MAT, 4MAT, Matag, Matrexp and MCL
#[derive(Parser)]
#[command(name = "sixmat", version, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(run::Arguments),
    Print(print::Arguments),
    Compile(compile::Arguments),
    Check(check::Arguments),
    Test(test::Arguments),
    Expand(expand::Arguments),
    Explain(explain::Arguments),
    Debug(debug::Arguments),
    Trace(trace::Arguments),
    Fmt(fmt::Arguments),
    Lsp(lsp::Arguments),
    Completions(completions::Arguments),
    Man(man::Arguments),
}

/// Carries out this process's command line.
pub fn main() -> ExitCode {
    let words = arguments::protect_numbers(compile::without_pass_switches(env::args_os()));
    let result = match CommandLine::try_parse_from(words) {
        Ok(command_line) => execute(command_line.command),
        Err(error) => show_instead(&error),
    };
    result.unwrap_or_else(Failure::report)
}

/// Shows the help, the version, or what is wrong with the command line.
fn show_instead(error: &clap::Error) -> Result<ExitCode, Failure> {
    if !error.use_stderr() {
        error.print()?;
        io::stdout().flush()?;
    } else if env::args_os().any(|argument| is_unprintable(&argument.to_string_lossy())) {
        // clap quotes arguments as they are, so its own colours cannot be told from theirs.
        report::status(error.to_string().trim_end());
    } else {
        // There is nowhere left to report a failure.
        let _ = error.print();
    }
    Ok(ExitCode::from(error.exit_code() as u8))
}

fn is_unprintable(text: &str) -> bool {
    printable(text) != text
}

fn execute(command: Command) -> Result<ExitCode, Failure> {
    match command {
        Command::Run(arguments) => run::execute(&arguments),
        Command::Print(arguments) => print::execute(&arguments),
        Command::Compile(arguments) => compile::execute(&arguments),
        Command::Expand(arguments) => expand::execute(&arguments),
        Command::Explain(arguments) => explain::execute(&arguments),
        Command::Check(arguments) => check::execute(&arguments),
        Command::Test(arguments) => test::execute(&arguments),
        Command::Debug(arguments) => debug::execute(&arguments),
        Command::Trace(arguments) => trace::execute(&arguments),
        Command::Fmt(arguments) => fmt::execute(&arguments),
        Command::Lsp(arguments) => lsp::execute(&arguments),
        Command::Completions(arguments) => completions::execute(&arguments),
        Command::Man(arguments) => man::execute(&arguments),
    }
}
