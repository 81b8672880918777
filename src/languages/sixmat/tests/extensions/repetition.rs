//! `EACH`, and the clauses that macros and several keys give.

use super::{assert_cases, assert_stands_for, compile, refusal};

#[test]
fn macros_and_repetitions_give_clauses() {
    let macros = "DEFINE case! @k {@b} { @k @b } DEFINE to! @a, @b { @a { PRINC @b } } DEFINE say! @c { { PRINC @c } }";
    assert_cases(&[
        (
            macros,
            "CASEV! { to! 'a', 'b' 'c' say! 'd' 'e' { } case! 'f'..'g' { } }",
            "CASEV! { 'a' { PRINC 'b' } 'c' { PRINC 'd' } 'e' { } 'f' { } 'g' { } }",
        ),
        (
            macros,
            "CASER! { EACH @n IN 0..1 { case! @n [ ] } EACH @n IN 1..0 { @n { } } }",
            "CASER! { 0 [ ] 1 [ ] }",
        ),
        (
            macros,
            "CASER! { 0, 1..2, DEFAULT say! 'x' 5..4 { } }",
            "CASER! { 0 { PRINC 'x' } 1 { PRINC 'x' } 2 { PRINC 'x' } DEFAULT { PRINC 'x' } }",
        ),
        (
            macros,
            "CASEV! { 'z'..'a' say! 'x' 'b' { } }",
            "CASEV! { 'b' { } }",
        ),
        (
            macros,
            r#"CASES! { "a", "bc" { TERP } }"#,
            r#"CASES! { "a" { TERP } "bc" { TERP } }"#,
        ),
        (
            macros,
            "JUST 9 { OVER say! 'o' EACH @c IN \"ab\" { say! @c } }",
            "JUST 9 { OVER { PRINC 'o' } { PRINC 'a' } { PRINC 'b' } }",
        ),
        (
            "DEFINE a! {@b} { b! @b } DEFINE b! {@b} { [ @b @b ] }",
            "CASER! [ 0 a! [ TERP ] ]",
            "CASER! [ 0 [ TERP TERP ] ]",
        ),
    ]);
}

#[test]
fn a_key_after_a_macro_is_no_missing_comma() {
    let source = "DEFINE to! @a { @a { } } INIT { TERP } DO { CASEV! { to! 'a' 'b' { } } }";
    assert_eq!(compile(source, &[]).1, "");
    assert!(refusal(&source.replace("'a' 'b'", "'a', 'b'"), &[]).contains("takes 1 argument"));
}

#[test]
fn each_takes_strings_and_ranges() {
    assert_cases(&[
        (
            "",
            r#"EACH @c, @n IN "\n~é", -1..1 { PRINC @c PRINA @n }"#,
            r"PRINC '\n' PRINA -1 PRINC '~' PRINA 0 PRINC 'é' PRINA 1",
        ),
        (
            "",
            "EACH @c, @n IN '↟'..'↢', 1..3 { PRINC @c }",
            "PRINC '↟' PRINC '↠' PRINC '↢'",
        ),
        ("", "LOOP { EACH @n IN 1..0 { COPY } }", "LOOP { }"),
        (
            "",
            "each ; the digits\n @n in 1 .. 2 { COPY @n }",
            "COPY 1 COPY 2",
        ),
        (
            "DEFINE m! @list { EACH @x IN @list { PRINA @x } }",
            r#"m! "ab" m! 1..2"#,
            "PRINA 'a' PRINA 'b' PRINA 1 PRINA 2",
        ),
    ]);
}

#[test]
fn a_programs_own_each_and_include_win() {
    assert_cases(&[(
        "DEFINE each! @n { COPY @n } DEFINE m! @n { each @n } DEFINE include! @s { PRINA @s }",
        "m! 2 include \"x\"",
        "COPY 2 PRINA \"x\"",
    )]);
    assert_stands_for(
        "DEFINE include! @s { INIT { PRINA @s } } INCLUDE \"x\"",
        &[],
        "INIT { PRINA \"x\" }",
    );
}

#[test]
fn what_cannot_end_in_time_is_refused_without_being_built() {
    let doubling = |body: &str| {
        let macros = (1..=60).map(|n| {
            format!(
                "DEFINE m{n}! @n {{@b}} {{ {} }}",
                body.replace('M', &format!("m{}! @n+1", n - 1))
            )
        });
        String::from_iter(macros) + "DEFINE m0! @n {@b} { @b } INIT { m60! 0 [ TERP ] }"
    };
    let nested = |opener: &str, closer: &str| {
        format!(
            "DEFINE twice! {{@b}} {{ @b @b }} DO {{ {} TERP {} }}",
            opener.repeat(60),
            closer.repeat(60)
        )
    };
    for source in [
        doubling("M @b M @b"),
        nested("twice! [", "]"),
        nested("CASEV! { 'a', 'b' {", "} }"),
        nested("EACH @n IN 1..2 {", "}"),
        "DO { EACH @a IN 1..999999 { LOOP { EACH @b IN 1..@a { COPY @b } } } }".to_owned(),
        "DEFINE m! @n { EACH @b IN 1..999999 { COPY @b } } DO { EACH @a IN 1..9 { m! @a } }"
            .to_owned(),
        "DO { CASER! { 0..9223372036854775807 { } } }".to_owned(),
        "DO { EACH @n IN -9223372036854775807..9223372036854775807 { } }".to_owned(),
    ] {
        assert!(refusal(&source, &[]).contains("[E0212]"), "{source}");
    }
}
