//! A run's input and output, as the engines borrow them.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread::{self, Scope};
use std::time::Duration;

use crate::io::{Sink, Source};
use crate::ir::alphabet::Alphabet;

/// How often the writer thread asks for output that has not filled a buffer.
const TICK: Duration = Duration::from_millis(10);

/// Starts a [`Writer`] for a machine's alphabet and flag, if a thread can be had.
pub(crate) type StartWriter<'a> = &'a dyn Fn(Arc<Alphabet>, Arc<AtomicBool>) -> Option<Writer>;

/// Where a run reads and writes, for the length of one call.
pub(crate) struct Streams<'a, 'output> {
    pub source: Source<'a>,
    pub sink: &'a Sink<'output>,
    pub start_writer: StartWriter<'a>,
}

/// A thread that writes each full buffer of cells while the machine fills the next. It also sets
/// the machine's flag now and then, so that the next poll delivers what little output there is.
/// The thread stops when this is dropped.
pub(crate) struct Writer {
    full: SyncSender<Vec<u8>>,
    emptied: Receiver<io::Result<Vec<u8>>>,
    /// The other buffer, unless the thread has it.
    spare: Option<Vec<u8>>,
}

impl Writer {
    /// Returns `None` if no thread can be started.
    pub fn start<'scope>(
        scope: &'scope Scope<'scope, '_>,
        sink: &'scope Sink<'_>,
        alphabet: Arc<Alphabet>,
        is_output_due: Arc<AtomicBool>,
    ) -> Option<Writer> {
        let (full, inbox) = sync_channel::<Vec<u8>>(1);
        let (outbox, emptied) = sync_channel(1);
        let mut text = Vec::new();
        let work = move || {
            loop {
                match inbox.recv_timeout(TICK) {
                    Ok(cells) => {
                        let result = sink.write_bytes(alphabet.to_utf8(&cells, &mut text));
                        drop(outbox.send(result.map(|()| cells)));
                    }
                    Err(RecvTimeoutError::Timeout) => is_output_due.store(true, Ordering::Relaxed),
                    Err(RecvTimeoutError::Disconnected) => break,
                }
            }
        };
        thread::Builder::new().spawn_scoped(scope, work).ok()?;
        Some(Writer {
            full,
            emptied,
            spare: Some(Vec::new()),
        })
    }

    /// Starts writing all of `cells`, and leaves another buffer of that size in their place.
    pub(super) fn exchange(&mut self, cells: &mut Vec<u8>) -> io::Result<()> {
        self.wait()?;
        let mut spare = self.spare.take().unwrap_or_default();
        spare.resize(cells.len(), 0);
        let full = std::mem::replace(cells, spare);
        self.full.send(full).map_err(io::Error::other)
    }

    /// Waits until the thread has written what it was given.
    pub(super) fn wait(&mut self) -> io::Result<()> {
        if self.spare.is_none() {
            self.spare = Some(Vec::new());
            self.spare = Some(self.emptied.recv().map_err(io::Error::other)??);
        }
        Ok(())
    }
}
