//! Pauses a debugger command that would run for too long.

use std::sync::atomic::{AtomicBool, Ordering};

/// The work that one command may still do. An interruption from the user ends it at once.
pub(crate) struct Budget<'a> {
    interrupted: &'a AtomicBool,
    work_left: u64,
    has_run_out: bool,
}

impl<'a> Budget<'a> {
    pub(crate) fn new(interrupted: &'a AtomicBool, most_work: u64) -> Budget<'a> {
        Budget {
            interrupted,
            work_left: most_work,
            has_run_out: false,
        }
    }

    /// A budget that never runs out, for work that is known to end.
    pub(crate) fn unlimited() -> Budget<'static> {
        static NEVER: AtomicBool = AtomicBool::new(false);
        Budget::new(&NEVER, u64::MAX)
    }

    /// Counts one directive, command or matrix that is about to run, and says whether to pause.
    pub(crate) fn should_pause(&mut self) -> bool {
        self.has_run_out = self.work_left == 0 || self.interrupted.load(Ordering::Relaxed);
        self.work_left = self.work_left.saturating_sub(1);
        self.has_run_out
    }

    /// The last answer of [`Budget::should_pause`].
    pub(crate) fn has_run_out(&self) -> bool {
        self.has_run_out
    }
}
