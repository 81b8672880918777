//! Buffered output that never lingers.
//!
//! An engine may compute for ever without calling back, so a second thread does the flushing.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

const BUFFER_SIZE: usize = 64 << 10;
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

/// Where a run's output goes.
pub(crate) struct Sink<'a> {
    state: Mutex<State<'a>>,
    /// Whether `state` holds an error. Reading this takes no lock.
    has_failed: AtomicBool,
}

struct State<'a> {
    output: &'a mut (dyn Write + Send),
    buffer: Vec<u8>,
    /// The buffer is flushed once it holds this many bytes.
    threshold: usize,
    /// A failure that the flushing thread met and the run has yet to see.
    error: Option<io::Error>,
}

/// Runs `work` with a sink for `output`, and flushes what is left afterwards.
pub(crate) fn with_sink<T>(
    output: &mut (dyn Write + Send),
    work: impl FnOnce(&Sink<'_>) -> io::Result<T>,
) -> io::Result<T> {
    let sink = &Sink::new(output);
    let result = thread::scope(|scope| {
        let (_running, finished) = channel::<()>();
        let flusher = thread::Builder::new().spawn_scoped(scope, move || {
            while finished.recv_timeout(FLUSH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                sink.flush_in_background();
            }
        });
        if flusher.is_err() {
            sink.lock().threshold = 1;
        }
        work(sink)
    });
    let flushed = sink.flush();
    result.and_then(|value| flushed.map(|()| value))
}

impl<'a> Sink<'a> {
    /// A sink with no thread, which its owner must flush.
    pub(crate) fn new(output: &'a mut (dyn Write + Send)) -> Sink<'a> {
        let state = State {
            output,
            buffer: Vec::new(),
            threshold: BUFFER_SIZE,
            error: None,
        };
        Sink {
            state: Mutex::new(state),
            has_failed: AtomicBool::new(false),
        }
    }

    /// Outputs what follows the last form feed of `tape`, or all of it if `is_whole`.
    pub(crate) fn write_tape(&self, tape: &[char], is_whole: bool) -> io::Result<()> {
        let last_form_feed = if is_whole {
            None
        } else {
            tape.iter().rposition(|&next| next == '\x0c')
        };
        let shown = &tape[last_form_feed.map_or(0, |offset| offset + 1)..];
        for chunk in shown.chunks(BUFFER_SIZE) {
            self.write_with(|buffer| {
                for character in chunk {
                    buffer.extend(character.encode_utf8(&mut [0; 4]).bytes());
                }
            })?;
        }
        self.check()
    }

    /// Outputs the UTF-8 that `append` adds to the buffer.
    pub(crate) fn write_with(&self, append: impl FnOnce(&mut Vec<u8>)) -> io::Result<()> {
        let mut state = self.lock();
        append(&mut state.buffer);
        if state.buffer.len() >= state.threshold {
            state.flush()
        } else {
            Ok(())
        }
    }

    /// Outputs UTF-8. A large amount is not copied to the buffer first.
    pub(crate) fn write_bytes(&self, bytes: &[u8]) -> io::Result<()> {
        if bytes.len() < BUFFER_SIZE {
            return self
                .write_with(|buffer| buffer.extend_from_slice(bytes))
                .and_then(|()| self.check());
        }
        let mut state = self.lock();
        state.flush()?;
        state.output.write_all(bytes)?;
        state.output.flush()
    }

    /// Reports a failed background flush. Called between lifetimes, this lets a closed pipe end
    /// even a program that has gone quiet.
    pub(crate) fn check(&self) -> io::Result<()> {
        if self.has_failed.load(Ordering::Relaxed) {
            self.flush()
        } else {
            Ok(())
        }
    }

    pub(crate) fn flush(&self) -> io::Result<()> {
        self.lock().flush()
    }

    fn flush_in_background(&self) {
        let mut state = self.lock();
        state.error = state.flush().err();
        self.has_failed
            .store(state.error.is_some(), Ordering::Relaxed);
    }

    fn lock(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State<'_> {
    fn flush(&mut self) -> io::Result<()> {
        let result = match self.error.take() {
            Some(error) => Err(error),
            None if self.buffer.is_empty() => Ok(()),
            None => self
                .output
                .write_all(&self.buffer)
                .and_then(|()| self.output.flush()),
        };
        self.buffer.clear();
        result
    }
}
