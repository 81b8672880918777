//! Instruction files that take clauses or words, or that replace the built-in rules.

use proptest::prelude::*;

use super::{printed, program, programs, refusal};
use crate::languages::sixmat::value::Value;
use crate::testing::seeded;

/// What the first two lifetimes of `source` output, with `xyz` as input.
fn two_lifetimes(rules: &str, source: &str) -> String {
    let mut output = Vec::new();
    let result = program(source, rules)
        .max_lifetimes(2)
        .run(b"xyz", &mut output);
    result.unwrap_or_else(|error| panic!("{error}"));
    String::from_utf8(output).unwrap()
}

#[test]
fn a_word_is_an_argument_in_any_case_and_at_any_place() {
    let rules = "SET!  ON  on\nSET!  +N  BACK  'C  +N\"C\"\nSET!  OFF  +N  off+N\nV!  `SET! on`";
    let code = "SET! On SET! 1, back, 'a' SET! OFF, 2 SET! OFF 3 V!";
    assert_eq!(printed(rules, code), "on1aoff2off3on");
}

#[test]
fn a_word_is_an_instruction_where_no_rule_has_it() {
    let rules = "M!  1  TERP  word\nM!  +N  +N";
    assert_eq!(printed(rules, "M! 1 TERP M! 2 TERP"), "word2\n");
}

#[test]
fn a_wrong_word_is_one_error_that_lists_the_right_ones() {
    let report = refusal("INIT { LAMP! DIM }", "LAMP!  ON  lit\nLAMP!  OFF  dark");
    assert_eq!(report.matches("error[").count(), 1, "{report}");
    assert!(report.contains("LAMP! OFF"), "{report}");
}

#[test]
fn of_two_patterns_with_one_name_the_template_gets_the_first() {
    assert_eq!(printed("FIRST!  +N  +N  +N", "FIRST! 1, 2"), "1");
}

#[test]
fn a_just_rule_takes_clauses_or_instructions() {
    let rules = "JUSTDOT  +N  {...}  ~+N,,,'.<...~>";
    assert_eq!(printed(rules, "JUSTDOT 4 { [ TILDE ] { TILDE } }"), "~..~");
    assert_eq!(printed(rules, "JUSTDOT 4 { [ TILDE ] TILDE }"), "..~~");
}

#[test]
fn a_case_rule_takes_the_built_in_clauses_for_its_kind_of_key() {
    for clauses in [
        "'b' { TERP } 'a' { PRINC 'x' }",
        "\"b\" { TERP } \"ab\" { PRINC 'x' }",
        "0 [ TERP ] 1 [ TERP ] DEFAULT [ PRINC 'x' ]",
    ] {
        let source = format!("INIT {{ PRINA \"ab\" }} DO {{ CASEUP! {{ {clauses} }} }}");
        assert_eq!(two_lifetimes("CASEUP!  {...}  ~:@(...~)", &source), "abX");
    }
}

#[test]
fn an_own_helper_gets_the_number_the_key_and_the_body() {
    let rules =
        "CASEX!  {...}  ...\n#CASE  +N  ELSE  {...}  +N*...\n#CASE  +N  'C  {...}  +N\"C\"...";
    assert_eq!(printed(rules, "CASEX! { 'a' { TILDE } else { } }"), "0a~1*");
}

#[test]
fn clauses_can_be_passed_on_to_a_built_in_instruction() {
    let rules = "JUSTDOT  {...}  `JUST 4, '.' {...}`";
    assert_eq!(printed(rules, "JUSTDOT { [ TILDE ] [ TILDE ] }"), "~..~");
}

#[test]
fn a_rule_added_to_a_copy_of_the_built_in_file_takes_clauses() {
    let rules = [
        crate::source::BUILT_IN_RULES,
        "JUSTDOT  {...}  ~4,,,'.<...~>",
    ]
    .concat();
    assert_eq!(printed(&rules, "JUSTDOT { [ TILDE ] [ TILDE ] }"), "~..~");
}

