//! Evaluates arguments, and checks the laws that every built-in instruction puts on them.

use super::call::{Site, is_built_in};
use super::{Attempt, Expander, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::{Argument, Item, Operand};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

impl Expander<'_> {
    #[inline(never)]
    pub(super) fn evaluate(
        &mut self,
        arguments: &[Argument],
        scope: Scope<'_>,
    ) -> Attempt<Vec<Value>> {
        let mut values = Vec::with_capacity(arguments.len());
        for argument in arguments {
            match &argument.operand {
                Operand::Value(value) => values.push(value.clone()),
                Operand::Parameter { slot, amount } => {
                    values.push(self.parameter(*slot, *amount, argument.span, scope)?)
                }
                Operand::Range(ends) => values.push(self.range(ends, argument.span, scope)?),
                Operand::Placeholder(placeholder) => {
                    placeholder
                        .extend(scope.arguments, &mut values)
                        .map_err(|reason| self.report_unfit(reason, argument.span))?;
                }
            }
        }
        self.work_left = self.work_left.saturating_sub(values.len());
        Ok(values)
    }

    /// A peek comes last; there is at most one string from the tape; it is as long as the literal.
    /// `next` is the item after the call.
    #[inline(never)]
    pub(super) fn check_tape_arguments(
        &mut self,
        site: &Site<'_>,
        next: Option<&Item>,
        scope: Scope<'_>,
    ) -> Attempt {
        if site.values.len() < 2 || !site.instruction.is_standard() || is_built_in(site.span) {
            return Ok(());
        }
        let before_last = &site.values[..site.values.len() - 1];
        if let Some(index) = before_last
            .iter()
            .position(|value| value.as_read().is_some())
        {
            let diagnostic = self.misplaced_peek(site, next, scope);
            let label = "this peek is followed by another argument";
            return Err(self.report(diagnostic, site.argument_span(index), label));
        }
        match self.uneven_strings(site, next, scope) {
            Some((diagnostic, index, label)) => {
                Err(self.report_value(diagnostic, site.argument_span(index), label))
            }
            None => Ok(()),
        }
    }

    fn misplaced_peek(
        &mut self,
        site: &Site<'_>,
        next: Option<&Item>,
        scope: Scope<'_>,
    ) -> Diagnostic {
        let diagnostic = if site.is_break() {
            break_cannot_peek(site)
        } else {
            Diagnostic::new(codes::MISPLACED_PEEK, "a peek must be the last argument")
                .note("FORMAT reads its arguments in order, and can step back only after the last")
        };
        self.advise(diagnostic, site, site.values.clone(), next, scope)
    }

    /// A diagnostic, the index of the argument at fault, and its label.
    fn uneven_strings(
        &mut self,
        site: &Site<'_>,
        next: Option<&Item>,
        scope: Scope<'_>,
    ) -> Option<(Diagnostic, usize, String)> {
        let name = &site.instruction.name;
        let is_from_tape =
            |value: &Value| matches!(value, Value::ReadString(_) | Value::PeekString(_));
        let index = site.values.iter().rposition(is_from_tape)?;
        if site.values[..index].iter().any(is_from_tape) {
            let diagnostic = Diagnostic::new(
                codes::UNEVEN_STRINGS,
                format!("`{name}` cannot take two strings from the tape"),
            )
            .note("FORMAT has nowhere to keep the first while it reads the second")
            .hint("compare with a literal, or compare neighbours with `BREQ $V, $V`");
            return Some((diagnostic, index, "the second string".to_owned()));
        }
        let mut values = site.values.iter();
        let literal = values.position(|value| matches!(value, Value::String(_)))?;
        let length = site.values[literal].length()?;
        let corrected = match site.values[index] {
            Value::PeekString(_) => Value::PeekString(length),
            _ => Value::ReadString(length),
        };
        if site.values[index] == corrected {
            return None;
        }
        let diagnostic = Diagnostic::new(
            codes::UNEVEN_STRINGS,
            format!("`{name}` is given strings of different lengths"),
        );
        let plural = if length == 1 { "" } else { "s" };
        if site.is_parameter(literal) && !site.is_parameter(index) {
            let hint = format!("pass a string as long as `{}`", site.values[index]);
            let label = format!("this has {length} character{plural}");
            return Some((diagnostic.hint(hint), literal, label));
        }
        let mut values = site.values.clone();
        values[index] = corrected.clone();
        let diagnostic = if self.compiles(site, site.instruction, &values, next, scope) {
            let span = site.argument_span(index);
            diagnostic.fix(format!("write `{corrected}`"), span, corrected.to_string())
        } else {
            self.advise(diagnostic, site, values, next, scope)
        };
        let label = format!("the literal has {length} character{plural}");
        Some((diagnostic, index, label))
    }
}

/// The start of the error for a break that is given a peek.
pub(super) fn break_cannot_peek(site: &Site<'_>) -> Diagnostic {
    let title = format!("`{}` cannot peek", site.instruction.name);
    Diagnostic::new(codes::MISPLACED_PEEK, title)
        .note("a peek steps back after it reads, and a break would skip that step")
}

impl Site<'_> {
    pub(super) fn is_break(&self) -> bool {
        self.instruction.is_standard() && self.instruction.name.starts_with("BR")
    }

    /// Whether the value at `index` is written as a parameter of a macro or of an `EACH`.
    pub(super) fn is_parameter(&self, index: usize) -> bool {
        let argument = self.arguments.get(index);
        argument.is_some_and(|argument| matches!(argument.operand, Operand::Parameter { .. }))
    }

    /// Where the value at `index` was written; the whole call, if a `*` placeholder hides that.
    pub(super) fn argument_span(&self, index: usize) -> Span {
        self.arguments
            .get(index)
            .filter(|_| self.arguments.len() == self.values.len())
            .map_or(self.span, |argument| argument.span)
    }
}
