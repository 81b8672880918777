//! `sixmat test`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::failure::Failure;
use super::files::SourceOptions;
use super::folders::{self, Choice};
use super::report::{self, Color};
use super::watch::{self, Watcher};
use crate::diagnostic::{printable, terminal};
use crate::languages::sevenmat::SevenMat;
use crate::languages::sixmat::SixMat;
use crate::size::ByteSize;
use crate::tools::editor::FileKind;
use crate::{Language, TestResult};

const EXAMPLES: &str = "\
Examples:
  sixmat test words.7mat
  sixmat test macros.6mat mine.g
  sixmat test --watch .";

/// Run 7MAT's tests, and the `;;>` examples of 6MAT and instruction files
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The programs and instruction files, or folders of them; `-` is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    source: SourceOptions,

    /// A limit on each test's data, and on compiling it, such as 64M
    #[arg(long, value_name = "SIZE", default_value = "2G")]
    max_memory: ByteSize,

    /// List the tests that pass, too
    #[arg(short, long)]
    verbose: bool,

    /// Test again whenever a file, or one that it includes, changes
    #[arg(long)]
    watch: bool,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    if arguments.watch && !watch::join_watcher() {
        return Err(test_on_changes(arguments));
    }
    let (mut passed, mut failed) = (0, 0);
    let status = folders::for_each(
        &arguments.files,
        &arguments.source.language,
        |path, choice| {
            for result in test_file(path, choice, arguments)? {
                *(if result.failure.is_some() {
                    &mut failed
                } else {
                    &mut passed
                }) += 1;
                ignoring_closed_pipe(show(&result, arguments.verbose))?;
            }
            Ok(())
        },
    )?;
    ignoring_closed_pipe(writeln!(io::stdout(), "{passed} passed, {failed} failed"))?;
    Ok(if failed > 0 {
        ExitCode::FAILURE
    } else {
        status
    })
}

/// A test may never end, so each round has a process of its own.
fn test_on_changes(arguments: &Arguments) -> Failure {
    let source = &arguments.source;
    let named = || folders::watched(&arguments.files, source);
    let watcher = Watcher {
        named: &named,
        loader: &source.loader,
    };
    watcher.restart_process(|| {
        for program in named().iter().flat_map(|path| source.load(path)) {
            program.analyze();
        }
    })
}

fn test_file(
    path: &Path,
    choice: Choice,
    arguments: &Arguments,
) -> Result<Vec<TestResult>, Failure> {
    let source = &arguments.source;
    let (language, kind) = if source.language.is_instruction_file(path) {
        (Language(&SixMat), FileKind::Instructions)
    } else {
        let language = source.language.resolve(path)?;
        (language, FileKind::Program(language.0))
    };
    if ![Language(&SixMat), Language(&SevenMat)].contains(&language) {
        return match choice {
            Choice::InFolder => Ok(Vec::new()),
            Choice::Named => Err(Failure::unsuitable(
                "test",
                "7MAT, 6MAT and instruction files",
                language,
            )),
        };
    }
    let program = source
        .load_as(language, path)?
        .max_memory(arguments.max_memory.0);
    report::accept(program.test_as(kind))
}

fn show(result: &TestResult, is_verbose: bool) -> io::Result<()> {
    let (colour, verdict) = match result.failure {
        Some(_) => (Color::Red, "FAILED"),
        None if is_verbose => (Color::Green, "passed"),
        None => return Ok(()),
    };
    let mut output = report::standard_output();
    report::write_in(&mut output, Some(colour), verdict)?;
    writeln!(
        output,
        " {}",
        printable(&format!("{} ({})", result.name, result.span))
    )?;
    if let Some(failure) = &result.failure {
        for line in printable(&result.output).lines() {
            writeln!(output, "  > {line}")?;
        }
        terminal::write(&mut output, &failure.sources, &failure.original)?;
    }
    output.flush()
}

/// The verdict matters even when nobody reads the reasons.
fn ignoring_closed_pipe(result: io::Result<()>) -> Result<(), Failure> {
    match result.map_err(Failure::from) {
        Err(Failure::ClosedPipe) => Ok(()),
        other => other,
    }
}
