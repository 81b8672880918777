//! That the usual idioms get sparse mode. A cost is a count of cells, so no clock is needed.

use super::idioms::Case;
use super::{interpreting, prepare};
use crate::engine::choice::{Execution, Strategy};
use crate::engine::machine::meter;
use crate::ir::optimize::Passes;
use crate::{Ending, Engine, Run, Status};

const CELLS: usize = 40_000;
/// Enough for sparse mode to begin, and for the index to fill.
const SETTLING: u64 = 600;
const MEASURED: u64 = 200;

const COPY_REST: &str = "~@{~v,'\x0c^~:*~c~}~|";
/// Reads a letter, and prints the other of `a` and `b`.
const FLIP: &str = "~<~v,'a^a~>~:*~<~v,'b^b~>";

/// The cells that a lifetime of `body` reads or moves in bulk, once the run has settled.
fn cells_per_lifetime(body: &str, tape: &str, strategy: Strategy) -> usize {
    let case = Case {
        program: format!("~1{{{body}~}}"),
        tape: format!("{tape}\x0c"),
        input: String::new(),
        lifetimes: u64::MAX,
        whole_tape: false,
        longest_tape: 1 << 20,
    };
    let (tree, options) = prepare(&case);
    let mut run = Run::new(Execution::new(tree, &options, strategy));
    let cells = [SETTLING, MEASURED].map(|lifetimes| {
        assert_eq!(run.advance(lifetimes, &mut String::new()), Status::Paused);
        meter::take()
    });
    cells[1] / MEASURED as usize
}

#[track_caller]
fn assert_sparse(body: &str, tape: &str) {
    for strategy in [interpreting(Passes::ALL), Strategy::of(Engine::Native)] {
        let cells = cells_per_lifetime(body, tape, strategy);
        assert!(cells < CELLS / 100, "{cells} cells with {strategy:?}");
    }
}

/// Evenly spaced `markers`, among letters.
fn tape_with(markers: &[&str]) -> String {
    let gap = "ab".repeat(CELLS / 2 / (markers.len() + 1));
    format!("{gap}{}{gap}", markers.join(&gap))
}

fn copy_through(marker: char) -> String {
    format!("~@{{~v,'{marker}^~:*~c~}}{marker}")
}

#[test]
fn rewriting_every_cell_costs_every_cell() {
    let body = format!("~@{{~#,1^{FLIP}~}}~|");
    let cells = cells_per_lifetime(&body, &tape_with(&[]), interpreting(Passes::ALL));
    assert!(cells > CELLS / 2, "{cells} cells");
}

#[test]
fn edits_at_several_markers_are_sparse() {
    let edits = ['#', '@', '#'].map(|marker| copy_through(marker) + FLIP);
    assert_sparse(&(edits.concat() + COPY_REST), &tape_with(&["#", "@", "#"]));
}

#[test]
fn a_marker_that_is_found_one_cell_early_is_sparse() {
    let body = format!("~@{{~*~v,'#^~2:*~c~}}~2:*#~c~*{COPY_REST}");
    assert_sparse(&body, &tape_with(&["#"]));
}

#[test]
fn a_search_from_the_end_is_sparse() {
    let body = format!("~#*~@{{~:*~v,'#^~:*~:}}{FLIP}~1@*{COPY_REST}");
    assert_sparse(&body, &tape_with(&["#"]));
}

#[test]
fn a_tape_may_grow_or_shrink_at_either_end() {
    let copy = "~@{~#,2^~c~}";
    for body in [
        format!("x{COPY_REST}"),
        format!("~*{COPY_REST}"),
        format!("{copy}~|"),
        format!("{copy}~cx~|"),
        format!("~*{copy}~c~@*~c~|"),
    ] {
        assert_sparse(&body, &tape_with(&[]));
    }
}

#[test]
fn a_pair_of_common_letters_serves_as_a_marker() {
    let body = format!("~@{{~v,v^~2:*~c~}}~2:*~c{FLIP}{COPY_REST}");
    assert_sparse(&body, &tape_with(&["b"]));
}

#[test]
fn a_tape_stays_sparse_right_up_to_the_memory_limit() {
    let case = Case {
        program: format!("~1{{x{COPY_REST}~}}"),
        tape: tape_with(&[]) + "\x0c",
        input: String::new(),
        lifetimes: u64::MAX,
        whole_tape: false,
        longest_tape: tape_with(&[]).len() as u64 + 1 + SETTLING + MEASURED,
    };
    let (tree, options) = prepare(&case);
    let mut run = Run::new(Execution::new(tree, &options, interpreting(Passes::ALL)));
    run.advance(SETTLING, &mut String::new());
    meter::take();
    assert_eq!(run.advance(MEASURED, &mut String::new()), Status::Paused);
    // The reference engine is not metered, so no cells at all would mean that it had taken over.
    assert!((1..CELLS).contains(&meter::take()));
    let status = run.advance(1, &mut String::new());
    assert!(matches!(status, Status::Ended(Ending::MemoryLimit { .. })));
}
