//! Python's literals.

use super::literals::{Notation, skip_blanks};
use super::number;
use super::scanner::{Read, ReadError, Scanner, refuse};
use crate::semantics::characters::named;
use crate::value::Value;

/// Reads a Python literal. `None`, `False` and an empty list are NIL, `True` is T, a tuple is a
/// list, and a dictionary is the list of its values. A string of one character serves as that
/// character too.
///
/// # Errors
///
/// The text is malformed, or is a set, bytes or a complex number.
pub fn python(text: &str) -> Result<Value<'static>, ReadError> {
    Notation {
        atom,
        key: atom,
        is_python: true,
    }
    .read(text)
}

fn atom(scanner: &mut Scanner<'_>) -> Read {
    let start = scanner.offset;
    let mut text = None::<String>;
    // Strings that stand side by side are one.
    while let Some(is_raw) = string_prefix(scanner) {
        string(scanner, is_raw, text.get_or_insert_default())?;
        skip_blanks(scanner);
    }
    if let Some(text) = text {
        return Ok(Value::string_or_letter(text.into()));
    }
    if scanner
        .rest()
        .starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first))
    {
        return number(scanner);
    }
    match scanner.take_while(|next| next.is_alphanumeric() || next == '_') {
        "None" | "False" => Ok(Value::NIL),
        "True" => Ok(Value::T),
        "" => scanner.expected("a value"),
        _ => refuse(start, "this is no Python literal; a string needs quotes"),
    }
}

fn number(scanner: &mut Scanner<'_>) -> Read {
    let start = scanner.offset;
    let sign = if scanner.eat("+") || !scanner.eat("-") {
        ""
    } else {
        "-"
    };
    skip_blanks(scanner);
    let is_part = |next: char| next.is_ascii_alphanumeric() || matches!(next, '_' | '.');
    let mut token = scanner.take_while(is_part).to_ascii_lowercase();
    let radix = match token.get(..2) {
        Some("0x") => 16,
        Some("0o") => 8,
        Some("0b") => 2,
        _ => 10,
    };
    if radix == 10 && token.ends_with('e') && scanner.rest().starts_with(['+', '-']) {
        token.extend(scanner.take());
        token.push_str(scanner.take_while(is_part));
    }
    let has_stray_underscore =
        token.starts_with('_') || token.ends_with('_') || token.contains("__");
    let digits = token[if radix == 10 { 0 } else { 2 }..].replace('_', "");
    let signed = format!("{sign}{digits}");
    match number::integer(&signed, radix) {
        Some(integer) if radix == 10 && digits.starts_with('0') && !integer.is_zero() => {
            refuse(start, "a Python integer may not start with 0")
        }
        Some(integer) if !has_stray_underscore => Ok(Value::integer(integer)),
        None if radix == 10 && !has_stray_underscore && digits.contains(['.', 'e']) => {
            number::float(&signed, start)
        }
        _ => refuse(start, "this number is malformed"),
    }
}

/// If a string begins here, takes its prefix and says whether it is raw.
fn string_prefix(scanner: &mut Scanner<'_>) -> Option<bool> {
    let rest = scanner.rest();
    let quoted = rest.strip_prefix(['r', 'R', 'u', 'U']).unwrap_or(rest);
    quoted.starts_with(['"', '\'']).then(|| {
        scanner.offset += rest.len() - quoted.len();
        rest.starts_with(['r', 'R'])
    })
}

fn string(scanner: &mut Scanner<'_>, is_raw: bool, text: &mut String) -> Read<()> {
    let start = scanner.offset;
    let quote = ["'''", "\"\"\"", "'", "\""]
        .into_iter()
        .find(|quote| scanner.eat(quote))
        .unwrap_or_default();
    while !scanner.eat(quote) {
        match scanner.take() {
            None => return refuse(start, "this string is never closed"),
            Some('\\') if is_raw => text.extend(['\\'].into_iter().chain(scanner.take())),
            Some('\\') => escape(scanner, text)?,
            Some(other) => text.push(other),
        }
    }
    Ok(())
}

/// Adds what follows a backslash to `text`.
fn escape(scanner: &mut Scanner<'_>, text: &mut String) -> Read<()> {
    let start = scanner.offset - 1;
    let character = match scanner.take() {
        None | Some('\n') => return Ok(()),
        Some('a') => Some('\x07'),
        Some('b') => Some('\x08'),
        Some('f') => Some('\x0c'),
        Some('n') => Some('\n'),
        Some('r') => Some('\r'),
        Some('t') => Some('\t'),
        Some('v') => Some('\x0b'),
        Some('x') => scanner.hexadecimal(2).and_then(char::from_u32),
        Some('u') => scanner.hexadecimal(4).and_then(char::from_u32),
        Some('U') => scanner.hexadecimal(8).and_then(char::from_u32),
        Some('N') => {
            let name = scanner
                .eat("{")
                .then(|| scanner.take_while(|next| next != '}'));
            name.and_then(named).filter(|_| scanner.eat("}"))
        }
        Some('0'..='7') => {
            scanner.offset += scanner
                .rest()
                .chars()
                .take(2)
                .take_while(|next| next.is_digit(8))
                .count();
            u32::from_str_radix(scanner.since(start + 1), 8)
                .ok()
                .and_then(char::from_u32)
        }
        Some(itself @ ('\\' | '\'' | '"')) => Some(itself),
        Some(other) => {
            text.push('\\');
            Some(other)
        }
    };
    text.push(character.map_or_else(|| refuse(start, "this escape stands for no character"), Ok)?);
    Ok(())
}
