//! `sixmat compile`.

use std::ffi::OsString;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::ValueEnum;

use super::failure::Failure;
use super::files::{self, SourceOptions};
use super::report;
use crate::Diagnostic;
use crate::backend::compile::{Compiled, Style};
use crate::backend::optimizer::Level;
use crate::backend::targets::Target;
use crate::backend::targets::file::ARGUMENT_LIMIT;
use crate::language::Language;
use crate::languages::{self, fivemat::FiveMat};
use crate::size::ByteSize;

const EXAMPLES: &str = "\
Examples:
  sixmat compile pi.7mat
  sixmat compile pi.7mat -o pi.lisp
  sixmat compile pi.7mat --emit c
  sixmat compile life.6mat --macros grid.g -o -
  sixmat compile life.6mat --golf -v
  sixmat compile pi.7mat --sizes
  sixmat compile life.6mat --emit 6mat -o plain.6mat
  sixmat compile written.5mat -o short.5mat

Options of the form --no-NAME, which switch off the public assembler's passes, are ignored.";

/// Compile 7MAT or 6MAT to 5MAT, Lisp or C, or optimise 5MAT
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The program; `-` is standard input
    file: PathBuf,

    /// Where to write; `-` is standard output [default: FILE with the extension of what is written]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,

    /// What to write [default: what the extension of PATH names, or else 5mat]
    ///
    /// `6mat` is the published language, without sixmat's extensions or other files. `lisp` and `c`
    /// are whole programs that run without sixmat.
    #[arg(long, value_name = "LANGUAGE", ignore_case = true)]
    emit: Option<Emit>,

    /// 0 writes the plain expansion; 1 shortens it, and is right for any first tape
    #[arg(short = 'O', value_name = "LEVEL", default_value_t = 1, value_parser = clap::value_parser!(u8).range(0..=1))]
    optimization: u8,

    /// Search for the shortest output, assuming that the program starts from the empty tape
    #[arg(short, long, conflicts_with = "optimization")]
    golf: bool,

    /// Keep the comments, as directives that do nothing
    #[arg(long)]
    preserve_comments: bool,

    /// Keep the line breaks and indentation, as directives that do nothing
    #[arg(long)]
    preserve_indents: bool,

    /// Log each instruction's name, the tape and the text so far, for `run --log`; implies -O0
    #[arg(long)]
    debug_trace: bool,

    /// List the rewrites that were made, and the characters saved, on standard error
    #[arg(short, long)]
    verbose: bool,

    /// Show the characters that each function and line costs, on standard error
    #[arg(long)]
    sizes: bool,

    /// Accepted for the public assembler's command lines; every rewrite here is safe
    #[arg(short, long = "unsafe")]
    unsafe_rewrites: bool,

    /// Accepted for the public assembler's command lines; `-O0` keeps every block
    #[arg(long)]
    preserve_groups: bool,

    #[command(flatten)]
    memory: MemoryOption,

    #[command(flatten)]
    source: SourceOptions,
}

/// The limit on memory, for the subcommands that compile a program and do not run it.
#[derive(clap::Args)]
pub(super) struct MemoryOption {
    /// Refuse a program that would take more memory than this to compile
    #[arg(long, value_name = "SIZE", default_value = "1G")]
    pub(super) max_memory: ByteSize,
}

/// The language that is written.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Emit {
    #[value(name = "5mat")]
    FiveMat,
    #[value(name = "6mat")]
    SixMat,
    Lisp,
    C,
}

impl Emit {
    fn extension(self) -> &'static str {
        match self {
            Emit::FiveMat => "5mat",
            Emit::SixMat => "6mat",
            Emit::Lisp => Target::Lisp.extension(),
            Emit::C => Target::C.extension(),
        }
    }
}

impl Arguments {
    fn emit(&self) -> Emit {
        let by_extension =
            || Emit::from_str(self.output.as_ref()?.extension()?.to_str()?, true).ok();
        self.emit.or_else(by_extension).unwrap_or(Emit::FiveMat)
    }

    fn style(&self) -> Style {
        let level = match (self.golf, self.optimization) {
            _ if self.debug_trace => Level::None,
            (true, _) => Level::Golf,
            (false, 0) => Level::None,
            (false, _) => Level::Default,
        };
        Style {
            level,
            keeps_comments: self.preserve_comments,
            keeps_indents: self.preserve_indents,
            is_traced: self.debug_trace,
        }
    }
}

