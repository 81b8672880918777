//! Operations on integers, and the reduction of their results.

use dashu_int::IBig;

use super::Lowering;
use crate::languages::sevenmat::ir::number::{self, Radix};
use crate::languages::sevenmat::ir::{
    Action, Bitwise, Class, Operand, Pass, Piece, Primitive, Test,
};
use crate::languages::sevenmat::layout::parts::radix_of;
use crate::languages::sevenmat::typed::{Arithmetic, Type};

/// Constants that have more cells than this between them are multiplied when the program runs.
const LONGEST_FOLDED: usize = 10_000;

/// An integer's type and its cells.
pub(super) type Typed<'a> = (&'a Type, &'a Operand);

pub(super) fn decimal(value: impl Into<IBig>) -> Operand {
    Radix::Decimal.spell(&value.into()).into()
}

/// The number by which results of a fixed-width type are reduced.
fn modulus(kind: &Type) -> Option<IBig> {
    match *kind {
        Type::Integer { radix, digits } => Some(IBig::from(radix).pow(digits? as usize)),
        _ => None,
    }
}

/// Whether every value of one integer type is a value of another.
pub(super) fn is_within(inner: &Type, outer: &Type) -> bool {
    modulus(outer).is_none_or(|outer| modulus(inner).is_some_and(|inner| inner <= outer))
}

/// How many of the tape's digits make one in this radix, if that is a whole number.
pub(super) fn cells_for_digit(radix: u32) -> Option<u32> {
    match radix {
        10 => Some(1),
        _ => radix.is_power_of_two().then(|| radix.ilog2()),
    }
}

