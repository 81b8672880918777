//! A [`Machine`] under the debugger. Going back starts it afresh, and runs it at full speed.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use super::{Host, Machine, Progress, Stop, out_of_memory};
use crate::diagnostic::Diagnostic;
use crate::language::{
    Budget, Caller, ExecutionPoint, OutputTail, Row, Stepper, StopCondition, Target, Viewport,
};
use crate::language::{RunOptions, Stepping};
use crate::source::Span;

/// A program whose machine the debugger can look into.
pub(crate) trait Inspect<'a> {
    type Machine: Machine;

    fn start(&'a self, options: &RunOptions, host: &mut Host<'_>) -> Result<Self::Machine, Stop>;

    /// See [`Stepper::places`].
    fn places(&self) -> Vec<Span>;

    /// See [`Stepper::state`].
    fn state(&self, machine: &Self::Machine, viewport: Viewport<'_>) -> Vec<Row>;

    /// See [`ExecutionPoint::depth`].
    fn depth(_machine: &Self::Machine) -> usize {
        0
    }

    /// See [`Stepper::callers`].
    fn callers(&self, _machine: &Self::Machine) -> impl Iterator<Item = Span> {
        std::iter::empty()
    }
}

/// Pauses `program` before its first step.
pub(crate) fn stepper<'a, P: Inspect<'a>>(
    program: &'a P,
    options: &'a RunOptions,
    input: &'a [u8],
) -> Stepping<'a> {
    let stepper = MachineStepper::new(program, options, input);
    Ok(Box::new(stepper.map_err(|stop| failure(stop, options))?))
}

/// Why a machine with no real input or output has stopped.
fn failure(stop: Stop, options: &RunOptions) -> Box<Diagnostic> {
    match stop {
        Stop::Failed(diagnostic) => diagnostic,
        Stop::OutOfMemory | Stop::Io(_) | Stop::Abandoned => Box::new(out_of_memory(options)),
    }
}

#[derive(Clone, Default)]
struct SharedOutput(Rc<RefCell<OutputTail>>);

impl Write for SharedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().push(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct MachineStepper<'a, P: Inspect<'a>> {
    program: &'a P,
    options: &'a RunOptions,
    input: &'a [u8],
    output: SharedOutput,
    host: Host<'a>,
    machine: P::Machine,
    step: u64,
    /// How the program ended, and where if it failed.
    ending: Option<(String, Option<Span>)>,
}

impl<'a, P: Inspect<'a>> MachineStepper<'a, P> {
    fn new(program: &'a P, options: &'a RunOptions, input: &'a [u8]) -> Result<Self, Stop> {
        let output = SharedOutput::default();
        let mut host = Host::new(input, output.clone(), options.runtime.max_memory);
        let machine = program.start(options, &mut host)?;
        let mut stepper = MachineStepper {
            program,
            options,
            input,
            output,
            host,
            machine,
            step: 1,
            ending: None,
        };
        // An empty program has ended already.
        stepper.take(0);
        Ok(stepper)
    }

    /// Takes `steps` steps. False means that the last was abandoned, and the machine is spoilt.
    fn take(&mut self, steps: u64) -> bool {
        self.step += steps;
        self.ending = match self.machine.advance(steps, &mut self.host) {
            Ok(Progress::Paused) => None,
            Err(Stop::Abandoned) => return false,
            Ok(Progress::Finished(_)) => Some(("Ended: the program finished".to_owned(), None)),
            Err(stop) => {
                let failure = failure(stop, self.options);
                let message = format!("Failed [{}]: {}", failure.code.name, failure.title);
                Some((message, failure.primary.map(|label| label.span)))
            }
        };
        // Writing to memory cannot fail.
        if self.ending.is_some() {
            let _ = self.machine.close(&mut self.host);
        }
        let _ = self.host.console.flush();
        true
    }

    /// Takes steps while the host's budget lasts. False means that one was abandoned.
    fn take_until(&mut self, condition: &mut StopCondition<'_>) -> bool {
        while !self.host.budget.as_mut().is_some_and(Budget::should_pause) {
            let earlier = self.output.0.borrow().length();
            if !self.take(1) {
                return false;
            }
            let has_appeared = |text: &str| self.output.0.borrow().has_gained(text, earlier);
            if self.ending.is_some() || condition(self.point(), &has_appeared) {
                break;
            }
        }
        true
    }
}

impl<'a, P: Inspect<'a>> Stepper for MachineStepper<'a, P> {
    fn places(&self) -> Vec<Span> {
        self.program.places()
    }

    fn point(&self) -> ExecutionPoint {
        let fault = self.ending.as_ref().and_then(|ending| ending.1);
        ExecutionPoint {
            step: self.step,
            lifetime: None,
            place: fault.unwrap_or_else(|| self.machine.span()),
            depth: P::depth(&self.machine),
        }
    }

    fn ending(&self) -> Option<&str> {
        self.ending.as_ref().map(|ending| ending.0.as_str())
    }

    fn advance(&mut self, budget: &mut Budget, condition: &mut StopCondition<'_>) {
        self.host.budget = Some(budget.clone());
        let is_sound = self.take_until(condition);
        if let Some(rest) = self.host.budget.take() {
            *budget = rest;
        }
        if !is_sound {
            self.rewind(Target::Step(self.step - 1));
        }
    }

    fn rewind(&mut self, target: Target) {
        // The machine has started once with these options, so it will again.
        if let Target::Step(step) = target
            && let Ok(fresh) = Self::new(self.program, self.options, self.input)
        {
            *self = fresh;
            if step > 1 {
                self.take(step - 1);
            }
        }
    }

    fn callers(&self) -> Box<dyn Iterator<Item = Caller<'_>> + '_> {
        Box::new(
            self.program
                .callers(&self.machine)
                .map(|place| Caller::at(place)),
        )
    }

    fn state(&self, viewport: Viewport<'_>) -> Vec<Row> {
        self.program.state(&self.machine, viewport)
    }

    fn output(&self) -> OutputTail {
        self.output.0.borrow().clone()
    }
}

/// The numeral that `print` outputs, unless it is too long to be worth working out.
pub(crate) fn numeral(print: impl FnOnce(&mut Host<'_>) -> Result<(), Stop>) -> String {
    const MOST_BYTES: usize = 4096;
    let mut buffer = [0; MOST_BYTES];
    let mut free = &mut buffer[..];
    let mut host = Host::new(io::empty(), &mut free, 16 * MOST_BYTES as u64);
    let fits = print(&mut host).is_ok() && host.console.flush().is_ok();
    drop(host);
    let length = MOST_BYTES - free.len();
    if fits {
        String::from_utf8_lossy(&buffer[..length]).into_owned()
    } else {
        "(thousands of digits)".to_owned()
    }
}
