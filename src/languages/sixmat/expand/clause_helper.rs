//! Decides whether a body is a list of clauses, and which helper expands them.

use super::call::{Site, is_only_contents};
use super::clauses::is_key;
use super::{Attempt, Expander, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::rules::{ClauseFamily, ClauseHelper, Rule};
use crate::languages::sixmat::syntax::{Item, ItemKind};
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
        let ItemKind::Body(body) = &body.kind else {
            return Ok(None);
        };
        let mut runs = Vec::new();
        self.splice_clauses(&body.items, &mut runs)?;
        let mut items = runs.into_iter().flatten().peekable();
        let Some(&first) = items.peek() else {
            return Ok(None);
        };
        let own_helper = self.rules.own_helper(family);
        let own_site = own_helper.map(|helper| Site::of_clause(helper, 0, first.span, scope));
        // Someone who has made `OVER` an instruction is spelling the clauses out by hand.
        let has_own_over = own_helper.is_none() && self.rules.find("OVER", false).is_some();
        let is_list = match &first.kind {
            ItemKind::Key(_) => true,
            ItemKind::Body(_) => {
                let takes_bare_clause = |site: Site<'_>| site.choose(first.bracket()).is_some();
                (family == ClauseFamily::Just || own_site.is_some_and(takes_bare_clause))
                    && items.all(|item| is_key(item) || matches!(item.kind, ItemKind::Body(_)))
            }
            _ => {
                is_key(first) && !has_own_over
                    || own_site.is_some_and(|site| site.takes_word(first))
            }
        };
        if !is_list || own_helper.is_some() {
            return Ok(own_helper.filter(|_| is_list));
        }
        let key: Vec<Value> = match &first.kind {
            ItemKind::Key(arguments) => self.evaluate(arguments, scope)?,
            _ => Vec::new(),
        };
        Ok(family.built_in_helper(key.first()))
    }
}
