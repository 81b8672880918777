//! Decides whether a body is a list of clauses, and which helper expands them.

use super::call::{Site, is_only_contents};
use super::definitions::Run;
use super::keys::is_key;
use super::{Attempt, Expander, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::rules::{ClauseFamily, ClauseHelper, Rule};
use crate::languages::sixmat::syntax::{Bracket, Item, ItemKind};
use crate::languages::sixmat::value::Value;

impl<'a> Expander<'a> {
    /// The helper for the clauses in `body`, which the rule `owner` takes. `None` means that the
    /// body is to be expanded as plain instructions.
    #[inline(never)]
    pub(super) fn clause_helper(
        &mut self,
        owner: &Rule,
        body: &Item,
        scope: Scope<'_>,
    ) -> Attempt<Option<ClauseHelper<'a>>> {
        match (owner.named_helper(), owner.clause_family()) {
            (None, None) => Ok(None),
            _ if self.passes_on_clauses(body) => Ok(None),
            (Some(name), _) => self.named_helper(owner, name, body).map(Some),
            (None, Some(family)) => self.family_helper(family, body, scope),
        }
    }

    /// Whether `body` is the `...` of a rule whose own clauses have been expanded already.
    fn passes_on_clauses(&self, body: &Item) -> bool {
        let enclosing = self.stack.last().and_then(|step| step.origin.rule());
        is_only_contents(body)
            && enclosing
                .is_some_and(|rule| rule.named_helper().is_some() || rule.clause_family().is_some())
    }

    fn named_helper(&mut self, owner: &Rule, name: &str, body: &Item) -> Attempt<ClauseHelper<'a>> {
        let helper = self.rules.find(name, owner.is_built_in());
        helper.map(ClauseHelper::new).ok_or_else(|| {
            let diagnostic = Diagnostic::new(
                codes::UNKNOWN_NAME,
                format!("there is no instruction `{name}` to expand these clauses"),
            )
            .related(owner.span, "this rule names it")
            .hint(format!("add rules for `{name}`"));
            self.report(diagnostic, body.span, "a list of clauses")
        })
    }

    /// A rule called `CASE…` or `JUST…` takes clauses or plain instructions, whichever it is given.
    fn family_helper(
        &mut self,
        family: ClauseFamily,
        body: &Item,
        scope: Scope<'_>,
    ) -> Attempt<Option<ClauseHelper<'a>>> {
        if body.bracket() == Some(Bracket::Raw) {
            return Ok(None);
        }
        let own_helper = self.rules.own_helper(family);
        let (mut start, mut has_only_clauses) = (None, true);
        self.survey_clauses(body, scope, &mut |expander, run, scope| {
            if start.is_none() {
                start = Some(expander.list_start(family, run, scope)?);
            }
            has_only_clauses &= run.items.iter().all(|item| {
                is_key(item)
                    || scope
                        .body(item)
                        .is_some_and(|body| body.bracket() != Some(Bracket::Raw))
            });
            Ok(())
        })?;
        Ok(match start {
            Some(Start::Key(key)) => own_helper.or_else(|| family.built_in_helper(key.as_ref())),
            Some(Start::Body) if has_only_clauses => {
                own_helper.or_else(|| family.built_in_helper(None))
            }
            _ => None,
        })
    }

    fn list_start(
        &mut self,
        family: ClauseFamily,
        run: Run<'_>,
        scope: Scope<'_>,
    ) -> Attempt<Start> {
        let key = match run.items.first() {
            Some(Item {
                kind: ItemKind::Key(key),
                ..
            }) if run.key.is_empty() => key,
            Some(first) if run.key.is_empty() => {
                return Ok(self.keyless_start(family, first, scope));
            }
            _ => run.key,
        };
        Ok(Start::Key(
            match self.evaluate(key, scope)?.into_iter().next() {
                Some(Value::Range(range)) => Some(range.first()),
                first => first,
            },
        ))
    }

    fn keyless_start(&self, family: ClauseFamily, first: &Item, scope: Scope<'_>) -> Start {
        let own_helper = self.rules.own_helper(family);
        let own_site = own_helper.map(|helper| Site::of_clause(helper, 0, first.span, scope));
        // Someone who has made `OVER` an instruction is spelling the clauses out by hand.
        let has_own_over = own_helper.is_none() && self.rules.find("OVER", false).is_some();
        match scope.body(first).and_then(Item::bracket) {
            Some(bracket) => {
                let takes_bare_clause = |site: Site<'_>| site.choose(Some(bracket)).is_some();
                if family == ClauseFamily::Just || own_site.is_some_and(takes_bare_clause) {
                    return Start::Body;
                }
            }
            None if is_key(first) && !has_own_over
                || own_site.is_some_and(|site| site.takes_word(first)) =>
            {
                return Start::Key(None);
            }
            None => {}
        }
        Start::Instruction
    }
}

/// What a body starts with, once its macros and repetitions are written out.
enum Start {
    /// A clause's key, with its first value if that is no word.
    Key(Option<Value>),
    /// A body that could be a clause without a key.
    Body,
    Instruction,
}
