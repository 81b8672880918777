//! `.5mat` files, as the language's own tools need them.

use super::outside;
use crate::support::Scratch;

const LEVELS: [&str; 4] = ["-O0", "-O1", "--golf", "--preserve-comments"];

/// Each has a name, a source, its input and its output.
const PROGRAMS: [[&str; 4]; 5] = [
    [
        "slashes.6mat",
        "; C:\\users\\q\nINIT { PRINA \"\\x5cq\\r[]\" }\nDO { BRZR COPY 0 CRASH }\n",
        "",
        "\\q\r[]",
    ],
    ["by-hand.5mat", "~:[\\q\r~;~?~]\n", "", "\\q\r"],
    ["continued.5mat", "~:[ok~;~?~]~\n", "", "ok"],
    [
        "square.7mat",
        r#"func main() { Int n = Int(read_line()); print n * n, "\n"; }"#,
        "13\n",
        "169\n",
    ],
    [
        "codes.7mat",
        r#"func main() { for (Int n = 91; n < 94; n += 1) { print chr(n), ord(chr(n)), "\r\n"; } }"#,
        "",
        "[91\r\n\\92\r\n]93\r\n",
    ],
];

fn compiled(scratch: &Scratch, name: &str, level: &str) -> String {
    let finished = scratch.sixmat(&["compile", name, level, "-o", "-"], "");
    assert_eq!(finished.status, 0, "{finished:?}");
    finished.stdout
}

#[test]
fn a_file_has_no_bare_backslash_no_raw_return_and_no_line_ending() {
    for [name, source, input, output] in PROGRAMS {
        for level in LEVELS {
            let text = compiled(&Scratch::with(name, source), name, level);
            let starts_escape = |rest: &str| rest.starts_with(|next| "abtnvfrx".contains(next));
            assert!(text.split('\\').skip(1).all(starts_escape), "{text}");
            assert!(!text.contains('\r') && !text.ends_with('\n'), "{text:?}");
            let ran = Scratch::with("a.5mat", text).sixmat(&["run", "a.5mat"], input);
            assert_eq!(ran.stdout, output, "{name} {level}");
        }
    }
}

#[test]
#[ignore = "needs GNU CLISP"]
fn a_file_runs_on_clisp_with_a_strict_decoder_and_its_own_readers() {
    for [name, source, input, output] in PROGRAMS {
        let scratch =
            Scratch::with(name, source).and("driver.lisp", include_str!("strict-driver.lisp"));
        for level in LEVELS {
            let text = compiled(&scratch, name, level);
            let words = ["clisp", "-q", "-norc", "-E", "UTF-8", "driver.lisp", &text];
            let ran = outside(&scratch, &words, input);
            assert_eq!((&*ran.stdout, &*ran.stderr), (output, ""), "{name} {level}");
        }
    }
}

#[test]
fn verbose_says_when_a_file_is_too_long_to_be_one_argument() {
    for (length, is_too_long) in [(131_071, false), (131_072, true)] {
        let scratch = Scratch::with("long.5mat", "x".repeat(length));
        let finished = scratch.sixmat(&["compile", "long.5mat", "-O0", "-v", "-o", "out"], "");
        assert_eq!(finished.stderr.contains("`--emit lisp`"), is_too_long);
    }
}
