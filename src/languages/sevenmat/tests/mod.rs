//! Tests of 7MAT, and the tools that they share.

pub(super) mod evaluator;

use super::typed::Program;
use crate::diagnostic::{Diagnostic, terminal};
use crate::language::Request;
use crate::source::Sources;

/// A source text, and what the front end makes of it.
pub(super) struct Analysed {
    pub(super) sources: Sources,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) program: Option<Program>,
}

impl Analysed {
    pub(super) fn new(source: &str) -> Analysed {
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        let file = sources.add("test.7mat", source.to_owned());
        let request = Request {
            sources: &sources,
            file,
            macro_files: &[],
        };
        let program = super::analyse(request, &mut diagnostics);
        Analysed {
            sources,
            diagnostics,
            program,
        }
    }

    /// The diagnostics as a terminal shows them.
    pub(super) fn messages(&self) -> String {
        let render = |diagnostic| terminal::to_string(&self.sources, diagnostic);
        self.diagnostics.iter().map(render).collect()
    }

    /// The program, which must have no errors.
    pub(super) fn program(&self) -> &Program {
        let program = self.program.as_ref();
        program.unwrap_or_else(|| panic!("{}", self.messages()))
    }
}
