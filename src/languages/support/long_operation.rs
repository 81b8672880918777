//! Lets the debugger bound and interrupt a single step that works on huge data.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::{FLUSH_INTERVAL, Host, Stop};

/// How often to look for an interruption while another thread works.
const POLL_INTERVAL: Duration = Duration::from_millis(20);

impl Host<'_> {
    /// Announces one operation on `bytes` bytes. Under the debugger, a long one counts as a step
    /// for each byte. Says whether it should be done through [`Host::wait_for`], if it has no loop
    /// in which to call [`Host::check_interruption`].
    #[inline]
    pub(crate) fn begin_operation(&mut self, bytes: usize) -> Result<bool, Stop> {
        self.will_work(bytes)?;
        let Some(budget) = self.budget.as_mut().filter(|_| bytes >= FLUSH_INTERVAL) else {
            return Ok(false);
        };
        if budget.should_pause_before(bytes as u64) {
            return Err(Stop::Abandoned);
        }
        Ok(budget.is_interruptible())
    }

    /// Fails if the user has interrupted the debugger.
    #[inline]
    pub(crate) fn check_interruption(&mut self) -> Result<(), Stop> {
        match self.budget.as_mut().map(|budget| budget.should_abandon()) {
            Some(true) => Err(Stop::Abandoned),
            _ => Ok(()),
        }
    }

    /// Does `operation` on another thread, so that an interruption need not wait for it. Nothing
    /// can stop that thread: it then works on to its end, and its result is dropped.
    pub(crate) fn wait_for<T: Send + 'static>(
        &mut self,
        operation: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T, Stop> {
        let (sender, receiver) = mpsc::channel();
        thread::Builder::new()
            .spawn(move || drop(sender.send(operation())))
            .map_err(|_| Stop::OutOfMemory)?;
        loop {
            match receiver.recv_timeout(POLL_INTERVAL) {
                Ok(result) => return Ok(result),
                Err(RecvTimeoutError::Timeout) => self.check_interruption()?,
                Err(RecvTimeoutError::Disconnected) => return Err(Stop::OutOfMemory),
            }
        }
    }
}
