//! Puts two operands at the two ends of the tape, a lifetime before the operation that needs them.

use super::operands::form;
use super::path::constant;
use super::transitions::Values;
use super::{Form, Pair, Piece, Point, Scheduler};
use crate::languages::sevenmat::ir::{Action, Instruction, Operand, Operator, RARE, Transfer};

/// How far past the start of a state to look for an operation whose operands could be made ready.
const LOOKAHEAD: usize = 12;

/// An operation that needs the two ends of the tape.
struct Demand<'a> {
    point: Point,
    form: Form,
    operands: &'a [Operand],
    can_swap: bool,
}

impl<'a> Scheduler<'a> {
    /// The pair that a state at `point` should start with, and the piece to mirror for it.
    pub(super) fn next_pair(&self, point: Point, values: &Values) -> Option<(Pair, Piece)> {
        self.pair(&self.demand(point)?, point, values)
    }

    /// The first operation from `point` on that needs both ends, if its operands are known there.
    fn demand(&self, mut point: Point) -> Option<Demand<'a>> {
        let mut written = Vec::new();
        for _ in 0..LOOKAHEAD {
            if let Some(demand) = self.demand_at(point) {
                let mut read = demand.operands.iter().filter_map(Operand::register);
                return (!read.any(|register| written.contains(&register))).then_some(demand);
            }
            match self.instruction(point) {
                Some(Instruction {
                    action: Action::Compute(_),
                    results,
                    ..
                }) if self.joins_statements => {
                    written.extend(results);
                    point.index += 1;
                }
                Some(_) => return None,
                None => point = self.likely_successor(point)?,
            }
        }
        None
    }

    fn demand_at(&self, point: Point) -> Option<Demand<'a>> {
        let exit = &self.block(point).exit;
        let (form, operands, can_swap) = match (self.instruction(point), exit.transfer) {
            (
                Some(Instruction {
                    action: Action::Compute(operator),
                    operands,
                    ..
                }),
                _,
            ) => (form(*operator)?, operands, *operator == Operator::Add),
            (None, Transfer::Branch(predicate, ..))
                if predicate.needs_both_ends(&exit.operands) =>
            {
                (Form::Complement, &exit.operands, true)
            }
            _ => return None,
        };
        Some(Demand {
            point,
            form,
            operands,
            can_swap,
        })
    }

    fn likely_successor(&self, point: Point) -> Option<Point> {
        let successors = self.block(point).exit.transfer.successors();
        let mut successors = successors.map(|block| Point {
            block,
            index: 0,
            ..point
        });
        let likely = successors.find(|&next| self.block(next).frequency != RARE)?;
        (self.joins_statements && !self.facts(likely).is_loop_header).then_some(likely)
    }

    /// How to put the operands at the ends, and what to mirror. Only some pieces can be printed backwards.
    fn pair(&self, demand: &Demand<'_>, point: Point, values: &Values) -> Option<(Pair, Piece)> {
        let ordered = |left: &Operand, right: &Operand| {
            let piece = match right {
                Operand::Register(register) => match &values[register].0[..] {
                    [] => constant(""),
                    [piece @ Piece::Copy(_)] => piece.clone(),
                    [piece @ Piece::Computed(operator, _)] => {
                        operator.digit_map().map(|_| piece.clone())?
                    }
                    _ => return None,
                },
                Operand::Constant(text) => constant(text),
            };
            let is_right_spent = point == demand.point && left != right && self.dies(right, point);
            let (left, right, form) = (left.register()?, right.clone(), demand.form);
            Some((
                Pair {
                    left,
                    right,
                    form,
                    is_right_spent,
                },
                piece,
            ))
        };
        let [left, right] = demand.operands else {
            return None;
        };
        ordered(left, right).or_else(|| ordered(right, left).filter(|_| demand.can_swap))
    }

    /// Whether the instruction or the test at `point` is the last to read `operand`.
    fn dies(&self, operand: &Operand, point: Point) -> bool {
        let mut successors = self.block(point).exit.transfer.successors();
        operand
            .register()
            .is_some_and(|register| match self.facts(point).deaths.get(point.index) {
                Some(deaths) => deaths.contains(&register),
                None => !successors.any(|block| {
                    self.facts(Point { block, ..point })
                        .live
                        .contains(&register)
                }),
            })
    }
}
