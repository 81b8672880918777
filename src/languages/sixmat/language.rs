//! 6MAT under the driver.

use sixmat_runtime::Program;
use sixmat_runtime::syntax::{self as format, Sequence};

use super::compile::{compile_assembly, optimize_tree};
use super::{Assembly, Output, assemble, codes, editor, formatter};
use crate::backend::compile::{Compiled, Style};
use crate::backend::optimizer::Level;
use crate::backend::{FormatLanguage, FormatProgram};
use crate::diagnostic::{Code, Diagnostic};
use crate::language::editor::Analysis;
use crate::language::{Executable, Formatted, Language, Request};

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
        Some(Box::new(self.load_format(
            request,
            Level::Default,
            diagnostics,
        )?))
    }

    fn load_as_written<'a>(
        &self,
        request: Request<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Box<dyn Executable + 'a>> {
        Some(Box::new(self.load_format(
            request,
            Level::None,
            diagnostics,
        )?))
    }

    fn check(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
        super::check(request, diagnostics);
    }

    fn format(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Formatted {
        formatter::format(request, diagnostics)
    }

    fn analyze<'a>(&self, request: Request<'a>) -> Box<dyn Analysis + 'a> {
        Box::new(editor::ProgramAnalysis::new(request))
    }
}

impl FormatLanguage for SixMat {
    fn compile(
        &self,
        request: Request<'_>,
        style: Style,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Compiled> {
        Some(compile_assembly(
            assemble(request, diagnostics)?,
            request,
            style,
        ))
    }

    fn emit_6mat(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<String> {
        super::plain::plain_text(request, diagnostics)
    }

    fn load_format<'a>(
        &self,
        request: Request<'a>,
        level: Level,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<FormatProgram<'a>> {
        let Assembly { output, map } = assemble(request, diagnostics)?;
        let tree = optimize_tree(output.into_runnable(diagnostics)?, level);
        Some(FormatProgram {
            program: Program::from_tree(tree),
            origins: Box::new(map),
        })
    }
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
