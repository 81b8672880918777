//! `sixmat fmt`.

use std::fs;

use crate::support::{Scratch, repository, sixmat};

const ROUGH: &str = "[[1, 2]] [[3]]\n> é";
const TIDY: &str = "[[1,2]]\n[[3]]\n\n> é\n";

#[test]
fn files_are_formatted_in_place_and_only_once() {
    let scratch = Scratch::with("a.matag", ROUGH);
    let modified = || {
        fs::metadata(scratch.path("a.matag"))
            .unwrap()
            .modified()
            .unwrap()
    };
    assert_eq!(scratch.sixmat(&["fmt", "a.matag"], "").status, 0);
    assert_eq!(scratch.read("a.matag"), TIDY);
    let first = modified();
    assert_eq!(scratch.sixmat(&["fmt", "a.matag"], "").status, 0);
    assert_eq!(modified(), first);
}

#[test]
fn check_shows_how_untidy_files_differ_and_changes_none() {
    let scratch = Scratch::with("rough.matag", "[[1]]\n[[ 2]]\n").and("tidy.matag", TIDY);
    let finished = scratch.sixmat(&["fmt", "--check", "rough.matag", "tidy.matag"], "");
    assert_eq!(
        (finished.status, &*finished.stderr),
        (1, "error: `rough.matag` is not formatted, from line 2\n")
    );
    assert_eq!(
        finished.stdout,
        "--- rough.matag\n+++ rough.matag\n@@ -1,2 +1,2 @@\n [[1]]\n-[[ 2]]\n+[[2]]\n"
    );
    assert_eq!(scratch.read("rough.matag"), "[[1]]\n[[ 2]]\n");
}

#[test]
fn a_dash_filters_standard_input() {
    for source in [ROUGH, TIDY] {
        assert_eq!(
            sixmat(&["fmt", "-", "--lang", "matag"], source).stdout,
            TIDY
        );
    }
    let checked = sixmat(&["fmt", "--check", "-", "--lang", "matag"], TIDY);
    assert_eq!((checked.status, &*checked.stdout), (0, ""));
}

#[test]
fn a_file_that_cannot_be_formatted_is_untouched_and_does_not_stop_the_rest() {
    let scratch = Scratch::with("bad.matag", "[[ 999 ]]")
        .and("a.mcl", "1  o")
        .and("a.5mat", "~a")
        .and("good.matag", ROUGH);
    let finished = scratch.sixmat(
        &[
            "fmt",
            "bad.matag",
            "a.mcl",
            "a.5mat",
            "missing.matag",
            "good.matag",
        ],
        "",
    );
    assert_eq!(finished.status, 1);
    for message in [
        "bad.matag:1:4",
        "no formatter for MCL",
        "no formatter for 5MAT",
        "cannot read `missing.matag`",
    ] {
        assert!(finished.stderr.contains(message), "{finished:?}");
    }
    assert_eq!(
        ["bad.matag", "a.mcl", "good.matag"].map(|name| scratch.read(name)),
        ["[[ 999 ]]", "1  o", TIDY]
    );
}

#[test]
fn a_file_keeps_its_encoding_and_line_endings() {
    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        format!("\u{FEFF}{text}")
            .encode_utf16()
            .flat_map(to_bytes)
            .collect()
    }
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{FEFF}{text}").into(),
        |text| utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes),
        |text| utf16(text, u16::to_be_bytes),
    ];
    for encode in encodings {
        let scratch = Scratch::with("a.matag", encode(ROUGH));
        assert_eq!(scratch.sixmat(&["fmt", "a.matag"], "").status, 0);
        assert_eq!(fs::read(scratch.path("a.matag")).unwrap(), encode(TIDY));
        assert_eq!(scratch.sixmat(&["fmt", "--check", "a.matag"], "").status, 0);
    }
}

#[test]
fn the_matag_and_matrexp_examples_are_formatted() {
    for example in ["matag", "matrexp"]
        .iter()
        .flat_map(|folder| fs::read_dir(repository().join("examples").join(folder)).unwrap())
    {
        let finished = sixmat(
            &["fmt", "--check", example.unwrap().path().to_str().unwrap()],
            "",
        );
        assert_eq!(finished.status, 0, "{finished:?}");
    }
}

#[test]
fn a_folder_stands_for_the_programs_in_it_that_have_a_formatter() {
    let scratch = Scratch::with("deep/er/a.matag", ROUGH)
        .and("b.6mat", "do{Mine  1}")
        .and("c.mcl", "1  o")
        .and("mine.g", "A  ``")
        .and("notes.txt", ROUGH)
        .and(".hidden/d.matag", ROUGH);
    let finished = scratch.sixmat(&["fmt", "."], "");
    assert_eq!((finished.status, &*finished.stderr), (0, ""));
    let names = ["deep/er/a.matag", "b.6mat", "notes.txt", ".hidden/d.matag"];
    assert_eq!(
        names.map(|name| scratch.read(name)),
        [TIDY, "DO { Mine 1 }\n", ROUGH, ROUGH]
    );
}

#[test]
fn check_says_when_only_line_endings_would_change() {
    let scratch = Scratch::with("a.matag", "[[1]]\r\n[[2]]\n");
    let finished = scratch.sixmat(&["fmt", "--check", "a.matag"], "");
    assert_eq!((finished.status, &*finished.stdout), (1, ""));
    assert!(finished.stderr.contains("mixes line endings"));
}
