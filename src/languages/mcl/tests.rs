use std::collections::VecDeque;

use proptest::prelude::proptest;

use super::machine::MclMachine;
use super::{Mcl, Program, Warnings};
use crate::languages::support::testing::{Case, printed};
use crate::languages::support::{Machine, Progress, Stop};
use crate::source::FileId;
use crate::testing::seeded;

/// Prints the top five items, each with a space after it.
const SHOW: &str = "o48*O o48*O o48*O o48*O o48*O";

fn mcl<'a>(source: &str) -> Case<'a> {
    Case::new(&Mcl, source)
}

/// The top of the stack that `case` leaves, topmost first.
fn stack_after(source: &str, input: &str) -> String {
    mcl(&format!("{source} {SHOW}"))
        .input(input)
        .prints()
        .trim_end()
        .to_owned()
}

#[test]
fn the_top_is_the_right_operand() {
    assert_eq!(stack_after("92- 92/ 92m 92p", ""), "81 1 4 7");
    assert_eq!(stack_after("47xV 4xv", ""), "7");
}

#[test]
fn division_rounds_down() {
    assert_eq!(stack_after("09-2/ 09-2m 902-/ 902-m", ""), "-1 -5 1 -5");
}

#[test]
fn numbers_outgrow_a_word_and_shrink_back() {
    assert_eq!(
        stack_after("279*pd $u $u $dd^- ", ""),
        "-2 9223372036854775809 9223372036854775808 9223372036854775807"
    );
}

#[test]
fn a_command_that_cannot_run_keeps_its_operands() {
    for (source, stack) in [
        ("40/", "0 4"),
        ("40m", "0 4"),
        ("40dp", "-1 4"),
        ("4+", "4"),
        ("4xV", "4"),
        ("4xv", "4"),
        ("4q", "4"),
        ("0dO", "-1"),
        ("4Ii", "4"),
    ] {
        assert_eq!(stack_after(source, ""), stack, "{source}");
    }
}

#[test]
fn the_mediums_keep_their_values() {
    assert_eq!(
        stack_after("1Q2Q 3R 4xT x> 5xT x<x< q q r xt x>xt", ""),
        "5 4 3 2 1"
    );
    assert_eq!(stack_after("0d6xV 999*p7xV 0dxv 999*pxv", ""), "7 6");
}

#[test]
fn variables_survive_the_growth_of_their_lists() {
    // Sets n and -n to n + 1, from 729 down to 1, and then adds them all up.
    let fill = "93pw $$uxV 0^-^uxV d:_";
    assert_eq!(
        mcl(&format!("{fill} 93pw $xvr+R 0^-xvr+R d: ro")).prints(),
        (729 * 732).to_string()
    );
    assert_eq!(stack_after("99*5xV 93pw $99*+1xV d:_ 99*xv", ""), "5");
}

#[test]
fn a_sign_without_digits_stays_in_the_input() {
    assert_eq!(stack_after("iiIi", " +12\n-x"), "45 12");
}

#[test]
fn broken_utf8_reads_as_the_replacement_character() {
    assert_eq!(
        mcl("IOIOIO").input(b"\xE2\x82a\xFF").prints(),
        "\u{FFFD}a\u{FFFD}"
    );
}

#[test]
fn open_structures_close_at_the_end() {
    assert_eq!(mcl("1?2o").max_steps(4).prints(), "2");
    assert_eq!(mcl("4w$od").prints(), "4321");
    assert_eq!(mcl("7o ?8o").max_steps(3).prints(), "7");
}

#[test]
fn comments_go_in_order_and_whitespace_goes_last() {
    assert_eq!(
        mcl("1o x] 2o x[ x[ x] 3o x\\ x[ \n x] 4o\n5o x \n h 6o").prints(),
        "235"
    );
    assert_eq!(mcl("1o xx[ x]\\ 2o\n3o xxx 4o5 6o").prints(), "136");
}

#[test]
fn warnings_point_through_comments_at_the_source() {
    let case = mcl("x[ é x] é : w x\\ z\nx x[ x]y xx1");
    let expected = [
        ("W0701", "é"),
        ("W0703", ":"),
        ("W0704", "w"),
        ("W0701", "x x[ x]y"),
        ("W0702", "xx1"),
    ];
    assert_eq!(case.check(), expected);
}

#[test]
fn fused_commands_each_count_as_a_step() {
    assert_eq!(mcl("99*1+o").max_steps(6).prints(), "82");
    assert_eq!(mcl("99*1+o").max_steps(5).run().ending, Err("E0801"));
    assert_eq!(mcl("1w").max_steps(1_000_000).run().ending, Err("E0801"));
}

#[test]
fn every_medium_counts_against_the_memory_limit() {
    for source in [
        "9999*pp", "2w$*:", "1w$:", "1w$@:", "1w$Q:", "1wx>:", "1w$$xVu:",
    ] {
        assert_eq!(
            mcl(source).max_memory(32 << 10).run().ending,
            Err("E0802"),
            "{source}"
        );
    }
    assert_eq!(
        mcl("i")
            .input(&"9".repeat(1 << 16))
            .max_memory(32 << 10)
            .run()
            .ending,
        Err("E0802")
    );
}

#[test]
fn dropped_numbers_give_their_memory_back() {
    assert_eq!(mcl("94pw 999*p_ d:o").max_memory(4 << 10).prints(), "0");
}

#[test]
fn nesting_and_extended_commands_have_no_limit() {
    let size = 20_000;
    assert_eq!(
        mcl(&format!(
            "1{}{}{}o",
            "?".repeat(size),
            "x".repeat(size),
            "2".repeat(size)
        ))
        .prints(),
        "1"
    );
}

/// What `source` prints in its first 2000 steps, when they are taken `stride` at a time.
fn printed_in_strides(source: &str, stride: u64) -> String {
    let program = Program::parse(FileId::BUILT_IN, source, &mut Warnings::default());
    printed(|host| {
        let mut machine = MclMachine::new(&program);
        for _ in 0..2000 / stride {
            if machine.advance(stride, host)? != Progress::Paused {
                break;
            }
        }
        Ok::<_, Stop>(())
    })
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn fusing_changes_nothing(source in "([0-9]{1,3}|[-+/mud_$%@^oRr?:]|[0-9][*p]|xv|xV){0,40}") {
        let source = format!("{source}{}{SHOW}", ":".repeat(40));
        assert_eq!(printed_in_strides(&source, 2000), printed_in_strides(&source, 1));
    }

    #[test]
    fn the_stack_rolls_at_any_depth(source in "[0-9]{0,20}[0-9@@%_]{0,60}") {
        let mut model = VecDeque::new();
        for command in source.chars() {
            match (command, model.len()) {
                ('@', 1..) => model.rotate_right(1),
                ('%', depth @ 2..) => model.swap(depth - 1, depth - 2),
                ('_', _) => drop(model.pop_back()),
                ('0'..='9', _) => model.push_back(command),
                _ => {}
            }
        }
        assert_eq!(mcl(&(source + &"o".repeat(80))).prints(), model.iter().rev().collect::<String>());
    }

    #[test]
    fn any_text_is_a_program(source in "(x|x\\[|x\\]|x\\\\|[ -~\n]|\\PC){0,60}") {
        let case = mcl(&source).max_steps(1000).max_memory(4 << 10);
        assert!(case.check().iter().all(|(code, _)| code.starts_with('W')));
        assert!(matches!(case.run().ending, Ok(0) | Err("E0801" | "E0802")));
    }
}
