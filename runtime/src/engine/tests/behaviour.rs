//! What random programs seldom reach: large alphabets, deep nesting, limits and timely output.

use std::io::{self, Read, Write};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Duration;

use super::idioms::Case;
use super::{Passes, interpreting, observe};
use crate::engine::choice::Strategy;
use crate::{Cause, Ending, Engine, Input, Options, Program};

/// Checks both fast engines against the reference engine, and returns how the run ended.
fn check(case: &Case) -> Ending {
    let expected = observe(case, Strategy::of(Engine::Reference));
    for engine in [Engine::Native, Engine::Auto] {
        let observed = observe(case, Strategy::of(engine));
        assert!(
            observed == expected,
            "{engine:?} ended with {:?}, not {:?}",
            observed.0,
            expected.0
        );
    }
    expected.0
}

fn case(program: &str, tape: &str, input: &str, lifetimes: u64) -> Case {
    Case {
        program: program.into(),
        tape: tape.into(),
        input: input.into(),
        lifetimes,
        whole_tape: true,
        longest_tape: 1 << 24,
    }
}

fn cause(ending: &Ending) -> Option<Cause> {
    match ending {
        Ending::Crashed(crash) => Some(crash.cause),
        _ => None,
    }
}

fn dump(program: &str) -> String {
    Program::parse(program)
        .unwrap()
        .dump_ir(&Options::default())
}

#[test]
fn an_endless_loop_is_caught_whatever_loops_it_passes_over() {
    for inner in ["~@{~*~:}", "~#@{~?~:}", "~9@{~*~:}"] {
        let program = format!("~1{{~@{{~#[{inner}~]~}}~1@{{~@(~)~}}~}}");
        let ending = check(&case(&program, "abc", "", 1));
        assert_eq!(cause(&ending), Some(Cause::EndlessLoop), "{program}");
    }
}

#[test]
fn a_tape_too_large_for_the_warm_up_is_made_again_from_the_same_input() {
    let program = "~/read-char/~600000,,,'-:@<é~;~;x~>";
    assert_eq!(check(&case(program, "", "pq", 2)), Ending::LifetimeLimit);
}

#[test]
fn input_may_bring_more_characters_than_a_byte_has_codes() {
    let input: String = ('\u{4e00}'..'\u{4f40}')
        .rev()
        .step_by(2)
        .chain('α'..='ω')
        .collect();
    // Each lifetime reads a character, and marks those of the tape that are not above the next.
    let program = "~/read-char/~:*~1{~20@{~#,1^~v,'<^~:*~c~:*~<~'\\x00,v,v^<~>~:*~}~}";
    assert_eq!(
        cause(&check(&case(program, "", &input, 1_000))),
        Some(Cause::EndOfInput)
    );
}

#[test]
fn a_replayed_lifetime_reads_the_same_input_again() {
    let input = format!("{}\nrest\n", "long line ".repeat(5_000));
    assert_eq!(
        cause(&check(&case("~/read-line/~.", "", &input, 9))),
        Some(Cause::EndOfInput)
    );
}

#[test]
fn a_long_first_lifetime_is_taken_over_without_losing_its_input() {
    let case = case("~/read-line/~:*~100000@{x~:}", "", "one\ntwo\n", 1);
    assert_eq!(check(&case), Ending::LifetimeLimit);
}

#[test]
fn the_memory_limit_is_reached_at_the_same_directive() {
    for (program, longest_tape) in [
        ("~1{~@{~c~:*~c~}~}", 4_096),
        ("~1{~@{~c~}~<dropped~0^~>x~}", 1_100),
        ("~9000%", 8_999),
    ] {
        let ending = check(&Case {
            longest_tape,
            ..case(program, &"a".repeat(1_024), "", 100)
        });
        assert!(matches!(ending, Ending::MemoryLimit { .. }), "{program}");
    }
}

#[test]
fn the_memory_limit_hands_over_the_last_whole_tape() {
    for engine in [Engine::Reference, Engine::Auto, Engine::Native] {
        let options = Options {
            engine,
            max_memory: 8 * 500,
            ..Options::default()
        };
        let program = Program::parse("~{~c~}abc").unwrap();
        let (_, tape) = program
            .run_keeping_tape(&options, &mut io::empty(), &mut io::sink())
            .unwrap();
        assert_eq!(tape, Some("abc".repeat(166)));
    }
}

#[test]
fn a_loop_that_goes_round_the_tape_is_found_endless() {
    let ending = check(&case("~1{~@{~*~#[~@*~]~}~}", &"a".repeat(20_000), "", 1));
    assert_eq!(cause(&ending), Some(Cause::EndlessLoop));
}

#[test]
fn output_longer_than_the_buffer_keeps_its_order() {
    let tape = "é123456789".repeat(10_000);
    assert_eq!(
        check(&case("~1{~*~@{~c~}~@*~c~}", &tape, "", 7)),
        Ending::LifetimeLimit
    );
}

