//! Output on its way to the sink.
//!
//! Lifetimes append cells to a plain buffer, since taking the sink's lock would cost more than a
//! small lifetime does.

use std::io;
use std::sync::Arc;

use super::streams::Writer;
use crate::io::Sink;
use crate::ir::alphabet::Alphabet;

/// The bytes in a buffer: a whole number of cells.
pub(crate) const OUTPUT_SIZE: usize = 256 << 10;
const SHORT_OUTPUT: usize = 16;

/// The output of finished lifetimes, until it is delivered.
pub(crate) struct Output {
    buffer: Vec<u8>,
    /// Where `buffer` is, for compiled code.
    pub address: *mut u8,
    /// How much of it is filled.
    pub length: usize,
    alphabet: Arc<Alphabet>,
    /// Memory for the UTF-8 of a buffer.
    text: Vec<u8>,
    /// How many more of the tapes given to `push` had no output than had some.
    silence: i64,
    /// Without a writer, a full buffer is written on the spot.
    pub writer: Option<Writer>,
}

impl Output {
    pub fn new(alphabet: Arc<Alphabet>) -> Output {
        let mut buffer = vec![0; OUTPUT_SIZE];
        Output {
            address: buffer.as_mut_ptr(),
            buffer,
            length: 0,
            alphabet,
            text: Vec::new(),
            silence: 0,
            writer: None,
        }
    }

    /// Buffers the first `length` of some `bytes`.
    #[inline]
    pub fn push(&mut self, bytes: &[u8], length: usize, sink: &Sink<'_>) -> io::Result<()> {
        self.silence += if length == 0 { 1 } else { -1 };
        // A copy of a fixed size takes no call.
        let room = self.buffer[self.length..].first_chunk_mut::<SHORT_OUTPUT>();
        if let (0..=SHORT_OUTPUT, Some(room), Some(bytes)) = (length, room, bytes.first_chunk()) {
            (*room, self.length) = (*bytes, self.length + length);
            return Ok(());
        }
        let mut cells = &bytes[..length];
        while !cells.is_empty() {
            if self.length == OUTPUT_SIZE {
                self.make_room(sink)?;
            }
            let (now, later) = cells.split_at(cells.len().min(OUTPUT_SIZE - self.length));
            self.buffer[self.length..][..now.len()].copy_from_slice(now);
            self.length += now.len();
            cells = later;
        }
        Ok(())
    }

    #[cfg(feature = "native")]
    pub fn is_usually_empty(&self) -> bool {
        self.silence > 0
    }

    #[cold]
    fn make_room(&mut self, sink: &Sink<'_>) -> io::Result<()> {
        let Some(writer) = &mut self.writer else {
            return self.drain(sink);
        };
        let result = writer.exchange(&mut self.buffer);
        (self.address, self.length) = (self.buffer.as_mut_ptr(), 0);
        result
    }

    /// Delivers everything so far.
    pub fn drain(&mut self, sink: &Sink<'_>) -> io::Result<()> {
        let cells = &self.buffer[..std::mem::take(&mut self.length)];
        self.writer.as_mut().map_or(Ok(()), Writer::wait)?;
        sink.write_bytes(self.alphabet.to_utf8(cells, &mut self.text))
    }
}
