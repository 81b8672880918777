//! Evaluates arguments, and checks the laws that every built-in instruction puts on them.

use super::call::{Site, is_built_in};
use super::{Attempt, Expander, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::syntax::{Argument, Operand};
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
    #[inline(never)]
    pub(super) fn check_tape_arguments(&mut self, site: &Site<'_>) -> Attempt {
        if !site.instruction.is_built_in() || is_built_in(site.span) {
            return Ok(());
        }
        match misplaced_peek(site).or_else(|| uneven_strings(site)) {
            Some((diagnostic, index, label)) => {
                Err(self.report(diagnostic, site.argument_span(index), label))
            }
            None => Ok(()),
        }
    }
}

impl Site<'_> {
    /// Where the value at `index` was written; the whole call, if a `*` placeholder hides that.
    pub(super) fn argument_span(&self, index: usize) -> Span {
        self.arguments
            .get(index)
            .filter(|_| self.arguments.len() == self.values.len())
            .map_or(self.span, |argument| argument.span)
    }
}

/// A diagnostic, the index of the argument at fault, and its label.
type Breach = (Diagnostic, usize, String);

fn misplaced_peek(site: &Site<'_>) -> Option<Breach> {
    let (_, before_last) = site.values.split_last()?;
    let index = before_last
        .iter()
        .position(|value| value.as_read().is_some())?;
    let diagnostic = Diagnostic::new(codes::MISPLACED_PEEK, "a peek must be the last argument")
        .note("FORMAT reads its arguments in order, and can step back only after the last")
        .hint("swap the arguments, turning a `<` test into a `>` test if need be");
    Some((
        diagnostic,
        index,
        "this peek is followed by another argument".to_owned(),
    ))
}

fn uneven_strings(site: &Site<'_>) -> Option<Breach> {
    let name = &site.instruction.name;
    let is_from_tape = |value: &Value| matches!(value, Value::ReadString(_) | Value::PeekString(_));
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
    let read = &site.values[index];
    let literal = site
        .values
        .iter()
        .find(|value| matches!(value, Value::String(_)))?
        .length()?;
    let corrected = if read.as_read().is_some() {
        Value::PeekString(literal)
    } else {
        Value::ReadString(literal)
    };
    (*read != corrected).then(|| {
        let diagnostic = Diagnostic::new(
            codes::UNEVEN_STRINGS,
            format!("`{name}` is given strings of different lengths"),
        );
        let label = format!(
            "the literal has {literal} character{}",
            if literal == 1 { "" } else { "s" }
        );
        (
            diagnostic.fix(
                format!("write `{corrected}`"),
                site.argument_span(index),
                corrected.to_string(),
            ),
            index,
            label,
        )
    })
}