#[test]
fn the_deepest_nesting_does_not_overflow_the_stack() {
    for (open, close) in [("~<x~#,1^", "~>"), ("~@{~*", "~}"), ("~#[~;~:;", "~]")] {
        let program = format!("~1{{{}~c{}~}}", open.repeat(9_999), close.repeat(9_999));
        let (case, strategy) = (case(&program, "abc", "", 1), interpreting(Passes::ALL));
        let expected = observe(&case, Strategy::of(Engine::Reference));
        assert!(observe(&case, strategy) == expected, "{open}");
    }
}

/// Passes on what is flushed, and fails once nobody listens.
struct Pipe(Sender<Vec<u8>>);

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .send(bytes.to_vec())
            .map_err(|_| io::ErrorKind::BrokenPipe)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Answers each prompt with itself, so it has nothing to give until the prompt has been flushed.
struct Parrot(Receiver<Vec<u8>>);

impl Read for Parrot {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0
            .try_recv()
            .map_err(io::Error::other)?
            .as_slice()
            .read(buffer)
    }
}

impl Input for Parrot {}

fn native(max_lifetimes: Option<u64>) -> Options {
    Options {
        engine: Engine::Native,
        max_lifetimes,
        ..Options::default()
    }
}

#[test]
fn output_is_flushed_before_each_wait_for_input() {
    let (sender, receiver) = channel();
    let program = Program::parse("~:[?~;~:*~/read-char/~]").unwrap();
    let mut input = Parrot(receiver);
    assert_eq!(
        program
            .run(&native(Some(50)), &mut input, &mut Pipe(sender))
            .unwrap(),
        Ending::LifetimeLimit
    );
}

#[test]
fn output_appears_during_a_silent_computation_which_a_closed_pipe_then_ends() {
    let (sender, receiver) = channel();
    // Each long lifetime outputs one dot: far too little to fill a buffer.
    let program = Program::parse("~:[~;~:*~1{~3000000@{~#:*~}~}~].").unwrap();
    std::thread::scope(|scope| {
        let run = scope.spawn(|| program.run(&native(None), &mut io::empty(), &mut Pipe(sender)));
        assert_eq!(
            receiver.recv_timeout(Duration::from_secs(60)).unwrap()[0],
            b'.'
        );
        drop(receiver);
        assert_eq!(
            run.join().unwrap().unwrap_err().kind(),
            io::ErrorKind::BrokenPipe
        );
    });
}

#[test]
fn each_spelling_of_a_search_becomes_a_scan() {
    for (body, scan) in [
        (
            "~@{~v,';^~:*~c~}",
            "scan forward until [0] is ';', copying [0]",
        ),
        (
            "~@{~';,v,';^~:*~a~}",
            "scan forward until [0] is ';', copying [0]",
        ),
        (
            "~@{~v,'`,'a^~:*~'a,'b,v^█~}",
            "scan forward while [0] is 'a', writing '█'",
        ),
        (
            "~#*~1@{~@{~#@*~#[~?~]~#@*~:*~v,';^~:*~c~:*~:}~:}",
            "scan backward until [-1] is ';', copying [-1]",
        ),
        (
            "~#*~@{~#@*~v^~#@*~v,';^~:*~:}",
            "scan backward until [-1] is ';'",
        ),
    ] {
        let dump = dump(&format!("~:[abc;~;~:*~{{{body}~0^~}}~]"));
        assert!(dump.contains(scan), "{body}\n{dump}");
    }
}

#[test]
fn a_window_becomes_a_table_whatever_its_steps_and_outputs() {
    let exact_peek = "~1@{~v,'a^~:*xy~#[~@*~:;~*~]~:}~#@*~#[~@*~#*~:;~#@*~:*~]";
    for (turn, table) in [
        (
            "~<~v,'a^x~>~<~v,'b^y~>~:*".to_owned(),
            "table forward by 1 over ([0], [1])",
        ),
        (
            "~<~v,'a^~c~>".to_owned(),
            "table forward by varying steps over ([0])",
        ),
        (format!("{exact_peek}~2*"), "table forward by 2 over ([0])"),
    ] {
        let dump = dump(&format!("~:[abc~;~:*~1{{~@{{{turn}~}}~}}~]"));
        assert!(dump.contains(table), "{turn}\n{dump}");
    }
}

#[test]
fn a_loop_with_a_short_inner_loop_gets_one_kernel_for_both() {
    for (body, kernel) in [
        ("~50@{~@{~v,';^~}~}", "pass fields that end with ';'"),
        (
            "~50@{~@{~v,';^~}(~@{~v,'a^~:*~c~})~}",
            "automaton of 3 states",
        ),
        ("~50@{~2@{~@{~v,';^~}~}~2@{~c~}~}", "automaton of 5 states"),
        ("~#@{~<~#,10,10^~1600*~>~}", "pass 1600 cells for each turn"),
        ("~#@{~1600@{~c~}~}", "copy 1600 cells for each turn"),
        ("~50@{~@{~c~:*~v,';^~}~}", "copy fields that end with ';'"),
        ("~50@{~@{~v,';^~:*~c~};~}", "copy fields that end with ';'"),
        (
            "~@{~@{~v,';^xx~},~}",
            "table forward by 1 over ([0]): 2 x 2",
        ),
    ] {
        let dump = dump(&format!("~:[abc;~;~:*~1{{{body}~}}~]"));
        assert!(dump.contains(kernel), "{body}\n{dump}");
    }
}
