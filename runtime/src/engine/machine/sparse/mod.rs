//! Makes a lifetime cost what it changes.
//!
//! In *dense* mode a lifetime prints every cell of the next tape, and the tapes change places. In
//! *sparse* mode a long copy moves nothing, and leaves a [hole](holes) in the next tape. When the
//! lifetime ends, the text between the holes is written into the current tape, around the cells
//! that are already where they belong. Until then the current tape is whole, so a lifetime can
//! crash or be run again. Long searches pass over the [gaps](index) that earlier ones have
//! cleared. The [policy] chooses the mode, by keeping an account of what sparse mode saves.

mod gaps;
mod holes;
mod index;
mod policy;

pub(crate) use self::holes::Hole;
use self::holes::Holes;
pub(crate) use self::index::Index;
use self::policy::Policy;
pub(crate) use self::policy::Thresholds;
#[cfg(feature = "native")]
pub(crate) use self::{gaps::Gap, holes::MOST_HOLES, policy::SKIP_COST};
use super::{Machine, meter};
use crate::ir::alphabet::Width;

/// The state of sparse mode.
pub(crate) struct Sparse {
    /// A kernel that may pass over this many cells tries to skip them. It is `usize::MAX` in dense mode.
    pub long: usize,
    pub holes: Holes,
    pub index: Index,
    pub policy: Policy,
}

impl Sparse {
    pub fn new(thresholds: Thresholds) -> Sparse {
        Sparse {
            long: usize::MAX,
            holes: Holes::new(),
            index: Index::new(thresholds.long_run),
            policy: Policy::new(thresholds),
        }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.long != usize::MAX
    }
}

impl Machine {
    /// Prints `length` cells of the current tape at `to` on the next, as a hole if they are many.
    #[inline(always)]
    pub(super) fn copy_lazily(&mut self, from: usize, to: usize, length: usize) {
        if length < self.sparse.long || !self.sparse.holes.push(Hole { from, to, length }) {
            self.copy_now(from, to, length);
        }
    }

    #[inline(never)]
    fn copy_now(&mut self, from: usize, to: usize, length: usize) {
        self.tapes.copy(from, to, length);
    }

    /// Fills the holes in the next tape from `place` on, so that its text can be read or changed.
    #[inline]
    pub(super) fn fill_holes(&mut self, place: usize) {
        self.sparse.holes.fill_from(place, &mut self.tapes);
    }

    /// Makes what has been printed the current tape, in sparse mode.
    #[inline(always)]
    pub(super) fn commit(&mut self) {
        let kept = match self.tapes.width() {
            Width::Narrow => self.edit_in_place(Width::Narrow),
            Width::Wide => self.edit_wide_cells(),
        };
        let kept = kept.unwrap_or_else(|| self.replace_tape());
        if !self.sparse.policy.settle(kept, self.written) {
            self.leave_sparse_mode();
        }
    }

    /// Fills the holes and swaps the tapes, which keeps no cell in place.
    #[inline(never)]
    fn replace_tape(&mut self) -> usize {
        self.fill_holes(0);
        self.sparse.holes.clear();
        self.tapes.swap();
        self.sparse.index.clear();
        0
    }

    /// Being apart lets the code for narrow cells be compiled for their width alone.
    #[inline(never)]
    fn edit_wide_cells(&mut self) -> Option<usize> {
        self.edit_in_place(Width::Wide)
    }

    /// Turns the current tape into the next, if most of it can stay. Says how many cells did.
    #[inline(always)]
    fn edit_in_place(&mut self, width: Width) -> Option<usize> {
        let kept = match self.sparse.holes.common_shift() {
            Some((shift, kept)) if kept >= self.written / 2 => self
                .tapes
                .slide(shift * width.bytes() as isize)
                .then_some(kept)?,
            Some(_) => return None,
            None => self.align_holes()?,
        };
        let (origin, length) = (width.cells(self.tapes.current().addr()), self.written);
        let (current, next) = self.tapes.both();
        let (current, next) = (
            &mut current[width.span(0..length)],
            &next[width.span(0..length)],
        );
        let (mut holes, mut start) = (self.sparse.holes.list().iter(), 0);
        loop {
            let hole = holes.next();
            let end = hole.map_or(length, |hole| hole.to);
            if start < end {
                let span = width.span(start..end);
                let (old, new) = (&mut current[span.clone()], &next[span]);
                self.sparse.index.overwrite(origin + start, old, new, width);
            }
            let Some(hole) = hole else { break };
            start = hole.to + hole.length;
        }
        meter::count(length - kept);
        self.sparse.holes.clear();
        Some(kept)
    }

    /// Slides the tape to suit most of the cells in holes, and brings the others to their places.
    /// Says how many did not have to move.
    #[inline(never)]
    fn align_holes(&mut self) -> Option<usize> {
        let Sparse {
            holes,
            index,
            policy,
            ..
        } = &mut self.sparse;
        let (tapes, shift) = (&mut self.tapes, holes.likeliest_shift()?);
        let (kept, astray) = holes.count_by_shift(shift);
        // Following the gaps takes longer than searching a few cells afresh.
        let moves = astray >= policy.thresholds.long_tape && holes.keep_their_order();
        let (origin, saved) = (tapes.origin(), if moves { kept + astray } else { kept });
        if saved < self.written / 2 || !tapes.can_slide(shift * tapes.width().bytes() as isize) {
            return None;
        }
        if moves {
            holes.move_into_place(shift, tapes);
            let slid = origin.wrapping_add_signed(shift);
            let source = |hole: &Hole| origin + hole.from..origin + hole.from + hole.length;
            index.carry(
                holes
                    .list()
                    .iter()
                    .map(|hole| (source(hole), slid + hole.to)),
            );
        } else {
            holes.fill_unless_shifted(shift, tapes);
        }
        tapes
            .slide(shift * tapes.width().bytes() as isize)
            .then_some(kept)
    }

    #[cold]
    fn leave_sparse_mode(&mut self) {
        self.sparse.long = usize::MAX;
        self.sparse.index.clear();
        self.schedule_review(self.sparse.policy.wait);
    }

    /// Tries sparse mode if the tape is long enough, and else waits for another review.
    #[cold]
    pub(super) fn review(&mut self) {
        let policy = &mut self.sparse.policy;
        if self.length >= policy.thresholds.long_tape {
            policy.begin_trial();
            self.sparse.holes.allocate();
            self.sparse.long = policy.thresholds.long_run;
            self.schedule_review(u64::MAX);
        } else {
            let wait = policy.thresholds.review;
            self.schedule_review(wait);
        }
    }

    /// Arranges for a review once `wait` lifetimes after the current one have finished.
    pub(super) fn schedule_review(&mut self, wait: u64) {
        let wait_here = wait.min(self.lifetimes_left.saturating_sub(1));
        self.review_at = self.lifetimes_left - wait_here;
        self.review_delay = wait - wait_here;
    }
}
