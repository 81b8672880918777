//! How a run ends.

use std::io;

use sixmat_format::ErrorKind;

use crate::syntax::Span;

/// Why a run stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// FORMAT signalled an error, which is how a 5MAT program normally ends.
    Crashed(Crash),
    /// The last lifetime that [`Options::max_lifetimes`](crate::Options::max_lifetimes) allows finished.
    LifetimeLimit,
    /// A tape would have outgrown [`Options::max_memory`](crate::Options::max_memory).
    MemoryLimit {
        /// The lifetime that was printing it, counted from 1.
        lifetime: u64,
        /// What was printing.
        span: Span,
    },
}

/// The error that ended a program, and the state that the program was in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Crash {
    /// What went wrong.
    pub cause: Cause,
    /// The directive that failed; for an endless loop, its opener.
    pub span: Span,
    /// The lifetime that crashed, counted from 1.
    pub lifetime: u64,
    /// The tape that the lifetime was reading.
    pub tape: String,
    /// How many characters of the tape lay before the pointer, or `None` outside the tape.
    pub pointer: Option<usize>,
}

/// The errors that FORMAT can signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// `~?`, the usual way to stop.
    #[error("the program asked to stop")]
    Requested,
    /// A reader found no more input.
    #[error("the input ended")]
    EndOfInput,
    /// A directive needed an argument, and none was left.
    #[error("there is nothing left to read")]
    NoArgumentLeft,
    /// A loop came back to where it had been, and so could never end.
    #[error("this loop can never end")]
    EndlessLoop,
    /// A `~{~}` looked for its body among the arguments.
    #[error("this loop has no body")]
    EmptyLoop,
    /// A character was used as a list, as by a `~{` inside the tape.
    #[error("a list is needed here, but the argument is a character")]
    ArgumentNotAList,
    /// `~c` was given the whole tape.
    #[error("a character is needed here, but the argument is the whole tape")]
    ArgumentNotACharacter,
    /// `~r`, or `~[` without a parameter, was given one of 5MAT's arguments.
    #[error("a number is needed here, and no argument is ever a number")]
    ArgumentNotAnInteger,
    /// A count or a width was not a number.
    #[error("a parameter here must be a number")]
    ParameterNotAnInteger,
    /// Padding was not a character.
    #[error("the padding here must be a character")]
    ParameterNotACharacter,
    /// A parameter was negative, zero or huge where it may not be.
    #[error("a parameter here is out of range")]
    ParameterOutOfRange,
    /// A directive has more parameters than it takes.
    #[error("this directive has too many parameters")]
    TooManyParameters,
    /// A `~[` has modifiers that do not suit each other or its clauses.
    #[error("the clauses of this conditional do not suit its modifiers")]
    MalformedConditional,
    /// A break left a `~@[` from a place where CLISP loses track of the clause.
    #[error("a break cannot leave `~@[` from just before a bracket or a `~;`")]
    MisplacedBreak,
    /// `~!` in a run that has no log, or `~/name/` with a name that is none of the five readers.
    #[error("only the five input functions can be called, and `~!` needs `--log`")]
    UnknownFunction,
    /// A reader was called inside `~(` or `~<`.
    #[error("input cannot be read inside case conversion or justification")]
    ReadWhileBuffering,
    /// `~/read/` met text that starts no Lisp object.
    #[error("the input is not a Lisp object")]
    MalformedInput,
}

impl Cause {
    /// Whether this is a way in which programs mean to end: `~?`, or the end of input.
    pub fn is_deliberate(self) -> bool {
        matches!(self, Cause::Requested | Cause::EndOfInput)
    }
}

/// Why a directive could not finish. The engine adds where.
#[derive(Debug)]
pub(crate) enum Fault {
    Crash(Cause),
    Memory,
    Io(io::Error),
    /// An observer asked to stop.
    Stopped,
}

impl From<Cause> for Fault {
    fn from(cause: Cause) -> Self {
        Fault::Crash(cause)
    }
}

impl From<ErrorKind> for Fault {
    fn from(kind: ErrorKind) -> Self {
        Fault::Crash(match kind {
            ErrorKind::OutputLimit => return Fault::Memory,
            ErrorKind::NotAControlString => Cause::Requested,
            ErrorKind::NoArgumentLeft => Cause::NoArgumentLeft,
            ErrorKind::EndlessLoop => Cause::EndlessLoop,
            ErrorKind::NoLoopBody => Cause::EmptyLoop,
            ErrorKind::NotAList | ErrorKind::DottedList => Cause::ArgumentNotAList,
            ErrorKind::NotACharacter => Cause::ArgumentNotACharacter,
            ErrorKind::NotAnInteger => Cause::ArgumentNotAnInteger,
            ErrorKind::ParameterNotAnInteger => Cause::ParameterNotAnInteger,
            ErrorKind::ParameterNotACharacter => Cause::ParameterNotACharacter,
            ErrorKind::ParameterOutOfRange => Cause::ParameterOutOfRange,
            ErrorKind::TooManyParameters => Cause::TooManyParameters,
            ErrorKind::MalformedConditional => Cause::MalformedConditional,
            ErrorKind::MisplacedBreak => Cause::MisplacedBreak,
            // The other kinds need numbers or strings, which no tape holds.
            _ => Cause::UnknownFunction,
        })
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Fault::Io(error)
    }
}
