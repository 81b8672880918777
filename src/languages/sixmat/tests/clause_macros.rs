//! `DEFINE`d macros that hold clauses.

use super::{program, refusal};

fn output(source: &str) -> String {
    let mut output = Vec::new();
    let result = program(source, "").max_lifetimes(2).run(b"", &mut output);
    result.unwrap_or_else(|error| panic!("{error}"));
    String::from_utf8(output).unwrap()
}

#[test]
fn a_macro_supplies_cases_among_others() {
    let source = r#"
        DEFINE vowels! { 'a' { PRINC '1' } more! }
        DEFINE more! { 'e' { PRINC '2' } }
        INIT { PRINA "xaez" }
        DO { LOOP { CASEV! { 'x' { PRINC '0' } vowels! 'z' { PRINC '3' } } } }"#;
    assert_eq!(output(source), "xaez0123");
}

#[test]
fn an_empty_macro_after_the_last_clause_adds_none() {
    let source = "
        DEFINE two! { { PRINC 'a' } { PRINC 'b' } }
        DEFINE none! { }
        INIT { JUST 5 { two! none! } } DO { CRASH }";
    assert_eq!(output(source), "a   b");
}

#[test]
fn a_macro_of_clauses_may_not_use_itself() {
    let report = refusal("DEFINE k! { 'a' { } k! } DO { CASEV! { k! } }", "");
    assert!(report.contains("k! → k!"), "{report}");
}

#[test]
fn macros_of_clauses_that_double_are_refused() {
    let doubling =
        (0..60).map(|level| format!("DEFINE m{}! {{ m{level}! m{level}! }}\n", level + 1));
    let source = String::from_iter(doubling) + "DEFINE m0! { } DO { CASEV! { m60! } }";
    assert!(refusal(&source, "").contains("too large"));
}
