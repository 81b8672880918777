//! Output on its way to the sink.
//!
//! Compiled code appends cells to a plain buffer, since a lock would cost more than a small
//! lifetime. A second thread, the courier, writes each full buffer while the next one fills. It also
//! zeroes the machine's limit now and then, so that the next poll sends what little there is.

use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread::{self, Scope};
use std::time::Duration;

use crate::ir::alphabet::Alphabet;

/// The bytes in a buffer: a whole number of cells.
pub(crate) const STAGE_SIZE: usize = 256 << 10;
const TICK: Duration = Duration::from_millis(10);

/// Takes UTF-8 for output.
pub(crate) type Deliver<'run> = &'run (dyn Fn(&[u8]) -> io::Result<()> + Sync);

/// Decodes cells and delivers them.
struct Writer<'run> {
    alphabet: &'run Alphabet,
    deliver: Deliver<'run>,
    text: Vec<u8>,
}

impl Writer<'_> {
    fn write(&mut self, cells: &[u8]) -> io::Result<()> {
        (self.deliver)(self.alphabet.to_utf8(cells, &mut self.text))
    }
}

pub(crate) struct Stage<'run> {
    buffer: Vec<u8>,
    /// Where `buffer` is, for compiled code.
    pub address: *mut u8,
    /// How much of it is filled.
    pub length: usize,
    /// The other buffer, unless the courier has it.
    spare: Option<Vec<u8>>,
    parcels: SyncSender<Vec<u8>>,
    receipts: Receiver<io::Result<Vec<u8>>>,
    writer: Writer<'run>,
}

impl<'run> Stage<'run> {
    /// Fails if no thread can be started. The courier stops when the stage is dropped.
    pub fn new(
        scope: &'run Scope<'run, '_>,
        alphabet: &'run Alphabet,
        deliver: Deliver<'run>,
        limit: &'run AtomicUsize,
    ) -> io::Result<Self> {
        let new_writer = || Writer {
            alphabet,
            deliver,
            text: Vec::new(),
        };
        let (parcels, inbox) = sync_channel::<Vec<u8>>(1);
        let (outbox, receipts) = sync_channel(1);
        let mut writer = new_writer();
        thread::Builder::new().spawn_scoped(scope, move || {
            loop {
                match inbox.recv_timeout(TICK) {
                    Ok(parcel) => drop(outbox.send(writer.write(&parcel).map(|()| parcel))),
                    Err(RecvTimeoutError::Timeout) => limit.store(0, Ordering::Relaxed),
                    Err(RecvTimeoutError::Disconnected) => break,
                }
            }
        })?;
        let mut buffer = vec![0; STAGE_SIZE];
        let (address, spare) = (buffer.as_mut_ptr(), Some(vec![0; STAGE_SIZE]));
        Ok(Stage {
            buffer,
            address,
            length: 0,
            spare,
            parcels,
            receipts,
            writer: new_writer(),
        })
    }

    #[inline]
    pub fn push(&mut self, mut cells: &[u8]) -> io::Result<()> {
        loop {
            let (now, later) = cells.split_at(cells.len().min(STAGE_SIZE - self.length));
            self.buffer[self.length..][..now.len()].copy_from_slice(now);
            self.length += now.len();
            if later.is_empty() {
                return Ok(());
            }
            self.send()?;
            cells = later;
        }
    }

    /// Gives the full buffer to the courier.
    #[cold]
    fn send(&mut self) -> io::Result<()> {
        let spare = self.take_spare()?;
        let full = std::mem::replace(&mut self.buffer, spare);
        (self.address, self.length) = (self.buffer.as_mut_ptr(), 0);
        self.parcels.send(full).map_err(io::Error::other)
    }

    /// Delivers everything so far.
    pub fn drain(&mut self) -> io::Result<()> {
        self.spare = Some(self.take_spare()?);
        self.writer
            .write(&self.buffer[..std::mem::take(&mut self.length)])
    }

    /// Waits for the courier if need be. After an error, the stage must not be used again.
    fn take_spare(&mut self) -> io::Result<Vec<u8>> {
        self.spare
            .take()
            .map_or_else(|| self.receipts.recv().map_err(io::Error::other)?, Ok)
    }
}
