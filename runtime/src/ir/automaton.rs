//! Turns a loop of short searches into a finite automaton, which reads each cell once.
//!
//! In such a loop each search waits for the one before it. The automaton instead takes several cells
//! in one step, and no branch depends on where a search ends. A *state* is an address at which the
//! loop is about to read a new cell, with the counts of any short inner loops.

use std::ops::Range;

use super::evaluate::Piece;
use super::kernel::{Kernel, Nest, SHUFFLE_CELLS, Shuffle};
use super::listing::{Address, Direction, Instruction, Slot, Subject, Turns};
use super::lookup::Lookup;
use super::set::Set;

/// A word holds a state for each state, so going from one to the next takes a shift and no load.
pub(crate) const STATE_BITS: usize = 4;
const MOST_STATES: usize = (1 << STATE_BITS) - 1;
/// The most instructions that one transition may run.
const MOST_STEPS: usize = 64;
/// The most cells in a group. The kernel takes a multiple of every such number at a time.
pub(crate) const LONGEST_GROUP: usize = 5;
/// The state after a cell that takes the loop anywhere else, and the one at the loop's head.
pub(crate) const DEAD: u8 = 0;
pub(crate) const START: u8 = 1;

/// What the loop does with one cell, in one state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Transition {
    pub next: u8,
    pub output: Vec<Piece>,
    /// If a turn ends on the way: how far the pointer has moved by then, and how much is printed.
    pub turn_end: Option<(usize, usize)>,
}

/// What the loop does with a group of cells, in one state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct GroupTransition {
    pub length: u8,
    pub turns: u8,
}

#[derive(Debug)]
pub(crate) struct Automaton {
    /// How many loops without a count a turn has within it.
    pub searches: usize,
    /// Codes of one class have the same transitions, which are at `[class][state]`.
    pub classes: Lookup,
    pub transitions: Vec<Vec<Transition>>,
    /// A lookup for each cell of a group. The sum of their entries is the group's index.
    pub weights: Vec<Lookup>,
    /// For each index, the state that follows each state, in [`STATE_BITS`] bits.
    pub successors: Box<[u64; 256]>,
    /// For each index, these two have an entry for each state.
    pub groups: Vec<GroupTransition>,
    pub outputs: Vec<Shuffle>,
}

/// The kernel for the loop whose instructions are at `body`, if it suits one. Cells must be bytes.
pub(super) fn plan(
    instructions: &[Instruction],
    body: Range<Address>,
    possible: &Set,
) -> Option<Kernel> {
    let is_head = |it: &&Instruction| matches!(it, Instruction::Head(_));
    let is_count = |it: &&Instruction| matches!(it, Instruction::Count(..));
    let code = &instructions[body.clone()];
    let searches = (code.iter().filter(is_head).count() - 1)
        .saturating_sub(code.iter().filter(is_count).count());
    if searches == 0 || !code.iter().all(is_simple) {
        return None;
    }
    let mut planner = Planner {
        instructions,
        states: vec![State {
            address: body.start,
            counters: Vec::new(),
        }],
        body,
        counter: None,
        need: 1,
    };
    let mut columns = vec![vec![Transition::default()]; possible.values().count()];
    let mut state = 0;
    while let Some(from) = planner.states.get(state).cloned() {
        for (column, code) in columns.iter_mut().zip(possible.values()) {
            column.push(planner.transition(from.clone(), code).unwrap_or_default());
        }
        state = Some(state + 1).filter(|&state| state <= MOST_STATES)?;
    }
    let automaton = Automaton::new(searches, possible.values().zip(columns))?;
    let transitions = automaton.transitions.iter().flatten();
    Some(Kernel {
        counter: planner.counter,
        direction: Direction::Forward,
        needs: [planner.need, 0],
        most_printed: transitions.map(|it| it.output.len()).max()?,
        nest: Some(Nest::Automaton(Box::new(automaton))),
        scan: None,
        table: None,
        turn: None,
    })
}

