//! The queue of matrices.

use std::collections::VecDeque;
use std::rc::Rc;

use super::matrix::Matrix;
use crate::languages::support::{Memory, Stop};

/// An index into [`Queue::nodes`].
type NodeId = u32;

/// Matrices, which leave at the front and join at the back.
///
/// They form a circular linked list, and the identities among them are listed apart. So `?` takes
/// constant time however far it turns the queue, where an array would move all that it passes.
#[derive(Default)]
pub(super) struct Queue {
    nodes: Vec<Node>,
    length: usize,
    /// Meaningless while the queue is empty.
    front: NodeId,
    /// The first of the unused nodes, which are chained by `next`.
    unused: NodeId,
    /// The nodes that hold identities, in the queue's order.
    identities: VecDeque<NodeId>,
}

#[derive(Default)]
struct Node {
    /// `None` while the node is unused.
    matrix: Option<Rc<Matrix>>,
    next: NodeId,
    previous: NodeId,
}

impl Queue {
    pub(super) fn len(&self) -> usize {
        self.length
    }

    /// Every matrix, the front first.
    pub(super) fn matrices(&self) -> impl Iterator<Item = &Matrix> {
        let ids = std::iter::successors(Some(self.front), |&id| {
            Some(self.nodes.get(id as usize)?.next)
        });
        ids.take(self.length)
            .filter_map(|id| self.nodes[id as usize].matrix.as_deref())
    }

    #[inline(always)]
    pub(super) fn push(&mut self, matrix: Rc<Matrix>, memory: &Memory) -> Result<(), Stop> {
        if self.length == self.nodes.len() {
            self.add_node(memory)?;
        }
        let id = self.unused;
        if matrix.is_identity {
            memory.make_room(&mut self.identities)?;
            self.identities.push_back(id);
        }
        self.unused = self.node(id).next;
        let (next, previous) = if self.length == 0 {
            self.front = id;
            (id, id)
        } else {
            (self.front, self.node(self.front).previous)
        };
        *self.node(id) = Node {
            matrix: Some(matrix),
            next,
            previous,
        };
        self.node(previous).next = id;
        self.node(next).previous = id;
        self.length += 1;
        Ok(())
    }

    #[cold]
    fn add_node(&mut self, memory: &Memory) -> Result<(), Stop> {
        self.unused = NodeId::try_from(self.nodes.len()).map_err(|_| Stop::OutOfMemory)?;
        memory.push(&mut self.nodes, Node::default())
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<Rc<Matrix>> {
        self.length = self.length.checked_sub(1)?;
        let id = self.front;
        let Node { next, previous, .. } = *self.node(id);
        self.node(previous).next = next;
        self.node(next).previous = previous;
        self.front = next;
        self.node(id).next = std::mem::replace(&mut self.unused, id);
        if self.identities.front() == Some(&id) {
            self.identities.pop_front();
        }
        self.node(id).matrix.take()
    }

    /// Pops two matrices, the front one first, or none at all.
    #[inline]
    pub(super) fn pop_two(&mut self) -> Option<[Rc<Matrix>; 2]> {
        if self.length < 2 {
            None
        } else {
            Some([self.pop()?, self.pop()?])
        }
    }

    /// Moves the front to the back `count` times, by the shorter way round. Fails if there is no front.
    #[inline]
    pub(super) fn rotate(&mut self, count: usize) -> Option<()> {
        let count = if count < self.length {
            count
        } else {
            count.checked_rem(self.length)?
        };
        if count <= self.length / 2 {
            for _ in 0..count {
                if self.identities.front() == Some(&self.front) {
                    self.identities.rotate_left(1);
                }
                self.front = self.node(self.front).next;
            }
        } else {
            for _ in count..self.length {
                self.front = self.node(self.front).previous;
                if self.identities.back() == Some(&self.front) {
                    self.identities.rotate_right(1);
                }
            }
        }
        Some(())
    }

    /// Rotates the first identity to the front, if there is one.
    pub(super) fn seek_identity(&mut self) {
        self.front = self.identities.front().copied().unwrap_or(self.front);
    }

    #[inline(always)]
    fn node(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id as usize]
    }
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;
    use std::rc::Rc;

    use proptest::collection::vec;
    use proptest::proptest;

    use super::{Matrix, Queue};
    use crate::languages::support::testing::with_host;
    use crate::testing::seeded;

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn it_behaves_as_a_plain_queue_does(operations in vec((0..5, 0..6_u8), 0..60)) {
            with_host(|host| {
                let (mut queue, mut model) = (Queue::default(), VecDeque::new());
                for (operation, number) in operations {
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
                            queue.seek_identity();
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
