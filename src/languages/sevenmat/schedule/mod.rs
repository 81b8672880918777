//! From the intermediate form to states.
//!
//! A state runs its function symbolically, for as long as all that it needs is on the tape already.
//! Assignments are only noted, tests fork the path, and each path ends in a step that prints every
//! change at once. A path ends at a call, at a use of a pass's result, and at most joins, since going
//! on from a join copies the code that follows.

mod allocate;
mod machine;
mod path;
#[cfg(test)]
pub(super) mod printer;
mod steps;
pub(super) mod values;

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

pub(super) use machine::{
    Content, Decision, Machine, Next, Outcome, Read, Segment, Source, State, StateId, Step, Value,
};

use super::compilation::Mode;
use super::ir::flow::failures_of;
use super::ir::liveness::Liveness;
use super::ir::{
    Action, BlockId, Callee, Cause, Exit, Function, FunctionId, Origin, Primitive, Program,
    Register, Storage,
};
use path::Path;

/// The place before an instruction, or before a block's exit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    function: FunctionId,
    block: BlockId,
    index: usize,
}

/// Where a state starts, and whether only the call before that point leads there.
type Key = (Point, bool);

/// What is known of one function.
struct Analysis {
    liveness: Liveness,
    is_join: Vec<bool>,
    heat: Vec<u32>,
    /// The registers that come in to a join's state, so that calls can return straight to it.
    incoming: FxHashMap<BlockId, Vec<Register>>,
    /// How many paths have gone on from each join.
    copies: Vec<u8>,
}

struct Scheduler<'a> {
    program: &'a Program,
    mode: Mode,
    analyses: FxHashMap<FunctionId, Analysis>,
    library_failures: Vec<BTreeSet<Cause>>,
    states: Vec<State>,
    ids: FxHashMap<Key, StateId>,
    queue: VecDeque<(StateId, Key)>,
    failures: Vec<(Origin, Cause)>,
    primitives: FxHashMap<Primitive, bool>,
}

pub(super) fn schedule(program: &Program, mode: Mode) -> Machine {
    let mut scheduler = Scheduler {
        program,
        mode,
        analyses: FxHashMap::default(),
        library_failures: program.library_failures(),
        states: Vec::new(),
        ids: FxHashMap::default(),
        queue: VecDeque::new(),
        failures: Vec::new(),
        primitives: FxHashMap::default(),
    };
    for (id, heat) in program
        .heat()
        .into_iter()
        .enumerate()
        .filter(|(_, heat)| !heat.is_empty())
    {
        let analysis = scheduler.analyse(&program.functions[id], heat);
        scheduler.analyses.insert(id, analysis);
    }
    let start = scheduler.follow(Path::first());
    while let Some((id, key)) = scheduler.queue.pop_front() {
        let path = Path::starting_at(key, scheduler.incoming(key));
        scheduler.states[id].decision = scheduler.follow(path);
    }
    let (frames, globals, fields) = allocate::allocate(program, &scheduler.states, |id| {
        &scheduler.analyses[&id].liveness
    });
    let Scheduler {
        states,
        failures,
        primitives,
        ..
    } = scheduler;
    Machine {
        start,
        states,
        failures,
        frames,
        globals,
        fields,
        primitives,
    }
}

impl Scheduler<'_> {
    fn analyse(&self, function: &Function, heat: Vec<u32>) -> Analysis {
        let is_join = Vec::from_iter(
            function
                .predecessors()
                .iter()
                .map(|earlier| earlier.len() > 1),
        );
        let mut incoming = FxHashMap::default();
        for block in &function.blocks {
            if let Some(Action::Call {
                callee, results, ..
            }) = block.instructions.last().map(|last| &last.action)
                && let Exit::Jump(join) = block.exit
                && self.may_share_return(*callee)
                && results
                    .iter()
                    .all(|&result| self.program.info(result).storage == Storage::Local)
            {
                incoming.entry(join).or_insert_with(|| results.clone());
            }
        }
        Analysis {
            liveness: Liveness::new(function, &self.program.registers),
            copies: vec![0; is_join.len()],
            is_join,
            heat,
            incoming,
        }
    }

    /// A call that may fail is known by the state that it returns to, so that must be its own.
    fn may_share_return(&self, callee: Callee) -> bool {
        let is_users =
            matches!(callee, Callee::Function(id) if !self.program.functions[id].is_library);
        self.mode != Mode::Debugged
            && !is_users
            && failures_of(callee, &self.library_failures).is_empty()
    }

    /// The registers whose values lie between a state's address and its frame.
    fn incoming(&self, (point, is_return): Key) -> Vec<Register> {
        let block = &self.program.functions[point.function].blocks[point.block];
        match point.index {
            _ if is_return => block.instructions[point.index - 1]
                .action
                .targets()
                .to_vec(),
            0 => self.analyses[&point.function]
                .incoming
                .get(&point.block)
                .cloned()
                .unwrap_or_default(),
            _ => Vec::new(),
        }
    }

    fn state_at(&mut self, key: Key) -> StateId {
        if let Some(&known) = self.ids.get(&key) {
            return known;
        }
        let (point, is_return) = key;
        let block = &self.program.functions[point.function].blocks[point.block];
        let instruction = block.instructions.get(point.index - usize::from(is_return));
        let action = instruction.map(|instruction| &instruction.action);
        self.states.push(State {
            function: point.function,
            origin: instruction.map_or(block.origin, |instruction| instruction.origin),
            incoming: self
                .incoming(key)
                .iter()
                .map(|&register| self.program.info(register).class)
                .collect(),
            failures: match action {
                Some(Action::Call { callee, .. }) if is_return => {
                    failures_of(*callee, &self.library_failures)
                }
                _ => Vec::new(),
            },
            is_pause: matches!(action, Some(Action::Pause)),
            decision: Decision::default(),
        });
        let id = self.states.len() - 1;
        self.ids.insert(key, id);
        self.queue.push_back((id, key));
        id
    }
}
