//! *Gaps*: the ranges of addresses in which one search is known to find nothing.

use std::ops::Range;

use crate::ir::listing::Direction;

/// A list is kept shorter than this, so that inserting into it stays cheap.
const MOST_GAPS: usize = 4_096;
/// [`Gaps::recall`] reads at most so many cells on each side of a gap. A marker seldom
/// moves further in one lifetime.
const SINGLE_READS: usize = 8;
/// A shorter list is searched from its start, with branches that the processor can predict.
const SHORT_LIST: usize = 4;

/// A list that has just grown is kept for so many edits for each gap, and one more for every so many cells.
const UPKEEP_PER_GAP: usize = 16;
const CELLS_PER_UPKEEP: usize = 32;

/// The addresses from `start` up to `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Gap {
    pub start: usize,
    pub end: usize,
}

impl Gap {
    #[inline]
    pub fn contains(self, address: usize) -> bool {
        (self.start..self.end).contains(&address)
    }
}

/// Gaps in order of address. They neither overlap nor touch.
#[derive(Default)]
pub(super) struct Gaps {
    list: Vec<Gap>,
    /// The place in a long list that was used last. A lifetime tends to use the next one next.
    cursor: usize,
    /// What is left of the gap that was recalled last. Machine code tries it first.
    pub latest: Gap,
    /// How many more edits may be checked against the list.
    upkeep_left: usize,
}

impl Gaps {
    pub fn clear(&mut self) {
        self.list.clear();
        self.latest = Gap::default();
    }

    /// Notes that an edit is to be checked against the list, and says whether there still is one.
    ///
    /// A search may never be made again. So its list is dropped once checking has cost several times
    /// as much as reading its cells afresh would.
    #[inline]
    pub fn pay_upkeep(&mut self) -> bool {
        let Some(left) = self.upkeep_left.checked_sub(1) else {
            self.clear();
            return false;
        };
        self.upkeep_left = left;
        true
    }

    /// Whether any of `addresses` lies between the start of the first gap and the end of the last.
    #[inline]
    pub fn may_overlap(&self, addresses: Range<usize>) -> bool {
        let ends = self.list.first().zip(self.list.last());
        let is_in_latest = self.latest.start < addresses.end && addresses.start < self.latest.end;
        is_in_latest
            || ends.is_some_and(|(first, last)| {
                first.start < addresses.end && addresses.start < last.end
            })
    }

    /// The place of the first gap that ends after `address`, or else the list's length.
    #[inline(always)]
    fn place_of(&mut self, address: usize) -> usize {
        let is_before = |gap: &Gap| gap.end <= address;
        if self.list.len() <= SHORT_LIST {
            return self.list.iter().take_while(|it| is_before(it)).count();
        }
        self.cursor = match self.list.get(self.cursor..) {
            Some([last, next, ..]) if is_before(last) && !is_before(next) => self.cursor + 1,
            _ => self.list.partition_point(is_before),
        };
        self.cursor
    }

    /// Counts the cells that a search from `address` passes, up to `most`, if one gap has all
    /// but a few of them. `stops` tests the cell that the search meets after passing so many.
    #[inline(always)]
    pub fn recall<const FORWARD: bool>(
        &mut self,
        address: usize,
        most: usize,
        stops: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let place = self.place_of(address);
        let gap = *self.list.get(place)?;
        if address < gap.start {
            let before = gap.start - address;
            let is_apart = self.list[..place].last().is_none_or(|it| it.end < address);
            if !FORWARD || before > SINGLE_READS.min(most) || !is_apart || (0..before).any(&stops) {
                return None;
            }
            self.list[place].start = address;
        }
        let known = match FORWARD {
            true => gap.end - address,
            false => address + 1 - gap.start,
        };
        let mut passed = known;
        while passed < most && !stops(passed) {
            passed += 1;
            if passed == known + SINGLE_READS {
                return None;
            }
        }
        if passed > known && FORWARD {
            let end = address + passed;
            let is_apart = self.list.get(place + 1).is_none_or(|it| it.start > end);
            is_apart.then(|| self.list[place].end = end)?;
        } else if passed > known {
            let start = address + 1 - passed;
            let is_apart = self.list[..place].last().is_none_or(|it| it.end < start);
            is_apart.then(|| self.list[place].start = start)?;
        }
        self.latest = self.list[place];
        Some(passed.min(most))
    }

