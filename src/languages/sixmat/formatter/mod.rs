//! The formatter. It works on tokens, and changes only the space between them and the case of
//! built-in words, so it cannot change what a program means.

mod columns;
mod lines;
#[cfg(test)]
mod tests;

use super::{expand_program, in_source_order};
use crate::diagnostic::Diagnostic;
use crate::language::{Formatted, Request};

/// Lays out a program that has no errors. Its warnings are left for `check` to give.
pub(super) fn format(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Formatted {
    let mut found = Vec::new();
    in_source_order(&mut found, |found| expand_program(request, found));
    found.retain(Diagnostic::is_error);
    if !found.is_empty() {
        diagnostics.append(&mut found);
        return Formatted::Refused;
    }
    Formatted::Text(columns::align(lines::split(request.text())))
}

/// How many columns the last line of `text` takes. A literal may span lines.
fn width(text: &str) -> usize {
    unicode_width::UnicodeWidthStr::width(text.rsplit('\n').next().unwrap_or_default())
}
