//! The five readers.

use std::io::{self, Read};

use sixmat_runtime::{Cause, Input, Options, Program};

use crate::support::lifetimes;

fn tapes(program: &str, input: &str) -> Vec<String> {
    lifetimes(program, "", input, 10).0
}

fn output(program: &str, input: &mut dyn Input, strip_newline: bool) -> String {
    let mut options = Options::default();
    (options.max_lifetimes, options.strip_newline) = (Some(5), strip_newline);
    let mut output = Vec::new();
    Program::parse(program)
        .unwrap()
        .run(&options, input, &mut output)
        .unwrap();
    String::from_utf8(output).unwrap()
}

/// Gives one byte at a time, and claims to be an idle terminal once `typed` is used up.
struct Terminal {
    typed: &'static [u8],
}

impl Read for Terminal {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(!self.typed.is_empty(), "this read would wait");
        self.typed.read(&mut buffer[..1])
    }
}

impl Input for Terminal {
    fn would_wait(&mut self) -> bool {
        self.typed.is_empty()
    }
}

#[test]
fn the_end_of_input_crashes_every_reader_but_one() {
    for name in [
        "read-char",
        "read-line",
        "read",
        "read-preserving-whitespace",
    ] {
        assert_eq!(
            lifetimes(&format!("~/{name}/"), "", "", 1).1,
            Some(Cause::EndOfInput)
        );
    }
    assert_eq!(lifetimes("~/read-char-no-hang/", "", "", 1).1, None);
}

#[test]
fn a_line_keeps_its_ending_unless_it_is_stripped() {
    let input = b"a\rb\r\nc\nd\r";
    assert_eq!(
        output("[~/read-line/]", &mut &input[..], false),
        "[a\rb\r\n][c\n][d\r]"
    );
    assert_eq!(
        output("[~/read-line/]", &mut &input[..], true),
        "[a\rb][c][d\r]"
    );
}

#[test]
fn invalid_utf8_reads_as_the_replacement_character() {
    assert_eq!(
        output("~/read-char/", &mut &b"\xffa\xe6\xbcb\xe6"[..], false),
        "\u{fffd}a\u{fffd}b\u{fffd}"
    );
}

#[test]
fn an_idle_terminal_is_not_waited_for() {
    let mut terminal = Terminal {
        typed: "漢a".as_bytes(),
    };
    assert_eq!(
        output("[~/read-char-no-hang/]", &mut terminal, false),
        "[漢][a][][][]"
    );
}

#[test]
fn read_takes_the_extent_of_one_object() {
    let objects = [
        " a ",
        "(b \")\" ;)\n#\\))",
        "#|#|c|#|#'|d e| ",
        "`(,@f)",
        "#+sbcl g #.(quit)",
    ];
    assert_eq!(tapes("~/read/", &objects.concat()), objects);
}

#[test]
fn read_refuses_what_starts_no_object() {
    for input in [")", ",a", "`,@a", "#<a>", "a\x01"] {
        assert_eq!(
            lifetimes("~/read/", "", input, 1).1,
            Some(Cause::MalformedInput),
            "{input}"
        );
    }
}

#[test]
fn only_read_line_echoes_a_character_that_was_put_back() {
    assert_eq!(tapes("~/read/", "a(b)"), ["a(", "b)"]);
    assert_eq!(
        tapes("~/read-preserving-whitespace/|~:*~/read-char/", "a b"),
        ["a |"]
    );
    assert_eq!(tapes("~/read/|~:*~/read-line/", "a(b"), ["a(|(b"]);
}

#[test]
fn deeply_nested_input_is_one_object() {
    let input = "(".repeat(100_000) + &")".repeat(100_000);
    assert_eq!(tapes("~/read/", &input), [input]);
}

#[test]
fn input_cannot_be_read_into_a_buffer() {
    assert_eq!(
        lifetimes("~<~/read-char/~>", "", "a", 1).1,
        Some(Cause::ReadWhileBuffering)
    );
}
