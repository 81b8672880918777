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

/// Growing data asks the system for more after at least this many bytes.
const STEP: u64 = 8 << 20;
/// Asking for less would leave no margin, and would teach glibc to keep large arrays on its heap.
const LEAST_PROBE: u64 = 48 << 20;

/// The bytes of one directive in the tree that the engines run, with its share of a block's.
const TREE_TOKEN: u64 = 96;

/// The bytes that an engine takes for one directive, while it lowers the tree.
const LOWERED_TOKEN: u64 = 128;

/// The bytes of one site, with its share of the tables that find it.
const SITE: u64 = 160;

/// What a compiled program is wanted for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// To be written out, or checked as if it were to be.
    Text,
    /// The same, with passes that add to the code or copy it: `--golf` and the readable styles.
    ReworkedText,
    /// To be parsed into a tree, and then checked or written out.
    Tree,
    /// To be run by any engine.
    Run,
    /// To be run a step at a time, with a site for each place at which to pause.
    Step,
}

impl Purpose {
    /// The memory that this takes for the calls that made the FORMAT.
    pub(crate) fn memory_for_calls(self, calls: u64) -> u64 {
        if self == Purpose::Step {
            calls * SITE
        } else {
            0
        }
    }

    /// The most memory that this takes for FORMAT of so many tokens and bytes.
    pub(crate) fn memory(self, tokens: u64, bytes: u64) -> u64 {
        let token = size_of::<Token<'_>>() as u64;
        // Text is held twice: as a control string, and then with the escapes of a file.
        let (for_each_token, for_each_byte) = match self {
            Purpose::Text => (token, 2),
            Purpose::ReworkedText => (4 * token, 8),
            Purpose::Tree => (token + TREE_TOKEN, 2),
            Purpose::Run => (token + TREE_TOKEN + LOWERED_TOKEN, 4),
            Purpose::Step => (token + TREE_TOKEN + SITE, 4),
        };
        tokens
            .saturating_mul(for_each_token)
            .saturating_add(bytes.saturating_mul(for_each_byte))
    }
}

/// The bytes that it takes to print `tokens`. Escapes can make that more than their number and
/// length foretold, and the string that holds them then has room to spare.
pub(crate) fn memory_to_print(tokens: &[Token<'_>]) -> u64 {
    let price =
        |token: &Token<'_>| (token.text.len() + 2 * token.text.len().max(token.width())) as u64;
    tokens.iter().map(price).sum()
}

/// The memory that compiling a program may take, and how much of it is spent.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    limit: u64,
    spent: u64,
    /// What [`Allowance::grow`] has counted.
    grown: u64,
    /// A total up to this needs no new look at the limit or at the system.
    granted: u64,
}

impl Default for Allowance {
    /// As much as the system gives.
    fn default() -> Allowance {
        Allowance {
            limit: u64::MAX,
            spent: 0,
            grown: 0,
            granted: ALWAYS_ALLOWED,
        }
    }
}

impl Allowance {
    pub(crate) fn of(sources: &Sources) -> Allowance {
        Allowance {
            limit: sources.memory_limit(),
            ..Allowance::default()
        }
    }

    /// Counts `bytes` that are in use from now on.
    pub(crate) fn spend(&mut self, bytes: u64) {
        self.spent = self.spent.saturating_add(bytes);
    }

    /// The bytes that are left within the limit.
    pub(crate) fn room(&self) -> u64 {
        self.limit.max(ALWAYS_ALLOWED).saturating_sub(self.spent)
    }

    /// Whether `bytes` more than are spent are within the limit.
    pub(crate) fn allows(&self, bytes: u64) -> bool {
        self.spent.saturating_add(bytes) <= self.limit.max(ALWAYS_ALLOWED)
    }

    /// The error for a phase whose data has grown to `bytes`, unless it may grow on. The caller says
    /// where. This is quick enough to ask at every step.
    #[inline]
    pub(crate) fn refusal(&mut self, bytes: u64) -> Option<Diagnostic> {
        if self.spent.saturating_add(bytes) <= self.granted {
            return None;
        }
        self.extend(bytes)
    }

    /// Counts `bytes` more for data that only grows, unless they cannot be had.
    pub(crate) fn grow(&mut self, bytes: usize) -> Result<(), Box<Diagnostic>> {
        self.grown += bytes as u64;
        self.refusal(self.grown)
            .map_or(Ok(()), |refusal| Err(refusal.into()))
    }

    #[cold]
    fn extend(&mut self, bytes: u64) -> Option<Diagnostic> {
        if !self.allows(bytes) {
            return Some(self.reached());
        }
        // Most of the data may be in one array, which doubles when it is full.
        if !is_available(bytes) {
            return Some(self.exhausted());
        }
        self.granted = (self.spent + bytes + (bytes / 8).max(STEP)).min(self.limit);
        None
    }

    /// The error for a phase that is about to need `bytes` at once, unless it can have them.
    pub(crate) fn refusal_ahead(&self, bytes: u64) -> Option<Diagnostic> {
        let total = self.spent.saturating_add(bytes);
        let diagnostic = if !self.allows(bytes) {
            self.reached()
        } else if bytes > ALWAYS_ALLOWED && !is_available(bytes) {
            self.exhausted()
        } else {
            return None;
        };
        Some(diagnostic.note(format!(
            "the program needs about {} MiB",
            total.div_ceil(1 << 20)
        )))
    }

    /// The error for passing the limit. The caller says where.
    pub(crate) fn reached(&self) -> Diagnostic {
        let title = format!(
            "compiling would pass the memory limit of {}",
            ByteSize(self.limit)
        );
        Diagnostic::new(codes::COMPILING_MEMORY, title)
            .hint("raise the limit with `--max-memory`, or make the program smaller")
    }

    fn exhausted(&self) -> Diagnostic {
        let note = format!(
            "it has less to give than the memory limit of {}",
            ByteSize(self.limit)
        );
        Diagnostic::new(
            codes::COMPILING_MEMORY,
            "the system has too little memory to compile this",
        )
        .note(note)
        .hint("make the program smaller, or give the process more memory")
    }
}

/// Whether the system grants `bytes` now. None of them is touched, so asking costs little.
fn is_available(bytes: u64) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_granted = usize::try_from(bytes.max(LEAST_PROBE))
        .is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
    // Otherwise the compiler may leave out an allocation that nothing uses.
    std::hint::black_box(&probe);
    is_granted
}
