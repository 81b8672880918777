//! `sixmat print`, and `sixmat run` for a `.4mat` file.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use sixmat_format::read::JsonStream;
use sixmat_runtime::Input;
use sixmat_runtime::reference::Source;

use super::arguments::{FormatArguments, word};
use super::failure::Failure;
use super::files::{self, display_name, is_standard_stream};
use super::replace::is_same_file;
use super::{report, run, standard_input};
use crate::diagnostic::Diagnostic;
use crate::language::{Outcome, Request, RunOptions};
use crate::languages::fourmat::{Control, codes};
use crate::size::ByteSize;
use crate::source::Sources;

/// How much JSON is read at a time, and how much output may wait to be written.
const CHUNK: usize = 64 << 10;

/// A byte of JSON can become this many bytes of values, as in `[0,0,0]`.
const BYTES_PER_JSON_BYTE: u64 = 32;

const EXAMPLES: &str = "\
Examples:
  sixmat print '~r file~:p, ~:d bytes~%' 3 1048576
  sixmat print '~{~a~^, ~}~%' '(1 2 3)'
  sixmat print '~:{~8a ~d~%~}' --args \"[('ada', 36), ('alan', 41)]\"
  cat rows.jsonl | sixmat print --json '~20a ~8,2f~%'

`sixmat explain 4mat` lists the directives, and `sixmat explain CONTROL` says what a string does.";

/// Apply a Common Lisp FORMAT string to arguments
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The control string; `~%` prints a newline
    #[arg(allow_hyphen_values = true, value_parser = word)]
    control: String,

    #[command(flatten)]
    application: ApplicationOptions,

    /// Take the input of `--json` or of the readers from FILE
    #[arg(long = "in", value_name = "FILE")]
    input: Option<PathBuf>,

    /// Append what the `~!` directives say to FILE; `-` is standard error
    #[arg(long, value_name = "FILE")]
    log: Option<PathBuf>,

    /// `read-line` drops its line ending
    #[arg(long)]
    strip_newline: bool,

    /// A limit on the memory for one application, such as 64M
    #[arg(long, value_name = "SIZE", default_value = "2G")]
    max_memory: ByteSize,
}

/// Where the arguments come from, and where the output goes.
#[derive(clap::Args)]
pub(super) struct ApplicationOptions {
    #[command(flatten)]
    arguments: FormatArguments,

    /// 4MAT: apply the control string to each JSON value in the input
    #[arg(long, group = "notation")]
    json: bool,

    /// 4MAT: write the output to FILE
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    // A control string is no saved file, so its carriage returns stay.
    let (sources, mut diagnostics) = (Sources::default(), Vec::new());
    let file = sources.add("<control>", arguments.control.clone());
    let control = Control::parse(
        Request {
            sources: &sources,
            file,
            macro_files: &[],
        },
        &mut diagnostics,
    );
    report::show(&sources, &diagnostics);
    let control = control.ok_or(Failure::Reported)?;
    let mut options = RunOptions::default();
    options.runtime.max_memory = arguments.max_memory.0;
    options.runtime.strip_newline = arguments.strip_newline;
    options.log = run::open_log(arguments.log.as_deref(), &arguments.input)?.map(RefCell::new);
    let job = Job {
        control: &control,
        sources: &sources,
        options: &options,
        input: arguments.input.as_deref(),
    };
    arguments.application.carry_out(&job, &arguments.input)
}

/// A control string, with all but its arguments.
pub(super) struct Job<'a> {
    pub(super) control: &'a Control,
    pub(super) sources: &'a Sources,
    pub(super) options: &'a RunOptions,
    pub(super) input: Option<&'a Path>,
}

impl ApplicationOptions {
    pub(super) fn is_empty(&self) -> bool {
        self.arguments.is_empty() && !self.json && self.out.is_none()
    }

    /// Applies the control string. The output may replace none of the files that are `read`.
    pub(super) fn carry_out<'a>(
        &self,
        job: &Job<'_>,
        read: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<ExitCode, Failure> {
        let destination = self.out.as_deref().unwrap_or(Path::new("-"));
        if let Some(file) = read
            .into_iter()
            .find(|file| is_same_file(file, destination))
        {
            let message = format!(
                "the output would replace `{}`, which this run reads; choose another file",
                file.display()
            );
            return Err(Failure::Usage(message));
        }
        let (arguments, mut input) = (self.arguments.read()?, standard_input::open(job.input)?);
        let outcome = if self.json {
            let mut output = Output {
                path: destination,
                stream: None,
                waiting: Vec::new(),
            };
            let outcome = job.apply_to_each(&mut *input, &mut output);
            output.flush(matches!(outcome, Ok(Outcome::Finished(_))))?;
            outcome?
        } else {
            match job
                .control
                .apply(&arguments, job.options, &mut Source::new(&mut *input))?
            {
                Ok(text) => {
                    files::write(destination, text.as_bytes()).map(|()| Outcome::Finished(0))?
                }
                Err(outcome) => outcome,
            }
        };
        Ok(run::conclude(job.sources, outcome))
    }
}

