//! The variables, which any integer can name.

use rustc_hash::FxHashMap;

use crate::siblings::{Integer, Memory, Stop};

/// Names below this are the ones that are quick to write, and are found without hashing.
const SHORT_NAMES: usize = 128;
/// What a table of `capacity` entries takes for each, with its control bytes and spare slots.
const ENTRY_SIZE: usize = size_of::<(Integer, Integer)>() * 5 / 4;

/// The variables that have been set.
pub(super) struct Variables {
    short: [Option<Integer>; SHORT_NAMES],
    long: FxHashMap<Integer, Integer>,
}

impl Default for Variables {
    fn default() -> Variables {
        Variables {
            short: [const { None }; SHORT_NAMES],
            long: FxHashMap::default(),
        }
    }
}

impl Variables {
    #[inline(always)]
    pub(super) fn get(&self, name: &Integer) -> Option<&Integer> {
        match short_index(name) {
            Some(index) => self.short[index].as_ref(),
            None => self.long.get(name),
        }
    }

    #[inline(always)]
    pub(super) fn set(
        &mut self,
        name: Integer,
        value: Integer,
        memory: &Memory,
    ) -> Result<(), Stop> {
        match short_index(&name) {
            Some(index) => self.short[index] = Some(value),
            None => self.set_long(name, value, memory)?,
        }
        Ok(())
    }

    #[inline(never)]
    fn set_long(&mut self, name: Integer, value: Integer, memory: &Memory) -> Result<(), Stop> {
        if self.long.len() == self.long.capacity() {
            // The table doubles, and the old one lives until the new one is filled.
            let size = self.long.capacity().max(4) * ENTRY_SIZE;
            memory.check(2 * size)?;
            memory.take(size)?;
            self.long.try_reserve(1).map_err(|_| Stop::OutOfMemory)?;
        }
        self.long.insert(name, value);
        Ok(())
    }
}

#[inline(always)]
fn short_index(name: &Integer) -> Option<usize> {
    usize::try_from(name.to_word()?)
        .ok()
        .filter(|&index| index < SHORT_NAMES)
}
