//! `sixmat run`, on 5MAT and 6MAT.

use std::io::{Read, Write};
use std::process::Child;

use crate::support::{Scratch, command};

const ENGINES: [&str; 3] = ["auto", "reference", "native"];

fn start(scratch: &Scratch, arguments: &[&str]) -> Child {
    command(&scratch.path(""), arguments).spawn().unwrap()
}

fn read_exactly(child: &mut Child, length: usize) -> String {
    let mut bytes = vec![0; length];
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut bytes)
        .unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn a_closed_pipe_ends_a_run_quietly() {
    let scratch = Scratch::with("yes.5mat", "y~%");
    for engine in ENGINES {
        let mut child = start(&scratch, &["run", "yes.5mat", "--engine", engine]);
        assert_eq!(read_exactly(&mut child, 4), "y\ny\n");
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(0), Vec::new()),
            "{engine}"
        );
    }
}

#[test]
fn a_prompt_is_shown_before_the_wait_for_input() {
    let scratch = Scratch::with("ask.6mat", "INIT { PRINA \"name? \" } DO { READL }");
    for engine in ENGINES {
        let mut child = start(&scratch, &["run", "ask.6mat", "--engine", engine]);
        assert_eq!(read_exactly(&mut child, 6), "name? ");
        child.stdin.take().unwrap().write_all(b"Ada\n").unwrap();
        assert_eq!(child.wait_with_output().unwrap().stdout, b"Ada\n");
    }
}

#[test]
fn output_is_shown_although_the_program_then_computes_for_ever() {
    let scratch = Scratch::with("busy.6mat", "INIT { PRINA \"done\" } DO { PRFF }");
    for engine in ENGINES {
        let mut child = start(&scratch, &["run", "busy.6mat", "--engine", engine]);
        assert_eq!(read_exactly(&mut child, 4), "done");
        child.kill().unwrap();
        child.wait().unwrap();
    }
}

#[test]
fn every_engine_gives_the_same_crash_note() {
    let scratch = Scratch::with(
        "shrink.6mat",
        "INIT { PRINA \"abcd\" }\nDO {\n    SKIP\n    COPY 2\n}\n",
    );
    let [first, rest @ ..] =
        ENGINES.map(|engine| scratch.sixmat(&["run", "shrink.6mat", "--engine", engine], ""));
    assert_eq!((first.status, first.stdout.as_str()), (0, "abcdbc"));
    assert!(
        first.stderr.contains("shrink.6mat:4:5") && first.stderr.contains("lifetime 3"),
        "{first:?}"
    );
    assert!(
        rest.iter().all(|other| other.stderr == first.stderr),
        "{rest:?}"
    );
}

#[test]
fn every_engine_stops_at_the_memory_limit() {
    let scratch = Scratch::with("grow.6mat", "INIT { PRFF } DO { COPY $R GOTO 0 COPY $R }");
    for engine in ENGINES {
        let finished = scratch.sixmat(
            &[
                "run",
                "grow.6mat",
                "--max-memory",
                "64K",
                "--engine",
                engine,
            ],
            "",
        );
        assert_eq!(finished.status, 3);
        assert!(finished.stderr.contains("64 KiB"), "{finished:?}");
    }
}

#[test]
fn a_given_tape_and_input_file_are_used() {
    let scratch =
        Scratch::with("join.6mat", "DO { COPY 2 READL PRINC '.' }").and("input.txt", "line\r\n");
    let finished = scratch.sixmat(
        &[
            "run",
            "join.6mat",
            "--tape",
            "a\\fb",
            "--in",
            "input.txt",
            "--strip-newline",
            "--whole-tape",
        ],
        "",
    );
    assert_eq!(
        (finished.stdout.as_str(), finished.stderr.as_str()),
        ("a\x0Cline.", "")
    );
}

#[test]
fn the_language_comes_from_the_extension_in_any_case_or_from_the_option() {
    let scratch = Scratch::with("UP.5MAT", "a").and("plain.txt", "b");
    assert_eq!(
        scratch
            .sixmat(&["run", "UP.5MAT", "--max-lifetimes", "1"], "")
            .stdout,
        "a"
    );
    assert_eq!(
        scratch
            .sixmat(
                &["run", "plain.txt", "--lang", "5mat", "--max-lifetimes", "1"],
                ""
            )
            .stdout,
        "b"
    );
    assert_eq!(scratch.sixmat(&["run", "plain.txt"], "").status, 2);
    assert_eq!(scratch.sixmat(&["run", "absent.5mat"], "").status, 1);
}
