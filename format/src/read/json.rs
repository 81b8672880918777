//! JSON, with integers of any size and members in their order.

use super::literals::Notation;
use super::number::{self, is_digits, unsigned};
use super::scanner::{MAX_NESTING, Read, ReadError, Scanner, refuse};
use crate::value::Value;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// Reads one JSON value. `null`, `false` and an empty array are NIL, `true` is T, an array is a
/// list, and an object is the list of its values. A string of one character serves as that
/// character too.
///
/// # Errors
///
/// The text is malformed, or holds more than one value.
pub fn json(text: &str) -> Result<Value<'static>, ReadError> {
    Notation {
        atom,
        key: string,
        is_python: false,
    }
    .read(text)
}

fn atom(scanner: &mut Scanner<'_>) -> Read {
    let start = scanner.offset;
    if scanner.peek() == Some('"') {
        return string(scanner);
    }
    match scanner.take_while(|next| next.is_alphanumeric() || matches!(next, '+' | '-' | '.')) {
        "null" | "false" => Ok(Value::NIL),
        "true" => Ok(Value::T),
        "" => scanner.expected("a value"),
        token if !is_number(token) => refuse(start, "this is no JSON value"),
        token => match number::integer(token, 10) {
            Some(integer) => Ok(Value::integer(integer)),
            None => number::float(token, start),
        },
    }
}

fn is_number(token: &str) -> bool {
    let magnitude = token.strip_prefix('-').unwrap_or(token);
    let (mantissa, exponent) = magnitude.split_once(['e', 'E']).unwrap_or((magnitude, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, "0"));
    [whole, fraction, unsigned(exponent)]
        .iter()
        .all(|part| is_digits(part, 10))
        && (whole == "0" || !whole.starts_with('0'))
}

fn string(scanner: &mut Scanner<'_>) -> Read {
    let (start, mut text) = (scanner.offset, String::new());
    if !scanner.eat("\"") {
        return scanner.expected("a string");
    }
    loop {
        text.push_str(scanner.take_while(|next| next >= ' ' && !matches!(next, '"' | '\\')));
        let offset = scanner.offset;
        match scanner.take() {
            Some('"') => return Ok(Value::string_or_letter(text.into())),
            Some('\\') => text.push(
                escape(scanner)
                    .map_or_else(|| refuse(offset, "this escape stands for no character"), Ok)?,
            ),
            None | Some('\n') => return refuse(start, "this string is not closed on its line"),
            Some(_) => return refuse(offset, "a control character in a string must be escaped"),
        }
    }
}

fn escape(scanner: &mut Scanner<'_>) -> Option<char> {
    Some(match scanner.take()? {
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'u' => {
            let first = scanner.hexadecimal(4)? as u16;
            let is_paired = (0xd800..0xdc00).contains(&first) && scanner.eat("\\u");
            let second = if is_paired {
                Some(scanner.hexadecimal(4)? as u16)
            } else {
                None
            };
            char::decode_utf16([first].into_iter().chain(second))
                .next()?
                .ok()?
        }
        itself @ ('"' | '\\' | '/') => itself,
        _ => return None,
    })
}

/// Finds the JSON values in bytes that arrive a piece at a time, and gives the arguments that each
/// stands for: an array's elements, an object's values, or else the value itself.
///
/// ```
/// let mut stream = sixmat_format::read::JsonStream::default();
/// stream.push(b"[1, 2] [3");
/// assert_eq!(stream.next_arguments(false)?.unwrap().len(), 2);
/// assert!(stream.next_arguments(false)?.is_none());
/// stream.push(b"]");
/// assert_eq!(stream.next_arguments(true)?.unwrap().len(), 1);
/// # Ok::<(), sixmat_format::read::ReadError>(())
/// ```
#[derive(Debug, Default)]
pub struct JsonStream {
    bytes: Vec<u8>,
    /// Where in `bytes` the latest value starts, and how far it has been searched for its end.
    start: usize,
    searched: usize,
    /// Whether that value has been given.
    is_finished: bool,
    /// How many lines end before `start`, and how many characters follow the last of them.
    place: (u64, u64),
    depth: usize,
    is_in_string: bool,
    is_escaped: bool,
}

