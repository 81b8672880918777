//! Gives the two registers of a copy one name, so that no field has to be moved.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::languages::sevenmat::ir::liveness::Liveness;
use crate::languages::sevenmat::ir::{
    Action, Block, BlockId, Function, Operand, Register, RegisterInfo, Storage,
};

/// Each register takes part in one merge a round, since a merge outdates what is known to be live.
const ROUNDS: usize = 3;
/// A register that is written more often than this is left alone, which keeps the work linear.
const MOST_WRITES: usize = 40;

pub(super) fn coalesce(function: &mut Function, registers: &[RegisterInfo]) {
    let mut mentions: FxHashMap<Register, usize> = FxHashMap::default();
    function.each_register(|register| *mentions.entry(*register).or_default() += 1);
    for block in &mut function.blocks {
        retarget(block, &mentions, registers);
    }
    for _ in 0..ROUNDS {
        let names = merges(function, registers);
        if names.is_empty() {
            break;
        }
        function.each_register(|register| {
            *register = names.get(register).copied().unwrap_or(*register)
        });
        for block in &mut function.blocks {
            block.instructions.retain(|instruction| {
                instruction
                    .action
                    .as_copy()
                    .is_none_or(|(target, source)| target != source)
            });
        }
    }
}

/// Makes an instruction write straight to the register that its result is only copied to.
fn retarget(block: &mut Block, mentions: &FxHashMap<Register, usize>, registers: &[RegisterInfo]) {
    let [mut written_at, mut read_at]: [FxHashMap<Register, usize>; 2] = Default::default();
    let mut last_call = 0;
    for instruction in std::mem::take(&mut block.instructions) {
        if let Some((target, source)) = instruction.action.as_copy()
            && let Some(&writer) = written_at.get(&source).filter(|_| mentions[&source] == 2)
            && let [from, to] = [source, target].map(|register| registers[register.index()])
            && from.storage == Storage::Local
            && from.class == to.class
            && (to.storage != Storage::Global || last_call <= writer)
            && written_at
                .get(&target)
                .is_none_or(|&earlier| earlier < writer)
            && read_at
                .get(&target)
                .is_none_or(|&earlier| earlier <= writer)
        {
            let action: &mut Action = &mut block.instructions[writer].action;
            action
                .targets_mut()
                .iter_mut()
                .filter(|result| **result == source)
                .for_each(|result| *result = target);
            written_at.insert(target, writer);
            continue;
        }
        let (position, action) = (block.instructions.len(), &instruction.action);
        read_at.extend(
            action
                .operands()
                .into_iter()
                .filter_map(Operand::register)
                .map(|read| (read, position)),
        );
        written_at.extend(action.targets().iter().map(|&target| (target, position)));
        if action.function().is_some() {
            last_call = position;
        }
        block.instructions.push(instruction);
    }
}

/// New names for registers that never hold a value while the other side of a copy holds another.
fn merges(function: &Function, registers: &[RegisterInfo]) -> FxHashMap<Register, Register> {
    let copies = Vec::from_iter(
        function
            .instructions()
            .filter_map(|instruction| instruction.action.as_copy()),
    );
    let mut names = FxHashMap::default();
    if copies.is_empty() {
        return names;
    }
    let mut writes: FxHashMap<Register, Vec<(BlockId, usize)>> = FxHashMap::default();
    for (id, block) in function.blocks.iter().enumerate() {
        for (index, instruction) in block.instructions.iter().enumerate() {
            instruction
                .action
                .targets()
                .iter()
                .for_each(|&target| writes.entry(target).or_default().push((id, index)));
        }
    }
    let (liveness, parameters) = (
        Liveness::new(function, registers),
        FxHashSet::from_iter(&function.parameters),
    );
    let overwrites = |written: Register, other: Register| {
        let places = writes.get(&written).map_or(&[][..], Vec::as_slice);
        places.len() > MOST_WRITES
            || places.iter().any(|&(block, index)| {
                let action = &function.blocks[block].instructions[index].action;
                action.as_copy() != Some((written, other))
                    && (liveness.is_live(other, block, index + 1)
                        || action.targets().contains(&other))
            })
    };
    let mut merged = FxHashSet::default();
    for (target, source) in copies {
        let [from, to] = [source, target].map(|register| registers[register.index()]);
        let (old, new) = if parameters.contains(&source) {
            (target, source)
        } else {
            (source, target)
        };
        if [from.storage, to.storage] == [Storage::Local; 2]
            && from.class == to.class
            && !parameters.contains(&old)
            && !merged.contains(&old)
            && !merged.contains(&new)
            && !overwrites(old, new)
            && !overwrites(new, old)
        {
            merged.extend([old, new]);
            names.insert(old, new);
        }
    }
    names
}
