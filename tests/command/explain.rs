//! `sixmat expand`, `sixmat explain`, and `check` for other programs to read.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Scratch, repository, sixmat};

const RULES: &str = ";; Prints a character twice.\nTWICE!  _I  `PRINC _I``PRINC _I`\n";

fn scratch() -> Scratch {
    Scratch::with(
        "tour.6mat",
        "DEFINE dot! { PRINC '.' }\nDO {\n    IFGT! $R, 2 { dot! }\n    TWICE! ?V\n}\n",
    )
    .and("twice.g", RULES)
}

#[test]
fn expand_shows_each_rule_with_the_text_that_it_gives() {
    let finished = scratch().sixmat(&["expand", "tour.6mat", "-m", "twice.g", "--line", "4"], "");
    let shape: Vec<_> = finished
        .stdout
        .lines()
        .map(|line| line.split("(instructions.g").next().unwrap().trim_end())
        .collect();
    assert_eq!(
        shape,
        [
            "tour.6mat:4:5",
            "TWICE! ?V  (twice.g:2)  ⇒  ~c~:*~c~:*",
            "├─ PRINC ?V",
            "└─ PRINC ?V",
            ""
        ]
    );
}

#[test]
fn expand_shows_the_calls_that_are_sound_beside_the_errors() {
    let finished = scratch().sixmat(&["expand", "tour.6mat"], "");
    assert!(
        finished.status == 1 && finished.stderr.contains("TWICE!"),
        "{finished:?}"
    );
    assert!(
        finished.stdout.contains("BRLE $R, 2")
            && finished.stdout.contains("dot!  (tour.6mat:1)  ⇒  ."),
        "{finished:?}"
    );
}

#[test]
fn explain_gives_signatures_meaning_examples_and_rules() {
    let text = sixmat(&["explain", "skipc"], "").stdout;
    assert!(
        text.starts_with("SKIPC! 'C, +N = 1\n\nMoves to just after"),
        "{text}"
    );
    assert!(
        text.contains("prints \"c\" on the tape \"a,b,c\"") && text.contains("~@{~v,'C^~}"),
        "{text}"
    );
}

#[test]
fn explain_covers_the_users_rules() {
    let listing = scratch().sixmat(&["explain", "-m", "twice.g"], "").stdout;
    assert!(
        listing.contains("COPYC!") && listing.ends_with("TWICE!    Prints a character twice.\n"),
        "{listing}"
    );
}

#[test]
fn explain_knows_arguments_directives_libraries_and_other_languages() {
    for (name, expected) in [
        ("$v", "read a character"),
        ("?12", "peek at a string"),
        ("'x'", "a character"),
        ("+N", "a number"),
        ("each", "repeat while compiling"),
        ("~^", "Breaks if a = b"),
        ("~1,'a:@A", "padded on the left (width 1, step `a`)"),
        ("~/read-line/", "READL"),
        ("~v", "consumes the next argument"),
        ("Increment", "prints \"1300\" on the tape \":1299:\""),
        ("std/grid", "move-marker!"),
        ("xV", "sets variable a to b"),
        ("V2", "in Matrexp"),
        ("matag", "inverse"),
        ("Int16_2", "wraps around"),
        ("&&", "in 7MAT"),
        ("^=", "in 7MAT"),
        ("match", "name every value"),
        ("sort", "Needs: import \"std/list\";"),
        ("std/heap", "heap_pop"),
        ("7mat", "read_line"),
        ("E0901", "7MAT's grammar"),
        ("|", "in Matrexp"),
    ] {
        let finished = sixmat(&["explain", name], "");
        let text = Vec::from_iter(finished.stdout.split_whitespace()).join(" ");
        assert!(text.contains(expected), "{name}: {finished:?}");
    }
}

#[test]
fn a_name_has_every_meaning_unless_a_language_is_given() {
    let meanings = |arguments: &[&str]| {
        let text = sixmat(arguments, "").stdout;
        ["+ in Matag", "+ in MCL"].map(|heading| text.contains(heading))
    };
    assert_eq!(meanings(&["explain", "+"]), [true, true]);
    assert_eq!(meanings(&["explain", "+", "--lang", "mcl"]), [false, true]);
}

#[test]
fn explain_shows_control_characters_as_pictures() {
    let scratch = Scratch::with("loud.g", ";;; \x1b[2J\n;; Rings \x07.\nLOUD!  \x1b[31m\n");
    for name in [&["loud"][..], &[], &["--markdown"], &["\x1b[2J"]] {
        let finished = scratch.sixmat(&[&["explain", "-m", "loud.g"], name].concat(), "");
        let text = finished.stdout + &finished.stderr;
        assert!(
            text.contains('␛') && !text.contains(['\x1b', '\x07']),
            "{text}"
        );
    }
}

