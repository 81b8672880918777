//! `sixmat fmt`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use similar::TextDiff;

use super::failure::Failure;
use super::files::{self, SourceOptions};
use super::folders::{self, Choice};
use super::report;
use crate::diagnostic::printable;
use crate::source::Encoding;

const DETAILS: &str = "\
5MAT, MCL and instruction files have no formatter. A file with errors of syntax is left as it is. A
file keeps its encoding, its byte-order mark and the line ending of its first line.

Examples:
  sixmat fmt pi.7mat life.6mat power.matrexp
  sixmat fmt --check .
  sixmat fmt - --lang matrexp < rough.txt";

/// After this long, a diff that is right will do instead of the shortest.
const DIFF_TIME: Duration = Duration::from_secs(1);

/// Lay programs out in the standard way, in place
#[derive(clap::Args)]
#[command(after_help = DETAILS)]
pub(super) struct Arguments {
    /// The programs, or folders of them; `-` filters standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Change nothing; show a diff and fail if any file is not formatted
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    source: SourceOptions,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let language = &arguments.source.language;
    folders::for_each(&arguments.files, language, |path, choice| {
        format_file(path, choice, arguments)
    })
}

fn format_file(path: &Path, choice: Choice, arguments: &Arguments) -> Result<(), Failure> {
    let name = files::display_name(path);
    let no_formatter = |what: &str| match choice {
        Choice::InFolder => Ok(()),
        Choice::Named => Err(Failure::Message(format!(
            "there is no formatter for {what}, so `{name}` was left as it is"
        ))),
    };
    if arguments.source.language.is_instruction_file(path) {
        return no_formatter("instruction files");
    }
    let (language, saved) = (arguments.source.language.resolve(path)?, files::read(path)?);
    let program = arguments.source.decode(language, path, saved.clone());
    let report = program.format_decoded();
    if report.value.is_none() && !report.has_errors() {
        return no_formatter(language.name());
    }
    let new = report::accept(report)?;
    let formatted = Encoding::of(&saved).encode(&new);
    if arguments.check && formatted != saved {
        return Err(not_formatted(&name, program.text(), &new));
    }
    // A file that is already right keeps its modification time.
    if arguments.check || (formatted == saved && !files::is_standard_stream(path)) {
        return Ok(());
    }
    files::write(path, &formatted)
}

/// Shows how the decoded text would change, and gives the failure.
fn not_formatted(name: &str, old: &str, new: &str) -> Failure {
    if old == new {
        return Failure::Message(format!("`{name}` is not formatted: it mixes line endings"));
    }
    // The verdict matters even when nobody reads the diff.
    if let Err(error) = write_diff(name, old, new)
        && let failure @ Failure::Message(_) = Failure::from(error)
    {
        failure.report();
    }
    let pairs = old.split_inclusive('\n').zip(new.split_inclusive('\n'));
    let line = 1 + pairs.take_while(|(old, new)| old == new).count();
    Failure::Message(format!("`{name}` is not formatted, from line {line}"))
}

fn write_diff(name: &str, old: &str, new: &str) -> io::Result<()> {
    let diff = TextDiff::configure()
        .timeout(DIFF_TIME)
        .diff_lines(old, new);
    let diff = printable(&diff.unified_diff().header(name, name).to_string());
    let mut output = report::standard_output();
    for line in diff.lines() {
        let colour = match line.as_bytes().first() {
            Some(b'-') => Some(report::Color::Red),
            Some(b'+') => Some(report::Color::Green),
            Some(b'@') => Some(report::Color::Cyan),
            _ => None,
        };
        report::write_in(&mut output, colour, line)?;
        writeln!(output)?;
    }
    output.flush()
}
