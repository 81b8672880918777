//! Remembers where searches have found nothing.
//!
//! For each search, the index lists [gaps](super::gaps) of addresses that it passes. A
//! search jumps over those, reads what lies between, and adds what it has learnt. Cells keep their
//! addresses while the tape is edited in place, so a gap holds until an edit disturbs it.

use std::ops::Range;

use super::gaps::{Gap, Gaps};
use crate::ir::alphabet::Width;
use crate::ir::listing::Direction;
use crate::ir::set::Set;

/// The most searches to index: one for each bit of a mask.
const MOST_SEARCHES: usize = 64;
/// An edit is compared cell by cell with what it replaces if it has at most `SHORT_EDIT` cells. A
/// longer one is read, to learn which searches it disturbs, if it has at most `LONGEST_READ`.
const SHORT_EDIT: usize = 7;
const LONGEST_READ: usize = 512;

/// What is known of all the searches, each of which has a number.
pub(crate) struct Index {
    /// The codes that each search stops at, or `None` if it looks for a pattern of cells.
    codes: Vec<Option<Set>>,
    gaps: [Gaps; MOST_SEARCHES],
    /// How many cells after an address decide whether each search passes it.
    reaches: [usize; MOST_SEARCHES],
    /// The code of each search that stops at just one, if that fits a byte.
    only_codes: [Option<u8>; MOST_SEARCHES],
    /// For each code that fits a byte, a bit for each search that it may stop.
    masks: [u64; 256],
    /// A bit for each search that may have gaps.
    in_use: u64,
    /// A shorter gap is not worth a place in a list.
    least_length: usize,
}

impl Index {
    pub fn new(least_length: usize) -> Index {
        Index {
            codes: Vec::new(),
            gaps: std::array::from_fn(|_| Gaps::default()),
            reaches: [0; MOST_SEARCHES],
            only_codes: [None; MOST_SEARCHES],
            masks: [0; 256],
            in_use: 0,
            least_length,
        }
    }

    /// The number of the search for `codes`, unless there are too many searches.
    pub fn number_for_codes(&mut self, codes: Set) -> Option<usize> {
        let mut known = self.codes.iter();
        let known = known.position(|known| known.as_ref() == Some(&codes));
        known.or_else(|| self.register(Some(codes), 0))
    }

    /// A number for a search that tests a cell together with `reach` more after it.
    pub fn number_for_pattern(&mut self, reach: usize) -> Option<usize> {
        self.register(None, reach)
    }

    fn register(&mut self, codes: Option<Set>, reach: usize) -> Option<usize> {
        let search = Some(self.codes.len()).filter(|&search| search < MOST_SEARCHES)?;
        for (code, mask) in (0..).zip(&mut self.masks) {
            *mask |= u64::from(codes.as_ref().is_none_or(|codes| codes.contains(code))) << search;
        }
        self.only_codes[search] = codes
            .as_ref()
            .and_then(|codes| codes.only()?.try_into().ok());
        self.codes.push(codes);
        self.reaches[search] = reach;
        Some(search)
    }

    /// Forgets all gaps, for a tape that has been replaced.
    #[inline]
    pub fn clear(&mut self) {
        for search in bits(std::mem::take(&mut self.in_use)) {
            self.gaps[search].clear();
        }
    }

    /// The gap that `search` recalled last.
    #[inline]
    pub fn latest(&self, search: usize) -> Gap {
        self.gaps[search % MOST_SEARCHES].latest
    }

    /// Where that lies within an index.
    #[cfg(feature = "native")]
    pub fn offset_of_latest(search: usize) -> usize {
        use std::mem::offset_of;
        offset_of!(Index, gaps) + search * size_of::<Gaps>() + offset_of!(Gaps, latest)
    }

    /// Does what [`search`](Self::search) does, for codes of a byte, if that takes only a few
    /// reads. `code` reads the cell that the search meets after passing so many.
    #[inline(always)]
    pub fn recall<const FORWARD: bool>(
        &mut self,
        search: usize,
        address: usize,
        most: usize,
        code: impl Fn(usize) -> u8,
    ) -> Option<usize> {
        let search = search % MOST_SEARCHES;
        let stops = |passed| self.masks[usize::from(code(passed))] >> search & 1 == 1;
        self.gaps[search].recall::<FORWARD>(address, most, stops)
    }

    /// Counts the cells that `search` passes from `address` on, up to `most`. Also says how many of
    /// them were not read. `read` counts those that it passes of the cells at some distances.
    pub fn search(
        &mut self,
        search: usize,
        address: usize,
        direction: Direction,
        most: usize,
        read: impl Fn(Range<usize>) -> usize,
    ) -> (usize, usize) {
        let gaps = &mut self.gaps[search];
        let (mut passed, mut jumped) = (0, 0);
        while passed < most {
            let known = gaps.next_known(address, direction, passed);
            let unknown = passed..known.start.min(most);
            if !unknown.is_empty() {
                passed += read(unknown);
            }
            if passed < known.start {
                break;
            }
            jumped += known.end.min(most) - passed;
            passed = known.end.min(most);
        }
        if passed >= self.least_length && passed > jumped {
            gaps.add(match direction {
                Direction::Forward => address..address + passed,
                Direction::Backward => address + 1 - passed..address + 1,
            });
            self.in_use |= 1 << search;
        }
        (passed, jumped)
    }

