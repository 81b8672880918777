//! `sixmat explain`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::failure::Failure;
use super::{files, report};
use crate::diagnostic::{Diagnostic, printable};
use crate::language::Language;
use crate::languages::all_codes;
use crate::languages::sixmat::reference;
use crate::languages::sixmat::rules::Rules;
use crate::source::Sources;
use crate::tools::explain::{Scope, library};

const EXAMPLES: &str = "\
Examples:
  sixmat explain                 List 6MAT's instructions
  sixmat explain copyc           An instruction
  sixmat explain '$V'            An argument
  sixmat explain '~^'            A FORMAT directive
  sixmat explain std/decimal     A library, or one of its macros
  sixmat explain while           A word of 7MAT
  sixmat explain mcl             List a language's commands
  sixmat explain + --lang matag  One of them
  sixmat explain E0204           A diagnostic's code";

/// Describe an instruction, argument, directive, command, library macro or diagnostic's code
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// What to describe; a 6MAT name may be in any case, with or without its `!`
    name: Option<String>,

    /// Look only in this language
    #[arg(long = "lang", value_name = "NAME", ignore_case = true, value_parser = files::language_parser())]
    language: Option<&'static dyn Language>,

    /// Load an instruction file; may repeat
    #[arg(short, long, value_name = "FILE")]
    macros: Vec<PathBuf>,

    /// List every diagnostic's code
    #[arg(long, conflicts_with_all = ["name", "markdown"])]
    codes: bool,

    /// Print the reference for every instruction, or with the name `std` for the libraries, as Markdown
    #[arg(long)]
    markdown: bool,
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    let macro_files =
        files::load_all(&arguments.macros, &mut sources, &mut diagnostics)?.unwrap_or_default();
    let rules = Rules::load(&sources, &macro_files, &mut diagnostics);
    report::show(&sources, &diagnostics);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(Failure::Reported);
    }
    let scope = Scope {
        language: arguments.language,
        rules: &rules,
        sources: &sources,
    };
    let text = match (arguments.name.as_deref(), arguments.markdown) {
        (None, true) => reference::manual_page(&rules),
        (Some("std"), true) => library::manual_page(),
        (Some(_), true) => {
            return Err(Failure::Usage(
                "`--markdown` takes no name but `std`".to_owned(),
            ));
        }
        (Some(name), false) => scope.explain(name).map_err(Failure::Message)?,
        (None, false) if arguments.codes => all_codes()
            .map(|code| format!("{}  {}\n", code.name, code.summary))
            .collect(),
        (None, false) => scope.index(),
    };
    // An instruction file's comments and name may hold anything.
    files::print(printable(&text))?;
    Ok(ExitCode::SUCCESS)
}
