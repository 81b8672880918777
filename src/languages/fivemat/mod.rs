//! 5MAT under the driver. The language itself is the `sixmat-runtime` crate.

mod editor;
mod warnings;

use sixmat_runtime::Program;
use sixmat_runtime::syntax::{self, Sequence};

use crate::backend::code::memory::{Allowance, Purpose};
use crate::backend::code::{Arena, Code, Provenance};
use crate::backend::compile::{Compiled, Style};
use crate::backend::optimizer::{self, Level};
use crate::backend::targets::file;
use crate::backend::{FormatLanguage, FormatProgram, codes, syntax_error};
use crate::diagnostic::{self, Diagnostic};
use crate::language::editor::Analysis;
use crate::language::{Executable, Language, Request};
use crate::source::Span;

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
        Box::new(editor::analyze(request))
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
        })
    }
}

/// Parses a `.5mat` file. `None` means that an error was reported.
fn parse(
    request: Request<'_>,
    purpose: Purpose,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Sequence> {
    if let Some(refusal) =
        Allowance::of(request.sources).refusal_ahead(memory_to_parse(request.text(), purpose))
    {
        diagnostics.push(refusal.at(Span::new(request.file, 0..0), "this program"));
        return None;
    }
    let describe = |error: &_| syntax_error::describe(error, &request.file);
    let tree = syntax::parse(request.text())
        .map_err(|errors| diagnostics.extend(errors.iter().map(describe)))
        .ok()?;
    diagnostics.extend(warnings::find(request, &tree));
    Some(tree)
}

/// About how many bytes the tree of `text` takes, with the code that optimising makes of it.
fn memory_to_parse(text: &str, purpose: Purpose) -> u64 {
    // An escape can spell a tilde too. The extra half is for first parameters and the text between.
    let tildes = text.matches('~').count() + text.matches("\\x7").count();
    let parameters = text.matches(',').count() as u64 * 3 * size_of::<syntax::Parameter>() as u64;
    purpose.memory(tildes as u64 * 3 / 2, text.len() as u64 * 3 / 2) + parameters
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