    /// Replaces `old`, the cells at `address`, with `new`, and keeps the gaps true.
    #[inline(always)]
    pub fn overwrite(&mut self, address: usize, old: &mut [u8], new: &[u8], width: Width) {
        if self.in_use == 0 {
            return copy_few(old, new);
        }
        if width == Width::Wide || new.len() > SHORT_EDIT {
            return self.overwrite_long(address, old, new, width);
        }
        // These cells have only just been stored, and a wider load would have to wait for that.
        for (distance, (old, &new)) in old.iter_mut().zip(new).enumerate() {
            let searches = self.masks[usize::from(new)];
            if searches != 0 && *old != new {
                self.forget(searches, address + distance..address + distance + 1);
            }
            *old = new;
        }
    }

    #[inline(never)]
    fn overwrite_long(&mut self, address: usize, old: &mut [u8], new: &[u8], width: Width) {
        copy_few(old, new);
        let cells = address..address + width.cells(new.len());
        let mut searches = 0;
        for search in bits(self.in_use) {
            if !self.gaps[search].pay_upkeep() {
                self.in_use &= !(1 << search);
                continue;
            }
            let start = cells.start.saturating_sub(self.reaches[search]);
            let is_disturbed = self.gaps[search].may_overlap(start..cells.end)
                && (width == Width::Wide || new.len() > LONGEST_READ || self.may_stop(search, new));
            searches |= u64::from(is_disturbed) << search;
        }
        if searches != 0 {
            self.forget(searches, cells);
        }
    }

    /// Whether `search` may stop at any of these cells.
    #[inline]
    fn may_stop(&self, search: usize, cells: &[u8]) -> bool {
        match self.only_codes[search] {
            Some(code) => contains(cells, code),
            None => cells
                .iter()
                .any(|&code| self.masks[usize::from(code)] >> search & 1 == 1),
        }
    }

    /// Notes that some cells have changed, for each search that has a bit in `searches`.
    #[inline(never)]
    fn forget(&mut self, searches: u64, cells: Range<usize>) {
        for search in bits(searches & self.in_use) {
            let start = cells.start.saturating_sub(self.reaches[search]);
            self.gaps[search].remove(start..cells.end, self.least_length);
        }
    }

    /// Follows cells that have moved. Each of `moves` gives a range of addresses and where it now
    /// starts, in order of both. All other addresses are forgotten.
    pub fn carry(&mut self, moves: impl Iterator<Item = (Range<usize>, usize)> + Clone) {
        for search in bits(self.in_use) {
            let reach = self.reaches[search];
            let moves = moves.clone().filter(|(from, _)| from.len() > reach);
            let moves = moves.map(|(from, to)| (from.start..from.end - reach, to));
            self.gaps[search].carry(moves, self.least_length);
        }
    }
}

/// Whether any of `cells` is `code`. For a few dozen, a call to a search would take longer.
#[inline(always)]
fn contains(cells: &[u8], code: u8) -> bool {
    #[inline(always)]
    fn by_chunks<const N: usize>(cells: &[u8], code: u8) -> Option<bool> {
        let mut found = cells.last_chunk::<N>()?.map(|cell| cell == code);
        for chunk in cells.as_chunks::<N>().0 {
            found = std::array::from_fn(|lane| found[lane] | (chunk[lane] == code));
        }
        Some(found.into_iter().fold(false, |any, lane| any | lane))
    }
    let by_vectors = by_chunks::<16>(cells, code).or_else(|| by_chunks::<8>(cells, code));
    by_vectors.unwrap_or_else(|| cells.contains(&code))
}

/// Copies bytes. Up to a few dozen take no call, but two moves that may overlap.
#[inline(always)]
fn copy_few(to: &mut [u8], from: &[u8]) {
    #[inline(always)]
    fn copy_ends<const N: usize>(to: &mut [u8], from: &[u8]) {
        let last = from.len() - N;
        to[..N].copy_from_slice(&from[..N]);
        to[last..][..N].copy_from_slice(&from[last..]);
    }
    match from.len() {
        1 => to[0] = from[0],
        2..4 => copy_ends::<2>(to, from),
        4..8 => copy_ends::<4>(to, from),
        8..16 => copy_ends::<8>(to, from),
        16..32 => copy_ends::<16>(to, from),
        32..=64 => copy_ends::<32>(to, from),
        _ => to.copy_from_slice(from),
    }
}

/// The numbers of the bits that are set.
#[inline]
fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}
