//! The parts of the next tape that are copies of the current one, and have not been made.

use crate::engine::machine::tapes::Tapes;

/// Once a lifetime has left so many holes, it makes its other copies.
pub(crate) const MOST_HOLES: usize = 4_096;

/// `length` cells at `to` on the next tape, which stand for those at `from` on the current tape.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hole {
    pub from: usize,
    pub to: usize,
    pub length: usize,
}

impl Hole {
    /// How far the current tape's start must slide for these cells to be in place.
    fn shift(&self) -> isize {
        self.from.wrapping_sub(self.to) as isize
    }
}

/// The holes of the lifetime so far.
pub(crate) struct Holes {
    /// The first `count` are in use, in order of place. It is empty until sparse mode is first tried.
    room: Vec<Hole>,
    pub count: usize,
    /// Where `room` is, for compiled code.
    pub address: *mut Hole,
    /// The place on the next tape where the last hole ends, or 0.
    pub end: usize,
}

impl Holes {
    pub fn new() -> Holes {
        Holes {
            room: Vec::new(),
            count: 0,
            address: std::ptr::null_mut(),
            end: 0,
        }
    }

    /// Makes the room for [`MOST_HOLES`], which most runs never need.
    pub(super) fn allocate(&mut self) {
        self.room.resize(MOST_HOLES, Hole::default());
        self.address = self.room.as_mut_ptr();
    }

    #[inline]
    pub(super) fn list(&self) -> &[Hole] {
        &self.room[..self.count]
    }

    pub fn clear(&mut self) {
        (self.count, self.end) = (0, 0);
    }

    /// Adds a hole, unless there are too many. Says whether it did.
    #[inline(always)]
    pub(super) fn push(&mut self, hole: Hole) -> bool {
        let Some(place) = self.room.get_mut(self.count) else {
            return false;
        };
        *place = hole;
        (self.count, self.end) = (self.count + 1, hole.to + hole.length);
        true
    }

    /// Forgets what lies from `place` on, since that text has been discarded.
    #[inline]
    pub fn cut(&mut self, place: usize) {
        if place < self.end {
            self.remove_from(place, |_| {});
        }
    }

    /// Removes what lies from `place` on, and passes each part to `removed`.
    #[inline(never)]
    fn remove_from(&mut self, place: usize, mut removed: impl FnMut(Hole)) {
        while let Some(&hole) = self
            .list()
            .last()
            .filter(|hole| hole.to + hole.length > place)
        {
            let length = place.saturating_sub(hole.to);
            self.room[self.count - 1].length = length;
            self.count -= usize::from(length == 0);
            removed(Hole {
                from: hole.from + length,
                to: hole.to + length,
                length: hole.length - length,
            });
        }
        self.end = self.list().last().map_or(0, |hole| hole.to + hole.length);
    }

    #[inline]
    pub(super) fn fill_from(&mut self, place: usize, tapes: &mut Tapes) {
        if place < self.end {
            self.remove_from(place, |hole| tapes.copy(hole.from, hole.to, hole.length));
        }
    }

    /// The shift that all holes have, if there is one, and how many cells they have.
    #[inline(always)]
    pub(super) fn common_shift(&self) -> Option<(isize, usize)> {
        let (first, rest) = self.list().split_first()?;
        let mut cells = first.length;
        for hole in rest {
            (hole.shift() == first.shift()).then(|| cells += hole.length)?;
        }
        Some((first.shift(), cells))
    }

    /// The shift that most cells have, if any does, and else that of some hole.
    pub(super) fn likeliest_shift(&self) -> Option<isize> {
        // This is Boyer and Moore's majority vote, with a vote for each cell.
        let (mut shift, mut lead) = (self.list().first()?.shift(), 0);
        for hole in self.list() {
            if hole.shift() == shift {
                lead += hole.length;
            } else {
                shift = if hole.length > lead {
                    hole.shift()
                } else {
                    shift
                };
                lead = lead.abs_diff(hole.length);
            }
        }
        Some(shift)
    }

    /// How many cells have `shift`, and how many have another.
    pub(super) fn count_by_shift(&self, shift: isize) -> (usize, usize) {
        let mut counts = [0; 2];
        for hole in self.list() {
            counts[usize::from(hole.shift() != shift)] += hole.length;
        }
        counts.into()
    }

    pub(super) fn fill_unless_shifted(&mut self, shift: isize, tapes: &mut Tapes) {
        for place in 0..std::mem::take(&mut self.count) {
            let hole = self.room[place];
            if hole.shift() == shift {
                self.room[self.count] = hole;
                self.count += 1;
            } else {
                tapes.copy(hole.from, hole.to, hole.length);
            }
        }
    }

    /// Whether the holes stand for separate parts of the current tape, in the same order.
    pub(super) fn keep_their_order(&self) -> bool {
        let mut pairs = self.list().windows(2);
        pairs.all(|pair| pair[0].from + pair[0].length <= pair[1].from)
    }

    /// Moves each hole's cells within the current tape, to where they belong once it has slid by
    /// `shift`. The holes must keep their order, and the tape must be able to slide.
    pub(super) fn move_into_place(&self, shift: isize, tapes: &mut Tapes) {
        // In this order, no move lands on cells that have yet to move.
        let back = self.list().iter().filter(|hole| hole.shift() > shift);
        let forth = self.list().iter().rev().filter(|hole| hole.shift() < shift);
        for hole in back.chain(forth) {
            tapes.shift(hole.from..hole.from + hole.length, shift - hole.shift());
        }
    }
}
