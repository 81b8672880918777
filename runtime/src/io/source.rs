//! Buffered input, decoded from UTF-8.

use std::io::{self, Read};

use super::Sink;

const BUFFER_SIZE: usize = 16 << 10;

/// A program's input. The runtime buffers it, and reads invalid UTF-8 as U+FFFD.
///
/// ```
/// use std::io::{self, Read};
///
/// struct Zeros;
///
/// impl Read for Zeros {
///     fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
///         buffer.fill(b'0');
///         Ok(buffer.len())
///     }
/// }
///
/// impl sixmat_runtime::Input for Zeros {}
/// ```
pub trait Input: Read {
    /// Whether this is a terminal at which nothing has been typed, so that
    /// `~/read-char-no-hang/` should not wait. Pipes and files say no, so that runs repeat.
    fn would_wait(&mut self) -> bool {
        false
    }
}

impl Input for &[u8] {}

impl Input for io::Empty {}

/// How far a program has read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct InputPosition {
    /// The number of bytes taken from the input.
    pub bytes: u64,
    /// The last character taken, if the Lisp reader put it back. It is not echoed again.
    pub unread: Option<char>,
    /// Whether the last character taken is a newline that will be read and echoed again.
    pub repeats_newline: bool,
}

/// An [`Input`] as the readers see it. It lasts from one lifetime to the next.
pub struct Source<'a> {
    input: &'a mut dyn Input,
    /// Called before each read that may wait.
    before_waiting: Option<&'a dyn Flush>,
    pub(super) buffer: Vec<u8>,
    /// The part of `buffer` that is yet to be decoded.
    pub(super) pending: std::ops::Range<usize>,
    pub(super) position: InputPosition,
    /// A position that may be gone back to, so the bytes since stay in `buffer`.
    pub(super) mark: Option<InputPosition>,
    /// A terminal gives the end of input once for each keystroke, so after going back it is
    /// given again from here.
    pub(super) ends_since_mark: usize,
    pub(super) ends_to_repeat: usize,
}

/// Hides the lifetime of a [`Sink`], which is invariant.
trait Flush {
    fn flush_output(&self) -> io::Result<()>;
}

impl Flush for Sink<'_> {
    fn flush_output(&self) -> io::Result<()> {
        self.flush()
    }
}

impl<'a> Source<'a> {
    /// Reads `input` from its start.
    pub fn new(input: &'a mut dyn Input) -> Self {
        Source::resume(input, InputPosition::default())
    }

    /// Carries on from `position`. `rest` is the input without its first `position.bytes` bytes.
    pub fn resume(rest: &'a mut dyn Input, position: InputPosition) -> Self {
        Source {
            input: rest,
            before_waiting: None,
            buffer: Vec::new(),
            pending: 0..0,
            position,
            mark: None,
            ends_since_mark: 0,
            ends_to_repeat: 0,
        }
    }

    /// Reads `input`, flushing `sink` before each wait.
    pub(crate) fn flushing(input: &'a mut dyn Input, sink: &'a Sink<'_>) -> Self {
        Source {
            before_waiting: Some(sink),
            ..Source::new(input)
        }
    }

    /// How far the program has read. The source itself may have read further ahead.
    pub fn position(&self) -> InputPosition {
        self.position
    }

    pub(super) fn would_wait(&mut self) -> bool {
        let has_taken_one = self.position.unread.is_some() || self.position.repeats_newline;
        !has_taken_one && self.pending.is_empty() && self.input.would_wait()
    }

    /// Decodes the next character, waiting for no more bytes than it needs.
    #[inline]
    pub(super) fn decode(&mut self) -> io::Result<Option<char>> {
        match self.buffer[self.pending.clone()].first() {
            Some(&byte) if byte.is_ascii() => Ok(Some(self.consume(byte.into(), 1))),
            _ => self.decode_slowly(),
        }
    }

    fn decode_slowly(&mut self) -> io::Result<Option<char>> {
        loop {
            let bytes = &self.buffer[self.pending.clone()];
            let bytes = &bytes[..bytes.len().min(char::MAX.len_utf8())];
            let valid = bytes
                .utf8_chunks()
                .next()
                .and_then(|chunk| chunk.valid().chars().next());
            if let Some(character) = valid {
                return Ok(Some(self.consume(character, character.len_utf8())));
            }
            let invalid = match str::from_utf8(bytes)
                .err()
                .and_then(|error| error.error_len())
            {
                Some(length) => length,
                None if self.refill()? => continue,
                None => self.pending.len(),
            };
            return Ok((invalid > 0).then(|| self.consume(char::REPLACEMENT_CHARACTER, invalid)));
        }
    }

    fn consume(&mut self, character: char, length: usize) -> char {
        self.pending.start += length;
        self.position.bytes += length as u64;
        character
    }

    /// Reads more bytes, and says whether there were any.
    fn refill(&mut self) -> io::Result<bool> {
        let has_more = self.ends_to_repeat == 0 && self.read_more()?;
        self.ends_to_repeat = self.ends_to_repeat.saturating_sub(1);
        self.ends_since_mark += usize::from(!has_more);
        Ok(has_more)
    }

    fn read_more(&mut self) -> io::Result<bool> {
        if let Some(sink) = self.before_waiting {
            sink.flush_output()?;
        }
        let marked = self
            .mark
            .map_or(0, |mark| (self.position.bytes - mark.bytes) as usize);
        if let spent @ 1.. = self.pending.start - marked {
            self.buffer.copy_within(spent..self.pending.end, 0);
            self.pending = marked..self.pending.end - spent;
        }
        self.buffer.resize(self.pending.end + BUFFER_SIZE, 0);
        loop {
            match self.input.read(&mut self.buffer[self.pending.end..]) {
                Ok(count) => {
                    self.pending.end += count;
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }
}
