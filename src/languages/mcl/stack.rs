//! The stack.

use std::collections::VecDeque;

use crate::languages::support::{Integer, Memory, Stop};

/// Up to this depth, rolling shifts the items in place.
const SHALLOW: usize = 8;

/// A stack that can also move its top to its bottom in constant time.
///
/// Nearly every command works on `upper`, a plain list. Only `@` puts items in `lower`.
#[derive(Default)]
pub(super) struct Stack {
    lower: VecDeque<Integer>,
    upper: Vec<Integer>,
}

impl Stack {
    #[inline(always)]
    pub(super) fn push(&mut self, item: Integer, memory: &Memory) -> Result<(), Stop> {
        memory.push(&mut self.upper, item)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Integer> {
        self.upper.pop().or_else(|| self.lower.pop_back())
    }

    /// Every item, the topmost last.
    pub(super) fn items(&self) -> impl DoubleEndedIterator<Item = &Integer> {
        self.lower.iter().chain(&self.upper)
    }

    /// The top `N` items, the topmost last.
    #[inline(always)]
    pub(super) fn top<const N: usize>(&mut self) -> Option<&mut [Integer; N]> {
        if self.upper.len() < N {
            self.lift(N);
        }
        self.upper.last_chunk_mut()
    }

    #[cold]
    fn lift(&mut self, count: usize) {
        while self.upper.len() < count
            && let Some(item) = self.lower.pop_back()
        {
            self.upper.insert(0, item);
        }
    }

    /// Whether the top is zero, as it counts when there is none.
    #[inline(always)]
    pub(super) fn top_is_zero(&mut self) -> bool {
        self.top().is_none_or(|[top]| top.is_zero())
    }

    /// Moves the top item to the bottom.
    pub(super) fn roll(&mut self, memory: &Memory) -> Result<(), Stop> {
        if self.lower.is_empty() && self.upper.len() <= SHALLOW {
            (1..self.upper.len())
                .rev()
                .for_each(|index| self.upper.swap(index, index - 1));
        } else if let Some(top) = self.pop() {
            memory.make_room(&mut self.lower)?;
            self.lower.push_front(top);
        }
        Ok(())
    }
}