    /// The distances from `address` of the cells of the next gap, for a search that has `passed` some.
    #[inline]
    pub fn next_known(
        &mut self,
        address: usize,
        direction: Direction,
        passed: usize,
    ) -> Range<usize> {
        let known = match direction {
            Direction::Forward => {
                let place = self.place_of(address + passed);
                let gap = self.list.get(place);
                gap.map(|it| it.start.saturating_sub(address)..it.end - address)
            }
            Direction::Backward => {
                let count = self.list.partition_point(|it| it.start <= address - passed);
                let gap = self.list[..count].last();
                gap.map(|it| (address + 1).saturating_sub(it.end)..address + 1 - it.start)
            }
        };
        known.unwrap_or(usize::MAX..usize::MAX)
    }

    /// Notes that a search has passed `addresses`.
    pub fn add(&mut self, addresses: Range<usize>) {
        let Range { mut start, mut end } = addresses;
        let first = self.place_of(start - 1);
        let touching = self.list[first..].iter().take_while(|it| it.start <= end);
        let count = touching.count();
        if count > 0 {
            start = start.min(self.list[first].start);
            end = end.max(self.list[first + count - 1].end);
            self.list[first] = Gap { start, end };
            if count > 1 {
                self.list.drain(first + 1..first + count);
            }
        } else if self.list.len() < MOST_GAPS {
            self.list.insert(first, Gap { start, end });
        }
        let span = self.list[self.list.len() - 1].end - self.list[0].start;
        self.upkeep_left = UPKEEP_PER_GAP * self.list.len() + span / CELLS_PER_UPKEEP;
    }

    /// Forgets `addresses`, and any part of a gap that they leave shorter than `least`.
    #[inline(always)]
    pub fn remove(&mut self, addresses: Range<usize>, least: usize) {
        let Range { start, end } = addresses;
        if start < self.latest.end && self.latest.start < end {
            self.latest.end = start.max(self.latest.start);
        }
        let first = self.place_of(start);
        let Some(gap) = self.list.get_mut(first).filter(|it| it.start < end) else {
            return;
        };
        // Most edits only trim one end of a gap.
        let (keeps_start, keeps_end) = (gap.start + least <= start, end + least <= gap.end);
        match (keeps_start, keeps_end) {
            (true, false) if end <= gap.end => gap.end = start,
            (false, true) => gap.start = end,
            _ => self.split(first, addresses, least),
        }
    }

    /// Does what [`remove`](Self::remove) does, given the `first` gap that has any of the addresses.
    #[inline(never)]
    fn split(&mut self, first: usize, addresses: Range<usize>, least: usize) {
        let count = self.list[first..].partition_point(|it| it.start < addresses.end);
        let before = Gap {
            end: addresses.start,
            ..self.list[first]
        };
        let after = Gap {
            start: addresses.end,
            ..self.list[first + count - 1]
        };
        let has_room = count > 1 || self.list.len() < MOST_GAPS;
        let parts = [before, after].into_iter();
        let parts = parts.filter(|part| part.start + least <= part.end);
        let parts = parts.take(1 + usize::from(has_room));
        self.list.splice(first..first + count, parts);
    }

    /// Follows cells that have moved. Each of `moves` gives a range of addresses and where it now
    /// starts, in order of both. All other addresses are forgotten.
    pub fn carry(&mut self, moves: impl Iterator<Item = (Range<usize>, usize)>, least: usize) {
        let old = std::mem::take(self).list;
        for (from, to) in moves {
            let first = old.partition_point(|it| it.end <= from.start);
            for gap in old[first..].iter().take_while(|it| it.start < from.end) {
                let (start, end) = (gap.start.max(from.start), gap.end.min(from.end));
                if end - start >= least {
                    self.add(start - from.start + to..end - from.start + to);
                }
            }
        }
    }
}
