//! What `--emit lisp` and `--emit c` both promise.

use std::io::{Read, Write};

use super::{GCC, Host, outside, outside_command};
use crate::support::Scratch;

const HOSTS: [Host; 3] = [Host::Clisp, Host::Sbcl, GCC];
const GREETING: &str = "INIT { PRINA \"hé\" } DO { CRASH }";

#[test]
fn the_extension_of_the_output_chooses_what_is_written() {
    let scratch = Scratch::with("a.6mat", GREETING);
    for (options, file, opening) in [
        (&["-o", "b.lisp"][..], "b.lisp", ";;; A 5MAT program"),
        (&["-o", "b.C"], "b.C", "/* A 5MAT program"),
        (&["-o", "b.6mat"], "b.6mat", "INIT"),
        (&["-o", "b.txt"], "b.txt", "~:["),
        (&["-o", "raw.c", "--emit", "5mat"], "raw.c", "~:["),
        (&["--emit", "lisp"], "a.lisp", ";;; A 5MAT program"),
        (&["--emit", "c"], "a.c", "/* A 5MAT program"),
    ] {
        assert_eq!(
            scratch
                .sixmat(&[&["compile", "a.6mat"], options].concat(), "")
                .status,
            0
        );
        assert!(scratch.read(file).starts_with(opening), "{options:?}");
    }
}

#[test]
fn a_5mat_file_is_translated_beside_itself_and_never_over_itself() {
    let scratch = Scratch::with("a.5mat", "~?");
    let compile =
        |options: &[&str]| scratch.sixmat(&[&["compile", "a.5mat"], options].concat(), "");
    assert_eq!(compile(&["--emit", "c"]).status, 0);
    assert_eq!(compile(&["--emit", "c", "-o", "a.5mat"]).status, 2);
    assert!(scratch.path("a.c").exists() && scratch.read("a.5mat") == "~?");
}

#[test]
#[ignore = "needs GNU CLISP, SBCL and gcc"]
fn text_stays_text() {
    let source = r#"func main() { print "\"\\ ??/ */ /* |# #. ; ) %s ~a é█😀↡\r\n"; }"#;
    for host in HOSTS {
        let name = "*?? \"é.7mat";
        let ran = host.assert_agrees(&Scratch::with(name, source), name, &[], b"");
        assert_eq!(ran.stdout, "\"\\ ??/ */ /* |# #. ; ) %s ~a é█😀↡\r\n");
    }
}

#[test]
#[ignore = "needs GNU CLISP, SBCL and gcc"]
fn input_is_utf_8_with_its_returns_kept_and_its_faults_replaced() {
    let input = b"a\r\n\xc3\xa9\r\xf0\x9f\x98\x80\xff\xe2\x82x\xed\xa0\x80\n\0y\xe2\x82";
    let source = "~/read-char/~:*~/cl:read-line/~:*~/read-char-no-hang/";
    for host in HOSTS {
        let ran = host.assert_agrees(&Scratch::with("a.5mat", source), "a.5mat", &[], input);
        assert_eq!(ran.stdout, String::from_utf8_lossy(input));
    }
}

#[test]
#[ignore = "needs GNU CLISP, SBCL and gcc"]
fn a_failure_is_one_line_with_its_place_and_status_1() {
    let source = "func main() {\n    print \"so far\";\n    print 1 / Int(read_line());\n}";
    for host in HOSTS {
        let scratch = Scratch::with("é.7mat", source);
        let ran = host.assert_agrees(&scratch, "é.7mat", &[], b"0\n");
        assert_eq!((&*ran.stdout, ran.status), ("so far", 1));
        assert!(ran.stderr.starts_with("é.7mat:3:"), "{ran:?}");
        assert!(ran.stderr.ends_with(": division by zero\n") && ran.stderr.lines().count() == 1);
    }
}

