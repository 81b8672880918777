//! Runs a table that steps by one and prints a few cells, without permuting across a vector.
//!
//! Each column is worked out for a whole vector of turns, and the columns are then zipped together.

use super::lanes::Lanes;
use super::table::{any_stops, classify, output, present, store};
use super::{Job, Progress};
use crate::ir::kernel::Table;

/// So many vectors of turns are run at a time.
const GROUP: usize = 2;

/// Runs whole groups of the turns of a `job` that goes forward, while all of them are ordinary.
///
/// # Safety
///
/// As for [`super::Level::run_table`] and [`Lanes`]. The table's width is `WIDTH`: 2 or 4.
#[inline(always)]
pub(super) unsafe fn run<V: Lanes, const WIDTH: usize>(table: &Table, job: &Job) -> Progress {
    let (mut turns, mut written) = (0, 0);
    while turns + GROUP * V::COUNT <= job.places.min(job.turns) {
        // SAFETY: The job allows all these turns, and has room for every column of each.
        unsafe {
            let read = job.read.add(turns);
            let indices = classify::<V, GROUP>(table, read);
            if any_stops(table, indices) {
                break;
            }
            let [mut cells, mut kinds] = [[[V::splat(0); WIDTH]; GROUP]; 2];
            for column in 0..WIDTH {
                let mut keys = indices;
                for keys in &mut keys {
                    *keys = keys.add(V::splat((column * table.index_count) as u8));
                }
                let (its_cells, its_kinds) = output(table, keys, read, None);
                for vector in 0..GROUP {
                    (cells[vector][column], kinds[vector][column]) =
                        (its_cells[vector], its_kinds[vector]);
                }
            }
            for vector in 0..GROUP {
                for (cells, kinds) in zip(cells[vector]).into_iter().zip(zip(kinds[vector])) {
                    written += store(table, cells, present(table, kinds), job.write.add(written));
                }
            }
        }
        turns += GROUP * V::COUNT;
    }
    Progress {
        turns,
        distance: turns,
        written,
    }
}

/// The first lane of each of the `columns`, then the second of each, and so on.
#[inline(always)]
unsafe fn zip<V: Lanes, const WIDTH: usize>(mut columns: [V; WIDTH]) -> [V; WIDTH] {
    for _ in 0..WIDTH.ilog2() {
        let last = columns;
        for pair in 0..WIDTH / 2 {
            // SAFETY: The caller has the instructions.
            [columns[2 * pair], columns[2 * pair + 1]] =
                unsafe { last[pair].zip(last[pair + WIDTH / 2]) };
        }
    }
    columns
}
