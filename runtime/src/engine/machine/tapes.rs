//! The two tapes: the one being read, and the one being printed.

use std::alloc::{self, Layout};
use std::ops::Range;
use std::slice;

use super::meter;
use crate::engine::kernels::OVERRUN;
use crate::ir::alphabet::{Code, Width};
use crate::ir::graph::UNCHECKED_OUTPUT;

/// The alignment of a tape: that of any cell. The allocator can zero such blocks without touching them.
const ALIGNMENT: usize = 8;
/// Each tape's home starts a cache line, and they lie half a page apart. A processor may take a load
/// and a store for the same place if their addresses end alike.
const LINE: usize = 64;
const PAGE: usize = 4_096;
const _: () = assert!(OVERRUN.is_multiple_of(LINE));
/// A table can take only as many turns at once as would fit if each printed its most, so even short
/// tapes get plenty of room. Tests get little, so that their tapes grow and run out of slack.
const FIRST_CAPACITY: usize = if cfg!(test) { 256 } else { 8_192 };
/// A tape may slide by this fraction of its capacity, either way.
const SLACK_DIVISOR: usize = 4;

/// Two tapes of one capacity, each in one half of a buffer.
///
/// A tape can slide within its half, so that cells keep their addresses when the tape gains or loses
/// some at its front. Wherever it lies, there is room for `capacity` cells and [`UNCHECKED_OUTPUT`]
/// more, with [`OVERRUN`] bytes of padding before and after.
pub(crate) struct Tapes {
    /// The first cell of each. Compiled code reads and swaps them.
    current: *mut u8,
    next: *mut u8,
    capacity: usize,
    width: Width,
    /// The bytes that each tape has room for, with the padding after them.
    size: usize,
    /// A tape starts at most `slack` bytes from the home of its half.
    homes: [*mut u8; 2],
    slack: usize,
    buffer: *mut u8,
    layout: Layout,
}

#[cfg(feature = "native")]
impl super::Machine {
    /// Where the address of each tape lies within a machine. Code that writes there may only swap them.
    pub const CURRENT: usize = std::mem::offset_of!(Self, tapes.current);
    pub const NEXT: usize = std::mem::offset_of!(Self, tapes.next);
}

impl Tapes {
    /// The address of the current tape's first cell.
    #[inline]
    pub fn current(&self) -> *mut u8 {
        self.current
    }

    /// The address of the next tape's first cell.
    #[inline]
    pub fn next(&self) -> *mut u8 {
        self.next
    }

    #[inline]
    pub fn capacity(&self) -> usize {
        self.capacity
    }

    #[inline]
    pub fn width(&self) -> Width {
        self.width
    }

    pub fn new(width: Width, least_capacity: usize) -> Tapes {
        let capacity = least_capacity.max(FIRST_CAPACITY);
        Tapes::allocate(width, capacity)
            .unwrap_or_else(|| alloc::handle_alloc_error(Layout::new::<Tapes>()))
    }

    fn allocate(width: Width, capacity: usize) -> Option<Tapes> {
        let slack = (capacity / SLACK_DIVISOR)
            .checked_mul(width.bytes())?
            .checked_next_multiple_of(LINE)?;
        let size = capacity
            .checked_add(UNCHECKED_OUTPUT)?
            .checked_mul(width.bytes())?
            .checked_add(OVERRUN)?;
        let half = size
            .checked_add(OVERRUN)?
            .checked_add(slack.checked_mul(2)?)?;
        let half = half.checked_next_multiple_of(PAGE)?.checked_add(PAGE / 2)?;
        let layout =
            Layout::from_size_align(half.checked_mul(2)?.checked_add(LINE)?, ALIGNMENT).ok()?;
        // SAFETY: The size is not zero.
        let buffer = unsafe { alloc::alloc_zeroed(layout) };
        let first = buffer.addr().wrapping_neg() % LINE + OVERRUN + slack;
        let homes = [0, half].map(|half| buffer.wrapping_add(first + half));
        (!buffer.is_null()).then(|| Tapes {
            current: homes[0],
            next: homes[1],
            capacity,
            width,
            size,
            homes,
            slack,
            buffer,
            layout,
        })
    }

