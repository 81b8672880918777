//! The directives that print an argument.

mod decimal;
mod float;
mod integer;
mod object;
mod symbol;
mod words;

pub(crate) use integer::print_small;
pub(crate) use object::{Style, print_object};

use crate::kind::ErrorKind;
use crate::semantics::characters::text_width;
use crate::semantics::item::{Item, List};
use crate::semantics::layout::Field;
use crate::semantics::printed::Printed;
use crate::semantics::scalar::Scalar;
use crate::syntax::{Directive, Symbol, closing_symbols, opening_symbols, spacing_symbols};
use integer::Layout;

/// The most parameters that any directive takes.
pub const MAX_PARAMETERS: usize = 7;

type Parameters = [Scalar; MAX_PARAMETERS];

/// Prints `argument` as `directive` does.
#[deny(clippy::wildcard_enum_match_arm)]
pub fn print_argument<'a, L: List<'a>>(
    printed: &mut Printed,
    directive: &Directive,
    parameters: &Parameters,
    argument: Item<'a, L>,
) -> Result<(), ErrorKind> {
    let mut integer = |radix| print_integer(printed, directive, parameters, radix, argument);
    match directive.symbol {
        Symbol::Decimal => integer(10),
        Symbol::Binary => integer(2),
        Symbol::Octal => integer(8),
        Symbol::Hexadecimal => integer(16),
        Symbol::Radix => print_in_radix(printed, directive, parameters, argument),
        Symbol::Aesthetic => print_field(printed, directive, parameters, Style::PLAIN, argument),
        Symbol::Standard | Symbol::Write => {
            print_field(printed, directive, parameters, Style::ESCAPED, argument)
        }
        Symbol::Character => {
            let Scalar::Character(character) = argument.scalar() else {
                return Err(ErrorKind::NotACharacter);
            };
            object::print_character(printed, character, directive.colon, directive.at)
        }
        Symbol::Plural => {
            let endings = if directive.at {
                ["ies", "y"]
            } else {
                ["s", ""]
            };
            printed.push_str(endings[usize::from(matches!(argument, Item::Integer(1)))])
        }
        Symbol::Fixed | Symbol::Exponential | Symbol::General | Symbol::Monetary => {
            print_float(printed, directive, parameters, argument)
        }
        Symbol::Break
        | Symbol::Move
        | Symbol::Crash
        | Symbol::Call
        | Symbol::Log
        | spacing_symbols!()
        | opening_symbols!()
        | closing_symbols!() => Err(ErrorKind::Malformed),
    }
}

/// `~a`, `~s` and `~w`.
fn print_field<'a, L: List<'a>>(
    printed: &mut Printed,
    directive: &Directive,
    &[width, step, padding, fill, ..]: &Parameters,
    style: Style,
    argument: Item<'a, L>,
) -> Result<(), ErrorKind> {
    let start = printed.text().len();
    match argument {
        Item::Nil if directive.colon && directive.symbol != Symbol::Write => {
            printed.push_str("()")?
        }
        _ => print_object(printed, argument, style)?,
    }
    if directive.parameters.is_empty() {
        return Ok(());
    }
    let field = Field::from([width, step, padding, fill]);
    let count = field.padding(text_width(&printed.text()[start..]))?;
    let offset = if directive.at {
        start
    } else {
        printed.text().len()
    };
    printed.insert(offset, field.fill(count)?, count)
}

/// `~d`, `~b`, `~o` and `~x`, which pad what is no integer but give it no sign or separators.
fn print_integer<'a, L: List<'a>>(
    printed: &mut Printed,
    directive: &Directive,
    &[width, fill, separator, group, ..]: &Parameters,
    radix: i64,
    argument: Item<'a, L>,
) -> Result<(), ErrorKind> {
    let is_integer = matches!(argument, Item::Integer(_) | Item::Large(_));
    let layout = Layout {
        width,
        fill,
        groups: (is_integer && directive.colon).then_some((separator, group)),
        is_signed: is_integer && directive.at,
    };
    layout.print(printed, argument, Scalar::Integer(radix))
}

/// `~r`. With a radix, CLISP treats any number as it does an integer.
fn print_in_radix<'a, L: List<'a>>(
    printed: &mut Printed,
    directive: &Directive,
    &[radix, width, fill, separator, group, ..]: &Parameters,
    argument: Item<'a, L>,
) -> Result<(), ErrorKind> {
    let Directive { colon, at, .. } = *directive;
    if radix == Scalar::Nil {
        let integer = argument.to_integer().ok_or(ErrorKind::NotAnInteger)?;
        return match (at, colon) {
            (true, _) => words::roman(printed, &integer, colon),
            (false, _) => words::english(printed, integer, colon),
        };
    }
    if (width.integer_or(0)? != 0 || colon || at) && argument.is_negative().is_none() {
        return Err(ErrorKind::NotAnInteger);
    }
    let layout = Layout {
        width,
        fill,
        groups: colon.then_some((separator, group)),
        is_signed: at,
    };
    layout.print(printed, argument, radix)
}

/// `~f`, `~e`, `~g` and `~$`, which only pad what is no number.
fn print_float<'a, L: List<'a>>(
    printed: &mut Printed,
    directive: &Directive,
    parameters: &Parameters,
    argument: Item<'a, L>,
) -> Result<(), ErrorKind> {
    if let Some(number) = decimal::Decimal::of(argument) {
        return float::print(printed, directive, parameters, number);
    }
    let (width, fill) = match directive.symbol {
        Symbol::Fixed => (parameters[0], parameters[4]),
        // CLISP takes the number of decimal places for the width.
        Symbol::Monetary => (Scalar::Integer(parameters[0].integer_or(2)?), parameters[3]),
        _ => (parameters[0], parameters[5]),
    };
    let layout = Layout {
        width,
        fill,
        groups: None,
        is_signed: false,
    };
    layout.print(printed, argument, Scalar::Integer(10))
}
