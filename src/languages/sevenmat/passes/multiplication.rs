//! Multiplying and dividing: by a few passes where one operand is a suitable constant, and else by
//! the run-time library.

use dashu_int::IBig;

use super::signs::Signs;
use crate::languages::sevenmat::ir::number::power_of_ten;
use crate::languages::sevenmat::ir::{Builder, Class, Operand, Operator, Predicate};

/// A constant factor with more digits than this, zeros aside, goes to the library.
const MOST_FACTOR_DIGITS: usize = 3;
/// Each halving is a lifetime, and a division table takes three.
const MOST_HALVINGS: u32 = 3;
/// The characters that a division table has for its jumps allow no larger divisor.
const LARGEST_TABLE: u8 = 36;
/// A remainder by a factor of this power of ten is taken from the last digits alone.
const MOST_DECIDING_DIGITS: u32 = 8;

/// Splits a positive number into a power of ten and the rest.
fn without_zeros(value: &IBig) -> (IBig, u32) {
    let digits = value.to_string();
    let zeros = (digits.len() - digits.trim_end_matches('0').len()) as u32;
    (value / power_of_ten(zeros), zeros)
}

fn positive(operand: &Operand) -> Option<IBig> {
    operand.value().filter(|value| *value > IBig::ZERO)
}

fn shifted(
    builder: &mut Builder<'_>,
    number: Operand,
    shift: fn(u32) -> Operator,
    places: u32,
) -> Operand {
    match places {
        0 => number,
        _ => builder.compute(shift(places), &[&number]),
    }
}

/// The value of `natural`, which cannot take a negative `number`, or else of `general`.
fn by_sign(
    builder: &mut Builder<'_>,
    (number, is_natural): (&Operand, bool),
    natural: impl FnOnce(&mut Builder<'_>) -> Operand,
    general: impl FnOnce(&mut Builder<'_>) -> Operand,
) -> Operand {
    if is_natural {
        return natural(builder);
    }
    let usual = |builder: &mut Builder<'_>, negative| {
        builder.leave_if_negative(number, negative);
        natural(builder)
    };
    builder.with_fallback(Class::Number, usual, |builder| general(builder))
}

pub(super) fn multiply(
    builder: &mut Builder<'_>,
    left: &Operand,
    right: &Operand,
    signs: &Signs,
) -> Operand {
    let (number, factor) = if left.constant().is_some() {
        (right, left)
    } else {
        (left, right)
    };
    let general = |builder: &mut Builder<'_>| {
        builder
            .call_routine("multiply", &[number, factor])
            .swap_remove(0)
    };
    let Some(value) = factor.value() else {
        return general(builder);
    };
    if value.is_zero() {
        return factor.clone();
    }
    if value < IBig::ZERO {
        let product = multiply(builder, number, &Operand::number(-value), signs);
        return builder.compute(Operator::Negate, &[&product]);
    }
    let digits: Vec<u8> = value
        .to_string()
        .bytes()
        .map(|digit| digit - b'0')
        .collect();
    if digits.iter().filter(|&&digit| digit != 0).count() > MOST_FACTOR_DIGITS {
        return general(builder);
    }
    let takes_any_sign = digits.iter().all(|&digit| digit <= 2);
    let is_natural = takes_any_sign || signs.is_natural(number);
    by_sign(
        builder,
        (number, is_natural),
        |builder| sum_of_products(builder, number, &digits),
        general,
    )
}

/// Multiplies by the number with these digits, the highest first, by Horner's rule.
fn sum_of_products(builder: &mut Builder<'_>, number: &Operand, digits: &[u8]) -> Operand {
    let (mut sum, mut places) = (times_digit(builder, number, digits[0]), 0);
    for &digit in &digits[1..] {
        places += 1;
        if digit != 0 {
            let term = times_digit(builder, number, digit);
            let higher = shifted(builder, sum, Operator::ShiftUp, std::mem::take(&mut places));
            sum = builder.compute(Operator::Add, &[&higher, &term]);
        }
    }
    shifted(builder, sum, Operator::ShiftUp, places)
}

fn times_digit(builder: &mut Builder<'_>, number: &Operand, factor: u8) -> Operand {
    match factor {
        1 => number.clone(),
        2 => builder.compute(Operator::Double, &[number]),
        _ => {
            let low = builder.compute(Operator::LowProducts(factor), &[number]);
            let high = builder.compute(Operator::HighProducts { factor, addend: 0 }, &[number]);
            builder.compute(Operator::Add, &[&low, &high])
        }
    }
}

