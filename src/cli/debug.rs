//! `sixmat debug`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::arguments::FormatArguments;
use super::failure::{Failure, LIMIT_STATUS};
use super::files::{self, SourceOptions, is_standard_stream};
use super::run::{ProgramOptions, refuse_arguments};
use super::{prompt, report};
use crate::size::ByteSize;
use crate::source::SIZE_LIMIT;
use crate::tools::debugger::Debugger;

/// Nobody is there to interrupt a script, so its commands pause after a few seconds' work.
const SCRIPT_MAX_STEPS: u64 = 100_000_000;

const EXAMPLES: &str = "\
Commands come from standard input, and `help` lists them. Without `--in`, the program has no input.

Examples:
  sixmat debug counter.6mat
  sixmat debug gcd.mcl --in numbers.txt
  printf 'break 19\\ncontinue\\n' | sixmat debug counter.6mat";

/// Step through a program in any language, forwards and backwards
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The program
    file: PathBuf,

    #[command(flatten)]
    source: SourceOptions,

    #[command(flatten)]
    program: ProgramOptions,

    #[command(flatten)]
    given: FormatArguments,

    /// Pause a command after N directives, commands or matrix evaluations [default: no limit in
    /// a terminal, 100000000 in a script]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_steps: Option<u64>,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let mut paths = arguments.program.input.iter().chain([&arguments.file]);
    if paths.any(|path| is_standard_stream(path)) {
        let message = "`debug` reads commands from standard input, so `-` cannot name a file";
        return Err(Failure::Usage(message.to_owned()));
    }
    let program = arguments
        .program
        .apply(arguments.source.load(&arguments.file)?)
        .arguments(arguments.given.read()?);
    refuse_arguments(!arguments.given.is_empty(), &program)?;
    let (executable, file) = report::accept(program.report(|request, diagnostics| {
        let executable = program.language().0.load_as_written(request, diagnostics)?;
        Some((executable, request.file))
    }))?;
    let (options, input) = (program.run_options(), arguments.read_input()?);
    let stepper = match executable.stepper(&options, &input) {
        Ok(stepper) => stepper,
        Err(limit) => {
            report::show(program.sources(), &[*limit]);
            return Ok(ExitCode::from(LIMIT_STATUS));
        }
    };
    let is_terminal = io::stdin().is_terminal();
    let usual_limit = if is_terminal {
        u64::MAX
    } else {
        SCRIPT_MAX_STEPS
    };
    let limit = arguments.max_steps.unwrap_or(usual_limit);
    let interrupted = Arc::new(AtomicBool::new(false));
    let mut debugger = Debugger::new(
        stepper,
        program.sources(),
        file,
        Arc::clone(&interrupted),
        limit,
    );
    if is_terminal {
        prompt::converse(&mut debugger, &interrupted)?;
    } else {
        prompt::follow_script(&mut debugger)?;
    }
    Ok(ExitCode::SUCCESS)
}

impl Arguments {
    /// All of the program's input, since going back replays it.
    fn read_input(&self) -> Result<Vec<u8>, Failure> {
        let Some(path) = &self.program.input else {
            return Ok(Vec::new());
        };
        let input = files::read(path)?;
        if input.len() < SIZE_LIMIT {
            return Ok(input);
        }
        Err(Failure::Message(format!(
            "`{}` is too long: `debug` holds the input in memory, and its limit is {}",
            path.display(),
            ByteSize(SIZE_LIMIT as u64)
        )))
    }
}
