//! Builds each region of the graph when a lifetime first reaches it.
//!
//! Symbolic evaluation can take exponential time, so it counts *steps*: one for each instruction on
//! each path. A region may take only so many, and so may the whole program. A path that runs out
//! simply ends, and the rest becomes another region, so a small budget costs speed but never meaning.

use super::evaluate::{Evaluation, Limits, evaluate};
use super::graph::{Block, BlockId, Exit, Graph, Op};
use super::kernel::Plan;
use super::listing::{Address, Instruction, Listing};
use super::set::Set;
use super::terminate::remove_needless_counters;
use super::translate::translate;
use super::vectorize::vectorize;

/// A loop gets a kernel only if its whole turn fits in one region, so a region that starts a turn
/// has generous limits: `TURN_STEPS`, and more for each instruction in the loop, up to `LONG_LOOP`.
const TURN_STEPS: usize = 10_000;
const TURN_STEPS_PER_INSTRUCTION: usize = 200;
const LONG_LOOP: usize = 4_000;
/// The most cells that one path through a turn may test.
const TURN_SUBJECTS: usize = 32;
/// The limits for any other region. Paths multiply with each cell tested, so they test few.
const ORDINARY_LIMITS: Limits = Limits {
    steps: 50_000,
    subjects: 3,
};
/// The whole program may take `BASE_STEPS`, and more for each of its instructions.
const BASE_STEPS: usize = 2_000_000;
const STEPS_PER_INSTRUCTION: usize = 16;
/// What each region still gets once those are spent.
const LEAST_STEPS: usize = 128;

/// The passes to run. Tests turn them off to try the others alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passes {
    /// Without this, a region is one instruction.
    pub evaluate: bool,
    pub scans: bool,
    pub tables: bool,
    pub terminate: bool,
    pub translate: bool,
}

impl Passes {
    pub const ALL: Passes = Passes {
        evaluate: true,
        scans: true,
        tables: true,
        terminate: true,
        translate: true,
    };
}

/// A listing, and the graph that grows from it.
pub(crate) struct Optimizer {
    pub listing: Listing,
    pub graph: Graph,
    /// The codes that a tape can hold.
    possible: Set,
    passes: Passes,
    steps_left: usize,
}

impl Optimizer {
    pub fn new(mut listing: Listing, possible: Set, passes: Passes) -> Self {
        if passes.terminate {
            remove_needless_counters(&mut listing.instructions);
        }
        let size = listing.instructions.len();
        let graph = Graph {
            regions: vec![None; size],
            ..Graph::default()
        };
        Optimizer {
            listing,
            graph,
            possible,
            passes,
            steps_left: BASE_STEPS + STEPS_PER_INSTRUCTION * size,
        }
    }

    /// The first block of the region for `address`.
    #[inline]
    pub fn region(&mut self, address: Address) -> BlockId {
        self.graph.regions[address].unwrap_or_else(|| self.build(address))
    }

    /// Builds the regions that a lifetime could reach, until there are `most_blocks`.
    pub fn build_ahead(&mut self, most_blocks: usize) {
        self.region(0);
        let mut next = 0;
        while next < self.graph.blocks.len() && self.graph.blocks.len() < most_blocks {
            if let Exit::Resume(address) = self.graph.blocks[next].exit {
                self.region(address);
            }
            next += 1;
        }
    }

    fn build(&mut self, address: Address) -> BlockId {
        let counter = match self.listing.instructions[address] {
            Instruction::Head(slot) => Some(slot),
            _ => None,
        };
        let whole_turn = counter.map(|_| self.evaluate(address, self.turn_limits(address)));
        let Evaluation { region, root, .. } = whole_turn
            .filter(|evaluation| evaluation.steps_left > 0)
            .unwrap_or_else(|| self.evaluate(address, ORDINARY_LIMITS));
        let mut blocks = region.blocks;
        let kernel = counter
            .and_then(|slot| vectorize(&blocks, root, address, slot, &self.possible, self.passes));
        if let Some(kernel) = kernel {
            let op = Op::Kernel(self.graph.kernels.len());
            match kernel.plan {
                Plan::Scan(_) => {
                    let ops = &mut blocks[root].ops;
                    ops.insert(usize::from(ops.first() == Some(&Op::Poll)), op);
                }
                // A table is slow to start, so it waits for the loop to come round once.
                Plan::Table(_) => {
                    let returning = blocks
                        .iter_mut()
                        .filter(|block| block.exit == Exit::Resume(address));
                    returning.for_each(|block| block.ops.push(op.clone()));
                }
            }
            self.graph.kernels.push(kernel.into());
        }
        if self.passes.translate && self.possible.is_of_bytes() {
            translate(&mut blocks);
        }
        let root = self.append(&blocks, root);
        self.graph.regions[address] = Some(root);
        self.graph
            .entries
            .extend((counter.is_some() || address == 0).then_some(root));
        root
    }

    fn turn_limits(&self, head: Address) -> Limits {
        let body = self.listing.instructions[head..].iter().take(LONG_LOOP);
        let length = body
            .take_while(
                |instruction| !matches!(instruction, Instruction::Jump(target) if *target == head),
            )
            .count();
        Limits {
            steps: TURN_STEPS + TURN_STEPS_PER_INSTRUCTION * length,
            subjects: TURN_SUBJECTS,
        }
    }

    fn evaluate(&mut self, address: Address, limits: Limits) -> Evaluation {
        let steps = if self.passes.evaluate {
            limits.steps.min(self.steps_left.max(LEAST_STEPS))
        } else {
            1
        };
        let evaluation = evaluate(
            &self.listing.instructions,
            &self.possible,
            address,
            Limits { steps, ..limits },
        );
        self.steps_left = self
            .steps_left
            .saturating_sub(steps - evaluation.steps_left);
        evaluation
    }

    /// Copies the blocks that `root` reaches into the graph, and returns its place there.
    fn append(&mut self, blocks: &[Block], root: BlockId) -> BlockId {
        let first = self.graph.blocks.len();
        let mut new_ids = vec![None; blocks.len()];
        let mut order = vec![root];
        while let Some(&id) = order.get(self.graph.blocks.len() - first) {
            let mut block = blocks[id].clone();
            if let Exit::Switch(_, arms) = &mut block.exit {
                for arm in arms {
                    arm.target = *new_ids[arm.target].get_or_insert_with(|| {
                        order.push(arm.target);
                        first + order.len() - 1
                    });
                }
            }
            self.graph.blocks.push(block);
        }
        first
    }
}
