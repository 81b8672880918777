//! The parts of the next tape that are copies of the current one, and have not been made.

use crate::engine::machine::tapes::Tapes;

/// `length` cells at `to` on the next tape, which stand for those at `from` on the current tape.
#[derive(Clone, Copy)]
pub(super) struct Hole {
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
    /// In order of place.
    pub(super) list: Vec<Hole>,
    /// The least length that the output has been cut to since `list` was last used, or `usize::MAX`.
    /// Noting this takes compiled code no branch and no call.
    pub cut_to: usize,
}

impl Holes {
    pub fn new() -> Holes {
        Holes {
            list: Vec::new(),
            cut_to: usize::MAX,
        }
    }

    pub fn clear(&mut self) {
        self.list.clear();
    }

    /// Does what [`push`](Self::push) does if that is simple, and says whether it was.
    #[inline(always)]
    pub(super) fn push_quickly(&mut self, hole: Hole) -> bool {
        let is_simple = self.cut_to == usize::MAX
            && self.list.len() < self.list.capacity()
            && self
                .list
                .last()
                .is_none_or(|last| last.to + last.length < hole.to);
        if is_simple {
            self.list.push(hole);
        }
        is_simple
    }

    pub(super) fn push(&mut self, hole: Hole) {
        self.apply_cut();
        match self.list.last_mut() {
            Some(last) if last.to + last.length == hole.to && last.shift() == hole.shift() => {
                last.length += hole.length;
            }
            _ => self.list.push(hole),
        }
    }

    #[inline]
    fn apply_cut(&mut self) {
        if self.cut_to != usize::MAX {
            let place = std::mem::replace(&mut self.cut_to, usize::MAX);
            self.remove_from(place, |_| {});
        }
    }

    /// Removes what lies from `place` on, and passes each part to `removed`.
    #[inline(never)]
    fn remove_from(&mut self, place: usize, mut removed: impl FnMut(Hole)) {
        while let Some(hole) = self.list.pop_if(|hole| hole.to + hole.length > place) {
            let length = place.saturating_sub(hole.to);
            self.list
                .extend((length > 0).then_some(Hole { length, ..hole }));
            removed(Hole {
                from: hole.from + length,
                to: hole.to + length,
                length: hole.length - length,
            });
        }
    }

    #[inline]
    pub(super) fn fill_from(&mut self, place: usize, tapes: &mut Tapes) {
        if !self.list.is_empty() {
            self.apply_cut();
            self.remove_from(place, |hole| tapes.copy(hole.from, hole.to, hole.length));
        }
    }

    /// Leaves only holes of one shift, by filling the others. If most cells have one shift, it is
    /// that one. Returns it, and how many cells have it.
    #[inline(always)]
    pub(super) fn settle_on_a_shift(&mut self, tapes: &mut Tapes) -> Option<(isize, usize)> {
        self.apply_cut();
        let (shift, mut cells) = (self.list.first()?.shift(), 0);
        for hole in &self.list {
            if hole.shift() != shift {
                return Some(self.fill_minority(tapes));
            }
            cells += hole.length;
        }
        Some((shift, cells))
    }

    #[inline(never)]
    fn fill_minority(&mut self, tapes: &mut Tapes) -> (isize, usize) {
        // This is Boyer and Moore's majority vote, with a vote for each cell.
        let (mut shift, mut lead) = (0, 0);
        for hole in &self.list {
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
        for hole in self.list.extract_if(.., |hole| hole.shift() != shift) {
            tapes.copy(hole.from, hole.to, hole.length);
        }
        (shift, self.list.iter().map(|hole| hole.length).sum())
    }
}
