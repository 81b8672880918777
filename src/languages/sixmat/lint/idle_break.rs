//! Finds breaks that have nothing to skip, because their block ends with them.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Parameter, Symbol};

use super::Warnings;
use crate::backend::code::{Block, Token, last_node};
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::Origin;
use crate::languages::sixmat::source_map::SourceMap;
use crate::source::Span;

const IDLE: [&str; 3] = [
    "this break skips nothing",
    "it leaves only the innermost block, which ends here anyway",
    "to leave a `LOOP`, put a break such as `BREQ $V, 'b'` directly in it; each `IF` and each clause is a block of its own",
];

pub(super) fn check(code: &[Token<'_>], map: &SourceMap<'_>, warnings: &mut Warnings<'_>) {
    let openers = (0..code.len()).filter(|&index| runs_once(&code[index]));
    for block in openers.filter_map(|index| Block::at_start(&code[index..])) {
        for_last_breaks(block, &mut |last| {
            if let Some(place) = idle_place(last, block, map) {
                warnings.add(codes::IDLE_BREAK, place, IDLE);
            }
        });
    }
}

pub(super) fn runs_once(open: &Token<'_>) -> bool {
    open.is(Symbol::Loop) && open.at && open.parameters == [Parameter::Integer(1)]
}

/// Shows `visit` the breaks that end `block`, or end a group that ends it.
fn for_last_breaks<'p>(block: Block<'_, 'p>, visit: &mut impl FnMut(Token<'p>)) {
    for last in block.clauses().filter_map(|clause| last_node(clause.body)) {
        match (last[0].symbol, Block::at_start(last)) {
            (Some(Symbol::Break), _) => visit(last[0]),
            (Some(Symbol::Conditional | Symbol::Case), Some(group)) => {
                with_stack(|| for_last_breaks(group, visit))
            }
            _ => {}
        }
    }
}

/// Where the programmer wrote the break `last`, if that was for this very `block`. One that compares
/// strings decides where reading stops. One in a macro may have something to skip in another use,
/// so the macro's use is blamed, and only for a plain `BREAK`.
fn idle_place(last: Token<'_>, block: Block<'_, '_>, map: &SourceMap<'_>) -> Option<Span> {
    let open = map.span(block.open().from);
    let (is_loop, depth) = (
        map.origin(open).is_some_and(|origin| origin.is("LOOP")),
        map.macro_depth(open),
    );
    let last = map.span(last.from);
    let (place, Origin::Rule(call)) = map.own_call(last)? else {
        return None;
    };
    let is_idle = call.rule.is_standard
        && call.rule.name.starts_with("BR")
        && call.arguments.iter().all(|value| value.length().is_none())
        && !is_loop;
    if map.macro_depth(last) <= depth {
        return is_idle.then_some(place);
    }
    if !is_idle || !call.rule.is("BREAK") {
        return None;
    }
    let mut uses =
        (map.steps(last).into_iter()).filter(|step| matches!(step.origin, Origin::Definition(_)));
    Some(uses.nth(depth)?.site).filter(|site| site.file == place.file)
}
