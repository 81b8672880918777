//! The 6MAT and 5MAT programs in `examples/`, each against a model of what it computes.

mod clisp;
mod models;
mod sevenmat;

use std::fs;

use dashu_int::{IBig, UBig};

use self::models::{brainfuck, cyclic_tag, next_generation};
use crate::support::{repository, sixmat};

const HELLO_BF: &str = include_str!("../../../examples/hello.bf");

/// The path of an example, and the option that loads its instruction file if it has one.
fn arguments_for(name: &str) -> Vec<String> {
    let path = format!("examples/{name}");
    let rules = path.replace(".6mat", ".g");
    if rules != path && repository().join(&rules).exists() {
        vec![path, "--macros".to_owned(), rules]
    } else {
        vec![path]
    }
}

/// What a subcommand prints for an example. It must succeed and say nothing else.
fn quietly(subcommand: &str, name: &str, options: &[&str], input: &str) -> String {
    let example = arguments_for(name);
    let mut arguments = vec![subcommand];
    arguments.extend(example.iter().map(String::as_str));
    arguments.extend(options);
    let finished = sixmat(&arguments, input);
    assert_eq!((finished.status, &*finished.stderr), (0, ""), "{name}");
    finished.stdout
}

/// What an example prints, which must be the same on both engines.
fn output_with(name: &str, options: &[&str], input: &str) -> String {
    let [reference, native] = ["reference", "native"].map(|engine| {
        quietly(
            "run",
            name,
            &[options, &["--engine", engine]].concat(),
            input,
        )
    });
    assert_eq!(reference, native, "{name} on {input:?}");
    native
}

fn output(name: &str, input: &str) -> String {
    output_with(name, &[], input)
}

fn lines<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items
        .into_iter()
        .map(|item| item.to_string() + "\n")
        .collect()
}

/// Every program in `examples/` and its folders, named from there.
fn programs() -> Vec<String> {
    let mut programs = Vec::new();
    let mut folders = vec![String::new()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(repository().join("examples").join(&folder)).unwrap() {
            let entry = entry.unwrap();
            let name = format!("{folder}{}", entry.file_name().display());
            if entry.path().is_dir() {
                folders.push(name + "/");
            } else if ![".md", ".bf", ".txt", ".g", ".rs", ".args"]
                .iter()
                .any(|other| name.ends_with(other))
            {
                programs.push(name);
            }
        }
    }
    programs
}

#[test]
fn every_example_is_free_of_warnings_and_formatted() {
    for name in programs() {
        quietly("check", &name, &["--deny-warnings"], "");
        let has_formatter = ![".4mat", ".5mat", ".mcl"]
            .iter()
            .any(|end| name.ends_with(end));
        if has_formatter {
            quietly("fmt", &name, &["--check"], "");
        }
    }
}

#[test]
fn the_readme_has_a_command_for_every_example() {
    let readme = include_str!("../../../examples/README.md");
    for name in programs() {
        let command = format!("sixmat run {}", arguments_for(&name).join(" "));
        assert!(readme.contains(&command), "{command}");
    }
}

#[test]
fn hello_greets() {
    assert_eq!(output("hello.6mat", ""), "Hello, world!\n");
}

#[test]
fn cat_copies_its_input() {
    for text in ["", "one\r\n~a \\ █ 🦀\n\nno newline"] {
        assert_eq!(output("cat.6mat", text), text);
    }
}

#[test]
fn the_truth_machine_stops_only_for_0() {
    let limit = ["--max-lifetimes", "101"];
    assert_eq!(output_with("truth-machine.6mat", &limit, "0\n"), "0");
    assert_eq!(
        output_with("truth-machine.6mat", &limit, "1"),
        "1".repeat(100)
    );
}

#[test]
fn the_busy_beavers_take_their_known_numbers_of_steps() {
    for (states, steps) in [("2", 6), ("3", 21), ("4", 107)] {
        let expected = format!("Halted after {steps} steps.\n");
        assert_eq!(output("beaver.6mat", states), expected);
    }
    assert!(output("beaver.6mat", "6").contains("from 2 to 5"));
}

#[test]
fn melt_prints_every_suffix() {
    let word = "snowman";
    let suffixes = (0..word.len()).map(|start| &word[start..]);
    assert_eq!(output("melt.5mat", ""), lines(suffixes));
}

#[test]
fn fizzbuzz_counts_to_100() {
    let expected = (1..=100).map(|number| match (number % 3, number % 5) {
        (0, 0) => "FizzBuzz".to_owned(),
        (0, _) => "Fizz".to_owned(),
        (_, 0) => "Buzz".to_owned(),
        _ => number.to_string(),
    });
    assert_eq!(output("fizzbuzz.6mat", ""), lines(expected));
}

#[test]
fn the_automaton_follows_rule_110_to_the_left_edge() {
    const WIDTH: usize = 76;
    let mut row = vec![0; WIDTH + 2];
    row[WIDTH] = 1;
    let mut expected = Vec::new();
    for _ in 0..WIDTH {
        expected.push(String::from_iter(row.iter().map(|&cell| [' ', '█'][cell])));
        let rule = |cells: &[usize]| 110 >> (4 * cells[0] + 2 * cells[1] + cells[2]) & 1;
        row = [vec![0], row.windows(3).map(rule).collect(), vec![0]].concat();
    }
    assert_eq!(output("automaton.6mat", ""), lines(expected));
}

