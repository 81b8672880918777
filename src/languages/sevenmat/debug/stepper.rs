//! Runs from statement to statement, and back.

use std::ops::ControlFlow;

use sixmat_runtime::Options;
use sixmat_runtime::reference::{Lifetime, Outcome, Source};

use super::Debugged;
use super::paths::{Scope, Stored};
use super::values::Printer;
use crate::backend::stepping::checkpoints::{Checkpoint, Checkpoints};
use crate::language::{Budget, Caller, ExecutionPoint, OutputTail, Row, Stepper, StopCondition};
use crate::language::{Target, Viewport, clip};
use crate::languages::sevenmat::ir::{Action, Pause, Program};
use crate::languages::sevenmat::layout::Content;
use crate::languages::sevenmat::layout::characters::{END, FRAME};
use crate::languages::sevenmat::schedule::State;
use crate::languages::sevenmat::typed::Variable;
use crate::source::Span;

/// The debugger counts no lifetimes here, so each checkpoint is a step: the tape at a statement.
pub(super) struct StatementStepper<'a> {
    debugged: &'a Debugged<'a>,
    options: &'a Options,
    input: &'a [u8],
    checkpoints: Checkpoints,
    /// The current checkpoint's tape.
    tape: String,
    ending: Option<Ending>,
}

struct Ending {
    message: String,
    /// What failed, if anything did.
    place: Option<Span>,
    output: OutputTail,
}

/// What came of running one statement.
enum Progress {
    Paused(Checkpoint),
    Ended(Ending),
    OutOfBudget,
}

impl<'a> StatementStepper<'a> {
    pub(super) fn new(debugged: &'a Debugged<'a>, options: &'a Options, input: &'a [u8]) -> Self {
        let mut stepper = StatementStepper {
            debugged,
            options,
            input,
            checkpoints: Checkpoints::new(Vec::new()),
            tape: String::new(),
            ending: None,
        };
        stepper.rewind(Target::Step(1));
        stepper
    }

    fn lowered(&self) -> &'a Program {
        &self.debugged.compilation.lowered
    }

    fn pause(&self) -> Option<(&'a Pause, &'a State, &str)> {
        let (state, cells) = self.debugged.compilation.state(&self.tape)?;
        Some((&self.lowered().pauses[state.pause?], state, cells))
    }

    /// The variables that the next statement can see.
    fn scope(&self) -> Scope<'_> {
        let program = &self.debugged.compilation.checked;
        let mut variables = Vec::new();
        if let Some((pause, state, cells)) = self.pause() {
            let fields = state.layout.split(cells).unwrap_or_default();
            let field = |&register| {
                let position = state.layout.position(Content::Register(register))?;
                fields.get(position).copied()
            };
            variables.extend(pause.variables.iter().filter_map(|(variable, registers)| {
                let Variable { name, kind, .. } = &program.variables[*variable];
                let cells = registers.iter().map(field).collect::<Option<_>>()?;
                Some((name.as_str(), Stored { kind, cells }))
            }));
        }
        Scope { program, variables }
    }

    fn run_statement(&self, budget: &mut Budget) -> Progress {
        let start = &self.checkpoints.current;
        let mut rest = &self.input[start.input.bytes as usize..];
        let mut source = Source::resume(&mut rest, start.input);
        let (mut tape, mut output) = (start.tape.clone(), start.output.clone());
        loop {
            let (tree, options) = (self.debugged.program.program.tree(), self.options);
            let lifetime = Lifetime {
                tree,
                tape: &tape,
                source: &mut source,
                options,
            };
            let outcome = lifetime.observe(Vec::new(), |_| match budget.should_pause() {
                true => ControlFlow::Break(()),
                false => ControlFlow::Continue(()),
            });
            tape = match outcome.expect("reading from memory cannot fail") {
                Outcome::Finished(next) => next,
                Outcome::Stopped => return Progress::OutOfBudget,
                stop => return Progress::Ended(self.ending_of(&stop, &tape, output)),
            };
            let shown = tape
                .rsplit(|&cell| cell == '\x0C')
                .next()
                .unwrap_or_default();
            output.push(String::from_iter(shown).as_bytes());
            let address = String::from_iter(tape.iter().take(8));
            if self
                .debugged
                .compilation
                .state(&address)
                .is_some_and(|(state, _)| state.pause.is_some())
            {
                let (lifetime, steps, input) =
                    (start.lifetime + 1, start.steps + 1, source.position());
                return Progress::Paused(Checkpoint {
                    lifetime,
                    steps,
                    tape,
                    input,
                    output,
                });
            }
        }
    }

    fn ending_of(&self, outcome: &Outcome, tape: &[char], output: OutputTail) -> Ending {
        let failure = self.debugged.compilation.failure(&String::from_iter(tape));
        let message = match (outcome, &failure) {
            (Outcome::MemoryLimit(_), _) => "Stopped: the tape outgrew `--max-memory`".to_owned(),
            (_, Some(failure)) => format!("Failed: {}", failure.title),
            (
                Outcome::Crashed {
                    cause: cause @ sixmat_runtime::Cause::EndOfInput,
                    ..
                },
                _,
            ) => format!("Ended: {cause}"),
            _ => "Ended: `main` returned".to_owned(),
        };
        let place = failure
            .and_then(|failure| failure.primary)
            .map(|label| label.span);
        Ending {
            message,
            place,
            output,
        }
    }

    /// The states that wait for calls to return, innermost first. The call of `main` is no part of the program.
    fn frames(&self) -> impl Iterator<Item = &State> {
        let fields = self.tape.split(END).next().unwrap_or_default();
        let frames = fields.split(FRAME).skip(1);
        let states = frames.filter_map(|frame| self.debugged.compilation.state(frame));
        let main = self
            .debugged
            .compilation
            .checked
            .main
            .map(|main| self.debugged.compilation.checked.functions[main.0].span);
        states
            .map(|(state, _)| state)
            .filter(move |state| Some(state.origin) != main)
    }
}