fn is_simple(instruction: &Instruction) -> bool {
    use Instruction::{Anchor, BackByRoom, Count, Effect, Mirror, Seek};
    match *instruction {
        Count(_, Turns::Exactly(turns)) => turns <= MOST_STATES as u64,
        Anchor | BackByRoom | Count(..) | Effect(_) | Mirror | Seek(_) => false,
        _ => true,
    }
}

#[derive(Clone, PartialEq, Eq)]
struct State {
    address: Address,
    /// The turns that are left of each open inner loop that has a count.
    counters: Vec<(Slot, u64)>,
}

/// A transition that is being followed.
struct Walk {
    state: State,
    transition: Transition,
    /// Whether the pointer has passed the cell, and whether the last instruction needed the cell.
    has_passed: bool,
    has_looked_back: bool,
    marks: Vec<(Slot, usize)>,
}

struct Planner<'a> {
    instructions: &'a [Instruction],
    body: Range<Address>,
    /// The states from [`START`] on.
    states: Vec<State>,
    counter: Option<Slot>,
    /// The room ahead that every transition needs.
    need: usize,
}

impl Planner<'_> {
    /// Runs the loop from `state`, where the pointer is at a cell with `code`, until it wants the next.
    fn transition(&mut self, state: State, code: u64) -> Option<Transition> {
        let mut walk = Walk {
            state,
            transition: Transition::default(),
            has_passed: false,
            has_looked_back: false,
            marks: Vec::new(),
        };
        // The last point so far at which the cell was done with, and no buffer was open.
        let mut pause = None;
        for _ in 0..MOST_STEPS {
            let instruction = &self.instructions[walk.state.address];
            let moves_on = matches!(
                instruction,
                Instruction::Take(..) | Instruction::Move(Direction::Forward, _)
            );
            let may_pause = moves_on || matches!(instruction, Instruction::Mark(_));
            if walk.has_passed && walk.marks.is_empty() && may_pause {
                pause = Some((walk.state.clone(), walk.transition.clone()));
            }
            if walk.has_passed && moves_on {
                let (state, transition) = pause?;
                return Some(Transition {
                    next: self.number(state),
                    ..transition
                });
            }
            self.step(&mut walk, code)?;
            if std::mem::take(&mut walk.has_looked_back) {
                pause = None;
            }
            if walk.state.address == self.body.start {
                let end = (walk.has_passed.into(), walk.transition.output.len());
                walk.transition
                    .turn_end
                    .replace(end)
                    .is_none()
                    .then_some(())?;
            }
            (self.body.start..=self.body.end)
                .contains(&walk.state.address)
                .then_some(())?;
        }
        None
    }

    /// Runs one instruction, unless it does what no automaton can.
    fn step(&mut self, walk: &mut Walk, code: u64) -> Option<()> {
        let (State { address, counters }, output) = (&mut walk.state, &mut walk.transition.output);
        *address += 1;
        match self.instructions[*address - 1] {
            Instruction::Take(1, _) | Instruction::Move(Direction::Forward, 1) => {
                walk.has_passed = true
            }
            Instruction::Move(Direction::Backward, 1) if walk.has_passed => {
                (walk.has_passed, walk.has_looked_back) = (false, true)
            }
            Instruction::Echo if walk.has_passed => {
                output.push(Piece::Cell(0));
                walk.has_looked_back = true;
            }
            Instruction::Test(Subject::Cell(-1), ref codes, target) if walk.has_passed => {
                *address = if codes.contains(code) {
                    target
                } else {
                    *address
                };
                walk.has_looked_back = true;
            }
            Instruction::TestRoom(ref rooms, target) => {
                let (enough, is_member) = rooms.settles();
                self.need = self
                    .need
                    .max(usize::from(walk.has_passed) + usize::try_from(enough).ok()?);
                *address = if is_member { target } else { *address };
            }
            Instruction::Nothing | Instruction::Head(_) => {}
            Instruction::Write(ref text) => output.extend(text.iter().copied().map(Piece::Literal)),
            Instruction::Jump(target) => *address = target,
            Instruction::Mark(slot) => walk.marks.push((slot, output.len())),
            Instruction::Discard(slot) => {
                output.truncate(walk.marks.iter().find(|mark| mark.0 == slot)?.1)
            }
            Instruction::Release(slot) => {
                walk.marks.retain(|mark| mark.0 != slot);
                counters.retain(|counter| counter.0 != slot);
            }
            Instruction::Count(slot, Turns::Exactly(turns)) => counters.push((slot, turns)),
            Instruction::Turn(slot, exhausted) => match counters.iter_mut().find(|it| it.0 == slot)
            {
                Some((_, 0)) => *address = exhausted,
                Some((_, turns)) => *turns -= 1,
                // Every inner count is in the state, so this is the outer loop's.
                None => self.counter = Some(slot),
            },
            _ => return None,
        }
        Some(())
    }

    fn number(&mut self, state: State) -> u8 {
        let known = self.states.iter().position(|known| *known == state);
        let index = known.unwrap_or_else(|| {
            self.states.push(state);
            self.states.len() - 1
        });
        START.saturating_add(index as u8)
    }
}

