//! Finds a call that does what a refused one meant. Each is tried before it is suggested.

use std::mem::take;

use super::call::Site;
use super::{Expander, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::graph::value_text;
use crate::languages::sixmat::rules::Instruction;
use crate::languages::sixmat::syntax::{Body, Item, ItemKind};
use crate::languages::sixmat::value::Value;

/// The comparisons that change when their arguments are swapped.
const MIRRORED: [(&str, &str); 4] = [("LT", "GT"), ("GT", "LT"), ("LE", "GE"), ("GE", "LE")];

impl<'a> Expander<'a> {
    /// Gives `diagnostic` a hint for the call at `site`, which has a peek that it cannot have.
    /// `values` are its arguments, with any other fault corrected.
    pub(super) fn advise(
        &mut self,
        diagnostic: Diagnostic,
        site: &Site<'_>,
        values: Vec<Value>,
        next: Option<&Item>,
        scope: Scope<'_>,
    ) -> Diagnostic {
        let values = with_characters(values);
        let swapped: Vec<_> = values.iter().rev().cloned().collect();
        if let Some(mirror) = self.mirror_of(site)
            && self.compiles(site, mirror, &swapped, next, scope)
        {
            let [first, second] =
                [0, 1].map(|index| self.to_write(site, index, &values[index], value_text));
            let shown = format!("{} {second}, {first}", mirror.name);
            let hint = format!("swap the arguments: `{shown}`");
            if !self.is_in_program(site.span) {
                return diagnostic.hint(hint);
            }
            let [first, second] =
                [0, 1].map(|index| self.to_write(site, index, &values[index], Value::to_string));
            let replacement = format!("{} {second}, {first}", mirror.name);
            return diagnostic.fix(hint, site.span, replacement);
        }
        let as_read = |value: &Value| value.as_read().unwrap_or_else(|| value.clone());
        let reads: Vec<_> = values.iter().map(as_read).collect();
        if reads == values || !self.compiles(site, site.instruction, &reads, next, scope) {
            return diagnostic.hint(format!(
                "write the call in one of the forms that `sixmat explain {}` lists",
                site.instruction.name.trim_end_matches('!')
            ));
        }
        let written = |(index, value)| self.to_write(site, index, value, value_text);
        let arguments: Vec<_> = reads.iter().enumerate().map(written).collect();
        let call = format!("{} {}", site.instruction.name, arguments.join(", "));
        diagnostic.hint(if values.iter().any(|value| value.length().is_some()) {
            format!("read with `{call}`, or peek at a string with `CASES!`")
        } else if site.is_break() {
            format!("read with `{call}`, and step `BACK` both after it and after its block")
        } else {
            format!("read with `{call}`, and then step `BACK`")
        })
    }

    /// What to write at `site` for the argument at `index` to be `value`. A parameter stays, so that
    /// the text can be pasted, unless it holds the peek that must go.
    fn to_write(
        &self,
        site: &Site<'_>,
        index: usize,
        value: &Value,
        show: fn(&Value) -> String,
    ) -> String {
        let is_replaced = site.values[index].as_read().is_some() && site.values[index] != *value;
        if site.is_parameter(index) && !is_replaced {
            self.text_at(site.argument_span(index)).to_owned()
        } else {
            show(value)
        }
    }

    /// The comparison that means the same with its two arguments swapped.
    fn mirror_of(&self, site: &Site<'_>) -> Option<&'a Instruction> {
        let name = &site.instruction.name;
        let (family, test) = (name.get(..2)?, name.get(2..4)?);
        if site.values.len() != 2 || !matches!(family, "IF" | "CR") {
            return None;
        }
        let mirrored = MIRRORED.iter().find(|pair| pair.0 == test);
        let test = mirrored.map_or(test, |pair| pair.1);
        self.rules.find(&format!("{family}{test}!"), false)
    }

    /// Whether `instruction` with `values` would expand in place of `site`. Nothing is reported,
    /// and nothing is added to the program.
    pub(super) fn compiles(
        &mut self,
        site: &Site<'_>,
        instruction: &Instruction,
        values: &[Value],
        next: Option<&Item>,
        scope: Scope<'_>,
    ) -> bool {
        // Advice is not sought for a call that is itself only advice.
        if self.is_trying_advice {
            return false;
        }
        let trial = Site {
            instruction,
            values: values.to_vec(),
            ..*site
        };
        let empty_body = next.and_then(Item::bracket).map(|bracket| Item {
            kind: ItemKind::Body(Body {
                bracket,
                items: Vec::new(),
            }),
            span: site.span,
        });
        let kept = (take(self.diagnostics), take(&mut self.reported));
        let (pending, calls, has_given_up) =
            (self.pending.len(), self.calls.len(), self.has_given_up);
        self.is_trying_advice = true;
        let result = self.instruction(&trial, &mut empty_body.as_slice(), scope);
        self.is_trying_advice = false;
        (*self.diagnostics, self.reported) = kept;
        self.pending.truncate(pending);
        self.calls.truncate(calls);
        self.has_given_up = has_given_up;
        result.is_ok()
    }
}

/// `values` with each string of one character made a character, if `?V` is among them.
fn with_characters(mut values: Vec<Value>) -> Vec<Value> {
    if values.contains(&Value::PeekCharacter) {
        for value in &mut values {
            if let Value::String(string) = value
                && let Some((first, rest)) = string.split_first()
                && rest.as_str().is_empty()
            {
                *value = Value::Character(first);
            }
        }
    }
    values
}
