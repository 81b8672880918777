//! 5MAT under the driver. The language itself is the `sixmat-runtime` crate.

mod warnings;

use sixmat_runtime::Program;
use sixmat_runtime::syntax::{self, Sequence};

use super::fourmat::words::Dialect;
use super::fourmat::{editor, refusal_to_parse};
use crate::backend::code::memory::Purpose;
use crate::backend::code::{Arena, Code, Provenance};
use crate::backend::compile::{Compiled, Style};
use crate::backend::optimizer::{self, Level};
use crate::backend::targets::file;
use crate::backend::{FormatLanguage, FormatProgram, codes, syntax_error};
use crate::diagnostic::{self, Diagnostic};
use crate::language::editor::Analysis;
use crate::language::{Executable, Language, Request};

/// The 5MAT language.
pub(crate) struct FiveMat;

impl Language for FiveMat {
    fn name(&self) -> &'static str {
        "5MAT"
    }

    fn codes(&self) -> &'static [&'static diagnostic::Code] {
        codes::ALL
    }

    fn analyze<'a>(&self, request: Request<'a>) -> Box<dyn Analysis + 'a> {
        Box::new(editor::analyze(request, Dialect::FiveMat))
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

    fn check(&self, request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
        parse(request, Purpose::Tree, diagnostics);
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
}

impl FormatLanguage for FiveMat {
    fn compile(
        &self,
        request: Request<'_>,
        style: Style,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Compiled> {
        Some(shorten_file(
            parse(request, Purpose::Tree, diagnostics)?,
            request.text(),
            style,
        ))
    }

    /// A `.5mat` file runs as it was written.
    fn load_format<'a>(
        &self,
        request: Request<'a>,
        level: Level,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<FormatProgram<'a>> {
        Some(FormatProgram {
            program: Program::from_tree(parse(request, level.purpose_of_loading(), diagnostics)?),
            origins: Box::new(request.file),
            waits_for_terminal: false,
        })
    }
}

/// Parses a `.5mat` file. `None` means that an error was reported.
fn parse(
    request: Request<'_>,
    purpose: Purpose,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Sequence> {
    if let Some(refusal) = refusal_to_parse(request, purpose) {
        diagnostics.push(refusal);
        return None;
    }
    let describe = |error: &_| syntax_error::describe(error, &request.file);
    let tree = syntax::parse(request.text())
        .map_err(|errors| diagnostics.extend(errors.iter().map(describe)))
        .ok()?;
    diagnostics.extend(warnings::find(request, &tree));
    Some(tree)
}

/// Optimises a `.5mat` file. It stays as written if its layout is wanted, since that is made of
/// directives, and if it spells characters more tersely than the printer does.
fn shorten_file(tree: Sequence, written: &str, style: Style) -> Compiled {
    let shortened = (!style.is_readable()).then(|| {
        let arena = Arena::new();
        let mut code = Code::from_tree(&tree, &arena, &mut |_| Provenance::NONE);
        drop(tree);
        let rewrites = optimizer::optimize(&mut code, style.level);
        Compiled::printed(&code.tokens, rewrites)
    });
    let kept = file::respelled(written);
    shortened
        .filter(|shortened| shortened.text.chars().count() <= kept.chars().count())
        .unwrap_or_else(|| Compiled::verbatim(kept))
}
