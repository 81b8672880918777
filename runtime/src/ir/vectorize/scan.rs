//! Recognises searches, copies, reversed copies and fills.

use crate::ir::turn::{Decision, Turn};
use crate::ir::graph::spans;
use crate::ir::kernel::{Lookup, Scan, Stop};
use crate::ir::listing::Subject;
use crate::ir::set::Set;

pub(super) fn plan(turn: &Turn, possible: &Set) -> Option<Scan> {
    let nodes = &turn.diagram.nodes;
    let mut outcomes = turn.diagram.outcomes();
    let outcome = outcomes.next()?;
    if outcomes.next().is_some() || outcome.step.abs() != 1 || outcome.pieces.len() > 1 {
        return None;
    }
    let (offset, stop) = match &nodes[turn.root] {
        Decision::Done(_) => (0, Stop::Never),
        Decision::Test(Subject::Cell(offset), arms) => {
            if arms
                .iter()
                .any(|arm| matches!(nodes[arm.target], Decision::Test(..)))
            {
                return None;
            }
            let stopping = spans(arms).filter(|&(_, target)| nodes[target] == Decision::Stop);
            (
                *offset,
                simplest_stop(Set::from_ranges(stopping.map(|(span, _)| span)), possible),
            )
        }
        _ => return None,
    };
    Some(Scan {
        offset,
        stop,
        output: outcome.pieces.first().copied(),
    })
}

fn simplest_stop(stopping: Set, possible: &Set) -> Stop {
    if let Some(code) = possible.intersection(&stopping).only() {
        return Stop::At(code as u32);
    }
    if let Some(code) = possible.intersection(&stopping.complement()).only() {
        return Stop::Unless(code as u32);
    }
    let bytes = possible.values().take_while(|&code| code <= u8::MAX.into());
    let lookup = Lookup::new(bytes.map(|code| (code as usize, u8::from(stopping.contains(code)))));
    Stop::Among(stopping, Box::new(lookup))
}
