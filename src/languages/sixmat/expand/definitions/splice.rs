//! Macros that stand for clauses. A clause means something only among its neighbours, so these are
//! copied into the list before it is expanded.

use sixmat_runtime::stack::with_stack;

use super::Definitions;
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::expand::clauses::is_key;
use crate::languages::sixmat::expand::{Attempt, Expander};
use crate::languages::sixmat::graph::Origin;
use crate::languages::sixmat::syntax::{Argument, Item, ItemKind};
use crate::source::Span;

impl Definitions<'_> {
    /// The macro that `item` uses, if that could be a list of clauses.
    fn of_clauses(&self, item: &Item) -> Option<usize> {
        let index = self.used_by(item)?;
        let starts_clause = |first: &Item| {
            is_key(first) || first.bracket().is_some() || self.used_by(first).is_some()
        };
        self.by_name[index]
            .items
            .first()
            .is_none_or(starts_clause)
            .then_some(index)
    }

    /// The key of the clause after a macro of clauses, which was parsed as the macro's arguments.
    pub(in crate::languages::sixmat::expand) fn key_after<'b>(
        &self,
        item: &'b Item,
    ) -> Option<&'b [Argument]> {
        match &item.kind {
            ItemKind::Call(call) if !call.arguments.is_empty() => {
                self.of_clauses(item).map(|_| &call.arguments[..])
            }
            _ => None,
        }
    }

    fn used_by(&self, item: &Item) -> Option<usize> {
        match &item.kind {
            ItemKind::Call(call) => self.index_of(&call.name.text),
            _ => None,
        }
    }
}

impl<'a> Expander<'a> {
    /// The runs of `items`, a list of clauses, with each macro of clauses replaced by its own.
    pub(in crate::languages::sixmat::expand) fn splice_clauses<'b>(
        &mut self,
        items: &'b [Item],
        runs: &mut Vec<&'b [Item]>,
    ) -> Attempt
    where
        'a: 'b,
    {
        let mut start = 0;
        for (position, item) in items.iter().enumerate() {
            if let Some(index) = self.definitions.of_clauses(item) {
                runs.extend((start < position).then(|| &items[start..position]));
                start = position + usize::from(self.definitions.key_after(item).is_none());
                with_stack(|| self.splice_definition(index, item.span, runs))?;
            }
        }
        runs.extend((start < items.len()).then(|| &items[start..]));
        Ok(())
    }

    fn splice_definition<'b>(
        &mut self,
        index: usize,
        site: Span,
        runs: &mut Vec<&'b [Item]>,
    ) -> Attempt
    where
        'a: 'b,
    {
        let definition = &mut self.definitions.by_name[index];
        definition.is_used = true;
        let (name, items) = (definition.name.span, definition.items);
        if definition.is_being_expanded {
            return Err(self.report_cycle(name, site));
        }
        self.work_left = self.work_left.saturating_sub(1 + items.len());
        self.check_progress(site)?;
        self.stack.push(Step {
            site,
            origin: Origin::Definition(name),
        });
        self.definitions.by_name[index].is_being_expanded = true;
        let result = self.splice_clauses(items, runs);
        self.definitions.by_name[index].is_being_expanded = false;
        self.stack.pop();
        result
    }
}
