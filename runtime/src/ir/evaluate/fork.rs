//! The instructions at which a path may split.

use super::path::Path;
use super::{Evaluator, resume};
use crate::ir::graph::{Block, Exit, Op};
use crate::ir::listing::{Address, Direction, GREATER, LESS, Subject};
use crate::ir::set::Set;

/// Splitting a path and building its blocks takes as long as this many other steps.
const STEPS_PER_FORK: usize = 16;

/// A subject of the listing, as seen from a pointer `offset` cells back.
pub(super) fn shift(subject: Subject, offset: i64) -> Subject {
    match subject {
        Subject::Cell(cell) => Subject::Cell(cell + offset),
        Subject::Order(left, right) => Subject::Order(left + offset, right + offset),
        Subject::Room(_) | Subject::Counter(_) => subject,
    }
}

impl Evaluator<'_> {
    pub(super) fn test(
        &mut self,
        path: &mut Path,
        subject: Subject,
        set: &Set,
        target: Address,
    ) -> Option<Block> {
        path.unmirror();
        let subject = shift(subject, path.offset);
        let known = path.facts.iter().position(|fact| fact.0 == subject);
        let orders;
        let values = match (known, subject) {
            (Some(index), _) => &path.facts[index].1,
            (None, Subject::Cell(_)) => self.possible,
            (None, _) => {
                orders = Set::range(LESS, GREATER);
                &orders
            }
        };
        if let Some(jumps) = values.is_within(set) {
            path.address = if jumps { target } else { path.address };
            return None;
        }
        let outcomes = [
            (values.intersection(set), target),
            (values.intersection(&set.complement()), path.address),
        ];
        known.map(|index| path.facts.swap_remove(index));
        path.forks += 1;
        self.spend(STEPS_PER_FORK);
        // Writing before the split lets the two sides share what follows, if that is the same.
        path.write_certain();
        let ops = std::mem::take(&mut path.ops);
        let choices = outcomes.map(|(values, address)| {
            let mut side = Path {
                address,
                ..path.clone()
            };
            side.facts.push((subject, values.clone()));
            (values, self.follow(side))
        });
        Some(self.region.switch(ops, subject, choices.into()))
    }

    pub(super) fn test_room(
        &mut self,
        path: &mut Path,
        set: &Set,
        target: Address,
    ) -> Option<Block> {
        let side = path.side(Direction::Forward);
        let room = path.room(side);
        let least = room.least as u64;
        let values = if room.exact {
            Set::single(least)
        } else {
            Set::at_least(least)
        };
        if let Some(jumps) = values.is_within(set) {
            path.address = if jumps { target } else { path.address };
            return None;
        }
        let mut outcomes = [
            (values.intersection(set), target),
            (values.intersection(&set.complement()), path.address),
        ];
        outcomes.sort_by_key(|(values, _)| values.ranges().last().copied());
        let (enough, _) = *outcomes[1].0.ranges().last()?;
        let ops = std::mem::take(&mut path.ops);
        let cramped = outcomes.each_ref().map(|(values, address)| {
            (
                values.intersection(&Set::range(0, enough - 1)),
                self.leave(path, *address),
            )
        });
        (path.address, path.ops) = (outcomes[1].1, ops);
        Some(self.require(path, side, enough as i64, cramped.into(), 0))
    }

    pub(super) fn take(&mut self, path: &mut Path, count: i64, crash: usize) -> Option<Block> {
        let side = path.side(Direction::Forward);
        let room = path.room(side);
        if room.least >= count {
            path.offset += side.sign() * count;
            return None;
        }
        if room.exact {
            path.ops.push(Op::Seek(Direction::Forward));
            return Some(path.end(Exit::Crash(crash)));
        }
        let crash = Block {
            ops: vec![Op::Seek(Direction::Forward)],
            exit: Exit::Crash(crash),
        };
        let cramped = (Set::range(room.least as u64, count as u64 - 1), crash);
        Some(self.require(path, side, count, vec![cramped], count))
    }

    pub(super) fn shift(
        &mut self,
        path: &mut Path,
        direction: Direction,
        count: i64,
    ) -> Option<Block> {
        let side = path.side(direction);
        let room = path.room(side);
        if room.least >= count || room.exact {
            path.offset += side.sign() * count.min(room.least);
            return None;
        }
        let mut clamped = Path {
            ops: Vec::new(),
            ..path.clone()
        };
        clamped.seek(direction);
        let cramped = (
            Set::range(room.least as u64, count as u64 - 1),
            resume(&mut clamped),
        );
        Some(self.require(path, side, count, vec![cramped], count))
    }

    /// Tests the room on `side`. With `enough`, the path moves `distance` that way and goes on;
    /// `cramped` says what to do for each smaller amount.
    fn require(
        &mut self,
        path: &mut Path,
        side: Direction,
        enough: i64,
        mut cramped: Vec<(Set, Block)>,
        distance: i64,
    ) -> Block {
        // The test measures from the real pointer.
        let bias = side.sign() * path.offset;
        cramped.retain(|(values, _)| !values.is_empty());
        for (values, _) in &mut cramped {
            let moved = |value: u64| value.saturating_add_signed(bias);
            *values = Set::from_ranges(
                values
                    .ranges()
                    .iter()
                    .map(|&(low, high)| (moved(low), moved(high))),
            );
        }
        let ops = std::mem::take(&mut path.ops);
        path.room_tests += 1;
        self.spend(STEPS_PER_FORK);
        path.bound(side).least = enough + bias;
        path.offset += side.sign() * distance;
        let roomy = self.follow(std::mem::take(path));
        cramped.push((Set::at_least((enough + bias) as u64), roomy));
        self.region.switch(ops, Subject::Room(side), cramped)
    }
}
