//! `sixmat check`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::failure::Failure;
use super::files::{self, SourceOptions};
use super::report;
use crate::diagnostic::json;

/// Report errors and warnings, and run nothing
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sixmat check *.6mat\n  sixmat check --deny-warnings --message-format json life.6mat"
)]
pub(super) struct Arguments {
    /// The programs; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    source: SourceOptions,

    /// How to show diagnostics
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: MessageFormat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MessageFormat {
    /// With source, on standard error
    Human,
    /// One object a line, on standard output
    Json,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    files::for_each(&arguments.files, |path| check_file(path, arguments))
}

fn check_file(path: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let loaded = arguments.source.load(path)?;
    let (accepted, diagnostics) = loaded.analyse(|request, diagnostics| {
        loaded.language.check(request, diagnostics);
        Some(())
    });
    let shown = match arguments.message_format {
        MessageFormat::Human => {
            report::show(&loaded.sources, &diagnostics);
            Ok(())
        }
        MessageFormat::Json => diagnostics.iter().try_for_each(|diagnostic| {
            files::print(format!("{}\n", json::to_value(&loaded.sources, diagnostic)))
        }),
    };
    match shown {
        // The verdict matters even when nobody reads the reasons.
        Ok(()) | Err(Failure::ClosedPipe) => accepted.ok_or(Failure::Reported),
        failure => failure,
    }
}
