//! `EACH`.

mod estimate;

use std::sync::Arc;

use super::{Attempt, Expander, Failed, Following, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::{Bindings, Origin, value_text};
use crate::languages::sixmat::syntax::{Each, Item, Name};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

impl Expander<'_> {
    /// Calls `expand` on the items that `each` repeats, once for each turn.
    #[inline(never)]
    pub(super) fn repeat(
        &mut self,
        each: &Each,
        site: Span,
        following: Following<'_, '_>,
        scope: Scope<'_>,
        mut expand: impl FnMut(&mut Self, &[Item], Scope<'_>) -> Attempt,
    ) -> Attempt {
        let items = following.first().and_then(Item::body_items).ok_or(Failed)?;
        *following = &following[1..];
        let lists = self.evaluate(&each.lists, scope)?;
        let turns = self.count_turns(each, &lists, site)?;
        let inner = self.least_inner_turns(&lists, turns, items, scope);
        self.check_turns(turns, inner, site)?;
        let mut lists: Vec<_> = lists.iter().map(values_of).collect();
        let failures = self.failures;
        let mut parameters = scope.parameters.to_vec();
        self.work_left = self.work_left.saturating_sub(parameters.len());
        for _ in 0..turns {
            self.charge_for_turn(items.len() + lists.len(), site)?;
            let values: Box<[Value]> = lists.iter_mut().filter_map(Iterator::next).collect();
            parameters.truncate(scope.parameters.len());
            parameters.extend_from_slice(&values);
            let origin = Origin::Turn(Arc::new(Bindings {
                names: Arc::clone(&each.variables),
                values,
            }));
            let inner = Scope {
                parameters: &parameters,
                ..scope
            };
            let turn = self.frame(Step { site, origin }, |expander| {
                expand(expander, items, inner)
            })?;
            if let Some(turn) = turn {
                self.push_call(site, turn, true);
            }
            // Once a turn has had an error, the later ones would mostly repeat it.
            if self.failures > failures {
                break;
            }
        }
        Ok(())
    }

    /// The length that all the `lists` of `each` must have.
    fn count_turns(&mut self, each: &Each, lists: &[Value], site: Span) -> Attempt<u64> {
        let span_of = |index: usize| each.lists.get(index).map_or(site, |list| list.span);
        let mut turns = None;
        for (index, list) in lists.iter().enumerate() {
            let Some(length) = length_of(list) else {
                return Err(self.report_no_list(list, span_of(index)));
            };
            let first = *turns.get_or_insert(length);
            if length != first {
                let diagnostic = Diagnostic::new(
                    codes::BAD_LIST,
                    "the lists of `EACH` must be equally long",
                )
                .related(span_of(0), describe_length(&lists[0], first))
                .hint("they move in step; for every pair of values, put one `EACH` inside another");
                return Err(self.report(diagnostic, span_of(index), describe_length(list, length)));
            }
        }
        Ok(turns.unwrap_or(0))
    }

    fn report_no_list(&mut self, value: &Value, span: Span) -> Failed {
        let hint = match value {
            Value::Integer(count) => format!("to count, write a range such as `1..{count}`"),
            Value::Character(_) => "put the characters in double quotes".to_owned(),
            _ => "`EACH` repeats while compiling; to repeat over the tape, use `LOOP`".to_owned(),
        };
        let diagnostic = Diagnostic::new(
            codes::BAD_LIST,
            "`EACH` takes its values from a string or a range",
        )
        .hint(hint);
        self.report_value(
            diagnostic,
            span,
            format!("{} is {}", value_text(value), value.description()),
        )
    }
}

/// Fails if the unknown `name` is `EACH`. Its variables would be unknown names too, so the rest of
/// it is passed over.
pub(super) fn skip_malformed_each(name: &Name, following: Following<'_, '_>) -> Attempt {
    if &*name.text != "EACH" {
        return Ok(());
    }
    let body = following
        .iter()
        .position(|item| item.body_items().is_some());
    *following = &following[body.map_or(following.len(), |body| body + 1)..];
    Err(Failed)
}

fn describe_length(list: &Value, length: u64) -> String {
    let plural = if length == 1 { "" } else { "s" };
    format!("{} has {length} value{plural}", value_text(list))
}

/// `None` if `value` is no list.
fn length_of(value: &Value) -> Option<u64> {
    match value {
        Value::String(_) => value.length().map(i64::unsigned_abs),
        Value::Range(range) => Some(range.count()),
        _ => None,
    }
}

fn values_of(list: &Value) -> Box<dyn Iterator<Item = Value> + '_> {
    match list {
        Value::String(string) => Box::new(string.as_str().chars().map(Value::Character)),
        Value::Range(range) => range.values(),
        _ => Box::new(std::iter::empty()),
    }
}
