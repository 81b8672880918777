//! Remembers where searches have found nothing.
//!
//! For each set of codes that is searched for, the index lists *stretches*: ranges of addresses that
//! hold none of them. A search jumps over those, reads what lies between, and adds what it has
//! learnt. Cells keep their addresses while the tape is edited in place, so a stretch holds until an
//! edit puts one of its codes in it.

use std::ops::Range;

use crate::ir::alphabet::Width;
use crate::ir::kernel::Stop;
use crate::ir::listing::Direction;
use crate::ir::set::Set;

/// The most sets to index: one for each bit of a mask.
const MOST_SETS: usize = 64;
/// A set's list is kept shorter than this, so that inserting into it stays cheap.
const MOST_STRETCHES: usize = 2_048;
/// An edit is read, to learn which sets it disturbs, if it has at most `SHORT_EDIT` cells. In the
/// middle of the tape, where forgetting it for every set would split stretches, it may have more.
const SHORT_EDIT: usize = 8;
const LONGEST_READ: usize = 256;
/// [`Index::recall`] reads at most so many cells past a stretch. A marker seldom moves further in one lifetime.
const SINGLE_READS: usize = 8;
/// A shorter list is searched from its start, with branches that the processor can predict.
const SHORT_LIST: usize = 8;

/// The addresses from `start` up to `end`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Stretch {
    start: usize,
    end: usize,
}

/// The stretches of all sets.
pub(crate) struct Index {
    sets: Vec<Set>,
    /// For each set, in order. They neither overlap nor touch.
    stretches: [Vec<Stretch>; MOST_SETS],
    /// For each code that fits a byte, a bit for each set that has it.
    masks: [u64; 256],
    /// A bit for each set that may have stretches.
    in_use: u64,
    /// A shorter stretch is not worth a place in a list.
    least_length: usize,
}

impl Index {
    pub fn new(least_length: usize) -> Index {
        Index {
            sets: Vec::new(),
            stretches: [const { Vec::new() }; MOST_SETS],
            masks: [0; 256],
            in_use: 0,
            least_length,
        }
    }

    /// The number of the set of codes that `stop` has, unless there are too many sets.
    pub fn number(&mut self, stop: &Stop) -> Option<usize> {
        let codes = stop.codes();
        let known = self.sets.iter().position(|known| *known == codes);
        known.or_else(|| {
            let set = Some(self.sets.len()).filter(|&set| set < MOST_SETS)?;
            for (low, high) in codes.clip((0, u8::MAX.into())) {
                let masks = &mut self.masks[low as usize..=high as usize];
                masks.iter_mut().for_each(|mask| *mask |= 1 << set);
            }
            self.sets.push(codes);
            Some(set)
        })
    }

    /// Forgets all stretches, for a tape that has been replaced.
    #[inline]
    pub fn clear(&mut self) {
        for set in bits(std::mem::take(&mut self.in_use)) {
            self.stretches[set].clear();
        }
    }

    /// Does what [`search`](Self::search) does, for cells of a byte, if `address` lies in a stretch
    /// that a code of the set follows closely. `code` reads the cell at a distance from `address`.
    #[inline(always)]
    pub fn recall<const FORWARD: bool>(
        &mut self,
        set: usize,
        address: usize,
        most: usize,
        code: impl Fn(isize) -> u8,
    ) -> Option<usize> {
        let stretches = &mut self.stretches[set % MOST_SETS];
        let place = count_while(stretches, |stretch| stretch.end <= address);
        let stretch = *stretches.get(place).filter(|it| it.start <= address)?;
        let known = if FORWARD {
            stretch.end - address
        } else {
            address + 1 - stretch.start
        };
        let mut passed = known;
        loop {
            if passed >= most {
                return Some(most);
            }
            let next = code(if FORWARD {
                passed as isize
            } else {
                -(passed as isize)
            });
            if self.masks[usize::from(next)] & 1 << (set % MOST_SETS) != 0 {
                break;
            }
            passed += 1;
            if passed == known + SINGLE_READS {
                return None;
            }
        }
        if passed > known && FORWARD {
            let end = address + passed;
            stretches
                .get(place + 1)
                .is_none_or(|next| next.start > end)
                .then_some(())?;
            stretches[place].end = end;
        } else if passed > known {
            let start = address + 1 - passed;
            stretches[..place]
                .last()
                .is_none_or(|last| last.end < start)
                .then_some(())?;
            stretches[place].start = start;
        }
        Some(passed)
    }