impl Stepper for StatementStepper<'_> {
    fn places(&self) -> Vec<Span> {
        self.lowered()
            .pauses
            .iter()
            .map(|pause| pause.span)
            .collect()
    }

    fn names(&self) -> Vec<(&str, Span)> {
        let functions = self.lowered().functions.iter().skip(Program::ENTRY + 1);
        let first_pauses = functions.filter_map(|function| {
            function
                .instructions()
                .find_map(|instruction| match instruction.action {
                    Action::Pause(pause) => {
                        Some((&function.name[..], self.lowered().pauses[pause].span))
                    }
                    _ => None,
                })
        });
        first_pauses.collect()
    }

    fn point(&self) -> ExecutionPoint {
        let failed = self.ending.as_ref().and_then(|ending| ending.place);
        let statement = self.pause().map(|(pause, ..)| pause.span);
        ExecutionPoint {
            step: self.checkpoints.current.steps + u64::from(self.ending.is_some()),
            lifetime: None,
            place: failed
                .or(statement)
                .unwrap_or(Span::new(self.debugged.source, 0..0)),
            depth: self.frames().count(),
        }
    }

    fn ending(&self) -> Option<&str> {
        self.ending.as_ref().map(|ending| &ending.message[..])
    }

    fn advance(&mut self, budget: &mut Budget, condition: &mut StopCondition<'_>) {
        loop {
            let printed = self.checkpoints.current.output.length();
            match self.run_statement(budget) {
                Progress::OutOfBudget => return,
                Progress::Ended(ending) => return self.ending = Some(ending),
                Progress::Paused(checkpoint) => {
                    self.tape = String::from_iter(&checkpoint.tape);
                    self.checkpoints.push(checkpoint);
                }
            }
            let has_appeared =
                |text: &str| self.checkpoints.current.output.has_gained(text, printed);
            if condition(self.point(), &has_appeared) {
                return;
            }
        }
    }

    fn rewind(&mut self, target: Target) {
        let step = match target {
            Target::Step(step) => step,
            Target::Lifetime(_) => 1,
        };
        self.checkpoints.return_to(Target::Step(step));
        self.ending = None;
        self.advance(&mut Budget::unlimited(), &mut |point, _| point.step >= step);
    }

    fn callers(&self) -> Box<dyn Iterator<Item = Caller<'_>> + '_> {
        Box::new(self.frames().map(|state| Caller::at(state.origin)))
    }

    fn state(&self, viewport: Viewport<'_>) -> Vec<Row> {
        let Scope { program, variables } = self.scope();
        let mut printer = Printer::new(program, 4 * viewport.room());
        let row = |(name, value): (&str, Stored<'_>)| row(name, &value, &mut printer, viewport);
        variables.into_iter().map(row).collect()
    }

    fn part(&self, path: &str, viewport: Viewport<'_>) -> Option<Result<Row, String>> {
        let scope = path.contains(['[', '.']).then(|| self.scope())?;
        let mut printer = Printer::new(scope.program, 4 * viewport.room());
        Some(
            scope
                .follow(path)
                .map(|value| row(path, &value, &mut printer, viewport)),
        )
    }

    fn output(&self) -> OutputTail {
        let ending = self.ending.as_ref();
        ending
            .map_or(&self.checkpoints.current.output, |ending| &ending.output)
            .clone()
    }
}

fn row(label: &str, value: &Stored<'_>, printer: &mut Printer<'_>, viewport: Viewport<'_>) -> Row {
    let text = printer.show(value.kind, &value.cells);
    Row::new(label, clip::head(text.chars(), viewport.lines))
}
