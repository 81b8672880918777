//! Recognises the loops that pass over a number of *fields*, each of which ends with a separator.
//!
//! `~100@{~@{~v,';^~}~}` finds the hundredth `;`. It is a short search a hundred times over, but
//! one count of a vector's matches can stand for many of those.

use super::alphabet::Code;
use super::kernel::{Fields, Kernel, Nest};
use super::listing::{Address, Direction, Instruction, Subject};

/// No such loop has more instructions.
const LONGEST_LOOP: usize = 24;

/// The kernel for the loop at `head`, if each of its turns passes or copies one field.
pub(super) fn plan(instructions: &[Instruction], head: Address) -> Option<Kernel> {
    use Instruction::{Crash, Head, Jump, Nothing, Release, TestRoom, Turn};

    let numbered = (head..).zip(&instructions[head..]).take(LONGEST_LOOP);
    let (addresses, code): (Vec<Address>, Vec<&Instruction>) = numbered
        .filter(|&(address, instruction)| match instruction {
            Nothing | Release(_) => false,
            // The crash for an endless loop follows its backward jump, and a whole field never gets there.
            Crash(_) => !matches!(instructions[address - 1], Jump(_)),
            _ => true,
        })
        .unzip();
    let [
        Head(_),
        TestRoom(outer_rooms, _),
        Turn(counter, _),
        Head(_),
        TestRoom(inner_rooms, _),
        rest @ ..,
    ] = &code[..]
    else {
        return None;
    };
    let jump_to = |target| {
        rest.iter()
            .position(|it| matches!(it, Jump(to) if *to == target))
    };
    let (inner_end, outer_end) = (jump_to(addresses[3])?, jump_to(head)?);
    let mut after_inner = addresses[code.len() - rest.len() + inner_end]..instructions.len();
    let exit = after_inner.find(|&address| matches!(instructions[address], Release(_)))?;
    let fields = classify(
        &rest[..inner_end],
        rest.get(inner_end + 1..outer_end)?,
        exit,
    )?;
    let ends_with_the_tape = [outer_rooms, inner_rooms].map(|rooms| rooms.only()) == [Some(0); 2];
    ends_with_the_tape.then(|| Kernel {
        counter: Some(*counter),
        direction: Direction::Forward,
        needs: [1, 0],
        most_printed: fields.copies.into(),
        nest: Some(Nest::Fields(fields)),
        scan: None,
        table: None,
        turn: None,
    })
}

/// Reads the `inner` loop's turn, and what comes `after` it has left for the address `exit`.
fn classify(inner: &[&Instruction], after: &[&Instruction], exit: Address) -> Option<Fields> {
    use Direction::Backward;
    use Instruction::{Echo, Move, Take, Test, Write};

    let (test, copies_text, copied_separator) = match inner {
        [Take(1, _), test] => (test, false, false),
        [Take(1, _), Echo, Move(Backward, 1), Take(1, _), test] => (test, true, true),
        [Take(1, _), test, Move(Backward, 1), Take(1, _), Echo] => (test, true, false),
        _ => return None,
    };
    let Test(Subject::Cell(-1), codes, target) = test else {
        return None;
    };
    let code = codes.only().filter(|_| *target == exit)?;
    let prints_separator = match after {
        [] => copied_separator,
        [Move(Backward, 1), Take(1, _), Echo] if !copied_separator => true,
        [Write(text)] if !copied_separator && **text == [code as Code] => true,
        _ => return None,
    };
    (prints_separator == copies_text).then_some(Fields {
        separator: code.try_into().ok()?,
        copies: copies_text,
    })
}
