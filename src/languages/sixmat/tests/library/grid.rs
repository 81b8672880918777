//! `std/grid` against coordinates.

use proptest::prelude::*;

use super::{Compiled, for_all};

/// The cells of a row, inside the frame.
const COLUMNS: i32 = 4;
const WIDTH: i32 = COLUMNS + 2;

/// A framed grid, and a cell inside the frame.
#[derive(Debug)]
struct Grid {
    tape: String,
    rows: i32,
    column: i32,
    row: i32,
}

impl Grid {
    /// The index on the tape of the cell so far from this one.
    fn index(&self, (right, down): (i32, i32), wraps: bool) -> usize {
        let (mut column, mut row) = (self.column + right, self.row + down);
        if wraps {
            (column, row) = (column.rem_euclid(COLUMNS), row.rem_euclid(self.rows));
        }
        ((row + 1) * (WIDTH + 1) + column + 1) as usize
    }

    /// The tape, followed by a `>` and dots that are together as long as the index of the cell.
    fn with_position(&self) -> String {
        format!(
            "{}>{}",
            self.tape,
            ".".repeat(self.index((0, 0), false) - 1)
        )
    }
}

fn grid() -> impl Strategy<Value = Grid> {
    (prop::collection::vec("[a-z]{4}", 1..5), 0..COLUMNS, 0..4).prop_map(|(rows, column, row)| {
        let inside: String = rows.iter().flat_map(|row| ["#", row, "#\n"]).collect();
        Grid {
            tape: format!("######\n{inside}######\n"),
            rows: rows.len() as i32,
            column,
            row: row % rows.len() as i32,
        }
    })
}

/// `code`, started on the cell that the end of the tape counts out.
fn at_cell(code: &str) -> Compiled {
    Compiled::code(&format!("GOTOC! '>' BACK GOTO $R {code}"))
}

/// In reading order.
fn directions() -> impl Iterator<Item = (i32, i32)> {
    let all = (-1..=1).flat_map(|down| (-1..=1).map(move |right| (right, down)));
    all.filter(|&direction| direction != (0, 0))
}

#[test]
fn a_step_reaches_its_cell() {
    let plain = directions().map(|direction| (direction, false));
    let wrapping = directions()
        .chain([(0, 0), (5, -2), (-3, 7)])
        .map(|direction| (direction, true));
    for ((right, down), wraps) in plain.chain(wrapping) {
        let compiled = at_cell(&match wraps {
            true => format!("wrapping-step! {WIDTH}, {right}, {down}, '#'"),
            false => format!("step! {WIDTH}, {right}, {down}"),
        });
        for_all(grid(), |grid| {
            let (tape, index) = (grid.with_position(), grid.index((right, down), wraps));
            assert_eq!(compiled.after(&tape), format!("^{}", &tape[index..]));
        });
    }
}

#[test]
fn the_neighbours_are_visited_in_reading_order() {
    for (code, wraps) in [
        ("each-neighbour! 6", false),
        ("each-wrapping-neighbour! 6, '#'", true),
    ] {
        let compiled = at_cell(&format!("{code} {{ COPY }}"));
        for_all(grid(), |grid| {
            let tape = grid.with_position();
            let cells: String = directions()
                .map(|direction| &tape[grid.index(direction, wraps)..][..1])
                .collect();
            assert_eq!(
                compiled.after(&tape),
                format!("{cells}^{}", &tape[grid.index((0, 0), false)..])
            );
        });
    }
}

#[test]
fn a_marker_moves_and_leaves_its_trail() {
    for (right, down) in directions() {
        let compiled = Compiled::code(&format!("move-marker! {WIDTH}, {right}, {down}, '@', '.'"));
        for_all(grid(), |grid| {
            let (from, to) = (grid.index((0, 0), false), grid.index((right, down), false));
            let (mut tape, mut expected) = (grid.tape.clone(), grid.tape);
            tape.replace_range(from..=from, "@");
            expected.replace_range(from..=from, ".");
            expected.replace_range(to..=to, "@");
            expected.insert(from.max(to) + 1, '^');
            assert_eq!(compiled.after(&tape), expected);
        });
    }
}