#[test]
#[ignore = "needs GNU CLISP, SBCL and gcc"]
fn a_failure_can_have_a_text_of_the_programs_own() {
    let scratch = Scratch::with("a.7mat", r#"func main() { fail("no " + read_line()); }"#);
    for host in HOSTS {
        let ran = host.assert_agrees(&scratch, "a.7mat", &[], "thé\n".as_bytes());
        assert!(ran.stderr.starts_with("a.7mat:1:15: "), "{ran:?}");
        assert!(ran.stderr.ends_with(": no thé\n"), "{ran:?}");
    }
}

#[test]
#[ignore = "needs GNU CLISP, SBCL and gcc"]
fn the_options_are_those_of_run_and_others_are_refused() {
    let scratch = Scratch::with("a.5mat", "~{~c~}~|*");
    for host in HOSTS {
        let command = host.prepare(&scratch, "a.5mat");
        let run = |options: &[&str]| outside(&scratch, &[&command, options].concat(), "");
        assert_eq!(run(&["--max-lifetimes", "3"]).stdout, "***");
        assert_eq!(
            run(&["--whole-tape", "--max-lifetimes", "2"]).stdout,
            "\x0c*\x0c*\x0c*"
        );
        assert_eq!(run(&["--max-lifetimes", "-1"]).status, 2);
        assert_eq!(run(&["--fast"]).status, 2);
    }
}

#[test]
#[ignore = "needs GNU CLISP, SBCL and gcc"]
fn a_prompt_is_seen_before_the_wait_and_a_closed_pipe_is_a_normal_end() {
    let source =
        r#"func main() { print "?"; Str line = read_line(); while (TRUE) { print line; } }"#;
    let scratch = Scratch::with("a.7mat", source);
    for host in HOSTS {
        let mut child = outside_command(&scratch, &host.prepare(&scratch, "a.7mat"))
            .spawn()
            .unwrap();
        let (mut output, mut seen) = (child.stdout.take().unwrap(), [0; 3]);
        output.read_exact(&mut seen[..1]).unwrap();
        child.stdin.take().unwrap().write_all(b"y\n").unwrap();
        output.read_exact(&mut seen[1..]).unwrap();
        drop(output);
        let ended = child.wait_with_output().unwrap();
        assert_eq!((&seen, ended.status.code()), (b"?yy", Some(0)), "{host:?}");
        assert_eq!(String::from_utf8_lossy(&ended.stderr), "");
    }
}

#[test]
#[ignore = "needs GNU CLISP, SBCL and gcc"]
fn no_function_but_a_reader_is_called() {
    let scratch = Scratch::with("a.5mat", "~:[a~;~:*~/list/b~]");
    for host in HOSTS {
        let ran = host.assert_agrees(&scratch, "a.5mat", &["--max-lifetimes", "3"], b"");
        assert_eq!(ran.stdout, "a");
    }
}

#[test]
#[ignore = "needs GNU CLISP and SBCL"]
fn a_lisp_object_is_passed_over_and_not_evaluated() {
    let scratch = Scratch::with("a.5mat", "~/read/|");
    for host in [Host::Clisp, Host::Sbcl] {
        let ran = host.assert_agrees(&scratch, "a.5mat", &[], b"(a:b #.(quit) \"x)\")word(");
        assert_eq!(ran.stdout, "(a:b #.(quit) \"x)\")|word(|");
        // This file has every part of the driver, so SBCL's compiler would warn of a fault in any.
        assert_eq!(ran.stderr, "");
    }
}

#[test]
#[ignore = "needs ECL"]
fn another_lisp_says_that_it_cannot_run_the_program() {
    let scratch = Scratch::with("a.6mat", GREETING);
    scratch.sixmat(&["compile", "a.6mat", "--emit", "lisp"], "");
    let ran = outside(&scratch, &["ecl", "--shell", "a.lisp"], "");
    assert_eq!((&*ran.stdout, ran.status), ("", 1));
    assert!(ran.stderr.contains("CLISP or SBCL"), "{ran:?}");
}
