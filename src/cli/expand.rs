//! `sixmat expand`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use super::failure::Failure;
use super::files::SourceOptions;
use super::report;
use crate::diagnostic::printable;

const FOR_7MAT: &str = "`expand` is for 6MAT; to see the 6MAT that each statement of a 7MAT \
    program becomes, use `sixmat compile --emit 6mat`";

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
    let program = arguments.source.load(&arguments.file)?;
    match program.language().name() {
        "6MAT" => {}
        "7MAT" => return Err(Failure::Usage(FOR_7MAT.to_owned())),
        _ => return Err(Failure::unsuitable("expand", "6MAT", program.language())),
    }
    let report = program.expand(arguments.line.map_or(0..=usize::MAX, |line| line..=line));
    // The calls that do expand are shown even when others fail: that is when they are wanted most.
    let has_errors = report.has_errors();
    let calls = report::accept(report)?;
    if let Some(line) = arguments.line.filter(|_| calls.is_empty() && !has_errors) {
        return Err(Failure::Message(format!(
            "no instruction starts on line {line}"
        )));
    }
    let mut output = BufWriter::new(io::stdout().lock());
    for call in calls {
        writeln!(output, "{}", printable(&call.tree))?;
    }
    output.flush()?;
    Ok(if has_errors {
        ExitCode::FAILURE
    } else {
        ExitCode::SUCCESS
    })
}
