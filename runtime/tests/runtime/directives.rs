//! What each directive does. Every expected text is CLISP's.

use sixmat_runtime::Cause;

use crate::support::{next_tape, on_tape};

#[track_caller]
fn prints(body: &str, tape: &str, expected: &str) {
    assert_eq!(on_tape(body, tape).as_deref(), Ok(expected), "{body}");
}

#[track_caller]
fn crashes(body: &str, tape: &str, cause: Cause) {
    assert_eq!(on_tape(body, tape), Err(cause), "{body}");
}

#[test]
fn the_whole_tape_prints_as_a_list() {
    assert_eq!(next_tape("~a~:*~:a~:*~5d", "").unwrap(), "NIL()  NIL");
    assert_eq!(next_tape("~a~:*~s", "a ").unwrap(), r"(a  )(#\a #\Space)");
    assert_eq!(next_tape("~c", "a"), Err(Cause::ArgumentNotACharacter));
}

#[test]
fn characters_have_clisps_names() {
    prints(
        "~@{~:c,~}",
        "a \0\x7f\u{80}é😀",
        "a,Space,Null,Rubout,U0080,é,GRINNING_FACE,",
    );
    prints(
        "~@{~s~}",
        "é漢갅🔔",
        r"#\LATIN_SMALL_LETTER_E_WITH_ACUTE#\U6F22#\HANGUL_SYLLABLE_GANI#\UNICODE_BELL",
    );
}

#[test]
fn padding_counts_display_width() {
    prints("~4,,,'.a~4,,,'.@a~2,,,'.a", "漢漢\t", "漢....漢\t..");
    prints("~5,3,1,'.a", "a", "a....");
}

#[test]
fn numeric_directives_only_pad() {
    prints("~3,'0d~3,,,,'_f~$~10r~@p", "abcde", "00a__b cdies");
    crashes("~r", "a", Cause::ArgumentNotAnInteger);
}

#[test]
fn a_parameter_of_the_wrong_type_matters_only_when_it_is_used() {
    prints("~1,0,,7a", "a", "a");
    crashes("~2,,,7a", "a", Cause::ParameterNotACharacter);
    crashes("~2,0a", "a", Cause::ParameterOutOfRange);
    crashes("~v%", "a", Cause::ParameterNotAnInteger);
    crashes("~1c", "a", Cause::TooManyParameters);
}

#[test]
fn moves_stop_at_the_ends() {
    prints("~9:*~c~9*~:*~c~1@*~#@*~c", "abcd", "add");
    crashes("~9*~c", "a", Cause::NoArgumentLeft);
    crashes("~-1*", "a", Cause::ParameterOutOfRange);
}

#[test]
fn each_turn_of_a_list_loop_sees_only_the_rest() {
    assert_eq!(next_tape("~{~c~@*~c~}", "ab").unwrap(), "aabb");
    prints("~*~1@{~@*~c~}", "ab", "a");
}

#[test]
fn breaks_compare_only_like_with_like() {
    prints("~'a,v,'c^x", "b", "");
    prints("~v,97^~0,v,'z^x", "ab", "x");
    prints("~#,2^x", "ab", "");
}

#[test]
fn a_break_keeps_converted_text_and_drops_justified_text() {
    prints("~:@(a~#[~:;~0^~]b~)c", "x", "A");
    prints("~5,,,'.<a~;b~0^~;c~>d", "x", "....ad");
    prints("~3,,,'.<a~0^~>", "x", "...");
}

#[test]
fn justification_spreads_padding_from_the_left() {
    prints("~8,,,'.<a~;b~;c~>", "x", "a...b..c");
    prints("~4,,,'.:@<a~>", "x", "..a.");
}

#[test]
fn the_overflow_clause_prints_only_when_the_line_is_full() {
    prints("ab~<|~0,4:;cd~>~<|~0,4:;e~>", "x", "abcd|e");
}

#[test]
fn case_conversion_maps_one_character_to_one() {
    prints(
        "~:@(ßé~) ~:(aB-cD 1a ⓐb~) ~@(1 aB cD~)",
        "x",
        "ßÉ Ab-Cd 1a ⓐB 1 Ab cd",
    );
}

#[test]
fn columns_run_on_through_brackets() {
    prints("a\t~10t|~%漢~3t|~2,4@t|", "x", "a\t  |\n漢 |    |");
    prints("a~<~3tb~;~3tc~>~&~&", "x", "a  b c\n");
}

#[test]
fn an_elastic_newline_absorbs_the_next_one() {
    prints("a~.~%b~.c~(~.~)~%", "x", "a\nb\nc\n\n");
}

#[test]
fn a_conditional_falls_to_its_first_default() {
    prints("~1[a~;b~]~5[a~;b~]~-1[a~:;b~;c~]", "x", "bb");
    crashes("~[a~]", "x", Cause::ArgumentNotAnInteger);
}

#[test]
fn a_missing_second_clause_crashes_unless_a_break_comes_first() {
    crashes("~:[a~]b", "x", Cause::MalformedConditional);
    prints("~:[a~]b~0^c", "x", "b");
}

#[test]
fn a_break_cannot_leave_an_optional_clause_just_before_a_bracket() {
    prints("~@[a~0^b~(~)~]", "x", "a");
    crashes("~@[a~0^~(~)~]", "x", Cause::MisplacedBreak);
}

#[test]
fn a_loop_in_a_cycle_crashes_but_a_counted_one_does_not() {
    crashes("~@{x~}", "ab", Cause::EndlessLoop);
    prints("~5@{x~}", "ab", "xxxxx");
}

#[test]
fn an_empty_loop_crashes_once_a_turn_begins() {
    crashes("~@{~}", "ab", Cause::EmptyLoop);
    prints("~@{~}x", "a", "x");
}

#[test]
fn a_loop_over_sublists_cannot_read_them() {
    assert_eq!(next_tape("~:{x~:^,~}", "abc").unwrap(), "x,x,x");
    assert_eq!(next_tape("~:{~a~}", "a"), Err(Cause::ArgumentNotAList));
}

#[test]
fn a_reader_may_be_named_with_its_package() {
    for name in ["cl:read-line", "CL-User::read-char", "lisp:read"] {
        crashes(&format!("~/{name}/"), "a", Cause::EndOfInput);
    }
}

#[test]
fn nothing_is_ever_evaluated() {
    crashes("~/princ/", "a", Cause::UnknownFunction);
    crashes("~/ext:read-line/", "a", Cause::UnknownFunction);
    crashes("~/cl:::read-line/", "a", Cause::UnknownFunction);
    crashes("~!", "ab", Cause::UnknownFunction);
    crashes("~?", "ab", Cause::Requested);
}

#[test]
fn the_deepest_nesting_runs() {
    prints(
        &("~1@{~<~(".repeat(3333) + "A" + &"~)~>~}".repeat(3333)),
        "x",
        "a",
    );
}
