//! Runs that pause.

use std::io;

use sixmat::{Ending, Program, Run, Status};

use crate::program;

const SUM: &str = include_str!("../../examples/matrexp/sum.matrexp");
const TRIANGLE: &str = include_str!("../../examples/matrexp/triangle.matrexp");

fn start(program: &Program) -> Run {
    program.start().into_result().unwrap()
}

/// Runs `stride` steps at a time, and gives `portion` bytes of input whenever more is needed.
fn drive(program: &Program, input: &str, stride: u64, portion: usize) -> (Vec<u8>, u64, Ending) {
    let (mut run, mut output) = (start(program), Vec::new());
    let mut portions = input.as_bytes().chunks(portion);
    loop {
        match run.advance(stride, &mut output).unwrap() {
            Status::Ended(ending) => return (output, run.steps(), ending),
            Status::NeedsInput => match portions.next() {
                Some(bytes) => run.give_input(bytes),
                None => run.end_input(),
            },
            _ => {}
        }
    }
}

#[test]
fn pausing_for_steps_or_for_input_changes_neither_output_nor_the_count_of_steps() {
    for (name, source, input) in [
        ("a.5mat", "~/read-line/~:*~/read-char/|", "één\nü2\n3"),
        (
            "a.6mat",
            include_str!("../../examples/addition.6mat"),
            "995\n17\n",
        ),
        ("a.mcl", "i i + o IO IO i o", " -120\n345é€"),
        ("a.matag", "[[0, 0, 0]]\n\n<:><>", "abcde"),
        ("a.matrexp", SUM, "10.25 +2.5 .125 0"),
        ("a.matrexp", TRIANGLE, "4"),
    ] {
        let program = program(name, source);
        let mut expected = Vec::new();
        program.run(input.as_bytes(), &mut expected).unwrap();
        assert!(!expected.is_empty(), "{name}");
        let (_, steps, _) = drive(&program, input, u64::MAX, usize::MAX);
        for (stride, portion) in [(1, 1), (1, 100), (3, 2), (u64::MAX, 1)] {
            let (output, count, ending) = drive(&program, input, stride, portion);
            assert_eq!(
                (&output, count),
                (&expected, steps),
                "{name} by {stride} and {portion}"
            );
            assert!(matches!(ending, Ending::Finished(0)), "{name}: {ending:?}");
        }
    }
}

#[test]
fn a_prompt_is_output_before_the_run_waits() {
    let mut run = start(&program("ask.6mat", r#"INIT { PRINA "? " } DO { READL }"#));
    let mut output = Vec::new();
    for _ in 0..2 {
        assert!(matches!(
            run.advance(9, &mut output),
            Ok(Status::NeedsInput)
        ));
        assert_eq!((&output[..], run.steps()), (&b"? "[..], 1));
    }
}

#[test]
fn waiting_for_input_spends_none_of_the_limit_on_steps() {
    let ending = |limit| drive(&program("a.mcl", "iio").max_steps(limit), "12 34", 1, 1).2;
    assert!(matches!(ending(3), Ending::Finished(0)));
    assert!(matches!(ending(2), Ending::LimitReached(_)));
}

#[test]
fn each_ending_says_what_the_command_would() {
    let ending = |program: Program| drive(&program, "", 100, 1).2;
    let crashed = ending(program("a.5mat", "~a~a"));
    assert!(matches!(&crashed, Ending::Crashed(note) if note.message.contains("lifetime 1")));
    let failed = ending(program("a.matag", ">"));
    assert!(matches!(&failed, Ending::Failed(error) if error.is_error()));
    for (name, source) in [
        ("a.5mat", "~{~a~:*~a~}x"),
        ("a.mcl", "1w$:"),
        ("a.matag", "[[1]]"),
    ] {
        let limit = if name == "a.matag" { 1 } else { 4096 };
        let limited = ending(program(name, source).max_memory(limit));
        assert!(matches!(limited, Ending::LimitReached(_)), "{name}");
        assert!(
            limited
                .diagnostic()
                .unwrap()
                .message
                .contains("memory limit")
        );
    }
}

#[test]
fn an_ended_run_stays_ended_even_if_its_last_output_failed() {
    let mut run = start(&program("a.mcl", "7o"));
    let mut full: &mut [u8] = &mut [];
    assert!(run.advance(9, &mut full).is_err());
    assert!(matches!(
        run.advance(9, &mut io::sink()),
        Ok(Status::Ended(Ending::Finished(0)))
    ));
    assert_eq!(run.steps(), 2);
}

#[test]
fn a_paused_run_shows_its_tape_or_its_next_command() {
    let mut run = start(&program("a.5mat", "~{~a~}é").first_tape("ab"));
    run.advance(2, &mut io::sink()).unwrap();
    assert_eq!(run.tape(usize::MAX).unwrap().text, "abéé");
    let mut run = start(&program("a.mcl", "1 2\n+ o"));
    run.advance(2, &mut io::sink()).unwrap();
    assert_eq!((run.place().unwrap().line, run.tape(9)), (2, None));
}

#[test]
fn a_4mat_program_takes_arguments_and_waits_for_input() {
    let arguments = sixmat::format::read::words("2 unused").unwrap();
    let mut run = start(&program("a.4mat", "~:r: ~/read-line/").arguments(arguments));
    let mut output = Vec::new();
    run.give_input(b"half");
    assert!(matches!(
        run.advance(1, &mut output).unwrap(),
        Status::NeedsInput
    ));
    run.give_input(b" a line\n");
    assert!(matches!(
        run.advance(1, &mut output).unwrap(),
        Status::Ended(Ending::Finished(0))
    ));
    assert_eq!(output, b"second: half a line\n");
}
