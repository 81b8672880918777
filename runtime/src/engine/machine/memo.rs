//! Lets a search that is repeated within a lifetime be done once.
//!
//! FORMAT has no variables, so a program returns to a place by searching for it again.

use crate::ir::kernel::{Kernel, Stop};
use crate::ir::listing::Direction;
use crate::ir::set::Set;

/// Searches of further kinds are not remembered.
pub(crate) const MOST_MEMOS: usize = 32;

/// The last run of one kind that found something. A search from any place between its ends finds
/// the same. Each kind has two: one for searches, and one for the loops that print as they search.
#[derive(Clone, Copy, Default)]
pub(crate) struct Memo {
    /// The addresses of the places where it began and stopped.
    pub from: usize,
    pub to: usize,
    /// What the machine's `lifetimes_left` was.
    pub lifetime: u64,
}

impl Memo {
    /// Whether this says where a search from `address` stops, in the given lifetime.
    #[inline]
    pub fn answers(&self, address: usize, lifetime: u64) -> bool {
        let passed = self.from.min(self.to)..=self.from.max(self.to);
        self.lifetime == lifetime && passed.contains(&address)
    }
}

/// Gives loops that make the same search the same memo.
#[derive(Default)]
pub(crate) struct MemoNumbers(Vec<(Direction, i64, [usize; 2], Set)>);

impl MemoNumbers {
    /// The number of the memo for `kernel`, if it is a scan that can stop and counts nothing.
    /// If the program `has_anchors`, the room behind a place may differ from one search to the next.
    pub fn number(&mut self, kernel: &Kernel, has_anchors: bool) -> Option<usize> {
        let scan = kernel.scan.as_ref()?;
        if matches!(scan.stop, Stop::Never)
            || kernel.counter.is_some()
            || (has_anchors && kernel.needs[Direction::Backward as usize] > 0)
        {
            return None;
        }
        let search = (
            kernel.direction,
            scan.offset,
            kernel.needs,
            scan.stop.codes(),
        );
        let known = self.0.iter().position(|known| *known == search);
        known.or_else(|| {
            (self.0.len() < MOST_MEMOS).then(|| {
                self.0.push(search);
                self.0.len() - 1
            })
        })
    }
}
