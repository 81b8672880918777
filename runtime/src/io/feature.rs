//! The test after `#+` or `#-`, which decides whether the next object counts.

use super::lisp::{MALFORMED, is_whitespace, read_token};
use super::readers::Echo;
use crate::ending::Fault;
use crate::stack::with_stack;
use crate::syntax::MAX_NESTING;

/// The `*features*` of CLISP on 64-bit Linux.
const FEATURES: &str = "READLINE REGEXP WILDCARD SYSCALLS I18N LOOP COMPILER CLOS MOP CLISP ANSI-CL \
    COMMON-LISP LISP=CL INTERPRETER LOGICAL-PATHNAMES SOCKETS GENERIC-STREAMS SCREEN FFI GETTEXT \
    UNICODE BASE-CHAR=CHARACTER WORD-SIZE=64 PC386 UNIX";

/// No feature has a name this long, so no more of one is kept.
const MAX_NAME_LENGTH: usize = 32;

enum Expression {
    Symbol(String),
    List { holds: bool },
    EndOfList,
}

/// Reads a feature expression, made of symbols, `and`, `or` and `not`, and says whether it holds.
pub(super) fn read_feature(input: &mut Echo<'_, '_>) -> Result<bool, Fault> {
    read_operand(input, 0)?.ok_or(MALFORMED)
}

/// Whether the next expression holds, or `None` at the end of a list.
fn read_operand(input: &mut Echo<'_, '_>, depth: usize) -> Result<Option<bool>, Fault> {
    Ok(match read_expression(input, depth)? {
        Expression::Symbol(name) => Some(FEATURES.split(' ').any(|feature| feature == name)),
        Expression::List { holds } => Some(holds),
        Expression::EndOfList => None,
    })
}

fn read_expression(input: &mut Echo<'_, '_>, depth: usize) -> Result<Expression, Fault> {
    loop {
        match input.require()? {
            '(' if depth < MAX_NESTING => {
                return with_stack(|| read_list(input, depth + 1))
                    .map(|holds| Expression::List { holds });
            }
            ')' => return Ok(Expression::EndOfList),
            ';' => input.read_line()?,
            '(' | '"' | '\'' | '`' | ',' | '#' => return Err(MALFORMED),
            space if is_whitespace(space) => {}
            first => {
                input.unread(first);
                return read_symbol(input).map(Expression::Symbol);
            }
        }
    }
}

fn read_list(input: &mut Echo<'_, '_>, depth: usize) -> Result<bool, Fault> {
    let operator = match read_expression(input, depth)? {
        Expression::Symbol(name) => name,
        Expression::EndOfList => return Ok(false),
        Expression::List { .. } => return Err(MALFORMED),
    };
    let (mut operands, mut holding) = (0_u64, 0);
    while let Some(holds) = read_operand(input, depth)? {
        operands += 1;
        holding += u64::from(holds);
    }
    match operator.as_str() {
        "AND" => Ok(holding == operands),
        "OR" => Ok(holding > 0),
        "NOT" if operands == 1 => Ok(holding == 0),
        _ => Err(MALFORMED),
    }
}

/// Reads a keyword's name. Numbers, dots, control characters and packages are refused.
fn read_symbol(input: &mut Echo<'_, '_>) -> Result<String, Fault> {
    let mut name = String::new();
    let (mut is_refused, mut is_number) = (false, true);
    read_token(input, |character, is_escaped| {
        is_number &= !is_escaped && (character.is_ascii_digit() || character == '.');
        is_refused |= !is_escaped && character.is_control();
        if character == ':' && !is_escaped {
            is_refused |= !name.is_empty();
        } else if name.len() < MAX_NAME_LENGTH {
            name.push(if is_escaped {
                character
            } else {
                character.to_ascii_uppercase()
            });
        }
    })?;
    if is_refused || (is_number && !name.is_empty()) {
        Err(MALFORMED)
    } else {
        Ok(name)
    }
}
