//! From states to 6MAT, which calls the macros in `routines/`.
//!
//! Every way through a state ends with the pointer at the end of the tape, and no test that fails
//! leaves it there. So `BRZR` after a block is "else".

mod adder;
mod addresses;
mod heap;
mod passes;
mod reading;
mod routines;
mod staging;
mod steps;
mod writer;

use std::collections::BTreeSet;

use sixmat_runtime::stack::with_stack;

pub(super) use addresses::{Addresses, Named};
pub(super) use routines::Routine;

use super::compilation::Mode;
use super::ir::number::Radix;
use super::ir::{Origin, Primitive, Program};
use super::schedule::{Decision, Machine, Next, Outcome, State, StateId};
use crate::source::{FileId, Sources, Span};
use reading::Spot;
use writer::{Writer, character};

const MACROS: [&str; 5] = [
    include_str!("../routines/numbers.6mat"),
    include_str!("../routines/text.6mat"),
    include_str!("../routines/pairs.6mat"),
    include_str!("../routines/adder.6mat"),
    include_str!("../routines/walks.6mat"),
];

/// Writes a line of 6MAT.
macro_rules! code {
    ($emitter:expr, $($format:tt)*) => {{
        let line = format!($($format)*);
        $emitter.writer.line(format_args!("{line}"))
    }};
}
use code;

/// A program in 6MAT.
pub(super) struct Listing {
    /// A `↡` in it stands for that sign, and must be replaced: 6MAT would take it for a form feed.
    pub(super) text: String,
    /// The statement that the text from each offset on comes from. Shared code has none.
    pub(super) origins: Vec<(usize, Option<Span>)>,
    /// Where the program ends and the definitions of the macros begin.
    pub(super) routines_start: usize,
}

/// Which forms of the routines a program gets.
#[derive(Clone, Copy)]
pub(super) struct Choices {
    /// Short numbers are added in one lifetime, by a large table.
    adds_quickly: bool,
    compares_quickly: bool,
    /// The most digits in a position within a text.
    position_digits: usize,
}

impl Choices {
    pub(super) fn new(machine: &Machine, mode: Mode, indexes_long_texts: bool) -> Choices {
        let is_hot =
            |primitive| mode != Mode::Small && machine.primitives.get(&primitive) == Some(&true);
        let sums = [
            Primitive::Sum(Radix::Decimal),
            Primitive::LooseSum,
            Primitive::Load,
            Primitive::Store,
        ];
        Choices {
            adds_quickly: sums.into_iter().any(is_hot),
            compares_quickly: is_hot(Primitive::Compare),
            position_digits: if indexes_long_texts { 8 } else { 3 },
        }
    }
}

