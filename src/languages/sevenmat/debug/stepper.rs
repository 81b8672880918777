//! Runs from statement to statement, and back.

use std::cell::OnceCell;
use std::ops::ControlFlow;

use sixmat_runtime::Options;
use sixmat_runtime::reference::{Lifetime, Outcome, Source};

use super::Debugged;
use super::expressions::{self, Evaluator};
use super::names::{Meaning, OuterNames};
use super::operations::{self, Fault};
use super::tape::{MOST_VALUES, Scope, is_in_scope};
use super::values::Value;
use crate::backend::stepping::checkpoints::{Checkpoint, Checkpoints};
use crate::language::{Budget, Caller, ExecutionPoint, OutputTail, Row, Stepper, StopCondition};
use crate::language::{Target, Viewport, clip};
use crate::languages::sevenmat::ir::{Action, Function, Program};
use crate::languages::sevenmat::syntax::Expression;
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
    outer_names: OnceCell<OuterNames<'a>>,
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
            outer_names: OnceCell::new(),
        };
        stepper.rewind(Target::Step(1));
        stepper
    }

    fn lowered(&self) -> &'a Program {
        &self.debugged.compilation.lowered.program
    }

    /// The statements of a function at which it can pause.
    fn pauses(&self, function: &'a Function) -> impl Iterator<Item = Span> {
        let (program, instructions) = (self.lowered(), function.instructions());
        let pauses = instructions.filter(|instruction| matches!(instruction.action, Action::Pause));
        pauses.filter_map(move |pause| Some(program.site(pause.origin?).statement))
    }

    /// The variables that the next statement can see.
    fn scope(&self) -> Option<Scope<'_>> {
        Scope::new(
            &self.debugged.compilation,
            &self.tape,
            &self.checkpoints.current.tape,
        )
    }

    fn outer_names(&self) -> &OuterNames<'a> {
        let Debugged {
            request,
            compilation,
            ..
        } = self.debugged;
        self.outer_names
            .get_or_init(|| OuterNames::new(*request, &compilation.checked))
    }

    /// The value that `name` has before the next statement.
    fn lookup(&self, name: &str) -> Option<Value> {
        let mut scope = self.scope()?;
        scope.named(name).or_else(|| {
            match self.outer_names().find(name, self.point().place.file)? {
                Meaning::Global(variable) => scope.value(*variable, MOST_VALUES),
                Meaning::Fixed(value) => Some(value.clone()),
            }
        })
    }

    /// Parses `text`, and has `work` evaluate it before the next statement.
    fn work_out<T>(
        &self,
        text: &str,
        work: impl FnOnce(&Evaluator<'_>, &Expression<'_>) -> operations::Outcome<T>,
    ) -> operations::Outcome<T> {
        let lookup = &|name: &str| self.lookup(name);
        let sources = self.debugged.request.sources;
        expressions::with_parsed(text, sources, |parsed| work(&Evaluator { lookup }, parsed))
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
                .is_some_and(|(state, _)| state.is_pause)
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

    /// The calls that wait to return, innermost first.
    fn calls(&self) -> Vec<Span> {
        self.debugged.compilation.calls(None, &self.tape)
    }
}

impl Stepper for StatementStepper<'_> {
    fn places(&self) -> Vec<Span> {
        self.lowered()
            .functions
            .iter()
            .flat_map(|function| self.pauses(function))
            .collect()
    }

    fn names(&self) -> Vec<(&str, Span)> {
        let functions = self.lowered().functions.iter().skip(Program::ENTRY + 1);
        functions
            .filter_map(|function| Some((&function.name[..], self.pauses(function).next()?)))
            .collect()
    }

    fn point(&self) -> ExecutionPoint {
        let failed = self.ending.as_ref().and_then(|ending| ending.place);
        let statement = self
            .debugged
            .compilation
            .state(&self.tape)
            .and_then(|(state, _)| Some(self.lowered().site(state.origin?).statement));
        ExecutionPoint {
            step: self.checkpoints.current.steps + u64::from(self.ending.is_some()),
            lifetime: None,
            place: failed
                .or(statement)
                .unwrap_or(Span::new(self.debugged.request.file, 0..0)),
            depth: self.calls().len(),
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
        Box::new(self.calls().into_iter().map(|call| Caller::at(call)))
    }

    fn state(&self, viewport: Viewport<'_>) -> Vec<Row> {
        let Some(mut scope) = self.scope() else {
            return Vec::new();
        };
        let rows = scope
            .variables()
            .into_iter()
            .filter_map(|(name, id)| Some(row(name, &scope.value(id, viewport.room())?, viewport)));
        rows.collect()
    }

    fn evaluate(&self, text: &str, viewport: Viewport<'_>) -> Option<Result<Row, String>> {
        match self.work_out(text, |evaluator, parsed| evaluator.value(parsed)) {
            Ok(value) => Some(Ok(row(text, &value, viewport))),
            // The debugger suggests a name that is close to it.
            Err(Fault::Unknown(name)) if name == text => None,
            Err(fault) => Some(Err(fault.message())),
        }
    }

    fn check_condition(&self, text: &str, covers: &dyn Fn(Span) -> bool) -> Result<(), String> {
        let places = Vec::from_iter(self.places().into_iter().filter(|&place| covers(place)));
        let is_known = |name: &str| {
            let variables = self.debugged.compilation.checked.variables.iter();
            let mut named = variables.filter(|variable| variable.name == name);
            named.any(|variable| places.iter().any(|&place| is_in_scope(variable, place)))
                || self
                    .outer_names()
                    .find(name, self.debugged.request.file)
                    .is_some()
        };
        let checked = self.work_out(text, |_, parsed| expressions::check(parsed, &is_known));
        checked.map_err(|fault| match fault {
            Fault::Unknown(name) => format!("nothing at that place is named `{name}`"),
            Fault::Other(reason) => reason,
        })
    }

    fn holds(&self, text: &str) -> Result<bool, String> {
        match self.work_out(text, |evaluator, parsed| evaluator.holds(parsed)) {
            Err(Fault::Unknown(_)) => Ok(false),
            outcome => outcome.map_err(Fault::message),
        }
    }

    fn output(&self) -> OutputTail {
        let ending = self.ending.as_ref();
        ending
            .map_or(&self.checkpoints.current.output, |ending| &ending.output)
            .clone()
    }
}

fn row(label: &str, value: &Value, viewport: Viewport<'_>) -> Row {
    Row::new(label, clip::head(value.to_string().chars(), viewport.lines))
}
