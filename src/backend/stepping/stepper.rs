//! A FORMAT program under the debugger.
//!
//! The reference engine cannot be suspended, so each motion runs the current lifetime again from
//! its start, and abandons it at the step to pause at.

use std::ops::ControlFlow;

use sixmat_runtime::Options;
use sixmat_runtime::reference::{InputPosition, Lifetime, Outcome, Source, Step};

use super::Fault;
use super::checkpoints::{Checkpoint, Checkpoints};
use super::sites::{SiteId, Sites, pointer};
use crate::backend::FormatProgram;
use crate::language::{
    Budget, Caller, ExecutionPoint, OutputTail, Row, Stepper, StopCondition, Target, Viewport, clip,
};
use crate::source::Span;

pub(crate) struct FormatStepper<'a> {
    program: &'a FormatProgram<'a>,
    sites: Sites,
    options: &'a Options,
    input: &'a [u8],
    checkpoints: Checkpoints,
    pause: Pause,
}

/// A point in the current lifetime.
#[derive(Default)]
struct Pause {
    step: u64,
    site: SiteId,
    pointer: Option<usize>,
    /// The end of the next tape: more of it than is ever shown.
    printed: Vec<char>,
    ending: Option<String>,
}

impl Pause {
    fn new(step: u64, site: SiteId, pointer: Option<usize>, printed: &[char]) -> Pause {
        let kept = Viewport::MOST_LINES * clip::WIDTH + 1;
        Pause {
            step,
            site,
            pointer,
            printed: printed[printed.len().saturating_sub(kept)..].to_vec(),
            ending: None,
        }
    }
}

/// What came of running the current lifetime.
enum Progress {
    Paused(Pause),
    /// The budget ran out during or just before this step.
    OutOfBudget(u64),
    Finished(Checkpoint),
}

