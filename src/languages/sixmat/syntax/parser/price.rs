//! How much memory each token adds to a tree, so that parsing can stop before it runs out.

use crate::languages::sixmat::syntax::lexer::{Rule, Token};
use crate::languages::sixmat::syntax::{Argument, Call, Item, Part};

/// The bytes that a call adds if it repeats an earlier one.
pub(super) const OF_REPEAT: u64 = size_of::<Item>() as u64;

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

/// The most bytes that `token` adds to a tree.
pub(super) fn of_token(token: Token<'_>) -> u64 {
    let fixed = match token.rule {
        Rule::comment | Rule::comma | Rule::separator | Rule::close => return 0,
        Rule::open => size_of::<Item>() + OVERHEAD,
        Rule::name => size_of::<Item>() + CALL_MEMORY,
        Rule::parameter => PARAMETER_MEMORY,
        Rule::raw => {
            // An escape can spell a tilde too, and a comma adds a parameter.
            let directives = memchr::memchr3_iter(b'~', b',', b'\\', token.text.as_bytes()).count();
            (directives + 1).saturating_mul(DIRECTIVE_MEMORY)
        }
        _ => ARGUMENT_MEMORY,
    };
    fixed as u64 + token.text.len() as u64 * COPIES_OF_TEXT as u64
}
