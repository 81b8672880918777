//! The interpreter's inner loop, for the steps that call nothing.

use std::sync::atomic::Ordering;

use super::Interpreter;
use super::steps::{Step, WORD};
use crate::engine::machine::Machine;
use crate::ir::listing::order;

impl Interpreter {
    /// Runs from the step `next` up to one that needs more of the machine, and returns that. With
    /// no call in the loop, the places on the tapes can stay in registers.
    #[inline(always)]
    pub(super) fn run_simple_steps(&mut self, mut next: usize, machine: &mut Machine) -> usize {
        let (steps, slots) = (&self.steps.list[..], &machine.outer_slots);
        let (mut pointer, mut written) = (machine.pointer, machine.written);
        let (start, length, usable) = (machine.start, machine.length, machine.usable);
        let (tape, printed) = machine.tapes.both();
        let place = |pointer: usize, offset: i32| pointer.wrapping_add_signed(offset as isize);
        let slot = |slot: u8| &slots[usize::from(slot) % slots.len()];
        // A branch lets the processor run ahead, where a selection would make it wait.
        let choose = |condition: bool, [yes, no]: [u32; 2]| {
            if condition {
                std::hint::cold_path();
                yes as usize
            } else {
                no as usize
            }
        };
        loop {
            let step = &steps[next];
            next += 1;
            match *step {
                #[cfg(feature = "native")]
                Step::Count(block) => match &mut self.counts[block as usize] {
                    count if count.runs < count.limit => count.runs += 1,
                    _ => break,
                },
                Step::Poll if !machine.is_output_due.load(Ordering::Relaxed) => {}
                Step::Reserve if written < usable => {}
                Step::Write(ref cells, count) => {
                    printed[written..][..WORD].copy_from_slice(cells);
                    written += usize::from(count);
                }
                Step::Copy(offset, count) => {
                    printed[written..][..WORD]
                        .copy_from_slice(&tape[place(pointer, offset)..][..WORD]);
                    written += usize::from(count);
                }
                Step::Translate {
                    offset,
                    count,
                    texts,
                } => {
                    let text = texts as usize
                        + usize::from(tape[place(pointer, offset)]) * usize::from(count);
                    printed[written..][..WORD].copy_from_slice(&self.steps.texts[text..][..WORD]);
                    written += usize::from(count);
                }
                Step::Advance(distance) => pointer = place(pointer, distance),
                Step::Rewind => pointer = start,
                Step::SeekEnd => pointer = length,
                Step::Mirror => pointer = start + length - pointer,
                Step::Mark(mark) => slot(mark).set(written),
                Step::Discard(mark) if slot(mark).get() >= machine.sparse.holes.end => {
                    written = slot(mark).get()
                }
                Step::SetCounter(counter, turns) => slot(counter).set(turns as usize),
                Step::SetUnbounded(counter) => slot(counter).set(length - start + 1),
                Step::Decrement(counter) => slot(counter).update(|turns| turns - 1),
                Step::Jump(target) => next = target as usize,
                Step::IfAhead(room, targets) => {
                    next = choose(length - pointer < room as usize, targets)
                }
                Step::IfBehind(room, targets) => {
                    next = choose(pointer - start < room as usize, targets)
                }
                Step::IfExhausted(counter, targets) => {
                    next = choose(slot(counter).get() == 0, targets)
                }
                Step::IfCell {
                    offset,
                    low,
                    more,
                    targets,
                } => {
                    next = choose(
                        tape[place(pointer, offset)].wrapping_sub(low) <= more,
                        targets,
                    );
                }
                Step::ByCell {
                    offset,
                    low,
                    high,
                    table,
                } => {
                    let entry = tape[place(pointer, offset)].min(high).saturating_sub(low);
                    next = self.steps.targets[table as usize + usize::from(entry)] as usize;
                }
                Step::ByOrder(offsets, table) => {
                    let [left, right] = offsets.map(|offset| tape[place(pointer, offset)].into());
                    next =
                        self.steps.targets[table as usize + order(left, right) as usize] as usize;
                }
                Step::Poll
                | Step::Reserve
                | Step::Discard(_)
                | Step::Op(..)
                | Step::Scan(..)
                | Step::Finish
                | Step::Exit(_) => break,
            }
        }
        (machine.pointer, machine.written) = (pointer, written);
        next - 1
    }
}
