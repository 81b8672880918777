//! The decimal digits of a number, and their rounding.

use std::io::Write;

use dashu_int::UBig;
use dashu_int::ops::UnsignedAbs;

use super::integer;
use crate::kind::ErrorKind;
use crate::semantics::item::{Item, Ratio};

/// Every double has at most this many significant digits, written out exactly.
const EXACT_DIGITS: usize = 767;

/// The powers of ten that a double holds exactly.
const EXACT_POWERS: std::ops::RangeInclusive<i64> = -22..=22;

/// A float with at most this many places may take a short cut to its digits.
const SHORT_PLACES: i64 = 6;
const SHORT_SCALE: f64 = 10_u32.pow(SHORT_PLACES as u32) as f64;

/// A number as 0.`digits` × 10^`position`.
pub(super) struct Decimal<'a> {
    pub(super) is_negative: bool,
    /// ASCII, with no zero at either end. Zero has none.
    pub(super) digits: Vec<u8>,
    pub(super) position: i64,
    exact: Exact<'a>,
    /// The power of ten by which `exact` has been scaled.
    shift: i64,
}

/// What the digits stand for, which decides how they round.
#[derive(Clone, Copy)]
enum Exact<'a> {
    /// They are all that there are.
    Integer,
    /// They are the fewest that read back as this magnitude.
    Float(f64),
    /// They are about as many as a double would have.
    Ratio(&'a Ratio),
}

impl<'a> Decimal<'a> {
    /// The digits of `item`, if it is a finite number.
    pub(super) fn of<L: Copy>(item: Item<'a, L>) -> Option<Self> {
        let is_negative = item.is_negative()?;
        let magnitude = match item {
            Item::Float(float) => Decimal::of_float(float.abs()),
            Item::Ratio(ratio) => Decimal::of_ratio(ratio),
            _ => Decimal::of_integer(&item.to_integer()?.unsigned_abs()),
        };
        Some(Decimal {
            is_negative,
            ..magnitude
        })
    }

    fn new(mut digits: Vec<u8>, position: i64, exact: Exact<'a>) -> Self {
        trim_zeros(&mut digits);
        let position = if digits.is_empty() { 0 } else { position };
        Decimal {
            is_negative: false,
            digits,
            position,
            exact,
            shift: 0,
        }
    }

    fn of_integer(integer: &UBig) -> Self {
        let digits = integer.to_string().into_bytes();
        let position = digits.len() as i64;
        Decimal::new(digits, position, Exact::Integer)
    }

    pub(super) fn of_float(magnitude: f64) -> Self {
        // Most floats were written with few digits. Two numbers of 15 digits never read as one
        // double, so if these digits divide back exactly, they are the shortest.
        let scaled = (magnitude * SHORT_SCALE + 0.5) as u64;
        if scaled < 10_u64.pow(f64::DIGITS) && scaled as f64 / SHORT_SCALE == magnitude {
            let digits = integer::digits(scaled, 10, &mut [0; 20]).to_vec();
            let position = digits.len() as i64 - SHORT_PLACES;
            return Decimal::new(digits, position, Exact::Float(magnitude));
        }
        let mut digits = Vec::with_capacity(24);
        write!(digits, "{magnitude:e}").expect("a vector takes any text");
        let marker = digits
            .iter()
            .rposition(|byte| *byte == b'e')
            .unwrap_or(digits.len());
        let exponent = str::from_utf8(&digits[marker..])
            .ok()
            .and_then(|text| text.get(1..)?.parse().ok());
        digits.truncate(marker);
        digits.retain(u8::is_ascii_digit);
        Decimal::new(digits, exponent.unwrap_or(0) + 1, Exact::Float(magnitude))
    }

    fn of_ratio(ratio: &'a Ratio) -> Self {
        let length = |integer: &UBig| integer.ilog(&UBig::from(10_u8)) as i64;
        let places = 40 + length(&ratio.denominator) - length(&(&ratio.numerator).unsigned_abs());
        let quotient = scaled_quotient(ratio, places);
        let mut decimal = match format!("{quotient}e{}", -places).parse::<f64>() {
            Ok(nearest) if nearest.is_normal() => Decimal::of_float(nearest),
            _ => {
                let mut decimal = Decimal::of_integer(&quotient);
                decimal.round_digits(17);
                decimal.position -= places;
                decimal
            }
        };
        decimal.exact = Exact::Ratio(ratio);
        decimal
    }

    pub(super) fn is_zero(&self) -> bool {
        self.digits.is_empty()
    }

    /// Multiplies by a power of ten.
    pub(super) fn scale(&mut self, power: i64) {
        self.position += power;
        self.shift += power;
    }

