//! Removes moves whose result nothing looks at, by walking backwards.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Block, Node, Parameter, Sequence, Symbol};

use super::rewrite::{Ledger, Rewrite};
use super::shape::{self, Scope};
use super::size;
use sixmat_runtime::syntax::Move;

/// Whether the pointer matters after some nodes.
#[derive(Clone, Copy)]
struct Needs {
    at_end: bool,
    after_break: bool,
}

impl Needs {
    fn both(is_needed: bool) -> Needs {
        Needs {
            at_end: is_needed,
            after_break: is_needed,
        }
    }
}

pub(super) fn remove(tree: &mut Sequence, ledger: &mut Ledger) {
    sweep(tree, Needs::both(false), ledger);
}

/// Removes the dead moves of `body`, and says whether the pointer matters before it.
fn sweep(body: &mut Sequence, mut needs: Needs, ledger: &mut Ledger) -> bool {
    // The nodes that stay gather at the end, from this index on.
    let mut first_kept = body.len();
    for index in (0..body.len()).rev() {
        match need_before(&mut body[index], needs, ledger) {
            Some(is_needed) => {
                needs.at_end = is_needed;
                first_kept -= 1;
                if first_kept != index {
                    body.swap(index, first_kept);
                }
            }
            None => ledger.record(Rewrite::DropDeadMove, size::of_node(&body[index]), 0),
        }
    }
    body.drain(..first_kept);
    needs.at_end
}

/// Whether the pointer matters before `node`, or `None` if the node can go.
fn need_before(node: &mut Node, needs: Needs, ledger: &mut Ledger) -> Option<bool> {
    Some(match node {
        Node::Text(_) => needs.at_end,
        Node::Directive(directive) => match Move::of(directive) {
            Some(step) => return needs.at_end.then_some(!step.is_absolute()),
            None if shape::ignores_pointer(directive) => needs.at_end,
            None if directive.symbol == Symbol::Break
                && *directive.parameters == [Parameter::Integer(0)] =>
            {
                needs.after_break
            }
            None => !shape::is_plain(directive, Symbol::Crash),
        },
        Node::Block(block) if shape::is_opaque(block) => true,
        Node::Block(block) => return with_stack(|| need_before_block(block, needs, ledger)),
    })
}

fn need_before_block(block: &mut Block, needs: Needs, ledger: &mut Ledger) -> Option<bool> {
    let is_scope = Scope::of(block).is_some();
    let open = &block.open;
    let runs_once = *open.parameters == [Parameter::Integer(1)];
    let inner = match open.symbol {
        Symbol::Conditional | Symbol::Case => needs,
        Symbol::Loop => {
            let after_loop = open.at && needs.at_end;
            Needs {
                at_end: after_loop || !runs_once,
                after_break: after_loop,
            }
        }
        _ => Needs::both(!is_scope || needs.at_end),
    };
    let mut is_needed_inside = false;
    for clause in &mut block.clauses {
        is_needed_inside |= sweep(&mut clause.body, inner, ledger);
    }
    if block.clauses.iter().all(|clause| clause.body.is_empty()) {
        match open.symbol {
            Symbol::Loop if !open.at || open.parameters.is_empty() => {
                let filler = shape::filler(open.span);
                ledger.record(Rewrite::DropDeadMove, 0, size::of_node(&filler));
                block.clauses[0].body.push(filler);
            }
            Symbol::Conditional if open.colon => {}
            Symbol::Justify if !is_scope => {}
            _ => return None,
        }
    }
    Some(is_needed_inside || !(is_scope || open.symbol == Symbol::Case))
}
