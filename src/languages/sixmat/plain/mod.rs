//! Writes a program in the published language alone, for `compile --emit 6mat`.
//!
//! The text is made from the expansion graph, so it cannot disagree with the compiler. It needs no
//! other file: a macro without parameters stays a `DEFINE`, any other is written out in place, and
//! what a user's rule gives becomes raw directives.

mod comments;
mod published;
mod writer;

use super::expand::Goal;
use super::{check, expand_program, formatter};
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::source::Span;

/// The formatted plain text of a program. `None` means that an error was reported.
pub(crate) fn plain_text(
    request: Request<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    // Some errors show only in the FORMAT, and a program that has them is refused here too.
    check(request, diagnostics)?;
    let mut faults = Vec::new();
    let expanded = expand_program(request, Goal::Describe, &mut faults)?;
    // Describing each call takes more memory than building it, and so may pass the limit.
    if let Some(error) = faults.into_iter().find(Diagnostic::is_error) {
        diagnostics.push(error);
        return None;
    }
    let place = Span::new(request.file, 0..0);
    let report =
        |refusal: Box<Diagnostic>| diagnostics.push(refusal.at(place, "writing this program out"));
    let text = writer::write(request, &expanded).map_err(report).ok()?;
    drop(expanded);
    formatter::lay_out(&text, request, diagnostics)
}
