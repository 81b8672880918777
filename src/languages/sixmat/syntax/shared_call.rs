//! Calls that are written alike are stored once, since a generated program repeats a few of them.

use std::ops::Deref;
use std::sync::Arc;

use once_cell::race::OnceBox;

use super::{Argument, Call, Name, Operand, Side};
use crate::source::Span;

/// A [`Call`] in a tree.
///
/// Dereferencing gives the call with its own spans, and so copies one that is a repeat. Code that
/// meets every call asks the methods here instead, which copy nothing.
#[derive(Debug)]
pub(crate) struct SharedCall {
    /// The first call that was written this way.
    first: Arc<Call>,
    /// How many bytes after that this one stands.
    distance: u32,
    copy: OnceBox<Call>,
}

/// Is equal for calls that share their storage.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct CallIdentity(*const Call);

impl SharedCall {
    pub(super) fn new(call: Call) -> SharedCall {
        SharedCall::repeating(Arc::new(call), 0)
    }

    /// The call that is written like `first`, and `distance` bytes after it.
    pub(super) fn repeating(first: Arc<Call>, distance: u32) -> SharedCall {
        SharedCall {
            first,
            distance,
            copy: OnceBox::new(),
        }
    }

    pub(super) fn first(&self) -> &Arc<Call> {
        &self.first
    }

    /// The call, while it is still being parsed and so is not shared.
    pub(super) fn unshared(&mut self) -> Option<&mut Call> {
        Arc::get_mut(&mut self.first)
    }

    /// Its name, in upper case.
    pub(crate) fn word(&self) -> &str {
        &self.first.name.text
    }

    /// See [`Name::comma`].
    pub(crate) fn comma(&self) -> Option<Side> {
        if self.is_repeat() {
            None
        } else {
            self.first.name.comma
        }
    }

    /// Whether its text alone says what it means, which it does if every argument is a literal.
    pub(crate) fn is_literal(&self) -> bool {
        let is_literal = |argument: &Argument| matches!(argument.operand, Operand::Value(_));
        self.is_repeat() || self.comma().is_none() && self.first.arguments.iter().all(is_literal)
    }

    /// Whether it shares the storage of an earlier call. Only literal ones do.
    pub(crate) fn is_repeat(&self) -> bool {
        self.distance > 0
    }

    pub(crate) fn identity(&self) -> CallIdentity {
        CallIdentity(Arc::as_ptr(&self.first))
    }

    /// About how many bytes dereferencing it would take now.
    pub(crate) fn memory_to_copy(&self) -> usize {
        if !self.is_repeat() || self.copy.get().is_some() {
            return 0;
        }
        2 * size_of::<Call>() + self.word().len() + size_of_val(&self.first.arguments[..])
    }

    #[cold]
    fn moved(&self) -> Box<Call> {
        let moved = |span: Span| Span {
            start: span.start + self.distance,
            end: span.end + self.distance,
            ..span
        };
        let Call { name, arguments } = &*self.first;
        let argument = |argument: &Argument| Argument {
            operand: argument.operand.clone(),
            span: moved(argument.span),
        };
        Box::new(Call {
            name: Name {
                text: name.text.clone(),
                span: moved(name.span),
                comma: name.comma,
            },
            arguments: arguments.iter().map(argument).collect(),
        })
    }
}

impl Deref for SharedCall {
    type Target = Call;

    fn deref(&self) -> &Call {
        match self.distance {
            0 => &self.first,
            _ => self.copy.get_or_init(|| self.moved()),
        }
    }
}
