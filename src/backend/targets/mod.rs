//! The files that a FORMAT program can be written as: `.5mat`, Lisp and C.

pub(crate) mod failures;
pub(crate) mod file;
mod lisp;
pub(crate) mod returns;

use sixmat_runtime::export::{self, Failure};

use super::optimizer::Level;
use super::{FormatLanguage, FormatProgram, codes};
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use failures::FailureTable;

/// A language in which a program runs without sixmat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// Common Lisp, for `clisp FILE` or `sbcl --script FILE`.
    Lisp,
    /// C99.
    C,
}

impl Target {
    /// The usual extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Target::Lisp => "lisp",
            Target::C => "c",
        }
    }

    /// Compiles a program to one file that needs nothing else. `None` means that an error was reported.
    pub(crate) fn write(
        self,
        compiler: &dyn FormatLanguage,
        request: Request<'_>,
        level: Level,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        let loaded = compiler.load_format(request, level, diagnostics)?;
        let failures = loaded.origins.failure_table();
        match self {
            Target::Lisp => Some(lisp::write(loaded.program.tree(), failures.as_ref())),
            Target::C => write_c(&loaded, failures.as_ref())
                .map_err(|refusal| diagnostics.push(*refusal))
                .ok(),
        }
    }
}

fn write_c(
    loaded: &FormatProgram<'_>,
    failures: Option<&FailureTable>,
) -> Result<String, Box<Diagnostic>> {
    let failures = failures.into_iter().flat_map(|table| {
        table.by_opening().map(|(opening, entry)| Failure {
            opening,
            line: entry.line.clone(),
            text_end: entry.has_text.then_some(table.text_end),
        })
    });
    export::to_c(loaded.program.tree(), &Vec::from_iter(failures)).map_err(|refusal| {
        let title = format!("a program that {} cannot be written as C", refusal.reason);
        let diagnostic = Diagnostic::new(codes::NOT_IN_C, title).hint("`--emit lisp` can write it");
        Box::new(loaded.origins.blame(diagnostic, refusal.span, "here"))
    })
}
