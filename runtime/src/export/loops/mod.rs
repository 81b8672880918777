//! Finds the loops whose turns can run in bulk: as a search, a copy, a fill or a table.

mod table;

use self::table::Table;
use crate::ir::alphabet::Code;
use crate::ir::evaluate::Piece;
use crate::ir::graph::spans;
use crate::ir::listing::{Address, Direction, Instruction, Listing, Slot, Subject};
use crate::ir::optimize::{Optimizer, Passes};
use crate::ir::set::Set;
use crate::ir::turn::{Decision, Outcome, Reach, Turn};

/// A loop of more instructions is left as it is.
const LONGEST_LOOP: usize = 4000;
const REACH: Reach = Reach {
    step: 1 << 20,
    pieces: 64,
};

/// Runs a loop's ordinary turns, which all move by one step, up to the first other turn.
#[derive(Debug)]
pub(super) struct Bulk {
    pub counter: Option<Slot>,
    /// The room that a turn needs ahead of it and behind it.
    pub needs: [usize; 2],
    pub direction: Direction,
    pub step: usize,
    pub work: Work,
}

#[derive(Debug)]
pub(super) enum Work {
    /// Every turn does the same, until the cell at some offset, if one is given, holds some code.
    Alike(Option<(i64, Code)>, Output),
    Table(Table),
}

/// What turns that are all alike print.
#[derive(Clone, Copy, Debug)]
pub(super) enum Output {
    Nothing,
    /// As many cells as they pass, from this offset on in their direction.
    Copy(i64),
    Fill(Code),
}

/// What is known of the turn after those that were run in bulk.
pub(super) enum Sequel {
    /// There is none: the loop has used up its cells or its count.
    Exit,
    /// The pointer is at the end of the list, or at this code.
    EndOr(Code),
    AnyTurn,
}

impl Bulk {
    pub fn sequel(&self) -> Sequel {
        match self.work {
            _ if self.needs != [1, 0] => Sequel::AnyTurn,
            Work::Alike(None, _) => Sequel::Exit,
            Work::Alike(Some((0, code)), _) if self.counter.is_none() => Sequel::EndOr(code),
            _ => Sequel::AnyTurn,
        }
    }
}

/// The plan for the loop at `head`, on tapes that hold only the `possible` codes.
pub(super) fn plan(code: &[Instruction], head: Address, possible: &Set) -> Option<Bulk> {
    let Instruction::Head(slot) = code[head] else {
        return None;
    };
    let turn = summarize(alone(code, head)?, slot, possible)?;
    let outcomes = Vec::from_iter(turn.diagram.outcomes());
    let first = *outcomes.first()?;
    let is_handled = first.step > 0 || (first.step == -1 && outcomes.len() == 1);
    if !is_handled || outcomes.iter().any(|it| it.step != first.step) {
        return None;
    }
    let work = match outcomes[..] {
        [only] => Work::Alike(stop_of(&turn, possible)?, output_of(only)?),
        _ => Work::Table(Table::of(&turn, possible)?),
    };
    Some(Bulk {
        counter: first.is_counted.then_some(slot),
        needs: turn.needs,
        direction: turn.direction,
        step: first.step.unsigned_abs() as usize,
        work,
    })
}

/// The place of the head in the listing that [`alone`] gives.
const HEAD: Address = 1;

/// A listing of just the loop at `head`, unless another is inside it. Evaluating this costs nothing
/// for the code after the loop.
fn alone(code: &[Instruction], head: Address) -> Option<Listing> {
    let length = code[head + 1..]
        .iter()
        .take(LONGEST_LOOP)
        .position(|instruction| {
            matches!(*instruction, Instruction::Head(_))
                || matches!(*instruction, Instruction::Jump(to) if to == head)
        })?;
    let last = head + 1 + length;
    if !matches!(code[last], Instruction::Jump(_)) {
        return None;
    }
    let exit = HEAD + last + 1 - head;
    // The move keeps the evaluator from assuming that the loop begins at the start of the tape.
    let mut instructions = vec![Instruction::Move(Direction::Forward, 1)];
    for instruction in &code[head..=last] {
        let mut instruction = instruction.clone();
        if let Instruction::Test(.., target)
        | Instruction::TestRoom(_, target)
        | Instruction::Turn(_, target)
        | Instruction::Jump(target) = &mut instruction
        {
            *target = exit.min(HEAD + *target - head);
        }
        instructions.push(instruction);
    }
    instructions.push(Instruction::Replay);
    Some(Listing {
        instructions,
        ..Listing::default()
    })
}

fn summarize(listing: Listing, counter: Slot, possible: &Set) -> Option<Turn> {
    let passes = Passes {
        scans: false,
        skips: false,
        tables: false,
        terminate: false,
        translate: false,
        ..Passes::ALL
    };
    let mut optimizer = Optimizer::new(listing, possible.clone(), passes);
    let root = optimizer.region(HEAD);
    Turn::summarize(&optimizer.graph.blocks, root, HEAD, counter, REACH)
}

/// The one cell and code, if any, that end a loop whose turns are alike. `None` if there are more.
fn stop_of(turn: &Turn, possible: &Set) -> Option<Option<(i64, Code)>> {
    let nodes = &turn.diagram.nodes;
    let (offset, arms) = match &nodes[turn.root] {
        Decision::Done(_) => return Some(None),
        Decision::Test(Subject::Cell(offset), arms) => (*offset, arms),
        _ => return None,
    };
    let mut stopping = Vec::new();
    for (span, target) in spans(arms) {
        match &nodes[target] {
            Decision::Stop => stopping.push(span),
            Decision::Done(outcome) if outcome.step.abs() == 1 => {}
            _ => return None,
        }
    }
    let code = Set::from_ranges(stopping).intersection(possible).only()?;
    Some(Some((offset, code as Code)))
}

fn output_of(Outcome { step, pieces, .. }: &Outcome) -> Option<Output> {
    match pieces[..] {
        [] => Some(Output::Nothing),
        [Piece::Literal(code)] => Some(Output::Fill(code)),
        [Piece::Cell(first), ..] => {
            let passed = (first..first + step.abs()).map(Piece::Cell);
            passed
                .eq(pieces.iter().copied())
                .then_some(Output::Copy(first))
        }
        _ => None,
    }
}
