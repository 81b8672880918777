//! Finds the places in a vector where turns begin.

use super::lanes::{Lanes, MOST_LANES};
use crate::ir::kernel::{LONGEST_STEP, Table};

/// The ordinary turns that a vector starts with.
pub(super) struct Route<V> {
    /// For each turn, the lane where it begins.
    pub places: V,
    pub turns: usize,
    pub distance: usize,
    pub stopped: bool,
}

/// The vectors that depend only on the table.
pub(super) struct LaneMaps<V> {
    /// With a fixed stride: the lane where each turn begins, and how many turns begin in a vector.
    places: V,
    turns: usize,
    /// For each lane of output: the turn that it belongs to, and what its column adds to a key.
    pub turn_of_lane: V,
    pub column_of_lane: V,
    /// How many turns fill a vector of output.
    pub turns_in_output: V,
}

impl<V: Lanes> LaneMaps<V> {
    #[inline(always)]
    pub unsafe fn new(table: &Table, forward: bool) -> Self {
        let (stride, width) = (table.stride.unwrap_or(1) as u8, table.width.max(1) as u8);
        let (first, step) = if forward {
            (0, stride)
        } else {
            (V::COUNT as u8 - 1, stride.wrapping_neg())
        };
        let (mut places, mut turns, mut columns) =
            ([0; MOST_LANES], [0; MOST_LANES], [0; MOST_LANES]);
        for lane in 0..MOST_LANES as u8 {
            places[usize::from(lane)] = lane.wrapping_mul(step).wrapping_add(first);
            turns[usize::from(lane)] = lane >> width.trailing_zeros();
            columns[usize::from(lane)] = (lane & (width - 1)).wrapping_mul(table.index_count as u8);
        }
        // SAFETY: The arrays are as long as any vector.
        unsafe {
            LaneMaps {
                places: V::load(places.as_ptr()),
                turns: V::COUNT.div_ceil(stride.into()),
                turn_of_lane: V::load(turns.as_ptr()),
                column_of_lane: V::load(columns.as_ptr()),
                turns_in_output: V::splat(V::COUNT as u8 / width),
            }
        }
    }

    #[inline(always)]
    pub unsafe fn stride(
        &self,
        table: &Table,
        indices: V,
        stride: usize,
        places_left: usize,
        turns_left: usize,
    ) -> Route<V> {
        // SAFETY: The caller has the instructions.
        let ordinary = unsafe { ordinary_turns(table, indices.permute(self.places)) };
        let stopped = ordinary < self.turns || places_left < V::COUNT || turns_left < self.turns;
        let mut turns = self.turns;
        if stopped {
            std::hint::cold_path();
            turns = turns
                .min(ordinary)
                .min(turns_left)
                .min(places_left.div_ceil(stride));
        }
        Route {
            places: self.places,
            turns,
            distance: turns * stride,
            stopped,
        }
    }
}

/// Follows steps of differing lengths from lane `entry`, by doubling: lane `n` takes 1, 2, 4… steps
/// at once, as the bits of `n` say. A turn that stops, or could leave the vector, steps to itself.
///
/// Unless the route stops, its distance is a constant, so that work on the next vector need not
/// wait for this one. The rest of the distance is left in `entry`.
#[inline(always)]
pub(super) unsafe fn chase<V: Lanes>(
    table: &Table,
    indices: V,
    entry: &mut V,
    places_left: usize,
    turns_left: usize,
) -> Route<V> {
    let span = V::COUNT - LONGEST_STEP;
    // SAFETY: The caller has the instructions, and the array is as long as any vector.
    unsafe {
        let lanes = V::ascending();
        let allowed = lanes.at_most(V::splat(places_left.min(span) as u8 - 1));
        let mut next = V::select(allowed, lanes.add(indices.look_up(&table.steps)), lanes);
        let mut places = *entry;
        for bit in 0..V::COUNT.ilog2() {
            let bit = V::splat(1 << bit);
            places = V::select(lanes.and(bit).equal(bit), next.permute(places), places);
            next = next.permute(next);
        }
        let last = next.permute(*entry);
        let turns = V::flags(places.equal(last)).trailing_zeros() as usize;
        if V::flags(V::splat(span as u8).at_most(last)) != 0
            && places_left > span
            && turns < turns_left
        {
            *entry = last.add(V::splat((span as u8).wrapping_neg()));
            return Route {
                places,
                turns,
                distance: span,
                stopped: false,
            };
        }
        let (turns, mut distances) = (turns.min(turns_left), [0; MOST_LANES]);
        places.store(distances.as_mut_ptr());
        Route {
            places,
            turns,
            distance: distances[turns].into(),
            stopped: true,
        }
    }
}

/// How many lanes come before the first whose turn stops; at least all, if none does.
#[inline(always)]
pub(super) unsafe fn ordinary_turns<V: Lanes>(table: &Table, indices: V) -> usize {
    if !table.can_stop {
        return V::COUNT;
    }
    // SAFETY: The caller has the instructions.
    unsafe { V::flags(indices.look_up(&table.steps).equal(V::splat(0))).trailing_zeros() as usize }
}
