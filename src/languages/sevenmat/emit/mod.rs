//! From states to 6MAT, which calls the macros in `routines/`.
//!
//! Every way through a state ends with the pointer at the end of the tape, and no test that fails
//! leaves it there. So `BRZR` after a block is "else".

mod conditions;
mod elements;
mod passes;
mod steps;
mod writer;

use sixmat_runtime::stack::with_stack;

use super::ir::Program;
use super::layout::Layout;
use super::layout::characters::{ADDRESS_RADIX, FIRST_ADDRESS_DIGIT};
use super::schedule::{Decision, Machine, Outcome, StateId};
use crate::source::{FileId, Sources, Span};
use writer::{Writer, character};

const ROUTINES: [&str; 4] = [
    include_str!("../routines/numbers.6mat"),
    include_str!("../routines/pairs.6mat"),
    include_str!("../routines/text.6mat"),
    include_str!("../routines/arrays.6mat"),
];

/// The cells that keep the fields more than 10 from the end of the tape, as `arrays.6mat` needs.
const WALK_PADDING: usize = 9;

/// Writes a line of 6MAT.
macro_rules! code {
    ($emitter:expr, $($format:tt)*) => { $emitter.writer.line(format_args!($($format)*)) };
}
use code;

/// A program in 6MAT.
pub(super) struct Listing {
    /// A `↡` in it stands for that sign, and must be replaced: 6MAT would take it for a form feed.
    pub(super) text: String,
    /// The statement that the text from each offset on comes from. The choice of a state has none.
    pub(super) origins: Vec<(usize, Option<Span>)>,
    /// Where the program ends and the definitions of the macros begin.
    pub(super) routines_start: usize,
}

/// Names states with as few characters as their number allows.
#[derive(Clone, Copy)]
pub(super) struct Addresses {
    pub(super) width: usize,
}

impl Addresses {
    pub(super) fn of(machine: &Machine) -> Addresses {
        let last = (machine.states.len() - 1).max(1);
        Addresses {
            width: last.ilog(ADDRESS_RADIX) as usize + 1,
        }
    }

    pub(super) fn spell(self, state: StateId) -> String {
        let digit = |place| state / ADDRESS_RADIX.pow(place) % ADDRESS_RADIX;
        let digits = (0..self.width as u32).rev().map(digit);
        digits
            .map(|digit| char::from(FIRST_ADDRESS_DIGIT + digit as u8))
            .collect()
    }

    /// The state whose address `cells` start with, and the cells after that.
    pub(super) fn read(self, cells: &str) -> Option<(StateId, &str)> {
        let (address, rest) = cells.split_at_checked(self.width)?;
        let mut digits = address
            .bytes()
            .map(|digit| digit.checked_sub(FIRST_ADDRESS_DIGIT));
        let state = digits.try_fold(0, |state, digit| {
            Some(state * ADDRESS_RADIX + usize::from(digit?))
        })?;
        Some((state, rest))
    }
}

