//! 6MAT under the driver.

use sixmat_runtime::Program;
use sixmat_runtime::syntax::{self as format, Sequence};

use super::{Assembly, Output, assemble, codes, formatter};
use crate::diagnostic::{Code, Diagnostic};
use crate::fivemat::FormatProgram;
use crate::language::{Executable, Formatted, Language, Request};
use crate::optimizer::{Level, optimize};

/// The 6MAT language.
pub(crate) struct SixMat;

impl Language for SixMat {
    fn name(&self) -> &'static str {
        "6MAT"
    }

    fn codes(&self) -> &'static [&'static Code] {
        codes::ALL
    }

    fn load<'a>(
        &self,
        request: Request<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>> {
        load_with(request, diagnostics, |tree| {
            optimize(tree, Level::Default).tree
        })
    }

    fn load_as_written<'a>(
        &self,
        request: Request<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>> {
        load_with(request, diagnostics, |tree| tree)
    }

    fn check(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
        super::check(request, diagnostics);
    }

    fn format(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Formatted {
        formatter::format(request, diagnostics)
    }
}

fn load_with<'a>(
    request: Request<'a>,
    diagnostics: &mut Vec<Diagnostic>,
    rewrite: fn(Sequence) -> Sequence,
) -> Option<Box<dyn Executable + 'a>> {
    let Assembly { output, map } = assemble(request, diagnostics)?;
    Some(Box::new(FormatProgram {
        program: Program::from_tree(rewrite(output.into_runnable(diagnostics)?)),
        origins: Box::new(map),
    }))
}

impl Output {
    /// The tree to run. `None` means that raw directives spoil it, and that this was reported.
    pub(crate) fn into_runnable(self, diagnostics: &mut Vec<Diagnostic>) -> Option<Sequence> {
        let (text, raw) = match self {
            Output::Tree(tree) => return Some(tree),
            Output::Unparsed { text, raw } => (text, raw),
        };
        // What follows a broken directive may happen to complete it.
        let tree = format::parse(&text).ok();
        if tree.is_none() {
            let diagnostic = Diagnostic::new(
                codes::UNRUNNABLE_RAW,
                "the program cannot run, because it is not a FORMAT string",
            );
            diagnostics.push(
                diagnostic
                    .at(raw, "these raw directives do not parse")
                    .hint("correct them as the warning says"),
            );
        }
        tree
    }
}
