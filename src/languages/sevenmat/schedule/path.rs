//! Follows one way through a function, until a lifetime must end.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::machine::{Decision, Next, Outcome, Read, Source, Step, Value};
use super::values::{self, Answer};
use super::{Analysis, Key, Point, Scheduler};
use crate::languages::sevenmat::compilation::Mode;
use crate::languages::sevenmat::ir::{
    Action, Block, BlockId, Exit, Operand, Origin, Piece, Program, Register, Storage, Test,
};

/// Both sides of a test print the changes so far. If those take more characters than this, in a
/// loop or elsewhere, they are printed first.
const MOST_REPEATED: [usize; 2] = [150, 1000];
/// A larger value is printed before it is used, so that doubling it again and again cannot fill memory.
const LARGEST_PENDING: usize = 3000;
const MOST_TESTS: usize = 12;
/// How many joins one path may go on from, and how many paths may go on from one join.
const MOST_JOINS: usize = 3;
const MOST_COPIES: u8 = 2;
/// A join that leads to more tests than this, before any call, is too large to copy.
const MOST_COPIED_TESTS: usize = 6;

#[derive(Clone)]
pub(super) struct Path {
    pub(super) point: Point,
    /// The registers whose values are not in their fields.
    pub(super) pending: IndexMap<Register, Value, FxBuildHasher>,
    pub(super) output: Value,
    pub(super) origins: Vec<Origin>,
    /// The joins that it has gone on from, and the block that it began in if it began at the top.
    joins: Vec<BlockId>,
    tests: usize,
    /// Whether it is still where its state starts, so that ending it would get nowhere.
    is_fresh: bool,
    /// Whether this is the first lifetime, which has no tape to give to a call.
    pub(super) is_first: bool,
}

impl Path {
    pub(super) fn first() -> Path {
        let start = Point {
            function: Program::ENTRY,
            block: 0,
            index: 0,
        };
        Path {
            is_first: true,
            is_fresh: false,
            ..Path::starting_at((start, false), Vec::new())
        }
    }

    pub(super) fn starting_at((point, is_return): Key, incoming: Vec<Register>) -> Path {
        let values = (0..).map(|position| values::copy_of(Source::Incoming(position), None));
        Path {
            point,
            pending: incoming.into_iter().zip(values).collect(),
            output: Vec::new(),
            origins: Vec::new(),
            joins: Vec::from_iter((point.index == 0).then_some(point.block)),
            tests: 0,
            is_fresh: !is_return,
            is_first: false,
        }
    }

    /// The cells of an operand. Those that nothing has a claim to yet are put down to `origin`.
    pub(super) fn value(&self, operand: &Operand, origin: Origin) -> Value {
        let mut value = match operand {
            Operand::Constant(cells) if cells.is_empty() => Vec::new(),
            Operand::Constant(cells) => values::literal(cells, origin),
            Operand::Register(register) => match self.pending.get(register) {
                Some(value) => value.clone(),
                None => values::copy_of(Source::Register(*register), origin),
            },
        };
        value
            .iter_mut()
            .for_each(|segment| segment.origin = segment.origin.or(origin));
        value
    }

    pub(super) fn values(&self, operands: &[Operand], origin: Origin) -> Vec<Value> {
        operands
            .iter()
            .map(|operand| self.value(operand, origin))
            .collect()
    }

    /// The joined pieces, unless one of them must wait for the next lifetime.
    fn join(&self, pieces: &[Piece], origin: Origin) -> Option<Value> {
        let mut joined = Vec::new();
        for Piece(pass, source) in pieces {
            let value = self.value(source, origin);
            if !self.is_fresh
                && source.register().is_some()
                && values::size(&value) > LARGEST_PENDING
            {
                return None;
            }
            joined.extend(values::apply(*pass, value, origin)?);
        }
        Some(joined)
    }

    pub(super) fn note(&mut self, origin: Origin) {
        if self.origins.last() != Some(&origin) {
            self.origins.push(origin);
        }
    }

    pub(super) fn end(self, next: Next, writes: Vec<(Register, Value)>) -> Decision {
        Decision {
            origins: self.origins,
            outcome: Outcome::Step(Step {
                next,
                writes,
                output: self.output,
            }),
        }
    }
}

