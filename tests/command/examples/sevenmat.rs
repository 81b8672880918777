//! The programs in `examples/7mat/`.

use dashu_int::UBig;
use sixmat_runtime::syntax::{decode_escapes, encode_escapes};

use super::{lines, quietly};
use crate::support::Scratch;

const PUZZLE: &str = include_str!("../../../examples/7mat/puzzle.txt");

/// What an example prints, which must be the same from its compiled file.
fn output(name: &str, input: &str) -> String {
    let name = format!("7mat/{name}.7mat");
    let printed = quietly("run", &name, &[], input);
    let scratch = Scratch::with("a.5mat", quietly("compile", &name, &["-o", "-"], ""));
    let compiled = scratch.sixmat(&["run", "a.5mat"], input);
    assert_eq!((&compiled.stdout, &*compiled.stderr), (&printed, ""));
    printed
}

#[test]
fn hello_greets_in_under_100_characters() {
    assert_eq!(output("hello", ""), "Hello, world!\n");
    let compiled = quietly("compile", "7mat/hello.7mat", &["-o", "-"], "");
    assert!(compiled.chars().count() < 100, "{compiled}");
}

#[test]
fn fizzbuzz_agrees_with_the_one_in_6mat() {
    assert_eq!(output("fizzbuzz", ""), super::output("fizzbuzz.6mat", ""));
}

#[test]
fn the_readme_shows_fizzbuzz_beside_its_real_format_string() {
    let block = include_str!("../../../README.md").split("```").nth(1);
    let rows = block
        .unwrap()
        .lines()
        .filter_map(|row| row.split_once("│ "));
    let (source, format): (Vec<_>, String) =
        rows.map(|(left, right)| (left.trim_end(), right)).unzip();
    assert!(include_str!("../../../examples/7mat/fizzbuzz.7mat").ends_with(&lines(source)));
    let compiled = quietly("compile", "7mat/fizzbuzz.7mat", &["-o", "-"], "");
    assert!(compiled.starts_with(format.strip_suffix('…').unwrap()));
}

#[test]
fn a_return_ends_a_line_only_before_a_newline() {
    let source = r#"func main() { while (TRUE) { print "[", read_line(), "]"; } }"#;
    let run = Scratch::with("a.7mat", source).sixmat(&["run", "a.7mat"], "a\r\nb\rc\r\r\nd\r");
    assert!(
        run.stdout.starts_with("[a][b\rc\r][d\r]"),
        "{:?}",
        run.stdout
    );
}

/// The text that CLISP reads from a file: a return is a newline, and hides the next real one.
fn as_clisp_reads(text: &str) -> String {
    let mut follows_return = false;
    let read = |character| match character {
        '\r' => {
            follows_return = true;
            Some('\n')
        }
        '\n' if std::mem::take(&mut follows_return) => None,
        _ => Some(character),
    };
    text.chars().filter_map(read).collect()
}

#[test]
fn a_compiled_program_survives_being_read_from_a_file_by_clisp() {
    let source = r#"func main() {
        Str line = read_line();
        print Int(read_line()) + 1, "\n";
        for (Int i = 0; i < len(line); i += 1) { print " ", ord(line[i]), chr(ord(line[i])); }
        print " ", ord(read_char());
    }"#;
    let scratch = Scratch::with("a.7mat", source);
    for level in ["-O0", "--golf"] {
        let compiled = scratch.sixmat(&["compile", "a.7mat", level, "-o", "-"], "");
        let read = as_clisp_reads(&decode_escapes(compiled.stdout.trim_end()));
        let damaged = Scratch::with("a.5mat", encode_escapes(&read));
        let printed = damaged.sixmat(&["run", "a.5mat"], "a\t\n-43\n\n").stdout;
        assert_eq!(printed, "-42\n 97a 9\t 10");
    }
}

