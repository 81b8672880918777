//! Remembers what `~5a`, `~:c` and their like print for a character.

use std::ptr;

use crate::ir::alphabet::Code;
use crate::syntax::Directive;

const ENTRIES: usize = 512;
/// Longer texts are not remembered.
const MOST_BYTES: usize = 32;

/// A directive whose parameters are all constants, and the code that it is to print.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Key(usize, Code);

impl Key {
    pub fn new(directive: &Directive, code: Code) -> Key {
        Key(ptr::from_ref(directive).addr(), code)
    }

    fn place(self) -> usize {
        (self.0 / 8 * 97 + self.1 as usize) % ENTRIES
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Spelling {
    key: Key,
    length: usize,
    bytes: [u8; MOST_BYTES],
}

impl Spelling {
    pub fn cells(&self) -> &[u8] {
        &self.bytes[..self.length]
    }
}

/// A cache in which each key has one place.
#[derive(Default)]
pub(crate) struct Spellings(Vec<Spelling>);

impl Spellings {
    #[inline]
    pub fn get(&self, key: Key) -> Option<Spelling> {
        self.0
            .get(key.place())
            .filter(|spelling| spelling.key == key)
            .copied()
    }

    pub fn insert(&mut self, key: Key, cells: &[u8]) {
        let mut bytes = [0; MOST_BYTES];
        if let Some(used) = bytes.get_mut(..cells.len()) {
            used.copy_from_slice(cells);
            self.0.resize(ENTRIES, Spelling::default());
            self.0[key.place()] = Spelling {
                key,
                length: cells.len(),
                bytes,
            };
        }
    }
}
