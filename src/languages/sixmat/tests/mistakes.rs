//! Slips in instruction files and programs, and text that only looks like one.

use std::collections::BTreeSet;

use super::program;

/// Every message about `source`, with these rules.
fn messages(source: &str, rules: &str) -> String {
    let report = program(source, rules).check();
    report.iter().map(ToString::to_string).collect()
}

/// Every message about `rules`, in a program that does not call them.
fn review(rules: &str) -> String {
    messages("INIT { TERP }", rules)
}

#[test]
fn a_slip_in_a_rule_is_named_and_its_correction_draws_no_message() {
    #[rustfmt::skip]
    let slips = [
        ("A!  `TERP` # ends it", "looks like a comment", "A!  `TERP`"),
        ("A!  == // two bars", "looks like a comment", "A!  == \\x2f/ two bars"),
        ("A!  ~% ; 1 newline", "looks like a comment", "A!  ~% \\x3b 1 newline"),
        ("A!  prina \"x\"", "not called", "A!  `prina \"x\"`"),
        ("A!  skip 2", "not called", "A!  \\x73kip 2"),
        ("A!  COPYF", "not called", "A!  `COPYF!`"),
        ("A!  ´TERP´", "not called", "A!  `TERP`"),
        ("A!  'C  <'C>", "write `\"C\"`", "A!  'C  <\"C\">"),
        ("A!  \"X  <\"X\">", "write `\"X`", "A!  \"X  <\"X>"),
        ("A!  \"X  `PRINA \"X\"`", "write `\"X`", "A!  \"X  `PRINA \"X`"),
        ("A!  +N  `PRINA \"+N items\"`", "inside a string", "A!  +N  +N items"),
        ("CASEX!  {...}  ...\n#CASE  'C  {...}  ...", "put `+N`", "CASEX!  {...}  ...\n#CASE  +N  'C  {...}  ..."),
        ("A!  'C'  \"C\"", "write `'C`", "A!  'C  \"C\""),
        ("A!  \"X\"  <\"X>", "write `\"X`", "A!  \"X  <\"X>"),
        ("A!  N  N stars", "write `+N`", "A!  +N  +N stars"),
        ("A!  +N  N stars", "give `+N`", "A!  +N  +N stars"),
        ("A!  +N  +n stars", "give `+N`", "A!  +N  +N stars"),
        ("A!  +N  `SKIP N`", "give `+N`", "A!  +N  `SKIP +N`"),
        ("A!  +N  ~N%", "give `+N`", "A!  +N  ~+N%"),
        ("A!  +N  `SKIP +N - 1`", "`+N-1`", "A!  +N  `SKIP +N-1`"),
        ("A!  +N  `SKIP +N + 1`", "`+N-1`", "A!  +N  `SKIP +N+1`"),
        ("A!  +N  +M  `TABA +N+M`", "cannot work out `+N+M`", "A!  +N  +M  `TABA +N, +M`"),
        ("A!  {...}  <…>", "three full stops", "A!  {...}  <...>"),
        ("A!  {}  <...>", "write `{...}`", "A!  {...}  <...>"),
        ("A!  'c  \"c\"", "write `'C`", "A!  'C  \"C\""),
        ("A!  +count  +count", "as in `+C`", "A!  +C  +C"),
        ("A!  ‘C  \"C\"", "straight quotes: `'C`", "A!  'C  \"C\""),
        ("A!  @x  `PRINC @x`", "`_I`", "A!  _I  `PRINC _I`"),
        ("A!  `TERP`  `TERP`", "two spaces end a column", "A!  `TERP``TERP`"),
        ("A!  `TERP`\n    `TERP`", "line break", "A!  `TERP TERP`"),
        ("DEFINE a! { TERP }", "`.6mat`", "A!  `TERP`"),
    ];
    for (slip, expected, correction) in slips {
        let report = review(slip);
        assert!(report.contains(expected), "{slip}\n{report}");
        assert_eq!(review(correction), "", "{correction}");
    }
}

