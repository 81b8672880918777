//! What directives print, where a comparison with CLISP cannot say or seldom looks.

use sixmat_format::syntax::Symbol;

use crate::apply;

#[track_caller]
fn check(control: &str, words: &str, expected: &str) {
    assert_eq!(apply(control, words).unwrap(), expected);
}

#[test]
fn the_examples_in_the_table_of_directives_hold() {
    for example in Symbol::ALL
        .iter()
        .filter_map(|symbol| symbol.definition().example)
    {
        check(
            example.control,
            &example.arguments.join(" "),
            example.output,
        );
    }
}

#[test]
fn integers_have_british_names() {
    check("~r", "-1002003", "minus one million, two thousand, three");
    check(
        "~:r|~:r|~:r",
        "0 300 1021",
        "zeroth|three hundredth|one thousand twenty-first",
    );
    check("~@r ~:@r", "949 949", "CMXLIX DCCCCXXXXVIIII");
}

#[test]
fn a_float_rounds_by_its_exact_value_with_halves_away_from_zero() {
    check(
        "~@{~,2f~^ ~}",
        "0.125 -0.125 2.675 1.005 0.005 9.999",
        "0.13 -0.13 2.67 1.00 0.01 10.00",
    );
}

#[test]
fn rationals_are_not_narrowed() {
    check(
        "~$",
        "123456789012345678901234567890",
        "123456789012345678901234567890.00",
    );
    check(
        "~,25f ~,2f ~f",
        "2/3 107/40 1/3",
        "0.6666666666666666666666667 2.68 0.3333333333333333",
    );
    check(
        "~e ~,20e ~5f",
        "1271 1/7 22/7",
        "1.271E+3 1.42857142857142857143E-1 3.143",
    );
    check("~,3e", &format!("1{}/3", "0".repeat(400)), "3.333E+399");
}

#[test]
fn the_smallest_and_largest_floats_print() {
    check(
        "~a ~,1e ~,2e",
        "5e-324 5e-324 1.7976931348623157e308",
        "5.0E-324 4.9E-324 1.80E+308",
    );
}

#[test]
fn a_break_compares_integers_of_any_size() {
    check("~100000000000000000001,v^kept", "100000000000000000001", "");
    check(
        "~100000000000000000001,v^kept",
        "100000000000000000002",
        "kept",
    );
    check(
        "~v,v,v^kept",
        "1 99999999999999999999 99999999999999999998",
        "kept",
    );
}

#[test]
fn a_break_takes_equal_atoms_for_the_same_but_not_equal_strings() {
    check(
        "~:{~v,v^~a~}",
        r#"((1/2 2/4 a) (1.5 1.5 b) (x x c) (1 1.0 d) ("s" "s" e))"#,
        "DE",
    );
}

#[test]
fn a_string_among_the_arguments_can_recurse_through_the_deepest_list() {
    let tree = (0..4_000).fold("(\"end\" ())".to_owned(), |inner, _| {
        format!("(\"~?\" {inner})")
    });
    check("~?", &format!("\"~?\" {tree}"), "end");
}
