//! The memory that holds the code, and the jumps within it that may change.

use region::{Allocation, Protection};
use rustc_hash::FxHashMap;

use super::encode::distance;
use crate::engine::interpreter::Position;

/// The memory has three parts of this size: for hot code, for cold code, and for data. Only what
/// is used of it is ever touched. Code that shared a page with changing data would run slowly.
pub(super) const PART: usize = 12 << 20;
pub(super) const JUMP: u8 = 0xe9;
pub(super) const JUMP_SIZE: usize = 5;

/// Something in memory that leads to code.
#[derive(Clone, Copy)]
pub(super) enum Reference {
    /// The offset of the last four bytes of a jump.
    Jump(usize),
    /// The offset of an entry in a jump table.
    Entry(usize),
}

/// What is known of the code for one position.
#[derive(Default)]
pub(super) struct Link {
    pub code: Option<usize>,
    /// The offset of code that leaves for the interpreter at this position.
    pub departure: Option<usize>,
    /// The bytes that a jump to `departure` has replaced, while the code is suspended.
    pub displaced: Option<[u8; JUMP_SIZE]>,
    /// What is to follow the code, when it is made or replaced.
    pub references: Vec<Reference>,
}

/// Code that is added to, and whose jumps change, between runs. Changing the protection each time
/// would take longer than compiling does, so it stays both writable and executable.
pub(super) struct Memory {
    allocation: Allocation,
    pub links: FxHashMap<Position, Link>,
}

impl Memory {
    pub fn new() -> Option<Memory> {
        Some(Memory {
            allocation: region::alloc(3 * PART, Protection::READ_WRITE_EXECUTE).ok()?,
            links: FxHashMap::default(),
        })
    }

    pub fn address(&self, offset: usize) -> *const u8 {
        self.allocation.as_ptr::<u8>().wrapping_add(offset)
    }

    pub fn bytes(&mut self) -> &mut [u8] {
        // SAFETY: The allocation is that long and starts as zeros. Its code runs only while it is borrowed.
        unsafe { std::slice::from_raw_parts_mut(self.allocation.as_mut_ptr(), 3 * PART) }
    }

    pub fn write(&mut self, offset: usize, bytes: &[u8]) {
        self.bytes()[offset..][..bytes.len()].copy_from_slice(bytes);
    }

    pub fn link(&mut self, position: Position) -> &mut Link {
        self.links.entry(position).or_default()
    }

    pub fn point(&mut self, reference: Reference, target: usize) {
        match reference {
            Reference::Jump(field) => self.write(field, &distance(field, target)),
            Reference::Entry(entry) => {
                self.write(entry, &self.address(target).addr().to_le_bytes())
            }
        }
    }

    /// Overwrites the code at `offset` with a jump.
    pub fn divert(&mut self, offset: usize, target: usize) {
        self.write(offset, &[JUMP]);
        self.point(Reference::Jump(offset + 1), target);
    }

    /// Makes everything that leads to `position` lead to the code at `offset`.
    pub fn define(&mut self, position: Position, offset: usize, replaces: bool) {
        let link = self.link(position);
        let mut references = std::mem::take(&mut link.references);
        // The block before the old code may run straight into it.
        if let Some(old) = link.code.replace(offset).filter(|_| replaces) {
            self.divert(old, offset);
            references.push(Reference::Jump(old + 1));
        }
        references.iter().for_each(|&it| self.point(it, offset));
        self.link(position).references = references;
    }
}
