//! The options of `compile` that shape its output.

use crate::support::sixmat;

/// Swaps `a` and `b`, peeks, and has comments that are awkward to keep.
const PROGRAM: &str = r#"; a tilde ~], a backslash \n and a quote "
INIT { PRINA " abc;" }  ; the first tape
DO {
    LOOP {
        ; ~^ ↡
        IFEQ! 'c', ?V { PRINC '!' SKIP 2 BREAK }
        BRZR
        CASEV! {
            'a' { PRINC 'b' }
            'b' { PRINC 'a' }
            ' ' { PRINA " c" }
        }
    }
}
; the end \"#;

fn compile(language: &str, source: &str, options: &[&str]) -> String {
    let finished = sixmat(
        &[&["compile", "-", "--lang", language, "-o", "-"], options].concat(),
        source,
    );
    assert_eq!(finished.status, 0, "{}", finished.stderr);
    finished.stdout
}

fn tapes(program: &str) -> String {
    sixmat(
        &[
            "run",
            "-",
            "--lang",
            "5mat",
            "--max-lifetimes",
            "4",
            "--whole-tape",
        ],
        program,
    )
    .stdout
}

#[test]
fn each_level_is_shorter_and_behaves_the_same() {
    let [plain, default, golf] =
        [&["-O0"][..], &[], &["--golf"]].map(|options| compile("6mat", PROGRAM, options));
    assert!(plain.len() > default.len() && default.len() > golf.len());
    assert!(tapes(&plain).starts_with(" abc; cba!"));
    assert_eq!(
        [tapes(&default), tapes(&golf)],
        [tapes(&plain), tapes(&plain)]
    );
}

#[test]
fn readable_output_keeps_the_comments_and_behaves_the_same() {
    for level in ["-O0", "-O1", "--golf"] {
        let readable = compile(
            "6mat",
            PROGRAM,
            &[level, "--preserve-comments", "--preserve-indents"],
        );
        assert!(
            readable.contains("~\n        ~1[; ~~^ ↡~]~\n        ~"),
            "{readable}"
        );
        assert!(readable.starts_with("~1[; a tilde"), "{readable}");
        assert_eq!(readable.matches("~1[;").count(), 4, "{readable}");
        assert_eq!(tapes(&readable), tapes(&compile("6mat", PROGRAM, &[])));
    }
}

#[test]
fn written_5mat_is_shortened_but_never_lengthened() {
    assert_eq!(
        compile("5mat", "~1{~\n  ~@{~c~}~1[copy~]~}\n", &[]),
        "~{~c~}"
    );
    assert_eq!(compile("5mat", "\x01\n", &[]), "\x01");
}

#[test]
fn no_line_ending_follows_a_last_tilde() {
    assert_eq!(compile("5mat", "~~~~~~\n", &[]), "~3~");
}

#[test]
fn verbose_lists_the_rewrites_and_what_they_saved() {
    let finished = sixmat(
        &["compile", "-", "--lang", "5mat", "-o", "-", "-v"],
        "~1@{a~:}~?b",
    );
    let columns = |line: &str| {
        line.split_whitespace()
            .take(3)
            .collect::<Vec<_>>()
            .join(" ")
    };
    let table: Vec<_> = finished.stderr.lines().map(columns).collect();
    assert_eq!(
        table,
        [
            "rewrite uses saved",
            "drop-unreachable 1 1",
            "inline-block 1 7",
            "total 2 8"
        ]
    );
}

#[test]
fn the_public_assemblers_options_are_accepted() {
    assert_eq!(
        compile("6mat", PROGRAM, &["-u", "--preserve-groups"]),
        compile("6mat", PROGRAM, &[])
    );
}

#[test]
fn golf_keeps_the_deepest_program_within_the_nesting_limit() {
    let depth = 9_990;
    let source = format!(
        "~1{{{}~}}x",
        "~1@{~v,'a^bcbcbcbcbcbcbcbcbc".repeat(depth) + &"~:}d".repeat(depth)
    );
    let golfed = compile("5mat", &source, &["--golf"]);
    let checked = sixmat(&["check", "-", "--lang", "5mat"], golfed);
    assert_eq!((checked.status, checked.stderr.as_str()), (0, ""));
}
