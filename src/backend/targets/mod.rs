//! The files that a FORMAT program can be written as: `.5mat`, Lisp and C.

pub(crate) mod failures;
pub(crate) mod file;
mod lisp;
pub(crate) mod returns;

use sixmat_runtime::export::{self, Failure};
use sixmat_runtime::syntax;

use super::code::memory::Allowance;
use super::optimizer::Level;
use super::{FormatLanguage, FormatProgram, codes};
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::source::Span;
use failures::FailureTable;

/// The memory that translating to C takes for each directive, and for each byte of the program.
const C_DIRECTIVE: u64 = 640;
const C_BYTE: u64 = 24;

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
            Target::C => write_c(request, &loaded, failures.as_ref())
                .map_err(|refusal| diagnostics.push(*refusal))
                .ok(),
        }
    }
}

fn write_c(
    request: Request<'_>,
    loaded: &FormatProgram<'_>,
    failures: Option<&FailureTable>,
) -> Result<String, Box<Diagnostic>> {
    let control = syntax::control_string(loaded.program.tree());
    let price = control.matches('~').count() as u64 * C_DIRECTIVE + control.len() as u64 * C_BYTE;
    if let Some(refusal) = Allowance::of(request.sources).refusal_ahead(price) {
        return Err(Box::new(
            refusal.at(Span::new(request.file, 0..0), "this program, as C"),
        ));
    }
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
