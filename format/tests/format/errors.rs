//! What a failure says, and that nothing runs away.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use sixmat_format::{ErrorKind, Format, read};

use crate::apply;

#[test]
fn a_message_names_the_directive_the_argument_and_what_was_wanted() {
    #[rustfmt::skip]
    let cases = [
        ("~c", "65", "`~c` needs a character, but its argument is 65"),
        ("~@r", "4000", "`~@r` needs an integer from 1 to 3,999, but its argument is 4000"),
        ("~{~a~}", "x", "`~{` needs a list, but its argument is \"x\""),
        ("~{~a~}", "(1 . 2)", "`~a` needs a proper list of arguments, but has (1 . 2)"),
        ("~:{~a~}", "((1) 2)", "`~a` needs a proper list of arguments, but has 2"),
        ("~{~}", "5 (1)", "`~{` needs a control string for its empty body, but its argument is 5"),
        ("~a ~a ~a", "1 2", "`~a` needs an argument, but all 2 have been used"),
        ("~v,vd", "5 x 1", "the fill of `~v,vd` must be a character, but is \"x\""),
        ("~v<~a~>", "1.5 x", "the width of `~v<` must be an integer, but is 1.5"),
        ("~37r", "1", "the radix of `~37r` must be from 2 to 36, but is 37"),
        ("~1,2%", "", "`~1,2%` has too many parameters: it takes 1"),
    ];
    for (control, words, message) in cases {
        assert_eq!(apply(control, words).unwrap_err().to_string(), message);
    }
}

#[test]
fn a_fault_in_a_string_among_the_arguments_has_both_places() {
    let error = apply("ab~?", "\"x ~c\" (7)").unwrap_err();
    assert_eq!(
        (error.span(), error.inner(), error.argument()),
        (2..4, Some(("x ~c", 2..4)), Some("7"))
    );
    let error = apply("~{~}", "\"a~]\" ()").unwrap_err();
    assert_eq!(
        (error.kind(), error.inner()),
        (ErrorKind::Malformed, Some(("a~]", 1..3)))
    );
}

#[test]
fn what_would_never_end_is_an_error() {
    let kind = |control, words| apply(control, words).unwrap_err().kind();
    assert_eq!(kind("~{x~}", "(1)"), ErrorKind::EndlessLoop);
    assert_eq!(kind("~@{~}", "\"~a~:*\" 1"), ErrorKind::EndlessLoop);
    assert_eq!(kind("~@?", "\"~:*~@?\""), ErrorKind::TooDeep);
}

#[test]
fn a_huge_output_is_refused_before_it_is_made() {
    for control in [
        "~v%", "~va", "~,vf", "~,,vf", "~,ve", "~,,ve", "~v$", "~vt", "~v<~>",
    ] {
        let error = apply(control, "99999999999999999999 1/3").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutputLimit, "{control}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 3_000, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Config::default() })]

    #[test]
    fn no_parameter_panics(
        control in "~((|v|#|'x|-?[0-9]|-?9{19}),){0,7}:?@?([adrefg$t%*^]|<~a~;~a~>)",
        words in r"((-?9{19}|-?[0-9]|0\.0|-?1/3|1e-320|9\.99e300|x) ){8}",
    ) {
        let format = Format::parse(&control).unwrap().max_length(500);
        let length = format.apply(read::words(&words).unwrap()).map_or(0, |text| text.chars().count());
        prop_assert!(length <= 500);
    }
}
