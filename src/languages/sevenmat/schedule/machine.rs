//! A program as states. Each lifetime runs one: it tests the tape, and prints the next.

use std::rc::Rc;

use crate::languages::sevenmat::ir::{FunctionId, Operator, Predicate, Reader};
use crate::languages::sevenmat::layout::Layout;
use crate::source::Span;

/// An index into [`Machine::states`], which is also the state's address.
pub(crate) type StateId = usize;

/// Something that a pass can read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Source {
    /// A field of the old tape, by its position.
    Field(usize),
    Constant(Rc<str>),
}

impl Source {
    pub(crate) fn constant(&self) -> Option<&str> {
        match self {
            Source::Constant(text) => Some(text),
            Source::Field(_) => None,
        }
    }
}

/// A stretch of the new tape.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Piece {
    Copy(Source),
    Computed(Operator, Vec<Source>),
    /// What the lifetime before read, made fit for a string.
    Input(Reader),
    Address(StateId),
    /// The address at the start of the callers' frames.
    ReturnAddress,
}

/// How a right operand is written at the end of the tape, where mirroring the pointer reaches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    /// For adding.
    Number,
    /// For subtracting and comparing.
    Complement,
    Text,
}

/// What a step leaves between the last field and the form feed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Tail {
    Empty,
    Operand(Form, Piece),
    /// The operand that is there already.
    Kept,
    Input(Reader),
}

/// One way for a lifetime to end.
pub(crate) struct Step {
    /// The address and the fields.
    pub(crate) pieces: Vec<Piece>,
    pub(crate) tail: Tail,
    pub(crate) output: Vec<Piece>,
}

pub(crate) struct Condition {
    pub(crate) predicate: Predicate,
    /// The field that it tests.
    pub(crate) field: usize,
    pub(crate) against: Against,
    pub(crate) is_negated: bool,
}

pub(crate) enum Against {
    Nothing,
    Constant(Rc<str>),
    /// The operand at the end of the tape, which is the left one if `is_swapped`.
    Mirrored {
        is_swapped: bool,
    },
}

pub(crate) enum Outcome {
    /// The first decision follows if the condition holds, and else the second.
    Test(Condition, Box<[Decision; 2]>),
    Step(Step),
    Halt,
}

pub(crate) struct Decision {
    /// The statements that lead to the outcome.
    pub(crate) origins: Vec<Span>,
    pub(crate) outcome: Outcome,
}

pub(crate) struct State {
    pub(crate) function: FunctionId,
    /// The statement that it starts in. For a state that is returned to, the call.
    pub(crate) origin: Span,
    pub(crate) layout: Layout,
    /// Whether nothing but padding and the form feed can follow its fields.
    pub(crate) has_bare_end: bool,
    /// The debugger's pause that it starts at.
    pub(crate) pause: Option<usize>,
    pub(crate) decision: Decision,
}

pub(crate) struct Machine {
    /// The first lifetime, which has no tape to read.
    pub(crate) start: Decision,
    pub(crate) states: Vec<State>,
    /// Whether any state finds an element by an index on the tape, which needs padding.
    pub(crate) has_walks: bool,
}

impl Machine {
    /// The state that crashes. After a failure, its tape holds the failure's number and then the
    /// values to report, each after a [`REPORT_TAG`](Self::REPORT_TAG).
    pub(crate) const STOP: StateId = 0;
    pub(crate) const REPORT_TAG: &str = "\x01";
}
