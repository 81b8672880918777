//! `std/fields` against a list of strings.

use proptest::collection::vec;

use super::{Compiled, for_all};

/// Each field with the separator that closes it.
fn closed(fields: &[String]) -> String {
    fields.iter().flat_map(|field| [field, "|"]).collect()
}

/// Checks `code`, which starts at field 2. `model` is given the fields from there on.
fn check(code: &str, model: fn(&[String]) -> String) {
    let compiled = Compiled::code(&format!("to-field! '|', 2 {code}"));
    for_all(vec("[ab█]{0,3}", 3..6), |fields| {
        let tape = format!("s|{}", closed(&fields));
        assert_eq!(compiled.after(&tape), model(&fields[1..]), "{tape}");
    });
}

#[test]
fn fields_are_found_copied_and_skipped() {
    check("", |fields| format!("^{}", closed(fields)));
    check("copy-field! '|'", |fields| {
        format!("{}|^{}", fields[0], closed(&fields[1..]))
    });
    check("skip-field! '|'", |fields| {
        format!("^{}", closed(&fields[1..]))
    });
}

#[test]
fn a_field_is_replaced_however_much_of_it_the_block_reads() {
    check(
        "replace-field! '|' { PRINC '*' IFNE! '|', ?V { COPY } }",
        |fields| {
            let first = String::from_iter(fields[0].chars().take(1));
            format!("*{first}|^{}", closed(&fields[1..]))
        },
    );
}

#[test]
fn two_fields_are_swapped() {
    check("swap-fields! '|'", |fields| {
        format!("{}|{}|^{}", fields[1], fields[0], closed(&fields[2..]))
    });
}

#[test]
fn a_test_for_emptiness_moves_only_if_it_breaks() {
    fn model(fields: &[String], breaks: bool) -> String {
        let rest = closed(fields);
        match breaks {
            true => format!("^{}", String::from_iter(rest.chars().skip(1))),
            false => format!("+^{rest}"),
        }
    }
    check("{ break-if-empty! '|' PRINC '+' }", |fields| {
        model(fields, fields[0].is_empty())
    });
    check("{ break-unless-empty! '|' PRINC '+' }", |fields| {
        model(fields, !fields[0].is_empty())
    });
}
