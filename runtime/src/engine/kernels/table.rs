//! Runs a table on a vector of places at once.
//!
//! The index is worked out for every place in the vector, as if a turn began at each. Then the
//! places where turns really begin are gathered, and spread out to one lane for each column of
//! output. When turns move by one and print at most one cell, there is nothing to gather or spread.

use super::lanes::{Lanes, first_lanes};
use super::route::{LaneMaps, chase, ordinary_turns};
use super::{Job, Progress, interleave, shuffled};
use crate::ir::kernel::{ABSENT, FIRST_SOURCE, Stage, Table};

/// A dense table takes this many vectors at a time, to spread the cost of reading the plan.
pub(super) const GROUP: usize = 4;

/// Runs `job`.
///
/// # Safety
///
/// As for [`super::Level::run_table`] and [`Lanes`].
#[inline(always)]
pub(super) unsafe fn run<V: Lanes>(table: &Table, job: &Job) -> Progress {
    // SAFETY: The caller's.
    unsafe {
        let mut progress = match (table.stride.filter(|_| job.forward), table.width) {
            (Some(1), 0 | 1) => return dense::<V>(table, job),
            (Some(1), 2) if !V::PERMUTES_CHEAPLY => interleave::run::<V, 2>(table, job),
            (Some(1), 4) if !V::PERMUTES_CHEAPLY => interleave::run::<V, 4>(table, job),
            _ => Progress::default(),
        };
        let rest = Job {
            read: job.read.add(progress.distance),
            write: job.write.add(progress.written),
            forward: job.forward,
            places: job.places - progress.distance,
            turns: job.turns - progress.turns,
        };
        let is_uneven = table.stride.is_none() || (table.ragged && table.width > 1);
        progress += match &table.shuffles {
            Some(plan) if job.forward && is_uneven && !V::PERMUTES_CHEAPLY => {
                shuffled::run::<V>(table, plan, &rest)
            }
            _ => routed::<V>(table, &rest),
        };
        progress
    }
}

#[inline(always)]
unsafe fn dense<V: Lanes>(table: &Table, job: &Job) -> Progress {
    let most = job.places.min(job.turns);
    let mut progress = Progress::default();
    // SAFETY: Each vector starts with a turn that is allowed.
    unsafe {
        // Runs that stop often stop soon, so the first vector goes alone.
        let mut going = dense_group::<V, 1>(table, job, most, &mut progress);
        while going && progress.turns + (GROUP - 1) * V::COUNT < most {
            going = dense_group::<V, GROUP>(table, job, most, &mut progress);
        }
        while going {
            going = dense_group::<V, 1>(table, job, most, &mut progress);
        }
    }
    Progress {
        distance: progress.turns,
        ..progress
    }
}

/// Runs `N` vectors of turns, and says whether more may follow.
#[inline(always)]
unsafe fn dense_group<V: Lanes, const N: usize>(
    table: &Table,
    job: &Job,
    most: usize,
    progress: &mut Progress,
) -> bool {
    // SAFETY: The caller allows the first turn of each vector.
    unsafe {
        let read = job.read.add(progress.turns);
        let indices = classify::<V, N>(table, read);
        let (cells, kinds) = output(table, indices, read, None);
        if progress.turns + N * V::COUNT < most && !any_stops(table, indices) {
            for vector in (0..N).filter(|_| table.width == 1) {
                progress.written += store(
                    table,
                    cells[vector],
                    present(table, kinds[vector]),
                    job.write.add(progress.written),
                );
            }
            progress.turns += N * V::COUNT;
            return true;
        }
        for vector in 0..N {
            let ordinary = ordinary_turns(table, indices[vector]);
            let to = job.write.add(progress.written);
            // Branching here lets the next vector start before this one's count is known.
            if ordinary < V::COUNT || most - progress.turns <= V::COUNT {
                let turns = ordinary.min(most - progress.turns);
                progress.written += store(
                    table,
                    cells[vector],
                    present(table, kinds[vector]) & first_lanes(turns * table.width),
                    to,
                );
                progress.turns += turns;
                return false;
            }
            if table.width == 1 {
                progress.written += store(table, cells[vector], present(table, kinds[vector]), to);
            }
            progress.turns += V::COUNT;
        }
        true
    }
}

/// Whether any of these indices belongs to a turn that is not ordinary.
#[inline(always)]
pub(super) unsafe fn any_stops<V: Lanes, const N: usize>(table: &Table, indices: [V; N]) -> bool {
    let mut stops = 0;
    if table.can_stop {
        // SAFETY: The caller has the instructions.
        unsafe {
            for steps in V::look_up_all(indices, &table.steps) {
                stops |= V::flags(steps.equal(V::splat(0)));
            }
        }
    }
    stops != 0
}

