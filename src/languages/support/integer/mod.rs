//! Integers of any size, which cost no allocation while they fit in a machine word.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use dashu_int::ops::{BitTest, DivRem, EstimatedLog2};
use dashu_int::{IBig, Sign};

use super::{Charge, Host, Stop};

/// Multiplying, dividing and converting take scratch space. This bounds their peak, as a multiple
/// of the largest number involved.
const SCRATCH_FACTOR: usize = 4;

/// An integer. It is `Big` only if it does not fit in `Small`.
#[derive(Clone)]
pub(crate) enum Integer {
    Small(i64),
    Big(Rc<Big>),
}

/// The digits of a large [`Integer`], paid for once however many copies there are.
pub(crate) struct Big {
    value: IBig,
    _charge: Charge,
}

/// An operation on two integers. Division rounds toward negative infinity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
}

impl Operator {
    /// The result, if there is one and it is plain to compute in a machine word.
    #[inline(always)]
    pub(crate) fn on_words(self, left: i64, right: i64) -> Option<i64> {
        let was_rounded_up = |remainder: i64| remainder != 0 && (remainder < 0) != (right < 0);
        match self {
            Operator::Add => left.checked_add(right),
            Operator::Subtract => left.checked_sub(right),
            Operator::Multiply => left.checked_mul(right),
            Operator::Divide => {
                Some(left.checked_div(right)? - i64::from(was_rounded_up(left % right)))
            }
            Operator::Remainder => {
                let remainder = left.checked_rem(right)?;
                Some(if was_rounded_up(remainder) {
                    remainder + right
                } else {
                    remainder
                })
            }
            Operator::Power => left.checked_pow(u32::try_from(right).ok()?),
        }
    }

    /// Whether there is a result: nothing divides by zero or has a negative exponent.
    pub(crate) fn accepts(self, right: &Integer) -> bool {
        match self {
            Operator::Divide | Operator::Remainder => !right.is_zero(),
            Operator::Power => right.signum() >= 0,
            Operator::Add | Operator::Subtract | Operator::Multiply => true,
        }
    }
}

impl Integer {
    pub(crate) const ZERO: Integer = Integer::Small(0);

    /// Reads an optional sign and decimal digits. Any other text is zero.
    pub(crate) fn parse(numeral: &str, host: &mut Host<'_>) -> Result<Integer, Stop> {
        if let Ok(word) = numeral.parse() {
            return Ok(Integer::Small(word));
        }
        host.will_use(numeral.len() / 2 * SCRATCH_FACTOR)?;
        Integer::new(numeral.parse().unwrap_or_default(), host)
    }

    fn new(value: IBig, host: &Host<'_>) -> Result<Integer, Stop> {
        if let Ok(word) = i64::try_from(&value) {
            return Ok(Integer::Small(word));
        }
        let charge = host.memory.charge::<Big>(size_in_bytes(&value))?;
        Ok(Integer::Big(Rc::new(Big {
            value,
            _charge: charge,
        })))
    }

