//! The two tapes: the one being read, and the one being printed.

use std::alloc::{self, Layout};
use std::ops::Range;
use std::slice;

use crate::engine::kernels::OVERRUN;
use crate::ir::alphabet::{Code, FORM_FEED, Width};
use crate::ir::graph::UNCHECKED_OUTPUT;

/// The alignment of a tape: that of any cell. The allocator can zero such blocks without touching them.
const ALIGNMENT: usize = 8;
const FIRST_CAPACITY: usize = 1024;

/// Two buffers of one size, which change places after each lifetime.
///
/// Before the first cell are [`OVERRUN`] bytes of form feeds, so that a search for the last one
/// needs no other end. After `capacity` cells are [`UNCHECKED_OUTPUT`] more, then [`OVERRUN`] bytes.
pub(crate) struct Tapes {
    /// The first cell of each. Compiled code reads and swaps them.
    pub current: *mut u8,
    pub next: *mut u8,
    pub capacity: usize,
    pub width: Width,
    layout: Layout,
}

impl Tapes {
    pub fn new(width: Width, least_capacity: usize) -> Tapes {
        let capacity = least_capacity.max(FIRST_CAPACITY);
        Tapes::allocate(width, capacity)
            .unwrap_or_else(|| alloc::handle_alloc_error(Layout::new::<Tapes>()))
    }

    fn allocate(width: Width, capacity: usize) -> Option<Tapes> {
        let layout = layout(width, capacity)?;
        let tapes = Tapes {
            current: allocate(layout),
            next: allocate(layout),
            capacity,
            width,
            layout,
        };
        (!tapes.current.is_null() && !tapes.next.is_null()).then_some(tapes)
    }

    /// Grows both tapes to at least `capacity`, keeping `length` and `written` cells of them.
    /// Says whether there was the memory.
    pub fn grow(&mut self, capacity: usize, length: usize, written: usize) -> bool {
        let Some(mut grown) = Tapes::allocate(self.width, capacity.max(self.capacity * 2)) else {
            return false;
        };
        grown
            .printed(0..length)
            .copy_from_slice(self.read(0..length));
        grown.swap();
        grown
            .printed(0..written)
            .copy_from_slice(self.printed(0..written));
        *self = grown;
        true
    }

    pub fn swap(&mut self) {
        std::mem::swap(&mut self.current, &mut self.next);
    }

    /// How many bytes each tape has room for.
    #[inline]
    fn size(&self) -> usize {
        (self.capacity + UNCHECKED_OUTPUT) * self.width.bytes()
    }

    #[inline]
    fn current_bytes(&self) -> &[u8] {
        // SAFETY: This is an initialised buffer of that size, which `self` owns.
        unsafe { slice::from_raw_parts(self.current, self.size()) }
    }

    #[inline]
    fn next_bytes(&mut self) -> &mut [u8] {
        // SAFETY: This is another.
        unsafe { slice::from_raw_parts_mut(self.next, self.size()) }
    }

    /// The bytes of some cells of the current tape.
    pub fn read(&self, cells: Range<usize>) -> &[u8] {
        let size = self.width.bytes();
        &self.current_bytes()[cells.start * size..cells.end * size]
    }

    /// The bytes of some cells of the next tape.
    pub fn printed(&mut self, cells: Range<usize>) -> &mut [u8] {
        let size = self.width.bytes();
        &mut self.next_bytes()[cells.start * size..cells.end * size]
    }

    #[inline]
    pub fn get(&self, cell: usize) -> Code {
        self.width.get(self.current_bytes(), cell)
    }

    #[inline]
    pub fn put(&mut self, cell: usize, code: Code) {
        self.width.put(self.next_bytes(), cell, code);
    }
}

impl Drop for Tapes {
    fn drop(&mut self) {
        for tape in [self.current, self.next]
            .into_iter()
            .filter(|tape| !tape.is_null())
        {
            // SAFETY: It came from `allocate` with this layout, and is not used again.
            unsafe { alloc::dealloc(tape.sub(OVERRUN), self.layout) }
        }
    }
}

fn layout(width: Width, capacity: usize) -> Option<Layout> {
    let cells = capacity.checked_add(UNCHECKED_OUTPUT + 2 * OVERRUN)?;
    Layout::from_size_align(cells.checked_mul(width.bytes())?, ALIGNMENT).ok()
}

/// The first cell of a new tape, or null.
fn allocate(layout: Layout) -> *mut u8 {
    // SAFETY: The size is not zero, and it includes the padding that is filled and skipped.
    unsafe {
        let buffer = alloc::alloc_zeroed(layout);
        if buffer.is_null() {
            return buffer;
        }
        buffer.write_bytes(FORM_FEED as u8, OVERRUN);
        buffer.add(OVERRUN)
    }
}
