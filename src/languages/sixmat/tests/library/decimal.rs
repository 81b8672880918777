//! `std/decimal` against big integers.

use dashu_int::IBig;
use proptest::prelude::*;

use super::{Compiled, for_all};

/// Numbers with long runs of nines and zeros, which are where carries travel.
fn number() -> impl Strategy<Value = IBig> {
    let digits = prop_oneof![
        "[0-9]{1,2}",
        "[0-9]{1,25}",
        "[019]{1,8}",
        "[0-9]?(9{1,5}|0{1,5})"
    ];
    digits.prop_map(|digits| digits.parse().unwrap())
}

/// What may stand on each side of a number: the neighbours of the digits, and others.
const SIDE: &str = "[/:a\\x0c]";

#[test]
fn one_number_is_changed_in_one_lifetime() {
    type Model = fn(IBig) -> IBig;
    let models: [(&str, Model); 5] = [
        ("copy-number!", |number| number),
        ("increment!", |number| number + 1),
        ("decrement!", |number| (number - IBig::ONE).max(IBig::ZERO)),
        ("double!", |number| number * 2),
        ("halve!", |number| number / 2),
    ];
    for (name, model) in models {
        let compiled = Compiled::code(&format!("SKIP {name}"));
        for_all(
            (SIDE, number(), SIDE, "[0-9]?"),
            |(before, number, after, rest)| {
                let tape = format!("{before}{number}{after}{rest}");
                assert_eq!(
                    compiled.after(&tape),
                    format!("{}^{after}{rest}", model(number)),
                    "{name}"
                );
            },
        );
    }
}

#[test]
fn typed_digits_are_tidied_or_skipped() {
    let compiled = Compiled::code("SKIP copy-number! SKIP skip-number!");
    for_all("0{0,3}[0-9]{0,3}", |digits| {
        let number: u32 = digits.parse().unwrap_or(0);
        assert_eq!(
            compiled.after(&format!(":{digits}:{digits};")),
            format!("{number}^;")
        );
    });
}

#[test]
fn a_test_breaks_or_leaves_the_pointer_alone() {
    type Model = fn(&IBig) -> bool;
    let models: [(&str, Model); 4] = [
        ("break-if-zero!", |number| number.is_zero()),
        ("break-unless-zero!", |number| !number.is_zero()),
        ("break-if-odd!", |number| number % 2 == 1),
        ("break-if-even!", |number| number % 2 == 0),
    ];
    for (name, breaks) in models {
        let compiled = Compiled::code(&format!("SKIP {{ {name} PRINC '+' }}"));
        for_all(number(), |number| {
            let digits = number.to_string();
            let expected = match name {
                _ if !breaks(&number) => format!("+^{digits}:"),
                "break-unless-zero!" => format!("^{}:", &digits[1..]),
                _ => "^:".to_owned(),
            };
            assert_eq!(compiled.after(&format!(":{digits}:")), expected, "{name}");
        });
    }
}

/// Checks that stepping with `name` gives what `model` does, in a few lifetimes for each digit.
fn check_calculation(name: &str, operator: char, model: fn(IBig, IBig) -> String) {
    let compiled = Compiled::program(&format!(
        "DO {{ SKIP break-unless-pending! BACK COPY {name} COPY $R }}
         DO {{ SKIP break-if-pending! PRINC '^' COPY $R }}"
    ));
    let near = (number(), 0..12).prop_map(|(number, more)| (number.clone(), number + more));
    let pairs = prop_oneof![2 => (number(), number()), 1 => near];
    for_all(
        (SIDE, pairs, SIDE, "[0-9]?"),
        |(before, (left, right), after, rest)| {
            let first = format!("{before}{left}{operator}{right}{after}{rest}");
            let tapes =
                std::iter::successors(Some(first.clone()), |tape| Some(compiled.after(tape)));
            let last = tapes
                .take(3 * first.len())
                .find(|tape| tape.starts_with('^'));
            assert_eq!(
                last,
                Some(format!("^{}{after}{rest}", model(left, right))),
                "{first}"
            );
        },
    );
}

#[test]
fn adding_ends_with_the_sum() {
    check_calculation("add!", '+', |left, right| (left + right).to_string());
}

#[test]
fn subtracting_ends_with_the_signed_difference() {
    check_calculation("subtract!", '-', |left, right| (left - right).to_string());
}

#[test]
fn comparing_ends_with_the_order() {
    check_calculation("compare!", '?', |left, right| {
        ["<", "=", ">"][(left.cmp(&right) as i8 + 1) as usize].to_owned()
    });
}

#[test]
fn a_negative_number_is_copied_and_told_from_zero() {
    for (code, tape, expected) in [
        ("copy-number!", ":-45:", "-45^:"),
        ("copy-number!", ":-:", "0^-:"),
        ("copy-number!", ":-", "0^-"),
        ("{ break-if-zero! PRINC '+' }", ":-45:", "+^-45:"),
    ] {
        assert_eq!(
            Compiled::code(&format!("SKIP {code}")).after(tape),
            expected
        );
    }
}

#[test]
fn arithmetic_on_a_negative_number_crashes_with_a_note() {
    let single = [
        "increment!",
        "decrement!",
        "double!",
        "halve!",
        "break-if-odd!",
        "break-if-even!",
    ];
    let pairs = [
        ("add!", "-5+3"),
        ("add!", "5+-3"),
        ("subtract!", "-5-3"),
        ("subtract!", "5--3"),
        ("compare!", "-5?3"),
        ("compare!", "5?-3"),
    ];
    for (name, operands) in single.map(|name| (name, "-5")).into_iter().chain(pairs) {
        let source = format!(
            "INCLUDE \"std/decimal\" INIT {{ PRINA \":{operands}:\" }} DO {{ COPY {name} COPY }}"
        );
        let mut run = crate::Program::new("a.6mat", &source)
            .unwrap()
            .start()
            .into_result()
            .unwrap();
        let Ok(crate::Status::Ended(crate::Ending::Crashed(note))) =
            run.advance(2, &mut std::io::sink())
        else {
            panic!("`{name}` took {operands}");
        };
        assert!(note.message.ends_with("a negative number"), "{note}");
        assert_eq!(&source[note.primary.unwrap().span.range], name);
    }
}
