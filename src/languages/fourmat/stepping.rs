//! An application under the debugger. Every move runs it again from the start.

use std::ops::ControlFlow;

use sixmat_format::evaluator::Step;
use sixmat_format::semantics::item::List;
use sixmat_format::syntax::Node;
use sixmat_format::{Values, written};
use sixmat_runtime::reference::Source;

use super::{Control, place, walk};
use crate::language::{
    Budget, Caller, ExecutionPoint, Outcome, OutputTail, Row, RunOptions, Stepper, StopCondition,
    Target, Viewport, clip,
};
use crate::source::Span;

pub(super) struct Replayer<'a> {
    control: &'a Control,
    options: &'a RunOptions,
    input: &'a [u8],
    point: ExecutionPoint,
    /// The first few arguments that are left, and the text so far, unless the run has ended.
    state: Option<(Vec<String>, Vec<char>)>,
    ending: Option<String>,
    output: OutputTail,
}

impl<'a> Replayer<'a> {
    pub(super) fn new(control: &'a Control, options: &'a RunOptions, input: &'a [u8]) -> Self {
        let point = ExecutionPoint {
            step: 0,
            lifetime: None,
            place: Span::new(control.file, 0..0),
            depth: 0,
        };
        let mut replayer = Replayer {
            control,
            options,
            input,
            point,
            state: None,
            ending: None,
            output: OutputTail::default(),
        };
        replayer.replay(|_| true);
        replayer
    }

    /// Runs to the first point at which it `stops`. A control string among the arguments has no
    /// place in the source, so it is part of the step that takes it.
    fn replay(&mut self, mut stops: impl FnMut(ExecutionPoint) -> bool) {
        let (control, mut input) = (self.control, self.input);
        (self.point.step, self.state, self.ending, self.output) =
            (0, None, None, OutputTail::default());
        let mut observer = |step: Step<'_, Values<'_>>| {
            if !std::ptr::eq(step.control, control.format.as_str()) {
                return ControlFlow::Continue(());
            }
            self.point.step += 1;
            (self.point.place, self.point.depth) =
                (place(control.file, step.node.span()), step.depth);
            if !stops(self.point) {
                return ControlFlow::Continue(());
            }
            let (list, pointer) = (step.cursor.list(), step.cursor.pointer());
            let left = (pointer..list.length())
                .take(clip::WIDTH)
                .map(|index| written(list.get(index), clip::WIDTH));
            self.state = Some((left.collect(), step.printed.to_vec()));
            ControlFlow::Break(())
        };
        let result = control.observe(
            &self.options.arguments,
            self.options,
            &mut Source::new(&mut input),
            &mut observer,
        );
        if self.state.is_some() {
            return;
        }
        self.point.step += 1;
        self.ending = Some(
            match result.expect("the input is in memory, and there is no log") {
                Err(Outcome::Failed(failure) | Outcome::LimitReached(failure)) => {
                    self.point.place = failure.primary.map_or(self.point.place, |label| label.span);
                    format!("Failed [{}]: {}", failure.code.name, failure.title)
                }
                finished => {
                    self.output.push(finished.unwrap_or_default().as_bytes());
                    "Ended: the program finished".to_owned()
                }
            },
        );
    }
}

impl Stepper for Replayer<'_> {
    fn places(&self) -> Vec<Span> {
        let mut places = Vec::new();
        walk(self.control.format.tree(), None, &mut |node, _| {
            places.push(place(self.control.file, node.span()))
        });
        places
    }

    fn point(&self) -> ExecutionPoint {
        self.point
    }

    fn ending(&self) -> Option<&str> {
        self.ending.as_deref()
    }

    /// Nothing is output before the end, so no text appears on the way.
    fn advance(&mut self, budget: &mut Budget, condition: &mut StopCondition<'_>) {
        let from = self.point.step;
        self.replay(|point| {
            point.step > from && (condition(point, &|_| false) || budget.should_pause())
        });
    }

    fn rewind(&mut self, target: Target) {
        self.replay(|point| target.is_reached(point));
    }

    fn callers(&self) -> Box<dyn Iterator<Item = Caller<'_>> + '_> {
        let (mut around, here) = (Vec::new(), self.point.place.start);
        walk(self.control.format.tree(), None, &mut |node, _| {
            if let Node::Block(block) = node
                && block.open.span.start < here
                && block
                    .clauses
                    .last()
                    .is_some_and(|last| here < last.end.span.end)
            {
                around.push(Caller::at(place(self.control.file, block.open.span)));
            }
        });
        Box::new(around.into_iter().rev())
    }

    fn state(&self, viewport: Viewport<'_>) -> Vec<Row> {
        let rows = self.state.iter().flat_map(|(left, printed)| {
            [
                Row::new(
                    "arguments",
                    clip::first_items(left.iter().cloned(), viewport.lines),
                ),
                Row::new("printed", clip::tail(printed, viewport.lines)),
            ]
        });
        rows.collect()
    }

    fn output(&self) -> OutputTail {
        self.output.clone()
    }
}
