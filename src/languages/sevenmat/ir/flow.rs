//! The shape of a function's blocks, and of the calls between functions.

use std::collections::BTreeSet;

use super::{Action, BlockId, Callee, Cause, Exit, Function, FunctionId, Program};

/// No code counts as hotter than this many loops make it.
const HOTTEST: u32 = 4;

/// The nodes that can be reached from node 0, each after all that it leads to, loops aside.
pub(crate) fn postorder(count: usize, successors: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; count]);
    let mut stack = vec![(0, successors(0))];
    is_seen[0] = true;
    while let Some((node, pending)) = stack.last_mut() {
        match pending.pop() {
            Some(next) if is_seen[next] => {}
            Some(next) => {
                is_seen[next] = true;
                stack.push((next, successors(next)));
            }
            None => {
                order.push(*node);
                stack.pop();
            }
        }
    }
    order
}

impl Function {
    /// For each block, the blocks that lead to it.
    pub(crate) fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter().enumerate() {
            for &next in block.exit.successors() {
                predecessors[next].push(id);
            }
        }
        predecessors
    }

    /// Removes needless jumps and unreachable blocks, and puts the rest in reverse postorder.
    pub(crate) fn tidy(&mut self) {
        if self.blocks.is_empty() {
            return;
        }
        self.skip_empty_blocks();
        self.reorder();
        let predecessors = self.predecessors();
        for id in 0..self.blocks.len() {
            while let Exit::Jump(next) = self.blocks[id].exit
                && predecessors[next].len() == 1
            {
                let later = std::mem::take(&mut self.blocks[next]);
                let block = &mut self.blocks[id];
                block.instructions.extend(later.instructions);
                (block.exit, block.origin) = (later.exit, later.origin);
                block.is_rare |= later.is_rare;
            }
        }
        self.reorder();
    }

    fn skip_empty_blocks(&mut self) {
        // Going backwards, most blocks find that their successors have been seen to.
        for id in (0..self.blocks.len()).rev() {
            let mut exit = std::mem::take(&mut self.blocks[id].exit);
            for target in exit.successors_mut() {
                for _ in 0..8 {
                    match &self.blocks[*target] {
                        block if !block.instructions.is_empty() => break,
                        block => match block.exit {
                            Exit::Jump(next) => *target = next,
                            _ => break,
                        },
                    }
                }
            }
            self.blocks[id].exit = match exit {
                Exit::Branch(_, _, [first, second]) if first == second => Exit::Jump(first),
                exit => exit,
            };
        }
    }

    fn reorder(&mut self) {
        let successors = |id: usize| self.blocks[id].exit.successors().to_vec();
        let order = postorder(self.blocks.len(), successors);
        let mut numbers = vec![0; self.blocks.len()];
        for (number, &id) in order.iter().rev().enumerate() {
            numbers[id] = number;
        }
        let blocks = order
            .iter()
            .rev()
            .map(|&id| std::mem::take(&mut self.blocks[id]));
        self.blocks = blocks.collect();
        for block in &mut self.blocks {
            for target in block.exit.successors_mut() {
                *target = numbers[*target];
            }
        }
    }
}

impl Program {
    /// The functions that can run, each after those that it calls, recursion aside.
    pub(crate) fn callees_first(&self) -> Vec<FunctionId> {
        postorder(self.functions.len(), |id| {
            self.functions[id].callees().collect()
        })
    }

    /// For each block of each function, roughly how many loops and recursions it runs in.
    pub(crate) fn heat(&self) -> Vec<Vec<u32>> {
        let order = self.callees_first();
        let mut bases = vec![0; self.functions.len()];
        let mut heat = vec![Vec::new(); self.functions.len()];
        // The second round passes on what recursive calls add.
        for is_first_round in [true, false] {
            let mut is_done = vec![false; self.functions.len()];
            for &id in order.iter().rev() {
                is_done[id] = true;
                let (base, blocks) = (bases[id], &self.functions[id].blocks);
                let is_rare = blocks[0].is_rare;
                heat[id].clear();
                for block in blocks {
                    let here = (base + block.depth).min(HOTTEST);
                    let here = if is_rare || block.is_rare { 0 } else { here };
                    heat[id].push(here);
                    let calls = block.instructions.iter();
                    for callee in calls.filter_map(|call| call.action.function()) {
                        let recurs =
                            is_first_round && is_done[callee] && !self.functions[id].is_library;
                        bases[callee] = bases[callee].max(here + 2 * u32::from(recurs));
                    }
                }
            }
        }
        heat
    }

    /// For each function of the run-time library, the ways in which a call of it can fail.
    pub(crate) fn library_failures(&self) -> Vec<BTreeSet<Cause>> {
        let mut causes = vec![BTreeSet::new(); self.functions.len()];
        let mut order = self.callees_first();
        order.retain(|&id| self.functions[id].is_library);
        // The second round is for the functions that recur.
        for &id in order.iter().chain(&order) {
            for block in &self.functions[id].blocks {
                if let Exit::Fail(cause, _) = block.exit {
                    causes[id].insert(cause);
                }
                for instruction in &block.instructions {
                    let found = match instruction.action {
                        Action::Call { callee, .. } => failures_of(callee, &causes),
                        _ => Vec::new(),
                    };
                    causes[id].extend(found);
                }
            }
        }
        causes
    }
}

/// The failures that are reported at a call of `callee`, given [`Program::library_failures`].
pub(crate) fn failures_of(callee: Callee, library: &[BTreeSet<Cause>]) -> Vec<Cause> {
    match callee {
        Callee::Function(id) => library[id].iter().copied().collect(),
        Callee::Primitive(primitive) => Vec::from_iter(primitive.failure()),
    }
}
