//! Multiplying, dividing and shifting. A constant that allows it is turned into a few passes.

use dashu_int::IBig;

use super::Lowering;
use super::arithmetic::{cells_for_digit, decimal};
use super::values::ZERO;
use crate::languages::sevenmat::ir::number::Radix;
use crate::languages::sevenmat::ir::{Class, Operand, Pass, Piece};
use crate::languages::sevenmat::typed::{Arithmetic, Type};

/// A product of more terms than this is left to long multiplication.
const MOST_TERMS: usize = 8;
/// The greatest divisor that gets a table.
const GREATEST_TABLE: u8 = 32;
/// A greater constant count is not worked out while compiling.
const LONGEST_SHIFT: u32 = 100_000;

/// For each decimal digit, the multiples out of 1, 2 and 5 that add up to it.
const TERMS: [&[u8]; 10] = [
    &[],
    &[1],
    &[2],
    &[2, 1],
    &[2, 2],
    &[5],
    &[5, 1],
    &[5, 2],
    &[5, 2, 1],
    &[5, 2, 2],
];

/// Splits a positive number into its count of low zeros, and what is left.
fn without_zeros(radix: Radix, value: &IBig) -> (u32, IBig) {
    let cells = radix.spell(value);
    let rest = cells.trim_start_matches('0');
    ((cells.len() - rest.len()) as u32, radix.read(rest))
}

/// The power of two that `value` is.
fn halvings(value: &IBig) -> Option<usize> {
    value
        .trailing_zeros()
        .filter(|&zeros| value >> zeros == IBig::ONE)
}

