//! 4MAT through the command.

use std::fs;
use std::io::{BufRead, BufReader, Write};

use crate::support::{Finished, Scratch, assert_snapshot, command, repository, sixmat};

fn print(arguments: &[&str], input: &str) -> Finished {
    sixmat(&[&["print"], arguments].concat(), input)
}

#[test]
fn every_notation_gives_the_same_arguments() {
    let control = "~s ~r ~{~a~} ~a";
    let ways: [&[&str]; 5] = [
        &[control, "tea", "-2", "(1 nil t)", "-.5"],
        &[control, "--", "\"tea\"", "-4/2", "(1 () T)", "-0.5"],
        &[control, "--args", "'tea'", "-0x2", "(1, None, True)", "-.5"],
        &["--args-list", "['tea', -2, [1, False, True], -.5]", control],
        &["--json", control],
    ];
    for arguments in ways {
        let finished = print(
            arguments,
            r#"{"z": "tea", "y": -2, "x": [1, null, true], "w": -0.5}"#,
        );
        assert_eq!(
            finished.stdout, "\"tea\" minus two 1NILT -0.5",
            "{finished:?}"
        );
    }
}

#[test]
fn a_control_string_is_taken_exactly() {
    assert_eq!(
        print(&["- \\n↡\r\n~a\n", "-1/2"], "").stdout,
        "- \\n↡\r\n-1/2\n"
    );
    let finished = Scratch::with("a.4mat", "\\n↡~a\n").sixmat(&["run", "a.4mat", "1"], "");
    assert_eq!(finished.stdout, "\\n↡1\n");
}

#[test]
fn each_json_value_is_answered_before_the_next_arrives() {
    let mut child = command(repository(), &["print", "--json", "~r~%"])
        .spawn()
        .unwrap();
    let (mut input, output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let mut lines = BufReader::new(output).lines();
    for (value, answer) in [("[1]", "one"), ("2\n", "two")] {
        input.write_all(value.as_bytes()).unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), answer);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_bad_json_value_is_placed_and_earlier_output_is_kept() {
    for (input, status, place) in [
        ("1\n \"x\" 3", 1, "<stdin>:2:2"),
        ("1\n[2,,]", 2, "<stdin>:2:4"),
    ] {
        let finished = print(&["--json", "<~r>"], input);
        assert_eq!((&*finished.stdout, finished.status), ("<one>", status));
        assert!(finished.stderr.contains(place), "{finished:?}");
    }
}

#[test]
fn a_failure_leaves_the_old_output_file_whole() {
    let scratch = Scratch::with("old.txt", "old").and("a.4mat", "~r");
    for (rest, status) in [
        (&["x"][..], 1),
        (&["--json"], 1),
        (&["1", "--in", "old.txt"], 2),
    ] {
        let finished = scratch.sixmat(
            &[&["run", "a.4mat", "--out", "old.txt"], rest].concat(),
            "null",
        );
        assert_eq!(
            (finished.status, &*scratch.read("old.txt")),
            (status, "old")
        );
    }
    scratch.sixmat(&["run", "a.4mat", "--out", "old.txt", "--json"], "1 2");
    assert_eq!(scratch.read("old.txt"), "onetwo");
}

#[test]
fn readers_and_the_log_work_as_in_5mat() {
    let finished = print(
        &["~a~:!~/read-line/~'a,#!~@!", "x", "y", "--log", "-"],
        "typed\nmore",
    );
    assert_eq!(finished.stdout, "xtyped\n");
    assert_eq!(
        finished.stderr,
        "arguments: (\"x\" \"y\"), pointer at 1 of 2\na0\nprinted: xtyped\\n\n"
    );
    assert_eq!(print(&["~/read-line/", "x"], "").status, 1);
}

#[test]
fn other_languages_take_no_arguments() {
    assert_eq!(sixmat(&["run", "examples/hello.6mat", "1"], "").status, 2);
}

#[test]
fn the_examples_print_their_snapshots_and_have_no_warnings() {
    for name in ["bottles", "receipt", "report"] {
        let path = repository().join("examples/4mat").join(name);
        let read = |extension| fs::read_to_string(path.with_extension(extension)).unwrap();
        let arguments = sixmat::format::read::words(&read("args")).unwrap();
        let program = sixmat::Program::new("example.4mat", &read("4mat"))
            .unwrap()
            .arguments(arguments);
        let mut output = Vec::new();
        program.run(b"", &mut output).unwrap();
        assert!(program.check().is_empty(), "{name}");
        assert_snapshot(
            "transcripts",
            &format!("4mat-{name}"),
            str::from_utf8(&output).unwrap(),
        );
    }
}

#[test]
fn explain_takes_a_control_string_piece_by_piece() {
    let finished = sixmat(&["explain", "~:{~v,'.:d item~:p~#[~; and ~:;, ~]~}~q"], "");
    assert_snapshot("transcripts", "4mat-explain", &finished.stdout);
}

#[test]
fn the_page_of_directives_is_what_explain_writes() {
    let page = fs::read_to_string(repository().join("docs/directives.md")).unwrap();
    assert!(
        page == sixmat(&["explain", "4mat", "--markdown"], "").stdout,
        "run `explain 4mat --markdown` again"
    );
}

#[test]
fn the_debugger_steps_through_an_application() {
    let arguments = ["debug", "examples/4mat/bottles.4mat", "(2 1)"];
    let finished = sixmat(&arguments, "step 4\nwhere\nback 2\ncontinue\n");
    assert_snapshot("transcripts", "4mat-debug", &finished.stdout);
}
