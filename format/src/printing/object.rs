//! The Lisp printer: any value as `princ` or `prin1` shows it.

use super::float::print_free;
use super::integer::{print_large, print_small};
use super::symbol::print_symbol;
use crate::kind::ErrorKind;
use crate::semantics::characters::{is_graphic, name};
use crate::semantics::item::{Item, List, Package};
use crate::semantics::printed::Printed;
use crate::semantics::scalar::Scalar;

/// The printer's variables that directives change.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    /// Whether the output should read back.
    pub(super) is_escaped: bool,
    pub(super) radix: Scalar,
}

impl Style {
    pub(crate) const PLAIN: Style = Style {
        is_escaped: false,
        radix: Scalar::Nil,
    };
    pub(crate) const ESCAPED: Style = Style {
        is_escaped: true,
        radix: Scalar::Nil,
    };
}

/// Prints `item` on one line. It keeps its own stack, so that no nesting overflows the real one.
pub(crate) fn print_object<'a, L: List<'a>>(
    printed: &mut Printed,
    item: Item<'a, L>,
    style: Style,
) -> Result<(), ErrorKind> {
    let Some(outermost) = print_start(printed, item, style)? else {
        return Ok(());
    };
    // Each open list, and the index of its next element. The tail counts as one past the last.
    let mut open = vec![(outermost, 0)];
    while let Some((list, index)) = open.last_mut() {
        let next = match list.tail() {
            _ if *index < list.length() => {
                Some((if *index == 0 { "" } else { " " }, list.get(*index)))
            }
            Some(tail) if *index == list.length() => Some((" . ", tail)),
            _ => None,
        };
        *index += 1;
        if let Some((separator, element)) = next {
            printed.push_str(separator)?;
            open.extend(print_start(printed, element, style)?.map(|list| (list, 0)));
        } else {
            printed.push(')')?;
            open.pop();
        }
    }
    Ok(())
}

/// Prints an atom, or else an opening bracket, and then gives the elements that it encloses.
#[inline]
fn print_start<'a, L: List<'a>>(
    printed: &mut Printed,
    mut item: Item<'a, L>,
    style: Style,
) -> Result<Option<L>, ErrorKind> {
    while let Some((prefix, quoted)) = abbreviation(item) {
        printed.push_str(prefix)?;
        item = quoted;
    }
    match item {
        Item::List(list) => return printed.push('(').map(|()| Some(list)),
        Item::Vector(list) => return printed.push_str("#(").map(|()| Some(list)),
        Item::Nil => printed.push_str("NIL")?,
        Item::Integer(integer) => print_small(printed, integer, style.radix)?,
        Item::Large(integer) => print_large(printed, integer, style.radix)?,
        Item::Ratio(ratio) => {
            print_large(printed, &ratio.numerator, style.radix)?;
            printed.push('/')?;
            print_large(printed, ratio.denominator.as_ibig(), style.radix)?;
        }
        Item::Float(float) => print_free(printed, float)?,
        Item::Character(character) => print_character(printed, character, false, style.is_escaped)?,
        Item::String(text) | Item::Letter(text) if style.is_escaped => {
            print_quoted(printed, text, '"')?
        }
        Item::Symbol(name, package) if style.is_escaped => print_symbol(printed, name, package)?,
        Item::String(text) | Item::Letter(text) | Item::Symbol(text, _) => {
            printed.push_str(text)?
        }
    }
    Ok(None)
}

/// CLISP prints `(quote x)` as `'x`, and `(function x)` as `#'x`.
#[inline]
fn abbreviation<'a, L: List<'a>>(item: Item<'a, L>) -> Option<(&'static str, Item<'a, L>)> {
    let Item::List(list) = item else { return None };
    let prefix = match list.get(0) {
        Item::Symbol("QUOTE", Package::Current) => "'",
        Item::Symbol("FUNCTION", Package::Current) => "#'",
        _ => return None,
    };
    (list.length() == 2 && list.tail().is_none()).then(|| (prefix, list.get(1)))
}

pub(super) fn print_quoted(
    printed: &mut Printed,
    text: &str,
    quote: char,
) -> Result<(), ErrorKind> {
    printed.push(quote)?;
    for character in text.chars() {
        if character == quote || character == '\\' {
            printed.push('\\')?;
        }
        printed.push(character)?;
    }
    printed.push(quote)
}

/// Prints `character` as `~c` does with these modifiers.
pub(super) fn print_character(
    printed: &mut Printed,
    character: char,
    colon: bool,
    at: bool,
) -> Result<(), ErrorKind> {
    let is_named = if colon {
        character == ' ' || !is_graphic(character)
    } else if at {
        printed.push_str("#\\")?;
        !character.is_ascii_graphic()
    } else {
        false
    };
    if is_named {
        printed.push_str(&name(character))
    } else {
        printed.push(character)
    }
}
