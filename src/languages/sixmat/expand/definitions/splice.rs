//! Macros and repetitions in a list of clauses. A clause means something only among its neighbours,
//! so the list is walked as if they were written out.

use sixmat_runtime::stack::with_stack;

use super::Definitions;
use crate::languages::sixmat::expand::keys::is_key;
use crate::languages::sixmat::expand::parameters::known_value;
use crate::languages::sixmat::expand::{Attempt, Expander, Following, Scope};
use crate::languages::sixmat::syntax::{Argument, Bracket, Call, Item, ItemKind};
use crate::languages::sixmat::value::Value;

/// Clauses that are written one after another. There is at least one.
#[derive(Clone, Copy)]
pub(crate) struct Run<'a> {
    /// The first clause's key, if that was parsed as more arguments of the macro before it.
    pub(crate) key: &'a [Argument],
    pub(crate) items: &'a [Item],
}

type VisitRun<'v, 'a> = &'v mut dyn FnMut(&mut Expander<'a>, Run<'_>, Scope<'_>) -> Attempt;

impl Definitions<'_> {
    /// Splits what was parsed as the arguments of a macro into its own, and the next clause's key.
    pub(super) fn split_arguments<'b>(
        &self,
        index: usize,
        arguments: &'b [Argument],
    ) -> (&'b [Argument], &'b [Argument]) {
        let signature = self.by_name[index].signature;
        let count = signature.parameters.len();
        match arguments.get(count) {
            Some(next)
                if signature.block.is_none() && (count == 0 || self.starts_key(next.span)) =>
            {
                arguments.split_at(count)
            }
            _ => (arguments, &[]),
        }
    }
}

impl<'a> Expander<'a> {
    /// Calls `visit` on each run of the list `body`, without adding anything to the program.
    pub(in crate::languages::sixmat::expand) fn survey_clauses(
        &mut self,
        body: &Item,
        scope: Scope<'_>,
        visit: VisitRun<'_, 'a>,
    ) -> Attempt {
        let was_surveying = std::mem::replace(&mut self.is_surveying, true);
        let result = self.visit_clauses(body, scope, visit);
        self.is_surveying = was_surveying;
        result
    }

    /// Calls `visit` on each run of the list `body`.
    pub(in crate::languages::sixmat::expand) fn visit_clauses(
        &mut self,
        body: &Item,
        scope: Scope<'_>,
        visit: VisitRun<'_, 'a>,
    ) -> Attempt {
        self.visit_body(body, scope, &mut |expander, items, scope| {
            expander.visit_runs(items, scope, visit)
        })
    }

    fn visit_runs(&mut self, items: &[Item], scope: Scope<'_>, visit: VisitRun<'_, 'a>) -> Attempt {
        let mut rest = Run { key: &[], items };
        loop {
            rest = self.without_keyless_start(rest, scope);
            let (length, next_key) = self.measure_run(rest, scope);
            let (items, mut following) = rest.items.split_at(length);
            if length > 0 || !rest.key.is_empty() {
                visit(self, Run { items, ..rest }, scope)?;
            }
            let key = match following.split_off_first() {
                _ if !next_key.is_empty() => {
                    following = &rest.items[length..];
                    next_key
                }
                Some(item) => self.splice(item, &mut following, scope, visit)?,
                None => return Ok(()),
            };
            rest = Run {
                key,
                items: following,
            };
        }
    }

