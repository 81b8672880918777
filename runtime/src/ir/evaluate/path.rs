//! What is known, and what has been put off, along one path through a region.

use crate::ir::alphabet::Code;
use crate::ir::graph::{Block, Exit, Op};
use crate::ir::listing::{Address, Direction, Slot, Subject, Turns};
use crate::ir::set::Set;

/// One cell of output.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Piece {
    Literal(Code),
    /// A copy of the cell at this offset.
    Cell(i64),
}

/// What is known of the room between the real pointer and an end of the list.
#[derive(Clone, Copy, Default)]
pub(super) struct Bound {
    pub least: i64,
    pub exact: bool,
}

/// A counter whose value is known, and not yet stored.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    pub slot: Slot,
    pub turns: u64,
    /// The path's `forks` when the loop began.
    pub forks: usize,
}

/// The real pointer stays where the region found it. The program's pointer is `offset` cells
/// further on or, if `mirrored`, the mirror image of that place.
#[derive(Clone, Default)]
pub(super) struct Path {
    pub address: Address,
    pub offset: i64,
    pub mirrored: bool,
    /// Indexed by [`Direction`].
    pub bounds: [Bound; 2],
    /// The values that each tested cell or order may still have.
    pub facts: Vec<(Subject, Set)>,
    /// How often the path has split on the tape's contents.
    pub forks: usize,
    /// How often it has tested the room that it has.
    pub room_tests: usize,
    /// How many cells it has printed, discarded ones included.
    pub printed: usize,
    /// Output that no op has written yet.
    pub pending: Vec<Piece>,
    /// Marks that no op has stored yet, with their places in `pending`.
    pub marks: Vec<(Slot, usize)>,
    pub counters: Vec<Counter>,
    /// The heads of the other loops that it has entered, if it may enter any.
    pub entered: Vec<Address>,
    /// How many turns of later loops it has run because its facts decided them.
    pub peeled: usize,
    /// Codes that no cell has, from the start of the list up to the real pointer.
    pub absent_behind: Option<Set>,
    /// The ops of the block being built.
    pub ops: Vec<Op>,
}

impl Path {
    pub fn starting_at(address: Address) -> Path {
        let mut path = Path {
            address,
            ..Path::default()
        };
        path.bound(Direction::Backward).exact = address == 0;
        path
    }

    pub fn bound(&mut self, side: Direction) -> &mut Bound {
        &mut self.bounds[side as usize]
    }

    /// The way that `offset` goes when the program's pointer goes in `direction`.
    pub fn side(&self, direction: Direction) -> Direction {
        if self.mirrored {
            direction.opposite()
        } else {
            direction
        }
    }

    /// The room from `offset` to the end on `side`.
    pub fn room(&self, side: Direction) -> Bound {
        let bound = self.bounds[side as usize];
        Bound {
            least: bound.least - side.sign() * self.offset,
            ..bound
        }
    }

    pub fn print(&mut self, piece: Piece) {
        self.pending.push(piece);
        self.printed += 1;
    }

    pub fn discard(&mut self, slot: Slot) {
        match self.marks.last() {
            Some(&(marked, place)) if marked == slot => self.pending.truncate(place),
            _ => {
                self.pending.clear();
                self.ops.push(Op::Discard(slot));
            }
        }
    }

    pub fn release(&mut self, slot: Slot) {
        self.marks.pop_if(|mark| mark.0 == slot);
        self.counters.pop_if(|counter| counter.slot == slot);
    }

    /// Writes the output that no buffer can discard.
    pub fn write_certain(&mut self) {
        let certain = self.marks.first().map_or(self.pending.len(), |mark| mark.1);
        write(&self.pending[..certain], &mut self.ops);
        self.pending.drain(..certain);
        self.marks.iter_mut().for_each(|mark| mark.1 -= certain);
    }

    /// Writes all output, and stores the marks within it.
    pub fn write_all(&mut self) {
        let mut written = 0;
        for (slot, place) in self.marks.drain(..) {
            write(&self.pending[written..place], &mut self.ops);
            self.ops.push(Op::Mark(slot));
            written = place;
        }
        write(&self.pending[written..], &mut self.ops);
        self.pending.clear();
    }

    pub fn store_counters(&mut self) {
        let counters = self.counters.drain(..);
        self.ops
            .extend(counters.map(|counter| Op::Count(counter.slot, Turns::Exactly(counter.turns))));
    }

    /// Brings the real pointer to the program's.
    pub fn settle(&mut self) {
        self.write_all();
        self.ops
            .extend((self.offset != 0).then_some(Op::Advance(self.offset)));
        self.ops.extend(self.mirrored.then_some(Op::Mirror));
        self.forget_place(
            [Direction::Forward, Direction::Backward]
                .map(|direction| self.room(self.side(direction))),
        );
    }

    /// Makes `offset` the place of the program's pointer.
    pub fn unmirror(&mut self) {
        if self.mirrored {
            self.settle();
        }
    }

    pub fn end(&mut self, exit: Exit) -> Block {
        Block {
            ops: std::mem::take(&mut self.ops),
            exit,
        }
    }

    /// Moves the real pointer, and the program's, to an end of the list.
    pub fn seek(&mut self, direction: Direction) {
        self.write_all();
        self.ops.push(Op::Seek(direction));
        let length = self.bounds[0].least + self.bounds[1].least;
        self.forget_place(
            [Bound {
                least: length,
                exact: false,
            }; 2],
        );
        *self.bound(direction) = Bound {
            least: 0,
            exact: true,
        };
    }

    /// Starts afresh, after an op has moved the real pointer to the program's.
    pub fn forget_place(&mut self, bounds: [Bound; 2]) {
        (self.offset, self.mirrored, self.bounds) = (0, false, bounds);
        self.facts.clear();
        self.absent_behind = None;
    }
}

/// Appends the fewest ops that print `pieces`.
fn write(mut pieces: &[Piece], ops: &mut Vec<Op>) {
    while let Some(&first) = pieces.first() {
        let (op, length) = match first {
            Piece::Literal(_) => {
                let literal = |piece: &Piece| match *piece {
                    Piece::Literal(code) => Some(code),
                    Piece::Cell(_) => None,
                };
                let text: Box<[Code]> = pieces.iter().map_while(literal).collect();
                let length = text.len();
                (Op::Write(text), length)
            }
            Piece::Cell(offset) => {
                let backward = pieces.get(1) == Some(&Piece::Cell(offset - 1));
                let direction = if backward {
                    Direction::Backward
                } else {
                    Direction::Forward
                };
                let run = (0..).map(|index| Piece::Cell(offset + index * direction.sign()));
                let length = pieces
                    .iter()
                    .zip(run)
                    .take_while(|(piece, next)| *piece == next)
                    .count();
                (
                    Op::Copy {
                        offset,
                        length,
                        direction,
                    },
                    length,
                )
            }
        };
        ops.push(op);
        pieces = &pieces[length..];
    }
}
