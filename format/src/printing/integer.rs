//! Integers in digits.

use dashu_int::IBig;

use super::object::{Style, print_object};
use crate::kind::ErrorKind;
use crate::semantics::characters::text_width;
use crate::semantics::item::{Item, List};
use crate::semantics::layout::Field;
use crate::semantics::printed::Printed;
use crate::semantics::scalar::Scalar;

/// What `~d` and its kin put around and among digits.
pub(super) struct Layout {
    pub(super) width: Scalar,
    pub(super) fill: Scalar,
    /// The separator, and how many digits make a group.
    pub(super) groups: Option<(Scalar, Scalar)>,
    pub(super) is_signed: bool,
}

impl Layout {
    pub(super) fn print<'a, L: List<'a>>(
        &self,
        printed: &mut Printed,
        argument: Item<'a, L>,
        radix: Scalar,
    ) -> Result<(), ErrorKind> {
        let (start, is_negative) = (printed.text().len(), argument.is_negative() == Some(true));
        if self.is_signed && !is_negative {
            printed.push('+')?;
        }
        let first_digit = printed.text().len() + usize::from(is_negative);
        print_object(
            printed,
            argument,
            Style {
                radix,
                ..Style::PLAIN
            },
        )?;
        if let Some((separator, group)) = self.groups {
            let group = usize::try_from(group.natural_or(3)?).unwrap_or(usize::MAX);
            let gaps = printed.text().len() - first_digit - 1;
            let count = gaps
                .checked_div(group)
                .ok_or(ErrorKind::ParameterOutOfRange)?;
            if count > 0 {
                printed.separate(separator.character_or(',')?, count, group)?;
            }
        }
        if self.width == Scalar::Nil {
            return Ok(());
        }
        let field = Field::from([self.width, Scalar::Nil, Scalar::Nil, self.fill]);
        let count = field.padding(text_width(&printed.text()[start..]))?;
        printed.insert(start, field.fill(count)?, count)
    }
}

/// CLISP checks a radix only when it has digits to print.
fn checked(radix: Scalar) -> Result<u32, ErrorKind> {
    match radix.integer_or(10)? {
        radix @ 2..=36 => Ok(radix as u32),
        _ => Err(ErrorKind::ParameterOutOfRange),
    }
}

pub(crate) fn print_small(
    printed: &mut Printed,
    integer: i64,
    radix: Scalar,
) -> Result<(), ErrorKind> {
    let radix = checked(radix)?;
    if integer < 0 {
        printed.push('-')?;
    }
    let mut buffer = [0; u64::BITS as usize];
    // A division by a constant is many times quicker.
    let digits = match radix {
        2 => digits(integer.unsigned_abs(), 2, &mut buffer),
        10 => digits(integer.unsigned_abs(), 10, &mut buffer),
        16 => digits(integer.unsigned_abs(), 16, &mut buffer),
        _ => digits(integer.unsigned_abs(), radix.into(), &mut buffer),
    };
    printed.push_ascii(digits)
}

/// Writes `number` at the end of `buffer`, and gives that part.
#[inline(always)]
pub(super) fn digits(mut number: u64, radix: u64, buffer: &mut [u8]) -> &[u8] {
    let mut start = buffer.len();
    loop {
        start -= 1;
        buffer[start] = b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[(number % radix) as usize];
        number /= radix;
        if number == 0 {
            return &buffer[start..];
        }
    }
}

pub(super) fn print_large(
    printed: &mut Printed,
    integer: &IBig,
    radix: Scalar,
) -> Result<(), ErrorKind> {
    printed.push_str(&format!("{:#}", integer.in_radix(checked(radix)? as _)))
}
