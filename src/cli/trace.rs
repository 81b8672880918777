//! `sixmat trace`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::failure::{Failure, LIMIT_STATUS};
use super::files::{self, SourceOptions, is_standard_stream};
use super::run::ProgramOptions;
use super::{report, standard_input};
use crate::backend::optimizer::Level;
use crate::languages::{self, support::counted};
use crate::tools::trace::{Trace, trace};

const EXAMPLES: &str = "\
Examples:
  sixmat trace automaton.6mat -o automaton.html
  sixmat trace brainfuck.6mat --in hello.bf --max-lifetimes 1000";

/// Record a run of 5MAT, 6MAT or 7MAT as a web page that replays it
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The program; `-` is standard input
    file: PathBuf,

    /// Where to write the page; `-` is standard output [default: FILE with the extension .html]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,

    /// Record at most N lifetimes
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u64).range(1..))]
    max_lifetimes: u64,

    #[command(flatten)]
    source: SourceOptions,

    #[command(flatten)]
    program: ProgramOptions,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let destination = arguments.destination()?;
    let program = arguments
        .program
        .apply(arguments.source.load(&arguments.file)?);
    let language = languages::as_format(program.language().0)
        .ok_or_else(|| Failure::unsuitable("trace", "5MAT, 6MAT and 7MAT", program.language()))?;
    let (compiled, file) = report::accept(program.report(|request, diagnostics| {
        Some((
            language.load_format(request, Level::None, diagnostics)?,
            request.file,
        ))
    }))?;
    let mut options = program.run_options().runtime;
    options.max_lifetimes = Some(arguments.max_lifetimes);
    let mut input = standard_input::open(arguments.program.input.as_deref())?;
    let Trace {
        html,
        lifetimes,
        cuts,
        has_run_out_of_memory,
    } = trace(&compiled, (program.sources(), file), &options, &mut *input)?;
    arguments.source.write(&destination, html.as_bytes())?;
    let mut lines = cuts;
    if !is_standard_stream(&destination) {
        let lifetimes = counted(lifetimes as u64, "lifetime", "lifetimes");
        lines.insert(0, format!("Wrote {lifetimes} to {}", destination.display()));
    }
    lines.iter().for_each(|line| report::status(line));
    Ok(ExitCode::from(if has_run_out_of_memory {
        LIMIT_STATUS
    } else {
        0
    }))
}

impl Arguments {
    fn destination(&self) -> Result<PathBuf, Failure> {
        let path = match &self.output {
            Some(path) => path.clone(),
            None if is_standard_stream(&self.file) => self.file.clone(),
            None => self.file.with_extension("html"),
        };
        let inputs = [&self.file].into_iter().chain(&self.source.macros);
        files::refuse_to_replace(inputs.chain(&self.program.input), &path)?;
        Ok(path)
    }
}
