//! Proves that every turn of a loop ends further back than it began.
//!
//! A move back stops silently at the start of the list, so it gains ground only where the turn has
//! shown that there is room. This follows each path through a short loop, with exact offsets.

use crate::ir::listing::{Address, Direction, Instruction};

/// The most instructions to follow, over all paths.
const MOST_STEPS: usize = 256;

/// One path through a turn. Offsets count from where the turn began.
#[derive(Clone, Copy)]
struct Walk {
    address: Address,
    offset: i64,
    /// Whether the pointer is at the mirror image of `offset`.
    mirrored: bool,
    /// The list is known to reach from the first of these offsets to the second.
    known: (i64, i64),
}

impl Walk {
    /// The offset that is `count` cells in `direction` from the pointer.
    fn toward(&self, direction: Direction, count: i64) -> i64 {
        let sign = if self.mirrored { -1 } else { 1 };
        self.offset + sign * direction.sign() * count
    }

    fn with_room(self, room: u64) -> Walk {
        let end = self.toward(Direction::Forward, room as i64);
        let known = (self.known.0.min(end), self.known.1.max(end));
        Walk { known, ..self }
    }
}

/// Whether the loop from `head` to the jump at `last` always comes round further back.
pub(super) fn always_retreats(instructions: &[Instruction], head: Address, last: Address) -> bool {
    let mut walks = vec![Walk {
        address: head + 1,
        offset: 0,
        mirrored: false,
        known: (0, 0),
    }];
    for _ in 0..MOST_STEPS {
        let Some(mut walk) = walks.pop() else {
            return true;
        };
        if walk.address == head && (walk.mirrored || walk.offset >= 0) {
            return false;
        }
        if walk.address == head || walk.address > last {
            continue;
        }
        walk.address += 1;
        match instructions[walk.address - 1] {
            Instruction::Take(count, _) => {
                walk = walk.with_room(count as u64);
                walk.offset = walk.toward(Direction::Forward, count);
            }
            Instruction::Move(direction, count) => {
                walk.offset = walk.toward(direction, count);
                if !(walk.known.0..=walk.known.1).contains(&walk.offset) {
                    return false;
                }
            }
            Instruction::Mirror => walk.mirrored = !walk.mirrored,
            Instruction::Jump(target) => walk.address = target,
            Instruction::Test(.., address) | Instruction::Turn(_, address) => {
                walks.push(Walk { address, ..walk });
            }
            Instruction::TestRoom(ref set, address) => {
                walks.push(Walk { address, ..walk }.with_room(set.least().unwrap_or(0)));
                walk = walk.with_room(set.complement().least().unwrap_or(0));
            }
            Instruction::Finish | Instruction::Crash(_) | Instruction::Replay => continue,
            Instruction::Seek(_)
            | Instruction::BackByRoom
            | Instruction::Anchor
            | Instruction::Unanchor
            | Instruction::Head(_) => return false,
            Instruction::Nothing
            | Instruction::Write(_)
            | Instruction::Echo
            | Instruction::Effect(_)
            | Instruction::Mark(_)
            | Instruction::Discard(_)
            | Instruction::Count(..)
            | Instruction::Release(_) => {}
        }
        walks.push(walk);
    }
    false
}