    /// Divides by the power of ten that leaves at least 0.1 and less than 1, and gives that power.
    ///
    /// CLISP rounds a float's quotient to a float, which shows in the last of 17 digits.
    pub(super) fn split_exponent(&mut self) -> i64 {
        let exponent = self.position;
        match self.exact {
            Exact::Float(float) if !matches!(self.digits[..], [] | [b'1']) => {
                let is_negative = self.is_negative;
                *self = Decimal {
                    is_negative,
                    ..Decimal::of_float(divide(float, exponent))
                };
                let carry = self.position;
                self.scale(-carry);
                exponent + carry
            }
            _ => {
                self.scale(-exponent);
                exponent
            }
        }
    }

    /// Rounds to `places` after the point, with halves going away from zero. A ratio gains digits
    /// if `is_exact`, unless it would then have more than `most_digits`.
    pub(super) fn round(
        &mut self,
        places: i64,
        is_exact: bool,
        most_digits: usize,
    ) -> Result<(), ErrorKind> {
        let count = self.position + places;
        let is_long_enough = count >= self.digits.len() as i64;
        match (self.exact, usize::try_from(count)) {
            (_, Err(_)) if count < 0 => self.digits.clear(),
            (Exact::Ratio(_), _) if is_long_enough && !is_exact => {}
            (Exact::Ratio(_), _) if count as u64 > most_digits as u64 => {
                return Err(ErrorKind::OutputLimit);
            }
            (Exact::Ratio(ratio), _) => {
                let rounded = Decimal::of_integer(&scaled_quotient(ratio, places + self.shift));
                (self.digits, self.position) = (rounded.digits, rounded.position - places);
            }
            (_, Ok(count)) if !is_long_enough => self.round_digits(count),
            _ => {}
        }
        Ok(())
    }

    /// Keeps the first `count` digits, of which there are more.
    fn round_digits(&mut self, count: usize) {
        let goes_up = match (self.digits.get(count..).unwrap_or_default(), self.exact) {
            // The shortest digits of a float can be a half where its exact ones are not.
            ([b'5'], Exact::Float(float)) => !self.exceeds(float),
            (dropped, _) => dropped.first().is_some_and(|first| *first >= b'5'),
        };
        self.digits.truncate(count);
        if goes_up {
            while self.digits.pop_if(|last| *last == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(last) => *last += 1,
                None => {
                    self.digits.push(b'1');
                    self.position += 1;
                }
            }
        }
        trim_zeros(&mut self.digits);
    }

    /// Whether the digits, which are the shortest of `float`, are more than its exact value.
    fn exceeds(&self, float: f64) -> bool {
        let (biased, fraction) = (float.to_bits() >> 52, float.to_bits() & ((1 << 52) - 1));
        let mut exact = UBig::from(fraction | u64::from(biased > 0) << 52);
        let digits = self
            .digits
            .iter()
            .fold(0_u64, |sum, digit| sum * 10 + u64::from(digit - b'0'));
        let mut shortest = UBig::from(digits);
        let twos = biased.max(1) as i64 - 1075;
        let tens = self.position - self.shift - self.digits.len() as i64;
        *(if twos >= 0 { &mut exact } else { &mut shortest }) <<= twos.unsigned_abs() as usize;
        *(if tens >= 0 { &mut shortest } else { &mut exact }) *= power_of_ten(tens);
        shortest > exact
    }
}

fn trim_zeros(digits: &mut Vec<u8>) {
    while digits.pop_if(|last| *last == b'0').is_some() {}
}

/// Ten to the magnitude of `exponent`.
fn power_of_ten(exponent: i64) -> UBig {
    UBig::from(10_u8).pow(exponent.unsigned_abs() as usize)
}

/// The magnitude of `ratio` × 10^`power`, to the nearest integer.
fn scaled_quotient(ratio: &Ratio, power: i64) -> UBig {
    let (mut numerator, mut denominator) =
        ((&ratio.numerator).unsigned_abs(), ratio.denominator.clone());
    *(if power >= 0 {
        &mut numerator
    } else {
        &mut denominator
    }) *= power_of_ten(power);
    ((numerator << 1) + &denominator) / (denominator << 1)
}

/// The double that is nearest to `float` / 10^`power`.
fn divide(float: f64, power: i64) -> f64 {
    if EXACT_POWERS.contains(&power) {
        let factor = 10_u128.pow(power.unsigned_abs() as u32) as f64;
        return if power < 0 {
            float * factor
        } else {
            float / factor
        };
    }
    let exact = format!("{float:.EXACT_DIGITS$e}");
    let quotient = exact.split_once('e').and_then(|(digits, exponent)| {
        format!("{digits}e{}", exponent.parse::<i64>().ok()? - power)
            .parse()
            .ok()
    });
    quotient.unwrap_or(float)
}
