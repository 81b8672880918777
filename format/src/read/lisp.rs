//! Lisp's notation, and the words of a command line.

use super::number;
use super::scanner::{Read, ReadError, Scanner, check_nesting, refuse};
use crate::semantics::characters::{named, to_upper};
use crate::semantics::item::Package;
use crate::value::Value;

const OBJECT_STARTS: [char; 3] = ['(', '"', '#'];

/// Reads one Lisp object. Every float is a double, and there are no packages.
///
/// # Errors
///
/// The text is malformed, or holds more than one object.
pub fn lisp(text: &str) -> Result<Value<'static>, ReadError> {
    let mut scanner = Scanner::new(text);
    let value = object(&mut scanner)?;
    skip_blanks(&mut scanner)?;
    match scanner.peek() {
        None => Ok(value),
        Some(_) => scanner.expected("nothing after the value"),
    }
}

/// Reads a word of a command line. One that starts with `(`, `"` or `#`, a number, `nil` and `t`
/// are read as [`lisp`]. Any other word is that string.
///
/// # Errors
///
/// It is Lisp, and malformed.
pub fn word(text: &str) -> Result<Value<'static>, ReadError> {
    if text.starts_with(OBJECT_STARTS)
        || ["nil", "t"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(text))
    {
        return lisp(text);
    }
    number::lisp(text, 0).unwrap_or_else(|| Ok(Value::string(text.to_owned())))
}

/// Reads each [`word`] of a text. White space separates them, except inside a Lisp object.
///
/// # Errors
///
/// The first word that is malformed.
pub fn words(text: &str) -> Result<Vec<Value<'static>>, ReadError> {
    let (mut scanner, mut values) = (Scanner::new(text), Vec::new());
    loop {
        scanner.take_while(is_blank);
        let start = scanner.offset;
        values.push(match scanner.peek() {
            None => return Ok(values),
            Some(first) if OBJECT_STARTS.contains(&first) => object(&mut scanner)?,
            Some(_) => word(scanner.take_while(|next| !is_blank(next)))
                .or_else(|error| refuse(start + error.offset, error.message))?,
        });
        if scanner.peek() == Some(')') {
            return refuse(scanner.offset, "this `)` closes nothing");
        }
    }
}

