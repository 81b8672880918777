//! Compiled programs against the model, and the points that a model of `DO` does not reach.

use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::sample::select;
use proptest::{prop_assert, prop_assert_eq, prop_oneof, proptest};

use super::programs::{self, Instruction};
use super::{model, printed, program};
use crate::language::RunOptions;
use crate::languages::sixmat::value::Value;
use crate::testing::{run_text, seeded};
use crate::{Error, Program};

/// The tapes of the first `lifetimes` lifetimes, with nothing between them.
fn tapes(source: &str, first_tape: &str, lifetimes: u64, input: &str) -> String {
    let mut options = RunOptions::default();
    (
        options.runtime.first_tape,
        options.runtime.whole_tape,
        options.runtime.max_lifetimes,
    ) = (first_tape.to_owned(), true, Some(lifetimes));
    run_text("test.6mat", source, &options, input)
}

/// Pieces of both kinds of file, whole and broken.
fn token_soup() -> impl Strategy<Value = String> {
    const PIECES: &[&str] = &[
        " ", "  ", "\n", "{", "}", "[", "]", ",", "'", "\"", "|", "`", "~", "\\", ";", "...",
        "'a'", "\"ab\"", "1", "-1", "$V", "?V", "$2", "NIL", "DEFAULT", "OVER", "DO", "INIT",
        "DEFINE", "m!", "M!", "LOOP", "CASEV!", "CASER!", "JUST", "IFEQ!", "PRINL", "+N", "'C",
        "\"X", "_I", "█",
    ];
    vec(select(PIECES), 0..24).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn compiled_programs_do_what_the_model_does(body in programs::program(), first_tapes in vec(prop_oneof![3 => programs::text(1..7), 1 => programs::text(17..20)], 3)) {
        // What follows the block shows where it left the pointer.
        let whole = [Instruction::Block(body), Instruction::Print('|'), Instruction::Loop(None, vec![Instruction::Copy(1)])];
        let source = format!("DO {{ {}}}", programs::source(&whole));
        for tape in first_tapes {
            prop_assert_eq!(tapes(&source, &tape, 1, ""), model::lifetime(&whole, &tape).unwrap_or_default(), "{} on {:?}", source, tape);
        }
    }

    #[test]
    fn any_text_survives_being_written_to_a_5mat_file(characters in vec(prop_oneof![any::<char>(), select(&['\\', 'n', 'x', '4', '~', '\n', ' '][..])], 0..8)) {
        let text: String = characters.into_iter().filter(|character| !"↡\x0C".contains(*character)).collect();
        let compiled = program(&format!("INIT {{ PRINA {} }}", Value::String(text.as_str().into())), "").compile().unwrap();
        let mut output = Vec::new();
        Program::new("test.5mat", &compiled).unwrap().max_lifetimes(1).run(b"", &mut output).unwrap();
        prop_assert_eq!(String::from_utf8(output).unwrap(), text);
    }

    #[test]
    fn any_text_is_compiled_or_refused_with_a_hint(source in token_soup(), rule in token_soup()) {
        for (source, rules) in [(source.as_str(), String::new()), ("DO { M! 1, 'a', \"b\" { } }", format!("M!  +N  'C  \"X  {{...}}  {rule}"))] {
            if let Err(error) = program(source, &rules).compile() {
                prop_assert!(matches!(&error, Error::Refused(report) if report.contains("hint: ")), "{}", error);
            }
        }
    }
}

#[test]
fn a_failed_string_peek_leaves_the_pointer_wherever_the_strings_part() {
    let source = r#"DO { CASES! { "xbc" { } "axc" { } "abx" { } } COPY $R }"#;
    assert_eq!(tapes(source, "abc", 1, ""), "abc");
}

#[test]
fn outer_blocks_run_in_source_order_and_a_break_leaves_only_its_own() {
    let source =
        r#"DO { COPY BRZR BREAK } INIT { PRINA "a" BREAK } INIT { PRINA "b" } DO { COPY 2 }"#;
    assert_eq!(tapes(source, "", 2, ""), "abaab");
}

#[test]
fn init_can_read_any_number_of_times_with_or_without_back() {
    assert_eq!(
        tapes(
            "DEFINE get! { READC } INIT { get! BACK get! READL } DO { get! }",
            "",
            2,
            "abc\nde"
        ),
        "abc\nd"
    );
}

#[test]
fn a_reader_outside_every_block_leaves_the_tape_for_the_next() {
    assert_eq!(tapes("READC READC DO { COPY }", "t", 1, "ab"), "abt");
}

#[test]
fn the_largest_numbers_compare_exactly() {
    let code = "IFLT! 9223372036854775806, 9223372036854775807 { TILDE } IFLT! -9223372036854775807, -9223372036854775807 { TERP }";
    assert_eq!(printed("", code), "~");
}

#[test]
fn strings_that_are_both_literals_can_be_compared() {
    assert_eq!(
        printed(
            "",
            r#"IFEQ! "ab", "ab" { PRINA 1 } IFEQ! "ab", "a" { PRINA 2 } IFEQ! "ab", "ac" { PRINA 3 }"#
        ),
        "1"
    );
}

#[test]
fn a_lone_default_clause_takes_every_count() {
    assert_eq!(printed("", "CASER! [ DEFAULT [ TILDE ] ] CASER! { }"), "~");
}
