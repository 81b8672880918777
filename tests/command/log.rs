//! `sixmat run --log`, and the `~!` directives.

use crate::support::Scratch;

const LOGGING: &str = "~:[a~%b~;~:*~1{~'h,,5,v,#!~c~c~:!~@!~:@!~?~}~]";

#[test]
fn every_engine_gives_the_same_log_and_output() {
    for engine in ["auto", "reference", "native"] {
        let scratch = Scratch::with("a.5mat", LOGGING);
        let finished = scratch.sixmat(&["run", "a.5mat", "--log", "log", "--engine", engine], "");
        assert_eq!((finished.stdout + &finished.stderr), "a\nb");
        assert_eq!(
            scratch.read("log"),
            "h 5a3\ntape: a\\nb\n         ^ pointer at 2 of 3\nprinted: a\\n\n"
        );
    }
}

#[test]
fn a_log_is_added_to_unless_the_run_reads_it() {
    let scratch = Scratch::with("a.5mat", "~'x!~?").and("log", "earlier\n");
    scratch.sixmat(&["run", "a.5mat", "--log", "log"], "");
    assert_eq!(scratch.read("log"), "earlier\nx\n");
    assert_eq!(
        scratch
            .sixmat(&["run", "a.5mat", "--log", "a.5mat"], "")
            .status,
        2
    );
    assert_eq!(scratch.read("a.5mat"), "~'x!~?");
}

#[test]
fn without_a_log_the_directive_crashes_and_names_the_option() {
    let finished = Scratch::with("a.5mat", "a~!").sixmat(&["run", "a.5mat"], "");
    assert_eq!(finished.stdout, "");
    assert!(finished.stderr.contains("`--log`"), "{}", finished.stderr);
}

#[test]
fn the_optimiser_leaves_what_a_log_would_show() {
    let scratch = Scratch::with(
        "a.6mat",
        "INIT { PRINA \"ab\" } DO { SKIP |~:!| BACK CRASH }",
    );
    scratch.sixmat(&["run", "a.6mat", "--log", "log"], "");
    assert_eq!(
        scratch.read("log"),
        "tape: ab\n       ^ pointer at 1 of 2\n"
    );
}

#[test]
fn a_traced_program_logs_each_instruction_that_was_written() {
    let scratch = Scratch::with(
        "a.6mat",
        "INIT { PRINA \"ab\" } DO { IFEQ! $V, 'a' { COPY } }",
    );
    let compiled = scratch.sixmat(&["compile", "a.6mat", "--debug-trace"], "");
    assert_eq!((compiled.status, compiled.stderr), (0, String::new()));
    let finished = scratch.sixmat(
        &["run", "a.5mat", "--log", "log", "--max-lifetimes", "2"],
        "",
    );
    assert_eq!(finished.stdout, "abb");
    let log = scratch.read("log");
    let names = log
        .lines()
        .filter(|line| line.starts_with(char::is_uppercase));
    assert_eq!(
        Vec::from_iter(names),
        ["INIT", "PRINA", "DO", "INIT", "DO", "IFEQ!", "COPY"]
    );
    assert!(log.ends_with("COPY\ntape: ab\n       ^ pointer at 1 of 2\nprinted: \n"));
}
