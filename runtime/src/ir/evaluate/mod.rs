//! Symbolic evaluation: from a place in the listing to a region of blocks.
//!
//! The pointer is an offset, so moves, mirror pairs and second reads cost nothing. A path splits
//! where it tests a cell that it does not know enough about. Where it needs more room than it has
//! proved, it tests once and goes on along the roomy side; the cramped side is left to another
//! region, which is built only if some lifetime gets there.

mod fork;
mod path;

pub(crate) use self::path::Piece;
use self::path::{Bound, Counter, Path};
use super::graph::{Block, BlockId, Exit, INLINE_OUTPUT, Op, UNCHECKED_OUTPUT};
use super::listing::{Address, Direction, Instruction, Slot, Subject, Turns};
use super::merge::Region;
use super::searches;
use super::set::Set;
use crate::stack::with_stack;

/// The longest [`Instruction::Write`].
pub(super) const SHORT_TEXT: usize = 64;
/// Loops of so few turns are unrolled.
const FEW_TURNS: u64 = 4;
/// Loops of so few turns are unrolled if they do not test the tape.
const FEW_BLIND_TURNS: u64 = 32;
/// The most turns that one path runs of loops whose tests it already knows the answers to.
const MOST_PEELED: usize = 48;
/// The most cells that a path tests once it is outside the region's own loop. Paths multiply with each.
const SUBJECTS_OUTSIDE: usize = 4;
/// The most marks and counters that a path puts off storing, since each fork copies them.
const MOST_DEFERRED: usize = 16;
/// Blocks are compiled whole or not at all, so none may be large.
const MOST_OPS: usize = 64;
/// Merging a chain of tests takes quadratic time, so chains are cut at these lengths.
const MOST_FORKS: usize = 256;
const MOST_ROOM_TESTS: usize = 48;

/// How far an evaluation may go. Paths that reach a limit end, and resume in other regions.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// Instructions, over all paths.
    pub steps: usize,
    /// Cells and orders tested on one path.
    pub subjects: usize,
    /// The last address of the loop whose turn the region starts, or `Address::MAX`.
    pub loop_end: Address,
    /// Inner loops whose first turn one path may run.
    pub first_turns: usize,
    /// The head of an enclosing loop that a path may pass once. Passing it makes an
    /// [`Op::Decrement`] even if it has no counter, so such a region serves only for planning.
    pub outer_head: Option<Address>,
}

/// The result of [`evaluate`].
pub(super) struct Evaluation {
    pub region: Region,
    pub root: BlockId,
    pub steps_left: usize,
}

/// Builds the region that starts at `address`, for tapes that hold only the `possible` codes.
/// No cell behind the pointer has a code that is `absent_behind`.
pub(super) fn evaluate(
    instructions: &[Instruction],
    possible: &Set,
    address: Address,
    absent_behind: Option<Set>,
    limits: Limits,
) -> Evaluation {
    let mut evaluator = Evaluator {
        instructions,
        possible,
        limits,
        start: address,
        started: false,
        region: Region::default(),
    };
    let mut root = evaluator.follow(Path {
        absent_behind,
        ..Path::starting_at(address)
    });
    let has = |kind: fn(&Op) -> bool| {
        let mut blocks = evaluator.region.blocks.iter().chain([&root]);
        blocks.any(|block| block.ops.iter().any(kind))
    };
    // A loop with no counter goes one way along the tape, so it cannot keep output waiting for long.
    let polls = address == 0 || has(|op| matches!(op, Op::Decrement(_)));
    let reserves = address == 0 || has(|op| matches!(op, Op::Write(_) | Op::Copy { .. }));
    let checks = [polls.then_some(Op::Poll), reserves.then_some(Op::Reserve)];
    root.ops.splice(..0, checks.into_iter().flatten());
    let root = evaluator.region.add(root);
    Evaluation {
        region: evaluator.region,
        root,
        steps_left: evaluator.limits.steps,
    }
}

struct Evaluator<'a> {
    instructions: &'a [Instruction],
    possible: &'a Set,
    limits: Limits,
    start: Address,
    /// Whether the first instruction has run. It always does, so that every region makes progress.
    started: bool,
    region: Region,
}

