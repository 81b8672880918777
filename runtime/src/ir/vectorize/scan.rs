//! Recognises loops that test one cell, move by one, and print the same number of cells each turn.

use crate::ir::evaluate::Piece;
use crate::ir::graph::{Arm, choose, spans};
use crate::ir::kernel::{Column, MOST_COLUMNS, Scan, Stop};
use crate::ir::listing::Subject;
use crate::ir::lookup::Lookup;
use crate::ir::set::Set;
use crate::ir::turn::{Decision, Outcome, Turn};

pub(super) fn plan(turn: &Turn, possible: &Set) -> Option<Scan> {
    let nodes = &turn.diagram.nodes;
    let untested = [Arm {
        first: 0,
        target: turn.root,
    }];
    let (offset, arms) = match &nodes[turn.root] {
        Decision::Done(_) => (0, &untested[..]),
        Decision::Test(Subject::Cell(offset), arms) => (*offset, &arms[..]),
        _ => return None,
    };
    let mut outcomes: Vec<&Outcome> = Vec::new();
    for arm in arms {
        match &nodes[arm.target] {
            Decision::Stop => {}
            Decision::Done(outcome) => outcomes.push(outcome),
            Decision::Test(..) => return None,
        }
    }
    let width = outcomes.first()?.pieces.len();
    let is_regular = |outcome: &&Outcome| outcome.step.abs() == 1 && outcome.pieces.len() == width;
    if width > MOST_COLUMNS || !outcomes.iter().all(is_regular) {
        return None;
    }
    let column = |index: usize| {
        let first = outcomes[0].pieces[index];
        if outcomes
            .iter()
            .all(|outcome| outcome.pieces[index] == first)
        {
            return Some(first.into());
        }
        let printed = |code: u64| match &nodes[choose(arms, code)] {
            Decision::Done(outcome) => Some((code, outcome.pieces[index])),
            _ => None,
        };
        let codes = possible.is_of_bytes().then(|| possible.values())?;
        mapping(codes.filter_map(printed), offset)
    };
    let stopping = spans(arms).filter(|&(_, target)| nodes[target] == Decision::Stop);
    Some(Scan {
        offset,
        stop: Stop::new(Set::from_ranges(stopping.map(|(span, _)| span)), possible),
        output: (0..width).map(column).collect::<Option<_>>()?,
    })
}

/// The column that prints these pieces for these codes of the cell at `offset`.
fn mapping(pieces: impl Iterator<Item = (u64, Piece)>, offset: i64) -> Option<Column> {
    let entry = |(code, piece)| match piece {
        Piece::Literal(printed) => Some((code as usize, printed as u8)),
        Piece::Cell(copied) => (copied == offset).then_some((code as usize, code as u8)),
    };
    let entries: Vec<(usize, u8)> = pieces.map(entry).collect::<Option<_>>()?;
    Some(
        if entries
            .iter()
            .all(|&(code, printed)| code == usize::from(printed))
        {
            Column::Cell(offset)
        } else {
            Column::Mapped(Box::new(Lookup::new(entries)))
        },
    )
}