impl<'a> FormatStepper<'a> {
    /// Pauses `program` before its first step.
    pub(crate) fn new(
        program: &'a FormatProgram<'a>,
        options: &'a Options,
        input: &'a [u8],
    ) -> FormatStepper<'a> {
        let mut stepper = FormatStepper {
            program,
            sites: program.sites(),
            options,
            input,
            checkpoints: Checkpoints::new(options.first_tape.chars().collect()),
            pause: Pause::default(),
        };
        stepper.rewind(Target::Step(1));
        stepper
    }

    fn observe(
        &self,
        observer: impl FnMut(Step<'_>) -> ControlFlow<()>,
    ) -> (Outcome, InputPosition) {
        let start = &self.checkpoints.current;
        let mut rest = &self.input[start.input.bytes as usize..];
        let mut source = Source::resume(&mut rest, start.input);
        let lifetime = Lifetime {
            tree: self.program.program.tree(),
            tape: &start.tape,
            source: &mut source,
            options: self.options,
        };
        let outcome = lifetime.observe(Vec::new(), observer);
        let outcome = outcome.expect("reading from memory cannot fail");
        (outcome, source.position())
    }

    fn run_lifetime(&self, budget: &mut Budget, condition: &mut StopCondition<'_>) -> Progress {
        let start = &self.checkpoints.current;
        let (mut step, mut nodes, mut pause) = (start.steps, 0, None);
        let (outcome, input) = self.observe(|node| {
            nodes += 1;
            for site in self.sites.before(&node) {
                step += 1;
                if self.should_stop(step, site, condition) {
                    pause = Some(Pause::new(step, site, pointer(&node), node.printed));
                    return ControlFlow::Break(());
                }
            }
            if step >= self.pause.step && step > start.steps && budget.should_pause() {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        });
        if let Some(fault) = self.program.fault(&self.sites, &outcome) {
            return Progress::Paused(self.pause_at_fault(fault, step + 1, nodes));
        }
        let Outcome::Finished(tape) = outcome else {
            return pause.map_or(Progress::OutOfBudget(step), Progress::Paused);
        };
        // Even a lifetime that runs no instruction has a step, so that it can be stopped in.
        if step == start.steps {
            step += 1;
            if self.should_stop(step, Sites::PROGRAM, condition) || budget.should_pause() {
                return Progress::Paused(Pause::new(step, Sites::PROGRAM, None, &tape));
            }
        }
        Progress::Finished(self.next_checkpoint(step, tape, input))
    }

    fn should_stop(&self, step: u64, site: SiteId, condition: &mut StopCondition<'_>) -> bool {
        let start = &self.checkpoints.current;
        let has_appeared = |text: &str| {
            step == start.steps + 1 && start.tape.iter().collect::<String>().contains(text)
        };
        step > self.pause.step && condition(self.point_at(step, site), &has_appeared)
    }

    /// Runs the lifetime once more, to see what it had printed by the last of its `nodes`.
    fn pause_at_fault(&self, fault: Fault, step: u64, mut nodes: u64) -> Pause {
        let mut pause = Pause::default();
        self.observe(|node| {
            nodes -= 1;
            if nodes > 0 {
                return ControlFlow::Continue(());
            }
            pause = Pause::new(step, fault.site, fault.pointer, node.printed);
            ControlFlow::Break(())
        });
        pause.ending = Some(fault.message);
        pause
    }

    fn next_checkpoint(&self, steps: u64, tape: Vec<char>, input: InputPosition) -> Checkpoint {
        let start = &self.checkpoints.current;
        let mut output = start.output.clone();
        let shown = tape.rsplit(|&character| character == '\x0C').next();
        output.push(String::from_iter(shown.unwrap_or_default()).as_bytes());
        Checkpoint {
            lifetime: start.lifetime + 1,
            steps,
            tape,
            input,
            output,
        }
    }

    /// What the next step passes, and what its source can name.
    fn argument_rows(&self, viewport: Viewport<'_>) -> Vec<Row> {
        let passed = self.sites.list[self.pause.site].argument_text();
        let visible = self.sites.visible_arguments(self.pause.site).join(", ");
        let rows = [("arguments", passed), ("in scope", &visible)].into_iter();
        rows.filter(|(_, text)| !text.is_empty())
            .map(|(label, text)| Row::new(label, clip::head(text.chars(), viewport.lines)))
            .collect()
    }

    fn point_at(&self, step: u64, site: SiteId) -> ExecutionPoint {
        ExecutionPoint {
            step,
            lifetime: Some(self.checkpoints.current.lifetime),
            place: self.sites.list[site].place,
            depth: self.sites.list[site].depth,
        }
    }
}

impl Stepper for FormatStepper<'_> {
    fn places(&self) -> Vec<Span> {
        let written = &self.sites.list[Sites::PROGRAM + 1..];
        written.iter().map(|site| site.place).collect()
    }

    fn names(&self) -> Vec<(&str, Span)> {
        let sites = self.sites.list.iter();
        sites
            .filter_map(|site| Some((site.name.as_deref()?, site.place)))
            .collect()
    }

    fn point(&self) -> ExecutionPoint {
        self.point_at(self.pause.step, self.pause.site)
    }

    fn ending(&self) -> Option<&str> {
        self.pause.ending.as_deref()
    }

    fn advance(&mut self, budget: &mut Budget, condition: &mut StopCondition<'_>) {
        self.pause = loop {
            match self.run_lifetime(budget, condition) {
                Progress::Finished(next) => self.checkpoints.push(next),
                Progress::OutOfBudget(step) => return self.rewind(Target::Step(step)),
                Progress::Paused(pause) => break pause,
            }
        };
    }

    fn rewind(&mut self, target: Target) {
        self.checkpoints.return_to(target);
        self.pause = Pause::default();
        self.advance(&mut Budget::unlimited(), &mut |point, _| {
            target.is_reached(point)
        });
    }

    fn callers(&self) -> Box<dyn Iterator<Item = Caller<'_>> + '_> {
        Box::new(self.sites.callers(self.pause.site).map(|site| Caller {
            place: site.place,
            arguments: site.argument_text(),
        }))
    }

    fn state(&self, viewport: Viewport<'_>) -> Vec<Row> {
        let tape = &self.checkpoints.current.tape;
        let tape = match self.pause.pointer {
            Some(pointer) if !tape.is_empty() => {
                let remark = format!(" pointer at {pointer} of {}", tape.len());
                clip::around(tape, pointer..pointer + 1, &remark, viewport.lines)
            }
            _ => clip::head(tape.iter().copied(), viewport.lines),
        };
        let printed = clip::tail(&self.pause.printed, viewport.lines);
        let mut rows = self.argument_rows(viewport);
        rows.extend([Row::new("tape", tape), Row::new("printed", printed)]);
        rows
    }

    fn output(&self) -> OutputTail {
        self.checkpoints.current.output.clone()
    }
}