#[test]
fn pi_has_the_right_decimals() {
    let pi = "3.14159265358979323846264338327950288419716939937510\n";
    assert_eq!(output("pi", "50\n"), pi);
}

#[test]
fn sudoku_fills_every_row_column_and_box() {
    let cells: Vec<_> = output("sudoku", PUZZLE).replace('\n', "").chars().collect();
    assert_eq!(cells.len(), 81);
    for (given, cell) in PUZZLE.lines().flat_map(str::chars).zip(&cells) {
        assert!(given == '.' || given == *cell);
    }
    let groupings: [fn(usize) -> usize; 3] =
        [|at| at / 9, |at| at % 9, |at| at / 27 * 3 + at % 9 / 3];
    for group_of in groupings {
        let mut groups = vec![Vec::new(); 9];
        (0..81).for_each(|at| groups[group_of(at)].push(cells[at]));
        for mut group in groups {
            group.sort_unstable();
            assert_eq!(String::from_iter(group), "123456789");
        }
    }
}

#[test]
fn sudoku_refuses_digits_that_clash() {
    let puzzle = format!("55{}", ".".repeat(79));
    assert_eq!(output("sudoku", &puzzle), "There is no solution.\n");
}

#[test]
fn forth_defines_words_and_goes_on_after_an_error() {
    let input = lines([
        ": fact dup 1 > if dup 1 - fact * then ; 30 fact . cr",
        "1 0 /",
        "3 begin dup . 1 -",
        "dup 0 = until 33 emit",
    ]);
    let factorial: UBig = (1..=30_u8).map(UBig::from).product();
    let expected = format!("{factorial} \nerror: division by zero\n3 2 1 !");
    assert_eq!(output("forth", &input), expected);
}

#[test]
fn the_guessing_game_leads_to_its_secret() {
    let printed = output("guess", &format!("Ada\nfifty\n{}", lines(1..=100)));
    let too_low = printed.matches("Higher.").count();
    assert!(printed.contains("Digits only") && !printed.contains("Lower."));
    assert!(printed.ends_with(&format!("Well done, Ada! Guesses: {}.\n", too_low + 1)));

    let printed = output("guess", &format!("Ada\n{}\n{}\n", too_low + 2, too_low + 1));
    assert!(printed.ends_with("Lower.\nYour guess? Well done, Ada! Guesses: 2.\n"));
}

#[test]
fn the_examples_pass_their_own_tests() {
    let report = quietly("test", "7mat", &[], "");
    assert!(report.ends_with("18 passed, 0 failed\n"), "{report}");
}

#[test]
fn words_ranks_by_count_and_then_by_letter() {
    let printed = output("words", "To be, or not to be:\nthat is it.");
    let rows = ["2 be", "2 to", "1 is", "1 it", "1 not", "1 or", "1 that"];
    assert_eq!(printed, lines(rows.map(|row| format!("     {row}"))));
}

#[test]
fn json_is_laid_out_as_serde_does_it() {
    let text = r#"{"a":[1,-2.5,{"b":null},[]],"c":"é\n\"","d":{},"e":true}"#;
    let value: serde_json::Value = serde_json::from_str(text).unwrap();
    assert_eq!(output("json", text), format!("{value:#}\n"));
}

#[test]
fn sha256_hashes_a_text_of_two_blocks() {
    let digest = "f9beb680394d841759dfd4655523633a0505f4ed4a9222c2e90211ff14559bb2\n";
    assert_eq!(output("sha256", &"7MAT\n".repeat(13)), digest);
}

#[test]
fn fivemat_runs_our_own_compiled_programs() {
    for name in ["7mat/hello.7mat", "7mat/fizzbuzz.7mat", "fizzbuzz.6mat"] {
        let compiled = quietly("compile", name, &["-o", "-"], "");
        let printed = quietly("run", "7mat/fivemat.7mat", &[], &compiled);
        assert_eq!(printed, quietly("run", name, &[], ""), "{name}");
    }
}
