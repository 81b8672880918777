//! Calls that are written alike share their storage, and must still behave as themselves.

use super::extensions::{format_of, with_program};
use crate::languages::sixmat::check;

/// The code and the column of each thing that is reported about a program of one line.
fn findings(source: &str) -> Vec<(&'static str, u32)> {
    let (found, _) = with_program(source, &[], |request, diagnostics| {
        check(request, diagnostics);
        let places = diagnostics.iter();
        Vec::from_iter(places.map(|found| {
            (
                found.code.name,
                found.primary.as_ref().unwrap().span.start + 1,
            )
        }))
    });
    found
}

#[test]
fn each_repeat_of_a_mistake_is_reported_at_its_own_place() {
    let source = "INIT { TERP } DO { SKIP 'a' SKIP 'a' COPYC 'a' COPYC 'a' }";
    let columns: Vec<_> = findings(source).iter().map(|found| found.1).collect();
    assert_eq!(columns, [25, 34, 38, 48]);
}

#[test]
fn a_repeat_is_matched_again_with_another_body_or_in_another_place() {
    assert_eq!(
        format_of(
            "INIT { READC } DO { READC IFNZ { COPY } IFNZ [ COPY ] IFNZ { SKIP } }",
            &[]
        ),
        "~:[~1@{~:*~/read-char/~:}~;~]~:*~1{~/read-char/~1@{~c~}~#[~:;~c~]~1@{~*~}~}~:*"
    );
}

#[test]
fn a_repeat_takes_its_own_words() {
    let rules = [("w.g", "SAY  LOUD  A\nSAY  SOFT  b\nSAY  c")];
    assert_eq!(
        format_of("INCLUDE \"w.g\" INIT { SAY SAY LOUD SAY SOFT SAY }", &rules),
        format_of("INIT { PRINA \"cAbc\" }", &[])
    );
}

#[test]
fn a_repeat_inside_its_own_macro_is_a_cycle() {
    let source = "DEFINE m! @n { EACH @i IN 1..@n { m! 0 } } INIT { TERP m! 0 m! 1 }";
    assert_eq!(
        findings(source),
        [(super::super::codes::DEFINITION_CYCLE.name, 35)]
    );
}
