//! Long division by a decimal constant, whose multiples can be tested for without a lifetime.

use std::ops::Range;

use dashu_int::IBig;

use super::Lowering;
use super::arithmetic::decimal;
use super::values::ZERO;
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{
    Action, BlockId, Class, Operand, Pass, Piece, Primitive, Register, Test,
};

/// Each such division takes thousands of characters, so a program gets few, and only in its loops.
pub(super) const MOST_DIVISIONS: usize = 1;
/// The multiples of a longer divisor are too long for the quick adder.
const LONGEST_DIVISOR: usize = 14;

/// A division that is under way.
struct Division<'d> {
    divisor: &'d IBig,
    quotient: Register,
    rest: Register,
    /// Where each digit's work ends.
    next: BlockId,
}

impl Lowering<'_> {
    /// The quotient and the remainder, if this division is worth code of its own.
    pub(super) fn divide_by_tests(
        &mut self,
        value: &Operand,
        divisor: &IBig,
    ) -> Option<Vec<Operand>> {
        let length = divisor.to_string().len();
        if self.code.depth == 0 || length > LONGEST_DIVISOR || self.unit.is_library() {
            return None;
        }
        self.divisions_left = self.divisions_left.checked_sub(1)?;
        // `digits` are the dividend's that have not been brought down, highest first.
        let [digits, quotient, rest] =
            [Class::Text, Class::Plain, Class::Plain].map(|class| self.code.temporary(class));
        let [natural, negative, great, next, more, last, end] = self.code.blocks();
        let division = Division {
            divisor,
            quotient,
            rest,
            next,
        };
        self.code.branch(Test::Negative, value, [negative, natural]);
        self.code.resume(natural);
        self.code
            .copy_all(&[quotient, rest], vec![ZERO.into(), value.clone()]);
        self.order_numbers(
            Radix::Decimal,
            value,
            &decimal(divisor.clone()),
            [end, great, great],
        );
        self.code.resume(great);
        self.assign_pieces(digits, [Piece(Pass::Reverse, value.clone())]);
        // The divisor does not go into fewer digits than it has.
        let top = self
            .code
            .text(Pass::Take(length as u32 - 1), &digits.into());
        self.assign_pieces(
            digits,
            [Piece(Pass::Drop(length as u32 - 1), digits.into())],
        );
        self.assign_pieces(rest, [Piece(Pass::Reverse, top), Piece::copy(ZERO)]);
        self.code.jump(next);
        // Nines without end leave the greatest remainder.
        self.code.resume(negative);
        self.assign_pieces(digits, [Piece(Pass::Reverse, value.clone())]);
        self.code
            .copy_all(&[quotient, rest], vec!["-".into(), decimal(divisor - 1u8)]);
        self.code.enter(next);
        self.code
            .branch(Test::Is("".into()), &digits.into(), [last, more]);
        self.code.resume(more);
        self.assign_pieces(
            rest,
            [
                Piece(Pass::Take(1), digits.into()),
                Piece(Pass::Trim(Radix::Decimal), rest.into()),
            ],
        );
        self.assign_pieces(digits, [Piece(Pass::Drop(1), digits.into())]);
        self.choose_digit(&division, 0..10);
        self.code.resume(last);
        for register in [quotient, rest] {
            self.assign_pieces(
                register,
                [Piece(Pass::Trim(Radix::Decimal), register.into())],
            );
        }
        self.code.enter(end);
        Some(vec![quotient.into(), rest.into()])
    }

    fn assign_pieces(&mut self, target: Register, pieces: impl IntoIterator<Item = Piece>) {
        self.code.push(Action::Assign(target, Piece::fold(pieces)));
    }

    /// Finds which of the `candidates` the quotient's next digit is, and takes that multiple away.
    fn choose_digit(&mut self, division: &Division<'_>, candidates: Range<u8>) {
        let (&Division { quotient, rest, .. }, middle) =
            (division, candidates.start.midpoint(candidates.end));
        let multiple = division.divisor * middle;
        if candidates.len() > 1 {
            let [below, above] = self.code.blocks();
            self.order_numbers(
                Radix::Decimal,
                &rest.into(),
                &decimal(multiple),
                [below, above, above],
            );
            for (block, half) in [
                (below, candidates.start..middle),
                (above, middle..candidates.end),
            ] {
                self.code.resume(block);
                self.choose_digit(division, half);
            }
            return;
        }
        self.assign_pieces(
            quotient,
            [Piece::copy(middle.to_string()), Piece::copy(quotient)],
        );
        if middle > 0 {
            let less = self.code.primitive(
                Primitive::LooseSum,
                vec![rest.into(), decimal(-multiple)],
                Class::Plain,
            );
            self.set(rest, less);
        }
        self.code.jump(division.next);
    }
}
