//! The values of parameters and ranges.

use sixmat_runtime::syntax::FORM_FEED_SIGN;

use super::{Attempt, Expander, Failed, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::value_text;
use crate::languages::sixmat::range::Range;
use crate::languages::sixmat::syntax::placeholder::neighbour;
use crate::languages::sixmat::syntax::{Argument, Operand};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

impl Expander<'_> {
    /// The value of the parameter in `slot`, which is used at `span`.
    #[inline(never)]
    pub(super) fn parameter(
        &mut self,
        slot: usize,
        amount: Option<i64>,
        span: Span,
        scope: Scope<'_>,
    ) -> Attempt<Value> {
        // A slot is missing only inside a header that has been refused.
        let value = scope.parameters.get(slot).ok_or(Failed)?;
        let Some(amount) = amount else {
            return Ok(value.clone());
        };
        add(value, amount).map_err(|(title, hint)| {
            let diagnostic = Diagnostic::new(codes::NO_NEIGHBOUR, title).hint(hint);
            let label = format!("the parameter is {}", value_text(value));
            match value {
                Value::Integer(_) | Value::Character(_) => self.report(diagnostic, span, label),
                _ => self.report_value(diagnostic, span, label),
            }
        })
    }

    #[inline(never)]
    pub(super) fn range(
        &mut self,
        ends: &[Argument; 2],
        span: Span,
        scope: Scope<'_>,
    ) -> Attempt<Value> {
        let values = self.evaluate(ends, scope)?;
        if let [first, last] = &values[..]
            && let Some(range) = Range::new(first, last)
        {
            return Ok(Value::Range(range));
        }
        let hint = if values.iter().any(|value| matches!(value, Value::String(_))) {
            "put characters in single quotes, as in `'a'..'z'`"
        } else {
            "write literals of one kind, or parameters that stand for them; the tape is not known while compiling"
        };
        let diagnostic = Diagnostic::new(
            codes::BAD_RANGE,
            "a range runs between two integers or two characters",
        )
        .hint(hint);
        let range = Vec::from_iter(values.iter().map(value_text)).join("..");
        let is_passed = |end: &&Argument| matches!(end.operand, Operand::Parameter { .. });
        let is_end = |value: &Value| matches!(value, Value::Integer(_) | Value::Character(_));
        let wrong = ends.iter().zip(&values).find(|(_, value)| !is_end(value));
        Err(match wrong.map(|(end, _)| end).filter(is_passed) {
            Some(end) => self.report_value(
                diagnostic,
                end.span,
                format!("this makes the range {range}"),
            ),
            None => self.report(diagnostic, span, format!("this is {range}")),
        })
    }
}

/// The value of `operand`, if the parameters that are known so far are enough to find it.
pub(super) fn known_value(operand: &Operand, parameters: &[Value]) -> Option<Value> {
    match operand {
        Operand::Value(value) => Some(value.clone()),
        Operand::Placeholder(_) => None,
        Operand::Parameter { slot, amount: None } => parameters.get(*slot).cloned(),
        Operand::Parameter {
            slot,
            amount: Some(amount),
        } => add(parameters.get(*slot)?, *amount).ok(),
        Operand::Range(ends) => {
            let end = |index: usize| known_value(&ends[index].operand, parameters);
            Range::new(&end(0)?, &end(1)?).map(Value::Range)
        }
    }
}

/// An error is a title and a hint.
fn add(value: &Value, amount: i64) -> Result<Value, (&'static str, &'static str)> {
    const LESS: &str = "use a smaller amount, or end the range sooner";
    match *value {
        // The least integer is no literal.
        Value::Integer(integer) => integer
            .checked_add(amount)
            .filter(|&sum| sum != i64::MIN)
            .map(Value::Integer)
            .ok_or(("this number would not fit in 64 bits", LESS)),
        Value::Character(character) => add_to_character(character, amount)
            .map(Value::Character)
            .ok_or(("there is no character with this code", LESS)),
        _ => Err((
            "only an integer or a character has neighbours",
            "pass a literal; the amount is added while compiling, when the tape is not known",
        )),
    }
}

/// A single step passes over the codes that a range does.
fn add_to_character(character: char, amount: i64) -> Option<char> {
    if let -1..=1 = amount {
        return neighbour(character, amount as i8);
    }
    let code = i64::from(u32::from(character)).checked_add(amount)?;
    char::from_u32(code.try_into().ok()?).filter(|&sum| sum != FORM_FEED_SIGN)
}
