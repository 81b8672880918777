//! What can be wrong with a clause, or with its place in the list.

use super::{ClauseList, has_several_keys};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::expand::call::Site;
use crate::languages::sixmat::expand::keys::is_key;
use crate::languages::sixmat::expand::misfit::Misfit;
use crate::languages::sixmat::expand::names::no_else;
use crate::languages::sixmat::expand::{Attempt, Expander, Scope};
use crate::languages::sixmat::graph::value_text;
use crate::languages::sixmat::rules::{Situation, signature};
use crate::languages::sixmat::syntax::{Bracket, Item, ItemKind};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

impl Expander<'_> {
    /// Reports the clause at `site`, whose key no body follows.
    pub(super) fn report_no_body(
        &mut self,
        list: &mut ClauseList<'_>,
        site: &Site<'_>,
        items: &mut &[Item],
        scope: Scope<'_>,
    ) -> Attempt {
        match items.first() {
            Some(next) if self.macro_call(next).is_some() => {
                let diagnostic =
                    Diagnostic::new(codes::BAD_CLAUSE, "this macro cannot be a clause's body")
                        .hint("put the use in braces, or give the macro's body a second pair");
                self.report(diagnostic, next.span, "its body is not one block or group");
                *items = &items[1..];
            }
            Some(Item {
                kind: ItemKind::Fault,
                ..
            }) => {}
            _ => {
                // One key is enough to say what is missing.
                let mut first = Site {
                    values: site.values.clone(),
                    ..*site
                };
                if has_several_keys(list, site, Bracket::Block) {
                    first
                        .values
                        .truncate(usize::from(list.helper.takes_number) + 1);
                    if let Some(key) = first.values.last_mut()
                        && let Value::Range(range) = *key
                    {
                        *key = range.first();
                    }
                }
                self.report_clause_misfit(list, &first, None);
            }
        }
        list.is_in_order = false;
        self.salvage(items, scope)
    }

    pub(super) fn not_a_clause(
        &mut self,
        list: &mut ClauseList<'_>,
        items: &mut &[Item],
        scope: Scope<'_>,
    ) -> Attempt {
        let first = &items[0];
        *items = &items[1..];
        list.is_in_order = false;
        if matches!(first.kind, ItemKind::Fault) || !self.is_balanced {
            return self.salvage(items, scope);
        }
        if matches!(&first.kind, ItemKind::Call(call) if &*call.name.text == "ELSE")
            && self.macro_call(first).is_none()
        {
            self.report(no_else("6MAT has no `ELSE`"), first.span, "not a clause");
            return self.salvage(items, scope);
        }
        let diagnostic = self.clause_error(list, format!("`{}` holds only clauses", list.owner));
        let failed = self.report(
            diagnostic.hint("put the instructions inside a clause"),
            first.span,
            "expected a clause",
        );
        // A run of instructions is one mistake.
        *items = &items[items.iter().take_while(|item| !is_key(item)).count()..];
        Err(failed)
    }

    fn clause_error(&self, list: &ClauseList<'_>, title: String) -> Diagnostic {
        let forms = signature::clause_signatures(list.helper, self.rules);
        Diagnostic::new(codes::BAD_CLAUSE, title).note(signature::list(
            &format!("the clauses of `{}` are", list.owner),
            forms,
        ))
    }

    pub(super) fn report_clause_misfit(
        &mut self,
        list: &mut ClauseList<'_>,
        site: &Site<'_>,
        body: Option<&Item>,
    ) {
        list.is_in_order = false;
        if matches!(list.owner, "CASEV!" | "CASES!") && site.values.last() == Some(&Value::Default)
        {
            let title = format!("`{}` cannot have a `DEFAULT`", list.owner);
            self.report(no_else(title), site.span, "only `CASER!` has one");
            return;
        }
        let mut at_front = Site {
            values: site.values.clone(),
            situation: Situation {
                is_first_clause: true,
                ..site.situation
            },
            ..*site
        };
        let key_index = usize::from(list.helper.takes_number);
        at_front.values[..key_index].fill(Value::Integer(0));
        let misfit = match (body, site.values.get(key_index)) {
            (Some(body), Some(key)) if at_front.choose(body.bracket()).is_some() => Misfit {
                is_of_value: false,
                span: site.span,
                label: format!("`{key}` must be the first clause"),
                hint: "move it to the front".to_owned(),
            },
            _ => site.misfit(body),
        };
        let diagnostic =
            self.clause_error(list, format!("this clause does not fit `{}`", list.owner));
        self.report_as(diagnostic, misfit);
    }

    /// Built-in numbered clauses count up from 0, `DEFAULT` is last, and no other key should repeat.
    pub(super) fn check_key(&mut self, list: &mut ClauseList<'_>, site: &Site<'_>) -> Attempt {
        let [key] = &site.values[..] else {
            return Ok(());
        };
        let disorder = |title: String| Diagnostic::new(codes::BAD_CLAUSE, title);
        let (diagnostic, label) = match key {
            _ if !list.helper.instruction.is_standard() => return Ok(()),
            Value::Default if !site.situation.is_last_clause => (
                disorder("`DEFAULT` must be the last clause".to_owned()).hint("move it to the end"),
                "other clauses follow this".to_owned(),
            ),
            Value::Integer(_) | Value::Remaining
                if list.is_in_order && *key != Value::Integer(list.count as i64) =>
            {
                let diagnostic = disorder(format!(
                    "the clauses of `{}` must count up from 0",
                    list.owner
                ))
                .note("FORMAT picks a clause by its place in the list")
                .hint("add empty clauses for the numbers between, or test one number with `IFNR!`");
                (diagnostic, format!("expected {}", list.count))
            }
            Value::Character(_) | Value::String(_) => {
                self.check_duplicate(list, key, site.span);
                return Ok(());
            }
            _ => return Ok(()),
        };
        list.is_in_order = false;
        Err(self.report(diagnostic, site.span, label))
    }

    fn check_duplicate(&mut self, list: &mut ClauseList<'_>, key: &Value, span: Span) {
        let first = list.keys.get(key).copied();
        list.keys.entry(key.clone()).or_insert(span);
        if let Some(first) = first.filter(|_| self.is_in_program(span)) {
            let case = match value_text(key) {
                text if text == self.text_at(span) => "this case".to_owned(),
                text => format!("the case {text}"),
            };
            let mut diagnostic = Diagnostic::new(
                codes::DUPLICATE_CASE,
                format!("`{}` has {case} twice", list.owner),
            )
            .hint("merge the two clauses, or correct one of the keys");
            if first != span {
                diagnostic = diagnostic.related(first, "first here");
            }
            self.report(diagnostic, span, "this clause runs as well");
        }
    }
}
