//! Numbers with a decimal point, laid out as CLISP does it.

use super::Parameters;
use super::decimal::Decimal;
use super::integer::digits;
use crate::kind::ErrorKind;
use crate::semantics::printed::Printed;
use crate::semantics::scalar::Scalar;
use crate::syntax::{Directive, Symbol};

/// The positions of the point at which the printer writes no exponent: from 0.001 up to 10,000,000.
const PLAIN_POSITIONS: std::ops::RangeInclusive<i64> = -2..=7;

/// Rounded digits around a point, with no zero that is only there for looks.
struct Mantissa<'a> {
    number: Decimal<'a>,
    /// How many digits come before the point.
    whole: i64,
    /// How many come after it.
    places: i64,
    /// Whether a `0` is to stand in for no digits before the point.
    has_leading_zero: bool,
    /// Likewise after it.
    has_trailing_zero: bool,
}

/// The limits on a [`Mantissa`].
#[derive(Clone, Copy, Default)]
struct Precision {
    /// The most characters, which matters only if `places` is not given.
    width: Option<i64>,
    places: Option<i64>,
    /// No rounding leaves fewer places than this.
    least_places: Option<i64>,
}

impl<'a> Mantissa<'a> {
    fn new(mut number: Decimal<'a>, precision: Precision, room: usize) -> Result<Self, ErrorKind> {
        let Precision {
            width,
            places,
            least_places,
        } = precision;
        if number.is_zero() {
            let wanted = places.unwrap_or(0).max(least_places.unwrap_or(0));
            let places = width.map_or(wanted, |width| wanted.min(width - 1));
            if places < 0 {
                return Err(ErrorKind::ParameterOutOfRange);
            }
            return Ok(Mantissa::exactly(number, 0, places));
        }
        let fitting = width.map(|width| width.max(2) - 1 - number.position.max(0));
        let kept = places
            .or(fitting)
            .map(|kept| kept.max(least_places.unwrap_or(kept)));
        if let Some(kept) = kept {
            number.round(kept, places.is_some(), room)?;
        }
        let (whole, needed) = match kept {
            Some(kept) if number.is_zero() => (-kept - 1, kept),
            _ => (
                number.position,
                number.digits.len() as i64 - number.position,
            ),
        };
        Ok(Mantissa::exactly(
            number,
            whole.max(0),
            needed.max(places.unwrap_or(0)).max(0),
        ))
    }

    fn exactly(number: Decimal<'a>, whole: i64, places: i64) -> Self {
        Mantissa {
            number,
            whole,
            places,
            has_leading_zero: whole == 0,
            has_trailing_zero: places == 0,
        }
    }

    /// The width without the optional zeros.
    fn width(&self) -> i64 {
        self.whole + 1 + self.places
    }

    fn print(&self, printed: &mut Printed) -> Result<(), ErrorKind> {
        printed.repeat('0', self.has_leading_zero.into())?;
        let point = self.number.position;
        self.print_digits(printed, point - self.whole, point)?;
        printed.push('.')?;
        self.print_digits(printed, point, point + self.places)?;
        printed.repeat('0', self.has_trailing_zero.into())
    }

    /// Prints the digits at these indices, which are zeros before the first and after the last.
    fn print_digits(&self, printed: &mut Printed, start: i64, end: i64) -> Result<(), ErrorKind> {
        let length = self.number.digits.len() as i64;
        printed.repeat('0', count(end.min(0) - start))?;
        printed.push_ascii(
            &self.number.digits[start.clamp(0, length) as usize..end.clamp(0, length) as usize],
        )?;
        printed.repeat('0', count(end - start.max(length)))
    }
}

fn count(amount: i64) -> u64 {
    amount.max(0).unsigned_abs()
}

/// Keeps an optional zero if there is no width, or a `spare` column to give it.
fn keep_if_room(has_zero: &mut bool, spare: &mut Option<i64>) {
    if let Some(spare) = spare {
        *has_zero &= *spare > 0;
        *spare -= i64::from(*has_zero);
    }
}

/// The parameters that `~f`, `~e` and `~g` share.
#[derive(Clone, Copy)]
struct Layout {
    width: Option<i64>,
    places: Option<i64>,
    scale: i64,
    overflow: Scalar,
    fill: Scalar,
    sign: &'static str,
}

