//! The settings of a run.

/// What executes a program. All engines give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    /// Starts by interpreting, and compiles once that pays.
    #[default]
    Auto,
    /// A plain interpreter: the definition of the language.
    Reference,
    /// Machine code. Without the `native` feature, it is an interpreter of optimised code.
    Native,
}

/// How to run a program. Start from [`Options::default`] and set the fields that you need.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// What executes the program.
    pub engine: Engine,
    /// Stop after this many lifetimes.
    pub max_lifetimes: Option<u64>,
    /// The bytes that the tapes may take, 2 GiB by default. Two tapes exist at a time and a
    /// character counts as four bytes, so a tape holds an eighth as many characters.
    pub max_memory: u64,
    /// Output each whole tape, and not just what follows its last form feed.
    pub whole_tape: bool,
    /// Make `~/read-line/` drop the line ending.
    pub strip_newline: bool,
    /// The tape that the first lifetime reads.
    pub first_tape: String,
    /// Whether `~!` is left to an observer, instead of crashing.
    pub(crate) has_log: bool,
}

impl Default for Options {
    fn default() -> Self {
        Options {
            engine: Engine::default(),
            max_lifetimes: None,
            max_memory: 2 << 30,
            whole_tape: false,
            strip_newline: false,
            first_tape: String::new(),
            has_log: false,
        }
    }
}

/// While a lifetime runs, its text may be this many characters longer than a tape may be.
///
/// The optimised engines never print a short text that is sure to be discarded, so they cannot tell
/// whether it passes a limit. With this allowance it makes no difference, and only the length of
/// the finished tape decides, which all engines know.
pub(crate) const DISCARDABLE: usize = 4_096;

impl Options {
    /// The memory that lets a lifetime print [`DISCARDABLE`] more characters than `memory` does.
    pub(crate) fn with_discardable(memory: u64) -> u64 {
        memory.saturating_add((DISCARDABLE * 2 * size_of::<char>()) as u64)
    }

    /// The most characters that a tape may have, on any engine.
    pub(crate) fn max_tape_length(&self) -> usize {
        usize::try_from(self.max_memory / (2 * size_of::<char>() as u64)).unwrap_or(usize::MAX)
    }
}
