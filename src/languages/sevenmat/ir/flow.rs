//! The shape of a function's control flow, and of the calls between functions.

use super::{BlockId, Frequency, Function, FunctionId, ONCE, Program, RARE, Transfer, within};

/// The nodes that `root` reaches, each after all that it reaches without going round a cycle.
fn postorder(count: usize, root: usize, successors: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; count]);
    let mut stack = vec![(root, successors(root))];
    is_seen[root] = true;
    while let Some((node, waiting)) = stack.last_mut() {
        match waiting.pop() {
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
    /// Drops the blocks that cannot be reached or only jump, and numbers the rest so that the only
    /// jumps to a block that is not later are those that go round a loop.
    pub(crate) fn put_in_order(&mut self) {
        self.bypass_empty_blocks();
        let successors = |block: BlockId| self.blocks[block].exit.transfer.successors().collect();
        let order = postorder(self.blocks.len(), 0, successors);
        let mut numbers = vec![0; self.blocks.len()];
        for (number, &block) in order.iter().rev().enumerate() {
            numbers[block] = number;
        }
        let mut old: Vec<_> = self.blocks.drain(..).map(Some).collect();
        let reachable = order.iter().rev().filter_map(|&block| old[block].take());
        self.blocks.extend(reachable);
        for block in &mut self.blocks {
            block.exit.transfer = block.exit.transfer.redirected(|target| numbers[target]);
        }
    }

    fn bypass_empty_blocks(&mut self) {
        let successors = |block: BlockId| self.blocks[block].exit.transfer.successors().collect();
        let mut destinations: Vec<BlockId> = (0..self.blocks.len()).collect();
        for id in postorder(self.blocks.len(), 0, successors) {
            let block = &mut self.blocks[id];
            let exit = &mut block.exit;
            exit.transfer = exit.transfer.redirected(|target| destinations[target]);
            if let Transfer::Branch(_, yes, no) = exit.transfer
                && yes == no
            {
                exit.transfer = Transfer::Jump(yes);
                exit.operands.clear();
            }
            if let (Transfer::Jump(target), true) = (exit.transfer, block.instructions.is_empty()) {
                destinations[id] = target;
            }
        }
    }

    pub(crate) fn predecessors(&self) -> Vec<Vec<BlockId>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter().enumerate() {
            for successor in block.exit.transfer.successors() {
                predecessors[successor].push(id);
            }
        }
        predecessors
    }
}

/// Whether a loop starts at this block of a function that is in order.
pub(crate) fn is_loop_header(block: BlockId, predecessors: &[Vec<BlockId>]) -> bool {
    predecessors[block].iter().any(|&source| source >= block)
}

/// The blocks of the loop that starts at `header`.
pub(crate) fn loop_body(header: BlockId, predecessors: &[Vec<BlockId>]) -> Vec<BlockId> {
    let mut body = indexmap::IndexSet::from([header]);
    let mut next = 0;
    while let Some(&block) = body.get_index(next) {
        body.extend(
            predecessors[block]
                .iter()
                .filter(|&&source| source >= header),
        );
        next += 1;
    }
    body.into_iter().collect()
}

impl Program {
    /// The functions that can be called, each after those that it calls, recursion aside.
    pub(crate) fn callees_first(&self) -> Vec<FunctionId> {
        let callees = |caller: FunctionId| {
            let calls = self.functions[caller].calls();
            calls.map(|(callee, _)| callee).collect()
        };
        postorder(self.functions.len(), Program::ENTRY, callees)
    }

    /// How often each function is called. Recursion counts as two loops.
    pub(crate) fn frequencies(&self) -> Vec<Frequency> {
        let order = self.callees_first();
        let mut frequencies = vec![RARE; self.functions.len()];
        let mut is_recursive = vec![false; self.functions.len()];
        let mut is_finished = is_recursive.clone();
        for &caller in &order {
            for (callee, frequency) in self.functions[caller].calls() {
                is_recursive[callee] |= !is_finished[callee] && frequency != RARE;
            }
            is_finished[caller] = true;
        }
        frequencies[Program::ENTRY] = ONCE;
        for &caller in order.iter().rev() {
            if is_recursive[caller] && !self.functions[caller].is_routine {
                frequencies[caller] = within(frequencies[caller], ONCE + 2);
            }
            let own = frequencies[caller];
            is_finished[caller] = false;
            for (callee, frequency) in self.functions[caller].calls() {
                if is_finished[callee] {
                    frequencies[callee] = frequencies[callee].max(within(own, frequency));
                }
            }
        }
        frequencies
    }
}
