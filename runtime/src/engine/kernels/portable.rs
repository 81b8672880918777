//! The kernels in plain Rust: for other processors, and for wide cells.

use std::slice;

use super::{Job, LONGEST_FIELD, Progress};
use crate::ir::kernel::{ABSENT, Column, FIRST_SOURCE, LITERAL, Scan, Stage, Stop, Table};

/// A search tests this many cells without a branch, which compilers turn into vector code.
const CHUNK: usize = 16;

/// A [`super::ScanFunction`] for cells of type `C`.
pub(super) unsafe extern "C" fn scan<C, const FORWARD: bool>(
    scan: &Scan,
    read: *const u8,
    write: *mut u8,
    most: usize,
) -> usize
where
    C: Copy + Default + Into<u32> + TryFrom<u32>,
{
    let cells = |offset: i64, count: usize| {
        let first = offset as isize + if FORWARD { 0 } else { 1 - count as isize };
        // SAFETY: The turns that the caller allows use these cells. Tapes are aligned for any cell.
        unsafe { slice::from_raw_parts(read.cast::<C>().offset(first), count) }
    };
    let turns = match scan.stop {
        Stop::Never => most,
        Stop::At(sought) => search::<C, FORWARD>(cells(scan.offset, most), |code| code == sought),
        Stop::Unless(sought) => {
            search::<C, FORWARD>(cells(scan.offset, most), |code| code != sought)
        }
        Stop::Among(ref set, ref lookup) => {
            search::<C, FORWARD>(cells(scan.offset, most), |code| match size_of::<C>() {
                1 => lookup.get(code as u8) != 0,
                _ => set.contains(code.into()),
            })
        }
    };
    if let Some(column) = scan.output.first() {
        // SAFETY: The caller has room for a cell from each turn, on a tape other than the one read.
        let output = unsafe { slice::from_raw_parts_mut(write.cast::<C>(), turns) };
        match *column {
            Column::Mapped(_) => unreachable!("a plain scan maps nothing"),
            Column::Literal(code) => output.fill(C::try_from(code).unwrap_or_default()),
            Column::Cell(offset) if FORWARD => output.copy_from_slice(cells(offset, turns)),
            Column::Cell(offset) => output
                .iter_mut()
                .zip(cells(offset, turns).iter().rev())
                .for_each(|(to, from)| *to = *from),
        }
    }
    turns
}

/// How many cells, from one end, come before the first that `stops`.
fn search<C: Copy + Into<u32>, const FORWARD: bool>(
    cells: &[C],
    stops: impl Fn(u32) -> bool,
) -> usize {
    let passes = |cell: &&C| !stops((**cell).into());
    let all_pass = |chunk: &&[C; CHUNK]| chunk.iter().fold(true, |all, cell| all & passes(&cell));
    if FORWARD {
        let passed = cells.as_chunks().0.iter().take_while(all_pass).count() * CHUNK;
        passed + cells[passed..].iter().take_while(passes).count()
    } else {
        let passed = cells
            .as_rchunks()
            .1
            .iter()
            .rev()
            .take_while(all_pass)
            .count()
            * CHUNK;
        passed
            + cells[..cells.len() - passed]
                .iter()
                .rev()
                .take_while(passes)
                .count()
    }
}

/// Passes over fields one by one.
///
/// # Safety
///
/// As for [`super::Level::pass_fields`].
pub(super) unsafe fn fields(separator: u8, job: &Job) -> Progress {
    // SAFETY: The job's places are on the tape.
    let cells = unsafe { slice::from_raw_parts(job.read, job.places) };
    let mut progress = Progress::default();
    while progress.turns < job.turns {
        let mut field = cells[progress.distance..].iter().take(LONGEST_FIELD);
        let Some(length) = field.position(|&cell| cell == separator) else {
            break;
        };
        progress.turns += 1;
        progress.distance += length + 1;
    }
    progress
}

/// Runs a table a turn at a time, with no branch on the tape's contents but to stop.
///
/// # Safety
///
/// As for [`super::Level::run_table`].
pub(super) unsafe fn table(table: &Table, job: &Job) -> Progress {
    let mut progress = Progress::default();
    while progress.distance < job.places && progress.turns < job.turns {
        let place = if job.forward {
            progress.distance as isize
        } else {
            -(progress.distance as isize)
        };
        // SAFETY: The table reads only cells that a turn at this place has room for.
        let cell = |offset: i64| unsafe { *job.read.offset(place + offset as isize) };
        let index = table.stages.iter().fold(0, |index, stage| match *stage {
            Stage::Cell(offset, ref lookup) => index + lookup.get(cell(offset)),
            Stage::Order(left, right, weights) => {
                index + weights[(cell(left).cmp(&cell(right)) as i8 + 1) as usize]
            }
            Stage::Renumber(ref lookup) => lookup.get(index),
        });
        let step = table.steps.get(index);
        if step == 0 {
            break;
        }
        for column in 0..table.width {
            let key = index + (column * table.index_count) as u8;
            let kind = table.kinds.get(key);
            let source = table
                .sources
                .get(usize::from(kind.saturating_sub(FIRST_SOURCE)));
            let copied = source.map_or(0, |&offset| cell(offset));
            // SAFETY: The caller has room for every column of every turn.
            unsafe {
                *job.write.add(progress.written) = if kind == LITERAL {
                    table.literals.get(key)
                } else {
                    copied
                }
            };
            progress.written += usize::from(kind != ABSENT);
        }
        progress.turns += 1;
        progress.distance += usize::from(step);
    }
    progress
}
