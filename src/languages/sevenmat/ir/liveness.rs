//! Where each register of a function holds a value that will be read.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Action, BlockId, Function, Operand, Register, RegisterInfo, Storage};

/// After so many pairs of a block and a register, the other registers that cross blocks count as
/// live everywhere. That keeps the work linear.
const MOST_PAIRS: usize = 1 << 20;

/// The nth instruction of a function reads at position 2n, and writes at the next.
type Position = u32;

pub(crate) struct Liveness {
    /// The position of each block's first instruction, and then the end.
    starts: Vec<Position>,
    occurrences: FxHashMap<Register, Vec<Position>>,
    live_out: FxHashSet<(u32, Register)>,
    /// The first and last positions at which each register may be live.
    extents: FxHashMap<Register, (Position, Position)>,
    always: FxHashSet<Register>,
}

impl Liveness {
    pub(crate) fn new(function: &Function, registers: &[RegisterInfo]) -> Liveness {
        Liveness::counting(function, registers, |_| true)
    }

    /// Counts as reading only the actions for which `reads` is true.
    pub(crate) fn counting(
        function: &Function,
        registers: &[RegisterInfo],
        reads: impl Fn(&Action) -> bool,
    ) -> Liveness {
        let (mut starts, mut position) = (Vec::new(), 0);
        let mut occurrences: FxHashMap<Register, Vec<Position>> = FxHashMap::default();
        let mut note = |register, position| occurrences.entry(register).or_default().push(position);
        for block in &function.blocks {
            starts.push(position);
            for action in block
                .instructions
                .iter()
                .map(|instruction| &instruction.action)
            {
                let operands = action.operands().into_iter().filter(|_| reads(action));
                operands
                    .filter_map(Operand::register)
                    .for_each(|read| note(read, position));
                action
                    .targets()
                    .iter()
                    .for_each(|&target| note(target, position + 1));
                position += 2;
            }
            let operands = block.exit.operands().iter();
            operands
                .filter_map(Operand::register)
                .for_each(|read| note(read, position));
            position += 2;
        }
        starts.push(position);
        for &parameter in &function.parameters {
            occurrences.entry(parameter).or_default();
        }
        let mut liveness = Liveness {
            starts,
            occurrences,
            live_out: FxHashSet::default(),
            extents: FxHashMap::default(),
            always: FxHashSet::default(),
        };
        let predecessors = function.predecessors();
        let mut found = Vec::from_iter(liveness.occurrences.keys().copied());
        found.sort_unstable();
        for register in found {
            match registers[register.index()].storage {
                Storage::Local => liveness.trace(register, &predecessors),
                Storage::Pinned | Storage::Global => drop(liveness.always.insert(register)),
            }
        }
        liveness
    }

    /// Follows each read of `register` back to the writes that it may see.
    fn trace(&mut self, register: Register, predecessors: &[Vec<BlockId>]) {
        let positions = &self.occurrences[&register];
        let (Some(&(mut first)), Some(&(mut last))) = (positions.first(), positions.last()) else {
            return;
        };
        let block_of = |position| self.starts.partition_point(|&start| start <= position) - 1;
        let mut pending = Vec::new();
        for (index, &position) in positions.iter().enumerate() {
            let block = block_of(position);
            if position % 2 == 0 && (index == 0 || positions[index - 1] < self.starts[block]) {
                pending.push(block);
            }
        }
        if !pending.is_empty() && self.live_out.len() > MOST_PAIRS {
            self.always.insert(register);
            return;
        }
        while let Some(block) = pending.pop() {
            first = first.min(self.starts[block]);
            for &earlier in &predecessors[block] {
                if !self.live_out.insert((earlier as u32, register)) {
                    continue;
                }
                let (start, end) = (self.starts[earlier], self.starts[earlier + 1]);
                last = last.max(end - 1);
                // A block that mentions it either writes it first, or is pending already.
                let next = positions.get(positions.partition_point(|&position| position < start));
                if next.is_none_or(|&position| position >= end) {
                    pending.push(earlier);
                }
            }
        }
        self.extents.insert(register, (first, last));
    }

    /// Whether the value that `register` has before the block's instruction `index` may be read.
    pub(crate) fn is_live(&self, register: Register, block: BlockId, index: usize) -> bool {
        let here = self.starts[block] + 2 * index as Position;
        let positions = self
            .occurrences
            .get(&register)
            .map_or(&[][..], Vec::as_slice);
        let next = positions.get(positions.partition_point(|&position| position < here));
        self.always.contains(&register)
            || match next.filter(|&&position| position < self.starts[block + 1]) {
                Some(position) => position % 2 == 0,
                None => self.live_out.contains(&(block as u32, register)),
            }
    }

    /// Two registers are never live at once if these do not overlap.
    pub(crate) fn extent(&self, register: Register) -> RangeInclusive<Position> {
        let (first, last) = self
            .extents
            .get(&register)
            .copied()
            .unwrap_or((0, Position::MAX));
        first..=last
    }
}
