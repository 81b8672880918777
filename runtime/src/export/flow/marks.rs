//! Removes the marks of the `~<` that only choose, and so break before they have printed anything.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::effect::Effect;
use crate::ir::listing::{Address, Instruction, Listing, Slot};

/// Stands for a point at which something has been printed since every mark.
const NO_SLOT: Slot = Slot::MAX;

/// The listing's instructions, without a `Discard` that has nothing to take back, or a `Mark` that
/// nothing then reads.
pub(super) fn without_idle_marks(listing: &Listing) -> Vec<Instruction> {
    let mut code = listing.instructions.clone();
    let printing_loops = printing_loops(&code);
    // Nothing has been printed since the marks from this slot up, which are the innermost.
    let mut clean_from = NO_SLOT;
    let mut falls_through = true;
    let mut arrivals: FxHashMap<Address, Slot> = FxHashMap::default();
    let mut latest_marks = vec![0; listing.slot_count];
    let mut idle_marks = FxHashSet::default();
    for (address, instruction) in code.iter_mut().enumerate() {
        // A loop that ends in `~:}` is entered past its head, by the jump just before that.
        if !falls_through && !matches!(instruction, Instruction::Head(_)) {
            clean_from = 0;
        }
        clean_from = clean_from.max(arrivals.remove(&address).unwrap_or(0));
        match *instruction {
            Instruction::Head(_) if printing_loops[address] => clean_from = NO_SLOT,
            Instruction::Write(_) | Instruction::Echo => clean_from = NO_SLOT,
            Instruction::Effect(index) => {
                if let Effect::Fold { mark, .. } = listing.effects[index].0 {
                    idle_marks.remove(&latest_marks[mark]);
                }
                clean_from = NO_SLOT;
            }
            Instruction::Mark(slot) => {
                (latest_marks[slot], clean_from) = (address, clean_from.min(slot));
                idle_marks.insert(address);
            }
            Instruction::Discard(slot) if clean_from <= slot => *instruction = Instruction::Nothing,
            Instruction::Discard(slot) => {
                idle_marks.remove(&latest_marks[slot]);
                clean_from = slot;
            }
            _ => {}
        }
        if let Some(target) = super::builder::target_of(instruction).filter(|&it| it > address) {
            let known = arrivals.entry(target).or_default();
            *known = clean_from.max(*known);
        }
        falls_through = !matches!(
            instruction,
            Instruction::Jump(_) | Instruction::Finish | Instruction::Crash(_)
        );
    }
    for address in idle_marks {
        code[address] = Instruction::Nothing;
    }
    code
}

/// For each address, whether it is the head of a loop that prints.
pub(super) fn printing_loops(code: &[Instruction]) -> Vec<bool> {
    let (mut prints, mut last_print) = (vec![false; code.len()], None);
    for (address, instruction) in code.iter().enumerate() {
        match *instruction {
            Instruction::Write(_) | Instruction::Echo | Instruction::Effect(_) => {
                last_print = Some(address);
            }
            Instruction::Jump(head) if head <= address => prints[head] = last_print > Some(head),
            _ => {}
        }
    }
    prints
}
