//! A [`Machine`] that its caller drives, and feeds with input.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use super::stepping::Inspect;
use super::{Host, Machine, Progress, Stop, step_limit, stopped};
use crate::language::{Outcome, Pause, Row, RunOptions, Session, Viewport};
use crate::source::Span;

/// Pauses `program` before its first step. If it cannot start, the first advance says why.
pub(crate) fn start<'a, P: Inspect<'a>>(
    program: &'a P,
    options: &'a RunOptions,
) -> Box<dyn Session + 'a> {
    let printed = Printed::default();
    let mut host = Host::new(io::empty(), printed.clone(), options.runtime.max_memory);
    host.console.wait_to_be_given();
    Box::new(MachineSession {
        machine: program.start(options, &mut host).map_err(Some),
        program,
        options,
        host,
        printed,
        steps: 0,
    })
}

/// What the machine has output and the caller has yet to get.
#[derive(Clone, Default)]
struct Printed(Rc<RefCell<Vec<u8>>>);

impl Write for Printed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct MachineSession<'a, P: Inspect<'a>> {
    program: &'a P,
    options: &'a RunOptions,
    /// Or why there is none, until that has been reported.
    machine: Result<P::Machine, Option<Stop>>,
    host: Host<'a>,
    printed: Printed,
    steps: u64,
}

impl<'a, P: Inspect<'a>> MachineSession<'a, P> {
    fn take(&mut self, steps: u64) -> io::Result<Pause> {
        let machine = match &mut self.machine {
            Ok(machine) => machine,
            Err(stop) => {
                let stop = stop.take().unwrap_or(Stop::OutOfMemory);
                return stopped(stop, None, self.options).map(Pause::Ended);
            }
        };
        let limit = self.options.max_steps.unwrap_or(u64::MAX);
        let steps = steps.min(limit - self.steps);
        self.host.steps_left = 0;
        let progress = machine.advance(steps, &mut self.host);
        self.steps += steps - self.host.steps_left;
        let outcome = match progress {
            Ok(Progress::Paused) if self.steps < limit => return Ok(Pause::Paused),
            Ok(Progress::Paused) => step_limit(limit, machine.span()),
            Ok(Progress::Finished(status)) => Outcome::Finished(status),
            Err(stop) if stop.needs_input() => return Ok(Pause::NeedsInput),
            Err(stop) => stopped(stop, Some(machine.span()), self.options)?,
        };
        machine.close(&mut self.host)?;
        Ok(Pause::Ended(outcome))
    }
}

impl<'a, P: Inspect<'a>> Session for MachineSession<'a, P> {
    fn advance(&mut self, steps: u64) -> (Pause, Vec<u8>) {
        let pause = self.take(steps);
        let pause = self.host.console.flush().and(pause);
        let pause = pause.expect("input and output are both in memory");
        (pause, self.printed.0.take())
    }

    fn give_input(&mut self, bytes: &[u8]) {
        self.host.console.give(bytes);
    }

    fn end_input(&mut self) {
        self.host.console.end_input();
    }

    fn steps(&self) -> u64 {
        self.steps
    }

    fn place(&self) -> Option<Span> {
        self.machine.as_ref().ok().map(Machine::span)
    }

    fn state(&self, viewport: Viewport<'_>) -> Vec<Row> {
        let machine = self.machine.as_ref();
        machine.map_or_else(
            |_| Vec::new(),
            |machine| self.program.state(machine, viewport),
        )
    }
}
