//! The escapes of a `.5mat` file, which are decoded before FORMAT sees anything.

use std::fmt::Write;
use std::ops::Range;

/// Stands for a form feed in a file, which therefore cannot hold the sign itself.
pub const FORM_FEED_SIGN: char = '↡';

const LETTER_ESCAPES: [(u8, char); 7] = [
    (b'a', '\x07'),
    (b'b', '\x08'),
    (b't', '\t'),
    (b'n', '\n'),
    (b'v', '\x0b'),
    (b'f', '\x0c'),
    (b'r', '\r'),
];

/// The character and the length in bytes of the escape that a backslash before `rest` would make.
pub fn escape_after_backslash(rest: &str) -> Option<(char, usize)> {
    let rest = rest.as_bytes();
    if let [b'x', high, low, ..] = *rest {
        let code = char::from(high).to_digit(16)? * 16 + char::from(low).to_digit(16)?;
        return Some((char::from_u32(code)?, 4));
    }
    let letter = rest.first()?;
    let escape = LETTER_ESCAPES.iter().find(|escape| escape.0 == *letter)?;
    Some((escape.1, 2))
}

/// The first character that `file_text` stands for, and how many bytes spell it.
pub(super) fn decode_first(file_text: &str) -> Option<(char, usize)> {
    Some(match file_text.chars().next()? {
        '\\' => escape_after_backslash(&file_text[1..]).unwrap_or(('\\', 1)),
        FORM_FEED_SIGN => ('\x0c', FORM_FEED_SIGN.len_utf8()),
        other => (other, other.len_utf8()),
    })
}

/// Replaces each escape, and `↡`, with the character that it stands for.
pub fn decode_escapes(mut file_text: &str) -> String {
    let mut decoded = String::with_capacity(file_text.len());
    while let Some((character, length)) = decode_first(file_text) {
        decoded.push(character);
        file_text = &file_text[length..];
    }
    decoded
}

/// Spells a control string as file text, so that [`decode_escapes`] gives it back.
///
/// Every backslash and return is escaped, which the language's own tools need. Tabs and line feeds
/// stay as they are, except a last line feed, which would be taken for the file's line ending.
/// `↡` alone has no spelling: it is kept, and so reads back as a form feed.
pub fn encode_escapes(control: &str) -> String {
    let mut encoded = String::with_capacity(control.len() + 1);
    encode_part(control, 0..control.len(), &mut encoded);
    encoded
}

/// Adds the file text for one part of `control` to `encoded`.
pub(super) fn encode_part(control: &str, part: Range<usize>, encoded: &mut String) {
    let mut copied = part.start;
    for (offset, character) in control[part.clone()].char_indices() {
        let end = part.start + offset + character.len_utf8();
        let needs_escape = match character {
            '\n' => end == control.len(),
            _ => is_always_escaped(character),
        };
        if needs_escape {
            encoded.push_str(&control[copied..part.start + offset]);
            push_escape(encoded, character);
            copied = end;
        }
    }
    encoded.push_str(&control[copied..part.end]);
}

fn is_always_escaped(character: char) -> bool {
    character == '\\' || character.is_control() && !matches!(character, '\t' | '\n')
}

/// Escapes only what the language's own tools would misread in `file_text`: bare backslashes,
/// returns and a last line feed. All else stays as it is written.
pub fn escape_strictly(mut file_text: &str) -> String {
    let mut escaped = String::with_capacity(file_text.len());
    while let Some((character, length)) = decode_first(file_text) {
        let (written, rest) = file_text.split_at(length);
        match (written, rest) {
            ("\\" | "\r", _) | ("\n", "") => push_escape(&mut escaped, character),
            _ => escaped.push_str(written),
        }
        file_text = rest;
    }
    escaped
}

/// The letter that stands for `character` after a backslash, if one does.
pub fn escape_letter(character: char) -> Option<char> {
    let escape = LETTER_ESCAPES.iter().find(|escape| escape.1 == character)?;
    Some(escape.0.into())
}

fn push_escape(encoded: &mut String, character: char) {
    match escape_letter(character) {
        Some('f') => encoded.push(FORM_FEED_SIGN),
        Some(letter) => encoded.extend(['\\', letter]),
        None => {
            write!(encoded, "\\x{:02x}", u32::from(character)).expect("a string takes any text")
        }
    }
}

/// How many characters [`encode_escapes`] writes for `character`, where its neighbours do not matter.
#[inline]
pub fn file_width(character: char) -> usize {
    if !is_always_escaped(character) {
        return 1;
    }
    let mut escape = String::new();
    push_escape(&mut escape, character);
    escape.chars().count()
}
