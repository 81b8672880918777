//! Recognises the searches that begin at the start of the list.
//!
//! FORMAT has no variables, so a program returns to a marker by going to the start and searching
//! again. While a turn of such a search runs, no cell behind the pointer holds what it looks for.
//! So if the code after it makes the same search, the evaluator can begin that one from there.

use rustc_hash::FxHashMap;

use super::listing::{Address, Direction, Instruction, Subject};
use super::set::Set;

/// A rewind leads to a search only if that is among this many next instructions.
const LOOK_AHEAD: usize = 16;

/// For the head of each search or copy that always begins at the start, the codes that end it.
pub(super) fn find_from_start(instructions: &[Instruction]) -> FxHashMap<Address, Set> {
    let mut searches = FxHashMap::default();
    // The addresses that some jump reaches with the pointer elsewhere.
    let mut strays = vec![false; instructions.len() + 1];
    let mut is_at_start = true;
    for (address, instruction) in instructions.iter().enumerate() {
        is_at_start &= !strays[address];
        match *instruction {
            Instruction::Seek(Direction::Backward) => is_at_start = true,
            Instruction::Head(_) => {
                // A loop that ends in `~:}` is entered by a jump past its head.
                is_at_start &= !matches!(instructions[..address], [.., Instruction::Jump(_)]);
                let search = stopping_codes(instructions, address, true).filter(|_| is_at_start);
                searches.extend(search.map(|codes| (address, codes.clone())));
                is_at_start = false;
            }
            Instruction::Test(.., target)
            | Instruction::TestRoom(_, target)
            | Instruction::Turn(_, target) => strays[target] |= !is_at_start,
            Instruction::Jump(target) => {
                strays[target] |= !is_at_start;
                // Only jumps reach the next instruction, and `strays` speaks for them.
                is_at_start = true;
            }
            Instruction::Finish | Instruction::Crash(_) | Instruction::Replay => is_at_start = true,
            ref other => is_at_start &= ignores_pointer(other),
        }
    }
    searches
}

/// The codes that end the search that comes next from `address`, if nothing uses the pointer first.
pub(super) fn find_next(instructions: &[Instruction], address: Address) -> Option<&Set> {
    let mut ahead = instructions[address..].iter().take(LOOK_AHEAD);
    let distance = ahead.position(|instruction| !ignores_pointer(instruction))?;
    stopping_codes(instructions, address + distance, false)
}

fn ignores_pointer(instruction: &Instruction) -> bool {
    matches!(
        instruction,
        Instruction::Nothing
            | Instruction::Write(_)
            | Instruction::Mark(_)
            | Instruction::Discard(_)
            | Instruction::Release(_)
    )
}

/// The codes that end the loop at `head`, if it tests each cell in turn and has no counter.
fn stopping_codes(instructions: &[Instruction], head: Address, may_copy: bool) -> Option<&Set> {
    use Instruction::{Echo, Head, Jump, Move, Nothing, Take, Test, TestRoom};

    let [
        Head(_),
        TestRoom(rooms, _),
        Nothing,
        Take(1, _),
        Test(Subject::Cell(-1), codes, _),
        rest @ ..,
    ] = &instructions[head..]
    else {
        return None;
    };
    let target = match rest {
        [Jump(target), ..] => target,
        [
            Move(Direction::Backward, 1),
            Take(1, _),
            Echo,
            Jump(target),
            ..,
        ] if may_copy => target,
        _ => return None,
    };
    (*target == head && rooms.only() == Some(0)).then_some(codes)
}
