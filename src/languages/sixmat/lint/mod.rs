//! Warnings for the mistakes that 6MAT invites.

mod discarded;
mod idle_break;
mod init;
mod movement;
mod unreachable;

use std::collections::HashSet;

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Node, Sequence};

pub(super) use unreachable::unreachable_code;

use super::source_map::SourceMap;
use crate::diagnostic::{Code, Diagnostic, MOST_DIAGNOSTICS};
use crate::language::Request;
use crate::source::Span;

/// Looks for the mistakes that show in what a program compiles to.
pub(super) fn compiled_program(
    request: Request<'_>,
    tree: &Sequence,
    map: &SourceMap<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut warnings = Warnings {
        diagnostics,
        seen: HashSet::new(),
    };
    movement::check(tree, map, &mut warnings);
    init::check(request, tree, map, &mut warnings);
    discarded::check(tree, map, &mut warnings);
    idle_break::check(tree, map, &mut warnings);
}

/// Keeps one warning of a kind for each place, however often a macro repeats it.
struct Warnings<'a> {
    diagnostics: &'a mut Vec<Diagnostic>,
    seen: HashSet<(Span, &'static str)>,
}

impl Warnings<'_> {
    fn add(&mut self, code: &'static Code, span: Span, [title, label, hint]: [&str; 3]) {
        if self.diagnostics.len() < MOST_DIAGNOSTICS && self.seen.insert((span, code.name)) {
            self.diagnostics
                .push(Diagnostic::new(code, title).at(span, label).hint(hint));
        }
    }
}

/// Shows `visitor` the node and everything inside it.
fn visit(node: &Node, visitor: &mut impl FnMut(&Node)) {
    visitor(node);
    if let Node::Block(block) = node {
        let inside = block.clauses.iter().flat_map(|clause| clause.body.iter());
        with_stack(|| inside.for_each(|node| visit(node, visitor)));
    }
}