#[test]
fn own_outer_blocks_work_beside_the_built_in_ones_in_any_order() {
    let inits = [
        "",
        "INIT  {...}  ~:[...~;~]",
        "INIT  {...}  ~:[`{...}`~;~]~:*",
    ];
    let dos = ["", "DO  {...}  ~:*~1{...~}", "DO  {...}  ~1{...~}~:*"];
    let source = "DO { COPY } INIT { READC READC } INIT { TILDE } DO { COPY 2 }";
    for (init, body) in inits.iter().flat_map(|init| dos.map(|body| (init, body))) {
        let rules = format!("{init}\n{body}");
        assert_eq!(two_lifetimes(&rules, source), "xy~xxy", "{rules}");
    }
}

#[test]
fn a_body_that_a_rule_puts_into_init_can_read_input() {
    let rules = "START!  {...}  `INIT { TILDE ... }`";
    assert_eq!(
        two_lifetimes(rules, "START! { READC READC } DO { CRASH }"),
        "~xy"
    );
}

#[test]
fn a_copy_of_the_built_in_file_refuses_the_same_calls() {
    for code in [
        "INIT { }",
        "CASER! { 1 [ ] }",
        "BREQ NIL, 1",
        "CREQ! \"ab\", ?3",
    ] {
        let source = format!("DO {{ {code} }}");
        let title = |rules| refusal(&source, rules).lines().next().unwrap().to_owned();
        assert_eq!(title(crate::source::BUILT_IN_RULES), title(""));
    }
}

#[test]
fn long_strings_are_compared_exactly() {
    let text: String = ('a'..='é')
        .filter(|letter| letter.is_alphabetic())
        .cycle()
        .take(700)
        .collect();
    for changed in [None, Some(0), Some(349), Some(350), Some(699)] {
        let change = |(index, letter)| if Some(index) == changed { '-' } else { letter };
        let other: String = text.chars().enumerate().map(change).collect();
        let source = format!(
            "INIT {{ PRINA \"{other}.\\f\" }}
             DO {{ IFEQ! \"{text}\", \"{other}\" {{ TERP }} IFEQ! $700, \"{text}\" {{ TERP }} TILDE $R }}"
        );
        let expected = match changed {
            None => "\n\n~~".to_owned(),
            Some(index) => "~".repeat(701 - index),
        };
        assert_eq!(two_lifetimes("", &source), expected);
    }
}

#[test]
fn a_long_recursion_that_counts_down_is_not_called_endless() {
    let report = refusal(
        "INIT { DOWN! 300000 }",
        "DOWN!  0  ``\nDOWN!  +N  `DOWN! +N-1`",
    );
    assert!(
        report.contains("[E0212]: `DOWN!` goes too deep"),
        "{report}"
    );
}

#[test]
fn the_advice_for_a_misplaced_peek_compiles() {
    for (call, body, advice) in [
        ("BREQ ?V, 'a'", "", "BREQ $V, 'a'"),
        ("BRINC '0', ?V, '9'", "", "BRINC '0', $V, '9'"),
        ("BRNE! \"abc\", ?2", "", "BRNE! \"abc\", $3"),
        ("IFLT! ?V, 'a'", "{ }", "IFGT! 'a', ?V"),
        ("IFEQ! ?2, \"ab\"", "{ }", "IFEQ! $2, \"ab\""),
        ("CREQ! ?2, \"ab\"", "", "CREQ! \"ab\", ?2"),
        ("IFNE! ?V, ?V", "{ }", "IFNE! $V, $V"),
    ] {
        let report = refusal(&format!("DO {{ {call} {body} }}"), "");
        assert!(report.contains(&format!("`{advice}`")), "{report}");
        assert!(
            program(&format!("DO {{ {advice} {body} }}"), "")
                .compile()
                .is_ok()
        );
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn a_whole_instruction_file_means_what_the_built_in_one_does(body in programs::program(), tape in programs::text(1..7)) {
        let tape = Value::String(tape.as_str().into());
        let source = format!("INIT {{ PRINA {tape} }} DO {{ {{ {} }} PRINC '|' COPY $R }}", programs::source(&body));
        let expected = two_lifetimes("", &source);
        for rules in [crate::source::BUILT_IN_RULES, include_str!("public_format.g")] {
            prop_assert_eq!(&two_lifetimes(rules, &source), &expected, "{}", source);
        }
    }
}
