//! The budget that `--max-memory` sets.

use std::cell::Cell;
use std::collections::VecDeque;
use std::rc::Rc;

use super::Stop;

/// The reference counts of an `Rc`, and the allocator's own header.
const ALLOCATION_OVERHEAD: usize = 32;

/// The bytes that a program may still take.
pub(crate) struct Memory {
    available: Rc<Cell<usize>>,
}

/// Pays for the object that holds it, and gives the bytes back when that object is dropped.
pub(crate) struct Charge {
    available: Rc<Cell<usize>>,
    bytes: usize,
}

impl Drop for Charge {
    #[inline]
    fn drop(&mut self) {
        self.available.set(self.available.get() + self.bytes);
    }
}

impl Memory {
    pub(super) fn new(limit: u64) -> Memory {
        // No allocation can be larger, so a size that saturates is always refused.
        let limit = limit.min(isize::MAX as u64) as usize;
        Memory {
            available: Rc::new(Cell::new(limit)),
        }
    }

    /// Fails unless `bytes` bytes are free.
    #[inline]
    pub(crate) fn check(&self, bytes: usize) -> Result<(), Stop> {
        if bytes <= self.available.get() {
            Ok(())
        } else {
            Err(Stop::OutOfMemory)
        }
    }

    /// Takes `bytes` bytes for the rest of the run.
    #[inline]
    pub(crate) fn take(&self, bytes: usize) -> Result<(), Stop> {
        self.check(bytes)?;
        self.available.set(self.available.get() - bytes);
        Ok(())
    }

    /// Pays for an `Rc<T>` that owns `contents` further bytes.
    #[inline]
    pub(crate) fn charge<T>(&self, contents: usize) -> Result<Charge, Stop> {
        let bytes = contents.saturating_add(size_of::<T>() + ALLOCATION_OVERHEAD);
        self.take(bytes)?;
        Ok(Charge {
            available: Rc::clone(&self.available),
            bytes,
        })
    }

    /// Adds to a list that lasts for the whole run.
    #[inline(always)]
    pub(crate) fn push<T>(&self, list: &mut Vec<T>, item: T) -> Result<(), Stop> {
        if list.len() == list.capacity() {
            self.grow(list)?;
        }
        list.push(item);
        Ok(())
    }

    /// Makes room for one more item in a queue that lasts for the whole run.
    #[inline(always)]
    pub(crate) fn make_room<T>(&self, queue: &mut VecDeque<T>) -> Result<(), Stop> {
        if queue.len() == queue.capacity() {
            self.grow_queue(queue)
        } else {
            Ok(())
        }
    }

    #[cold]
    fn grow_queue<T>(&self, queue: &mut VecDeque<T>) -> Result<(), Stop> {
        let items = self.take_growth(queue.capacity(), size_of::<T>())?;
        queue
            .try_reserve_exact(items)
            .map_err(|_| Stop::OutOfMemory)
    }

    #[cold]
    fn grow<T>(&self, list: &mut Vec<T>) -> Result<(), Stop> {
        let items = self.take_growth(list.capacity(), size_of::<T>())?;
        list.try_reserve_exact(items).map_err(|_| Stop::OutOfMemory)
    }

    /// Pays for more items, and says how many. A collection doubles while memory is plentiful,
    /// but its spare room never takes much of what the program's other data may need.
    #[cold]
    fn take_growth(&self, capacity: usize, item_size: usize) -> Result<usize, Stop> {
        let items = capacity
            .max(4)
            .min(self.available.get() / 4 / item_size)
            .max(1);
        self.take(items * item_size)?;
        Ok(items)
    }
}

#[cfg(test)]
mod tests {
    use super::Memory;

    #[test]
    fn a_dropped_charge_frees_its_bytes() {
        let memory = Memory::new(1000);
        let charge = memory.charge::<u8>(600).unwrap();
        assert!(memory.charge::<u8>(600).is_err());
        drop(charge);
        assert!(memory.check(1000).is_ok());
    }

    #[test]
    fn a_list_can_fill_the_limit_and_no_more() {
        let memory = Memory::new(8000);
        let mut list = Vec::new();
        while memory.push(&mut list, 0_u64).is_ok() {}
        assert_eq!((list.len(), list.capacity()), (1000, 1000));
    }
}
