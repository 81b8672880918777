//! `sixmat compile`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::failure::Failure;
use super::files::{self, SourceOptions};
use crate::compile::Compilable;

const EXAMPLES: &str = "\
Examples:
  sixmat compile life.6mat
  sixmat compile life.6mat --macros grid.g -o -";

/// Compile 6MAT to 5MAT, or optimise 5MAT
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// The program; `-` is standard input
    file: PathBuf,

    /// Where to write; `-` is standard output [default: FILE with the extension `.5mat`]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,

    #[command(flatten)]
    source: SourceOptions,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let language = arguments.source.language.resolve(&arguments.file)?;
    let compilable = Compilable::of(language)
        .ok_or_else(|| Failure::unsuitable("compile", "6MAT and 5MAT", language))?;
    let destination = destination(arguments, compilable)?;
    let loaded = arguments.source.load(&arguments.file)?;
    let text = loaded.prepare(|request, diagnostics| compilable.compile(request, diagnostics))?;
    files::write(&destination, text.as_bytes())?;
    Ok(ExitCode::SUCCESS)
}

fn destination(arguments: &Arguments, compilable: Compilable) -> Result<PathBuf, Failure> {
    let destination = match &arguments.output {
        Some(output) => output.clone(),
        None if compilable == Compilable::FiveMat => {
            return Err(Failure::Usage(
                "a 5MAT program is only optimised; say where the result goes with `-o PATH`"
                    .to_owned(),
            ));
        }
        None if files::is_standard_stream(&arguments.file) => arguments.file.clone(),
        None => arguments.file.with_extension("5mat"),
    };
    let sources = [&arguments.file]
        .into_iter()
        .filter(|_| compilable == Compilable::SixMat)
        .chain(&arguments.source.macros);
    match sources
        .into_iter()
        .find(|source| is_same_file(source, &destination))
    {
        Some(source) => Err(Failure::Usage(format!(
            "the output would replace the source `{}`; choose another with `-o PATH`",
            source.display()
        ))),
        None => Ok(destination),
    }
}

fn is_same_file(one: &Path, other: &Path) -> bool {
    matches!((fs::canonicalize(one), fs::canonicalize(other)), (Ok(one), Ok(other)) if one == other)
}
