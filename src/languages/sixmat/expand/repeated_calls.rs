//! Remembers what each call with literal arguments came to, so that its repeats need no matching.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::words::name_after_comma;
use super::{Attempt, Expander, Following, Place, Scope};
use crate::languages::sixmat::graph::{ExpansionId, Origin, Piece};
use crate::languages::sixmat::syntax::{Bracket, CallIdentity, SharedCall};
use crate::source::Span;

/// The bytes that one call takes in [`RepeatedCalls`].
const ENTRY_MEMORY: u64 = 64;

/// All that a literal call's choice of rule depends on: its text, its place, and what follows it.
type Circumstances = (CallIdentity, Place, Option<Bracket>);

/// The expansion that each call had when it was last met.
pub(super) type RepeatedCalls = FxHashMap<Circumstances, ExpansionId>;

impl Expander<'_> {
    /// Expands `call`, by the way that it went before if that is known.
    pub(super) fn shared_call(
        &mut self,
        call: &SharedCall,
        span: Span,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        let may_recur = call.is_repeat() || !self.stack.is_empty();
        if !may_recur || !call.is_literal() || name_after_comma(following).is_some() {
            return self.unknown_call(call, span, following, scope);
        }
        let body = following.first().and_then(|next| scope.body(next));
        let circumstances = (
            call.identity(),
            scope.place,
            body.and_then(|body| body.bracket()),
        );
        let Some(&callee) = self.repeated_calls.get(&circumstances) else {
            return self.remember_call(circumstances, call, span, following, scope);
        };
        match (&self.graph[callee].origin, body) {
            (Origin::Rule(last), Some(body)) if last.body.is_some() => {
                let choice = (Arc::clone(&last.rule), Arc::clone(&last.arguments));
                *following = &following[1..];
                self.apply_with_body((span, last.situation), choice, body, scope)
            }
            (Origin::Definition(used), _) if self.definitions.is_being_expanded(used.index) => {
                self.unknown_call(call, span, following, scope)
            }
            _ => {
                self.push_call(span, callee, false);
                Ok(())
            }
        }
    }

    fn unknown_call(
        &mut self,
        call: &SharedCall,
        span: Span,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        self.allowance.spend(call.memory_to_copy() as u64);
        self.call(call, span, following, scope)
    }

    /// Expands `call`, and remembers the result if there was nothing to say about it.
    #[inline(never)]
    fn remember_call(
        &mut self,
        circumstances: Circumstances,
        call: &SharedCall,
        span: Span,
        following: Following<'_, '_>,
        scope: Scope<'_>,
    ) -> Attempt {
        let (reports, pieces) = (self.reports, self.pending.len());
        self.unknown_call(call, span, following, scope)?;
        if let [Piece::Call { callee, .. }] = self.pending[pieces..]
            && self.reports == reports
            && self.depends_on_text_alone(call, callee)
        {
            self.allowance.spend(ENTRY_MEMORY);
            self.repeated_calls.insert(circumstances, callee);
        }
        Ok(())
    }

    /// Whether `call`, which gave `callee`, could have taken no word and no macro's block.
    fn depends_on_text_alone(&self, call: &SharedCall, callee: ExpansionId) -> bool {
        match &self.graph[callee].origin {
            Origin::Rule(invocation) => {
                let instruction = self.rules.find(call.word(), invocation.rule.is_built_in());
                instruction.is_some_and(|instruction| !instruction.takes_words)
            }
            Origin::Definition(used) => {
                used.body.is_none() && used.arguments.values.len() == call.arguments.len()
            }
            _ => false,
        }
    }
}
