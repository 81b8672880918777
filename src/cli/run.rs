//! `sixmat run`.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use sixmat_runtime::Engine;
use sixmat_runtime::syntax::decode_escapes;

use super::failure::{Failure, LIMIT_STATUS};
use super::files::{SourceOptions, is_standard_stream};
use super::print::{ApplicationOptions, Job};
use super::replace::is_same_file;
use super::watch::{self, Watcher};
use super::{profile, report, standard_input};
use crate::Program;
use crate::language::Outcome;
use crate::languages::fourmat::Control;
use crate::size::ByteSize;
use crate::source::Sources;

const EXAMPLES: &str = "\
Examples:
  sixmat run hello.6mat
  echo 100 | sixmat run pi.7mat
  echo 100 | sixmat run pi.7mat --profile
  sixmat run life.5mat --max-lifetimes 50 --whole-tape
  sixmat run report.4mat -- '((ada 36) (alan 41))'
  echo '67*o' | sixmat run - --lang mcl";

/// Run a program in any language
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The program; `-` is standard input
    file: PathBuf,

    #[command(flatten)]
    source: SourceOptions,

    #[command(flatten)]
    program: ProgramOptions,

    #[command(flatten)]
    application: ApplicationOptions,

    /// Start again whenever the program, a file that it includes, or its `--in` changes
    #[arg(long)]
    watch: bool,

    /// 5MAT, 6MAT, 7MAT: stop after N lifetimes
    #[arg(long, value_name = "N")]
    max_lifetimes: Option<u64>,

    /// 5MAT, 6MAT, 7MAT: output each whole tape, with nothing between them
    #[arg(long)]
    whole_tape: bool,

    /// 5MAT, 6MAT, 7MAT: how to execute
    #[arg(long, default_value = "auto")]
    engine: EngineName,

    /// 5MAT, 6MAT, 7MAT: print the optimised code instead of running it
    #[arg(long)]
    dump_ir: bool,

    /// 5MAT, 6MAT, 7MAT: show the lifetimes and the time of each function and line, on standard error
    #[arg(long, conflicts_with_all = ["dump_ir", "log"])]
    profile: bool,

    /// 4MAT to 7MAT: append what the `~!` directives say to FILE; `-` is standard error
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,

    /// Matag, Matrexp, MCL: stop after N commands or matrix evaluations
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Matrexp: print the result
    #[arg(short = 'o', long)]
    print_result: bool,

    /// Matrexp: exit with the result
    #[arg(short = 'x', long)]
    exit_with_result: bool,
}

/// The options of every subcommand that executes a program.
#[derive(clap::Args)]
pub(super) struct ProgramOptions {
    /// Read the program's input from FILE
    #[arg(long = "in", value_name = "FILE")]
    pub(super) input: Option<PathBuf>,

    /// 5MAT, 6MAT, 7MAT: the first tape, with `.5mat` escapes
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    tape: Option<String>,

    /// 4MAT to 7MAT: `read-line` drops its line ending
    #[arg(long)]
    strip_newline: bool,

    /// A limit on the program's data, and on compiling it, such as 64M
    #[arg(long, value_name = "SIZE", default_value = "2G")]
    max_memory: ByteSize,
}