/// Something that has begun, and waits for more objects.
enum Open {
    List(Vec<Value<'static>>),
    /// A list whose dot has been read, and perhaps what follows it.
    Dotted(Vec<Value<'static>>, Option<Value<'static>>),
    Vector(Vec<Value<'static>>),
    /// `'` or `#'`, with the symbol that it stands for.
    Prefix(&'static str),
}

/// Reads an object without recursion.
fn object(scanner: &mut Scanner<'_>) -> Read {
    let mut open: Vec<(Open, usize)> = Vec::new();
    loop {
        skip_blanks(scanner)?;
        let start = scanner.offset;
        if let Some(opened) = opening(scanner) {
            check_nesting(open.len(), start)?;
            open.push((opened, start));
            continue;
        }
        let mut value = match (scanner.peek(), open.last_mut()) {
            (None, Some((Open::Prefix(_), _)) | None) => return scanner.expected("a value"),
            (None, Some((_, opener))) => return refuse(*opener, "this `(` is never closed"),
            (Some(')'), _) => close(open.pop().map(|last| last.0), scanner)?,
            (Some('.'), Some((last, _))) if scanner.rest()[1..].starts_with(ends_token) => {
                match last {
                    Open::List(elements) if !elements.is_empty() => {
                        *last = Open::Dotted(std::mem::take(elements), None)
                    }
                    _ => {
                        return refuse(
                            start,
                            "a dot may stand only before the last element of a list",
                        );
                    }
                }
                scanner.take();
                continue;
            }
            _ => atom(scanner)?,
        };
        while let Some((Open::Prefix(name), _)) =
            open.pop_if(|last| matches!(last.0, Open::Prefix(_)))
        {
            value = Value::list([Value::symbol(name), value]);
        }
        match open.last_mut() {
            None => return Ok(value),
            Some((Open::List(elements) | Open::Vector(elements), _)) => elements.push(value),
            Some((Open::Dotted(_, tail @ None), _)) => *tail = Some(value),
            Some(_) => return refuse(start, "only one value may follow a dot"),
        }
    }
}

fn opening(scanner: &mut Scanner<'_>) -> Option<Open> {
    Some(match () {
        () if scanner.eat("(") => Open::List(Vec::new()),
        () if scanner.eat("#(") => Open::Vector(Vec::new()),
        () if scanner.eat("'") => Open::Prefix("QUOTE"),
        () if scanner.eat("#'") => Open::Prefix("FUNCTION"),
        () => return None,
    })
}

fn close(open: Option<Open>, scanner: &mut Scanner<'_>) -> Read {
    let value = match open {
        Some(Open::List(elements)) => Value::list(elements),
        Some(Open::Vector(elements)) => Value::vector(elements),
        Some(Open::Dotted(elements, Some(tail))) => Value::dotted(elements, tail),
        Some(Open::Dotted(_, None) | Open::Prefix(_)) | None => return scanner.expected("a value"),
    };
    scanner.take();
    Ok(value)
}

fn is_blank(character: char) -> bool {
    matches!(character, '\t'..='\r' | ' ' | '\u{a0}')
}

fn ends_token(character: char) -> bool {
    is_blank(character) || "\"'(),;`".contains(character)
}

fn skip_blanks(scanner: &mut Scanner<'_>) -> Read<()> {
    loop {
        scanner.take_while(is_blank);
        let start = scanner.offset;
        if scanner.eat(";") {
            scanner.take_while(|next| next != '\n');
        } else if scanner.eat("#|") {
            let mut depth = 1_usize;
            while depth > 0 {
                if scanner.eat("|#") {
                    depth -= 1;
                } else if scanner.eat("#|") {
                    depth += 1;
                } else if scanner.take().is_none() {
                    return refuse(start, "this comment is never closed by `|#`");
                }
            }
        } else {
            return Ok(());
        }
    }
}

fn atom(scanner: &mut Scanner<'_>) -> Read {
    let start = scanner.offset;
    if scanner.eat("\"") {
        let mut text = String::new();
        return delimited(scanner, '"', &mut text).map(|()| Value::string(text));
    }
    if scanner.eat("#") {
        return dispatched(scanner, start);
    }
    if scanner.eat(":") {
        return Ok(Value::keyword(name(scanner)?));
    }
    let name = name(scanner)?;
    match scanner.since(start) {
        "" => scanner.expected("a value"),
        token if token.bytes().all(|byte| byte == b'.') => refuse(start, "dots alone are no value"),
        token => number::lisp(token, start).unwrap_or_else(|| Ok(Value::symbol(name))),
    }
}

/// Reads what follows the `#` at `start`.
fn dispatched(scanner: &mut Scanner<'_>, start: usize) -> Read {
    let digits = scanner.take_while(|next| next.is_ascii_digit());
    let radix = match (
        digits,
        scanner.take().map(|letter| letter.to_ascii_lowercase()),
    ) {
        ("", Some('\\')) => return character(scanner, start),
        ("", Some(':')) => return Ok(Value::symbol_in(name(scanner)?.into(), Package::Uninterned)),
        ("", Some('b')) => 2,
        ("", Some('o')) => 8,
        ("", Some('x')) => 16,
        (_, Some('r')) => match digits.parse() {
            Ok(radix @ 2..=36) => radix,
            _ => return refuse(start, "a radix must be from 2 to 36"),
        },
        _ => {
            return refuse(
                start,
                "`#` must begin a character such as `#\\a`, a vector such as `#(1 2)` or a number such as `#xFF`",
            );
        }
    };
    let token = scanner.take_while(|next| !ends_token(next));
    number::rational(token, radix, start)
        .unwrap_or_else(|| refuse(start, format!("this is no number in radix {radix}")))
}

fn character(scanner: &mut Scanner<'_>, start: usize) -> Read {
    let name_start = scanner.offset;
    let Some(first) = scanner.take() else {
        return scanner.expected("a character");
    };
    if scanner.take_while(|next| !ends_token(next)).is_empty() {
        return Ok(first.into());
    }
    named(scanner.since(name_start)).map_or_else(
        || refuse(start, "no character has this name"),
        |character| Ok(character.into()),
    )
}

/// Reads a symbol's name, which is in upper case but for what is escaped.
fn name(scanner: &mut Scanner<'_>) -> Read<String> {
    let mut name = String::new();
    while let Some(next) = scanner.peek().filter(|next| !ends_token(*next)) {
        let offset = scanner.offset;
        scanner.take();
        match next {
            '|' => delimited(scanner, '|', &mut name)?,
            '\\' => name.push(
                scanner
                    .take()
                    .map_or_else(|| scanner.expected("a character"), Ok)?,
            ),
            ':' => {
                return refuse(
                    offset,
                    "there are no packages, so a symbol with a `:` must be between bars",
                );
            }
            _ => name.push(to_upper(next)),
        }
    }
    Ok(name)
}

/// Adds to `text` what comes before the next `quote` that has no backslash. One has just been read.
fn delimited(scanner: &mut Scanner<'_>, quote: char, text: &mut String) -> Read<()> {
    let start = scanner.offset - 1;
    loop {
        text.push_str(scanner.take_while(|next| next != quote && next != '\\'));
        match scanner.take() {
            Some('\\') => text.extend(scanner.take()),
            Some(_) => return Ok(()),
            None => return refuse(start, format!("this `{quote}` is never closed")),
        }
    }
}
