//! 7MAT: variables, functions and structures, compiled to 6MAT.

mod check;
mod codes;
pub(crate) mod editor;
mod formatter;
mod limits;
mod syntax;
#[cfg(test)]
mod tests;
mod typed;

use crate::diagnostic::Diagnostic;
use crate::language::Request;

/// Parses and checks a program. `None` means that an error was reported.
fn analyse(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<typed::Program> {
    let earlier = diagnostics.len();
    let tree = syntax::parse(request.file, request.text(), diagnostics);
    let checked = check::check(&tree, diagnostics);
    let found = &mut diagnostics[earlier..];
    found.sort_by_key(|diagnostic| diagnostic.primary.as_ref().map(|label| label.span));
    (!found.iter().any(Diagnostic::is_error)).then_some(checked.program)
}
