//! The queue of matrices.

use std::collections::VecDeque;
use std::rc::Rc;

use super::matrix::Matrix;
use super::ring::Ring;
use crate::languages::support::{Memory, Stop};

/// How many matrices `?` may pass one by one.
const LONGEST_SEARCH: usize = 64;

/// Matrices, which leave at the front and join at the back.
///
/// An array is the faster for all but a `?` that turns far. At the first of those, the matrices
/// move to a [`Ring`] for good. The array is then both empty and full, so the tests that it needs
/// anyway lead to the ring.
#[derive(Default)]
pub(super) struct Queue {
    array: VecDeque<Rc<Matrix>>,
    ring: Option<Box<Ring>>,
}

impl Queue {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.ring.as_deref().map_or(self.array.len(), Ring::len)
    }

    /// Every matrix, the front first.
    pub(super) fn matrices(&self) -> impl Iterator<Item = &Matrix> {
        let in_ring = self.ring.iter().flat_map(|ring| ring.matrices());
        self.array.iter().map(Rc::as_ref).chain(in_ring)
    }

    #[inline(always)]
    pub(super) fn push(&mut self, matrix: Rc<Matrix>, memory: &Memory) -> Result<(), Stop> {
        if self.array.len() == self.array.capacity() {
            return self.push_past_capacity(matrix, memory);
        }
        self.array.push_back(matrix);
        Ok(())
    }

    #[cold]
    fn push_past_capacity(&mut self, matrix: Rc<Matrix>, memory: &Memory) -> Result<(), Stop> {
        if let Some(ring) = &mut self.ring {
            return ring.push(matrix, memory);
        }
        memory.make_room(&mut self.array)?;
        self.array.push_back(matrix);
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Rc<Matrix>> {
        self.array.pop_front().or_else(|| self.ring.as_mut()?.pop())
    }

    /// Pops two matrices, the front one first, or none at all.
    #[inline(always)]
    pub(super) fn pop_two(&mut self) -> Option<[Rc<Matrix>; 2]> {
        if self.array.len() >= 2 {
            return Some([self.array.pop_front()?, self.array.pop_front()?]);
        }
        let ring = self.ring.as_mut().filter(|ring| ring.len() >= 2)?;
        Some([ring.pop()?, ring.pop()?])
    }

    /// Moves the front to the back `count` times, by the shorter way round. Fails if there is no front.
    #[inline(always)]
    pub(super) fn rotate(&mut self, mut count: usize) -> Option<()> {
        let length = self.array.len();
        if count >= length {
            count = count.checked_rem(self.len())?;
            if let Some(ring) = &mut self.ring {
                ring.rotate(count);
                return Some(());
            }
        }
        if count <= length / 2 {
            for _ in 0..count {
                let front = self.array.pop_front()?;
                self.array.push_back(front);
            }
        } else {
            for _ in count..length {
                let back = self.array.pop_back()?;
                self.array.push_front(back);
            }
        }
        Some(())
    }

    /// Rotates the first identity to the front, if there is one.
    pub(super) fn seek_identity(&mut self, memory: &Memory) -> Result<(), Stop> {
        let others = self.array.iter().take_while(|matrix| !matrix.is_identity);
        let passed = others.count();
        if passed > LONGEST_SEARCH {
            self.move_to_ring(memory)?;
        }
        match &mut self.ring {
            Some(ring) => ring.seek_identity(),
            // An empty queue has nothing to turn, which is no error here.
            None => self.rotate(passed).unwrap_or_default(),
        }
        Ok(())
    }

    #[cold]
    fn move_to_ring(&mut self, memory: &Memory) -> Result<(), Stop> {
        let mut ring = Box::<Ring>::default();
        for matrix in &self.array {
            ring.push(Rc::clone(matrix), memory)?;
        }
        self.array = VecDeque::new();
        self.ring = Some(ring);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;
    use std::iter::repeat_n;
    use std::rc::Rc;

    use proptest::collection::vec;
    use proptest::proptest;
    use proptest::sample::select;

    use super::{LONGEST_SEARCH, Matrix, Queue};
    use crate::languages::support::testing::with_host;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn it_behaves_as_a_plain_queue_does(
            first in select(vec![0, LONGEST_SEARCH + 1]),
            operations in vec((0..5, 0..6_u8), 0..60),
        ) {
            with_host(|host| {
                let (mut queue, mut model) = (Queue::default(), VecDeque::new());
                for (operation, number) in repeat_n((0, 2), first).chain(operations) {
                    match operation {
                        0 | 1 => {
                            let matrix = Matrix::from_cells(1, &[number], host).unwrap();
                            queue.push(Rc::new(matrix), &host.memory).unwrap();
                            model.push_back(number);
                        }
                        2 => assert_eq!(queue.pop().map(|x| x.cells[0]), model.pop_front()),
                        3 if model.is_empty() => assert_eq!(queue.rotate(1), None),
                        3 => {
                            queue.rotate(number.into()).unwrap();
                            model.rotate_left(usize::from(number) % model.len());
                        }
                        _ => {
                            queue.seek_identity(&host.memory).unwrap();
                            model.rotate_left(model.iter().position(|&x| x == 1).unwrap_or(0));
                        }
                    }
                    let held: Vec<_> = queue.matrices().map(|x| x.cells[0]).collect();
                    assert_eq!(model, held);
                }
            });
        }
    }
}
