//! `sixmat fmt`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::failure::Failure;
use super::files::{self, SourceOptions};
use crate::language::Formatted;
use crate::source::Encoding;

const DETAILS: &str = "\
6MAT, Matag and Matrexp have formatters. A file with errors is left as it is. A file keeps its
encoding, its byte-order mark and the line ending of its first line.

Examples:
  sixmat fmt life.6mat power.matrexp
  sixmat fmt --check *.6mat
  sixmat fmt - --lang matrexp < rough.txt";

/// Lay programs out in the standard way, in place
#[derive(clap::Args)]
#[command(after_help = DETAILS)]
pub(super) struct Arguments {
    /// The programs; `-` filters standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Change nothing, and fail if any file is not formatted
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    source: SourceOptions,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    files::for_each(&arguments.files, |path| format_file(path, arguments))
}

fn format_file(path: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let (loaded, saved) = arguments.source.load_and_keep(path)?;
    let name = files::display_name(path);
    let text = match loaded
        .prepare(|request, diagnostics| Some(loaded.language.format(request, diagnostics)))?
    {
        Formatted::Text(text) => text,
        Formatted::Refused => return Err(Failure::Reported),
        Formatted::NoFormatter => {
            return Err(Failure::Message(format!(
                "there is no formatter for {}, so `{name}` was left as it is",
                loaded.language.name()
            )));
        }
    };
    let formatted = Encoding::of(&saved).encode(&text);
    if arguments.check && formatted != saved {
        let same = formatted
            .iter()
            .zip(&saved)
            .take_while(|(new, old)| new == old);
        let line = 1 + same.filter(|&(&byte, _)| byte == b'\n').count();
        return Err(Failure::Message(format!(
            "`{name}` is not formatted, from line {line}"
        )));
    }
    // A file that is already right keeps its modification time.
    if arguments.check || (formatted == saved && !files::is_standard_stream(path)) {
        return Ok(());
    }
    files::write(path, &formatted)
}
