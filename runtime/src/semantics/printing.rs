//! The directives that print an argument. No argument is ever a number, so the numeric ones
//! only pad.

use super::characters::{is_graphic, name, text_width};
use super::layout::Field;
use super::printed::Printed;
use super::value::Value;
use crate::ending::{Cause, Fault};
use crate::syntax::{Directive, Symbol};

/// The most parameters that any directive takes.
pub(crate) const MAX_PARAMETERS: usize = 7;

/// Prints `argument` as `directive` does. `tape` is what [`Value::Tape`] stands for.
pub(crate) fn print_argument(
    printed: &mut Printed,
    directive: &Directive,
    parameters: [Value; MAX_PARAMETERS],
    argument: Value,
    tape: &[char],
) -> Result<(), Fault> {
    let Directive {
        symbol, colon, at, ..
    } = *directive;
    let start = printed.text().len();
    match (symbol, argument) {
        (Symbol::Plural, _) => return printed.push_str(if at { "ies" } else { "s" }),
        (Symbol::Character, Value::Character(character)) => {
            return print_character(printed, character, colon, at);
        }
        (Symbol::Character, _) => return Err(Cause::ArgumentNotACharacter.into()),
        (Symbol::Aesthetic | Symbol::Standard, Value::Nil) if colon => printed.push_str("()")?,
        _ => print_value(
            printed,
            argument,
            tape,
            matches!(symbol, Symbol::Standard | Symbol::Write),
        )?,
    }
    let field = field_of(directive, parameters)?;
    let count = field.padding(text_width(&printed.text()[start..]))?;
    let pads_right = matches!(symbol, Symbol::Aesthetic | Symbol::Standard | Symbol::Write) && !at;
    let offset = if pads_right {
        printed.text().len()
    } else {
        start
    };
    printed.insert(offset, field.fill(count)?, count)
}

/// The field in which a directive prints something that is not a number.
fn field_of(directive: &Directive, parameters: [Value; MAX_PARAMETERS]) -> Result<Field, Cause> {
    let [first, second, third, fourth, fifth, sixth, _] = parameters;
    let (min_width, fill) = match directive.symbol {
        Symbol::Aesthetic | Symbol::Standard | Symbol::Write => {
            return Ok([first, second, third, fourth].into());
        }
        Symbol::Radix
            if first == Value::Nil
                || second.integer_or(0)? != 0
                || directive.colon
                || directive.at =>
        {
            return Err(Cause::ArgumentNotAnInteger);
        }
        Symbol::Radix => (Value::Nil, Value::Nil),
        Symbol::Fixed => (first, fifth),
        Symbol::Exponential | Symbol::General => (first, sixth),
        // CLISP takes the number of decimal places for the width.
        Symbol::Monetary => (Value::Integer(first.integer_or(2)?), fourth),
        _ => (first, second),
    };
    Ok([min_width, Value::Nil, Value::Nil, fill].into())
}

fn print_value(
    printed: &mut Printed,
    value: Value,
    tape: &[char],
    is_escaped: bool,
) -> Result<(), Fault> {
    match value {
        Value::Nil => printed.push_str("NIL"),
        Value::Integer(integer) => printed.push_str(&integer.to_string()),
        Value::Character(character) => print_character(printed, character, false, is_escaped),
        Value::Tape => {
            for (index, &character) in tape.iter().enumerate() {
                printed.push(if index == 0 { '(' } else { ' ' })?;
                print_character(printed, character, false, is_escaped)?;
            }
            printed.push(')')
        }
    }
}

/// Prints `character` as `~c` does with these modifiers.
pub(crate) fn print_character(
    printed: &mut Printed,
    character: char,
    colon: bool,
    at: bool,
) -> Result<(), Fault> {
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