impl<'a> Scheduler<'a> {
    pub(super) fn block(&self, point: Point) -> &'a Block {
        &self.program.functions[point.function].blocks[point.block]
    }

    fn analysis(&self, point: Point) -> &Analysis {
        &self.analyses[&point.function]
    }

    fn is_hot(&self, point: Point) -> bool {
        self.mode == Mode::Fast && self.analysis(point).heat[point.block] > 0
    }

    pub(super) fn is_live(&self, register: Register, point: Point) -> bool {
        self.program.info(register).storage != Storage::Local
            || self
                .analysis(point)
                .liveness
                .is_live(register, point.block, point.index)
    }

    pub(super) fn follow(&mut self, mut path: Path) -> Decision {
        loop {
            let block = self.block(path.point);
            while let Some(instruction) = block.instructions.get(path.point.index) {
                let origin = instruction.origin;
                match &instruction.action {
                    Action::Assign(target, pieces) => match path.join(pieces, origin) {
                        Some(value) => drop(path.pending.insert(*target, value)),
                        None => return self.cut(path),
                    },
                    Action::Print(text) => path.output.extend(path.value(text, origin)),
                    Action::Call {
                        callee,
                        arguments,
                        results,
                    } => return self.call(path, *callee, (arguments, results), origin),
                    Action::Pause if !path.is_fresh => return self.cut(path),
                    _ => {}
                }
                path.note(origin);
                (path.point.index, path.is_fresh) = (path.point.index + 1, false);
            }
            let next = match &block.exit {
                Exit::Jump(next) => *next,
                Exit::Branch(test, subject, targets) => {
                    match values::answer(test, &path.value(subject, block.origin)) {
                        Answer::Known(holds) => targets[usize::from(!holds)],
                        Answer::At(read) => return self.fork(path, test, read, *targets),
                        Answer::Later => return self.cut(path),
                    }
                }
                Exit::Return(_) | Exit::Fail(..) | Exit::Halt => return self.leave(path),
            };
            if !self.enter(&mut path, next) {
                return self.cut(path);
            }
        }
    }

    /// Moves to the top of a block, and says whether the path may go on from there.
    fn enter(&mut self, path: &mut Path, block: BlockId) -> bool {
        let (was_hot, point) = (
            self.is_hot(path.point),
            Point {
                block,
                index: 0,
                ..path.point
            },
        );
        (path.point, path.is_fresh) = (point, false);
        let target = self.block(point);
        let is_last = target.instructions.is_empty()
            && target.exit.successors().is_empty()
            && target.exit.operands().len() <= 2;
        if !self.analysis(point).is_join[block] || is_last {
            return true;
        }
        let may_copy = was_hot
            && self.is_hot(point)
            && path.joins.len() <= MOST_JOINS
            && !path.joins.contains(&block)
            && self.is_simple(point);
        let copies = &mut self
            .analyses
            .get_mut(&point.function)
            .expect("it has been analysed")
            .copies[block];
        if !may_copy || *copies == MOST_COPIES {
            return false;
        }
        *copies += 1;
        path.joins.push(block);
        true
    }

    /// Whether few tests follow a join, up to the next calls and joins.
    fn is_simple(&self, join: Point) -> bool {
        let (mut pending, mut tests) = (vec![join.block], 0);
        while let Some(block) = pending.pop().filter(|_| tests <= MOST_COPIED_TESTS) {
            let block = self.block(Point { block, ..join });
            if !block
                .instructions
                .iter()
                .any(|instruction| matches!(instruction.action, Action::Call { .. }))
            {
                tests += usize::from(matches!(block.exit, Exit::Branch(..)));
                pending.extend(
                    block
                        .exit
                        .successors()
                        .iter()
                        .filter(|&&next| !self.analysis(join).is_join[next]),
                );
            }
        }
        tests <= MOST_COPIED_TESTS
    }

    fn fork(
        &mut self,
        mut path: Path,
        test: &Test,
        subject: Read,
        targets: [BlockId; 2],
    ) -> Decision {
        let point = path.point;
        path.pending
            .retain(|&register, _| self.is_live(register, point));
        let fails =
            |&block: &BlockId| matches!(self.block(Point { block, ..point }).exit, Exit::Fail(..));
        let changes = path.pending.values().filter(|_| !targets.iter().any(fails));
        let repeated: usize = changes
            .chain([&path.output])
            .map(|value| values::size(value))
            .sum();
        if !path.is_fresh
            && (repeated > MOST_REPEATED[usize::from(self.is_hot(point))]
                || path.tests == MOST_TESTS)
        {
            return self.cut(path);
        }
        path.note(self.block(point).origin);
        path.tests += 1;
        let origins = std::mem::take(&mut path.origins);
        let sides = [(path.clone(), targets[0]), (path, targets[1])].map(|(mut side, block)| {
            side.note(self.block(point).origin);
            match self.enter(&mut side, block) {
                true => self.follow(side),
                false => self.cut(side),
            }
        });
        Decision {
            origins,
            outcome: Outcome::Test(test.clone(), subject, Box::new(sides)),
        }
    }
}
