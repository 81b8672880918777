//! The ranges of addresses in which one search is known to find nothing.

use std::ops::Range;

use crate::ir::listing::Direction;

/// A list is kept shorter than this, so that inserting into it stays cheap.
const MOST_STRETCHES: usize = 4_096;
/// [`Stretches::recall`] reads at most so many cells on each side of a stretch. A marker seldom
/// moves further in one lifetime.
const SINGLE_READS: usize = 8;
/// A shorter list is searched from its start, with branches that the processor can predict.
const SHORT_LIST: usize = 4;

/// The addresses from `start` up to `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stretch {
    pub start: usize,
    pub end: usize,
}

impl Stretch {
    #[inline]
    pub fn contains(self, address: usize) -> bool {
        (self.start..self.end).contains(&address)
    }
}

/// Stretches in order of address. They neither overlap nor touch.
#[derive(Default)]
pub(super) struct Stretches {
    list: Vec<Stretch>,
    /// The place in a long list that was used last. A lifetime tends to use the next one next.
    cursor: usize,
    /// What is left of the stretch that was recalled last. Machine code tries it first.
    pub latest: Stretch,
}

impl Stretches {
    pub fn clear(&mut self) {
        self.list.clear();
        self.latest = Stretch::default();
    }

    /// The place of the first stretch that ends after `address`, or else the list's length.
    #[inline(always)]
    fn place_of(&mut self, address: usize) -> usize {
        let is_before = |stretch: &Stretch| stretch.end <= address;
        if self.list.len() <= SHORT_LIST {
            return self.list.iter().take_while(|it| is_before(it)).count();
        }
        self.cursor = match self.list.get(self.cursor..) {
            Some([last, next, ..]) if is_before(last) && !is_before(next) => self.cursor + 1,
            _ => self.list.partition_point(is_before),
        };
        self.cursor
    }

    /// Counts the cells that a search from `address` passes, up to `most`, if one stretch has all
    /// but a few of them. `stops` tests the cell that the search meets after passing so many.
    #[inline(always)]
    pub fn recall<const FORWARD: bool>(
        &mut self,
        address: usize,
        most: usize,
        stops: impl Fn(usize) -> bool,
    ) -> Option<usize> {
        let place = self.place_of(address);
        let stretch = *self.list.get(place)?;
        if address < stretch.start {
            let gap = stretch.start - address;
            let is_apart = self.list[..place].last().is_none_or(|it| it.end < address);
            if !FORWARD || gap > SINGLE_READS.min(most) || !is_apart || (0..gap).any(&stops) {
                return None;
            }
            self.list[place].start = address;
        }
        let known = match FORWARD {
            true => stretch.end - address,
            false => address + 1 - stretch.start,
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

    /// The distances from `address` of the cells of the next stretch, for a search that has `passed` some.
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
                let stretch = self.list.get(place);
                stretch.map(|it| it.start.saturating_sub(address)..it.end - address)
            }
            Direction::Backward => {
                let count = self.list.partition_point(|it| it.start <= address - passed);
                let stretch = self.list[..count].last();
                stretch.map(|it| (address + 1).saturating_sub(it.end)..address + 1 - it.start)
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
            self.list[first] = Stretch { start, end };
            if count > 1 {
                self.list.drain(first + 1..first + count);
            }
        } else if self.list.len() < MOST_STRETCHES {
            self.list.insert(first, Stretch { start, end });
        }
    }

    /// Forgets `addresses`, and any part of a stretch that they leave shorter than `least`.
    #[inline(always)]
    pub fn remove(&mut self, addresses: Range<usize>, least: usize) {
        let Range { start, end } = addresses;
        if start < self.latest.end && self.latest.start < end {
            self.latest.end = start.max(self.latest.start);
        }
        let first = self.place_of(start);
        let Some(stretch) = self.list.get_mut(first).filter(|it| it.start < end) else {
            return;
        };
        // Most edits only trim one end of a stretch.
        let (keeps_start, keeps_end) = (stretch.start + least <= start, end + least <= stretch.end);
        match (keeps_start, keeps_end) {
            (true, false) if end <= stretch.end => stretch.end = start,
            (false, true) => stretch.start = end,
            _ => self.split(first, addresses, least),
        }
    }

    /// Does what [`remove`](Self::remove) does, given the `first` stretch that has any of the addresses.
    #[inline(never)]
    fn split(&mut self, first: usize, addresses: Range<usize>, least: usize) {
        let count = self.list[first..].partition_point(|it| it.start < addresses.end);
        let before = Stretch {
            end: addresses.start,
            ..self.list[first]
        };
        let after = Stretch {
            start: addresses.end,
            ..self.list[first + count - 1]
        };
        let has_room = count > 1 || self.list.len() < MOST_STRETCHES;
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
            for stretch in old[first..].iter().take_while(|it| it.start < from.end) {
                let (start, end) = (stretch.start.max(from.start), stretch.end.min(from.end));
                if end - start >= least {
                    self.add(start - from.start + to..end - from.start + to);
                }
            }
        }
    }
}