/// Writes `machine`, with the `comments` of the source `file`.
pub(super) fn emit<'a>(
    machine: &'a Machine,
    program: &'a Program,
    (sources, file): (&'a Sources, FileId),
    comments: &[(usize, &'a str)],
) -> Listing {
    const NO_TAPE: &Layout = &Layout { fields: Vec::new() };
    let mut emitter = Emitter {
        machine,
        program,
        addresses: Addresses::of(machine),
        padding: if machine.has_walks { WALK_PADDING } else { 0 },
        writer: Writer::new(sources, file),
        layout: NO_TAPE,
        has_bare_end: false,
        position: None,
    };
    emitter
        .writer
        .place_comments(comments, statement_starts(machine, file));
    emitter.writer.open("INIT {");
    emitter.start();
    emitter.writer.close('}');
    emitter.writer.credit(None);
    emitter.writer.open("DO {");
    emitter.dispatch(0, machine.states.len());
    emitter.writer.close('}');
    let Writer {
        mut text, origins, ..
    } = emitter.writer;
    let routines_start = text.len();
    ROUTINES
        .iter()
        .for_each(|routines| text.extend(["\n", routines]));
    Listing {
        text,
        origins,
        routines_start,
    }
}

fn statement_starts(machine: &Machine, file: FileId) -> Vec<u32> {
    let mut pending = Vec::from_iter(machine.states.iter().map(|state| &state.decision));
    pending.push(&machine.start);
    let mut starts = Vec::new();
    while let Some(decision) = pending.pop() {
        let origins = decision.origins.iter().filter(|origin| origin.file == file);
        starts.extend(origins.map(|origin| origin.start));
        if let Outcome::Test(_, sides) = &decision.outcome {
            pending.extend(sides.iter());
        }
    }
    starts
}

struct Emitter<'a> {
    machine: &'a Machine,
    program: &'a Program,
    addresses: Addresses,
    padding: usize,
    writer: Writer<'a>,
    /// The fields of the state being written.
    layout: &'a Layout,
    has_bare_end: bool,
    /// The field at whose start the pointer is known to be.
    position: Option<usize>,
}

impl Emitter<'_> {
    fn start(&mut self) {
        self.writer.mention(&self.machine.start.origins);
        if let Outcome::Step(step) = &self.machine.start.outcome {
            self.print_step(step);
        }
    }

    /// Chooses among the states from `first` up to `end` by halving them.
    fn dispatch(&mut self, first: StateId, end: StateId) {
        let (low, high) = (self.addresses.spell(first), self.addresses.spell(end - 1));
        let Some(place) = low
            .bytes()
            .zip(high.bytes())
            .position(|(low, high)| low != high)
        else {
            return self.state(first);
        };
        let unit = ADDRESS_RADIX.pow((self.addresses.width - 1 - place) as u32);
        let middle = (first / unit + (end - 1) / unit).div_ceil(2) * unit;
        let digit = self.addresses.spell(middle).as_bytes()[place];
        self.writer.open("{");
        code!(self, "GOTO {place} BRGE $V, {}", character(digit.into()));
        self.dispatch(first, middle);
        self.writer.credit(None);
        self.writer.close('}');
        code!(self, "BRZR");
        self.dispatch(middle, end);
    }

    fn state(&mut self, id: StateId) {
        let state = &self.machine.states[id];
        let place = match &self.program.functions[state.function].name[..] {
            _ if id == Machine::STOP => "the end",
            "" => "main",
            name => name,
        };
        self.writer
            .comment(&format!("State {}: {place}", self.addresses.spell(id)));
        self.writer
            .credit((id != Machine::STOP).then_some(state.origin));
        (self.layout, self.has_bare_end) = (&state.layout, state.has_bare_end);
        self.decision(&state.decision);
    }

    fn decision(&mut self, decision: &Decision) {
        self.position = None;
        self.writer.mention(&decision.origins);
        match &decision.outcome {
            Outcome::Test(condition, sides) => {
                self.writer.open("{");
                self.condition(condition);
                with_stack(|| self.decision(&sides[0]));
                self.writer.close('}');
                code!(self, "BRZR");
                with_stack(|| self.decision(&sides[1]));
            }
            Outcome::Step(step) => {
                self.print_step(step);
                code!(self, "done!");
            }
            Outcome::Halt => code!(self, "CRASH"),
        }
    }

    /// Moves to the start of a field, or just past the end tag if `field` is past the last.
    fn find(&mut self, field: usize) {
        let from = self
            .position
            .filter(|&position| position <= field)
            .unwrap_or_else(|| {
                code!(self, "GOTO {}", self.addresses.width + 1);
                0
            });
        for search in self.layout.route(from, field) {
            code!(
                self,
                "SKIPC! {}",
                search_arguments(search.tag, search.count as u64)
            );
        }
        self.position = None;
    }

    /// The tag that ends a field, as a literal.
    fn end_of(&self, field: usize) -> String {
        character(self.layout.tag(field + 1))
    }
}

fn search_arguments(tag: char, count: u64) -> String {
    match count {
        1 => character(tag),
        _ => format!("{}, {count}", character(tag)),
    }
}
