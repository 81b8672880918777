//! 6MAT under the driver.

use super::examples::Examples;
use super::{codes, compile, editor, formatter, in_source_order};
use crate::backend::compile::{Compiled, Style};
use crate::backend::optimizer::Level;
use crate::backend::{FormatLanguage, FormatProgram};
use crate::diagnostic::{Code, Diagnostic};
use crate::language::editor::Analysis;
use crate::language::{Executable, Formatted, Language, Request, RunOptions, TestResult};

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
        in_source_order(diagnostics, |found| {
            if super::check(request, found).is_some() {
                Examples::of_macros(request).check(found);
            }
        });
    }

    fn test(
        &self,
        request: Request<'_>,
        _options: &RunOptions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Vec<TestResult>> {
        super::check(request, diagnostics)?;
        Some(Examples::of_macros(request).test())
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
        compile::compile(request, style, diagnostics)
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
        compile::load(request, level, diagnostics)
    }
}
