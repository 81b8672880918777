//! Plans a table of outcomes, from samples of what a switch has met.

use std::cmp::Reverse;
use std::ops::RangeInclusive;
use std::rc::Rc;

use super::outcome::{LONGEST_TEXT, Marks, Outcome, Situation, Spot};
use crate::engine::machine::Machine;
use crate::ir::graph::{Arm, BlockId, Exit, choose};
use crate::ir::listing::{Direction, Subject};
use crate::ir::optimize::Optimizer;

const MOST_SEQUELS: usize = 4;
/// A table covers at most so many codes of each cell. It covers all of a switch's own if they are few.
const MOST_CODES: usize = 64;
const FEW_CODES: u64 = 16;
/// A table is slower than a branch that the processor predicts. So its likeliest sequel must be
/// likelier than the switch's likeliest arm by this percentage, and a second cell must add as much.
const LEAST_GAIN: usize = 20;

/// What one run of a switch met.
pub(super) struct Sample {
    rooms: [i64; 2],
    /// The switch's cell, and the next one that mattered, if any did.
    cells: Vec<(Spot, u8)>,
}

/// One outcome, as machine code reads it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
#[repr(C, align(16))]
pub(in crate::engine::native) struct Entry {
    pub text: [u8; LONGEST_TEXT],
    /// How much further the pointer moves than its sequel's `pointer` says.
    pub advance: u32,
    pub length: u8,
    /// The number of its sequel, counted from 1, or 0 if the table does not have the outcome.
    pub sequel: u8,
}

/// What the outcomes that go on alike have in common.
pub(in crate::engine::native) struct Sequel {
    /// The least place where any leaves the pointer.
    pub pointer: Spot,
    pub marks: Marks,
    pub block: BlockId,
    pub ops_done: usize,
}

/// The outcomes of a switch, for each code of one or two cells. The last cell's code varies fastest.
pub(in crate::engine::native) struct Table {
    pub cells: Vec<(Spot, RangeInclusive<u8>)>,
    pub entries: Rc<[Entry]>,
    /// The likeliest comes first.
    pub sequels: Vec<Sequel>,
    /// The room that the outcomes need, indexed by [`Direction`], and whether any reserves output.
    pub needs: [i64; 2],
    pub reserves: bool,
}

impl Sample {
    /// The machine is at the exit of `block`.
    pub fn take(optimizer: &Optimizer, block: BlockId, machine: &Machine) -> Sample {
        let rooms = [Direction::Forward, Direction::Backward].map(|side| machine.room(side) as i64);
        let mut cells: Vec<(Spot, u8)> = Vec::new();
        let cell = &mut |spot: Spot| {
            let mirroring = if spot.is_mirrored {
                rooms[0] - rooms[1]
            } else {
                0
            };
            let cell = (spot, machine.cell(mirroring + spot.offset) as u8);
            if !cells.contains(&cell) {
                (cells.len() < 2).then(|| cells.push(cell))?;
            }
            Some(cell.1)
        };
        Situation {
            optimizer,
            rooms,
            cell,
        }
        .follow(block);
        Sample { rooms, cells }
    }

    fn code_at(&self, spot: Spot) -> Option<u8> {
        self.cells
            .iter()
            .find(|cell| cell.0 == spot)
            .map(|cell| cell.1)
    }
}

/// Plans a table for the switch that ends `block`, if that would spare the processor wrong guesses.
pub(super) fn plan(optimizer: &Optimizer, block: BlockId, samples: &[Sample]) -> Option<Table> {
    let Exit::Switch(Subject::Cell(_), ref arms) = optimizer.graph.blocks[block].exit else {
        return None;
    };
    let planner = Planner {
        optimizer,
        block,
        samples,
        rooms: [0, 1].map(|side| samples.iter().map(|it| it.rooms[side]).min().unwrap_or(0)),
    };
    let first = samples.first()?.cells.first()?.0;
    let targets = samples
        .iter()
        .filter_map(|it| Some(choose(arms, it.code_at(first)?.into())));
    let gain = samples.len() * LEAST_GAIN / 100;
    let mut to_beat = tally(targets, |left, right| left == right).first()?.1 + gain;
    let seconds = tally(
        samples.iter().filter_map(|it| Some(it.cells.get(1)?.0)),
        Spot::eq,
    );
    let mut best = None;
    for spots in [
        Some(vec![first]),
        seconds.first().map(|second| vec![first, second.0]),
    ]
    .into_iter()
    .flatten()
    {
        let sequels = planner.tally_sequels(&spots);
        if let Some(&(_, count)) = sequels.first().filter(|likeliest| likeliest.1 > to_beat) {
            (to_beat, best) = (count + gain, Some((spots, sequels)));
        }
    }
    let (spots, sequels) = best?;
    let mut cells: Vec<_> = spots
        .into_iter()
        .map(|spot| (spot, planner.codes(spot)))
        .collect();
    cells[0].1 = widen(cells[0].1.clone(), arms);
    let sequels: Vec<Outcome> = sequels
        .into_iter()
        .take(MOST_SEQUELS)
        .map(|it| it.0)
        .collect();
    cells
        .iter()
        .all(|cell| cell.1.len() <= MOST_CODES)
        .then(|| planner.build(cells, &sequels))
}

