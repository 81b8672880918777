//! Finds the turns of a loop that only pass over the tape, or copy it as it is.
//!
//! Most loops in a program that edits its tape sparsely do nothing else until they near one of a few
//! rare characters, or a rare pattern of common ones. Such turns need not run at all: a search says
//! how many there are.

mod codes;
mod pattern;

use super::alphabet::Code;
use super::evaluate::Piece;
use super::kernel::{Column, Scan, Stop, Table};
use super::listing::Direction;
use super::set::Set;
use super::turn::{Outcome, Turn};

/// The most decisions to visit while planning one skip.
const BUDGET: usize = 50_000;
/// Stopping codes are rare if at most one cell in so many has one.
const RARITY: usize = 128;

/// Says that a turn only moves, or moves and copies, unless its window holds an obstacle.
#[derive(Debug)]
pub(crate) struct Skip {
    pub obstacle: Obstacle,
    /// The offset of an end of the window: the one that a search for codes meets first, or the
    /// lower one for a pattern.
    pub offset: i64,
    /// How many more cells the window has.
    pub reach: usize,
    pub stride: usize,
    /// The offset of the first of the `stride` cells that the turn copies, if it prints at all.
    pub source: Option<i64>,
}

/// What ends a [`Skip`].
#[derive(Debug)]
pub(crate) enum Obstacle {
    /// One of these codes, anywhere in the window.
    Codes(Stop),
    /// A place at which this table stops. It steps by one, and prints nothing.
    Pattern(Box<Table>),
}

impl Skip {
    /// The skip for a search or a forward copy.
    pub fn of_scan(scan: &Scan, direction: Direction) -> Option<Skip> {
        let source = match (&scan.output[..], &scan.stop) {
            ([], _) => None,
            _ if direction == Direction::Backward => return None,
            ([Column::Cell(source)], _) => Some(*source),
            ([Column::Literal(code)], Stop::Unless(tested)) if code == tested => Some(scan.offset),
            _ => return None,
        };
        Some(Skip {
            obstacle: Obstacle::Codes(scan.stop.clone()),
            offset: scan.offset,
            reach: 0,
            stride: 1,
            source,
        })
    }

    /// The skip for `turn` that suits a tape best, judging by some `places` where it has the room.
    pub fn of_turn(
        turn: &Turn,
        possible: &Set,
        places: &[usize],
        cell: &dyn Fn(usize) -> Code,
    ) -> Option<Skip> {
        let shape = usual_shape(turn, places, cell)?;
        let sample = places.iter().map(|&place| cell(place)).collect();
        let by_codes = codes::plan(turn, shape, possible, sample);
        let stops = by_codes.as_ref().map_or(usize::MAX, |&(_, stops)| stops);
        let by_pattern = (stops > places.len() / RARITY)
            .then(|| pattern::plan(turn, shape, possible))
            .flatten();
        by_pattern.or(by_codes.map(|(skip, _)| skip))
    }
}

/// What all skipped turns do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shape {
    step: i64,
    source: Option<i64>,
}

/// The shape that turns would have at the most `places`, if that is more than half of them.
fn usual_shape(turn: &Turn, places: &[usize], cell: &dyn Fn(usize) -> Code) -> Option<Shape> {
    let shapes = shapes(turn);
    let mut counts = vec![0; shapes.len()];
    for place in places {
        let at = |offset: i64| cell(place.wrapping_add_signed(offset as isize));
        let Some(outcome) = turn.outcome(at) else {
            continue;
        };
        for (shape, count) in shapes.iter().zip(&mut counts) {
            let holds = |offset, code| turn.reaches(offset) && at(offset) == code;
            *count += usize::from(shape.fits(outcome, holds));
        }
    }
    let (count, shape) = counts.into_iter().zip(shapes).max()?;
    (count * 2 > places.len()).then_some(shape)
}

fn shapes(turn: &Turn) -> Vec<Shape> {
    let mut shapes = Vec::new();
    for outcome in turn.diagram.outcomes().filter(|it| it.is_skippable()) {
        let copied = (0..)
            .zip(&outcome.pieces)
            .find_map(|(index, piece)| match piece {
                Piece::Cell(offset) => Some(offset - index),
                Piece::Literal(_) => None,
            });
        // Literals may spell out the cells that the turn has tested.
        let source = (!outcome.pieces.is_empty()).then(|| copied.unwrap_or(0));
        shapes.push(Shape {
            step: outcome.step,
            source,
        });
    }
    shapes.sort_unstable();
    shapes.dedup();
    shapes
}

/// The values that each tested cell has on one path through the decisions.
type Facts = Vec<(i64, Set)>;

/// The lowest and the highest offset that is tested.
type Window = (i64, i64);

impl Shape {
    /// Whether `outcome` has this shape, where `holds` says if the cell at an offset has a code.
    fn fits(self, outcome: &Outcome, holds: impl Fn(i64, Code) -> bool) -> bool {
        let copies = |(offset, piece): (i64, &Piece)| match *piece {
            Piece::Cell(copied) => copied == offset,
            Piece::Literal(code) => holds(offset, code),
        };
        outcome.step == self.step
            && match self.source {
                None => outcome.pieces.is_empty(),
                Some(source) => {
                    outcome.pieces.len() as i64 == self.step
                        && (source..).zip(&outcome.pieces).all(copies)
                }
            }
    }
}

/// Whether `outcome` has `shape` on every tape of which the `facts` are true.
fn has_shape(outcome: &Outcome, shape: Shape, facts: &Facts) -> bool {
    shape.fits(outcome, |offset, code| {
        let mut facts = facts.iter();
        facts.any(|(tested, values)| *tested == offset && values.only() == Some(code.into()))
    })
}
