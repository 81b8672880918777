use dashu_int::IBig;
use dashu_int::ops::Abs;
use proptest::prelude::{Strategy, prop_assume, prop_oneof, proptest};

use super::{Integer, Operator};
use crate::languages::support::Stop;
use crate::languages::support::testing::with_host;
use crate::testing::seeded;

fn apply(left: &IBig, operator: Operator, right: &IBig) -> Result<IBig, Stop> {
    with_host(|host| {
        let (left, right) = (
            Integer::new(left.clone(), host)?,
            Integer::new(right.clone(), host)?,
        );
        Ok(left.apply(operator, &right, host)?.widened().into_owned())
    })
}

/// Small numbers, numbers at the edge of a word, and numbers of several words.
fn integer() -> impl Strategy<Value = IBig> {
    prop_oneof![
        (-9..9).prop_map(IBig::from),
        (-2..2, -1..=1)
            .prop_map(|(offset, sign)| (IBig::ONE << 63) * IBig::from(sign) + IBig::from(offset)),
        "-?[0-9]{1,60}".prop_map(|digits| digits.parse().unwrap()),
    ]
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn division_rounds_down(dividend in integer(), divisor in integer()) {
        prop_assume!(!divisor.is_zero());
        let quotient = apply(&dividend, Operator::Divide, &divisor).unwrap();
        let remainder = apply(&dividend, Operator::Remainder, &divisor).unwrap();
        assert_eq!(quotient * &divisor + &remainder, dividend);
        assert!(remainder.is_zero() || remainder.sign() == divisor.sign());
        assert!(remainder.abs() < divisor.abs());
    }

    #[test]
    fn arithmetic_never_wraps(left in integer(), right in integer(), exponent in 0..70_usize) {
        assert_eq!(apply(&left, Operator::Add, &right).unwrap(), &left + &right);
        assert_eq!(apply(&left, Operator::Subtract, &right).unwrap(), &left - &right);
        assert_eq!(apply(&left, Operator::Multiply, &right).unwrap(), &left * &right);
        assert_eq!(apply(&left, Operator::Power, &exponent.into()).unwrap(), left.pow(exponent));
    }
}

#[test]
fn only_trivial_bases_have_huge_powers() {
    for exponent in [IBig::from(u64::MAX), (IBig::ONE << 2000) + IBig::ONE] {
        for base in [-1, 0, 1].map(IBig::from) {
            assert_eq!(apply(&base, Operator::Power, &exponent).unwrap(), base);
        }
        for base in [-2, 2].map(IBig::from) {
            assert!(matches!(
                apply(&base, Operator::Power, &exponent),
                Err(Stop::OutOfMemory)
            ));
        }
    }
}
