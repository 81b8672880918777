//! Keeps a tree small, by sharing its equal calls, and counts the memory that it takes.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::languages::sixmat::syntax::lexer::{Rule, Token};
use crate::languages::sixmat::syntax::{Argument, Call, Item, Part, SharedCall};

/// Past this many, the calls are forgotten, so that a program which repeats none pays little.
const MOST_CALLS: usize = 1 << 16;

/// The bytes that the allocator adds to a small block, at most.
const OVERHEAD: usize = 24;
const CALL_MEMORY: usize = size_of::<Call>() + 4 * OVERHEAD;
/// A list of arguments may have as much room again as it uses.
const ARGUMENT_MEMORY: usize = 2 * size_of::<Argument>() + OVERHEAD;
/// A declared parameter is in several tables.
const PARAMETER_MEMORY: usize = 512;
/// A raw directive and the text after it, both as tokens and as parts.
const DIRECTIVE_MEMORY: usize = 4 * size_of::<Part>() + 4 * OVERHEAD;
/// A literal is copied while it is decoded.
const COPIES_OF_TEXT: usize = 3;

#[derive(Default)]
pub(super) struct Storage<'a> {
    /// The first call with each text.
    calls: FxHashMap<&'a str, Arc<Call>>,
    memory: u64,
    /// What `memory` was before the name of the last call.
    memory_before_call: u64,
}

impl<'a> Storage<'a> {
    /// About how many bytes the tree takes.
    pub(super) fn memory(&self) -> u64 {
        self.memory
    }

    /// The same, once `token` has been added.
    pub(super) fn memory_with(&self, token: Token<'_>) -> u64 {
        self.memory + price(token)
    }

    pub(super) fn charge(&mut self, token: Token<'_>) {
        self.memory += price(token);
    }

    /// Notes that the token which is charged next may begin a call.
    pub(super) fn begin_call(&mut self) {
        self.memory_before_call = self.memory;
    }

    /// Makes `call`, which was charged last and is complete, share an earlier one with this `text`.
    pub(super) fn share(&mut self, call: &mut SharedCall, text: &'a str) {
        if !call.is_literal() {
            return;
        }
        if self.calls.len() == MOST_CALLS {
            self.calls.clear();
        }
        match self.calls.entry(text) {
            Entry::Vacant(entry) => drop(entry.insert(Arc::clone(call.first()))),
            Entry::Occupied(first) => {
                let distance = call.name.span.start - first.get().name.span.start;
                *call = SharedCall::repeating(Arc::clone(first.get()), distance);
                self.memory = self.memory_before_call + size_of::<Item>() as u64;
            }
        }
    }
}

/// The most bytes that `token` adds to a tree.
fn price(token: Token<'_>) -> u64 {
    let fixed = match token.rule {
        Rule::comment | Rule::comma | Rule::separator | Rule::close => return 0,
        Rule::open => size_of::<Item>() + OVERHEAD,
        Rule::name => size_of::<Item>() + CALL_MEMORY,
        Rule::parameter => PARAMETER_MEMORY,
        Rule::raw => {
            // An escape can spell a tilde too.
            let directives = memchr::memchr2_iter(b'~', b'\\', token.text.as_bytes()).count();
            (directives + 1).saturating_mul(DIRECTIVE_MEMORY)
        }
        _ => ARGUMENT_MEMORY,
    };
    fixed as u64 + token.text.len() as u64 * COPIES_OF_TEXT as u64
}