#[inline(always)]
unsafe fn routed<V: Lanes>(table: &Table, job: &Job) -> Progress {
    let mut progress = Progress::default();
    // SAFETY: Each vector starts (or, backward, ends) with a turn that is allowed.
    unsafe {
        let maps = LaneMaps::<V>::new(table, job.forward);
        let mut entry = V::splat(0);
        while progress.distance < job.places && progress.turns < job.turns {
            let read = match job.forward {
                true => job.read.add(progress.distance),
                false => job.read.sub(progress.distance + V::COUNT - 1),
            };
            let [indices] = classify::<V, 1>(table, read);
            let (places_left, turns_left) =
                (job.places - progress.distance, job.turns - progress.turns);
            let route = match table.stride {
                Some(stride) => maps.stride(table, indices, stride, places_left, turns_left),
                None => chase(table, indices, &mut entry, places_left, turns_left),
            };
            let (mut lanes_left, mut turn) = (route.turns * table.width, maps.turn_of_lane);
            while lanes_left > 0 {
                let places = route.places.permute(turn);
                let keys = indices.permute(places).add(maps.column_of_lane);
                let ([cells], [kinds]) = output(table, [keys], read, Some(places));
                progress.written += store(
                    table,
                    cells,
                    present(table, kinds) & first_lanes(lanes_left),
                    job.write.add(progress.written),
                );
                lanes_left = lanes_left.saturating_sub(V::COUNT);
                turn = turn.add(maps.turns_in_output);
            }
            progress.turns += route.turns;
            progress.distance += route.distance;
            if route.stopped {
                break;
            }
        }
    }
    progress
}

/// The indices for `N` vectors of places from `read` on.
#[inline(always)]
pub(super) unsafe fn classify<V: Lanes, const N: usize>(table: &Table, read: *const u8) -> [V; N] {
    // SAFETY: The caller allows a turn in each vector, so its window and the padding hold these.
    unsafe {
        let mut indices = [V::splat(0); N];
        for stage in &table.stages {
            let at =
                |offset: i64, vector: usize| read.offset(offset as isize).add(vector * V::COUNT);
            match *stage {
                Stage::Cell(offset, ref lookup) => {
                    let mut cells = indices;
                    for (vector, cells) in cells.iter_mut().enumerate() {
                        *cells = V::load(at(offset, vector));
                    }
                    for (index, weight) in indices.iter_mut().zip(V::look_up_all(cells, lookup)) {
                        *index = index.add(weight);
                    }
                }
                Stage::Order(left, right, [less, equal, greater]) => {
                    for (vector, index) in indices.iter_mut().enumerate() {
                        let (left, right) = (V::load(at(left, vector)), V::load(at(right, vector)));
                        let unequal =
                            V::select(left.at_most(right), V::splat(less), V::splat(greater));
                        *index = index.add(V::select(left.equal(right), V::splat(equal), unequal));
                    }
                }
                Stage::Renumber(ref lookup) => indices = V::look_up_all(indices, lookup),
            }
        }
        indices
    }
}

/// The cells to print for `keys`, and their kinds if the table is ragged. A lane belongs to the turn
/// that begins at its entry in `places`, or else at its own number.
#[inline(always)]
pub(super) unsafe fn output<V: Lanes, const N: usize>(
    table: &Table,
    keys: [V; N],
    read: *const u8,
    places: Option<V>,
) -> ([V; N], [V; N]) {
    let (mut cells, mut kinds) = (keys, keys);
    // SAFETY: As for `classify`.
    unsafe {
        cells = V::look_up_all(cells, &table.literals);
        if table.ragged || !table.sources.is_empty() {
            kinds = V::look_up_all(kinds, &table.kinds);
        }
        for (kind, &offset) in (FIRST_SOURCE..).zip(&table.sources) {
            for vector in 0..N {
                let mut source = V::load(read.offset(offset as isize).add(vector * V::COUNT));
                if let Some(places) = places {
                    source = source.permute(places);
                }
                cells[vector] =
                    V::select(kinds[vector].equal(V::splat(kind)), source, cells[vector]);
            }
        }
    }
    (cells, kinds)
}

/// Flags for the cells that are printed, given the `kinds` from [`output`].
#[inline(always)]
pub(super) unsafe fn present<V: Lanes>(table: &Table, kinds: V) -> u64 {
    match table.ragged {
        // SAFETY: The caller has the instructions.
        true => V::ALL ^ unsafe { V::flags(kinds.equal(V::splat(ABSENT))) },
        false => V::ALL,
    }
}

/// Stores the `present` cells, which count as coming first unless the table needs packing. Returns their number.
#[inline(always)]
pub(super) unsafe fn store<V: Lanes>(table: &Table, cells: V, present: u64, to: *mut u8) -> usize {
    // SAFETY: The caller has room for the cells, and the padding takes the rest of the vector.
    unsafe {
        if table.needs_packing && present != V::ALL {
            cells.store_flagged(present, to)
        } else {
            cells.store(to)
        }
    }
    present.count_ones() as usize
}