fn table_divisor(divisor: &IBig) -> Option<u8> {
    u8::try_from(divisor)
        .ok()
        .filter(|&divisor| divisor <= LARGEST_TABLE)
}

pub(super) fn divide(
    builder: &mut Builder<'_>,
    left: &Operand,
    right: &Operand,
    signs: &Signs,
) -> Operand {
    let general = |builder: &mut Builder<'_>, left: &Operand, right: &Operand| {
        builder
            .call_routine("divide", &[left, right])
            .swap_remove(0)
    };
    let Some(divisor) = positive(right) else {
        return general(builder, left, right);
    };
    let (rest, zeros) = without_zeros(&divisor);
    let mut number = shifted(builder, left.clone(), Operator::ShiftDown, zeros);
    let divisor = Operand::number(rest.clone());
    match table_divisor(&rest) {
        Some(5) => {
            let doubled = builder.compute(Operator::Double, &[&number]);
            builder.compute(Operator::ShiftDown(1), &[&doubled])
        }
        Some(power) if power.is_power_of_two() && power.ilog2() <= MOST_HALVINGS => {
            for _ in 0..power.ilog2() {
                number = builder.compute(Operator::Halve, &[&number]);
            }
            number
        }
        Some(small) => {
            let by_table = |builder: &mut Builder<'_>| {
                let table = builder.compute(Operator::DivisionTable(small), &[&number]);
                let digits = builder.compute(Operator::TableQuotient(small), &[&table]);
                builder.compute(Operator::FromDigits, &[&digits])
            };
            let dividend = (&number, signs.is_natural(left));
            by_sign(builder, dividend, by_table, |builder| {
                general(builder, &number, &divisor)
            })
        }
        None => general(builder, &number, &divisor),
    }
}

pub(super) fn remainder(
    builder: &mut Builder<'_>,
    left: &Operand,
    right: &Operand,
    signs: &Signs,
) -> Operand {
    let general = |builder: &mut Builder<'_>, left: &Operand| {
        builder
            .call_routine("divide", &[left, right])
            .swap_remove(1)
    };
    let Some(divisor) = positive(right) else {
        return general(builder, left);
    };
    match (without_zeros(&divisor), table_divisor(&divisor)) {
        (_, Some(1)) => return Operand::number(0),
        (_, Some(small @ (2 | 5))) => {
            return builder.compute(Operator::LastDigitModulo(small), &[left]);
        }
        ((rest, zeros), _) if rest.is_one() => {
            return builder.compute(Operator::LowDigits(zeros), &[left]);
        }
        _ => {}
    }
    let deciding =
        (1..=MOST_DECIDING_DIGITS).find(|&digits| (power_of_ten(digits) % &divisor).is_zero());
    let last_digits = |builder: &mut Builder<'_>| match deciding {
        Some(digits) => builder.compute(Operator::LowDigits(digits), &[left]),
        None => left.clone(),
    };
    let Some(small) = table_divisor(&divisor) else {
        return unless_in_range(builder, left, right, signs, |builder| {
            let number = last_digits(builder);
            general(builder, &number)
        });
    };
    let number = last_digits(builder);
    let by_table = |builder: &mut Builder<'_>| {
        let table = builder.compute(Operator::DivisionTable(small), &[&number]);
        builder.compute(Operator::TableRemainder(small), &[&table])
    };
    let is_natural = deciding.is_some() || signs.is_natural(left);
    by_sign(builder, (&number, is_natural), by_table, |builder| {
        general(builder, &number)
    })
}

/// `number` itself if it is from 0 up to `modulus`, as most results of a fixed width are.
fn unless_in_range(
    builder: &mut Builder<'_>,
    number: &Operand,
    modulus: &Operand,
    signs: &Signs,
    reduce: impl FnOnce(&mut Builder<'_>) -> Operand,
) -> Operand {
    let (result, outside, end) = (
        builder.temporary(Class::Number),
        builder.new_block(),
        builder.new_block(),
    );
    if !signs.is_natural(number) {
        builder.leave_if_negative(number, outside);
    }
    builder.leave_if(false, Predicate::Less, &[number, modulus], outside);
    builder.assign(result, number.clone());
    builder.jump(end);
    builder.block = outside;
    let reduced = reduce(builder);
    builder.assign(result, reduced);
    builder.jump(end);
    builder.block = end;
    Operand::Register(result)
}
