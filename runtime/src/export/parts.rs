//! Shares the blocks out among functions, since a C compiler takes worse than linear time in each.
//!
//! A *part* is a function with one entry. The cuts follow the tree of dominators, so that a state
//! of a program, or a loop, tends to stay whole.

use super::flow::{BlockId, Flow};

/// About how many lines a part may have.
const MOST_WEIGHT: usize = 300;

/// For each block that can be reached, the entry of its part.
pub(super) fn entries(flow: &Flow) -> Vec<BlockId> {
    let mut ranks = vec![0; flow.blocks.len()];
    for (rank, &id) in flow.order.iter().enumerate() {
        ranks[id] = rank;
    }
    let predecessors = flow.predecessors();
    let mut is_entry = cut(flow, &dominators(flow, &ranks, &predecessors));
    let mut entries = vec![0; flow.blocks.len()];
    loop {
        for &id in &flow.order {
            let mut earlier = predecessors[id]
                .iter()
                .filter(|&&from| ranks[from] < ranks[id]);
            let first = earlier.next().map(|&from| entries[from]);
            is_entry[id] |= first.is_none() || earlier.any(|&from| Some(entries[from]) != first);
            entries[id] = first.filter(|_| !is_entry[id]).unwrap_or(id);
        }
        // A loop that has been cut is entered again at its head, which must then begin a part too.
        let is_stray = |&&id: &&BlockId| {
            !is_entry[id]
                && predecessors[id]
                    .iter()
                    .any(|&from| entries[from] != entries[id])
        };
        let strays = Vec::from_iter(flow.order.iter().filter(is_stray));
        if strays.is_empty() {
            return entries;
        }
        strays.into_iter().for_each(|&id| is_entry[id] = true);
    }
}

/// Each block's nearest dominator, as far as the edges that go forward tell.
fn dominators(flow: &Flow, ranks: &[usize], predecessors: &[Vec<BlockId>]) -> Vec<BlockId> {
    let mut dominators = vec![0; flow.blocks.len()];
    for &id in &flow.order[1..] {
        let common = |mut left: BlockId, mut right: BlockId| {
            while left != right {
                let later = if ranks[left] > ranks[right] {
                    &mut left
                } else {
                    &mut right
                };
                *later = dominators[*later];
            }
            left
        };
        // Taking the latest first makes the climbs add up to one.
        let earlier = predecessors[id]
            .iter()
            .rev()
            .filter(|&&from| ranks[from] < ranks[id]);
        dominators[id] = earlier.copied().reduce(common).unwrap_or(0);
    }
    dominators
}

/// Cuts off the heaviest children of each block, until it weighs little enough with the rest.
fn cut(flow: &Flow, dominators: &[BlockId]) -> Vec<bool> {
    let mut is_cut = vec![false; flow.blocks.len()];
    let mut children: Vec<Vec<(usize, BlockId)>> = vec![Vec::new(); flow.blocks.len()];
    for &id in flow.order.iter().rev() {
        let (block, mut own) = (&flow.blocks[id], std::mem::take(&mut children[id]));
        own.sort_unstable();
        let mut weight = block.statements.len() + block.arms.len();
        weight += own.iter().map(|child| child.0).sum::<usize>();
        // A small child costs less than the call would.
        let is_worth_cutting = |child: &mut (usize, _)| child.0 >= MOST_WEIGHT / 32;
        while weight > MOST_WEIGHT
            && let Some((child_weight, child)) = own.pop_if(is_worth_cutting)
        {
            is_cut[child] = true;
            weight -= child_weight;
        }
        children[dominators[id]].push((weight, id));
    }
    is_cut
}
