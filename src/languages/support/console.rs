//! Buffered input and output.

use std::io::{self, ErrorKind, Read, Write};

use super::{Memory, Stop};

const BUFFER_SIZE: usize = 32 << 10;

/// A program's input and output. Output is flushed before each read that could wait.
pub(crate) struct Console<'io> {
    input: Box<dyn Read + 'io>,
    output: Box<dyn Write + 'io>,
    received: Vec<u8>,
    /// How much of `received` the program has read.
    consumed: usize,
    input_ended: bool,
    /// Whether input comes from [`Console::give`], so that a read past it fails instead of waiting.
    is_given: bool,
    unwritten: Vec<u8>,
}

impl<'io> Console<'io> {
    pub(super) fn new(input: impl Read + 'io, output: impl Write + 'io) -> Console<'io> {
        Console {
            input: Box::new(input),
            output: Box::new(output),
            received: Vec::new(),
            consumed: 0,
            input_ended: false,
            is_given: false,
            unwritten: Vec::new(),
        }
    }

    /// Takes input only from [`Console::give`]. A read that needs more fails with `WouldBlock`, and
    /// can be tried again.
    pub(super) fn wait_to_be_given(&mut self) {
        self.is_given = true;
    }

    pub(super) fn give(&mut self, bytes: &[u8]) {
        self.received.drain(..self.consumed);
        self.consumed = 0;
        self.received.extend_from_slice(bytes);
    }

    pub(super) fn end_input(&mut self) {
        self.input_ended = true;
    }

    /// Fails now if reading `count` bytes would fail part way, for want of input yet to be given.
    pub(crate) fn require(&mut self, count: usize) -> io::Result<()> {
        if self.is_given && count > 0 {
            self.peek(count - 1)?;
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        match *bytes {
            _ if self.unwritten.len() + bytes.len() > BUFFER_SIZE => {
                return self.write_through(bytes);
            }
            [byte] => self.unwritten.push(byte),
            _ => self.unwritten.extend_from_slice(bytes),
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn write_character(&mut self, character: char) -> io::Result<()> {
        self.write(character.encode_utf8(&mut [0; 4]).as_bytes())
    }

    pub(crate) fn flush(&mut self) -> io::Result<()> {
        if self.unwritten.is_empty() {
            Ok(())
        } else {
            self.write_through(&[])
        }
    }

    #[cold]
    fn write_through(&mut self, bytes: &[u8]) -> io::Result<()> {
        let written = self.output.write_all(&self.unwritten);
        self.unwritten.clear();
        written?;
        self.output.write_all(bytes)?;
        self.output.flush()
    }

    /// The byte that lies `ahead` bytes past the next one. It stays unread.
    #[inline]
    pub(crate) fn peek(&mut self, ahead: usize) -> io::Result<Option<u8>> {
        while self.consumed + ahead >= self.received.len() && !self.input_ended {
            self.receive()?;
        }
        Ok(self.received.get(self.consumed + ahead).copied())
    }

    #[cold]
    fn receive(&mut self) -> io::Result<()> {
        if self.is_given {
            return Err(ErrorKind::WouldBlock.into());
        }
        self.flush()?;
        self.received.drain(..self.consumed);
        self.consumed = 0;
        let mut buffer = [0; BUFFER_SIZE];
        match self.input.read(&mut buffer) {
            Ok(0) => self.input_ended = true,
            Ok(length) => self.received.extend_from_slice(&buffer[..length]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn read_byte(&mut self) -> io::Result<Option<u8>> {
        self.read_byte_if(|_| true)
    }

    #[inline]
    fn read_byte_if(&mut self, wanted: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        let byte = self.peek(0)?.filter(|&byte| wanted(byte));
        self.consumed += usize::from(byte.is_some());
        Ok(byte)
    }

    /// Reads one character of UTF-8. Each broken sequence reads as U+FFFD.
    pub(crate) fn read_character(&mut self) -> io::Result<Option<char>> {
        if let Some(byte) = self.read_byte_if(|byte| byte.is_ascii())? {
            return Ok(Some(char::from(byte)));
        }
        // Look at one more byte at a time, so as never to wait for input that is not needed.
        let mut length = 0;
        while self.peek(length)?.is_some() {
            length += 1;
            match str::from_utf8(&self.received[self.consumed..][..length])
                .map_err(|error| error.error_len())
            {
                Ok(text) => {
                    self.consumed += length;
                    return Ok(text.chars().next());
                }
                Err(Some(broken)) => {
                    length = broken;
                    break;
                }
                Err(None) => {}
            }
        }
        self.consumed += length;
        Ok((length > 0).then_some(char::REPLACEMENT_CHARACTER))
    }

    /// Skips whitespace, then reads a sign and digits, with a point among them if `fractions` is
    /// set. If no number is next, nothing but the whitespace is read.
    pub(crate) fn read_numeral(
        &mut self,
        fractions: bool,
        memory: &Memory,
    ) -> Result<Option<String>, Stop> {
        let start = self.consumed;
        self.take_numeral(fractions, memory).inspect_err(|stop| {
            if self.is_given && stop.needs_input() {
                self.consumed = start;
            }
        })
    }

    fn take_numeral(&mut self, fractions: bool, memory: &Memory) -> Result<Option<String>, Stop> {
        while self
            .read_byte_if(|byte| matches!(byte, b' ' | b'\t'..=b'\r'))?
            .is_some()
        {}
        let sign = usize::from(matches!(self.peek(0)?, Some(b'+' | b'-')));
        if !(self.digit_at(sign)? || fractions && self.fraction_at(sign)?) {
            return Ok(None);
        }
        let mut numeral = String::new();
        self.read_digits(sign, &mut numeral, memory)?;
        if fractions && self.fraction_at(0)? {
            self.read_digits(1, &mut numeral, memory)?;
        }
        Ok(Some(numeral))
    }

    fn digit_at(&mut self, ahead: usize) -> io::Result<bool> {
        Ok(self.peek(ahead)?.is_some_and(|byte| byte.is_ascii_digit()))
    }

    fn fraction_at(&mut self, ahead: usize) -> io::Result<bool> {
        Ok(self.peek(ahead)? == Some(b'.') && self.digit_at(ahead + 1)?)
    }

    /// Reads `prefix` bytes that have been peeked at, and the digits after them.
    fn read_digits(
        &mut self,
        prefix: usize,
        numeral: &mut String,
        memory: &Memory,
    ) -> Result<(), Stop> {
        for _ in 0..prefix {
            numeral.extend(self.read_byte()?.map(char::from));
        }
        while let Some(digit) = self.read_byte_if(|byte| byte.is_ascii_digit())? {
            memory.check(numeral.len())?;
            numeral.push(char::from(digit));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::io::{self, Read};

    use proptest::collection::vec;
    use proptest::prelude::{Strategy, any, prop_oneof, proptest};

    use super::Console;
    use crate::testing::seeded;

    /// Gives one byte a read, so that every character is split between reads.
    struct Trickle<'a>(&'a [u8]);

    impl Read for Trickle<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn characters_read_as_lossy_utf8(pieces in vec(prop_oneof![vec(0x7E_u8.., 1..4), character_bytes()], 0..8)) {
            let bytes = pieces.concat();
            let (mut input, mut output) = (Trickle(&bytes), io::sink());
            let mut console = Console::new(&mut input, &mut output);
            let text: String = std::iter::from_fn(|| console.read_character().unwrap()).collect();
            assert_eq!(text, String::from_utf8_lossy(&bytes));
        }
    }

    fn character_bytes() -> impl Strategy<Value = Vec<u8>> {
        (any::<char>(), 1..6_usize)
            .prop_map(|(character, kept)| character.to_string().bytes().take(kept).collect())
    }
}
