//! Carries out commands.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::breakpoints::{Breakpoints, Code};
use super::command::{self, Command, HELP, Motion};
use super::{Completer, view};
use crate::language::{Budget, ExecutionPoint, Stepper, Target};
use crate::source::{FileId, Sources};

/// A program under the debugger.
pub(crate) struct Debugger<'a> {
    stepper: Box<dyn Stepper + 'a>,
    code: Code<'a>,
    breakpoints: Breakpoints,
    /// Set from outside to pause a command that is running.
    interrupted: Arc<AtomicBool>,
    /// The most directives, commands or matrices that one command may run.
    most_work: u64,
    last_motion: Option<Motion>,
}

impl<'a> Debugger<'a> {
    pub(crate) fn new(
        stepper: Box<dyn Stepper + 'a>,
        sources: &'a Sources,
        program: FileId,
        interrupted: Arc<AtomicBool>,
        most_work: u64,
    ) -> Debugger<'a> {
        let searched = match stepper.point().lifetime {
            Some(_) => "the tape contains",
            None => "the output gains",
        };
        let mut names: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        for (name, place) in stepper.names() {
            names.entry(name.to_owned()).or_default().insert(place);
        }
        let code = Code {
            sources,
            program,
            places: stepper.places(),
            names,
            searched,
        };
        Debugger {
            stepper,
            code,
            breakpoints: Breakpoints::default(),
            interrupted,
            most_work,
            last_motion: None,
        }
    }

    /// What can be completed at this stop.
    pub(crate) fn completer(&self) -> Completer {
        let targets = self.code.targets();
        let labels = view::labels(&*self.stepper, self.code.sources);
        Completer { targets, labels }
    }

    /// Shows where the program is paused.
    pub(crate) fn describe(&self) -> String {
        let stop = view::stop(&*self.stepper, self.code.sources);
        match self.stepper.ending() {
            Some(ending) => format!("{ending}\n{stop}"),
            None => stop,
        }
    }

    /// Carries out one line; a blank one repeats the last motion. Gives the reply, which may be
    /// empty, or `None` to quit. An error says why nothing was done.
    pub(crate) fn execute(&mut self, line: &str) -> Result<Option<String>, String> {
        let command = match (line.trim(), self.last_motion) {
            ("", Some(motion)) => Command::Move(motion),
            ("", None) => return Ok(Some(String::new())),
            (line, _) => command::parse(line)?,
        };
        let (stepper, sources) = (&*self.stepper, self.code.sources);
        Ok(Some(match command {
            Command::Move(motion) => self.make_motion(motion)?,
            Command::Break(event, condition) => self
                .breakpoints
                .add(event, condition, &self.code, stepper)?,
            Command::Breakpoints => self.breakpoints.describe(),
            Command::Delete(number) => self.breakpoints.delete(number)?,
            Command::Tape => view::state(stepper, sources),
            Command::Print(name) => view::value(stepper, sources, &name)?,
            Command::Output => view::output(stepper),
            Command::Where => view::callers(stepper, sources),
            Command::Help => HELP.to_owned(),
            Command::Quit => return Ok(None),
        }))
    }

    fn make_motion(&mut self, motion: Motion) -> Result<String, String> {
        self.last_motion = Some(motion);
        let now = self.stepper.point();
        let lifetime = now
            .lifetime
            .ok_or("only 5MAT and 6MAT are stepped by lifetime");
        match motion {
            Motion::Step(count) => self.run_to(Target::Step(now.step.saturating_add(count))),
            Motion::Lifetime(count) => {
                self.run_to(Target::Lifetime(lifetime?.saturating_add(count)))
            }
            Motion::Next(mut count) => {
                let mut depth = now.depth;
                self.run(|point| {
                    if point.depth <= depth {
                        (depth, count) = (point.depth, count - 1);
                    }
                    count == 0
                })
            }
            Motion::Finish if self.stepper.callers().next().is_none() => {
                Err("this step is in no macro, call or bracket".to_owned())
            }
            Motion::Finish => self.run(|point| point.depth < now.depth),
            Motion::Continue => self.run(|_| false),
            Motion::Back(_) if now.step == 1 => Err("this is the first step".to_owned()),
            Motion::Back(count) => Ok(self.rewind(Target::Step(earlier(now.step, count)))),
            Motion::BackLifetime(count) => {
                Ok(self.rewind(Target::Lifetime(earlier(lifetime?, count))))
            }
            Motion::Restart => Ok(self.rewind(Target::Step(1))),
        }
    }

    fn rewind(&mut self, target: Target) -> String {
        self.stepper.rewind(target);
        self.describe()
    }

    fn run_to(&mut self, target: Target) -> Result<String, String> {
        self.run(|point| target.is_reached(point))
    }

    /// Runs until `has_arrived`, unless a breakpoint or the end comes first, or the budget runs out.
    fn run(
        &mut self,
        mut has_arrived: impl FnMut(ExecutionPoint) -> bool,
    ) -> Result<String, String> {
        if self.stepper.ending().is_some() {
            return Err("the program has ended; `back` and `restart` return into it".to_owned());
        }
        self.interrupted.store(false, Ordering::Relaxed);
        let mut budget = Budget::interruptible(self.most_work, Arc::clone(&self.interrupted));
        let mut previous = self.stepper.point().place;
        // A condition reads the program's data, so the run must pause for it.
        let mut reason = loop {
            let (mut reached, mut is_there) = (Vec::new(), false);
            self.stepper.advance(&mut budget, &mut |point, appeared| {
                reached = self.breakpoints.reached(previous, point.place, appeared);
                (previous, is_there) = (point.place, has_arrived(point));
                is_there || !reached.is_empty()
            });
            let hit = self.breakpoints.hit(&reached, &*self.stepper);
            if hit.is_some() || is_there || reached.is_empty() || self.stepper.ending().is_some() {
                break hit;
            }
        };
        if budget.has_run_out() {
            reason = Some(if self.interrupted.load(Ordering::Relaxed) {
                "Interrupted".to_owned()
            } else if let Some(work) = budget.refused_work() {
                let limit = self.most_work;
                format!("Paused by `--max-steps {limit}`: the next step counts as {work}")
            } else {
                format!("Paused by `--max-steps {}`", self.most_work)
            });
        }
        Ok(reason.map_or_else(String::new, |reason| reason + "\n") + &self.describe())
    }
}

/// The number that is `count` before `number`, among those that count from 1.
fn earlier(number: u64, count: u64) -> u64 {
    number.saturating_sub(count).max(1)
}
