//! Takes a checked program through the back end, as far as 6MAT.

use rustc_hash::FxHashMap;

use super::emit::{self, Addresses, Choices, Listing, Named};
use super::layout::parts::MOST_PARTS;
use super::lower::{self, Lowered, Refusal};
use super::passes;
use super::schedule::{self, Machine, State};
use super::{analyse, check, codes, syntax, typed};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::source::Span;

/// The run-time library. A program gets only the functions that it reaches.
const LIBRARY: [&str; 5] = [
    include_str!("routines/intrinsics.7mat"),
    include_str!("routines/numbers.7mat"),
    include_str!("routines/lists.7mat"),
    include_str!("routines/strings.7mat"),
    include_str!("routines/maps.7mat"),
];

/// The bytes that the phases up to 6MAT take for each operand of the intermediate form.
const OPERAND_PRICE: u64 = 400;

/// What the back end aims for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mode {
    Fast,
    Small,
    /// Only what a program needs is done.
    Plain,
    /// Each statement also starts a lifetime, with every variable that it can see on the tape.
    Debugged,
}

impl Mode {
    pub(super) fn is_optimised(self) -> bool {
        matches!(self, Mode::Fast | Mode::Small)
    }
}

/// A program at each stage of the back end.
pub(super) struct Compilation {
    pub(super) checked: typed::Program,
    pub(super) lowered: Lowered,
    pub(super) machine: Machine,
    pub(super) listing: Listing,
}

impl Compilation {
    /// `None` means that an error was reported.
    pub(super) fn new(
        request: Request<'_>,
        mode: Mode,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        Self::of_checked(analyse(request, diagnostics)?, request, mode, diagnostics)
    }

    pub(super) fn of_checked(
        checked: typed::Program,
        request: Request<'_>,
        mode: Mode,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let mut lowered = lower_program(&checked, request, mode, diagnostics)?;
        passes::run(&mut lowered.program, lowered.counting, mode);
        let machine = schedule::schedule(&lowered.program, mode);
        let comments = syntax::comments(request.file, request.text());
        let comments = Vec::from_iter(
            comments
                .iter()
                .map(|comment| (comment.span.range().start, comment.text)),
        );
        let choices = Choices::new(&machine, mode, lowered.indexes_long_texts);
        let listing = emit::emit(
            (&machine, choices),
            &lowered.program,
            (request.sources, request.file),
            &comments,
        );
        Some(Compilation {
            checked,
            lowered,
            machine,
            listing,
        })
    }

    pub(super) fn addresses(&self) -> Addresses {
        Addresses::of(&self.machine)
    }

    /// The state whose address `cells` start with, and the cells after that.
    pub(super) fn state<'a>(&self, cells: &'a str) -> Option<(&State, &'a str)> {
        match self.addresses().read(cells)? {
            (Named::State(state), rest) => Some((&self.machine.states[state], rest)),
            _ => None,
        }
    }

    /// The function that the user wrote round `span`.
    pub(super) fn function_at(&self, span: Span) -> Option<&typed::Function> {
        let holds =
            |outer: Span| outer.file == span.file && outer.range().contains(&span.range().start);
        self.checked
            .functions
            .iter()
            .find(|function| holds(function.span))
    }

    /// The statement that has the most code, or its function if that code is thinly spread.
    pub(super) fn largest_part(&self) -> Option<(Span, &'static str)> {
        let (origins, end) = (&self.listing.origins, self.listing.routines_start);
        let ends = origins.iter().skip(1).map(|origin| origin.0).chain([end]);
        let mut sizes: FxHashMap<Span, usize> = FxHashMap::default();
        for (&(start, origin), end) in origins.iter().zip(ends) {
            origin
                .into_iter()
                .for_each(|span| *sizes.entry(span).or_default() += end - start);
        }
        let (statement, size) = sizes.into_iter().max_by_key(|&(span, size)| (size, span))?;
        Some(match self.function_at(statement) {
            Some(function) if size < end / 10 => (
                function.name_span,
                "no statement is to blame alone, but the longest is in this function",
            ),
            _ => (statement, "this needs the most code"),
        })
    }
}

/// The intermediate form, before any pass. `None` means that an error was reported.
pub(super) fn lower_program(
    checked: &typed::Program,
    request: Request<'_>,
    mode: Mode,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Lowered> {
    let Some(main) = checked.main else {
        diagnostics.push(check::missing_main(checked, request.file));
        return None;
    };
    let file = request
        .sources
        .add("7MAT run-time library", LIBRARY.join("\n"));
    let mut faults = Vec::new();
    let Some(library) = analyse(Request { file, ..request }, &mut faults) else {
        diagnostics.extend(faults.into_iter().filter(Diagnostic::is_error));
        return None;
    };
    let allowance = Allowance::of(request.sources);
    let budget = usize::try_from(allowance.room() / OPERAND_PRICE).unwrap_or(usize::MAX);
    let lowered = lower::lower((checked, main), &library, mode, budget);
    lowered
        .map_err(|refusal| diagnostics.push(describe(&refusal, allowance)))
        .ok()
}

fn describe(refusal: &Refusal, allowance: Allowance) -> Diagnostic {
    match *refusal {
        Refusal::TooMuchCode(span) => allowance
            .reached()
            .at(span, "it would be reached in the code for this"),
        Refusal::TooManyParts(span) => {
            let title = format!(
                "a structure is too large: it has more than {MOST_PARTS} parts outside its arrays"
            );
            Diagnostic::new(codes::NO_LAYOUT, title)
                .at(span, "this uses the type")
                .note("an integer is one part, a list two, a string three and a map six")
                .hint("put fields of one type in an array")
        }
    }
}
