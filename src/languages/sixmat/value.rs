//! The values that instructions take as arguments.

use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use sixmat_runtime::syntax::escape_letter;

use super::range::Range;

/// One argument. It is displayed as 6MAT source.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Integer(i64),
    Character(char),
    String(Characters),
    /// `NIL`.
    Nil,
    /// `DEFAULT`.
    Default,
    /// A word that a rule has as a pattern, such as `OVER`, in upper case.
    Word(Arc<str>),
    /// `$R`.
    Remaining,
    /// `$V`.
    ReadCharacter,
    /// `?V`.
    PeekCharacter,
    /// `$n`.
    ReadString(i64),
    /// `?n`.
    PeekString(i64),
    /// `first..last`, which only `EACH`, a clause or a macro takes.
    Range(Range),
}

impl Value {
    /// The read that takes the same characters as this peek.
    pub(crate) fn as_read(&self) -> Option<Value> {
        match *self {
            Value::PeekCharacter => Some(Value::ReadCharacter),
            Value::PeekString(length) => Some(Value::ReadString(length)),
            _ => None,
        }
    }

    /// The length of a string, whether it is a literal or comes from the tape.
    pub(crate) fn length(&self) -> Option<i64> {
        match self {
            Value::String(string) => Some(string.length.into()),
            Value::ReadString(length) | Value::PeekString(length) => Some(*length),
            _ => None,
        }
    }

    /// What sort of value this is, for use in a sentence.
    pub(crate) fn description(&self) -> &'static str {
        match self {
            Value::Integer(..0) => "a negative number",
            Value::Integer(_) | Value::Remaining => "a number",
            Value::Character(_) => "a character literal",
            Value::String(_) => "a string literal",
            Value::Nil => "`NIL`",
            Value::Default => "`DEFAULT`",
            Value::Word(_) => "a word",
            Value::ReadCharacter => "a character from the tape",
            Value::ReadString(_) => "a string from the tape",
            Value::PeekCharacter | Value::PeekString(_) => "a peek",
            Value::Range(_) => "a range",
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Integer(integer) => write!(formatter, "{integer}"),
            Value::Character(character) => write_quoted(formatter, '\'', [*character]),
            Value::String(string) => write_quoted(formatter, '"', string.as_str().chars()),
            Value::Nil => formatter.write_str("NIL"),
            Value::Default => formatter.write_str("DEFAULT"),
            Value::Word(word) => formatter.write_str(word),
            Value::Remaining => formatter.write_str("$R"),
            Value::ReadCharacter => formatter.write_str("$V"),
            Value::PeekCharacter => formatter.write_str("?V"),
            Value::ReadString(length) => write!(formatter, "${length}"),
            Value::PeekString(length) => write!(formatter, "?{length}"),
            Value::Range(range) => range.fmt(formatter),
        }
    }
}

fn write_quoted(
    formatter: &mut fmt::Formatter<'_>,
    quote: char,
    characters: impl IntoIterator<Item = char>,
) -> fmt::Result {
    formatter.write_char(quote)?;
    for character in characters {
        match escape_letter(character) {
            Some(letter) => write!(formatter, "\\{letter}"),
            None if character == quote || character == '\\' => write!(formatter, "\\{character}"),
            None if character.is_control() => write!(formatter, "\\x{:02x}", u32::from(character)),
            None => formatter.write_char(character),
        }?;
    }
    formatter.write_char(quote)
}

/// A string whose length, tail and hash all take constant time, because rules recurse over strings.
#[derive(Clone, Debug, Eq)]
pub(crate) struct Characters {
    whole: Arc<str>,
    start: u32,
    end: u32,
    /// In characters.
    length: u32,
}

impl Characters {
    pub(crate) fn as_str(&self) -> &str {
        &self.whole[self.start as usize..self.end as usize]
    }

    /// The first character and the rest.
    pub(crate) fn split_first(&self) -> Option<(char, Characters)> {
        let first = self.as_str().chars().next()?;
        let rest = Characters {
            whole: Arc::clone(&self.whole),
            start: self.start + first.len_utf8() as u32,
            end: self.end,
            length: self.length - 1,
        };
        Some((first, rest))
    }

    /// The two halves. The second has the middle character, if there is one.
    pub(crate) fn halves(&self) -> (Characters, Characters) {
        let length = self.length / 2;
        let characters = self.as_str().chars().take(length as usize);
        let middle = self.start + characters.map(char::len_utf8).sum::<usize>() as u32;
        let part = |start, end, length| Characters {
            whole: Arc::clone(&self.whole),
            start,
            end,
            length,
        };
        (
            part(self.start, middle, length),
            part(middle, self.end, self.length - length),
        )
    }
}

impl From<&str> for Characters {
    fn from(text: &str) -> Characters {
        Characters {
            whole: text.into(),
            start: 0,
            end: text.len() as u32,
            length: text.chars().count() as u32,
        }
    }
}

impl PartialEq for Characters {
    fn eq(&self, other: &Characters) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Hash for Characters {
    fn hash<H: Hasher>(&self, state: &mut H) {
        /// How many bytes at each end are hashed.
        const SAMPLE: usize = 128;
        let bytes = self.as_str().as_bytes();
        let (head, tail) = bytes.split_at(bytes.len().min(SAMPLE));
        (
            bytes.len(),
            head,
            &tail[tail.len().saturating_sub(SAMPLE)..],
        )
            .hash(state);
    }
}
