//! Code for a switch: the likeliest arm first, then a jump table or a binary search.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I32, I64};
use cranelift_codegen::ir::{Block as Label, InstBuilder, Value};

use super::emitter::Emitter;
use crate::engine::interpreter::Position;
use crate::ir::graph::{Arm, BlockId};
use crate::ir::listing::Subject;

const LEAST_TABLE_CASES: usize = 6;
const MOST_TABLE_ENTRIES: usize = 256;

/// An arm of a switch, with its place in the code.
#[derive(Clone, Copy)]
struct Case {
    first: usize,
    label: Label,
    weight: u64,
}

impl Emitter<'_> {
    pub(super) fn emit_switch(&mut self, subject: Subject, arms: &[Arm], block: BlockId) {
        // The arms that are not compiled share one departure, and so often one test.
        let mut departure = None;
        let mut case = |arm: &Arm| {
            let label = self.label(arm.target);
            let label = label.unwrap_or_else(|| {
                *departure.get_or_insert_with(|| self.departure(Position::Exit(block)))
            });
            Case {
                first: arm.first as usize,
                label,
                weight: self.profile.weights[arm.target].into(),
            }
        };
        let mut cases: Vec<Case> = arms.iter().map(&mut case).collect();
        cases.dedup_by_key(|case| case.label);
        if let (Subject::Room(side), &[cramped, roomy]) = (subject, &cases[..]) {
            let lacks_room = self.lacks_room(side, roomy.first);
            self.branch(
                lacks_room,
                cramped.label,
                &[],
                cramped.weight > roomy.weight,
            );
            return self.jump(roomy.label);
        }
        let value = self.value(subject);
        self.emit_cases(value, cases);
    }

    fn value(&mut self, subject: Subject) -> Value {
        match subject {
            Subject::Cell(offset) => self.cell(offset),
            Subject::Order(left, right) => {
                let (left, right) = (self.cell(left), self.cell(right));
                let at_least =
                    self.builder
                        .ins()
                        .icmp(IntCC::UnsignedGreaterThanOrEqual, left, right);
                let greater = self
                    .builder
                    .ins()
                    .icmp(IntCC::UnsignedGreaterThan, left, right);
                let order = self.builder.ins().iadd(at_least, greater);
                self.builder.ins().uextend(I64, order)
            }
            Subject::Room(side) => self.room(side),
            Subject::Counter(slot) => {
                let slot = self.slot(slot);
                self.load(I64, slot)
            }
        }
    }

    /// The first case covers all values below the second's, whatever its own `first` is.
    fn emit_cases(&mut self, value: Value, mut cases: Vec<Case>) {
        loop {
            cases.dedup_by_key(|case| case.label);
            let total: u64 = cases.iter().map(|case| case.weight).sum();
            let likeliest = (0..cases.len())
                .max_by_key(|&index| cases[index].weight)
                .unwrap_or(0);
            match cases[..] {
                [only] => return self.jump(only.label),
                [below, _, above] if below.label == above.label => self.peel(value, &mut cases, 1),
                [_, _] | [_, _, _] => self.peel(value, &mut cases, likeliest),
                _ if cases[likeliest].weight * 2 > total => self.peel(value, &mut cases, likeliest),
                [_, second, .., last]
                    if cases.len() >= LEAST_TABLE_CASES
                        && last.first - second.first < MOST_TABLE_ENTRIES =>
                {
                    return self.emit_table(value, &cases);
                }
                _ => {
                    let upper = cases.split_off(cases.len() / 2);
                    let label = self.local_label();
                    self.jump_if_constant(
                        value,
                        IntCC::UnsignedGreaterThanOrEqual,
                        upper[0].first,
                        label,
                    );
                    self.emit_cases(value, cases);
                    self.builder.switch_to_block(label);
                    cases = upper;
                }
            }
        }
    }

    /// Tests for one case, and removes it.
    fn peel(&mut self, value: Value, cases: &mut Vec<Case>, index: usize) {
        let Case {
            first,
            label,
            weight,
        } = cases.remove(index);
        let (value, relation, bound) = match cases.get(index).map(|next| next.first) {
            None => (value, IntCC::UnsignedGreaterThanOrEqual, first),
            Some(end) if index == 0 => (value, IntCC::UnsignedLessThan, end),
            Some(end) if end == first + 1 => (value, IntCC::Equal, first),
            Some(end) => (
                self.add(value, -(first as i64)),
                IntCC::UnsignedLessThan,
                end - first,
            ),
        };
        let is_likely = cases.iter().all(|other| other.weight < weight);
        let bound = self.constant(bound);
        self.branch((value, relation, bound), label, &[], is_likely);
    }

    fn emit_table(&mut self, value: Value, cases: &[Case]) {
        let (below, above) = (cases[0], cases[cases.len() - 1]);
        self.jump_if_constant(
            value,
            IntCC::UnsignedGreaterThanOrEqual,
            above.first,
            above.label,
        );
        let entries = cases[1..]
            .windows(2)
            .flat_map(|pair| (pair[0].first..pair[1].first).map(|_| pair[0].label));
        if cases[1].first > i32::MAX as usize {
            self.jump_if_constant(value, IntCC::UnsignedLessThan, cases[1].first, below.label);
        }
        let index = self
            .builder
            .ins()
            .iadd_imm_s(value, -(cases[1].first as i64));
        let index = self.builder.ins().ireduce(I32, index);
        self.jump_by_table(index, &entries.collect::<Vec<_>>(), below.label);
    }
}