#[test]
fn rot13_turns_letters_and_nothing_else() {
    let text = String::from_iter((' '..='~').chain(['é', '\r', '\n']));
    let turn = |character| match character {
        'a'..='m' | 'A'..='M' => char::from(character as u8 + 13),
        'n'..='z' | 'N'..='Z' => char::from(character as u8 - 13),
        _ => character,
    };
    let expected = String::from_iter(text.chars().map(turn));
    assert_eq!(output("macros/rot13.6mat", &text), expected);
}

#[test]
fn the_sieve_finds_the_primes_below_1000() {
    let primes = (2..1000).filter(|number| (2..*number).all(|divisor| number % divisor != 0));
    assert_eq!(output("primes.6mat", ""), lines(primes));
}

#[test]
fn each_board_of_life_follows_from_the_one_before() {
    let printed = output("life.6mat", "");
    let rows: Vec<_> = printed.lines().collect();
    let boards: Vec<_> = rows.chunks(14).collect();
    assert_eq!(boards.len(), 25);
    for pair in boards.windows(2) {
        assert_ne!(pair[0], pair[1]);
        assert_eq!(next_generation(pair[0]), pair[1]);
    }
}

#[test]
fn addition_agrees_with_big_integers() {
    let digits = (0..100).map(|pair| (UBig::from(pair / 10_u8), UBig::from(pair % 10)));
    let power = |base: u8, exponent| UBig::from(base).pow(exponent);
    let long = [
        (power(10, 60) - 1_u8, UBig::ONE),
        (power(3, 100), power(7, 150)),
        (power(2, 300), UBig::ZERO),
    ];
    let pairs: Vec<_> = digits.chain(long).collect();
    let input = lines(pairs.iter().flat_map(|(left, right)| [left, right]));
    let sums = lines(pairs.iter().map(|(left, right)| left + right));
    assert_eq!(output("addition.6mat", &input), sums);
}

#[test]
fn addition_takes_untidy_lines() {
    assert_eq!(output("addition.6mat", "007\r\n 1,995"), "2002\n");
    assert_eq!(output("addition.6mat", "\n\n5\n"), "0\n");
}

#[test]
fn the_calculator_agrees_with_big_integers() {
    type Operation = fn(IBig, IBig) -> IBig;
    let operations: [(char, Operation); 5] = [
        ('+', |left, right| left + right),
        ('-', |left, right| left - right),
        ('*', |left, right| left * right),
        ('/', |left, right| left / right),
        ('%', |left, right| left % right),
    ];
    let (mut input, mut values) = (Vec::new(), Vec::new());
    for (left, right) in [(0, 3), (97, 13), (-97, 13), (12, -12), (-5, -100)] {
        for (operator, operation) in operations {
            input.push(format!("{left} {operator} {right}"));
            values.push(operation(left.into(), right.into()));
        }
    }
    for (expression, value) in [
        ("1 + 2*3 - 4/2", IBig::from(5)),
        ("-(2 - 005)^3 * --2", IBig::from(54)),
        ("0^0 + -1^2", IBig::from(2)),
        ("2^70 - 1", IBig::from(2).pow(70) - 1),
    ] {
        input.push(expression.to_owned());
        values.push(value);
    }
    assert_eq!(output("calculator.6mat", &lines(input)), lines(values));
}

#[test]
fn the_calculator_reports_a_mistake_and_goes_on() {
    let errors = [
        ("1 +", "not an expression"),
        ("2(3)", "not an expression"),
        ("@~\x0c", "not an expression"),
        ("(1", "unmatched parenthesis"),
        ("1)+(2", "unmatched parenthesis"),
        ("1 % (2-2)", "division by zero"),
        ("2^-1", "negative exponent"),
    ];
    let input = lines(errors.map(|error| error.0)) + "7";
    let expected = lines(errors.map(|error| format!("error: {}", error.1))) + "7\n";
    assert_eq!(output("calculator.6mat", &input), expected);
}

#[test]
fn bct_agrees_with_a_model() {
    let cases = [
        ("1000", "1101"),
        ("0110100", "1011"),
        ("11011", "10"),
        ("1", "1"),
        ("0", "0110"),
        ("", "10"),
    ];
    for (program, data) in cases {
        let expected = lines(cyclic_tag(program, data, 50));
        for input in [
            format!("{program}\n{data}\n"),
            format!("{program}\r\n{data}"),
        ] {
            assert_eq!(
                output_with("bct.6mat", &["--max-lifetimes", "51"], &input),
                expected
            );
        }
    }
}

#[test]
fn brainfuck_runs_its_greeting() {
    assert_eq!(output("brainfuck.6mat", HELLO_BF), "Hello, world!\n");
}

#[test]
fn brainfuck_agrees_with_a_model() {
    let sources = [
        "",
        "cells wrap: -.+.+.",
        "both ways: +<++<+++>>>++++>+++++.<.<.<.<.<.",
        "skipped: [[+.]+.[]]+. \r\n@^;:\x0c é",
        "++[>++[>++[>+++++<-]<-]<-]>>>+.",
        ",[.,]!@^;:!\r\né",
        ">,[>,]<[.<]!stressed",
        "+++,.,.,.!\x0b█",
        ",+.!\x0c",
    ];
    for source in sources {
        assert_eq!(
            output("brainfuck.6mat", source),
            brainfuck(source),
            "{source:?}"
        );
    }
}

#[test]
fn brainfuck_ends_at_a_jump_with_nowhere_to_go() {
    assert_eq!(output("brainfuck.6mat", "+.-[+."), "\x01");
    assert_eq!(output("brainfuck.6mat", "+.]+."), "\x01");
}
