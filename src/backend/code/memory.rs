//! How much memory compiling takes, so that a program can be refused before it runs out.
//!
//! Each phase counts what it is about to make, at a generous price for each kind of thing.

use super::Token;
use crate::backend::codes;
use crate::diagnostic::Diagnostic;
use crate::size::ByteSize;
use crate::source::Sources;

/// Compiling may take this much whatever the limit, so that a small limit still lets a run begin.
const ALWAYS_ALLOWED: u64 = 16 << 20;

/// The bytes of one directive in the tree that the engines run, with its share of a block's.
const TREE_TOKEN: u64 = 96;

/// What a compiled program is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To be written out, or checked as if it were to be.
    Text,
    /// The same, with passes that add to the code or copy it: `--golf` and the readable styles.
    ReworkedText,
    Run,
}

impl Purpose {
    /// The most memory that this takes for FORMAT of so many tokens and bytes.
    pub(crate) fn memory(self, tokens: u64, bytes: u64) -> u64 {
        let token = size_of::<Token<'_>>() as u64;
        // Text is held twice: as a control string, and then with the escapes of a file.
        let (for_each_token, for_each_byte) = match self {
            Purpose::Text => (token, 2),
            Purpose::ReworkedText => (4 * token, 8),
            Purpose::Run => (token + TREE_TOKEN, 1),
        };
        tokens
            .saturating_mul(for_each_token)
            .saturating_add(bytes.saturating_mul(for_each_byte))
    }
}

/// The most memory that compiling a program may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemoryLimit(u64);

impl MemoryLimit {
    pub(crate) fn of(sources: &Sources) -> MemoryLimit {
        MemoryLimit(sources.memory_limit())
    }

    pub(crate) fn allows(self, bytes: u64) -> bool {
        bytes <= self.0.max(ALWAYS_ALLOWED)
    }

    /// The error for a program that has used up the limit. The caller says where.
    pub(crate) fn reached(self) -> Diagnostic {
        let title = format!(
            "compiling would pass the memory limit of {}",
            ByteSize(self.0)
        );
        Diagnostic::new(codes::COMPILING_MEMORY, title)
            .hint("raise the limit with `--max-memory`, or make the program smaller")
    }

    /// The error for a program that is about to need `bytes` at once, unless it can have them.
    pub(crate) fn refusal(self, bytes: u64) -> Option<Diagnostic> {
        let needs = format!("the program needs about {} MiB", bytes.div_ceil(1 << 20));
        if !self.allows(bytes) {
            return Some(self.reached().note(needs));
        }
        (bytes > ALWAYS_ALLOWED && !is_available(bytes)).then(|| {
            Diagnostic::new(
                codes::COMPILING_MEMORY,
                "the system has too little memory to compile this",
            )
            .note(format!(
                "{needs}, which is within the memory limit of {}",
                ByteSize(self.0)
            ))
            .hint("make the program smaller, or give the process more memory")
        })
    }
}

/// Whether the system grants `bytes` now. None of them is touched, so asking costs little.
fn is_available(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted =
        usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    // Otherwise the compiler may leave out an allocation that nothing uses.
    std::hint::black_box(&probe);
    is_granted
}
