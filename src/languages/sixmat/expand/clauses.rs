//! The clauses of `CASE` and `JUST` instructions.

use std::collections::HashMap;

use super::call::{Contents, Site};
use super::misfit::Misfit;
use super::{Attempt, Expander, Failed, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::Origin;
use crate::languages::sixmat::rules::{ClauseHelper, Rule, Situation, signature};
use crate::languages::sixmat::syntax::{Argument, Item, ItemKind};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

/// The word that starts a clause whatever the rules say.
const OVER: &str = "OVER";

/// Whether `item` can only be the start of a clause.
pub(super) fn is_key(item: &Item) -> bool {
    key_arguments(item).is_some()
}

fn key_arguments(item: &Item) -> Option<&[Argument]> {
    match &item.kind {
        ItemKind::Key(arguments) => Some(arguments),
        ItemKind::Call(call) if &*call.name.text == OVER => Some(&call.arguments),
        _ => None,
    }
}

/// One list of clauses, as far as it has been expanded.
struct ClauseList<'a> {
    /// The name of the instruction that takes the list.
    owner: &'a str,
    helper: ClauseHelper<'a>,
    count: usize,
    /// Macros of clauses cut the list into runs.
    is_in_last_run: bool,
    /// After one clause is out of order, the others would only echo that.
    is_in_order: bool,
    keys: HashMap<Value, Span>,
}

impl<'a> Site<'a> {
    /// The call for the clause with this `number`, before its key has been read.
    pub(super) fn of_clause(
        helper: ClauseHelper<'a>,
        number: usize,
        span: Span,
        scope: Scope<'_>,
    ) -> Site<'a> {
        Site {
            instruction: helper.instruction,
            values: Vec::from_iter(helper.takes_number.then_some(Value::Integer(number as i64))),
            arguments: &[],
            situation: Situation {
                is_first_clause: number == 0,
                ..scope.situation()
            },
            span,
        }
    }
}

impl Expander<'_> {
    /// Expands each clause in `body` as a call of `helper`, for the rule `owner`.
    pub(super) fn clauses(
        &mut self,
        owner: &Rule,
        helper: ClauseHelper<'_>,
        body: &Item,
        scope: Scope<'_>,
    ) -> Attempt<Contents> {
        let ItemKind::Body(body) = &body.kind else {
            return Err(Failed);
        };
        let mut list = ClauseList {
            owner: &owner.name,
            helper,
            count: 0,
            is_in_last_run: false,
            is_in_order: true,
            keys: HashMap::new(),
        };
        let mut runs = Vec::new();
        self.splice_clauses(&body.items, &mut runs)?;
        let id = self.gather(Origin::Contents, |expander| {
            runs.iter().enumerate().try_for_each(|(index, items)| {
                list.is_in_last_run = index + 1 == runs.len();
                expander.run_of_clauses(&mut list, items, scope)
            })
        })?;
        Ok(Contents {
            id,
            is_forwarded: false,
        })
    }

    fn run_of_clauses(
        &mut self,
        list: &mut ClauseList<'_>,
        mut items: &[Item],
        scope: Scope<'_>,
    ) -> Attempt {
        while let Some(first) = items.first() {
            let first_piece = self.pending.len();
            if self.clause(list, &mut items, scope).is_err() {
                self.carry_on(first, first_piece)?;
            }
            list.count += 1;
        }
        Ok(())
    }

    /// Expands the clause that `items` starts with, and takes at least one item.
    fn clause(
        &mut self,
        list: &mut ClauseList<'_>,
        items: &mut &[Item],
        scope: Scope<'_>,
    ) -> Attempt {
        let first = &items[0];
        let mut site = Site::of_clause(list.helper, list.count, first.span, scope);
        let key = key_arguments(first).or_else(|| self.definitions.key_after(first));
        if let Some(arguments) = key {
            *items = &items[1..];
            if matches!(first.kind, ItemKind::Call(_)) && is_key(first) {
                site.values.push(Value::Word(OVER.into()));
            }
            site.values.extend(self.evaluate(arguments, scope)?);
            site.arguments = arguments;
        } else if !matches!(first.kind, ItemKind::Body(_)) && !site.takes_word(first) {
            return self.not_a_clause(list, items, scope);
        }
        if site.instruction.takes_words {
            self.take_words(&mut site, items, scope)?;
        }
        self.refuse_name_after_comma(items, scope)?;
        let body = items
            .first()
            .filter(|item| matches!(item.kind, ItemKind::Body(_)));
        site.situation.is_last_clause = list.is_in_last_run && items.len() <= 1;
        let choice = body.and_then(|body| Some((site.choose(body.bracket())?, body)));
        let Some((choice, body)) = choice else {
            self.report_clause_misfit(list, &site, body);
            return self.salvage(items, scope);
        };
        if self.check_key(list, &site).is_err() {
            return self.salvage(items, scope);
        }
        *items = &items[1..];
        self.apply_with_body(&site, choice, body, scope)
    }

    fn not_a_clause(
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

    fn report_clause_misfit(
        &mut self,
        list: &mut ClauseList<'_>,
        site: &Site<'_>,
        body: Option<&Item>,
    ) {
        list.is_in_order = false;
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
        let Misfit { span, label, hint } = match (body, site.values.get(key_index)) {
            (Some(body), Some(key)) if at_front.choose(body.bracket()).is_some() => Misfit {
                span: site.span,
                label: format!("`{key}` must be the first clause"),
                hint: "move it to the front".to_owned(),
            },
            _ => site.misfit(body),
        };
        let diagnostic =
            self.clause_error(list, format!("this clause does not fit `{}`", list.owner));
        self.report(diagnostic.hint(hint), span, label);
    }

    /// Built-in numbered clauses count up from 0, `DEFAULT` is last, and no other key should repeat.
    fn check_key(&mut self, list: &mut ClauseList<'_>, site: &Site<'_>) -> Attempt {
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
        let first = *list.keys.entry(key.clone()).or_insert(span);
        if first != span && self.is_in_program(span) {
            let diagnostic = Diagnostic::new(
                codes::DUPLICATE_CASE,
                format!("`{}` has this case twice", list.owner),
            )
            .related(first, "first here")
            .hint("merge the two clauses, or correct one of the keys");
            self.report(diagnostic, span, "this clause runs as well");
        }
    }
}
