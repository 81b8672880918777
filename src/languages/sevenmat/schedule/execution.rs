//! Follows the code through one lifetime, for as long as that is possible and pays.
//!
//! Code after a test is written out once for each way that reaches it. The limits here keep those
//! copies few and short, and allow none at all in code that runs only once.

use sixmat_runtime::stack::with_stack;

use super::operands::Verdict;
use super::path::{HEAVY, Path, Value};
use super::{Condition, Decision, Outcome, Piece, Point, Scheduler, Source};
use crate::languages::sevenmat::ir::{
    Action, BlockId, Exit, Instruction, ONCE, Operator, Transfer,
};
use crate::source::Span;

/// The most instructions and exits in a lifetime, and the most after ways through it have met.
const LONGEST_PATH: usize = 200;
const LONGEST_SHARED: usize = 16;
/// The most tests on one way through a lifetime.
const MOST_FORKS: usize = 24;
/// A state that has split so often makes no more tests after ways through it have met.
const MOST_SHARED_FORKS: usize = 5;

impl Scheduler<'_> {
    pub(super) fn follow(&mut self, mut path: Path) -> Decision {
        let outcome = loop {
            let outcome = match self.instruction(path.point) {
                Some(instruction) => self.execute(&mut path, instruction),
                None => self.leave(&mut path),
            };
            if let Some(outcome) = outcome {
                break outcome;
            }
        };
        Decision {
            origins: path.origins,
            outcome,
        }
    }

    fn is_too_long(&self, path: &Path, origin: Span) -> bool {
        path.length >= LONGEST_PATH
            || path
                .joined_at
                .is_some_and(|join| path.length - join >= LONGEST_SHARED)
            || !self.joins_statements && path.first_origin.is_some_and(|first| first != origin)
    }

    /// Runs an instruction, or gives the end of the lifetime.
    fn execute(&mut self, path: &mut Path, instruction: &Instruction) -> Option<Outcome> {
        let Instruction {
            operands,
            results,
            origin,
            ..
        } = instruction;
        if self.is_too_long(path, *origin) {
            return Some(self.end_lifetime(path));
        }
        let is_fresh = path.length == 0 && path.layout.is_some();
        match instruction.action {
            Action::Compute(operator) => {
                let is_copied = |value: &Value| {
                    operator != Operator::Join
                        && path.joined_at.is_some()
                        && value.weight() >= HEAVY
                };
                let Some(value) = path
                    .evaluate(operator, operands)
                    .filter(|value| !is_copied(value))
                else {
                    return Some(self.end_lifetime(path));
                };
                self.has_walks |= value.0.iter().any(is_walk);
                path.values.insert(results[0], value);
            }
            Action::Print => path.output.append(path.value(&operands[0])),
            // What has been printed must be shown before the program waits.
            Action::Read(reader) if path.output.0.is_empty() && path.layout.is_some() => {
                return Some(self.read(path, reader, instruction));
            }
            Action::Call(callee) => return Some(self.call(path, callee, instruction)),
            Action::Pause(_) if is_fresh => {}
            Action::Read(_) | Action::Pause(_) => return Some(self.end_lifetime(path)),
        }
        self.pass(path, *origin);
        None
    }

    /// Runs a block's exit, or gives the end of the lifetime.
    fn leave(&mut self, path: &mut Path) -> Option<Outcome> {
        let exit = &self.block(path.point).exit;
        match exit.transfer {
            Transfer::Jump(target) => {
                path.length += 1;
                self.go_to(path, target)
            }
            Transfer::Branch(..) if self.is_too_long(path, exit.origin) => {
                Some(self.end_lifetime(path))
            }
            Transfer::Branch(predicate, yes, no) => match path.judge(predicate, &exit.operands) {
                Some(Verdict::Known(outcome)) => {
                    path.note(exit.origin);
                    self.go_to(path, if outcome { yes } else { no })
                }
                Some(Verdict::Open(condition)) => Some(self.fork(path, condition, exit, [yes, no])),
                None => Some(self.end_lifetime(path)),
            },
            Transfer::Return => Some(self.return_to_caller(path, exit)),
            Transfer::Fail(failure) => Some(self.fail(path, failure, exit)),
            Transfer::Halt => Some(self.halt(path)),
        }
    }

    fn fork(
        &mut self,
        path: &mut Path,
        condition: Condition,
        exit: &Exit,
        sides: [BlockId; 2],
    ) -> Outcome {
        let is_check = sides.iter().any(|&block| {
            self.only_fails(Point {
                block,
                ..path.point
            })
        });
        let is_crowded =
            path.forks >= MOST_FORKS || path.joined_at.is_some() && self.forks >= MOST_SHARED_FORKS;
        if is_crowded || !is_check && path.has_heavy_values() {
            return self.end_lifetime(path);
        }
        path.note(exit.origin);
        path.forks += usize::from(!is_check);
        self.forks += usize::from(!is_check);
        let mut decisions = sides.map(|target| {
            let mut side = Path {
                origins: Vec::new(),
                ..path.clone()
            };
            match self.go_to(&mut side, target) {
                Some(outcome) => Decision {
                    origins: Vec::new(),
                    outcome,
                },
                None => with_stack(|| self.follow(side)),
            }
        });
        if condition.is_negated {
            decisions.reverse();
        }
        Outcome::Test(condition, Box::new(decisions))
    }

    pub(super) fn only_fails(&self, point: Point) -> bool {
        let block = self.block(point);
        block.instructions.is_empty() && matches!(block.exit.transfer, Transfer::Fail(_))
    }

    /// Moves to the start of a block, and ends the lifetime if the block is to have a state.
    fn go_to(&mut self, path: &mut Path, block: BlockId) -> Option<Outcome> {
        path.point = Point {
            block,
            index: 0,
            ..path.point
        };
        let facts = self.facts(path.point);
        path.values
            .retain(|register, _| facts.live.contains(register));
        if facts.is_loop_header {
            return Some(self.end_lifetime(path));
        }
        if facts.is_join && path.forks > 0 && !self.is_free_to_run(path) {
            if facts.frequency <= ONCE {
                return Some(self.end_lifetime(path));
            }
            path.joined_at.get_or_insert(path.length);
        }
        None
    }

    /// Whether the block at the path's point would add no code of its own.
    fn is_free_to_run(&self, path: &Path) -> bool {
        let block = self.block(path.point);
        block.instructions.is_empty()
            && match block.exit.transfer {
                Transfer::Branch(predicate, ..) => {
                    matches!(
                        path.judge(predicate, &block.exit.operands),
                        Some(Verdict::Known(_))
                    )
                }
                _ => true,
            }
    }
}

fn is_walk(piece: &Piece) -> bool {
    matches!(piece, Piece::Computed(Operator::Slice(..), sources) if matches!(sources[1], Source::Field(_)))
}
