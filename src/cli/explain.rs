//! `sixmat explain`.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use sixmat_runtime::syntax::decode_escapes;

use super::failure::Failure;
use super::loader::FileLoader;
use super::{files, report};
use crate::diagnostic::{Diagnostic, printable};
use crate::language::{Language, Request};
use crate::languages::all_codes;
use crate::languages::sixmat::reference;
use crate::languages::sixmat::rules::Rules;
use crate::source::{FileId, Sources};
use crate::tools::editor::FileKind;
use crate::tools::explain::{Scope, directives, file, library};

const EXAMPLES: &str = "\
Examples:
  sixmat explain                 List 6MAT's instructions
  sixmat explain copyc           An instruction
  sixmat explain '$V'            An argument
  sixmat explain '~^'            A FORMAT directive
  sixmat explain '~{~a~^, ~}'    A whole control string, piece by piece
  sixmat explain std/decimal     A library, or one of its macros
  sixmat explain mine.6mat       What a file defines
  sixmat explain keep mine.6mat  One of its macros, or any name that it can use
  sixmat explain while           A word of 7MAT
  sixmat explain mcl             List a language's commands
  sixmat explain + --lang matag  One of them
  sixmat explain E0204           A diagnostic's code";

/// Describe an instruction, argument, directive, command, macro, file or diagnostic's code
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// What to describe; a 6MAT name may be in any case, with or without its `!`
    name: Option<String>,

    /// Look first in this program or instruction file, and in what it includes
    #[arg(conflicts_with_all = ["codes", "markdown"])]
    file: Option<String>,

    /// Look only in this language
    #[arg(long = "lang", value_name = "NAME", ignore_case = true, value_parser = files::language_parser())]
    language: Option<&'static dyn Language>,

    /// Load an instruction file; may repeat
    #[arg(short, long, value_name = "FILE")]
    macros: Vec<PathBuf>,

    /// List every diagnostic's code
    #[arg(long, conflicts_with_all = ["name", "markdown"])]
    codes: bool,

    /// Print the reference for every instruction, or with the name `std` for the libraries or `4mat` for the directives, as Markdown
    #[arg(long)]
    markdown: bool,
}

impl Arguments {
    /// The two may come in either order, since no name has a source file's extension.
    fn name_and_file(&self) -> (Option<&str>, Option<&str>) {
        let (first, second) = (self.name.as_deref(), self.file.as_deref());
        let is_file = |word: &str| FileKind::of(Path::new(word)).is_some();
        if first.is_some_and(is_file) && !self.markdown {
            (second, first)
        } else {
            (first, second)
        }
    }
}

pub(super) fn execute(arguments: &Arguments) -> Result<ExitCode, Failure> {
    let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
    sources.set_loader(Arc::new(FileLoader::default()));
    let (name, path) = arguments.name_and_file();
    let own = Vec::from_iter(path.map(PathBuf::from));
    let own = files::load_all(&own, &mut sources, &mut diagnostics)?.unwrap_or_default();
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
    let text = match (name, arguments.markdown) {
        (_, false) if !own.is_empty() => explain_in_file(name, own[0], &macro_files, scope)?,
        (None, true) => reference::manual_page(&rules),
        (Some("std"), true) => library::manual_page(),
        (Some("4mat"), true) => directives::manual_page(),
        (Some(_), true) => {
            return Err(Failure::Usage(
                "`--markdown` takes no name but `std` or `4mat`".to_owned(),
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

/// Describes `name` as the user's `file` knows it, or else all that the file defines.
fn explain_in_file(
    name: Option<&str>,
    file: FileId,
    macro_files: &[FileId],
    scope: Scope<'_>,
) -> Result<String, Failure> {
    let sources = scope.sources;
    let path = &sources.file(file).name;
    let kind = FileKind::of(Path::new(path)).or(scope.language.map(FileKind::Program));
    let kind = kind.ok_or_else(|| {
        Failure::Usage(format!(
            "cannot tell the language of `{path}`; give it an extension or `--lang`"
        ))
    })?;
    if let (None, FileKind::Program(language)) = (name, kind) {
        match language.name() {
            "4MAT" => return Ok(directives::explain_pieces(sources.text(file))),
            "5MAT" => {
                return Ok(directives::explain_pieces(&decode_escapes(
                    sources.text(file).trim_end_matches('\n'),
                )));
            }
            _ => {}
        }
    }
    let analysis = kind.analyze(Request {
        sources,
        file,
        macro_files,
    });
    let text = match name.map(|name| (name, file::describe_one(&*analysis, name))) {
        None => file::describe_all(&*analysis).ok_or_else(|| format!("`{path}` defines nothing")),
        Some((_, Ok(text))) => Ok(text),
        Some((name, Err(close))) => scope.explain(name).map_err(|refusal| match close {
            Some(close) => format!("there is nothing called `{name}`; did you mean `{close}`?"),
            None => refusal,
        }),
    };
    text.map_err(Failure::Message)
}