impl Lowering<'_> {
    pub(super) fn in_radix(&mut self, kind: &Type, value: &Operand, radix: Radix) -> Operand {
        self.change_radix(radix_of(kind), value, radix)
    }

    fn change_radix(&mut self, from: Radix, value: &Operand, to: Radix) -> Operand {
        match (value.constant(), to) {
            _ if from == to => value.clone(),
            (Some(cells), _) => to.spell(&from.read(cells)).into(),
            (None, Radix::Binary) => self.routine("to_binary", vec![value.clone()]),
            (None, Radix::Decimal) => self.routine("to_decimal", vec![value.clone()]),
        }
    }

    /// The reduced result, which is never in an operand's own register.
    pub(super) fn arithmetic(
        &mut self,
        kind: &Type,
        operator: Arithmetic,
        left: Typed<'_>,
        right: Typed<'_>,
    ) -> Operand {
        let radix = radix_of(kind);
        let is_natural = |(kind, value): Typed<'_>| {
            modulus(kind).is_some() || value.constant().is_some_and(|cells| cells.ends_with('+'))
        };
        let is_own = |side: Typed<'_>| side.0 == kind;
        let stays_in_range = match operator {
            Arithmetic::ShiftRight => true,
            Arithmetic::Divide | Arithmetic::Remainder => is_own(left) && is_natural(right),
            Arithmetic::And => is_own(left) || is_own(right),
            Arithmetic::Or | Arithmetic::Xor => {
                is_own(left) && is_own(right) && radix == Radix::Binary
            }
            _ => false,
        };
        let exact = match operator {
            Arithmetic::And => self.bitwise(Bitwise::And, radix, left, right),
            Arithmetic::Or => self.bitwise(Bitwise::Or, radix, left, right),
            Arithmetic::Xor => self.bitwise(Bitwise::Xor, radix, left, right),
            Arithmetic::ShiftLeft | Arithmetic::ShiftRight => {
                let count = self.in_radix(right.0, right.1, Radix::Decimal);
                self.shift(kind, left.1, count, operator == Arithmetic::ShiftLeft)
            }
            _ => {
                let (left, right) = (
                    self.in_radix(left.0, left.1, radix),
                    self.in_radix(right.0, right.1, radix),
                );
                self.exact(operator, radix, left, right)
            }
        };
        let exact = self.code.number(Pass::Copy, &exact);
        if stays_in_range {
            exact
        } else {
            self.reduce(kind, exact)
        }
    }

    /// Adds, subtracts, multiplies or divides.
    pub(super) fn exact(
        &mut self,
        operator: Arithmetic,
        radix: Radix,
        left: Operand,
        right: Operand,
    ) -> Operand {
        let [first, second] =
            [&left, &right].map(|side| side.constant().map(|cells| radix.read(cells)));
        let is_short = || {
            [&left, &right]
                .iter()
                .filter_map(|side| side.constant())
                .map(str::len)
                .sum::<usize>()
                < LONGEST_FOLDED
        };
        let wants_quotient = operator == Arithmetic::Divide;
        match (operator, first, second) {
            (Arithmetic::Add, ..) => self.sum(radix, vec![left, right]),
            (Arithmetic::Subtract, ..) => {
                let negated = self.code.number(Pass::Negate(radix), &right);
                self.sum(radix, vec![negated, left])
            }
            (Arithmetic::Multiply, Some(first), Some(second)) if is_short() => {
                radix.spell(&(first * second)).into()
            }
            (Arithmetic::Multiply, None, Some(factor)) => self.multiply_by(radix, left, &factor),
            (Arithmetic::Multiply, Some(factor), None) => self.multiply_by(radix, right, &factor),
            (Arithmetic::Multiply, ..) => self.multiply(radix, left, right),
            (_, Some(first), Some(second))
                if let Some((quotient, remainder)) = number::divide(&first, &second) =>
            {
                radix
                    .spell(if wants_quotient {
                        &quotient
                    } else {
                        &remainder
                    })
                    .into()
            }
            (_, _, Some(divisor)) if divisor > IBig::ZERO => match wants_quotient {
                true => self.divide_by(radix, left, &divisor),
                false => self.remainder_by(radix, left, &divisor),
            },
            _ => self
                .divide(radix, left, right)
                .remove(usize::from(!wants_quotient)),
        }
    }

    pub(super) fn sum(&mut self, radix: Radix, terms: Vec<Operand>) -> Operand {
        let constant: IBig = terms
            .iter()
            .filter_map(Operand::constant)
            .map(|cells| radix.read(cells))
            .sum();
        let mut terms = Vec::from_iter(terms.into_iter().filter(|term| term.constant().is_none()));
        let small = i8::try_from(&constant)
            .ok()
            .filter(|amount| u32::from(amount.unsigned_abs()) < radix.base());
        if small.is_none() || terms.is_empty() {
            terms.push(radix.spell(&constant).into());
        }
        let is_offset = terms.last().is_some_and(|term| term.constant().is_none());
        let total = match &terms[..] {
            [only] => self.code.number(Pass::Copy, only),
            _ => self
                .code
                .primitive(Primitive::Sum(radix), terms, Class::Plain),
        };
        match small.filter(|&amount| amount != 0 && is_offset) {
            Some(amount) => self.code.number(Pass::Offset(radix, amount), &total),
            None => total,
        }
    }

    fn bitwise(
        &mut self,
        operator: Bitwise,
        radix: Radix,
        left: Typed<'_>,
        right: Typed<'_>,
    ) -> Operand {
        let [left, right] =
            [left, right].map(|(kind, value)| self.in_radix(kind, value, Radix::Binary));
        let [first, second] =
            [&left, &right].map(|side| side.constant().map(|cells| Radix::Binary.read(cells)));
        let is_mask = |mask: &IBig| *mask >= IBig::ZERO && (mask & (mask + 1u8)).is_zero();
        let result = match (operator, first, second) {
            (Bitwise::And, Some(first), Some(second)) => {
                Radix::Binary.spell(&(first & second)).into()
            }
            (Bitwise::Or, Some(first), Some(second)) => {
                Radix::Binary.spell(&(first | second)).into()
            }
            (Bitwise::Xor, Some(first), Some(second)) => {
                Radix::Binary.spell(&(first ^ second)).into()
            }
            (Bitwise::And, None, Some(mask)) if is_mask(&mask) => {
                self.remainder_by(Radix::Binary, left, &(mask + 1u8))
            }
            _ => self
                .code
                .primitive(Primitive::Bits(operator), vec![left, right], Class::Plain),
        };
        self.change_radix(Radix::Binary, &result, radix)
    }

    /// Brings an exact result into the range of its type.
    pub(super) fn reduce(&mut self, kind: &Type, value: Operand) -> Operand {
        let (Some(modulus), &Type::Integer { radix: base, .. }) = (modulus(kind), kind) else {
            return value;
        };
        let radix = radix_of(kind);
        if value.constant().is_some() || cells_for_digit(base).is_some() {
            return self.exact(
                Arithmetic::Remainder,
                radix,
                value,
                radix.spell(&modulus).into(),
            );
        }
        let (result, [natural, outside, end]) =
            (self.code.temporary(Class::Plain), self.code.blocks());
        self.set(result, value.clone());
        self.code.branch(Test::Negative, &value, [outside, natural]);
        self.code.resume(natural);
        self.order_numbers(
            radix,
            &value,
            &radix.spell(&modulus).into(),
            [end, outside, outside],
        );
        self.code.resume(outside);
        let remainder = self.remainder_by(radix, value, &modulus);
        self.set(result, remainder);
        self.code.enter(end);
        result.into()
    }

    /// The number that the lowest `count` digits make.
    pub(super) fn low_digits(&mut self, radix: Radix, value: Operand, count: u32) -> Operand {
        let result = self.code.temporary(Class::Plain);
        self.set(result, value);
        let end = self.code.only_if(Test::Fits(count), &result.into(), false);
        let digits = self.code.join(
            Class::Plain,
            [
                Piece(Pass::LowDigits(radix, count), result.into()),
                Piece::copy("+"),
            ],
        );
        self.code.push(Action::Assign(
            result,
            vec![Piece(Pass::Trim(radix), digits)],
        ));
        self.code.enter(end);
        result.into()
    }
}
