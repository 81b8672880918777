//! Parameters and block parameters.

use super::{assert_cases, assert_stands_for, refusal};

#[test]
fn a_parameter_stands_for_an_argument_of_any_kind() {
    assert_cases(&[
        (
            "DEFINE m! @a { PRINA @A }",
            r#"m! 1 m! 'x' m! "@a" m! $V m! ?2"#,
            r#"PRINA 1 PRINA 'x' PRINA "@a" PRINA $V PRINA ?2"#,
        ),
        ("DEFINE m! @n { COPY @n }", "m! NIL m! $R", "COPY COPY $R"),
        (
            "DEFINE m! @k { CASER! { 0 { } @k { TERP } } }",
            "m! DEFAULT m! 1",
            "CASER! { 0 { } DEFAULT { TERP } } CASER! { 0 { } 1 { TERP } }",
        ),
        (
            "DEFINE m! @k { JUST { @k { TERP } { } } }",
            "m! OVER",
            "JUST { OVER { TERP } { } }",
        ),
        (
            "DEFINE m! @é_1, @2, @a-b { PRINL @É_1, @2, @a-b, $V }",
            "m! 1, 2, 3",
            "PRINL 1, 2, 3, $V",
        ),
        (
            "DEFINE m! @a, @b { n! @b, @a } DEFINE n! @a, @b { TABA @a, @b }",
            "m! 1, 2",
            "TABA 2, 1",
        ),
    ]);
}

#[test]
fn an_amount_gives_a_neighbour() {
    assert_cases(&[
        (
            "DEFINE m! @n { PRINA @n-10 PRINA @n+0 PRINA @n+007 }",
            "m! 3 m! 'k'",
            "PRINA -7 PRINA 3 PRINA 10 PRINA 'a' PRINA 'k' PRINA 'r'",
        ),
        (
            "DEFINE m! @c { PRINC @c+1 }",
            "m! '↠' m! '\u{D7FF}'",
            "PRINC '↢' PRINC '\u{E000}'",
        ),
    ]);
    for value in ["9223372036854775807", "'\u{10FFFF}'", "\"a\"", "$R", "NIL"] {
        let report = refusal(
            &format!("DEFINE m! @n {{ PRINA @n+1 }} DO {{ m! {value} }}"),
            &[],
        );
        assert!(report.contains("[E0221]"), "{report}");
    }
}

#[test]
fn a_block_parameter_stands_wherever_a_body_may() {
    assert_cases(&[
        (
            "DEFINE m! {@b} { SKIP @b IFZR @b }",
            "m! { BREAK } m! [ BREAK ]",
            "SKIP { BREAK } IFZR { BREAK } SKIP BREAK IFZR [ BREAK ]",
        ),
        ("DEFINE m! {@b} { LOOP @b }", "m! { }", "LOOP { }"),
        (
            "DEFINE m! {@b} { CASEV! @b }",
            "m! { 'a' { TERP } 'b' { } }",
            "CASEV! { 'a' { TERP } 'b' { } }",
        ),
        (
            "DEFINE m! {@b} { JUST { @b @b } }",
            "m! [ COPY ]",
            "JUST { [ COPY ] [ COPY ] }",
        ),
        (
            "DEFINE m! {@b} { CASEV! { 'a' @b 'b', 'c' @b } }",
            "m! { TERP }",
            "CASEV! { 'a' { TERP } 'b' { TERP } 'c' { TERP } }",
        ),
        (
            "DEFINE m! {@b} { n! @b n! [ @b @b ] } DEFINE n! {@c} { IFNZ @c }",
            "m! { TERP }",
            "IFNZ { TERP } IFNZ [ { TERP } { TERP } ]",
        ),
        ("DEFINE drop! {@b} { }", "drop! { no-such! }", ""),
    ]);
}

#[test]
fn a_block_is_expanded_for_the_outer_block_in_which_it_lands() {
    assert_stands_for(
        "DEFINE both! {@b} { EACH @n IN 1..1 { INIT @b } DO @b } both! { READL }",
        &[],
        "INIT { READL } DO { READL }",
    );
    assert_stands_for(
        "EACH @n IN 1..2 { DO { COPY @n } PRFF }",
        &[],
        "DO { COPY 1 } PRFF DO { COPY 2 } PRFF",
    );
}

#[test]
fn names_are_those_of_the_place_where_they_are_written() {
    assert_cases(&[
        (
            "DEFINE m! @n {@b} { EACH @n IN @n..2 { @b PRINA @n } PRINA @n }",
            "EACH @n IN 7..7 { m! 1 [ PRINA @n ] }",
            "PRINA 7 PRINA 1 PRINA 7 PRINA 2 PRINA 1",
        ),
        (
            "DEFINE m! {@b} { EACH @b IN 1..1 { COPY @b } @b }",
            "m! [ TERP ]",
            "COPY 1 TERP",
        ),
    ]);
}

#[test]
fn a_macro_may_be_used_in_its_own_block_but_not_in_its_own_body() {
    let twice = "DEFINE twice! {@b} { @b @b }";
    assert_cases(&[(twice, "twice! [ twice! [ TERP ] ]", "TERP TERP TERP TERP")]);
    let report = refusal(
        &format!("{twice} DEFINE a! {{ twice! {{ a! }} }} DO {{ a! }}"),
        &[],
    );
    assert!(report.contains("a! → a!"), "{report}");
    let report = refusal(
        "DEFINE a! { b! } DEFINE b! { a! } DO { CASEV! { 'x' a! } }",
        &[],
    );
    assert!(report.contains("error"), "{report}");
}
