//! 7MAT: variables, functions and structures, compiled to 6MAT.
//!
//! A program goes through a folder for each phase: `syntax`, `check`, `lower` into the `ir`,
//! `passes`, `schedule` into lifetimes over a `layout` of the tape, and `emit`. The 6MAT that comes
//! out calls the macros in `routines`.

mod check;
mod codes;
mod compilation;
mod debug;
pub(crate) mod editor;
mod emit;
mod failure;
mod files;
mod formatter;
mod input;
mod ir;
mod language;
mod layout;
pub(crate) mod library;
mod limits;
mod literal;
mod lower;
mod origins;
mod passes;
mod schedule;
mod syntax;
mod testing;
#[cfg(test)]
mod tests;
mod typed;

use crate::diagnostic::Diagnostic;
use crate::language::Request;
pub(crate) use language::SevenMat;

/// Parses and checks a program and its imports. `None` means that an error was reported.
fn analyse(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Option<typed::Program> {
    let earlier = diagnostics.len();
    let files = files::Files::load(request, diagnostics);
    let checked = check::check(&files, diagnostics);
    let found = &mut diagnostics[earlier..];
    for diagnostic in found.iter_mut() {
        files.show_imports(diagnostic);
    }
    found.sort_by_key(|diagnostic| diagnostic.primary.as_ref().map(|label| label.span));
    (!found.iter().any(Diagnostic::is_error)).then_some(checked.program)
}