#[test]
fn the_library_reference_is_current() {
    let page = fs::read_to_string(repository().join("docs/std.md")).unwrap();
    let is_current = sixmat(&["explain", "std", "--markdown"], "").stdout == page;
    assert!(
        is_current,
        "run: cargo run -- explain std --markdown > docs/std.md"
    );
}

#[test]
fn the_rule_files_of_the_repository_pass_their_own_check() {
    let files = [
        "instructions.g",
        "src/languages/sixmat/tests/public_format.g",
        "examples/macros/rot13.g",
    ];
    let finished = sixmat(&[&["check"], &files[..]].concat(), "");
    assert_eq!((finished.status, &*finished.stderr), (0, ""));
}

#[test]
fn explain_suggests_the_nearest_name() {
    let finished = sixmat(&["explain", "tlide"], "");
    assert!(
        finished.status == 1 && finished.stderr.contains("did you mean `TILDE`?"),
        "{finished:?}"
    );
}

#[test]
fn the_instruction_reference_is_current() {
    let page = fs::read_to_string(repository().join("docs/instructions.md")).unwrap();
    let is_current = sixmat(&["explain", "--markdown"], "").stdout == page;
    assert!(
        is_current,
        "run: cargo run -- explain --markdown > docs/instructions.md"
    );
}

#[test]
fn json_messages_are_one_object_a_line() {
    let scratch = Scratch::with("slips.6mat", "DO {\n  PRINC '█' COPPY\n  COPYF\n}");
    let finished = scratch.sixmat(&["check", "slips.6mat", "--message-format", "json"], "");
    let messages: Vec<Value> = finished
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    let summary = |message: &Value| {
        json!(["severity", "code", "file", "line", "column"].map(|field| &message[field]))
    };
    assert_eq!(
        messages.iter().map(summary).collect::<Value>(),
        json!([
            ["error", "E0201", "slips.6mat", 2, 13],
            ["warning", "W0103", "slips.6mat", 3, 3]
        ])
    );
    assert_eq!(
        (&messages[0]["fix"]["replacement"], finished.status),
        (&json!("COPY"), 1)
    );
}

#[test]
fn check_goes_on_to_the_next_file() {
    let finished = Scratch::with("one.5mat", "~q")
        .and("two.6mat", "}")
        .sixmat(&["check", "one.5mat", "absent.6mat", "two.6mat"], "");
    assert!(
        ["one.5mat:1:1", "absent.6mat", "two.6mat:1:1"]
            .iter()
            .all(|name| finished.stderr.contains(name)),
        "{finished:?}"
    );
}

#[test]
fn a_crash_inside_the_library_says_what_the_macro_needs() {
    let source = "INCLUDE \"std/decimal\"\nINIT { PRINA \"41\" }\nDO { increment! }";
    let finished = Scratch::with("count.6mat", source).sixmat(&["run", "count.6mat"], "");
    let needs = "`increment!` needs the pointer on the first digit";
    assert!(finished.stderr.contains(needs), "{finished:?}");
}

#[test]
fn a_file_is_described_with_its_macros() {
    let scratch = crate::support::Scratch::with("lib.6mat", "; Keeps some.\nDEFINE keep! @n { COPY @n }")
        .and("stars.g", ";; Prints stars.\nSTARS!  +N  ~+N,,,'*<~>")
        .and("main.6mat", "INCLUDE \"lib.6mat\" INCLUDE \"stars.g\"\n;; Its own.\nDEFINE own! { keep! 1 }\nDO { own! }")
        .and("sum.7mat", "// Adds.\nfunc sum(Int a, Int b) -> Int { return a + b; }");
    let explain = |words: &[&str]| scratch.sixmat(&[&["explain"], words].concat(), "");
    assert_eq!(
        explain(&["main.6mat"]).stdout,
        "DEFINE own!\n\n  Its own.\n"
    );
    for (words, said) in [
        (&["KEEP", "main.6mat"][..], "Keeps some."),
        (&["main.6mat", "keep!"], "From `lib.6mat`."),
        (&["stars", "main.6mat"], "Prints stars."),
        (&["stars.g"], "Prints stars."),
        (&["copy", "main.6mat"], "COPY"),
        (&["sum.7mat"], "Adds."),
    ] {
        assert!(explain(words).stdout.contains(said), "{:?}", explain(words));
    }
    assert!(
        explain(&["kepe", "main.6mat"])
            .stderr
            .contains("did you mean `keep!`?")
    );
}
