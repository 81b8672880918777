//! Turns a loop of short searches into a finite automaton, which reads each cell once.
//!
//! In such a loop each search waits for the one before it. The automaton instead takes several cells
//! in one step, and no branch depends on where a search ends. A *state* is an address at which the
//! loop is about to read a new cell.

use std::ops::Range;

use super::evaluate::Piece;
use super::kernel::{Kernel, Nest, SHUFFLE_CELLS, Shuffle};
use super::listing::{Address, Direction, Instruction, Slot, Subject};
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
    /// How many loops a turn has within it.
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
    let searches = instructions[body.clone()].iter().filter(is_head).count() - 1;
    if searches == 0 || !instructions[body.clone()].iter().all(is_simple) {
        return None;
    }
    let mut planner = Planner {
        instructions,
        states: vec![body.start],
        body,
        counter: None,
        need: 1,
    };
    let mut columns = vec![vec![Transition::default()]; possible.values().count()];
    let mut state = 0;
    while let Some(&address) = planner.states.get(state) {
        for (column, code) in columns.iter_mut().zip(possible.values()) {
            column.push(planner.transition(address, code).unwrap_or_default());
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
    !matches!(
        instruction,
        Anchor | BackByRoom | Count(..) | Effect(_) | Mirror | Seek(_)
    )
}

struct Planner<'a> {
    instructions: &'a [Instruction],
    body: Range<Address>,
    /// The address of each state from [`START`] on.
    states: Vec<Address>,
    counter: Option<Slot>,
    /// The room ahead that every transition needs.
    need: usize,
}

impl Planner<'_> {
    /// Runs the loop from `address`, where the pointer is at a cell with `code`, until it wants the next.
    fn transition(&mut self, mut address: Address, code: u64) -> Option<Transition> {
        let (mut transition, mut offset, mut marks) = (Transition::default(), 0, Vec::new());
        // The last point so far at which the cell was done with, and no buffer was open.
        let mut pause = None;
        for _ in 0..MOST_STEPS {
            if offset == 1 && marks.is_empty() {
                pause = Some((address, transition.clone()));
            }
            let output = &mut transition.output;
            address += 1;
            match self.instructions[address - 1] {
                Instruction::Take(1, _) | Instruction::Move(Direction::Forward, 1)
                    if offset == 1 =>
                {
                    let (address, transition) = pause?;
                    return Some(Transition {
                        next: self.state(address),
                        ..transition
                    });
                }
                Instruction::Take(1, _) | Instruction::Move(Direction::Forward, 1) => offset = 1,
                Instruction::Move(Direction::Backward, 1) if offset == 1 => {
                    (offset, pause) = (0, None)
                }
                Instruction::Nothing | Instruction::Head(_) => {}
                Instruction::Write(ref text) => {
                    output.extend(text.iter().copied().map(Piece::Literal))
                }
                Instruction::Echo if offset == 1 => {
                    (pause, _) = (None, output.push(Piece::Cell(0)))
                }
                Instruction::Test(Subject::Cell(-1), ref codes, target) if offset == 1 => {
                    (address, pause) = (
                        if codes.contains(code) {
                            target
                        } else {
                            address
                        },
                        None,
                    );
                }
                Instruction::TestRoom(ref rooms, target) => {
                    let (enough, is_member) = rooms.settles();
                    self.need = self.need.max(offset + usize::try_from(enough).ok()?);
                    address = if is_member { target } else { address };
                }
                Instruction::Jump(target) => address = target,
                Instruction::Mark(slot) => marks.push((slot, output.len())),
                Instruction::Discard(slot) => {
                    output.truncate(marks.iter().find(|mark| mark.0 == slot)?.1)
                }
                Instruction::Release(slot) => marks.retain(|mark| mark.0 != slot),
                // No inner loop has a count, so this is the outer one's.
                Instruction::Turn(slot, _) => self.counter = Some(slot),
                _ => return None,
            }
            if address == self.body.start
                && transition
                    .turn_end
                    .replace((offset, transition.output.len()))
                    .is_some()
            {
                return None;
            }
            (self.body.start..=self.body.end)
                .contains(&address)
                .then_some(())?;
        }
        None
    }

    fn state(&mut self, address: Address) -> u8 {
        let known = self.states.iter().position(|&state| state == address);
        let index = known.unwrap_or_else(|| {
            self.states.push(address);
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
