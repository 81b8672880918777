//! Finds the loops whose turns can run many at a time, and puts kernels in their regions.

pub(super) mod flatten;
mod scan;
mod stopped;
pub(super) mod table;

use super::graph::{Block, BlockId, Exit, Op};
use super::kernel::{Kernel, LONGEST_STEP, SHUFFLE_CELLS};
use super::listing::{Address, Slot};
use super::optimize::Passes;
use super::set::Set;
use super::turn::{Outcome, Reach, Turn};

/// A turn that moves or prints more gains too little from a table.
const TABLE_REACH: Reach = Reach {
    step: LONGEST_STEP,
    pieces: SHUFFLE_CELLS,
};
/// Skipping has no such limit, and takes whatever fits in a region.
const SKIP_REACH: Reach = Reach {
    step: 1 << 20,
    pieces: usize::MAX,
};

/// A loop, for the `blocks` of the region that starts its turn at `root`.
#[derive(Clone, Copy)]
pub(super) struct Loop {
    pub head: Address,
    pub counter: Slot,
}

impl Loop {
    /// Plans a kernel for tapes that hold only the `possible` codes.
    pub fn plan(
        self,
        blocks: &[Block],
        root: BlockId,
        possible: &Set,
        passes: Passes,
    ) -> Option<Kernel> {
        let summarize = |reach| Turn::summarize(blocks, root, self.head, self.counter, reach);
        let near = summarize(TABLE_REACH).and_then(|turn| {
            let scan = passes.scans.then(|| scan::plan(&turn, possible)).flatten();
            if scan.as_ref().is_some_and(|scan| scan.is_plain()) {
                return Some((turn, scan, None));
            }
            let table = passes.tables.then(|| table::plan(&turn, possible))??;
            Some((turn, scan, Some(Box::new(table))))
        });
        let (turn, scan, table) = near.or_else(|| {
            let turn = passes.skips.then(|| summarize(SKIP_REACH))??;
            let can_skip = turn.diagram.outcomes().any(Outcome::is_skippable);
            can_skip.then_some((turn, None, None))
        })?;
        let decrement = Op::Decrement(self.counter);
        let is_counted = blocks.iter().any(|block| block.ops.contains(&decrement));
        Some(Kernel {
            counter: is_counted.then_some(self.counter),
            direction: turn.direction,
            needs: turn.needs,
            most_printed: match (&scan, &table) {
                (None, Some(table)) => table.width,
                _ => turn
                    .diagram
                    .outcomes()
                    .map(|outcome| outcome.pieces.len())
                    .max()?,
            },
            nest: None,
            scan,
            table,
            turn: passes.skips.then_some(turn),
        })
    }

    /// Makes the region run `kernel`, which is the graph's at `index`. Returns the new root.
    pub fn install(
        self,
        blocks: &mut Vec<Block>,
        root: BlockId,
        kernel: &Kernel,
        index: usize,
        possible: &Set,
    ) -> BlockId {
        let ops = &mut blocks[root].ops;
        let checks = ops
            .iter()
            .take_while(|op| matches!(op, Op::Poll | Op::Reserve))
            .count();
        if kernel.nest.is_some() {
            ops.insert(checks, Op::Kernel(index));
            return root;
        }
        let Some(scan) = &kernel.scan else {
            // Other kernels are slow to start, so they wait for the loop to come round once.
            install_before(self.head, blocks, index);
            return root;
        };
        let ops = blocks[root].ops.drain(..checks).collect();
        let stopped = stopped::specialize(blocks, root, kernel, scan, possible);
        let exit = Exit::Scan {
            kernel: index,
            stopped: blocks.len(),
            otherwise: root,
        };
        blocks.extend([stopped, Block { ops, exit }]);
        blocks.len() - 1
    }
}

/// Makes each block that goes on to `head` run the graph's kernel at `index` first.
pub(super) fn install_before(head: Address, blocks: &mut [Block], index: usize) {
    for block in blocks {
        if block.exit == Exit::Resume(head) {
            block.ops.push(Op::Kernel(index));
        }
    }
}