    fn widened(&self) -> Cow<'_, IBig> {
        match self {
            Integer::Small(word) => Cow::Owned(IBig::from(*word)),
            Integer::Big(big) => Cow::Borrowed(&big.value),
        }
    }

    #[inline]
    pub(crate) fn to_word(&self) -> Option<i64> {
        match *self {
            Integer::Small(word) => Some(word),
            Integer::Big(_) => None,
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Integer::Small(0))
    }

    #[inline]
    pub(crate) fn signum(&self) -> i64 {
        match self {
            Integer::Small(word) => word.signum(),
            Integer::Big(big) if big.value.sign() == Sign::Negative => -1,
            Integer::Big(_) => 1,
        }
    }

    /// How many times 2 divides the integer. For zero the answer is arbitrary.
    pub(crate) fn factors_of_two(&self) -> usize {
        match self {
            Integer::Small(word) => word.trailing_zeros() as usize,
            Integer::Big(big) => big.value.trailing_zeros().unwrap_or(0),
        }
    }

    /// The absolute value, modulo 65536.
    pub(crate) fn low_magnitude(&self) -> u16 {
        match self {
            Integer::Small(word) => word.unsigned_abs() as u16,
            Integer::Big(big) => big.value.as_sign_words().1[0] as u16,
        }
    }

    /// `self operator right`. The operator must [accept](Operator::accepts) `right`.
    #[inline(always)]
    pub(crate) fn apply(
        &self,
        operator: Operator,
        right: &Integer,
        host: &mut Host<'_>,
    ) -> Result<Integer, Stop> {
        let mut result = self.clone();
        result.update(operator, right, host).map(|()| result)
    }

    /// Like [`Integer::apply`], with the result in place of `self`.
    #[inline(always)]
    pub(crate) fn update(
        &mut self,
        operator: Operator,
        right: &Integer,
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        if !right
            .to_word()
            .is_some_and(|right| self.update_word(operator, right))
        {
            *self = self.apply_wide(operator, right, host)?;
        }
        Ok(())
    }

    /// The fast path of [`Integer::update`]. Returns false, and changes nothing, unless
    /// [`Operator::on_words`] gives a result.
    #[inline(always)]
    pub(crate) fn update_word(&mut self, operator: Operator, right: i64) -> bool {
        let Integer::Small(left) = self else {
            return false;
        };
        operator
            .on_words(*left, right)
            .map(|result| *left = result)
            .is_some()
    }

    #[inline(never)]
    fn apply_wide(
        &self,
        operator: Operator,
        right: &Integer,
        host: &mut Host<'_>,
    ) -> Result<Integer, Stop> {
        if matches!(
            (operator, right.to_word()),
            (Operator::Add | Operator::Subtract, Some(0)) | (Operator::Multiply, Some(1))
        ) {
            return Ok(self.clone());
        }
        if matches!(
            (operator, self.to_word()),
            (Operator::Add, Some(0)) | (Operator::Multiply, Some(1))
        ) {
            return Ok(right.clone());
        }
        let (left, right) = (&*self.widened(), &*right.widened());
        let bytes = peak_bytes(operator, left, right);
        host.memory.check(bytes)?;
        let result = if host.begin_operation(bytes)? {
            let (left, right) = (left.clone(), right.clone());
            host.wait_for(move || compute(operator, &left, &right))?
        } else {
            compute(operator, left, right)
        };
        Integer::new(result.ok_or(Stop::OutOfMemory)?, host)
    }

    /// The integer in decimal, if there is memory to convert it.
    pub(crate) fn to_text(&self, host: &mut Host<'_>) -> Result<String, Stop> {
        if let Integer::Big(big) = self {
            let bytes = size_in_bytes(&big.value).saturating_mul(SCRATCH_FACTOR);
            host.memory.check(bytes)?;
            if host.begin_operation(bytes)? {
                let value = big.value.clone();
                return host.wait_for(move || value.to_string());
            }
        }
        Ok(self.to_string())
    }

    /// Prints the integer in decimal.
    pub(crate) fn print(&self, host: &mut Host<'_>) -> Result<(), Stop> {
        if let Integer::Small(word) = *self {
            return Ok(host
                .console
                .write(itoa::Buffer::new().format(word).as_bytes())?);
        }
        let text = self.to_text(host)?;
        Ok(host.console.write(text.as_bytes())?)
    }
}

/// `left operator right`, or `None` for a power that no memory could hold.
fn compute(operator: Operator, left: &IBig, right: &IBig) -> Option<IBig> {
    Some(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        Operator::Divide => match left.div_rem(right) {
            (quotient, remainder) if was_rounded_up(&remainder, right) => quotient - IBig::ONE,
            (quotient, _) => quotient,
        },
        Operator::Remainder => match left % right {
            remainder if was_rounded_up(&remainder, right) => remainder + right,
            remainder => remainder,
        },
        Operator::Power if is_trivial_base(left) && !right.is_zero() => {
            left.pow(2 - usize::from(right.bit(0)))
        }
        Operator::Power => left.pow(usize::try_from(right).ok()?),
    })
}

fn size_in_bytes(value: &IBig) -> usize {
    size_of_val(value.as_sign_words().1)
}

/// Whether a division that rounded toward zero and left `remainder` went above the true quotient.
fn was_rounded_up(remainder: &IBig, divisor: &IBig) -> bool {
    !remainder.is_zero() && remainder.sign() != divisor.sign()
}

/// Whether the positive powers of `base` depend only on the parity of the exponent.
fn is_trivial_base(base: &IBig) -> bool {
    (IBig::NEG_ONE..=IBig::ONE).contains(base)
}

/// About the most memory that an operation holds at once, found without doing it.
fn peak_bytes(operator: Operator, left: &IBig, right: &IBig) -> usize {
    let sizes = [size_in_bytes(left), size_in_bytes(right)];
    let (shorter, longer) = (sizes[0].min(sizes[1]), sizes[0].max(sizes[1]));
    match operator {
        Operator::Add | Operator::Subtract => longer,
        Operator::Multiply | Operator::Divide | Operator::Remainder => {
            longer + shorter * (2 * SCRATCH_FACTOR - 1)
        }
        Operator::Power if is_trivial_base(left) => 0,
        Operator::Power => {
            let bits = f64::from(left.log2_bounds().1) * right.to_f64().value();
            ((bits / 8.0) as usize).saturating_mul(SCRATCH_FACTOR)
        }
    }
}

impl PartialEq for Integer {
    #[inline]
    fn eq(&self, other: &Integer) -> bool {
        match (self, other) {
            (Integer::Small(left), Integer::Small(right)) => left == right,
            (Integer::Big(left), Integer::Big(right)) => left.value == right.value,
            _ => false,
        }
    }
}

impl Eq for Integer {}

impl Hash for Integer {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Integer::Small(word) => word.hash(state),
            Integer::Big(big) => big.value.hash(state),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.widened().fmt(formatter)
    }
}

#[cfg(test)]
mod tests;