impl Evaluator<'_> {
    /// Builds the block that runs the rest of `path`.
    fn follow(&mut self, mut path: Path) -> Block {
        with_stack(|| {
            loop {
                if self.started && self.should_stop(&path) {
                    return resume(&mut path);
                }
                self.started = true;
                self.spend(1);
                if let Some(block) = self.step(&mut path) {
                    return block;
                }
            }
        })
    }

    fn spend(&mut self, steps: usize) {
        self.limits.steps = self.limits.steps.saturating_sub(steps);
    }

    fn should_stop(&self, path: &Path) -> bool {
        // What follows a move to an unknown place would be the same on every forked path.
        let forked = path.forks > 0;
        let here = match self.instructions[path.address] {
            Instruction::Finish | Instruction::Crash(_) | Instruction::Replay => return false,
            Instruction::Head(slot) => {
                let is_inner =
                    path.entered.len() < self.limits.first_turns && path.address > self.start;
                let may_enter = (is_inner || self.limits.outer_head == Some(path.address))
                    && !path.entered.contains(&path.address);
                !may_enter && !unrolls(path, slot) && !self.can_peel(path)
            }
            Instruction::Seek(Direction::Backward) if self.repeats_search(path, path.address) => {
                false
            }
            Instruction::Seek(direction) => forked && !path.room(path.side(direction)).exact,
            Instruction::BackByRoom => forked,
            Instruction::Echo
            | Instruction::Test(..)
            | Instruction::Count(_, Turns::Remaining(_))
                if path.mirrored =>
            {
                forked
            }
            Instruction::Test(subject, ..) => {
                let subject = fork::shift(subject, path.offset);
                let most = match path.address > self.limits.loop_end {
                    true => SUBJECTS_OUTSIDE,
                    false => self.limits.subjects,
                };
                path.facts.len() >= most && path.facts.iter().all(|fact| fact.0 != subject)
            }
            _ => false,
        };
        here || self.limits.steps == 0
            // One more text must fit, and so must what a scan has printed.
            || path.printed + SHORT_TEXT + INLINE_OUTPUT > UNCHECKED_OUTPUT
            || path.ops.len() > MOST_OPS
            || path.forks > MOST_FORKS
            || path.room_tests > MOST_ROOM_TESTS
            || path.marks.len() + path.counters.len() > MOST_DEFERRED
    }

    /// Whether `path` is at the head of a later loop, and knows how that turn's first test ends.
    fn can_peel(&self, path: &Path) -> bool {
        if path.mirrored || path.address <= self.start || path.peeled == MOST_PEELED {
            return false;
        }
        let [
            Instruction::TestRoom(..),
            Instruction::Nothing,
            Instruction::Take(count, _),
            Instruction::Test(subject, set, _),
            ..,
        ] = &self.instructions[path.address + 1..]
        else {
            return false;
        };
        let subject = fork::shift(*subject, path.offset + count);
        let mut facts = path.facts.iter();
        facts.any(|(known, values)| *known == subject && values.is_within(set).is_some())
    }

    /// Whether the rewind at `address` begins a search that finds nothing behind the real pointer.
    fn repeats_search(&self, path: &Path, address: Address) -> bool {
        path.absent_behind.as_ref().is_some_and(|absent| {
            let sought = searches::find_next(self.instructions, address + 1);
            sought.is_some_and(|sought| sought.is_within(absent) == Some(true))
        })
    }

    /// Runs one instruction. Returns the finished block if the path ends or splits there.
    fn step(&mut self, path: &mut Path) -> Option<Block> {
        let instruction = &self.instructions[path.address];
        path.address += 1;
        match *instruction {
            Instruction::Head(slot) => self.enter(path, slot),
            Instruction::Nothing => {}
            Instruction::Write(ref text) => text
                .iter()
                .for_each(|&code| path.print(Piece::Literal(code))),
            Instruction::Echo => {
                path.unmirror();
                path.print(Piece::Cell(path.offset - 1));
            }
            Instruction::Effect(index) => {
                path.unmirror();
                path.write_all();
                path.ops.push(Op::Effect {
                    index,
                    offset: path.offset,
                });
            }
            Instruction::Take(count, crash) => return self.take(path, count, crash),
            Instruction::Move(direction, count) => return self.shift(path, direction, count),
            Instruction::Seek(Direction::Backward)
                if self.repeats_search(path, path.address - 1) =>
            {
                (path.offset, path.mirrored) = (0, false);
            }
            Instruction::Seek(direction) => seek(path, direction),
            Instruction::Mirror => path.mirrored = !path.mirrored,
            Instruction::BackByRoom => {
                path.settle();
                path.ops.push(Op::BackByRoom);
                path.forget_place([Bound::default(); 2]);
            }
            Instruction::Anchor => anchor(path, true),
            Instruction::Unanchor => anchor(path, false),
            Instruction::Test(subject, ref set, target) => {
                return self.test(path, subject, set, target);
            }
            Instruction::TestRoom(ref set, target) => return self.test_room(path, set, target),
            Instruction::Jump(target) => path.address = target,
            Instruction::Mark(slot) => path.marks.push((slot, path.pending.len())),
            Instruction::Discard(slot) => path.discard(slot),
            Instruction::Count(slot, turns) => count(path, slot, turns),
            Instruction::Turn(slot, exhausted) => return self.turn(path, slot, exhausted),
            Instruction::Release(slot) => path.release(slot),
            Instruction::Finish => {
                path.write_all();
                return Some(path.end(Exit::Finish));
            }
            Instruction::Crash(index) => return Some(crash(path, index)),
            Instruction::Replay => return Some(path.end(Exit::Replay)),
        }
        None
    }

    /// Notes that `path` has passed the head of a loop.
    fn enter(&self, path: &mut Path, slot: Slot) {
        let head = path.address - 1;
        if self.limits.outer_head == Some(head) {
            path.entered.push(head);
            path.ops.push(Op::Decrement(slot));
        }
        if head > self.start && self.limits.first_turns > 0 {
            path.entered.push(head);
        }
        if head > self.start && !unrolls(path, slot) {
            path.peeled = MOST_PEELED.min(path.peeled + 1);
        }
    }

    fn turn(&mut self, path: &mut Path, slot: Slot, exhausted: Address) -> Option<Block> {
        match path
            .counters
            .last_mut()
            .filter(|counter| counter.slot == slot)
        {
            Some(Counter { turns: 0, .. }) => path.address = exhausted,
            Some(counter) => counter.turns -= 1,
            None => {
                let ops = std::mem::take(&mut path.ops);
                let done = self.leave(path, exhausted);
                path.ops.push(Op::Decrement(slot));
                let more = self.follow(std::mem::take(path));
                let choices = vec![(Set::single(0), done), (Set::at_least(1), more)];
                return Some(self.region.switch(ops, Subject::Counter(slot), choices));
            }
        }
        None
    }

    /// The block that leaves `path` for `address`, without looking at what is there.
    fn leave(&self, path: &Path, address: Address) -> Block {
        resume(&mut Path {
            address,
            ..path.clone()
        })
    }
}