/// Prints `number` as `directive` does, which is `~f`, `~e`, `~g` or `~$`.
pub(super) fn print(
    printed: &mut Printed,
    directive: &Directive,
    parameters: &Parameters,
    number: Decimal<'_>,
) -> Result<(), ErrorKind> {
    let sign = match (number.is_negative, directive.at) {
        (true, _) => "-",
        (false, true) => "+",
        (false, false) => "",
    };
    let layout = |[width, places, scale, overflow, fill]: [Scalar; 5], default_scale| {
        let (width, places) = (width.integer()?, places.integer()?);
        let scale = scale.integer_or(default_scale)?;
        Ok(Layout {
            width,
            places,
            scale,
            overflow,
            fill,
            sign,
        })
    };
    let [first, second, third, fourth, fifth, sixth, marker] = *parameters;
    match directive.symbol {
        Symbol::Monetary => print_money(printed, parameters, number, sign, directive.colon),
        Symbol::Fixed => layout([first, second, third, fourth, fifth], 0)?.fixed(printed, number),
        symbol => {
            let layout = layout([first, second, fourth, fifth, sixth], 1)?;
            let exponent = Exponent {
                digits: third.integer()?,
                marker,
            };
            if symbol == Symbol::General {
                layout.general(printed, number, exponent)
            } else {
                layout.exponential(printed, number, exponent)
            }
        }
    }
}

/// The parameters of `~e` that `~f` lacks.
#[derive(Clone, Copy)]
struct Exponent {
    digits: Option<i64>,
    marker: Scalar,
}

impl Layout {
    fn fixed(&self, printed: &mut Printed, mut number: Decimal<'_>) -> Result<(), ErrorKind> {
        let width = self.width.map(|width| width - self.sign.len() as i64);
        number.scale(self.scale);
        let precision = Precision {
            width,
            places: self.places,
            least_places: Some(0),
        };
        let mut mantissa = Mantissa::new(number, precision, printed.room())?;
        let mut spare = width.map(|width| width - mantissa.width());
        mantissa.has_trailing_zero &= self.places != Some(0);
        keep_if_room(&mut mantissa.has_leading_zero, &mut spare);
        keep_if_room(&mut mantissa.has_trailing_zero, &mut spare);
        if self.overflows(spare) {
            return self.print_overflow(printed);
        }
        self.print_padded(printed, &mantissa, spare)
    }

    fn exponential(
        &self,
        printed: &mut Printed,
        mut number: Decimal<'_>,
        form: Exponent,
    ) -> Result<(), ErrorKind> {
        let scale = self.scale;
        let mut exponent = if number.is_zero() {
            0
        } else {
            number.split_exponent() - scale
        };
        number.scale(scale);
        let length =
            |exponent: i64| i64::from(exponent.unsigned_abs().checked_ilog10().unwrap_or(0)) + 1;
        if self.width.is_some()
            && self.overflows(form.digits.map(|digits| digits - length(exponent)))
        {
            return self.print_overflow(printed);
        }
        let others = self.sign.len() as i64
            + "E+".len() as i64
            + length(exponent).max(form.digits.unwrap_or(0));
        let precision = Precision {
            width: self.width.map(|width| width - others),
            places: self.places.map(|places| {
                if scale > 0 {
                    places - scale + 1
                } else {
                    places
                }
            }),
            least_places: (scale < 0).then_some(1 - scale),
        };
        let mut mantissa = Mantissa::new(number, precision, printed.room())?;
        let mut spare = precision.width.map(|width| width - mantissa.width());
        if let Some(spare) = &mut spare {
            mantissa.has_trailing_zero &= precision.places.is_none_or(|places| places > 0);
            *spare -= i64::from(mantissa.has_trailing_zero);
        }
        keep_if_room(&mut mantissa.has_leading_zero, &mut spare);
        if self.overflows(spare) {
            return self.print_overflow(printed);
        }
        if 0 < scale && scale < mantissa.whole {
            // Rounding made another digit. CLISP puts the point after the first, and keeps them all.
            let shift = mantissa.whole - 1;
            let freed =
                length(exponent) - length(exponent + shift) + i64::from(mantissa.has_trailing_zero);
            (exponent, spare) = (exponent + shift, spare.map(|spare| spare + freed));
            mantissa.number.scale(-shift);
            mantissa = Mantissa::exactly(mantissa.number, 1, mantissa.places + shift);
        }
        self.print_padded(printed, &mantissa, spare)?;
        printed.push(form.marker.character_or('E')?)?;
        printed.push(if exponent < 0 { '-' } else { '+' })?;
        printed.repeat('0', count(form.digits.unwrap_or(0) - length(exponent)))?;
        printed.push_ascii(digits(exponent.unsigned_abs(), 10, &mut [0; 20]))
    }

