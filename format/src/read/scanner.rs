//! What the readers share: a place in a text, and errors at one.

use crate::value::Value;

/// How deeply the lists that are read may nest.
pub const MAX_NESTING: usize = 10_000;

/// Why a text is no value.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct ReadError {
    /// What is wrong.
    pub message: String,
    /// The offset of the byte at which it is wrong.
    pub offset: usize,
}

pub(super) type Read<T = Value<'static>> = Result<T, ReadError>;

pub(super) fn refuse<T>(offset: usize, message: impl Into<String>) -> Read<T> {
    Err(ReadError {
        message: message.into(),
        offset,
    })
}

/// Refuses a bracket at `offset` if `depth` are open already.
pub(super) fn check_nesting(depth: usize, offset: usize) -> Read<()> {
    if depth < MAX_NESTING {
        return Ok(());
    }
    refuse(
        offset,
        format!(
            "lists nest deeper than the limit of {},{:03}",
            MAX_NESTING / 1000,
            MAX_NESTING % 1000
        ),
    )
}

pub(super) struct Scanner<'a> {
    text: &'a str,
    pub(super) offset: usize,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Scanner { text, offset: 0 }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.offset]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn take(&mut self) -> Option<char> {
        let next = self.peek()?;
        self.offset += next.len_utf8();
        Some(next)
    }

    /// Takes `prefix`, and says whether it was there.
    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        let is_there = self.rest().starts_with(prefix);
        self.offset += if is_there { prefix.len() } else { 0 };
        is_there
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|next| !wanted(next)).unwrap_or(rest.len());
        self.offset += length;
        &rest[..length]
    }

    /// Takes exactly `count` hexadecimal digits.
    pub(super) fn hexadecimal(&mut self, count: usize) -> Option<u32> {
        let digits = self.rest().get(..count)?;
        let code = digits
            .chars()
            .try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))?;
        self.offset += count;
        Some(code)
    }

    /// Refuses what is here, since it is not what was `wanted`.
    pub(super) fn expected<T>(&self, wanted: &str) -> Read<T> {
        let found = self.peek().map_or("the end".to_owned(), |next| match next {
            '"' | '\'' | '\\' => format!("`{next}`"),
            _ => format!("`{}`", next.escape_debug()),
        });
        refuse(self.offset, format!("expected {wanted}, but found {found}"))
    }
}
