//! A queue of matrices that can be turned to its first identity in constant time.

use std::collections::VecDeque;
use std::rc::Rc;

use super::matrix::Matrix;
use crate::languages::support::{Memory, Stop};

/// An index into [`Ring::nodes`].
type NodeId = u32;

/// Matrices, which leave at the front and join at the back.
///
/// They form a circular linked list, and the identities among them are listed apart. So `?` takes
/// constant time however far it turns the queue, where an array would move all that it passes.
#[derive(Default)]
pub(super) struct Ring {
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

impl Ring {
    #[inline]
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

    #[inline(never)]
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

    #[inline(never)]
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

    /// Moves the front to the back `count` times, which is less than the length.
    pub(super) fn rotate(&mut self, count: usize) {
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
