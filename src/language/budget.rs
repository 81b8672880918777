//! Pauses a debugger command that would run for too long.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// The work that one command may still do. An interruption from the user ends it at once.
#[derive(Clone)]
pub(crate) struct Budget {
    interrupted: Option<Arc<AtomicBool>>,
    work_left: u64,
    has_run_out: bool,
    refused_work: Option<u64>,
}

impl Budget {
    /// A budget of `most_work` directives, commands or matrices.
    pub(crate) fn new(most_work: u64) -> Budget {
        Budget {
            interrupted: None,
            work_left: most_work,
            has_run_out: false,
            refused_work: None,
        }
    }

    /// A budget that never runs out, for work that is known to end.
    pub(crate) fn unlimited() -> Budget {
        Budget::new(u64::MAX)
    }

    /// Like [`Budget::new`], and also runs out as soon as `interrupted` is set.
    pub(crate) fn interruptible(most_work: u64, interrupted: Arc<AtomicBool>) -> Budget {
        Budget {
            interrupted: Some(interrupted),
            ..Budget::new(most_work)
        }
    }

    /// Counts one directive, command or matrix that is about to run, and says whether to pause.
    pub(crate) fn should_pause(&mut self) -> bool {
        self.has_run_out = self.work_left == 0 || self.is_interrupted();
        self.work_left = self.work_left.saturating_sub(1);
        self.has_run_out
    }

    /// Whether the run was paused for want of budget.
    pub(crate) fn has_run_out(&self) -> bool {
        self.has_run_out
    }

    /// Counts one operation that is as long as `work` ordinary steps, and says whether to pause
    /// before it. Only an interruptible budget does, since others are renewed a little at a time.
    pub(crate) fn should_pause_before(&mut self, work: u64) -> bool {
        self.has_run_out = self.is_interruptible() && work > self.work_left;
        self.refused_work = self.has_run_out.then_some(work);
        self.work_left = self.work_left.saturating_sub(work);
        self.has_run_out
    }

    /// Says whether to abandon the operation in hand, because the user has interrupted it.
    pub(crate) fn should_abandon(&mut self) -> bool {
        self.has_run_out = self.is_interrupted();
        self.has_run_out
    }

    /// The size of the long operation that the run was paused before, if it was.
    pub(crate) fn refused_work(&self) -> Option<u64> {
        self.refused_work
    }

    pub(crate) fn is_interruptible(&self) -> bool {
        self.interrupted.is_some()
    }

    fn is_interrupted(&self) -> bool {
        let flag = self.interrupted.as_ref();
        flag.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}