    /// Counts the cells that come before the first of `set`, from `address` on, up to `most`. Also
    /// says how many of them were not read. `read` does the same for the cells at some distances.
    pub fn search(
        &mut self,
        set: usize,
        address: usize,
        direction: Direction,
        most: usize,
        read: impl Fn(Range<usize>) -> usize,
    ) -> (usize, usize) {
        let stretches = &self.stretches[set];
        let (mut passed, mut jumped) = (0, 0);
        while passed < most {
            let known = next_known(stretches, address, direction, passed);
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
        if passed >= self.least_length {
            self.add(set, address, direction, passed);
        }
        (passed, jumped)
    }

    /// Notes that a search from `address` has `passed` so many cells.
    fn add(&mut self, set: usize, address: usize, direction: Direction, passed: usize) {
        let (mut start, mut end) = match direction {
            Direction::Forward => (address, address + passed),
            Direction::Backward => (address + 1 - passed, address + 1),
        };
        let stretches = &mut self.stretches[set];
        let first = count_while(stretches, |stretch| stretch.end < start);
        let count = stretches[first..]
            .iter()
            .take_while(|stretch| stretch.start <= end)
            .count();
        if count > 0 {
            start = start.min(stretches[first].start);
            end = end.max(stretches[first + count - 1].end);
            stretches[first] = Stretch { start, end };
            if count > 1 {
                stretches.drain(first + 1..first + count);
            }
        } else if stretches.len() < MOST_STRETCHES {
            stretches.insert(first, Stretch { start, end });
        }
        self.in_use |= 1 << set;
    }

    /// Replaces `old`, the cells at `address`, with `new`, and keeps the stretches true.
    #[inline(always)]
    pub fn overwrite(
        &mut self,
        address: usize,
        old: &mut [u8],
        new: &[u8],
        width: Width,
        is_at_an_end: bool,
    ) {
        let length = width.cells(new.len());
        let mut sets = 0;
        if width == Width::Narrow && length <= SHORT_EDIT {
            // These cells have only just been stored, and a wider load would have to wait for that.
            for (old, &new) in old.iter_mut().zip(new) {
                *old = new;
                sets |= self.masks[usize::from(new)];
            }
        } else {
            sets = self.overwrite_long(old, new, width, is_at_an_end);
        }
        self.cut_all(sets, address, address + length);
    }

    /// Copies `new` to `old`, and returns a bit for each set that may have a code in it.
    #[inline(never)]
    fn overwrite_long(&self, old: &mut [u8], new: &[u8], width: Width, is_at_an_end: bool) -> u64 {
        old.copy_from_slice(new);
        if width == Width::Wide || is_at_an_end || new.len() > LONGEST_READ || self.in_use == 0 {
            return u64::MAX;
        }
        new.iter()
            .fold(0, |sets, &code| sets | self.masks[usize::from(code)])
    }

    /// Takes some addresses out of the stretches of each set that has a bit in `sets`.
    #[inline(always)]
    fn cut_all(&mut self, sets: u64, start: usize, end: usize) {
        for set in bits(sets & self.in_use) {
            let stretches = &mut self.stretches[set];
            let first = count_while(stretches, |stretch| stretch.end <= start);
            let Some(stretch) = stretches.get_mut(first).filter(|it| it.start < end) else {
                continue;
            };
            // Most edits only trim a stretch's end.
            let (least, is_within) = (self.least_length, end <= stretch.end);
            if is_within && stretch.end < end + least && stretch.start + least <= start {
                stretch.end = start;
            } else {
                cut(stretches, first, start..end, least);
            }
        }
    }
}

/// Takes `addresses` out of the stretches from `first` on, which is the first that has any of them.
/// Parts shorter than `least` go too.
#[inline(never)]
fn cut(stretches: &mut Vec<Stretch>, first: usize, addresses: Range<usize>, least: usize) {
    let count = count_while(&stretches[first..], |stretch| stretch.start < addresses.end);
    let [longer, shorter] = remains(
        stretches[first],
        stretches[first + count - 1],
        addresses.start,
        addresses.end,
    );
    let is_worth = |stretch: Stretch| stretch.end - stretch.start >= least;
    stretches[first] = longer;
    if count > 1 || !is_worth(longer) {
        stretches.drain(first + usize::from(is_worth(longer))..first + count);
    }
    if is_worth(shorter) && stretches.len() < MOST_STRETCHES {
        stretches.insert(first + usize::from(shorter.start > longer.start), shorter);
    }
}

/// How many stretches come before the first that fails `holds`. All after that one fail it too.
#[inline(always)]
fn count_while(stretches: &[Stretch], holds: impl Fn(&Stretch) -> bool) -> usize {
    if stretches.len() <= SHORT_LIST {
        stretches
            .iter()
            .take_while(|stretch| holds(stretch))
            .count()
    } else {
        stretches.partition_point(holds)
    }
}

/// What is left of `first` before `start`, and of `last` after `end`: the longer part first.
#[inline]
fn remains(first: Stretch, last: Stretch, start: usize, end: usize) -> [Stretch; 2] {
    let before = Stretch {
        start: first.start,
        end: start.max(first.start),
    };
    let after = Stretch {
        start: end.min(last.end),
        end: last.end,
    };
    if before.end - before.start >= after.end - after.start {
        [before, after]
    } else {
        [after, before]
    }
}

/// The distances from `address` of the cells of the next stretch, for a search that has `passed` some.
#[inline(always)]
fn next_known(
    stretches: &[Stretch],
    address: usize,
    direction: Direction,
    passed: usize,
) -> Range<usize> {
    let known = match direction {
        Direction::Forward => {
            let next = count_while(stretches, |stretch| stretch.end <= address + passed);
            let stretch = stretches.get(next);
            stretch.map(|it| it.start.saturating_sub(address)..it.end - address)
        }
        Direction::Backward => {
            let next = count_while(stretches, |stretch| stretch.start <= address - passed);
            let stretch = stretches[..next].last();
            stretch.map(|it| (address + 1).saturating_sub(it.end)..address + 1 - it.start)
        }
    };
    known.unwrap_or(usize::MAX..usize::MAX)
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
