//! Calls and returns.

use std::io;
use std::ops::ControlFlow;
use std::rc::Rc;

use super::call::Call;
use super::effects::Effects;
use super::frame::{Context, Frame, Yield};
use super::plan::plan;
use super::total::Linear;
use super::value::{Closure, Deferred, Value};
use crate::language::RunOptions;
use crate::languages::matrexp::decimal::Decimal;
use crate::languages::matrexp::syntax::{MatrixId, Notation, Program, ROOT};
use crate::languages::support::{Host, Machine, Progress, Stop};
use crate::source::Span;

/// A running Matrexp program. One step evaluates one matrix, up to the start of the next.
pub(in crate::languages::matrexp) struct MatrexpMachine {
    context: Context,
    /// The evaluation that the next step starts, while the machine is paused.
    pub(super) next: Option<Call>,
    /// Or else the evaluation that the next step continues, since it was waiting for input.
    reader: Option<Frame>,
    /// The matrix that is being evaluated or is next.
    pub(super) in_hand: MatrixId,
    /// What is left to do with its result, the last thing first.
    pub(super) pending: Vec<Pending>,
    print_result: bool,
    exit_with_result: bool,
}

/// Something that waits for a result.
pub(super) enum Pending {
    Frame(Frame),
    /// All that is left of a run of evaluations that each ended in a call.
    Linear(Linear),
    /// An argument, and the count of effects when its evaluation began.
    Remember(Rc<Deferred>, u64),
}

impl Machine for MatrexpMachine {
    fn advance(&mut self, mut steps: u64, host: &mut Host<'_>) -> Result<Progress, Stop> {
        let progress = self.take_steps(&mut steps, host);
        host.steps_left = steps;
        progress
    }

    fn span(&self) -> Span {
        self.context.plans[self.in_hand].span
    }

    fn close(&mut self, host: &mut Host<'_>) -> io::Result<()> {
        self.context.effects.give_up_on_surrogate(host)
    }
}

impl MatrexpMachine {
    pub(in crate::languages::matrexp) fn new(
        program: &Program<'_>,
        options: &RunOptions,
        host: &mut Host<'_>,
    ) -> Result<MatrexpMachine, Stop> {
        let RunOptions {
            print_result,
            exit_with_result,
            ..
        } = *options;
        let closure = Closure {
            matrix: ROOT,
            scope: None,
        };
        Ok(MatrexpMachine {
            context: Context {
                plans: plan(program, host)?.into(),
                slots: Vec::new(),
                effects: Effects::default(),
            },
            next: Some(Call {
                closure,
                argument: Value::Number(Decimal::ZERO),
                deferred: None,
            }),
            reader: None,
            in_hand: ROOT,
            pending: if print_result || exit_with_result {
                Vec::new()
            } else {
                vec![Pending::Linear(Linear::DISCARD)]
            },
            print_result,
            exit_with_result,
        })
    }

    /// Counts `steps` down as it goes.
    #[inline(always)]
    fn take_steps(&mut self, steps: &mut u64, host: &mut Host<'_>) -> Result<Progress, Stop> {
        if *steps == 0 && (self.next.is_some() || self.reader.is_some()) {
            return Ok(Progress::Paused);
        }
        let mut frame = match (self.reader.take(), self.next.take()) {
            (Some(frame), _) => frame,
            (None, Some(call)) => self.enter(call, host)?,
            (None, None) => return Ok(Progress::Finished(0)),
        };
        loop {
            *steps -= 1;
            let call = match self.evaluate(frame, steps, host)? {
                ControlFlow::Continue(call) => call,
                ControlFlow::Break(result) => return self.finish(&result, host),
            };
            self.in_hand = call.closure.matrix;
            if *steps == 0 {
                self.next = Some(call);
                return Ok(Progress::Paused);
            }
            frame = self.enter(call, host)?;
        }
    }

    /// Runs up to the next call that must be entered, or to the program's result.
    #[inline(always)]
    fn evaluate(
        &mut self,
        mut frame: Frame,
        steps: &mut u64,
        host: &mut Host<'_>,
    ) -> Result<ControlFlow<Decimal, Call>, Stop> {
        loop {
            let yielded = match frame.run(&mut self.context, host) {
                Ok(yielded) => yielded,
                Err(stop) => {
                    *steps += 1;
                    self.reader = stop.needs_input().then_some(frame);
                    return Err(stop);
                }
            };
            match yielded {
                Yield::Call(call) => {
                    if *steps > 0
                        && let Some(result) = call.evaluate_directly(&self.context.plans, host)?
                    {
                        *steps -= 1;
                        frame.receive(result, &mut self.context, host)?;
                        continue;
                    }
                    host.memory.push(&mut self.pending, Pending::Frame(frame))?;
                    return Ok(ControlFlow::Continue(call));
                }
                Yield::TailCall(call, linear) => {
                    self.context.slots.truncate(frame.base);
                    self.defer(linear, host)?;
                    return Ok(ControlFlow::Continue(call));
                }
                Yield::Result(mut result) => {
                    self.context.slots.truncate(frame.base);
                    let Some(caller) = self.unwind(&mut result, host)? else {
                        return Ok(ControlFlow::Break(result));
                    };
                    frame = caller;
                    self.in_hand = frame.matrix;
                    frame.receive(result, &mut self.context, host)?;
                }
            }
        }
    }

    #[inline(always)]
    fn enter(&mut self, call: Call, host: &Host<'_>) -> Result<Frame, Stop> {
        // An argument that nothing else holds will not be asked for again. Waiting for its result
        // all the same would make a loop of tail calls through arguments grow.
        if let Some(deferred) = call
            .deferred
            .filter(|deferred| Rc::strong_count(deferred) > 1)
        {
            host.memory.push(
                &mut self.pending,
                Pending::Remember(deferred, self.context.effects.count),
            )?;
        }
        Frame::new(call.closure, call.argument, &self.context, host)
    }

    /// Arranges for `linear` to be applied to the next result.
    #[inline(always)]
    fn defer(&mut self, linear: Linear, host: &mut Host<'_>) -> Result<(), Stop> {
        match self.pending.last_mut() {
            _ if linear.is_identity() => Ok(()),
            Some(Pending::Linear(outer)) => outer.compose(linear, host),
            _ => host.memory.push(&mut self.pending, Pending::Linear(linear)),
        }
    }

    /// Carries `result` down to the evaluation that waits for it, if one does.
    #[inline(always)]
    fn unwind(&mut self, result: &mut Decimal, host: &mut Host<'_>) -> Result<Option<Frame>, Stop> {
        while let Some(pending) = self.pending.pop() {
            match pending {
                Pending::Frame(frame) => return Ok(Some(frame)),
                Pending::Linear(linear) => linear.apply(result, host)?,
                Pending::Remember(deferred, effects) if effects == self.context.effects.count => {
                    deferred.remember(result)
                }
                Pending::Remember(..) => {}
            }
        }
        Ok(None)
    }

    fn finish(&mut self, result: &Decimal, host: &mut Host<'_>) -> Result<Progress, Stop> {
        self.in_hand = ROOT;
        if self.print_result {
            self.context
                .effects
                .print(Notation::Decimal, result, host)?;
            host.console.write(b"\n")?;
        }
        Ok(Progress::Finished(if self.exit_with_result {
            result.exit_status(host)?
        } else {
            0
        }))
    }
}
