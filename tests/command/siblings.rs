//! Matag, Matrexp and MCL through the command.

use std::fs;
use std::io::{Read, Write};
use std::process::Child;

use crate::support::{Scratch, command, repository, sixmat};

/// Each example, an input, and what it prints.
const EXAMPLES: [(&str, &str, &str); 14] = [
    ("matag/decipher.matag", "", "The key works.\n"),
    (
        "matag/marquee.matag",
        "",
        "Matag \natag M\ntag Ma\nag Mat\ng Mata\n Matag\n",
    ),
    ("matag/truth-machine.matag", "0", "0"),
    ("matag/vigenere.matag", "aaaaHAL", "bcdbJDM"),
    (
        "matrexp/factorial.matrexp",
        "22",
        "1124000727777607680000\n",
    ),
    ("matrexp/power.matrexp", "1.05 4", "1.21550625\n"),
    ("matrexp/sum.matrexp", "0.1 0.2 40 0", "40.3\n"),
    ("matrexp/triangle.matrexp", "3", "***\n**\n*\n"),
    ("matrexp/truth-machine.matrexp", "0", "0"),
    ("mcl/binary.mcl", "300", "100101100\n"),
    ("mcl/factors.mcl", "1980", "2\n2\n3\n3\n5\n11\n"),
    ("mcl/fibonacci.mcl", "7", "0\n1\n1\n2\n3\n5\n8\n"),
    ("mcl/gcd.mcl", "1071 462", "21\n"),
    ("mcl/pascal.mcl", "4", "1 \n1 1 \n1 2 1 \n1 3 3 1 \n"),
];

/// A Matrexp matrix with this first row, whose other rows are 1.
fn matrix(first_row: &str) -> String {
    format!("(=) [{first_row}] {}(=)", "[-] [1|||] ".repeat(3))
}

fn read_output(child: &mut Child, length: usize) -> Vec<u8> {
    let mut output = vec![0; length];
    child
        .stdout
        .as_mut()
        .unwrap()
        .read_exact(&mut output)
        .unwrap();
    output
}

#[test]
fn every_example_is_clean_and_prints_what_it_should() {
    for (name, input, expected) in EXAMPLES {
        let path = format!("examples/{name}");
        let finished = sixmat(&["run", &path], input);
        assert_eq!(
            (finished.status, &*finished.stdout),
            (0, expected),
            "{name}: {finished:?}"
        );
        assert_eq!(sixmat(&["check", &path], "").stderr, "");
    }
    let count = |folder: &str| {
        fs::read_dir(repository().join("examples").join(folder))
            .unwrap()
            .count()
    };
    assert_eq!(
        count("matag") + count("matrexp") + count("mcl"),
        EXAMPLES.len()
    );
}

#[test]
fn truth_machines_run_in_constant_memory_until_the_pipe_closes() {
    for path in [
        "examples/matag/truth-machine.matag",
        "examples/matrexp/truth-machine.matrexp",
    ] {
        let mut child = command(repository(), &["run", path, "--max-memory", "4K"])
            .spawn()
            .unwrap();
        child.stdin.take().unwrap().write_all(b"1").unwrap();
        assert!(
            read_output(&mut child, 100_000)
                .iter()
                .all(|&byte| byte == b'1')
        );
        drop(child.stdout.take());
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_prompt_is_shown_before_the_wait_for_input() {
    let scratch = Scratch::with("echo.mcl", "7o IO");
    let mut child = command(&scratch.path(""), &["run", "echo.mcl"])
        .spawn()
        .unwrap();
    assert_eq!(read_output(&mut child, 1), b"7");
    child
        .stdin
        .as_mut()
        .unwrap()
        .write_all("é".as_bytes())
        .unwrap();
    assert_eq!(read_output(&mut child, 2), "é".as_bytes());
    assert!(child.wait().unwrap().success());
}

#[test]
fn output_is_shown_while_the_program_goes_on_computing() {
    let programs = [
        ("loop.mcl", "7o 1w:".to_owned()),
        ("one-huge-step.mcl", "7o 399pp".to_owned()),
        ("loop.matag", "[[55]] [[0]] [[0,0,8,10]] >&#@".to_owned()),
        ("loop.matrexp", matrix("V1 ? 1 : o 7|!|1|")),
    ];
    for (name, source) in programs {
        let scratch = Scratch::with(name, source);
        let mut child = command(&scratch.path(""), &["run", name]).spawn().unwrap();
        assert_eq!(read_output(&mut child, 1), b"7");
        assert!(child.try_wait().unwrap().is_none(), "{name}");
        child.kill().unwrap();
        child.wait().unwrap();
    }
}

#[test]
fn failures_and_limits_keep_earlier_output() {
    let cases = [
        ("matag", "[[55]] >>", 1),
        ("mcl", "7o 9999*pp", 3),
        ("mcl", "7o 1w:", 3),
    ];
    for (language, source, status) in cases {
        let finished = sixmat(
            &["run", "-", "--lang", language, "--max-steps", "99"],
            source,
        );
        assert_eq!(
            (finished.status, &*finished.stdout),
            (status, "7"),
            "{finished:?}"
        );
        assert!(finished.stderr.contains("<stdin>:1:"), "{finished:?}");
    }
}

#[test]
fn a_matrexp_result_can_be_printed_and_be_the_exit_status() {
    let finished = sixmat(
        &["run", "-", "--lang", "matrexp", "-o", "-x"],
        matrix("|3.75||"),
    );
    assert_eq!((finished.status, &*finished.stdout), (253, "-3.75\n"));
}

#[test]
fn only_check_warns() {
    let scratch = Scratch::with("odd.mcl", "1o z :");
    assert_eq!(scratch.sixmat(&["run", "odd.mcl"], "").stderr, "");
    let checked = scratch.sixmat(&["check", "odd.mcl"], "");
    assert_eq!(
        (checked.status, checked.stderr.matches("warning[").count()),
        (0, 2)
    );
}

/// The lines of `depth` matrices, each in the first cell of the one before, around `o V{depth}`.
fn nested(depth: usize) -> String {
    let inside = |levels: usize, line: &str| {
        ["[".repeat(levels), line.to_owned(), "|||]".repeat(levels)].concat()
    };
    let mut lines: Vec<_> = (0..depth).map(|levels| inside(levels, "(=)")).collect();
    lines.push(inside(depth, &format!("o V{depth}")));
    for levels in (0..depth).rev() {
        lines.extend(
            ["[-]", "[|||]", "[-]", "[|||]", "[-]", "[|||]", "(=)"]
                .map(|line| inside(levels, line)),
        );
    }
    lines.join("\n")
}

#[test]
fn matrexp_nests_1000_deep_and_no_deeper() {
    let deepest = sixmat(&["run", "-", "--lang", "matrexp"], nested(1000));
    assert_eq!((deepest.status, &*deepest.stdout), (0, "0"));
    let too_deep = sixmat(&["run", "-", "--lang", "matrexp"], nested(1001));
    assert!(
        too_deep.status == 1 && too_deep.stderr.contains("1,000"),
        "{too_deep:?}"
    );
}
