//! Finds the loops whose turns can run many at a time.

mod scan;
mod table;


use super::turn::Turn;
use super::graph::{Block, BlockId, Op};
use super::kernel::{Kernel, Plan};
use super::listing::{Address, Slot};
use super::optimize::Passes;
use super::set::Set;

/// Plans a kernel for the region of `blocks` that starts with `root`, at a loop's `head`.
pub(super) fn vectorize(
    blocks: &[Block],
    root: BlockId,
    head: Address,
    counter: Slot,
    possible: &Set,
    passes: Passes,
) -> Option<Kernel> {
    let turn = Turn::summarize(blocks, root, head, counter)?;
    let (direction, needs) = (turn.direction, turn.needs);
    let scan = passes.scans.then(|| scan::plan(&turn, possible)).flatten();
    let plan = match scan {
        Some(scan) => Plan::Scan(Box::new(scan)),
        None if passes.tables => Plan::Table(Box::new(table::plan(turn, possible)?)),
        None => return None,
    };
    let is_counted = blocks
        .iter()
        .any(|block| block.ops.contains(&Op::Decrement(counter)));
    let counter = is_counted.then_some(counter);
    Some(Kernel {
        counter,
        direction,
        needs,
        plan,
    })
}
