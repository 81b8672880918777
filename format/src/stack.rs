//! Room for recursion over deeply nested programs.

/// The most stack that one level of any walk may use.
const RED_ZONE: usize = 128 << 10;
const SEGMENT: usize = 4 << 20;

/// Runs `work`, on a fresh stack segment if this one is nearly used up.
///
/// Every recursive walk calls this once a level, so that no nesting overflows the stack.
#[inline]
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}
