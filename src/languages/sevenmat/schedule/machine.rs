//! A program as states. Each lifetime runs one: it tests the tape, and prints the next.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::languages::sevenmat::ir::{
    Cause, Class, FunctionId, Origin, Pass, Primitive, Register, Test,
};
use crate::languages::sevenmat::layout::Fields;

/// An index into [`Machine::states`].
pub(crate) type StateId = usize;

pub(crate) struct Machine {
    /// What the first lifetime prints. It reads nothing.
    pub(crate) start: Decision,
    pub(crate) states: Vec<State>,
    /// The places where the user's functions fail, other than in a call.
    pub(crate) failures: Vec<(Origin, Cause)>,
    /// The frame of each function.
    pub(crate) frames: Vec<Fields>,
    pub(crate) globals: Fields,
    /// The field of each register that is ever read from the tape.
    pub(crate) fields: FxHashMap<Register, usize>,
    /// The primitives that are called, and whether any call of each is in a loop.
    pub(crate) primitives: FxHashMap<Primitive, bool>,
}

pub(crate) struct State {
    pub(crate) function: FunctionId,
    /// The call that returns here, or else the first thing that the state does.
    pub(crate) origin: Origin,
    /// The values that lie between the state's address and its frame, such as a call's results.
    pub(crate) incoming: Vec<Class>,
    /// How the call that returns here can fail.
    pub(crate) failures: Vec<Cause>,
    /// Whether the debugger can stop here.
    pub(crate) is_pause: bool,
    pub(crate) decision: Decision,
}

#[derive(Default)]
pub(crate) struct Decision {
    /// What has been run since the last test. The last is the origin of the outcome.
    pub(crate) origins: Vec<Origin>,
    pub(crate) outcome: Outcome,
}

pub(crate) enum Outcome {
    /// The first side is for when the test holds.
    Test(Test, Read, Box<[Decision; 2]>),
    Step(Step),
}

impl Default for Outcome {
    fn default() -> Self {
        Outcome::Step(Step {
            next: Next::Halt,
            writes: Vec::new(),
            output: Vec::new(),
        })
    }
}

/// The tape that a lifetime prints.
pub(crate) struct Step {
    pub(crate) next: Next,
    /// The new values of the frame's registers and of globals.
    pub(crate) writes: Vec<(Register, Value)>,
    pub(crate) output: Value,
}

pub(crate) enum Next {
    /// A state of the same function, and its incoming values.
    State(StateId, Vec<Value>),
    Call {
        entry: StateId,
        parameters: Vec<(Register, Value)>,
        back: StateId,
    },
    /// With no state to come `back` to, the primitive's results are the function's.
    Primitive {
        primitive: Primitive,
        arguments: Vec<Value>,
        back: Option<StateId>,
    },
    Return(Vec<Value>),
    /// A user's function also gives an index into [`Machine::failures`].
    Fail(Cause, Vec<Value>, Option<usize>),
    Halt,
}

/// Cells to print.
pub(crate) type Value = Vec<Segment>;

#[derive(Clone)]
pub(crate) struct Segment {
    pub(crate) content: Content,
    pub(crate) origin: Origin,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Content {
    Literal(Rc<str>),
    Read(Read),
}

/// A pass over something on the tape, which starts where the views lead.
#[derive(Clone, PartialEq)]
pub(crate) struct Read {
    pub(crate) source: Source,
    pub(crate) views: Vec<Pass>,
    pub(crate) pass: Pass,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    Incoming(usize),
    Register(Register),
}

impl Decision {
    /// This and all the decisions within it.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Decision> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let decision = pending.pop()?;
            if let Outcome::Test(_, _, sides) = &decision.outcome {
                pending.extend(sides.iter());
            }
            Some(decision)
        })
    }

    /// What its own test or step reads.
    pub(crate) fn reads(&self) -> Vec<&Read> {
        let step = match &self.outcome {
            Outcome::Test(_, subject, _) => return vec![subject],
            Outcome::Step(step) => step,
        };
        let mut values = Vec::from_iter(
            step.writes
                .iter()
                .map(|write| &write.1)
                .chain([&step.output]),
        );
        match &step.next {
            Next::State(_, more)
            | Next::Primitive {
                arguments: more, ..
            }
            | Next::Return(more)
            | Next::Fail(_, more, _) => values.extend(more),
            Next::Call { parameters, .. } => {
                values.extend(parameters.iter().map(|parameter| &parameter.1))
            }
            Next::Halt => {}
        }
        let reads = values
            .into_iter()
            .flatten()
            .filter_map(|segment| match &segment.content {
                Content::Read(read) => Some(read),
                Content::Literal(_) => None,
            });
        reads.collect()
    }
}
