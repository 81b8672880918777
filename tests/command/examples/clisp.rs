//! The compiled examples on GNU CLISP, which defines 5MAT.

use std::process::Command;

use sixmat_runtime::syntax::decode_escapes;

use super::{HELLO_BF, lines, output_with, quietly};
use crate::support::{Scratch, repository};

/// The first `count` tapes that CLISP makes, by the script that the runtime is tested against.
fn tapes_on_clisp(program: &str, input: &str, count: usize) -> String {
    let codes = |text: &str| lines(text.chars().map(u32::from));
    let job = format!("(#({}) #({}) {count})", codes(program), codes(input));
    let scratch = Scratch::with("job", job);
    let answer = Command::new("clisp")
        .args(["-q", "-norc", "-E", "UTF-8", "-C"])
        .arg(repository().join("runtime/tests/runtime/clisp/lifetimes.lisp"))
        .arg(scratch.path("job"))
        .output()
        .expect("clisp is installed");
    assert!(answer.status.success(), "{answer:?}");
    let answer = String::from_utf8(answer.stdout).unwrap();
    // The first word says how the run ended, and the rest are character codes.
    let words = answer
        .split([';', ' ', '\n'])
        .skip(1)
        .filter(|word| !word.is_empty());
    words
        .map(|code| char::from_u32(code.parse().unwrap()).unwrap())
        .collect()
}

#[test]
#[ignore = "needs GNU CLISP"]
fn compiled_examples_make_the_same_tapes_on_clisp() {
    let runs = [
        ("hello.6mat", "", 200),
        ("cat.6mat", "one\r\n█", 200),
        ("truth-machine.6mat", "1", 200),
        ("melt.5mat", "", 200),
        ("automaton.6mat", "", 200),
        ("fizzbuzz.6mat", "", 200),
        ("macros/rot13.6mat", "Why, Zebra?", 200),
        ("bct.6mat", "0110100\n1011\n", 200),
        ("primes.6mat", "", 120),
        ("life.6mat", "", 8),
        ("addition.6mat", "90817\r\n9999283\n1\n2", 200),
        ("calculator.6mat", "(3-10)*6/4\n1+\n", 400),
        // Loading takes a lifetime a character, so 200 tapes would not reach the first command.
        ("brainfuck.6mat", HELLO_BF, 2000),
        ("brainfuck.6mat", "[[]]<,[-.>]!\n", 200),
        // These two end well within their count. The larger 7MAT examples take CLISP minutes.
        ("7mat/fizzbuzz.7mat", "", 10_000),
        ("7mat/guess.7mat", "Ada\r\nfifty\n50\n", 10_000),
    ];
    for (name, input, count) in runs {
        let compiled = quietly("compile", name, &["-o", "-"], "");
        let program = decode_escapes(&compiled);
        let options = ["--whole-tape", "--max-lifetimes", &count.to_string()];
        let ours = output_with(name, &options, input);
        assert_eq!(tapes_on_clisp(&program, input, count), ours, "{name}");
    }
}
