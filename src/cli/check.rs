//! `sixmat check`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::compile::MemoryOption;
use super::failure::Failure;
use super::files::{self, SourceOptions};
use super::watch::Watcher;
use super::{folders, report};
use crate::diagnostic::json;
use crate::languages::sixmat::SixMat;
use crate::tools::editor::FileKind;
use crate::{Diagnostic, Language};

/// Report errors and warnings, and run nothing
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  sixmat check *.6mat mine.g\n  sixmat check examples\n  sixmat check --deny-warnings --message-format json life.6mat"
)]
pub(super) struct Arguments {
    /// The programs and instruction files, or folders of them; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    source: SourceOptions,

    #[command(flatten)]
    memory: MemoryOption,

    /// How to show diagnostics
    #[arg(long, value_name = "FORMAT", default_value = "human")]
    message_format: MessageFormat,

    /// Check again whenever a file, or one that it includes, changes
    #[arg(long)]
    watch: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum MessageFormat {
    /// With source, on standard error
    Human,
    /// One object a line, on standard output
    Json,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    if !arguments.watch {
        return check_all(arguments);
    }
    let named = || folders::watched(&arguments.files, &arguments.source);
    let watcher = Watcher {
        named: &named,
        loader: &arguments.source.loader,
    };
    Err(watcher.repeat(|| Ok(check_all(arguments)? == ExitCode::SUCCESS)))
}

fn check_all(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let language = &arguments.source.language;
    folders::for_each(&arguments.files, language, |path, _| {
        check_file(path, arguments)
    })
}

fn check_file(path: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let diagnostics = if arguments.source.language.is_instruction_file(path) {
        check_instruction_file(path, &arguments.source)?
    } else {
        arguments
            .source
            .load(path)?
            .max_memory(arguments.memory.max_memory.0)
            .check()
    };
    let shown = match arguments.message_format {
        MessageFormat::Human => {
            report::show_all(&diagnostics);
            Ok(())
        }
        MessageFormat::Json => diagnostics.iter().try_for_each(|found| {
            files::print(format!(
                "{}\n",
                json::to_value(&found.sources, &found.original)
            ))
        }),
    };
    match shown {
        // The verdict matters even when nobody reads the reasons.
        Ok(()) | Err(Failure::ClosedPipe) if diagnostics.iter().any(Diagnostic::is_error) => {
            Err(Failure::Reported)
        }
        Err(Failure::ClosedPipe) => Ok(()),
        shown => shown,
    }
}

/// The file is loaded as a program would be, since its rules may call those of the `-m` files.
fn check_instruction_file(path: &Path, source: &SourceOptions) -> Result<Vec<Diagnostic>, Failure> {
    let report = source
        .load_as(Language(&SixMat), path)?
        .report(|request, diagnostics| {
            FileKind::Instructions.check(request, diagnostics);
            Some(())
        });
    Ok(report.diagnostics)
}
