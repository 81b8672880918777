//! Tests of 7MAT, and the tools that they share.

mod agreement;
mod costs;
pub(super) mod evaluator;
pub(super) mod generator;
mod heap;
mod imports;
mod library;
mod limits;
mod meaning;
mod mistakes;
mod random;
pub(super) mod shrink;

use super::typed::Program;
use crate::diagnostic::{Diagnostic, terminal};
use crate::language::Request;
use crate::source::{FileId, Sources};

fn request(sources: &Sources, file: FileId) -> Request<'_> {
    Request {
        sources,
        file,
        macro_files: &[],
    }
}

pub(super) fn with_request<T>(source: &str, work: impl FnOnce(Request<'_>) -> T) -> T {
    let sources = Sources::default();
    let file = sources.add("test.7mat", source.to_owned());
    work(request(&sources, file))
}

/// What the evaluator prints for a program, which must finish.
pub(super) fn output_of(source: &str, input: &str) -> String {
    let run = evaluator::evaluate(Analysed::new(source).program(), input, usize::MAX);
    assert_eq!(run.ending, evaluator::Ending::Finished);
    run.output
}

/// A source text, and what the front end makes of it.
pub(super) struct Analysed {
    pub(super) sources: Sources,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) program: Option<Program>,
}

impl Analysed {
    pub(super) fn new(source: &str) -> Analysed {
        Analysed::among(Sources::default(), source)
    }

    /// With the loader and the memory limit of `sources`.
    pub(super) fn among(sources: Sources, source: &str) -> Analysed {
        let mut diagnostics = Vec::new();
        let file = sources.add("test.7mat", source.to_owned());
        let program = super::analyse(request(&sources, file), &mut diagnostics);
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