/// Writes `machine`, with the `comments` of the source `file`.
pub(super) fn emit<'a>(
    (machine, choices): (&'a Machine, Choices),
    program: &'a Program,
    (sources, file): (&'a Sources, FileId),
    comments: &[(usize, &'a str)],
) -> Listing {
    let mut emitter = Emitter {
        machine,
        program,
        choices,
        addresses: Addresses::of(machine),
        writer: Writer::new(sources, file),
        routines: BTreeSet::new(),
        follows_output: states_after_output(machine),
        state: None,
        spot: None,
    };
    let starts = emitter.statement_starts(file);
    emitter.writer.place_comments(comments, starts);
    emitter.writer.open("INIT {");
    emitter.decision(&machine.start);
    emitter.writer.close('}');
    emitter.writer.credit(None);
    emitter.writer.open("DO {");
    emitter.lifetime();
    emitter.writer.close('}');
    let Writer {
        mut text, origins, ..
    } = emitter.writer;
    let routines_start = text.len();
    MACROS.iter().for_each(|macros| text.extend(["\n", macros]));
    Listing {
        text,
        origins,
        routines_start,
    }
}

/// For each state, whether its tape may still end with the last lifetime's output.
fn states_after_output(machine: &Machine) -> Vec<bool> {
    let mut follows_output = vec![false; machine.states.len()];
    for decision in decisions(machine) {
        if let Outcome::Step(step) = &decision.outcome
            && let Next::State(next, _) | Next::Call { entry: next, .. } = step.next
        {
            follows_output[next] |= !step.output.is_empty();
        }
    }
    follows_output
}

fn decisions(machine: &Machine) -> impl Iterator<Item = &Decision> {
    let roots = machine.states.iter().map(|state| &state.decision);
    roots.chain([&machine.start]).flat_map(Decision::all)
}

struct Emitter<'a> {
    machine: &'a Machine,
    program: &'a Program,
    choices: Choices,
    addresses: Addresses,
    writer: Writer<'a>,
    /// The routines whose addresses have been printed.
    routines: BTreeSet<Routine>,
    follows_output: Vec<bool>,
    /// The state being written. The first lifetime has none.
    state: Option<StateId>,
    /// Where the pointer is known to be.
    spot: Option<Spot>,
}

impl<'a> Emitter<'a> {
    fn statement(&self, origin: Origin) -> Option<Span> {
        origin.map(|site| self.program.site(site).statement)
    }

    fn statement_starts(&self, file: FileId) -> Vec<u32> {
        let origins = decisions(self.machine).flat_map(|decision| &decision.origins);
        let statements = origins.filter_map(|&origin| self.statement(origin));
        statements
            .filter(|span| span.file == file)
            .map(|span| span.start)
            .collect()
    }

    fn current(&self) -> &'a State {
        &self.machine.states[self.state.expect("the first lifetime reads nothing")]
    }

    /// The address of a routine, which the program thereby gets.
    fn routine(&mut self, routine: Routine) -> String {
        self.routines.insert(routine);
        self.addresses.spell(Named::Routine(routine))
    }

    /// The states come first, since they show which routines are needed.
    fn lifetime(&mut self) {
        let states = Vec::from_iter((0..self.machine.states.len()).map(Named::State));
        if let Some(&first) = states.first() {
            let cell = self.addresses.spell(first).remove(0);
            self.writer.open("{");
            code!(self, "BRLT $V, {}", character(cell));
            self.dispatch(&states);
            self.writer.credit(None);
            self.writer.close('}');
            code!(self, "BRZR");
        }
        let routines = self.needed_routines();
        self.dispatch(&routines);
    }

    /// Chooses among addresses that are in order, by halving them.
    fn dispatch(&mut self, choices: &[Named]) {
        let addresses = self.addresses;
        let cell = |named: &Named, place: usize| addresses.spell(*named).as_bytes()[place];
        let (first, last) = (&choices[0], &choices[choices.len() - 1]);
        let Some(place) =
            (0..addresses.width).find(|&place| cell(first, place) != cell(last, place))
        else {
            return match *first {
                Named::State(state) => self.state(state),
                Named::Routine(routine) => self.routine_body(routine),
                Named::Failure(_) => {}
            };
        };
        let bound = cell(&choices[choices.len() / 2], place).max(cell(first, place) + 1);
        let (low, high) =
            choices.split_at(choices.partition_point(|named| cell(named, place) < bound));
        self.writer.open("{");
        code!(
            self,
            "GOTO {place} BRGE $V, {}",
            character(cell(&high[0], place).into())
        );
        self.dispatch(low);
        self.writer.credit(None);
        self.writer.close('}');
        code!(self, "BRZR");
        self.dispatch(high);
    }

    fn state(&mut self, id: StateId) {
        let state = &self.machine.states[id];
        let name = match &self.program.functions[state.function].name[..] {
            "" => "main",
            name => name,
        };
        self.writer.comment(&format!(
            "State {}: {name}",
            self.addresses.spell(Named::State(id))
        ));
        self.writer.credit(self.statement(state.origin));
        self.state = Some(id);
        self.decision(&state.decision);
    }

    fn decision(&mut self, decision: &Decision) {
        self.spot = None;
        let mut statements = Vec::from_iter(
            decision
                .origins
                .iter()
                .filter_map(|&origin| self.statement(origin)),
        );
        statements.dedup();
        self.writer.mention(&statements);
        match &decision.outcome {
            Outcome::Test(test, subject, sides) => {
                self.writer.open("{");
                let passes = self.test(test, subject);
                with_stack(|| self.decision(&sides[usize::from(!passes)]));
                self.writer.close('}');
                code!(self, "BRZR");
                with_stack(|| self.decision(&sides[usize::from(passes)]));
            }
            Outcome::Step(step) => self.step(step),
        }
    }
}
