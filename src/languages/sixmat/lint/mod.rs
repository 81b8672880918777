//! Warnings for the mistakes that 6MAT invites.

mod discarded;
mod idle_break;
mod init;
mod movement;
mod unreachable;

use rustc_hash::FxHashSet;

pub(super) use unreachable::unreachable_code;

use super::source_map::SourceMap;
use crate::backend::code::Token;
use crate::backend::code::memory::Purpose;
use crate::diagnostic::{Code, Diagnostic, MOST_DIAGNOSTICS};
use crate::language::Request;
use crate::source::Span;

/// Looks for the mistakes that show in what a program compiles to.
pub(super) fn compiled_program(
    request: Request<'_>,
    purpose: Purpose,
    code: &[Token<'_>],
    map: &SourceMap<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut warnings = Warnings {
        diagnostics,
        seen: FxHashSet::default(),
    };
    movement::check(code, map, &mut warnings);
    init::check(request, purpose, code, map, &mut warnings);
    discarded::check(code, map, &mut warnings);
    idle_break::check(code, map, &mut warnings);
}

/// Keeps one warning of a kind for each place, however often a macro repeats it.
struct Warnings<'a> {
    diagnostics: &'a mut Vec<Diagnostic>,
    seen: FxHashSet<(Span, &'static str)>,
}

impl Warnings<'_> {
    fn add(&mut self, code: &'static Code, span: Span, [title, label, hint]: [&str; 3]) {
        if self.diagnostics.len() < MOST_DIAGNOSTICS && self.seen.insert((span, code.name)) {
            self.diagnostics
                .push(Diagnostic::new(code, title).at(span, label).hint(hint));
        }
    }
}
