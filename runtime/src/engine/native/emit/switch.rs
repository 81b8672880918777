//! Code for a switch: the likeliest arm first, then a jump table or a binary search.
//!
//! Each function returns where control goes after its last instruction, unless that is a jump.

use std::cmp::Reverse;

use super::Emitter;
use crate::engine::interpreter::Position;
use crate::engine::native::assembly::Register::{A, B};
use crate::engine::native::assembly::{Instruction, Operand, Place, Register, Relation, Target};
use crate::ir::alphabet::Width;
use crate::ir::graph::{Arm, BlockId, Exit, choose};
use crate::ir::listing::{EQUAL, GREATER, LESS, Subject};

const LEAST_WIDE_TARGETS: usize = if cfg!(test) { 3 } else { 5 };
const LEAST_TABLE_CASES: usize = 6;
const MOST_TABLE_ENTRIES: i64 = 256;

/// An arm of a switch, with its place in the code.
#[derive(Clone, Copy)]
struct Case {
    first: i64,
    target: Target,
    weight: u64,
}

impl Emitter<'_> {
    /// Whether `exit` is a switch that could be worth a table.
    pub(super) fn is_wide_switch(&self, exit: &Exit) -> bool {
        let Exit::Switch(Subject::Cell(_), arms) = exit else {
            return false;
        };
        let is_new =
            |&(index, arm): &(usize, &Arm)| arms[..index].iter().all(|it| it.target != arm.target);
        let is_wide = arms
            .iter()
            .enumerate()
            .filter(is_new)
            .nth(LEAST_WIDE_TARGETS - 1)
            .is_some();
        is_wide && self.machine.tapes.width() == Width::Narrow
    }

    /// Tries the switch's table, if it has one, and counts any other run.
    pub(super) fn emit_wide_switch(
        &mut self,
        block: BlockId,
        subject: Subject,
        arms: &[Arm],
    ) -> Option<Target> {
        let (patience, table) = self.choices.watch(block);
        let by_branches = |emitter: &mut Self| {
            emitter.count_down(Place::fixed(patience), Target::Leave(Position::Exit(block)));
            emitter.emit_switch(subject, arms)
        };
        let Some(table) = table else {
            return by_branches(self);
        };
        let missed = self.cold_ending(by_branches);
        self.emit_lookup(&table, missed)
    }

    pub(super) fn emit_switch(&mut self, subject: Subject, arms: &[Arm]) -> Option<Target> {
        let cases: Vec<Case> = arms.iter().map(|&arm| self.case(arm)).collect();
        match (subject, &cases[..]) {
            (Subject::Room(side), &[cramped, roomy]) => {
                let lacks_room = self.lacks_room(side, roomy.first as usize);
                return Some(self.choose_between(lacks_room, cramped, roomy));
            }
            (Subject::Order(left, right), _) => return Some(self.emit_order([left, right], arms)),
            (Subject::Room(side), _) => self.count_room(A, side),
            (Subject::Cell(offset), _) => self.load_cell(A, offset),
            (Subject::Counter(slot), _) => self.set(A, self.slot(slot)),
        }
        self.emit_cases(cases)
    }

    fn case(&mut self, arm: Arm) -> Case {
        Case {
            first: arm.first as i64,
            target: self.block(arm.target),
            weight: self.weight(arm.target),
        }
    }

    /// Branches to the less likely of two cases, the first of which is for when `condition` holds.
    fn choose_between(
        &mut self,
        condition: (Register, Relation, Operand),
        yes: Case,
        no: Case,
    ) -> Target {
        let (left, relation, right) = condition;
        if yes.weight > no.weight {
            self.branch(left, relation.opposite(), right, no.target);
            yes.target
        } else {
            self.branch(left, relation, right, yes.target);
            no.target
        }
    }

    fn emit_order(&mut self, [left, right]: [i64; 2], arms: &[Arm]) -> Target {
        self.load_cell(A, left);
        self.load_cell(B, right);
        let orders = [
            (LESS, Relation::Below),
            (EQUAL, Relation::Equal),
            (GREATER, Relation::Above),
        ];
        let mut cases = orders.map(|(first, relation)| {
            let target = choose(arms, first);
            (self.case(Arm { first, target }), relation)
        });
        cases.sort_by_key(|(case, _)| Reverse(case.weight));
        let [(first, relation), (second, _), (third, _)] = cases;
        if second.target == third.target {
            self.branch(A, relation.opposite(), B, second.target);
        } else {
            for (case, relation) in cases.into_iter().filter(|it| it.0.target != first.target) {
                self.branch(A, relation, B, case.target);
            }
        }
        first.target
    }

    /// Chooses by `A`. The first case covers all values below the second's, whatever its own `first` is.
    fn emit_cases(&mut self, mut cases: Vec<Case>) -> Option<Target> {
        cases.dedup_by_key(|case| case.target);
        let likeliest = (0..cases.len()).max_by_key(|&index| cases[index].weight)?;
        let others = cases
            .iter()
            .filter(|it| it.target != cases[likeliest].target);
        let is_usual = cases[likeliest].weight > others.map(|case| case.weight).sum();
        match cases[..] {
            [only] => Some(only.target),
            [below, above] => {
                let is_below = self.is_in_case(&cases, 0);
                Some(self.choose_between(is_below, below, above))
            }
            [below, inside, above] if below.target == above.target => {
                let is_inside = self.is_in_case(&cases, 1);
                Some(self.choose_between(is_inside, inside, below))
            }
            _ if is_usual || cases.len() == 3 => {
                let (left, relation, right) = self.is_in_case(&cases, likeliest);
                let usual = cases.remove(likeliest);
                let rest = self.emit_cases_apart(cases);
                self.branch(left, relation.opposite(), right, rest);
                Some(usual.target)
            }
            [_, second, .., last]
                if cases.len() >= LEAST_TABLE_CASES
                    && last.first - second.first < MOST_TABLE_ENTRIES =>
            {
                self.emit_table(&cases);
                None
            }
            _ => {
                let upper = cases.split_off(cases.len() / 2);
                let (middle, upper) = (upper[0].first, self.emit_cases_apart(upper));
                self.branch(A, Relation::AtLeast, middle, upper);
                self.emit_cases(cases)
            }
        }
    }

    /// Like [`emit_cases`](Self::emit_cases), but out of the way. Returns where that code starts.
    fn emit_cases_apart(&mut self, cases: Vec<Case>) -> Target {
        self.cold_ending(|emitter| emitter.emit_cases(cases))
    }

    /// The condition that `A` belongs to the case at `index`. It uses `B`.
    fn is_in_case(&mut self, cases: &[Case], index: usize) -> (Register, Relation, Operand) {
        let first = cases[index].first;
        match cases.get(index + 1).map(|next| next.first) {
            None => (A, Relation::AtLeast, first.into()),
            Some(end) if index == 0 => (A, Relation::Below, end.into()),
            Some(end) if end == first + 1 => (A, Relation::Equal, first.into()),
            Some(end) => {
                self.set_address(B, A.plus(-first));
                (B, Relation::Below, (end - first).into())
            }
        }
    }

    fn emit_table(&mut self, cases: &[Case]) {
        let (below, above, first) = (cases[0], cases[cases.len() - 1], cases[1].first);
        let outside = Case { first, ..above };
        let outside = match below.target == above.target {
            true => below.target,
            false => self.emit_cases_apart(vec![below, outside]),
        };
        self.set_address(B, A.plus(-first));
        self.branch(B, Relation::AtLeast, above.first - first, outside);
        let pairs = cases[1..].windows(2);
        let targets = pairs.flat_map(|pair| (pair[0].first..pair[1].first).map(|_| pair[0].target));
        self.push(Instruction::Table(B, targets.collect()));
    }
}
