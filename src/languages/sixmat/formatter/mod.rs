//! The formatter. It works on tokens, and changes only the space between them and the case of
//! built-in words, so it cannot change what a program means.

mod columns;
mod lines;
#[cfg(test)]
mod tests;

use super::{in_source_order, syntax};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::Diagnostic;
use crate::language::{Formatted, Request};
use crate::source::Span;

/// Lays out a program whose syntax is right. Nothing is expanded, so it may use instructions that
/// are defined elsewhere or nowhere. Its other faults are left for `check` to give.
pub(super) fn format(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Formatted {
    let mut found = Vec::new();
    in_source_order(&mut found, |found| {
        syntax::parse(
            request.file,
            request.text(),
            &mut Allowance::of(request.sources),
            found,
        )
    });
    found.retain(Diagnostic::is_error);
    if !found.is_empty() {
        diagnostics.append(&mut found);
        return Formatted::Refused;
    }
    lay_out(request.text(), request, diagnostics).map_or(Formatted::Refused, Formatted::Text)
}

/// Lays out a `text` that has no syntax error. `None` means that the memory limit of `request` has
/// been reported.
pub(super) fn lay_out(
    text: &str,
    request: Request<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<String> {
    let mut allowance = Allowance::of(request.sources);
    allowance.spend(text.len() as u64);
    let lines = lines::split(text, &mut allowance);
    let place = Span::new(request.file, 0..0);
    let report =
        |refusal: Box<Diagnostic>| diagnostics.push(refusal.at(place, "laying out this program"));
    lines.map(columns::align).map_err(report).ok()
}

/// How many columns the last line of `text` takes. A literal may span lines.
fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text.rsplit('\n').next().unwrap_or_default())
}