impl Lowering<'_> {
    pub(super) fn multiply(&mut self, radix: Radix, left: Operand, right: Operand) -> Operand {
        self.routine(
            if radix == Radix::Binary {
                "multiply_binary"
            } else {
                "multiply"
            },
            vec![left, right],
        )
    }

    /// The quotient and the remainder.
    pub(super) fn divide(&mut self, radix: Radix, left: Operand, right: Operand) -> Vec<Operand> {
        self.library(
            if radix == Radix::Binary {
                "divide_binary"
            } else {
                "divide"
            },
            vec![left, right],
        )
    }

    /// The quotient and the remainder, for a constant that no pass can divide by.
    fn divide_by_long(&mut self, radix: Radix, value: Operand, divisor: &IBig) -> Vec<Operand> {
        let own = (radix == Radix::Decimal).then(|| self.divide_by_tests(&value, divisor));
        own.flatten()
            .unwrap_or_else(|| self.divide(radix, value, radix.spell(divisor).into()))
    }

    fn shifted(&mut self, pass: fn(u32) -> Pass, count: u32, value: Operand) -> Operand {
        if count == 0 {
            value
        } else {
            self.code.number(pass(count), &value)
        }
    }

    fn doubled(&mut self, value: Operand, times: usize) -> Operand {
        (0..times).fold(value, |value, _| self.code.number(Pass::Double, &value))
    }

    pub(super) fn multiply_by(&mut self, radix: Radix, value: Operand, factor: &IBig) -> Operand {
        if factor.is_zero() {
            return ZERO.into();
        } else if *factor < IBig::ZERO {
            let product = self.multiply_by(radix, value, &-factor);
            return self.code.number(Pass::Negate(radix), &product);
        }
        let (zeros, factor) = without_zeros(radix, factor);
        let digits = radix.spell(&factor);
        let places = digits
            .chars()
            .zip(0..)
            .filter_map(|(digit, place)| Some((digit.to_digit(10)?, place)));
        let terms = Vec::from_iter(places.flat_map(|(digit, place)| {
            TERMS[digit as usize].iter().map(move |&term| (term, place))
        }));
        let product = match halvings(&factor) {
            Some(times @ ..=3) => self.doubled(value, times),
            _ if terms.len() <= MOST_TERMS => {
                let terms = terms
                    .into_iter()
                    .rev()
                    .map(|(term, place)| self.term(&value, term, place))
                    .collect();
                self.sum(radix, terms)
            }
            _ => self.multiply(radix, value, digits.into()),
        };
        self.shifted(Pass::ShiftUp, zeros, product)
    }

    /// The value times 1, 2 or 5, and shifted up to a place.
    fn term(&mut self, value: &Operand, multiple: u8, place: u32) -> Operand {
        let multiple = match multiple {
            1 => value.clone(),
            2 => self.code.number(Pass::Double, value),
            _ => {
                let pieces =
                    [Pass::UnitsOfFiveTimes, Pass::Halve].map(|pass| Piece(pass, value.clone()));
                self.code.join(Class::Plain, pieces)
            }
        };
        self.shifted(Pass::ShiftUp, place, multiple)
    }

    /// The divisor must be positive.
    pub(super) fn divide_by(&mut self, radix: Radix, value: Operand, divisor: &IBig) -> Operand {
        let (zeros, rest) = without_zeros(radix, divisor);
        let small = u8::try_from(&rest)
            .ok()
            .filter(|&rest| radix == Radix::Decimal && rest <= GREATEST_TABLE);
        if small.is_none() && halvings(&rest).is_none_or(|times| times > 64) {
            return self.divide_by_long(radix, value, divisor).remove(0);
        }
        let value = self.shifted(Pass::ShiftDown, zeros, value);
        match (halvings(&rest), small) {
            (Some(times @ ..=2), _) => {
                (0..times).fold(value, |value, _| self.code.number(Pass::Halve, &value))
            }
            (_, Some(fives @ (5 | 25))) => {
                let doubled = self.doubled(value, fives.ilog(5) as usize);
                self.code.number(Pass::ShiftDown(fives.ilog(5)), &doubled)
            }
            (None, Some(divisor)) => {
                let table = self.code.text(Pass::DivisionTable(divisor), &value);
                let digits = self.code.text(Pass::Quotient(divisor), &table);
                let loose = self.code.join(
                    Class::Plain,
                    [Piece(Pass::Reverse, digits), Piece(Pass::Sign, value)],
                );
                self.code.number(Pass::Trim(radix), &loose)
            }
            (times, _) => self.routine(
                "halve_repeatedly",
                vec![value, "x".repeat(times.unwrap_or(0)).into()],
            ),
        }
    }

    /// The divisor must be positive.
    pub(super) fn remainder_by(&mut self, radix: Radix, value: Operand, divisor: &IBig) -> Operand {
        let (zeros, rest) = without_zeros(radix, divisor);
        match u8::try_from(divisor) {
            Ok(1) => ZERO.into(),
            Ok(2) => self.code.number(Pass::Parity, &value),
            _ if rest == IBig::ONE => self.low_digits(radix, value, zeros),
            Ok(divisor @ ..=GREATEST_TABLE) if radix == Radix::Decimal => {
                let table = self.code.text(Pass::DivisionTable(divisor), &value);
                self.code.number(Pass::Remainder(divisor), &table)
            }
            _ => self.divide_by_long(radix, value, divisor).remove(1),
        }
    }

    /// Multiplies or divides by a power of the type's radix. The count is decimal.
    pub(super) fn shift(
        &mut self,
        kind: &Type,
        value: &Operand,
        count: Operand,
        is_up: bool,
    ) -> Operand {
        let &Type::Integer {
            radix: base,
            digits,
        } = kind
        else {
            return value.clone();
        };
        let count = match digits {
            Some(digits) if is_up => self.at_most(count, digits),
            _ => count,
        };
        let known = count
            .constant()
            .and_then(|cells| u32::try_from(Radix::Decimal.read(cells)).ok());
        match (
            known.filter(|&count| count <= LONGEST_SHIFT),
            cells_for_digit(base),
        ) {
            (Some(count), Some(cells)) => self.shifted(
                if is_up {
                    Pass::ShiftUp
                } else {
                    Pass::ShiftDown
                },
                count * cells,
                value.clone(),
            ),
            (Some(count @ ..=64), None) => {
                let operator = if is_up {
                    Arithmetic::Multiply
                } else {
                    Arithmetic::Divide
                };
                self.exact(
                    operator,
                    Radix::Decimal,
                    value.clone(),
                    decimal(IBig::from(base).pow(count as usize)),
                )
            }
            (_, Some(cells)) => {
                let zeros = "0".repeat(cells as usize).into();
                self.routine(
                    if is_up { "shift_up" } else { "shift_down" },
                    vec![value.clone(), count, zeros],
                )
            }
            (_, None) => {
                let routine = if is_up {
                    "multiply_repeatedly"
                } else {
                    "divide_repeatedly"
                };
                self.routine(routine, vec![value.clone(), count, decimal(base)])
            }
        }
    }

    fn at_most(&mut self, count: Operand, limit: u32) -> Operand {
        if let Some(cells) = count.constant() {
            return decimal(Radix::Decimal.read(cells).min(limit.into()));
        }
        let (result, [greater, end]) = (self.code.temporary(Class::Plain), self.code.blocks());
        self.set(result, count.clone());
        self.order_numbers(Radix::Decimal, &count, &decimal(limit), [end, end, greater]);
        self.code.resume(greater);
        self.set(result, decimal(limit));
        self.code.enter(end);
        result.into()
    }
}