impl ProgramOptions {
    /// Gives `program` these settings.
    pub(super) fn apply(&self, program: Program) -> Program {
        program
            .first_tape(&decode_escapes(self.tape.as_deref().unwrap_or_default()))
            .strip_newline(self.strip_newline)
            .max_memory(self.max_memory.0)
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum EngineName {
    /// Interpret, and switch to machine code once that pays
    Auto,
    /// Always interpret
    Reference,
    /// Generate machine code at once
    Native,
}

impl Arguments {
    fn open_log(&self) -> Result<Option<Box<dyn Write>>, Failure> {
        open_log(self.log.as_deref(), &self.files_read())
    }

    fn files_read(&self) -> Vec<PathBuf> {
        let named = [&self.file]
            .into_iter()
            .chain(&self.source.macros)
            .chain(&self.program.input);
        named.cloned().chain(self.source.loader.paths()).collect()
    }

    /// Applies a `.4mat` file.
    fn apply(&self, program: &Program) -> Result<ExitCode, Failure> {
        let control = report::accept(program.report(Control::parse))?;
        let mut options = program.run_options();
        options.log = self.open_log()?.map(RefCell::new);
        let job = Job {
            control: &control,
            sources: program.sources(),
            options: &options,
            input: self.program.input.as_deref(),
        };
        self.application.carry_out(&job, &self.files_read())
    }

    fn load(&self) -> Result<Program, Failure> {
        let mut program = self
            .program
            .apply(self.source.load(&self.file)?)
            .engine(self.engine())
            .whole_tape(self.whole_tape)
            .print_result(self.print_result)
            .exit_with_result(self.exit_with_result);
        if let Some(lifetimes) = self.max_lifetimes {
            program = program.max_lifetimes(lifetimes);
        }
        if let Some(steps) = self.max_steps {
            program = program.max_steps(steps);
        }
        Ok(program)
    }

    fn engine(&self) -> Engine {
        match self.engine {
            EngineName::Auto => Engine::Auto,
            EngineName::Reference => Engine::Reference,
            EngineName::Native => Engine::Native,
        }
    }
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    if arguments.watch && !watch::join_watcher() {
        return Err(run_on_changes(arguments));
    }
    let program = arguments.load()?;
    refuse_arguments(!arguments.application.is_empty(), &program)?;
    if arguments.profile {
        let mut input = standard_input::open(arguments.program.input.as_deref())?;
        return profile::run(&program, &mut *input, &mut *unbuffered_output()?);
    }
    if program.language().takes_arguments() && !arguments.dump_ir {
        return arguments.apply(&program);
    }
    // The public ways to run do not wait for input.
    let language = program.language().0;
    let executable =
        report::accept(program.report(|request, found| language.load(request, found)))?;
    let mut options = program.run_options();
    if arguments.dump_ir {
        let text = executable.dump_ir(&options).ok_or_else(|| {
            Failure::Usage("`--dump-ir` needs a 5MAT, 6MAT or 7MAT program".into())
        })?;
        unbuffered_output()?.write_all(text.as_bytes())?;
        return Ok(ExitCode::SUCCESS);
    }
    let mut input = standard_input::open(arguments.program.input.as_deref())?;
    options.log = arguments.open_log()?.map(RefCell::new);
    let outcome = executable.run(&options, &mut *input, &mut *unbuffered_output()?)?;
    Ok(conclude(program.sources(), outcome))
}

/// Fails if something that only 4MAT takes `is_given` for `program`.
pub(super) fn refuse_arguments(is_given: bool, program: &Program) -> Result<(), Failure> {
    let language = program.language();
    if is_given && !language.takes_arguments() {
        let message =
            format!("arguments, `--json` and `--out` are for 4MAT, and this program is {language}");
        return Err(Failure::Usage(message));
    }
    Ok(())
}

/// Says how a run ended, if that needs saying, and gives the exit status.
pub(super) fn conclude(sources: &Sources, outcome: Outcome) -> ExitCode {
    let (diagnostic, status) = match outcome {
        Outcome::Finished(status) => return ExitCode::from(status),
        Outcome::Noted(note) => (note, ExitCode::SUCCESS),
        Outcome::Failed(failure) => (failure, ExitCode::FAILURE),
        Outcome::LimitReached(limit) => (limit, ExitCode::from(LIMIT_STATUS)),
    };
    report::show(sources, &[*diagnostic]);
    status
}

/// Opens the log at `path`, which may be none of the files that are `read`.
pub(super) fn open_log<'a>(
    path: Option<&Path>,
    read: impl IntoIterator<Item = &'a PathBuf>,
) -> Result<Option<Box<dyn Write>>, Failure> {
    let Some(path) = path else {
        return Ok(None);
    };
    if is_standard_stream(path) {
        return Ok(Some(Box::new(io::stderr())));
    }
    if let Some(file) = read.into_iter().find(|file| is_same_file(file, path)) {
        return Err(Failure::Usage(format!(
            "the log would be added to `{}`, which this run reads; choose another file",
            file.display()
        )));
    }
    match File::options().create(true).append(true).open(path) {
        Ok(file) => Ok(Some(Box::new(file))),
        Err(error) => Err(Failure::file("write", path, &error)),
    }
}

fn run_on_changes(arguments: &Arguments) -> Failure {
    let Arguments { file, source, .. } = arguments;
    if let Err(failure) = source.language.resolve(file) {
        return failure;
    }
    let named = || {
        let others = source.macros.iter().chain(&arguments.program.input);
        others.chain([file]).cloned().collect()
    };
    let watcher = Watcher {
        named: &named,
        loader: &source.loader,
    };
    // The run itself reports any fault.
    watcher.restart_process(|| {
        if let Ok(program) = source.load(file) {
            program.check();
        }
    })
}

/// Standard output without Rust's line buffer, which would split and copy our own blocks again.
#[cfg(unix)]
fn unbuffered_output() -> io::Result<Box<dyn Write + Send>> {
    use std::os::fd::AsFd;
    Ok(Box::new(File::from(
        io::stdout().as_fd().try_clone_to_owned()?,
    )))
}

/// Standard output as Rust gives it, since a Windows console needs its conversion from UTF-8.
#[cfg(not(unix))]
fn unbuffered_output() -> io::Result<Box<dyn Write + Send>> {
    Ok(Box::new(io::stdout()))
}