    /// The home of the half that the current tape is in.
    #[inline]
    fn home(&self) -> *mut u8 {
        self.homes[usize::from(self.current > self.next)]
    }

    /// Grows both tapes to `capacity`, keeping `length` and `written` cells of them.
    /// Says whether there was the memory.
    pub fn grow(&mut self, capacity: usize, length: usize, written: usize) -> bool {
        let Some(mut grown) = Tapes::allocate(self.width, capacity) else {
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

    /// Makes the next tape the current one. The new next tape starts at its home.
    #[inline]
    pub fn swap(&mut self) {
        (self.current, self.next) = (self.next, self.home());
    }

    /// Whether the current tape's half has the room for it to start `bytes` further on.
    #[inline]
    pub fn can_slide(&self, bytes: isize) -> bool {
        let slid = self.current.wrapping_offset(bytes);
        slid.addr().abs_diff(self.home().addr()) <= self.slack
    }

    /// Makes the current tape start `bytes` further on, if it can. No cell moves.
    #[inline]
    pub fn slide(&mut self, bytes: isize) -> bool {
        if bytes == 0 {
            return true;
        }
        let fits = self.can_slide(bytes);
        if fits {
            self.current = self.current.wrapping_offset(bytes);
        }
        fits
    }

    /// Moves some cells of the current tape by `distance`, which may take them into its slack.
    pub fn shift(&mut self, cells: Range<usize>, distance: isize) {
        meter::count(cells.len());
        let start = self.home().wrapping_sub(self.slack);
        // SAFETY: The tape's half has this much initialised room, wherever in it the tape lies.
        let half = unsafe { slice::from_raw_parts_mut(start, self.size + 2 * self.slack) };
        let (bytes, front) = (self.width.span(cells), self.current.addr() - start.addr());
        let to = (front + bytes.start).wrapping_add_signed(distance * self.width.bytes() as isize);
        half.copy_within(front + bytes.start..front + bytes.end, to);
    }

    /// The address of the current tape's first cell, in cells. Unlike its place on the tape, a
    /// cell's address stays the same when the tape slides.
    #[inline]
    pub fn origin(&self) -> usize {
        self.width.cells(self.current.addr())
    }

    /// The bytes that the current tape has room for, and those of the next.
    #[inline]
    pub fn both(&mut self) -> (&mut [u8], &mut [u8]) {
        // SAFETY: Each half has that much initialised room after its tape's start, and `self` owns both.
        unsafe {
            (
                slice::from_raw_parts_mut(self.current, self.size),
                slice::from_raw_parts_mut(self.next, self.size),
            )
        }
    }

    /// The bytes that the current tape has room for.
    #[inline]
    pub fn current_bytes(&self) -> &[u8] {
        // SAFETY: As for `both`.
        unsafe { slice::from_raw_parts(self.current, self.size) }
    }

    /// The bytes of some cells of the current tape.
    #[inline]
    pub fn read(&self, cells: Range<usize>) -> &[u8] {
        &self.current_bytes()[self.width.span(cells)]
    }

    /// The bytes of some cells of the next tape.
    #[inline]
    pub fn printed(&mut self, cells: Range<usize>) -> &mut [u8] {
        let span = self.width.span(cells);
        &mut self.both().1[span]
    }

    /// Copies `length` cells from a place on the current tape to one on the next.
    #[inline]
    pub fn copy(&mut self, from: usize, to: usize, length: usize) {
        meter::count(length);
        let [from, to] = [from, to].map(|first| self.width.span(first..first + length));
        let (current, next) = self.both();
        next[to].copy_from_slice(&current[from]);
    }

    #[inline]
    pub fn get(&self, cell: usize) -> Code {
        self.width.get(self.current_bytes(), cell)
    }

    #[inline]
    pub fn put(&mut self, cell: usize, code: Code) {
        self.width.put(self.both().1, cell, code);
    }
}

impl Drop for Tapes {
    fn drop(&mut self) {
        // SAFETY: It was allocated with this layout, and is not used again.
        unsafe { alloc::dealloc(self.buffer, self.layout) }
    }
}
