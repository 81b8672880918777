//! Finds breaks that have nothing to skip, because their block ends with them.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Block, Directive, Node, Parameter, Sequence, Symbol};

use super::{Warnings, visit};
use crate::backend::Origins;
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::Origin;
use crate::languages::sixmat::source_map::SourceMap;

const IDLE: [&str; 3] = [
    "this break skips nothing",
    "it leaves only the innermost block, which ends here anyway",
    "to leave a `LOOP`, put a break such as `BREQ $V, 'b'` directly in it; each `IF` and each clause is a block of its own",
];

pub(super) fn check(tree: &Sequence, map: &SourceMap<'_>, warnings: &mut Warnings<'_>) {
    let mut check_node = |node: &Node| {
        let Node::Block(block) = node else {
            return;
        };
        if !runs_once(block) {
            return;
        }
        let mut breaks = Vec::new();
        collect_last_breaks(block, &mut breaks);
        for last in breaks.into_iter().filter(|last| is_idle(last, block, map)) {
            if let Some(place) = map.place(last.span) {
                warnings.add(codes::IDLE_BREAK, place, IDLE);
            }
        }
    };
    tree.iter().for_each(|node| visit(node, &mut check_node));
}

fn runs_once(block: &Block) -> bool {
    let open = &block.open;
    open.symbol == Symbol::Loop && open.at && *open.parameters == [Parameter::Integer(1)]
}

/// The breaks that end `block`, or end a group that ends it.
fn collect_last_breaks<'a>(block: &'a Block, breaks: &mut Vec<&'a Directive>) {
    for clause in &block.clauses {
        match clause.body.last() {
            Some(Node::Directive(last)) if last.symbol == Symbol::Break => breaks.push(last),
            Some(Node::Block(group))
                if matches!(group.open.symbol, Symbol::Conditional | Symbol::Case) =>
            {
                with_stack(|| collect_last_breaks(group, breaks));
            }
            _ => {}
        }
    }
}

/// Whether the programmer wrote the break `last` for this very `block`. One in a macro may have
/// something to skip in another use, and one that compares strings decides where reading stops.
fn is_idle(last: &Directive, block: &Block, map: &SourceMap<'_>) -> bool {
    let place = map.place(last.span);
    let steps = map.steps(last.span);
    let Some(Origin::Rule(call)) = steps
        .iter()
        .rfind(|step| Some(step.site) == place)
        .map(|step| &step.origin)
    else {
        return false;
    };
    let macro_depth = |steps: &[Step]| {
        let macros = steps
            .iter()
            .filter(|step| matches!(step.origin, Origin::Definition(..)));
        macros.count()
    };
    call.rule.is_standard
        && call.rule.name.starts_with("BR")
        && call.arguments.iter().all(|value| value.length().is_none())
        && !map
            .origin(block.open.span)
            .is_some_and(|origin| origin.is("LOOP"))
        && macro_depth(&steps) <= macro_depth(&map.steps(block.open.span))
}
