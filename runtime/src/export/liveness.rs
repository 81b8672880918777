//! Which marks and counters are yet to be read, and so must be handed from one part to the next.

use std::collections::BTreeSet;
use std::fmt;

use super::flow::{Block, Flow, Statement};
use crate::ir::effect::Effect;
use crate::ir::listing::{Listing, Slot, Subject};

/// Blocks that are nested deeper keep their variables in globals, so that no set here grows large.
const LOCAL_SLOTS: Slot = 12;

/// A variable of the C.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Variable {
    Mark(Slot),
    Counter(Slot),
}

impl Variable {
    pub fn is_local(&self) -> bool {
        let (Variable::Mark(slot) | Variable::Counter(slot)) = *self;
        slot < LOCAL_SLOTS
    }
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
    let (predecessors, mut pending) = (flow.predecessors(), flow.order.clone());
    while let Some(id) = pending.pop() {
        let mut wanted = wanted_at_end(&flow.blocks[id], &live);
        for statement in flow.blocks[id].statements.iter().rev() {
            pass_back(statement, listing, &mut wanted);
        }
        if wanted != live[id] {
            live[id] = wanted;
            pending.extend(&predecessors[id]);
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
        wanted.extend(Some(Variable::Counter(slot)).filter(Variable::is_local));
    }
    wanted
}

/// Makes `wanted` true of the place before `statement`, and says whether that is of any use.
fn pass_back(statement: &Statement, listing: &Listing, wanted: &mut Variables) -> bool {
    if let Some(variable) = set_by(statement) {
        return wanted.remove(&variable) || !variable.is_local();
    }
    let read = match *statement {
        Statement::Discard(slot) => Some(Variable::Mark(slot)),
        Statement::Bulk(ref bulk) => bulk.counter.map(Variable::Counter),
        Statement::Effect(index, _) => match listing.effects[index].0 {
            Effect::Fold { mark, .. } => Some(Variable::Mark(mark)),
            _ => None,
        },
        _ => None,
    };
    wanted.extend(read.filter(Variable::is_local));
    true
}

pub(super) fn set_by(statement: &Statement) -> Option<Variable> {
    match *statement {
        Statement::Mark(slot) => Some(Variable::Mark(slot)),
        Statement::Count(slot, _) => Some(Variable::Counter(slot)),
        _ => None,
    }
}