    fn general(
        mut self,
        printed: &mut Printed,
        number: Decimal<'_>,
        form: Exponent,
    ) -> Result<(), ErrorKind> {
        let position = number.position;
        let all_digits = position.max(0) + (number.digits.len() as i64 - position).max(0);
        let significant = *self.places.get_or_insert(all_digits.max(1));
        if !(0..=significant).contains(&position) {
            return self.exponential(printed, number, form);
        }
        // Spaces stand where the exponent would have been.
        let blank = form.digits.map_or(4, |digits| digits + 2);
        let fixed = Layout {
            width: self.width.map(|width| width - blank),
            places: Some(significant - position),
            scale: 0,
            ..self
        };
        fixed.fixed(printed, number)?;
        printed.repeat(' ', count(blank))
    }

    fn overflows(&self, spare: Option<i64>) -> bool {
        self.overflow != Scalar::Nil && spare.is_some_and(|spare| spare < 0)
    }

    fn print_overflow(&self, printed: &mut Printed) -> Result<(), ErrorKind> {
        pad(printed, self.overflow, self.width.unwrap_or(0))
    }

    fn print_padded(
        &self,
        printed: &mut Printed,
        mantissa: &Mantissa<'_>,
        spare: Option<i64>,
    ) -> Result<(), ErrorKind> {
        pad(printed, self.fill, spare.unwrap_or(0))?;
        printed.push_str(self.sign)?;
        mantissa.print(printed)
    }
}

fn pad(printed: &mut Printed, fill: Scalar, amount: i64) -> Result<(), ErrorKind> {
    match count(amount) {
        0 => Ok(()),
        count => printed.repeat(fill.character_or(' ')?, count),
    }
}

fn print_money(
    printed: &mut Printed,
    &[places, whole, width, fill, ..]: &Parameters,
    number: Decimal<'_>,
    sign: &str,
    is_sign_first: bool,
) -> Result<(), ErrorKind> {
    let places = places.integer_or(2)?;
    let precision = Precision {
        places: Some(places),
        ..Precision::default()
    };
    let mut mantissa = Mantissa::new(number, precision, printed.room())?;
    mantissa.whole = mantissa.whole.max(whole.integer_or(1)?);
    (mantissa.has_leading_zero, mantissa.has_trailing_zero) = (false, false);
    let spare = width.integer_or(0)? - (sign.len() as i64 + mantissa.whole + 1 + places);
    let (before, after) = if is_sign_first {
        (sign, "")
    } else {
        ("", sign)
    };
    printed.push_str(before)?;
    pad(printed, fill, spare)?;
    printed.push_str(after)?;
    mantissa.print(printed)
}

/// Prints a float as `~a` does. Lisp has no syntax for one that is not finite, so Rust's is used.
pub(super) fn print_free(printed: &mut Printed, float: f64) -> Result<(), ErrorKind> {
    if !float.is_finite() {
        return printed.push_str(&float.to_string());
    }
    printed.repeat('-', (float < 0.0).into())?;
    let mut number = Decimal::of_float(float.abs());
    let exponent = (!PLAIN_POSITIONS.contains(&number.position)).then_some(number.position - 1);
    number.scale(-exponent.unwrap_or(0));
    Mantissa::new(number, Precision::default(), 0)?.print(printed)?;
    let Some(exponent) = exponent else {
        return Ok(());
    };
    printed.push_str(if exponent < 0 { "E-" } else { "E" })?;
    printed.push_ascii(digits(exponent.unsigned_abs(), 10, &mut [0; 20]))
}
