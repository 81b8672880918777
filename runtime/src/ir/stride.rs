//! Recognises the counted loops whose turns all pass or copy the same number of cells, as long as
//! the end of the tape is far away.
//!
//! A program jumps by a distance that it has read in this way: the distance becomes the count. So
//! running all the turns at once takes only a multiplication.

use super::kernel::{Kernel, Nest, Stride};
use super::listing::{Address, Direction, Instruction, Slot, Turns};

/// The most instructions to follow, and the furthest that a turn may reach.
const BUDGET: usize = 256;
const FURTHEST: i64 = 1 << 30;

/// What a turn has done so far.
#[derive(Default)]
struct Turn {
    offset: i64,
    /// It has printed the cells up to this offset, and nothing else.
    copied: i64,
    /// The room ahead that makes it go this way.
    need: i64,
    /// Its loop's counter and the address after its loop, once it has taken one from the count.
    counted: Option<(Slot, Address)>,
}

/// The kernel for the loop at `head`, if it is such a loop.
pub(super) fn plan(instructions: &[Instruction], head: Address) -> Option<Kernel> {
    let turn = follow(instructions, head, &mut { BUDGET })?;
    Some(Kernel {
        counter: Some(turn.counted?.0),
        direction: Direction::Forward,
        needs: [turn.need as usize, 0],
        most_printed: turn.copied as usize,
        nest: Some(Nest::Stride(Stride {
            step: turn.offset as usize,
        })),
        scan: None,
        table: None,
        turn: None,
    })
}

/// Follows a turn of the loop at `head`, with plenty of room ahead.
fn follow(instructions: &[Instruction], head: Address, budget: &mut usize) -> Option<Turn> {
    let Instruction::Head(own) = instructions[head] else {
        return None;
    };
    let (mut turn, mut marks, mut address) = (Turn::default(), Vec::new(), head + 1);
    while address != head {
        *budget = budget.checked_sub(1)?;
        address += 1;
        match instructions[address - 1] {
            Instruction::Nothing | Instruction::Release(_) => {}
            Instruction::Jump(target) => address = target,
            Instruction::Take(count, _) | Instruction::Move(Direction::Forward, count) => {
                turn.offset += count
            }
            Instruction::Move(Direction::Backward, count) if count <= turn.offset => {
                turn.offset -= count
            }
            Instruction::Echo if turn.offset == turn.copied + 1 => turn.copied += 1,
            Instruction::Mark(slot) => marks.push((slot, turn.copied)),
            Instruction::Discard(slot) => {
                turn.copied = marks.iter().rfind(|mark| mark.0 == slot)?.1
            }
            Instruction::Turn(slot, end) if slot == own => turn.counted = Some((slot, end)),
            Instruction::TestRoom(ref rooms, target) => {
                let (enough, jumps) = rooms.settles();
                turn.need = turn.need.max(turn.offset.checked_add_unsigned(enough)?);
                address = if jumps { target } else { address };
            }
            Instruction::Count(_, Turns::Exactly(turns)) => {
                address = turn.run_inner(follow(instructions, address, budget)?, turns)?;
            }
            _ => return None,
        }
        turn.need = turn.need.max(turn.offset);
        // Code after the loop may lead back to its head, but only through another head.
        if turn.need > FURTHEST || turn.counted.is_some_and(|(_, end)| address >= end) {
            return None;
        }
    }
    (turn.offset > 0 && [0, turn.offset].contains(&turn.copied)).then_some(turn)
}

impl Turn {
    /// Runs so many `turns` of an inner loop, and returns the address after it.
    fn run_inner(&mut self, inner: Turn, turns: u64) -> Option<Address> {
        let distance = inner
            .offset
            .checked_mul(turns.try_into().ok()?)
            .filter(|&it| it <= FURTHEST)?;
        self.need = self
            .need
            .max(self.offset + distance - inner.offset + inner.need);
        if inner.copied > 0 {
            (self.copied == self.offset).then(|| self.copied += distance)?;
        }
        self.offset += distance;
        Some(inner.counted?.1)
    }
}