fn count(path: &mut Path, slot: Slot, turns: Turns) {
    match turns {
        Turns::Exactly(turns) => path.counters.push(Counter {
            slot,
            turns,
            forks: path.forks,
        }),
        Turns::Remaining(offset) => {
            path.unmirror();
            path.ops
                .push(Op::Count(slot, Turns::Remaining(path.offset + offset)));
        }
        Turns::Unbounded => path.ops.push(Op::Count(slot, turns)),
    }
}

fn unrolls(path: &Path, slot: Slot) -> bool {
    path.counters.last().is_some_and(|counter| {
        let blind = counter.forks == path.forks;
        counter.slot == slot && counter.turns <= if blind { FEW_BLIND_TURNS } else { FEW_TURNS }
    })
}

fn seek(path: &mut Path, direction: Direction) {
    let side = path.side(direction);
    match path.room(side) {
        Bound { least, exact: true } => path.offset += side.sign() * least,
        _ => path.seek(direction),
    }
}

/// Makes the list start at the pointer, or else at the start of the tape.
fn anchor(path: &mut Path, here: bool) {
    path.unmirror();
    path.absent_behind = None;
    path.ops.push(if here {
        Op::Anchor(path.offset)
    } else {
        Op::Unanchor
    });
    let least = if here {
        -path.offset
    } else {
        path.bound(Direction::Backward).least.max(0)
    };
    *path.bound(Direction::Backward) = Bound { least, exact: here };
}

/// Ends `path` where it is, with everything that it put off done.
fn resume(path: &mut Path) -> Block {
    path.store_counters();
    path.settle();
    path.end(Exit::Resume(path.address))
}

fn crash(path: &mut Path, index: usize) -> Block {
    path.settle();
    path.end(Exit::Crash(index))
}
