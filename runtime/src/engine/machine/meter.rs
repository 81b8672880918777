//! Counts the cells that a run reads or moves in bulk, so that tests can check a cost without a clock.

#[cfg(test)]
thread_local! {
    static CELLS: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// Notes work on so many cells. Outside tests it does nothing.
#[inline(always)]
pub(super) fn count(_cells: usize) {
    #[cfg(test)]
    CELLS.set(CELLS.get() + _cells);
}

/// How many cells this thread has worked on since it last asked.
#[cfg(test)]
pub(crate) fn take() -> usize {
    CELLS.take()
}