#[test]
fn text_that_only_resembles_a_slip_draws_no_message() {
    for rule in [
        "A!  # Title",
        "A!  item # one",
        "A!  `TERP` # boxed #",
        "A!  +N  read +N books",
        "A!  \"X  title \"X",
        "A!  \"X  \"\"X\"",
        "A!  \"X  name=\"the \"X\"",
        "A!  \"X  \"X\"X",
        "A!  'C  'C'",
        "A!  'C  C",
        "A!  +N  +M  +N-M",
        "A!  'A'  A.\nA!  'B'  B.",
        "A!  {...}  ``",
        "HELLO!  hello",
        "A!  copy",
    ] {
        assert_eq!(review(rule), "", "{rule}");
    }
}

#[test]
fn an_edited_copy_of_the_built_in_file_draws_no_message() {
    let rules = crate::source::BUILT_IN_RULES;
    let lines = rules.lines().filter(|line| !line.starts_with(';'));
    let names = BTreeSet::from_iter(lines.filter_map(|line| line.split_whitespace().next()));
    let edit = |name: &str| format!("{name}  NEVER  ``\n");
    // The helpers are left alone once, so that edited rules call unchanged ones too.
    for edits_helpers in [false, true] {
        let edited = names
            .iter()
            .filter(|name| edits_helpers || !name.starts_with('#'));
        let edits: String = edited.map(|name| edit(name)).collect();
        assert_eq!(review(&(edits + rules)), "");
    }
}

#[test]
fn a_call_that_a_template_gets_wrong_is_one_error_about_the_placeholder() {
    let report = messages("INIT { A! 'x' }", "A!  'C  `PRINC \"C\"`");
    assert!(report.contains("between apostrophes"), "{report}");
    assert!(!report.contains("warning"), "{report}");
}

#[test]
fn a_lost_built_in_form_is_blamed_on_the_rule_that_replaced_it() {
    let report = messages("INIT { PRINC 'a' }", "PRINC  +N  +N");
    assert!(report.contains("replace every built-in form"), "{report}");
}

#[test]
fn clauses_that_a_rule_cannot_take_are_blamed_on_its_name() {
    let keyed = messages("DO { PICK! { 'a' { TERP } } }", "PICK!  {...}  ...");
    assert!(keyed.contains("starts with `CASE`"), "{keyed}");
    let joined = messages("DO { JUSTX! { [ TERP ] [ TERP ] } }", "JUSTX!  {...}  ...");
    assert!(joined.contains("between `~<` and `~>`"), "{joined}");
}

#[test]
fn code_without_effect_is_found_through_blocks_and_macros() {
    for (source, code) in [
        ("INIT { PRINA \"bye\" { CRASH } }", "W0210"),
        (
            "INIT { TERP } DEFINE stop! { TERP BREAK } DO { LOOP { IFZR { stop! } COPY } }",
            "W0209",
        ),
    ] {
        assert!(messages(source, "").contains(code), "{source}");
    }
    let correct = "INIT { TERP } DEFINE last! { COPY BRZR } DO { { last! } { BRZR CRASH } }";
    assert_eq!(messages(correct, ""), "");
}

#[test]
fn a_file_of_macros_alone_needs_no_first_tape() {
    assert_eq!(messages("DEFINE twice! { COPY COPY }", ""), "");
    assert!(messages("DEFINE a! { TERP } DO { a! }", "").contains("W0206"));
}

#[test]
fn a_program_that_may_be_meant_for_a_first_tape_gets_only_a_note() {
    assert!(messages("DO { COPY }", "").starts_with("note[N0201]"));
    assert!(messages("INIT { } DO { COPY }", "").starts_with("warning[W0206]"));
    assert!(
        program("DO { COPY }", "")
            .first_tape("a")
            .check()
            .is_empty()
    );
}

#[test]
fn a_slip_in_a_parameter_or_an_include_is_named() {
    for (source, expected) in [
        ("DEFINE a! @b { LOOP @b } DO { a! { COPY } }", "`{@b}`"),
        ("DEFINE a! @n { SKIP @n*2 } DO { a! 1 }", "repeat"),
        ("DO { EACH @n IN 1...3 { SKIP @n } }", "two dots"),
        ("#include \"std/text\"", "takes no `#`"),
        ("IMPORT \"std/text\"", "`INCLUDE \"std/NAME\"`"),
        ("DO { IFEQ! ?V, \"a\" { COPY } }", "`IFEQ! 'a', ?V`"),
        ("DO { BREQ ?V, \"a\" COPY }", "`BREQ $V, 'a'`"),
    ] {
        let report = messages(source, "");
        assert!(report.contains(expected), "{source}\n{report}");
    }
}
