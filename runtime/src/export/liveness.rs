//! Which marks and counters are yet to be read, and so must be handed from one part to the next.

use std::collections::BTreeSet;
use std::fmt;

use super::flow::{Block, Flow, Statement};
use crate::ir::effect::Effect;
use crate::ir::listing::{Listing, Slot, Subject};

/// A local variable of the C.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Variable {
    Mark(Slot),
    Counter(Slot),
}

impl fmt::Display for Variable {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Variable::Mark(slot) => write!(formatter, "mark_{slot}"),
            Variable::Counter(slot) => write!(formatter, "turns_{slot}"),
        }
    }
}

pub(super) type Variables = BTreeSet<Variable>;

/// Removes the statements that set a variable in vain, and gives those that each block begins with.
pub(super) fn prune(flow: &mut Flow, listing: &Listing) -> Vec<Variables> {
    let mut live = vec![Variables::new(); flow.blocks.len()];
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &id in flow.order.iter().rev() {
            let mut wanted = wanted_at_end(&flow.blocks[id], &live);
            for statement in flow.blocks[id].statements.iter().rev() {
                pass_back(statement, listing, &mut wanted);
            }
            has_changed |= wanted != live[id];
            live[id] = wanted;
        }
    }
    for &id in &flow.order {
        let mut wanted = wanted_at_end(&flow.blocks[id], &live);
        let statements = &mut flow.blocks[id].statements;
        statements.reverse();
        statements.retain(|statement| pass_back(statement, listing, &mut wanted));
        statements.reverse();
    }
    live
}

fn wanted_at_end(block: &Block, live: &[Variables]) -> Variables {
    let mut wanted = Variables::from_iter(
        block
            .successors()
            .flat_map(|next| live[next].iter().copied()),
    );
    if let Some(Subject::Counter(slot)) = block.subject {
        wanted.insert(Variable::Counter(slot));
    }
    wanted
}

/// Makes `wanted` true of the place before `statement`, and says whether that is of any use.
fn pass_back(statement: &Statement, listing: &Listing, wanted: &mut Variables) -> bool {
    if let Some(variable) = set_by(statement) {
        return wanted.remove(&variable);
    }
    wanted.extend(match *statement {
        Statement::Discard(slot) => Some(Variable::Mark(slot)),
        Statement::Bulk(ref bulk) => bulk.counter.map(Variable::Counter),
        Statement::Effect(index, _) => match listing.effects[index].0 {
            Effect::Fold { mark, .. } => Some(Variable::Mark(mark)),
            _ => None,
        },
        _ => None,
    });
    true
}

pub(super) fn set_by(statement: &Statement) -> Option<Variable> {
    match *statement {
        Statement::Mark(slot) => Some(Variable::Mark(slot)),
        Statement::Count(slot, _) => Some(Variable::Counter(slot)),
        _ => None,
    }
}