impl Job<'_> {
    /// Applies the control string to each JSON value as it arrives, until one fails.
    fn apply_to_each(
        &self,
        input: &mut dyn Input,
        output: &mut Output<'_>,
    ) -> Result<Outcome, Failure> {
        let (mut stream, mut chunk, mut has_ended) = (JsonStream::default(), vec![0; CHUNK], false);
        // The JSON takes all the input, so the readers find none.
        let mut nothing = io::empty();
        let mut source = Source::new(&mut nothing);
        loop {
            let next = stream.next_arguments(has_ended).map_err(|error| {
                let diagnostic = Diagnostic::new(codes::MALFORMED_ARGUMENT, error.message);
                diagnostic.note(format!(
                    "the JSON is malformed at {}",
                    self.location(&stream, error.offset)
                ))
            });
            match next {
                Ok(Some(arguments)) => {
                    match self.control.apply(&arguments, self.options, &mut source)? {
                        Ok(text) => output.add(&text)?,
                        Err(outcome) => return Ok(self.place_failure(outcome, &stream)),
                    }
                }
                Ok(None) if has_ended => return Ok(Outcome::Finished(0)),
                Ok(None) if self.is_too_large(&stream) => return Ok(self.too_large(&stream)),
                Ok(None) => {
                    output.flush(false)?;
                    let count = input.read(&mut chunk)?;
                    stream.push(&chunk[..count]);
                    has_ended = count == 0;
                }
                Err(diagnostic) => {
                    output.flush(false)?;
                    report::show(self.sources, &[diagnostic]);
                    return Err(Failure::ReportedUsage);
                }
            }
        }
    }

    fn location(&self, stream: &JsonStream, offset: usize) -> String {
        let (line, column) = stream.position(offset);
        format!(
            "{}:{line}:{column}",
            display_name(self.input.unwrap_or(Path::new("-")))
        )
    }

    fn place_failure(&self, mut outcome: Outcome, stream: &JsonStream) -> Outcome {
        if let Outcome::Failed(failure) | Outcome::LimitReached(failure) = &mut outcome {
            failure.notes.push(format!(
                "the arguments are the JSON value at {}",
                self.location(stream, 0)
            ));
        }
        outcome
    }

    fn is_too_large(&self, stream: &JsonStream) -> bool {
        stream.buffered() as u64
            > (self.options.runtime.max_memory / BYTES_PER_JSON_BYTE).max(CHUNK as u64)
    }

    fn too_large(&self, stream: &JsonStream) -> Outcome {
        let (location, limit) = (
            self.location(stream, 0),
            ByteSize(self.options.runtime.max_memory),
        );
        let title =
            format!("the JSON value at {location} is too large for the memory limit of {limit}");
        let diagnostic = Diagnostic::new(codes::OUTPUT_LIMIT, title);
        Outcome::LimitReached(Box::new(
            diagnostic.hint("give one row a line, or raise `--max-memory`"),
        ))
    }
}

/// The output of many applications. An old file stays whole until there is something to write.
struct Output<'a> {
    path: &'a Path,
    stream: Option<Box<dyn Write>>,
    waiting: Vec<u8>,
}

impl Output<'_> {
    fn add(&mut self, text: &str) -> Result<(), Failure> {
        self.waiting.extend_from_slice(text.as_bytes());
        if self.waiting.len() < CHUNK {
            Ok(())
        } else {
            self.flush(false)
        }
    }

    /// Writes what is waiting. If all has succeeded, the file is made even if that is nothing.
    fn flush(&mut self, has_succeeded: bool) -> Result<(), Failure> {
        if self.waiting.is_empty() && !has_succeeded {
            return Ok(());
        }
        let written = self.write_waiting();
        self.waiting.clear();
        written.map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::file("write", self.path, &error),
        })
    }

    fn write_waiting(&mut self) -> io::Result<()> {
        let stream = match &mut self.stream {
            Some(stream) => stream,
            none if is_standard_stream(self.path) => none.insert(Box::new(io::stdout())),
            none => none.insert(Box::new(File::create(self.path)?)),
        };
        stream
            .write_all(&self.waiting)
            .and_then(|()| stream.flush())
    }
}
