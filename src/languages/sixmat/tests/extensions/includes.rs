//! `INCLUDE`, and the extensions beside a user's rules.

use super::{LIBRARY, assert_stands_for, compile, refusal};

#[test]
fn only_the_macros_of_an_included_file_are_taken_and_only_once() {
    let source = "INIT { a! } INCLUDE \"lib/a.6mat\" INCLUDE \"lib/../lib/b.6mat\"";
    assert_stands_for(source, LIBRARY, "INIT { PRINC 'a' PRINC 'a' }");
    assert_eq!(compile(source, LIBRARY).1, "");
}

#[test]
fn an_error_shows_the_value_its_use_and_the_includes() {
    let report = refusal("INCLUDE \"lib/a.6mat\"\nINIT { b! 7 }", LIBRARY);
    for part in [
        "`b! 7`",
        "lib/b.6mat:2:40",
        "`lib/b.6mat` is included here",
        "`lib/a.6mat` is included here",
        "main.6mat:2:11",
    ] {
        assert!(report.contains(part), "{part}: {report}");
    }
}

#[test]
fn a_template_may_repeat_and_may_pass_its_body_to_a_macro() {
    let rules = "UP!  +N  {...}  `EACH @i IN 1..+N { with! @i { ... PRINA +N } }`";
    let source = "INCLUDE \"up.g\" DEFINE with! @n {@b} { PRINA @n @b } DO { UP! 2 { COPY } }";
    assert_stands_for(
        source,
        &[("up.g", rules)],
        "DO { PRINA 1 { COPY PRINA 2 } PRINA 2 { COPY PRINA 2 } }",
    );
    assert!(!compile(source, &[("up.g", rules)]).1.contains("up.g:"));
}

#[test]
fn a_users_case_rule_takes_repetitions_and_several_keys() {
    let files = &[("case.g", "CASEX!  {...}  <...>")];
    let source = "INCLUDE \"case.g\" DO { CASEX! { EACH @c IN \"a\" { @c, 'b'..'c' { } } } }";
    let plain = "DO { PRINC '<' CASEV! { 'a' { } 'b' { } 'c' { } } PRINC '>' }";
    assert_stands_for(source, files, plain);
}

#[test]
fn raw_directives_that_do_not_parse_are_blamed_in_an_included_file_too() {
    let (format, report) = compile(
        "INCLUDE \"raw.6mat\" INIT { raw! }",
        &[("raw.6mat", "DEFINE raw! { |~q| }")],
    );
    assert!(
        format.unwrap().contains("~q") && report.contains("raw.6mat:1:15"),
        "{report}"
    );
}
