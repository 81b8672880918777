//! The clauses of `CASE` and `JUST` instructions.

mod faults;

use std::collections::HashMap;

use super::call::{Contents, Site};
use super::definitions::Run;
use super::keys::{OVER, key_arguments};
use super::{Attempt, Expander, Failed, Scope};
use crate::languages::sixmat::graph::Origin;
use crate::languages::sixmat::rules::{ClauseHelper, Rule, Situation};
use crate::languages::sixmat::syntax::{Argument, Bracket, Item, ItemKind};
use crate::languages::sixmat::value::Value;
use crate::source::Span;

/// One list of clauses, as far as it has been expanded.
struct ClauseList<'a> {
    /// The name of the instruction that takes the list.
    owner: &'a str,
    helper: ClauseHelper<'a>,
    count: usize,
    /// Macros and repetitions cut the list into runs. This many come after the one in hand.
    runs_left: usize,
    /// After one clause is out of order, the others would only echo that.
    is_in_order: bool,
    keys: HashMap<Value, Span>,
}

/// Why a clause was not expanded.
enum Refusal {
    /// Its key does not fit, so its body has not been looked at.
    Key,
    Other,
}

impl From<Failed> for Refusal {
    fn from(_: Failed) -> Refusal {
        Refusal::Other
    }
}

fn span_of(key: &[Argument]) -> Option<Span> {
    Some(key.first()?.span.to(key.last()?.span))
}

/// Whether `site` stands for one clause for each key. A user's helper may take them all at once.
fn has_several_keys(list: &ClauseList<'_>, site: &Site<'_>, bracket: Bracket) -> bool {
    let keys = &site.values[usize::from(list.helper.takes_number)..];
    list.owner.starts_with("CASE")
        && (keys.iter().any(|key| matches!(key, Value::Range(_)))
            || keys.len() > 1 && site.choose(Some(bracket)).is_none())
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
        // A helper may need to know which clause is the last.
        let mut runs = 0;
        self.survey_clauses(body, scope, &mut |_, _, _| {
            runs += 1;
            Ok(())
        })?;
        let mut list = ClauseList {
            owner: &owner.name,
            helper,
            count: 0,
            runs_left: runs,
            is_in_order: true,
            keys: HashMap::new(),
        };
        let id = self.gather(Origin::Contents, |expander| {
            expander.visit_clauses(body, scope, &mut |expander, run, scope| {
                list.runs_left = list.runs_left.saturating_sub(1);
                expander.run_of_clauses(&mut list, run, scope)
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
        Run { mut key, mut items }: Run<'_>,
        scope: Scope<'_>,
    ) -> Attempt {
        while let Some(span) = span_of(key).or(items.first().map(|first| first.span)) {
            let first_piece = self.pending.len();
            if self
                .clause(list, std::mem::take(&mut key), span, &mut items, scope)
                .is_err()
            {
                list.count += 1;
                self.carry_on(span, first_piece)?;
            }
        }
        Ok(())
    }

    /// Expands the clause at `span`. Unless its `key` is given, it takes at least one of `items`.
    fn clause<'b>(
        &mut self,
        list: &mut ClauseList<'_>,
        key: &'b [Argument],
        span: Span,
        items: &mut &'b [Item],
        scope: Scope<'_>,
    ) -> Attempt {
        let mut site = Site::of_clause(list.helper, list.count, span, scope);
        site.arguments = key;
        if key.is_empty() {
            let first = &items[0];
            if let Some(arguments) = key_arguments(first) {
                *items = &items[1..];
                site.values.extend(
                    matches!(first.kind, ItemKind::Call(_)).then(|| Value::Word(OVER.into())),
                );
                site.arguments = arguments;
            } else if !matches!(first.kind, ItemKind::Body(_) | ItemKind::BlockParameter)
                && !site.takes_word(first)
            {
                return self.not_a_clause(list, items, scope);
            }
        }
        let Ok(values) = self.evaluate(site.arguments, scope) else {
            list.is_in_order = false;
            return self.salvage(items, scope);
        };
        site.values.extend(values);
        if site.instruction.takes_words {
            self.take_words(&mut site, items, scope)?;
        }
        self.refuse_name_after_comma(items, scope)?;
        let Some((bracket, length)) = self.sole_body(items, scope) else {
            return self.report_no_body(list, &site, items, scope);
        };
        site.situation.is_last_clause = list.runs_left == 0 && items.len() == length;
        let has_several_keys = has_several_keys(list, &site, bracket);
        let block;
        let (body, inner) = match scope.body(&items[0]) {
            Some(body) if !has_several_keys || matches!(body.kind, ItemKind::Elsewhere(_)) => {
                (body, scope)
            }
            _ => {
                block = self.block(items, bracket, scope, false);
                (
                    block.stand_in(),
                    Scope {
                        block: Some(&block),
                        ..scope
                    },
                )
            }
        };
        let result = if has_several_keys {
            self.clause_for_each_key(list, &site, body, inner)
        } else {
            self.single_clause(list, &site, body, inner)
        };
        match result {
            Err(Refusal::Key) if items[0].body_items().is_some() => self.salvage(items, scope),
            result => {
                *items = &items[length..];
                result.map_err(|_| Failed)
            }
        }
    }

    /// Expands one clause for each of the keys at `written`.
    fn clause_for_each_key(
        &mut self,
        list: &mut ClauseList<'_>,
        written: &Site<'_>,
        body: &Item,
        scope: Scope<'_>,
    ) -> Result<(), Refusal> {
        let keys = &written.values[usize::from(list.helper.takes_number)..];
        let count = |key: &Value| match key {
            Value::Range(range) => range.count(),
            _ => 1,
        };
        let mut left = keys.iter().map(count).fold(0, u64::saturating_add);
        self.check_turns(left, 0, written.span)?;
        for (index, key) in keys.iter().enumerate() {
            let argument = written
                .arguments
                .get(index)
                .filter(|_| written.arguments.len() == keys.len());
            let span = argument.map_or(written.span, |argument| argument.span);
            let values = match key {
                Value::Range(range) => range.values(),
                _ => Box::new(std::iter::once(key.clone())),
            };
            for value in values {
                self.charge_for_turn(1, span)?;
                left -= 1;
                let mut site = Site::of_clause(list.helper, list.count, span, scope);
                site.values.push(value);
                site.situation.is_last_clause = written.situation.is_last_clause && left == 0;
                self.single_clause(list, &site, body, scope)?;
            }
        }
        Ok(())
    }

    fn single_clause(
        &mut self,
        list: &mut ClauseList<'_>,
        site: &Site<'_>,
        body: &Item,
        scope: Scope<'_>,
    ) -> Result<(), Refusal> {
        let Some(choice) = site.choose(body.bracket()) else {
            self.report_clause_misfit(list, site, Some(body));
            return Err(Refusal::Key);
        };
        self.check_key(list, site).map_err(|_| Refusal::Key)?;
        self.apply_with_body((site.span, site.situation), choice, body, scope)?;
        list.count += 1;
        Ok(())
    }
}
