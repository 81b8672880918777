//! Ends a command that would run for too long.

use std::sync::atomic::{AtomicBool, Ordering};

/// Holds once the user interrupts, or a limit on work is spent.
pub(crate) struct Brake<'a> {
    interrupted: &'a AtomicBool,
    work_left: u64,
    has_held: bool,
}

impl<'a> Brake<'a> {
    pub(crate) fn new(interrupted: &'a AtomicBool, most_work: u64) -> Brake<'a> {
        Brake {
            interrupted,
            work_left: most_work,
            has_held: false,
        }
    }

    /// A brake that never holds, for work that is known to end.
    pub(crate) fn released() -> Brake<'static> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Brake::new(&NEVER, u64::MAX)
    }

    /// Counts one directive, command or matrix that is about to run, and says whether to pause.
    pub(crate) fn holds(&mut self) -> bool {
        self.has_held = self.work_left == 0 || self.interrupted.load(Ordering::Relaxed);
        self.work_left = self.work_left.saturating_sub(1);
        self.has_held
    }

    pub(crate) fn has_held(&self) -> bool {
        self.has_held
    }
}
