//! Builds regions as they are asked for, within a budget.

use super::evaluate::{Evaluation, Limits, evaluate};
use super::graph::{Block, BlockId, Exit, Graph, Op};
use super::listing::{Address, Instruction, Listing};
use super::set::Set;
use super::vectorize::vectorize;

/// For a loop's turn: enough to see all of it at once, if it looks at a window of the tape.
const WHOLE_TURN: Limits = Limits {
    steps: 250_000,
    subjects: 32,
};
/// For anything else. Paths multiply with each cell tested, so they are kept short.
const STRETCH: Limits = Limits {
    steps: 50_000,
    subjects: 3,
};
/// What a region gets when the budget has run out.
const LEAST_STEPS: usize = 128;
/// The budget for a program is the first of these, and the second for each instruction.
const BASE_STEPS: usize = 2_000_000;
const STEPS_PER_INSTRUCTION: usize = 32;

/// The passes to run. Tests turn them off to try the others alone.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passes {
    /// Without this, a region is one instruction.
    pub evaluate: bool,
    pub scans: bool,
    pub tables: bool,
}

impl Passes {
    pub const ALL: Passes = Passes {
        evaluate: true,
        scans: true,
        tables: true,
    };
}

/// A listing, and the graph that grows from it.
pub(crate) struct Optimizer<'program> {
    pub listing: Listing<'program>,
    pub graph: Graph,
    /// The codes that a tape can hold.
    possible: Set,
    passes: Passes,
    steps_left: usize,
}

impl<'program> Optimizer<'program> {
    pub fn new(listing: Listing<'program>, possible: Set, passes: Passes) -> Self {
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
        let whole_turn = counter.map(|_| self.evaluate(address, WHOLE_TURN));
        let Evaluation { region, root, .. } = whole_turn
            .filter(|evaluation| evaluation.steps_left > 0)
            .unwrap_or_else(|| self.evaluate(address, STRETCH));
        let mut blocks = region.blocks;
        let kernel = counter
            .and_then(|slot| vectorize(&blocks, root, address, slot, &self.possible, self.passes));
        if let Some(kernel) = kernel {
            // Only a loop that has come round once is worth starting a kernel for.
            let returning = blocks
                .iter_mut()
                .filter(|block| block.exit == Exit::Resume(address));
            returning.for_each(|block| block.ops.push(Op::Kernel(self.graph.kernels.len())));
            self.graph.kernels.push(kernel.into());
        }
        let root = self.append(blocks, root);
        self.graph.regions[address] = Some(root);
        self.graph
            .entries
            .extend((counter.is_some() || address == 0).then_some(root));
        root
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

    /// Moves the blocks that `root` reaches into the graph, each before its targets.
    fn append(&mut self, mut blocks: Vec<Block>, root: BlockId) -> BlockId {
        blocks.truncate(root + 1);
        let mut reached = vec![false; blocks.len()];
        let mut new_ids = vec![0; blocks.len()];
        reached[root] = true;
        let first = self.graph.blocks.len();
        for (id, block) in blocks.into_iter().enumerate().rev() {
            if reached[id] {
                if let Exit::Switch(_, arms) = &block.exit {
                    arms.iter().for_each(|arm| reached[arm.target] = true);
                }
                new_ids[id] = self.graph.blocks.len();
                self.graph.blocks.push(block);
            }
        }
        for block in &mut self.graph.blocks[first..] {
            if let Exit::Switch(_, arms) = &mut block.exit {
                arms.iter_mut()
                    .for_each(|arm| arm.target = new_ids[arm.target]);
            }
        }
        first
    }
}
