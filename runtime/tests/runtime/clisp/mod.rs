//! Comparisons with GNU CLISP, which defines the language.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;

use crate::random::Generator;
use sixmat_runtime::syntax::{decode_escapes, encode_escapes};

use crate::support::lifetimes;

const LIFETIMES: usize = 3;

fn run_script(name: &str, arguments: &[&Path]) -> String {
    let script = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/runtime/clisp")
        .join(name);
    let mut command = Command::new("clisp");
    let output = command
        .args(["-q", "-norc", "-E", "UTF-8", "-C"])
        .arg(script)
        .args(arguments)
        .output()
        .expect("clisp is installed");
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

fn to_codes(text: &str) -> String {
    text.chars()
        .map(|character| u32::from(character).to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

fn from_codes(codes: &str) -> String {
    codes
        .split_whitespace()
        .map(|code| char::from_u32(code.parse().unwrap()).unwrap())
        .collect()
}

/// Checks that each program, given its input, makes the same tapes here and on CLISP.
fn assert_agreement(name: &str, jobs: &[(String, String)], count: usize) {
    let mut file = String::new();
    for (program, input) in jobs {
        writeln!(
            file,
            "(#({}) #({}) {count})",
            to_codes(&decode_escapes(program)),
            to_codes(input)
        )
        .unwrap();
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, file).unwrap();
    let answers = run_script("lifetimes.lisp", &[&path]);
    assert_eq!(answers.lines().count(), jobs.len());
    for ((program, input), answer) in jobs.iter().zip(answers.lines()) {
        let expected: Vec<_> = answer.split(';').skip(1).map(from_codes).collect();
        assert_eq!(
            lifetimes(program, "", input, count).0,
            expected,
            "{program:?} on input {input:?}"
        );
    }
}

#[test]
#[ignore = "needs clisp"]
fn random_programs_make_the_same_tapes() {
    let mut generator = Generator::new(5);
    let jobs: Vec<_> = (0..3000)
        .map(|_| (generator.program(), generator.input()))
        .collect();
    assert_agreement("programs", &jobs, LIFETIMES);
}

#[test]
#[ignore = "needs clisp"]
fn readers_take_the_same_input() {
    let mut generator = Generator::new(6);
    let readers = [
        "read",
        "read",
        "read-preserving-whitespace",
        "read-line",
        "read-char",
    ];
    let job = |_| {
        let program = format!(
            "~/{}/|~:*~/{}/",
            generator.pick(&readers),
            generator.pick(&readers)
        );
        (program, generator.input() + " a b")
    };
    assert_agreement(
        "readers",
        &(0..3000).map(job).collect::<Vec<_>>(),
        LIFETIMES,
    );
}

#[test]
#[ignore = "needs clisp"]
fn characters_have_the_same_names_cases_and_widths() {
    let sample = ('\0'..'\u{600}')
        .chain(('\u{600}'..'\u{30000}').step_by(37))
        .chain(['ⓐ', '🔔', char::MAX]);
    let sample: Vec<char> = sample
        .filter(|character| !"~↡".contains(*character))
        .collect();
    let job = |tape: &[char]| {
        let body = "~s~:*~:c~:*~3a~:*~(~c~)~:*~:(~cb~)~:*~@(~cb~)~:*~%~c~4t";
        (
            encode_escapes(&format!(
                "~:[{}~;~:*~{{{body}~}}~]",
                String::from_iter(tape)
            )),
            String::new(),
        )
    };
    assert_agreement(
        "characters",
        &sample.chunks(100).map(job).collect::<Vec<_>>(),
        2,
    );
}

#[test]
#[ignore = "needs clisp"]
fn the_character_table_is_what_clisp_generates() {
    let table = include_str!("../../../../format/src/semantics/characters.txt");
    assert!(run_script("characters.lisp", &[]).lines().eq(table.lines()));
}
