//! The reference engine, which defines 5MAT: the evaluator of `sixmat-format`, on a tape.

mod console;

use std::io;
use std::ops::ControlFlow;

pub(crate) use console::Console;
use sixmat_format::evaluator::{self, Cursor, evaluate};

use crate::ending::{Cause, Fault};
pub use crate::io::{InputPosition, Source};
use crate::options::Options;
use crate::semantics::Tape;
use crate::semantics::printed::Printed;
use crate::syntax::{Node, Sequence, Span};

/// The state of a lifetime just before a node runs.
#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    /// What is about to run.
    pub node: &'a Node,
    /// Where it was written.
    pub span: Span,
    /// How many blocks are open around it.
    pub depth: usize,
    /// How many characters of the tape lie before the pointer, or `None` outside the tape.
    pub pointer: Option<usize>,
    /// How many arguments are left.
    pub remaining: usize,
    /// The tape that the lifetime reads.
    pub tape: &'a [char],
    /// The text so far, including what an open `~(` or `~<` may yet change or drop.
    pub printed: &'a [char],
}

/// How one lifetime ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// It printed this tape.
    Finished(Vec<char>),
    /// It crashed; the fields are those of [`Crash`](crate::Crash).
    Crashed {
        /// What went wrong.
        cause: Cause,
        /// The directive that failed.
        span: Span,
        /// Where the pointer was.
        pointer: Option<usize>,
    },
    /// The node at this span would have passed the memory limit.
    MemoryLimit(Span),
    /// The observer stopped it.
    Stopped,
}

/// One lifetime, ready to run. [`Source::position`] tells afterwards what input it consumed.
pub struct Lifetime<'a, 'input> {
    /// The program.
    pub tree: &'a Sequence,
    /// The tape to read.
    pub tape: &'a [char],
    /// The program's input.
    pub source: &'a mut Source<'input>,
    /// Only `max_memory` and `strip_newline` matter to a single lifetime.
    pub options: &'a Options,
}

impl Lifetime<'_, '_> {
    /// Runs the lifetime. The next tape reuses the memory of `storage`.
    ///
    /// # Errors
    ///
    /// Reading the input failed.
    pub fn run(self, storage: Vec<char>) -> io::Result<Outcome> {
        self.observe(storage, |_| ControlFlow::Continue(()))
    }

    /// Like [`run`](Self::run), but shows each step to `observer`, which may stop the lifetime.
    ///
    /// # Errors
    ///
    /// Reading the input failed.
    pub fn observe(
        self,
        storage: Vec<char>,
        mut observer: impl FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> io::Result<Outcome> {
        let printed = Printed::new(storage, self.options.max_tape_length());
        let tape = self.tape;
        let mut console = Console {
            source: self.source,
            strip_newline: self.options.strip_newline,
            has_log: self.options.has_log,
            observer: |step: evaluator::Step<'_, Tape<'_>>| {
                let flow = observer(Step {
                    node: step.node,
                    span: step.node.span(),
                    depth: step.depth,
                    pointer: tape_pointer(step.cursor),
                    remaining: step.cursor.remaining(),
                    tape,
                    printed: step.printed,
                });
                flow.continue_value().ok_or(Fault::Stopped)
            },
            fault: None,
        };
        let arguments = Tape {
            characters: tape,
            is_whole: true,
        };
        let halt = match evaluate((self.tree, ""), arguments, printed, &mut console) {
            Ok(tape) => return Ok(Outcome::Finished(tape)),
            Err(halt) => halt,
        };
        let (span, pointer) = (halt.span, tape_pointer(&halt.cursor));
        match console.fault.unwrap_or_else(|| halt.kind.into()) {
            Fault::Crash(cause) => Ok(Outcome::Crashed {
                cause,
                span,
                pointer,
            }),
            Fault::Memory => Ok(Outcome::MemoryLimit(span)),
            Fault::Stopped => Ok(Outcome::Stopped),
            Fault::Io(error) => Err(error),
        }
    }
}

/// How many characters of the tape lie before the pointer, or `None` outside the tape.
#[inline]
fn tape_pointer(cursor: &Cursor<Tape<'_>>) -> Option<usize> {
    (!cursor.list().is_whole && !cursor.is_dotted()).then(|| cursor.pointer())
}
