//! Takes a checked program through the back end, as far as 6MAT.

use super::emit::{self, Addresses, Listing};
use super::layout::characters::SEPARATORS;
use super::layout::parts::{MOST_PARTS, TooComplex};
use super::lower::{self, Refusal};
use super::schedule::{self, Machine, State};
use super::{analyse, check, codes, ir, passes, syntax, typed};
use crate::diagnostic::Diagnostic;
use crate::language::Request;

const LIBRARY: &str = include_str!("routines/library.7mat");

/// How much of a program's structure its lifetimes keep.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Optimised,
    /// No lifetime works on two statements.
    Plain,
    /// Each statement also starts with every variable that it can see on the tape.
    Debugged,
}

/// A program at each stage of the back end.
pub(super) struct Compilation {
    pub(super) checked: typed::Program,
    pub(super) lowered: ir::Program,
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
        let Some(main) = checked.main else {
            diagnostics.push(check::missing_main(&checked, request.file));
            return None;
        };
        let file = request
            .sources
            .add("7MAT run-time library", LIBRARY.to_owned());
        let library = analyse(Request { file, ..request }, &mut Vec::new())
            .expect("the library has no errors");
        let lowered = lower::lower(&checked, main, &library, mode == Mode::Debugged);
        let mut lowered = lowered
            .map_err(|refusal| diagnostics.push(describe(&refusal)))
            .ok()?;
        passes::run(&mut lowered, mode == Mode::Optimised);
        let machine = schedule::schedule(&lowered, mode == Mode::Optimised);
        let comments = syntax::comments(request.file, request.text());
        let comments: Vec<_> = comments
            .iter()
            .map(|comment| (comment.span.range().start, comment.text))
            .collect();
        let listing = emit::emit(
            &machine,
            &lowered,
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

    /// The state whose address `cells` start with, and the cells after that.
    pub(super) fn state<'a>(&self, cells: &'a str) -> Option<(&State, &'a str)> {
        let (state, rest) = Addresses::of(&self.machine).read(cells)?;
        Some((self.machine.states.get(state)?, rest))
    }
}

fn describe(refusal: &Refusal) -> Diagnostic {
    let (title, hint) = match refusal.reason {
        TooComplex::Nesting => (
            format!(
                "arrays whose elements differ in size nest more than {} deep",
                SEPARATORS.len()
            ),
            "give the innermost integers a fixed width, or use one flat list",
        ),
        TooComplex::Parts => (
            format!(
                "a structure has more than {MOST_PARTS} integers and strings outside its arrays"
            ),
            "put fields of one type in an array",
        ),
    };
    Diagnostic::new(codes::NO_LAYOUT, title)
        .at(refusal.span, "this uses the type")
        .hint(hint)
}
