//! Effects, as calls of the library.

use super::literal;
use super::survey::is_in_lisp_syntax;
use crate::io::Reader;
use crate::ir::alphabet::Alphabet;
use crate::ir::effect::{Effect, NIL, Operand};
use crate::semantics::value::Value;
use crate::syntax::{Directive, Symbol};

/// The statements for `effect`, where the pointer is `offset` cells past `at`.
pub(super) fn statements(effect: &Effect, offset: i64, alphabet: &Alphabet) -> Vec<String> {
    let one = |operand| format!("(struct value){}", value(operand, offset));
    let array = |operands: &[Operand], length: usize| {
        // The elements that are left out are NIL, but C wants at least one.
        let given = operands.iter().rposition(|&operand| operand != NIL);
        let values = (0..=given.unwrap_or(0)).map(|index| *operands.get(index).unwrap_or(&NIL));
        let values = Vec::from_iter(values.map(|operand| value(operand, offset))).join(", ");
        format!("(struct value[{length}]){{{values}}}")
    };
    vec![match *effect {
        Effect::Text(ref cells) => {
            return literal::printing(&Vec::from_iter(alphabet.width.codes(cells)));
        }
        // The library forgets them whenever it takes text back.
        Effect::ForgetColumns(_) => return Vec::new(),
        Effect::Repeat(character, count) => {
            let character = literal::cell(character);
            format!(
                "out = repeat(out, {character}, count_or({}, 1));",
                one(count)
            )
        }
        Effect::FreshLine(count) => format!("out = fresh_line(out, {});", one(count)),
        Effect::Tabulate {
            parameters,
            is_relative,
        } => format!(
            "out = tabulate(out, {}, {});",
            u8::from(is_relative),
            array(&parameters, 2)
        ),
        Effect::Print(ref directive, ref parameters, argument) => format!(
            "out = print(out, '{}', {}, {}, {}, {});",
            directive.symbol,
            modifiers(directive.colon, directive.at),
            spelling(directive),
            one(argument),
            array(parameters, 7)
        ),
        Effect::Read(reader) => format!("out = {}(out);", reading(reader)),
        Effect::Fold { mark, colon, at } => {
            format!("convert_case(out, mark_{mark}, {});", modifiers(colon, at))
        }
        Effect::OpenField(parameters) => format!("open_field(out, {});", array(&parameters, 4)),
        Effect::EndClause => "end_clause(out);".to_owned(),
        Effect::Overflow(parameters) => format!("set_line({});", array(&parameters, 2)),
        Effect::CloseField { colon, at } => format!("out = close_field({});", modifiers(colon, at)),
    }]
}

/// Whether `effect` looks at cells that were printed before it, so that no copy may be put off.
pub(super) fn reads_printed(effect: &Effect) -> bool {
    matches!(
        effect,
        Effect::FreshLine(_) | Effect::Tabulate { .. } | Effect::Fold { .. } | Effect::OpenField(_)
    )
}

/// The initializer of a `struct value`.
pub(super) fn value(operand: Operand, offset: i64) -> String {
    match operand {
        Operand::Known(Value::Nil) => "{NIL, 0}".to_owned(),
        Operand::Known(Value::Integer(integer)) => format!("{{INTEGER, {integer}}}"),
        Operand::Known(Value::Character(code)) => format!("{{CHARACTER, {}}}", literal::cell(code)),
        Operand::Known(_) => "{TAPE, 0}".to_owned(),
        Operand::Cell(cell) => format!("{{CHARACTER, at[{}]}}", offset + cell),
        Operand::Remaining(cell) => format!("{{INTEGER, {}}}", room_ahead(offset + cell)),
    }
}

/// How many cells there are from the one at `offset` on.
pub(super) fn room_ahead(offset: i64) -> String {
    plus("end - at", -offset)
}

pub(super) fn plus(expression: &str, amount: i64) -> String {
    match amount {
        0 => expression.to_owned(),
        1.. => format!("{expression} + {amount}"),
        _ => format!("{expression} - {}", amount.unsigned_abs()),
    }
}

pub(super) fn modifiers(colon: bool, at: bool) -> &'static str {
    ["PLAIN", "COLON", "AT", "COLON_AT"][usize::from(colon) + 2 * usize::from(at)]
}

/// The function that prints one character for `directive`.
pub(super) fn spelling(directive: &Directive) -> &'static str {
    match directive.symbol {
        _ if is_in_lisp_syntax(directive) => "in_lisp_syntax",
        Symbol::Character if directive.colon => "by_name",
        _ => "as_it_is",
    }
}

/// The function for `reader`. A program that reads objects has been refused by now.
pub(super) fn reading(reader: Reader) -> &'static str {
    match reader {
        Reader::Character => "read_char",
        Reader::CharacterNoHang => "read_char_no_hang",
        Reader::Line => "read_line",
        Reader::Object | Reader::ObjectPreservingWhitespace => unreachable!("C reads no objects"),
    }
}