/// One of each kind of item, with how many there are, the commonest first.
fn tally<T>(items: impl Iterator<Item = T>, are_alike: impl Fn(&T, &T) -> bool) -> Vec<(T, usize)> {
    let mut kinds: Vec<(T, usize)> = Vec::new();
    for item in items {
        match kinds.iter_mut().find(|kind| are_alike(&kind.0, &item)) {
            Some(kind) => kind.1 += 1,
            None => kinds.push((item, 1)),
        }
    }
    kinds.sort_by_key(|kind| Reverse(kind.1));
    kinds
}

/// Adds the codes that a switch has arms for, if those are few.
fn widen(codes: RangeInclusive<u8>, arms: &[Arm]) -> RangeInclusive<u8> {
    let (low, high) = (arms[1].first - 1, arms[arms.len() - 1].first);
    match high - low <= FEW_CODES {
        true => *codes.start().min(&(low as u8))..=*codes.end().max(&(high.min(255) as u8)),
        false => codes,
    }
}

struct Planner<'a> {
    optimizer: &'a Optimizer,
    block: BlockId,
    samples: &'a [Sample],
    /// The room that all the samples had.
    rooms: [i64; 2],
}

impl Planner<'_> {
    fn follow(&self, mut cell: impl FnMut(Spot) -> Option<u8>) -> Option<Outcome> {
        let (optimizer, rooms, cell) = (self.optimizer, self.rooms, &mut cell);
        Situation {
            optimizer,
            rooms,
            cell,
        }
        .follow(self.block)
    }

    /// The sequels of the samples, if only the cells at `spots` are known.
    fn tally_sequels(&self, spots: &[Spot]) -> Vec<(Outcome, usize)> {
        let follow = |sample: &Sample| {
            self.follow(|spot| sample.code_at(spot).filter(|_| spots.contains(&spot)))
        };
        tally(self.samples.iter().filter_map(follow), |left, right| {
            self.go_on_alike(left, right)
        })
    }

    fn go_on_alike(&self, left: &Outcome, right: &Outcome) -> bool {
        let [left, right] = [left, right].map(|outcome| {
            let block = &self.optimizer.graph.blocks[outcome.block];
            (
                outcome.pointer.is_mirrored,
                outcome.marks,
                &block.ops[outcome.ops_done..],
                &block.exit,
            )
        });
        left == right
    }

    /// The codes that the samples had at `spot`.
    fn codes(&self, spot: Spot) -> RangeInclusive<u8> {
        let codes = self
            .samples
            .iter()
            .filter_map(|sample| sample.code_at(spot));
        codes.clone().min().unwrap_or(0)..=codes.max().unwrap_or(0)
    }

    fn build(&self, cells: Vec<(Spot, RangeInclusive<u8>)>, models: &[Outcome]) -> Table {
        let (first, second) = (&cells[0], cells.get(1));
        let pairs = first.1.clone().flat_map(|code| {
            second
                .map_or(0..=0, |it| it.1.clone())
                .map(move |other| [code, other])
        });
        let outcomes: Vec<Option<(usize, Outcome)>> = pairs
            .map(|codes| {
                let outcome =
                    self.follow(|spot| Some(codes[cells.iter().position(|cell| cell.0 == spot)?]))?;
                Some((
                    models
                        .iter()
                        .position(|model| self.go_on_alike(model, &outcome))?,
                    outcome,
                ))
            })
            .collect();
        let kept = outcomes.iter().flatten();
        let sequel = |(number, model): (usize, &Outcome)| {
            let offsets = kept
                .clone()
                .filter(|it| it.0 == number)
                .map(|it| it.1.pointer.offset);
            Sequel {
                pointer: Spot {
                    offset: offsets.min().unwrap_or(0),
                    ..model.pointer
                },
                marks: model.marks,
                block: model.block,
                ops_done: model.ops_done,
            }
        };
        let sequels: Vec<Sequel> = models.iter().enumerate().map(sequel).collect();
        let entry = |(number, outcome): &(usize, Outcome)| {
            Some(Entry {
                text: std::array::from_fn(|index| {
                    if index < outcome.length {
                        outcome.text[index]
                    } else {
                        0
                    }
                }),
                advance: (outcome.pointer.offset - sequels[*number].pointer.offset)
                    .try_into()
                    .ok()?,
                length: outcome.length as u8,
                sequel: *number as u8 + 1,
            })
        };
        Table {
            entries: outcomes
                .iter()
                .map(|it| it.as_ref().and_then(entry).unwrap_or_default())
                .collect(),
            needs: [0, 1].map(|side| kept.clone().map(|it| it.1.needs[side]).max().unwrap_or(0)),
            reserves: kept.clone().any(|it| it.1.reserves),
            cells,
            sequels,
        }
    }
}
