//! `sixmat expand`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::failure::Failure;
use super::files::SourceOptions;
use super::report;
use crate::diagnostic::printable;
use crate::language::Language;
use crate::languages::sixmat::SixMat;
use crate::languages::sixmat::outline::Outline;
use crate::source::Span;

/// Show how each 6MAT instruction expands, rule by rule
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  sixmat expand life.6mat\n  sixmat expand life.6mat --line 12")]
pub(super) struct Arguments {
    /// The program; `-` is standard input
    file: PathBuf,

    /// Show only the instructions that start on line N
    #[arg(long, value_name = "N")]
    line: Option<usize>,

    #[command(flatten)]
    source: SourceOptions,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let loaded = arguments.source.load(&arguments.file)?;
    if loaded.language.name() != SixMat.name() {
        return Err(Failure::unsuitable("expand", "6MAT", loaded.language));
    }
    // The calls that do expand are shown even when others fail: that is when they are wanted most.
    let mut outline = None;
    let (accepted, diagnostics) = loaded.analyse(|request, diagnostics| {
        outline = Outline::new(request, diagnostics);
        Some(())
    });
    report::show(&loaded.sources, &diagnostics);
    let outline = outline.ok_or(Failure::Reported)?;
    let line_of = |site: &Span| {
        loaded
            .sources
            .file(site.file)
            .position(site.start as usize)
            .line
    };
    let mut trees = outline
        .trees(|site| arguments.line.is_none_or(|line| line == line_of(&site)))
        .peekable();
    if let (Some(line), None, Some(())) = (arguments.line, trees.peek(), accepted) {
        return Err(Failure::Message(format!(
            "no instruction starts on line {line}"
        )));
    }
    let mut output = BufWriter::new(io::stdout().lock());
    trees.try_for_each(|tree| writeln!(output, "{}", printable(&tree)))?;
    output.flush()?;
    accepted
        .map(|()| ExitCode::SUCCESS)
        .ok_or(Failure::Reported)
}
