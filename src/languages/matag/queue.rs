//! The queue of matrices.

use std::collections::VecDeque;
use std::rc::Rc;

use super::matrix::Matrix;
use crate::languages::support::{Memory, Stop};

/// Matrices, which leave at the front and join at the back.
#[derive(Default)]
pub(super) struct Queue(VecDeque<Rc<Matrix>>);

impl Queue {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    /// Every matrix, the front first.
    pub(super) fn matrices(&self) -> impl Iterator<Item = &Matrix> {
        self.0.iter().map(Rc::as_ref)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, matrix: Rc<Matrix>, memory: &Memory) -> Result<(), Stop> {
        memory.make_room(&mut self.0)?;
        self.0.push_back(matrix);
        Ok(())
    }

    #[inline]
    pub(super) fn pop(&mut self) -> Option<Rc<Matrix>> {
        self.0.pop_front()
    }

    /// Pops two matrices, the front one first, or none at all.
    #[inline]
    pub(super) fn pop_two(&mut self) -> Option<[Rc<Matrix>; 2]> {
        if self.len() < 2 {
            None
        } else {
            Some([self.pop()?, self.pop()?])
        }
    }

    /// Moves the first two to the back, in the opposite order. Fails if there are fewer.
    #[inline(always)]
    pub(super) fn swap(&mut self) -> Option<()> {
        let [x, y] = self.pop_two()?;
        self.0.push_back(y);
        self.0.push_back(x);
        Some(())
    }

    /// Moves the front to the back `count` times, by the shorter way round. Fails if there is no front.
    #[inline]
    pub(super) fn rotate(&mut self, count: usize) -> Option<()> {
        let length = self.len();
        let count = if count < length {
            count
        } else {
            count.checked_rem(length)?
        };
        if count <= length / 2 {
            for _ in 0..count {
                let front = self.0.pop_front()?;
                self.0.push_back(front);
            }
        } else {
            for _ in count..length {
                let back = self.0.pop_back()?;
                self.0.push_front(back);
            }
        }
        Some(())
    }

    /// Rotates the first identity to the front, if there is one. Returns how many matrices it passed.
    pub(super) fn seek_identity(&mut self) -> usize {
        let passed = self
            .0
            .iter()
            .take_while(|matrix| !matrix.is_identity)
            .count();
        self.rotate(passed);
        passed
    }
}
