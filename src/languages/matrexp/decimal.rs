//! Exact decimal numbers of any size.

use crate::languages::support::{Host, Integer, Operator, Stop};

const TEN: Integer = Integer::Small(10);

/// `units` divided by ten `scale` times. While `scale` is positive, `units` does not end in zero.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Decimal {
    units: Integer,
    scale: usize,
}

impl Decimal {
    pub(super) const ZERO: Decimal = Decimal::whole(0);
    pub(super) const ONE: Decimal = Decimal::whole(1);

    pub(super) const fn whole(value: i64) -> Decimal {
        Decimal {
            units: Integer::Small(value),
            scale: 0,
        }
    }

    /// Reads an optional sign and digits, which may have a point among them.
    pub(super) fn parse(numeral: &str, host: &mut Host<'_>) -> Result<Decimal, Stop> {
        let Some((whole, fraction)) = numeral.split_once('.') else {
            return Ok(Decimal {
                units: Integer::parse(numeral, host)?,
                scale: 0,
            });
        };
        let fraction = fraction.trim_end_matches('0');
        Ok(Decimal {
            units: Integer::parse(&[whole, fraction].concat(), host)?,
            scale: fraction.len(),
        })
    }

    #[inline]
    pub(super) fn is_positive(&self) -> bool {
        self.units.signum() > 0
    }

    #[inline]
    pub(super) fn is_zero(&self) -> bool {
        self.units.is_zero()
    }

    #[inline(always)]
    pub(super) fn add(&mut self, other: &Decimal, host: &mut Host<'_>) -> Result<(), Stop> {
        self.update(Operator::Add, other, host)
    }

    #[inline(always)]
    pub(super) fn subtract(&mut self, other: &Decimal, host: &mut Host<'_>) -> Result<(), Stop> {
        self.update(Operator::Subtract, other, host)
    }

    #[inline(always)]
    pub(super) fn multiply(&mut self, other: &Decimal, host: &mut Host<'_>) -> Result<(), Stop> {
        self.update(Operator::Multiply, other, host)
    }

    #[inline(always)]
    fn update(
        &mut self,
        operator: Operator,
        other: &Decimal,
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        if self.scale == 0 && other.scale == 0 {
            return self.units.update(operator, &other.units, host);
        }
        self.update_fraction(operator, other, host)
    }

    #[inline(never)]
    fn update_fraction(
        &mut self,
        operator: Operator,
        other: &Decimal,
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        if operator == Operator::Multiply {
            self.units.update(operator, &other.units, host)?;
            self.scale = self.scale.saturating_add(other.scale);
        } else {
            let scale = self.scale.max(other.scale);
            self.units = self.units_at(scale, host)?;
            self.units
                .update(operator, &other.units_at(scale, host)?, host)?;
            self.scale = scale;
        }
        self.reduce(host)
    }

    /// The number times ten to the power `scale`, which is at least its own.
    fn units_at(&self, scale: usize, host: &mut Host<'_>) -> Result<Integer, Stop> {
        if self.scale == scale || self.is_zero() {
            return Ok(self.units.clone());
        }
        self.units.apply(
            Operator::Multiply,
            &power_of_ten(scale - self.scale, host)?,
            host,
        )
    }

    /// Drops the zeros at the end of the fraction, many at a time.
    fn reduce(&mut self, host: &mut Host<'_>) -> Result<(), Stop> {
        let Decimal { units, scale } = self;
        if units.is_zero() {
            *scale = 0;
        }
        let mut stride = units.factors_of_two().min(*scale);
        while stride > 0 && units.apply(Operator::Remainder, &TEN, host)?.is_zero() {
            let power = power_of_ten(stride, host)?;
            if units.apply(Operator::Remainder, &power, host)?.is_zero() {
                units.update(Operator::Divide, &power, host)?;
                *scale -= stride;
                stride = stride.min(*scale);
            } else {
                stride /= 2;
            }
        }
        // Zeros after the point are not stored, but any sum would have to write them out.
        host.memory.check(*scale / 2)
    }