impl Automaton {
    /// Takes each code, with its transition in each state. Returns `None` if groups would be too short to pay.
    fn new(
        searches: usize,
        columns: impl Iterator<Item = (u64, Vec<Transition>)>,
    ) -> Option<Automaton> {
        let (mut transitions, mut classes): (Vec<Vec<Transition>>, _) = (Vec::new(), Vec::new());
        for (code, column) in columns {
            let class = transitions
                .iter()
                .position(|known| *known == column)
                .unwrap_or(transitions.len());
            classes.push((code as usize, class as u8));
            transitions.extend((class == transitions.len()).then_some(column));
        }
        let all = transitions.iter().flatten();
        all.clone().find(|it| it.turn_end.is_some())?;
        let (count, longest) = (transitions.len(), all.map(|it| it.output.len()).max()?);
        let fits = |&cells: &usize| {
            count.saturating_pow(cells as u32) <= 256 && cells * longest <= SHUFFLE_CELLS
        };
        let cells = (2..=LONGEST_GROUP).rfind(fits)?;
        let weight = |cell| {
            Lookup::new(
                classes
                    .iter()
                    .map(|&(code, class)| (code, class * count.pow(cell) as u8)),
            )
        };
        let mut automaton = Automaton {
            searches,
            classes: weight(0),
            transitions,
            weights: (0..cells as u32).map(weight).collect(),
            successors: Box::new([0; 256]),
            groups: Vec::new(),
            outputs: Vec::new(),
        };
        for index in 0..count.pow(cells as u32) {
            for state in 0..automaton.transitions[0].len() {
                automaton.successors[index] |=
                    automaton.add_group(state, index) << (state * STATE_BITS);
            }
        }
        Some(automaton)
    }

    /// Returns the state after the group.
    fn add_group(&mut self, mut state: usize, mut index: usize) -> u64 {
        let (mut shuffle, mut length, mut turns) = (Shuffle::EMPTY, 0, 0);
        for cell in 0..self.weights.len() {
            let transition = &self.transitions[index % self.transitions.len()][state];
            for piece in &transition.output {
                match *piece {
                    Piece::Literal(code) => shuffle.literals[length] = code as u8,
                    Piece::Cell(_) => shuffle.places[length] = cell as u8,
                }
                length += 1;
            }
            turns += u8::from(transition.turn_end.is_some());
            (state, index) = (transition.next.into(), index / self.transitions.len());
        }
        self.outputs.push(shuffle);
        self.groups.push(GroupTransition {
            length: length as u8,
            turns,
        });
        state as u64
    }
}