impl JsonStream {
    /// Adds to the input.
    pub fn push(&mut self, bytes: &[u8]) {
        self.bytes.drain(..self.start);
        self.searched -= std::mem::take(&mut self.start);
        self.bytes.extend_from_slice(bytes);
    }

    /// How many bytes have been pushed, from the start of the latest value on.
    pub fn buffered(&self) -> usize {
        self.bytes.len() - self.start
    }

    /// The line and the column, counted from 1, of a byte of the latest value.
    pub fn position(&self, offset: usize) -> (u64, u64) {
        let before = self.bytes[self.start..].iter().take(offset);
        let (lines, characters) = before.fold(self.place, advance);
        (lines + 1, characters + 1)
    }

    /// The arguments in the next value, or `None` if it has not all arrived. `is_complete` says that
    /// no more will be pushed.
    ///
    /// # Errors
    ///
    /// The value is malformed. The error's offset counts from its start: see [`position`](Self::position).
    pub fn next_arguments(
        &mut self,
        is_complete: bool,
    ) -> Result<Option<Vec<Value<'static>>>, ReadError> {
        if std::mem::take(&mut self.is_finished) {
            self.skip(self.searched - self.start);
            (self.depth, self.is_in_string, self.is_escaped) = (0, false, false);
        }
        if self.place == (0, 0) && self.bytes[self.start..].starts_with(BYTE_ORDER_MARK) {
            self.start += BYTE_ORDER_MARK.len();
            self.searched = self.start;
        }
        if self.searched == self.start {
            self.skip(
                self.bytes[self.start..]
                    .iter()
                    .take_while(|byte| byte.is_ascii_whitespace())
                    .count(),
            );
        }
        self.is_finished = self.find_end() || (is_complete && self.buffered() > 0);
        if !self.is_finished {
            return Ok(None);
        }
        let text = str::from_utf8(&self.bytes[self.start..self.searched])
            .or_else(|error| refuse(error.valid_up_to(), "this byte is not UTF-8"))?;
        let value = json(text)?;
        Ok(Some(if text.starts_with(['[', '{']) {
            value.into_elements()
        } else {
            vec![value]
        }))
    }

    fn skip(&mut self, count: usize) {
        self.place = self.bytes[self.start..][..count]
            .iter()
            .fold(self.place, advance);
        self.start += count;
        self.searched = self.start;
    }

    /// Searches on for the end of the value, or for a sure sign that it is malformed.
    fn find_end(&mut self) -> bool {
        while let Some(&byte) = self.bytes.get(self.searched) {
            let is_in_word = self.depth == 0 && !self.is_in_string && self.searched > self.start;
            if is_in_word && (byte.is_ascii_whitespace() || b"\"[]{},".contains(&byte)) {
                return true;
            }
            self.searched += 1;
            match (self.is_in_string, byte) {
                (true, b'\n') => return true,
                (true, _) if std::mem::take(&mut self.is_escaped) => continue,
                (true, b'\\') => self.is_escaped = true,
                (_, b'"') => self.is_in_string ^= true,
                (false, b'[' | b'{') => self.depth += 1,
                (false, b']' | b'}') => self.depth = self.depth.saturating_sub(1),
                _ => continue,
            }
            if (self.depth == 0 && !self.is_in_string) || self.depth > MAX_NESTING {
                return true;
            }
        }
        false
    }
}

/// The lines and characters before the byte after `byte`.
fn advance((lines, characters): (u64, u64), &byte: &u8) -> (u64, u64) {
    match byte {
        b'\n' => (lines + 1, 0),
        0x80..0xc0 => (lines, characters),
        _ => (lines, characters + 1),
    }
}
