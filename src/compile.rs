//! From 6MAT or 5MAT source to the text of a `.5mat` file.

use sixmat_runtime::syntax;

use crate::assembler::{self, Output, SixMat};
use crate::diagnostic::Diagnostic;
use crate::fivemat::{self, FiveMat};
use crate::language::{Language, Request};

/// The languages that have a FORMAT tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Compilable {
    SixMat,
    FiveMat,
}

impl Compilable {
    pub(crate) fn of(language: &dyn Language) -> Option<Compilable> {
        let known = [
            (SixMat.name(), Compilable::SixMat),
            (FiveMat.name(), Compilable::FiveMat),
        ];
        known
            .into_iter()
            .find(|(name, _)| *name == language.name())
            .map(|(_, compilable)| compilable)
    }

    /// The text of the `.5mat` file, with its final line ending. `None` means that an error was
    /// reported.
    pub(crate) fn compile(
        self,
        request: Request<'_>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<String> {
        let output = match self {
            Compilable::SixMat => assembler::assemble(request, diagnostics)?.output,
            Compilable::FiveMat => Output::Tree(fivemat::parse(request, diagnostics)?),
        };
        let text = match output {
            Output::Tree(tree) => syntax::print(&tree),
            Output::Unparsed { text, .. } => text,
        };
        Some(text + "\n")
    }
}
