//! Reports faults, and goes on after them so that one run finds every independent error.

use super::{Attempt, Expander, Failed, Following, Scope, keys};
use crate::diagnostic::{Diagnostic, Label, MOST_DIAGNOSTICS};
use crate::languages::sixmat::backtrace;
use crate::languages::sixmat::syntax::{Item, ItemKind};
use crate::source::Span;

impl Expander<'_> {
    /// After the item at `span` has failed, goes on only if it is written in the program itself.
    pub(super) fn carry_on(&mut self, span: Span, first_piece: usize) -> Attempt {
        self.pending.truncate(first_piece);
        self.failures += 1;
        self.charge_for_failure();
        if self.is_in_program(span) && !self.has_given_up {
            Ok(())
        } else {
            Err(Failed)
        }
    }

    /// Fails, but first looks for further errors in the body that a failed call may have had.
    #[inline(never)]
    pub(super) fn salvage(&mut self, following: Following<'_, '_>, scope: Scope<'_>) -> Attempt {
        if following
            .first()
            .is_some_and(|next| matches!(next.kind, ItemKind::BlockParameter))
        {
            *following = &following[1..];
            return Err(Failed);
        }
        if let Some((
            Item {
                kind: ItemKind::Body(body),
                span,
            },
            rest,
        )) = following.split_first()
            && self.is_in_program(*span)
        {
            *following = rest;
            let scope = Scope {
                place: scope.place.inside(),
                ..scope
            };
            self.salvage_items(&body.items, scope)?;
        }
        Err(Failed)
    }

    /// Expands `items` for their errors. They may be a list of clauses, so whatever could be a
    /// part of one, and would be an error anywhere else, is passed over.
    fn salvage_items(&mut self, items: &[Item], scope: Scope<'_>) -> Attempt {
        let (mut start, mut position) = (0, 0);
        while position < items.len() {
            let rest = &items[position..];
            if keys::is_key(&rest[0]) || self.starts_with_key(rest) {
                self.items(&items[start..position], scope)?;
                position += usize::from(matches!(rest[0].kind, ItemKind::Each(_)));
                start = position + 1;
            }
            position += 1;
        }
        self.items(items.get(start..).unwrap_or_default(), scope)
    }

    /// Reports a fault at `span`, with the expansions that led there.
    pub(super) fn report(
        &mut self,
        diagnostic: Diagnostic,
        span: Span,
        message: impl Into<String>,
    ) -> Failed {
        self.reports += 1;
        let is_full = self.diagnostics.len() >= MOST_DIAGNOSTICS;
        if diagnostic.is_error() {
            self.has_given_up |= is_full;
        } else if is_full
            || !self.is_in_program(span) && !self.reported.insert((span, diagnostic.code.name))
        {
            // A warning in a template is about that text, whichever call came to it.
            return Failed;
        }
        let diagnostic = backtrace::attach(
            diagnostic,
            &self.stack,
            Label {
                span,
                message: message.into(),
            },
            self.request.sources,
        );
        let place = diagnostic
            .primary
            .as_ref()
            .map_or(span, |primary| primary.span);
        if self.reported.insert((place, diagnostic.code.name)) {
            self.diagnostics.push(diagnostic);
        }
        Failed
    }
}