    /// The whole part of the absolute value, modulo 65536.
    pub(super) fn code_unit(&self, host: &mut Host<'_>) -> Result<u16, Stop> {
        if self.scale == 0 {
            return Ok(self.units.low_magnitude());
        }
        let magnitude = self.units.apply(
            Operator::Multiply,
            &Integer::Small(self.units.signum()),
            host,
        )?;
        Ok(magnitude
            .apply(Operator::Divide, &power_of_ten(self.scale, host)?, host)?
            .low_magnitude())
    }

    /// The number truncated toward zero, modulo 256.
    pub(super) fn exit_status(&self, host: &mut Host<'_>) -> Result<u8, Stop> {
        let magnitude = self.code_unit(host)? as u8;
        Ok(if self.is_positive() {
            magnitude
        } else {
            magnitude.wrapping_neg()
        })
    }

    /// Prints the number in full.
    pub(super) fn print(&self, host: &mut Host<'_>) -> Result<(), Stop> {
        if self.scale == 0 {
            return self.units.print(host);
        }
        let text = self.units.to_text(host)?;
        let (sign, digits) = text.split_at(usize::from(text.starts_with('-')));
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(self.scale));
        for part in [sign, if whole.is_empty() { "0" } else { whole }, "."] {
            host.console.write(part.as_bytes())?;
        }
        for _ in fraction.len()..self.scale {
            host.console.write(b"0")?;
        }
        Ok(host.console.write(fraction.as_bytes())?)
    }
}

fn power_of_ten(exponent: usize, host: &mut Host<'_>) -> Result<Integer, Stop> {
    TEN.apply(
        Operator::Power,
        &Integer::Small(exponent.try_into().unwrap_or(i64::MAX)),
        host,
    )
}

#[cfg(test)]
mod tests {
    use dashu_int::IBig;
    use proptest::prelude::proptest;

    use super::Decimal;
    use crate::languages::support::testing::{printed, with_host};
    use crate::testing::seeded;

    /// Rich in the digits that make products and sums end in zeros.
    const NUMERAL: &str = "-?([0-9]{1,25}|[0125]{0,3}\\.[0258]{1,4}|[0-9]{0,25}\\.[0-9]{1,25})";
    const CANONICAL_SCALE: usize = 50;

    /// The numeral in fixed point, computed from its text alone.
    fn fixed(numeral: &str) -> IBig {
        let (whole, fraction) = numeral.split_once('.').unwrap_or((numeral, ""));
        format!("{whole}{fraction:0<CANONICAL_SCALE$}")
            .parse()
            .unwrap()
    }

    /// Prints `number`, and checks that no shorter text would do.
    fn shortest(number: &Decimal) -> String {
        let text = printed(|host| number.print(host));
        let digits = text.strip_prefix('-').unwrap_or(&text);
        assert!(text != "-0" && !digits.starts_with('.'), "{text}");
        assert!(
            digits == "0" || digits.starts_with("0.") || !digits.starts_with('0'),
            "{text}"
        );
        assert!(
            !digits.contains('.') || !digits.ends_with(['0', '.']),
            "{text}"
        );
        text
    }

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn arithmetic_is_exact(left in NUMERAL, right in NUMERAL) {
            with_host(|host| {
                let [x, y] = [&left, &right].map(|numeral| Decimal::parse(numeral, host).unwrap());
                let (left, right) = (fixed(&left), fixed(&right));
                assert_eq!(fixed(&shortest(&x)), left);
                let [sum, difference, product] = [Decimal::add, Decimal::subtract, Decimal::multiply].map(|operation| {
                    let mut result = x.clone();
                    operation(&mut result, &y, host).unwrap();
                    fixed(&shortest(&result))
                });
                assert_eq!(sum, &left + &right);
                assert_eq!(difference, &left - &right);
                assert_eq!(product * fixed("1"), left * right);
            });
        }

        #[test]
        fn the_exit_status_truncates_toward_zero(numeral in NUMERAL) {
            let status = with_host(|host| Decimal::parse(&numeral, host)?.exit_status(host)).unwrap();
            assert_eq!(IBig::from(status), (fixed(&numeral) / fixed("1")) & IBig::from(255));
        }
    }
}
