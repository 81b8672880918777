//! The format of instruction files.

use super::{printed, refusal};

#[test]
fn the_first_rule_that_fits_wins() {
    let rules =
        "SIGN!  0  zero\nSIGN!  -N  minus\nSIGN!  $R  unknown\nSIGN!  +N  plus\nSIGN!  _I  other";
    assert_eq!(
        printed(rules, "SIGN! 0 SIGN! -2 SIGN! $R SIGN! 7 SIGN! 'a'"),
        "zerominusunknownplusother"
    );
}

#[test]
fn a_number_can_be_given_a_sign_and_moved_by_one() {
    assert_eq!(
        printed("N!  %K  %K,+K,-K,%K+1,+K-1,-K-1", "N! -5"),
        "-5,5,-5,-4,4,-6"
    );
}

#[test]
fn nil_gives_nothing_and_remaining_gives_the_count_parameter() {
    assert_eq!(
        printed("N!  +N  <+N>~+N~", "N! NIL N! $R N! 2"),
        "<>~<#><2>~~"
    );
}

#[test]
fn a_character_has_a_form_for_each_place() {
    let rules = "K!  'M  \"M\" 'M' `PRINC 'M'``PRINA \"M\"`~2,,,'L<~>~1,,,'N<~>";
    assert_eq!(printed(rules, "K! 'b'"), "b 'b' bbaac");
}

#[test]
fn a_rule_can_walk_a_string() {
    let rules = "BACKWARDS!  \"\"  ``\nBACKWARDS!  \"S  `BACKWARDS! .S`'S'";
    assert_eq!(printed(rules, "BACKWARDS! \"a~█\""), "█~a");
}

#[test]
fn a_read_gives_its_count() {
    assert_eq!(
        printed("L!  $n  nn `L! ?n-1`\nL!  ?n  nn $n", "L! $4"),
        "4 3 $3"
    );
}

#[test]
fn text_that_names_no_pattern_is_only_text() {
    assert_eq!(
        printed("T!  +M  -N~%N ... 'C running `PRINA \"X, Y\"`", "T! 1"),
        "-N\nN ... 'C running X, Y"
    );
}

#[test]
fn arguments_are_never_scanned_again() {
    assert_eq!(
        printed(
            "SAY!  \"X  {...}  \"X...",
            "SAY! \"...`ERR`\\\"X~?\" { PRINA \"\\\"X\" }"
        ),
        "...`ERR`\"X~?\"X"
    );
}

#[test]
fn a_body_can_be_passed_on_or_added_to() {
    let rules =
        "TIMES!  0  [...]  ``\nTIMES!  +N  [...]  `UPPER [ ... PRINC 'x' ] TIMES! +N-1 [...]`";
    assert_eq!(printed(rules, "TIMES! 2 [ PRINC 'a' ]"), "AXAX");
}

#[test]
fn an_empty_body_does_not_make_an_iteration_take_its_body_from_the_tape() {
    assert_eq!(
        printed("ONCE!  {...}  ~1@{...~:}", "ONCE! { } PRINC 'a'"),
        "a"
    );
}

#[test]
fn raw_directives_are_an_argument_only_to_a_rule_that_takes_them() {
    assert_eq!(
        printed("LOUD!  |...|  ~:@(...~)\nSOFT!  s", "LOUD! |a~%| SOFT! |b|"),
        "A\nsb"
    );
}

#[test]
fn brackets_may_open_in_one_rule_and_close_in_another() {
    assert_eq!(
        printed("ON!  ~:@(\nOFF!  ~)", "ON! PRINC 'a' OFF! PRINC 'a'"),
        "Aa"
    );
}

#[test]
fn a_family_needs_a_sound_template_only_for_the_letters_in_use() {
    let rules = "Xz!  z~:*~z";
    assert_eq!(printed(rules, "XA!"), "ANIL");
    assert!(refusal("INIT { XL! }", rules).contains("there is no directive"));
}

#[test]
fn tabs_separate_columns_and_escapes_work_as_in_5mat() {
    assert_eq!(
        printed("T!\t'C\ta b\\x20\\x20\\x60\"C\"\t", "T! 'c'"),
        "a b  `c"
    );
}

#[test]
fn a_replaced_instruction_changes_those_that_are_built_on_it() {
    assert_eq!(printed("PRINC  'C  [\"C\"]", "PRZRC 'a'"), "[a]");
}

#[test]
fn a_helper_of_the_users_does_not_disturb_a_built_in_one_of_the_same_name() {
    assert_eq!(
        printed("#BLOCK  mine\nM!  `#BLOCK`", "{ M! BREAK } M!"),
        "minemine"
    );
}

#[test]
fn defaults_bind_from_the_left_and_nil_asks_for_one() {
    assert_eq!(
        printed(
            "D!  %A=1  %B=2  'C='c'  %A%B\"C\";",
            "D! D! 7 D! NIL, 7 D! 'x'"
        ),
        "12c;72c;17c;12x;"
    );
}

#[test]
fn a_rule_can_take_clauses() {
    let rules =
        "LIST!  {#ITEM...}  (...)\n#ITEM  @FIRST  +N  [...]  +N=...\n#ITEM  +N  [...]  ,+N=...";
    assert_eq!(printed(rules, "LIST! { 5 [ TILDE ] 3 [ ] }"), "(5=~,3=)");
}

#[test]
fn a_refusal_gives_its_reason_and_its_way_round() {
    let report = refusal("INIT { NO! }", "NO!  `ERR \"it is old\", \"use YES!\"`");
    assert!(
        report.contains("= it is old") && report.contains("hint: use YES!"),
        "{report}"
    );
}
