//! Finds code after `BREAK` or `CRASH`.

use std::collections::HashSet;

use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::expand::Expanded;
use crate::languages::sixmat::graph::{ExpansionId, Origin, Piece};

/// Warns of each call that directly follows one of the two in a body or a macro.
pub(crate) fn unreachable_code(
    request: Request<'_>,
    expanded: &Expanded,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut seen = HashSet::new();
    // Raw directives may close the bracket or the clause that was left.
    let is_raw = |call: ExpansionId| matches!(expanded.graph[call].origin, Origin::Raw);
    for expansion in expanded.graph.expansions() {
        let ending = expansion.pieces.windows(2).find_map(|pair| match *pair {
            [
                Piece::Call { site, callee, .. },
                Piece::Call {
                    site: next,
                    callee: following,
                    ..
                },
            ] if site.file == request.file && !is_raw(following) => {
                let name = ["BREAK", "CRASH"]
                    .into_iter()
                    .find(|name| expanded.graph[callee].origin.is(name))?;
                Some((name, site, next))
            }
            _ => None,
        });
        if let Some((name, site, next)) = ending.filter(|ending| seen.insert(ending.1)) {
            let diagnostic = Diagnostic::new(
                codes::UNREACHABLE_CODE,
                format!("code after `{name}` never runs"),
            )
            .at(next, "never reached")
            .related(
                site,
                if name == "BREAK" {
                    "this always leaves the block"
                } else {
                    "this always ends the program"
                },
            )
            .hint(format!("remove it, or make the `{name}` depend on a test"));
            diagnostics.push(diagnostic);
        }
    }
}
