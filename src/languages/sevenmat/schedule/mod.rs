//! Joins instructions into lifetimes.
//!
//! A lifetime can read only the old tape, so it can do any steps that do not need each other's
//! results. The scheduler runs the code symbolically from a point, keeping for each register the
//! [`Piece`]s that would print its value. Where an instruction needs a value that is not on the old
//! tape, the lifetime ends, and that point becomes a state of its own.

mod calls;
mod execution;
mod machine;
mod operands;
mod pairing;
mod path;
mod transitions;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::ir::flow::is_loop_header;
use super::ir::liveness::{Globals, Liveness, Registers};
use super::ir::{Action, Block, BlockId, Frequency, FunctionId, Instruction, Operand, Program};
use super::ir::{Register, within};
use super::layout::{Layout, Tags};
pub(super) use machine::{Against, Condition, Decision, Form, Machine, Outcome, Piece};
pub(super) use machine::{Source, State, StateId, Step, Tail};
pub(super) use operands::form;
use path::Path;

/// Just before an instruction, or before a block's exit if `index` is past the last.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Point {
    function: FunctionId,
    block: BlockId,
    index: usize,
}

/// Two operands that lie at the two ends of the tape.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Pair {
    left: Register,
    right: Operand,
    form: Form,
    /// Whether the right one has no field as well, since nothing else will read it.
    is_right_spent: bool,
}

/// What the lifetime before has prepared.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Arrival {
    Plain,
    Paired(Pair),
    /// The read at the point has been done, and its text is at the end of the tape.
    Input,
    /// The call at the point has returned.
    Returned,
}

/// What is known of a block.
struct BlockFacts {
    live: Registers,
    /// For each instruction, the registers that are dead after it.
    deaths: Vec<Vec<Register>>,
    is_join: bool,
    is_loop_header: bool,
    frequency: Frequency,
}

struct Scheduler<'a> {
    program: &'a Program,
    /// By function and block.
    facts: Vec<Vec<BlockFacts>>,
    tags: Tags<'a>,
    /// The states after [`Machine::STOP`], in order, each with whether output can precede it.
    states: IndexMap<(Point, Arrival), (Layout, bool), FxBuildHasher>,
    /// Whether a lifetime may go on from one statement to the next.
    joins_statements: bool,
    /// How many ways the state being built has split.
    forks: usize,
    /// Whether any function prints in the lifetime in which it returns.
    prints_on_return: bool,
    has_walks: bool,
}

/// Makes the states of a program that the passes have finished with.
pub(super) fn schedule(program: &Program, joins_statements: bool) -> Machine {
    let mut scheduler = Scheduler {
        program,
        facts: block_facts(program),
        tags: Tags::new(&program.registers),
        states: IndexMap::default(),
        joins_statements,
        forks: 0,
        prints_on_return: false,
        has_walks: false,
    };
    let start = scheduler.follow(Path::before_first_lifetime());
    let mut decisions = Vec::new();
    while let Some(((point, arrival), (layout, _))) = scheduler.states.get_index(decisions.len()) {
        let path = scheduler.enter(*point, arrival, layout);
        scheduler.forks = 0;
        decisions.push(scheduler.follow(path));
    }
    scheduler.finish(start, decisions)
}

fn block_facts(program: &Program) -> Vec<Vec<BlockFacts>> {
    let (globals, frequencies) = (Globals::of(program), program.frequencies());
    let mut facts = Vec::from_iter(program.functions.iter().map(|_| Vec::new()));
    for id in program.callees_first() {
        let function = &program.functions[id];
        let (liveness, predecessors) = (Liveness::of(function, &globals), function.predecessors());
        let deaths: Vec<_> = function
            .blocks
            .iter()
            .map(|block| liveness.deaths(block))
            .collect();
        let blocks = liveness.at_start.into_iter().zip(deaths).enumerate();
        facts[id].extend(blocks.map(|(block, (live, deaths))| BlockFacts {
            live,
            deaths,
            is_join: predecessors[block].len() > 1,
            is_loop_header: is_loop_header(block, &predecessors),
            frequency: within(frequencies[id], function.blocks[block].frequency),
        }));
    }
    facts
}

impl<'a> Scheduler<'a> {
    fn block(&self, point: Point) -> &'a Block {
        &self.program.functions[point.function].blocks[point.block]
    }

    fn instruction(&self, point: Point) -> Option<&'a Instruction> {
        self.block(point).instructions.get(point.index)
    }

    fn facts(&self, point: Point) -> &BlockFacts {
        &self.facts[point.function][point.block]
    }

    fn finish(mut self, start: Decision, decisions: Vec<Decision>) -> Machine {
        let mut states = vec![State {
            function: Program::ENTRY,
            origin: self.program.functions[Program::ENTRY].blocks[0].exit.origin,
            layout: Layout::default(),
            has_bare_end: false,
            pause: None,
            decision: Decision {
                origins: Vec::new(),
                outcome: Outcome::Halt,
            },
        }];
        let entries = std::mem::take(&mut self.states).into_iter().zip(decisions);
        for (((point, arrival), (layout, follows_output)), decision) in entries {
            let instruction = self.instruction(point);
            states.push(State {
                function: point.function,
                origin: instruction.map_or(self.block(point).exit.origin, |first| first.origin),
                layout,
                has_bare_end: match arrival {
                    Arrival::Plain => !follows_output,
                    Arrival::Returned => !self.prints_on_return,
                    Arrival::Paired(_) | Arrival::Input => false,
                },
                pause: instruction.and_then(|first| match first.action {
                    Action::Pause(pause) => Some(pause),
                    _ => None,
                }),
                decision,
            });
        }
        Machine {
            start,
            states,
            has_walks: self.has_walks,
        }
    }
}