    /// How many of the items that remain make the next run, and the key after it if the run's last
    /// item has taken that for its arguments.
    fn measure_run<'b>(&self, rest: Run<'b>, scope: Scope<'_>) -> (usize, &'b [Argument]) {
        let mut follows_key = !rest.key.is_empty();
        for (position, item) in rest.items.iter().enumerate() {
            match (&item.kind, self.macro_call(item)) {
                (ItemKind::Each(_), _) => return (position, &[]),
                (ItemKind::Key(key), _) if has_no_values(key, scope) => return (position, &[]),
                (_, Some(_)) if follows_key && !self.key_after(item).is_empty() => {
                    return (position + 1, self.key_after(item));
                }
                (_, Some((_, index))) if !follows_key && self.holds_clauses(index) => {
                    return (position, &[]);
                }
                _ => follows_key = is_key(item),
            }
        }
        (rest.items.len(), &[])
    }

    /// Visits the runs that `item` stands for, and gives the key that comes next, if it holds one.
    fn splice<'b>(
        &mut self,
        item: &'b Item,
        following: Following<'_, '_>,
        scope: Scope<'_>,
        visit: VisitRun<'_, 'a>,
    ) -> Attempt<&'b [Argument]> {
        let mut visit_items = |expander: &mut Self, items: &[Item], scope: Scope<'_>| {
            with_stack(|| expander.visit_runs(items, scope, visit))
        };
        match &item.kind {
            ItemKind::Key(key) => return Ok(key),
            ItemKind::Each(each) => self.repeat(each, item.span, following, scope, visit_items)?,
            _ => self.splice_macro(item, following, scope, &mut visit_items)?,
        }
        Ok(self.key_after(item))
    }

    /// Passes over first clauses whose keys are all empty ranges, and which so stand for none.
    fn without_keyless_start<'b>(&self, mut rest: Run<'b>, scope: Scope<'_>) -> Run<'b> {
        while has_no_values(rest.key, scope)
            && let Some((_, length)) = self.sole_body(rest.items, scope)
        {
            rest = Run {
                key: self.key_after(&rest.items[0]),
                items: &rest.items[length..],
            };
        }
        rest
    }

    /// If `items` starts with one block or group, or with a macro whose body is one, its bracket
    /// and the number of items that it takes.
    pub(in crate::languages::sixmat::expand) fn sole_body(
        &self,
        items: &[Item],
        scope: Scope<'_>,
    ) -> Option<(Bracket, usize)> {
        let mut passed = scope.block.and_then(|block| block.stand_in().bracket());
        let bracket_of = |item: &Item, passed| match &item.kind {
            ItemKind::Body(body) => Some(body.bracket),
            ItemKind::BlockParameter => passed,
            _ => None,
        };
        let (mut items, mut taken) = (items, None);
        // A longer chain of macros is a cycle.
        for _ in 0..=self.definitions.by_name.len() {
            let used = self
                .macro_call(items.first()?)
                .map(|(_, index)| &self.definitions.by_name[index]);
            let length = 1 + usize::from(used.is_some_and(|used| used.signature.block.is_some()));
            if taken.is_some() && items.len() != length {
                return None;
            }
            let taken = *taken.get_or_insert(length);
            let Some(used) = used else {
                return Some((bracket_of(&items[0], passed)?, taken));
            };
            if length == 2 {
                passed = Some(bracket_of(items.get(1)?, passed)?);
            }
            items = used.items;
        }
        None
    }

    /// The call in `item` and the macro that it uses, if it uses one.
    pub(in crate::languages::sixmat::expand) fn macro_call<'b>(
        &self,
        item: &'b Item,
    ) -> Option<(&'b Call, usize)> {
        let ItemKind::Call(call) = &item.kind else {
            return None;
        };
        let index = self.definitions.find(call.word(), self.rules)?;
        call.comma().is_none().then(|| (&**call, index))
    }

    /// The key of the next clause, if it was parsed as more arguments of the macro in `item`.
    fn key_after<'b>(&self, item: &'b Item) -> &'b [Argument] {
        self.macro_call(item).map_or(&[], |(call, index)| {
            self.definitions.split_arguments(index, &call.arguments).1
        })
    }

    /// Whether the body of a macro could be a list of clauses.
    fn holds_clauses(&self, index: usize) -> bool {
        self.definitions.by_name[index]
            .items
            .first()
            .is_none_or(|first| {
                is_key(first)
                    || first.bracket().is_some()
                    || matches!(
                        first.kind,
                        ItemKind::Each(_) | ItemKind::BlockParameter | ItemKind::Fault
                    )
                    || self.macro_call(first).is_some()
            })
    }
}

/// Whether `key` is made of empty ranges alone.
fn has_no_values(key: &[Argument], scope: Scope<'_>) -> bool {
    let is_empty = |argument: &Argument| matches!(known_value(&argument.operand, scope.parameters), Some(Value::Range(range)) if range.count() == 0);
    !key.is_empty() && key.iter().all(is_empty)
}