/// The command line without the `--no-NAME` options of `compile`, each of which gets a note.
///
/// The public assembler has one for each of its passes, and clap cannot match options by a prefix.
pub(super) fn without_pass_switches(arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut arguments = Vec::from_iter(arguments);
    if arguments.get(1).is_none_or(|command| command != "compile") {
        return arguments;
    }
    let options = arguments.iter().take_while(|word| *word != "--").count();
    let is_switch = |word: &mut OsString| {
        word.to_str()
            .and_then(|word| word.strip_prefix("--no-"))
            .is_some_and(|name| !name.is_empty())
    };
    for switch in arguments.extract_if(..options, is_switch) {
        let _ = writeln!(
            io::stderr(),
            "note: `{}` is ignored, since every rewrite here is safe; `-O0` turns them all off",
            switch.to_string_lossy().escape_debug()
        );
    }
    arguments
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let language = arguments.source.language.resolve(&arguments.file)?;
    let compiler = languages::as_format(language.0)
        .ok_or_else(|| Failure::unsuitable("compile", "7MAT, 6MAT and 5MAT", language))?;
    let is_format_already = language.name() == FiveMat.name();
    let emit = arguments.emit();
    if emit == Emit::SixMat && is_format_already {
        return Err(Failure::unsuitable(
            "compile --emit 6mat",
            "6MAT and 7MAT",
            language,
        ));
    }
    if arguments.sizes && is_format_already {
        return Err(Failure::unsuitable(
            "compile --sizes",
            "6MAT and 7MAT",
            language,
        ));
    }
    let destination = destination(arguments, is_format_already && emit == Emit::FiveMat)?;
    let program = arguments
        .source
        .load(&arguments.file)?
        .max_memory(arguments.memory.max_memory.0);
    let style = arguments.style();
    let export = |target: Target| {
        program.report(|request, found| target.write(compiler, request, style.level, found))
    };
    let write = |text| {
        arguments
            .source
            .write(&destination, report::accept::<String>(text)?.as_bytes())
    };
    match emit {
        Emit::FiveMat => {
            let compiled = program.report(|request, found| compiler.compile(request, style, found));
            write_5mat(arguments, &destination, &report::accept(compiled)?)
        }
        Emit::SixMat => write(program.report(|request, found| compiler.emit_6mat(request, found))),
        Emit::Lisp => write(export(Target::Lisp)),
        Emit::C => write(export(Target::C)),
    }?;
    if arguments.sizes {
        // The warnings have been shown. Tracing takes more memory, so it may still be refused.
        let mut sizes = program.sizes_at(style.level);
        sizes.diagnostics.retain(Diagnostic::is_error);
        report::status(report::accept(sizes)?.to_string().trim_end());
    }
    Ok(ExitCode::SUCCESS)
}

fn write_5mat(
    arguments: &Arguments,
    destination: &Path,
    compiled: &Compiled,
) -> Result<(), Failure> {
    arguments
        .source
        .write(destination, compiled.text.as_bytes())?;
    // A file has no line ending, but the prompt should not follow on the same line.
    if files::is_standard_stream(destination) && io::stdout().is_terminal() {
        files::print("\n")?;
    }
    if arguments.verbose {
        // The output is written, so a closed standard error is no reason to fail.
        let _ = write!(io::stderr(), "{}", summary(compiled));
    }
    Ok(())
}

/// What `--verbose` says about a `.5mat` file.
fn summary(Compiled { text, rewrites }: &Compiled) -> String {
    if text.len() < ARGUMENT_LIMIT {
        return rewrites.to_string();
    }
    format!(
        "{rewrites}note: the file has {} bytes, but the language's own driver takes a program as one \
         argument, which Linux limits to {ARGUMENT_LIMIT}; `--emit lisp` has no such limit\n",
        text.len()
    )
}

fn destination(arguments: &Arguments, only_optimizes: bool) -> Result<PathBuf, Failure> {
    let destination = match &arguments.output {
        Some(output) => output.clone(),
        None if only_optimizes => {
            return Err(Failure::Usage(
                "a 5MAT program is only optimised; say where the result goes with `-o PATH`"
                    .to_owned(),
            ));
        }
        None if files::is_standard_stream(&arguments.file) => arguments.file.clone(),
        None => arguments.file.with_extension(arguments.emit().extension()),
    };
    let sources = [&arguments.file]
        .into_iter()
        .filter(|_| !only_optimizes)
        .chain(&arguments.source.macros);
    files::refuse_to_replace(sources, &destination)?;
    Ok(destination)
}
