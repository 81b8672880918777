//! `--emit c`.

use std::fs;

use proptest::collection::vec;
use proptest::prelude::{Strategy, prop_oneof};
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::{CHECKED_GCC, CLANG, GCC, Host, outside};
use crate::support::{Scratch, repository};

fn c_of(source: &str) -> String {
    let scratch = Scratch::with("a.5mat", source);
    scratch
        .sixmat(&["compile", "a.5mat", "--emit", "c", "-o", "-"], "")
        .stdout
}

#[test]
fn a_search_and_a_copy_are_calls_of_the_c_library() {
    let c = c_of("~:[a;b~;~:*~1{~@{~v,';^~}~@{~c~}~}~]");
    assert!(
        c.contains("count = find(at, count, ';');") && c.contains("memchr("),
        "{c}"
    );
    assert!(c.contains("out = copy_later(out, at, count);") && c.contains("memcpy("));
}

#[test]
fn a_table_is_there_only_if_the_program_needs_it() {
    let tables = ["widths[]", "names[]", "upper_distances[]", "tokens[]"];
    for (source, needed) in [
        ("widths names~{~c~}", &[][..]),
        ("~{~5a~}", &["widths[]"]),
        ("~{~:c~}", &["widths[]", "names[]"]),
        ("~:@(a~)", &["upper_distances[]"]),
    ] {
        let c = c_of(source);
        assert_eq!(
            Vec::from_iter(tables.into_iter().filter(|table| c.contains(table))),
            needed
        );
    }
}

#[test]
fn no_function_grows_with_the_program() {
    let states = (0..2000).map(|state| format!("~<~v,'a^~@{{~v,';^~:*~c~}}{state}~:*~>"));
    let c = c_of(&format!("~1{{{}~}}", String::from_iter(states)));
    let longest = c
        .split("\n}\n")
        .map(|function| function.lines().count())
        .max();
    assert!(
        c.lines().count() > 10_000 && longest < Some(1000),
        "{longest:?}"
    );
}

#[test]
#[ignore = "needs gcc"]
fn every_kind_of_directive_does_as_on_the_runtime() {
    let tape = "éa Bc\\t界,\\x01ß\\nx";
    for body in [
        "~@{~:c~:*~3,2,1,'·@a~:*~4d~:*~@p~#%~&~7,3t~2,4@t~}",
        "~(~3@{~c~}~)~@*~:(~@{~c~}~)~@*~@(~@{~c~}~)~@*~:@(~c~0^~)",
        "~20,,1,'-:@<~c~;~c~c~;~v,'z^~>~9<~%~2,8:;~c~;~c~>~@{~s~:*~@c~}",
        "~#@*~c~#:*~c~@{~<~c~v,v,v^!~>~}~@*~5@{~2*~:*~c~}",
        // These are rare enough to be interpreted.
        "~.~%~c~.~.~3i~@[~c~0^~]",
        "~:@{~^a~:^b~}~:[~]~0^",
    ] {
        let scratch = Scratch::with("a.5mat", format!("~:[{tape}~;~:*~1{{{body}~}}~]"));
        CHECKED_GCC.assert_agrees(
            &scratch,
            "a.5mat",
            &["--whole-tape", "--max-lifetimes", "3"],
            b"",
        );
    }
}

/// FORMAT that moves, tests, loops and takes text back, as compiled programs do.
fn pointer_work() -> impl Strategy<Value = String> {
    #[rustfmt::skip]
    const STEPS: &[&str] = &[
        "~*", "~2*", "~:*", "~2:*", "~@*", "~3@*", "~#*", "~#@*", "~c", "~c~:*", "x", "~^", "~#,2^",
        "~v,'a^", "~'b,v,';^", "~:*~v,';^", "~v,v^", "~@{~v,';^~}", "~3@{~c~}", "~@{~v,'b^~:*~c~2:*~}",
    ];
    let steps = select(STEPS).prop_map(String::from);
    steps.prop_recursive(4, 40, 5, |inner| {
        let body = vec(inner, 1..6).prop_map(|steps| steps.concat());
        prop_oneof![
            body.clone().prop_map(|body| format!("~<{body}~>")),
            body.clone().prop_map(|body| format!("~5@{{{body}~}}")),
            body.prop_map(|body| format!("~@{{{body}~*~:}}")),
        ]
    })
}

#[test]
#[ignore = "needs gcc"]
fn random_pointer_work_makes_the_same_tapes() {
    let mut runner = TestRunner::deterministic();
    for _ in 0..24 {
        let body = vec(pointer_work(), 3)
            .new_tree(&mut runner)
            .unwrap()
            .current();
        let source = format!("~1{{~<{}~>~}}ab;cab;bbca;c", body.join("~@*"));
        let options = ["--whole-tape", "--max-lifetimes", "3"];
        GCC.assert_agrees(&Scratch::with("a.5mat", source), "a.5mat", &options, b"");
    }
}

#[test]
fn the_deepest_program_is_translated_and_a_small_memory_limit_is_kept() {
    let deep = format!("~1{{{}~c{}~}}", "~2@{x".repeat(9999), "~}".repeat(9999));
    assert!(c_of(&deep).contains("turns_9999 = 2;"));
    let scratch = Scratch::with("a.5mat", "~%".repeat(40_000));
    let refused = scratch.sixmat(
        &["compile", "a.5mat", "-o", "a.c", "--max-memory", "20M"],
        "",
    );
    assert!(refused.stderr.contains("as C") && !scratch.path("a.c").exists());
}

#[test]
#[ignore = "needs gcc and clang"]
fn a_program_that_does_next_to_nothing_has_no_warning() {
    for source in ["~?", "~1{~?~}", "a"] {
        for host in [GCC, CLANG] {
            host.prepare(&Scratch::with("a.5mat", source), "a.5mat");
        }
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_long_tape_is_edited_in_place() {
    let tape = String::from_iter((0..1500).map(|number| number.to_string()));
    for body in [
        "ab~@{~c~}",
        "~3*~@{~c~}~@*~c~c~c",
        "~700@{~c~}x~*~900@{~c~}y~@{~c~}",
        "~300@{~c~}~<~400@{~c~}~0^~>~@{~c~}~@*~400@{~c~}",
    ] {
        // Each lifetime shows a few cells from three places, and drops those of the last.
        let shown = "~|~@*~9@{~c~}~999*~9@{~c~}~#*~40:*~9@{~c~}";
        let body = body.replace("~@{~c~}", "~@{~v,'↡^~:*~c~}");
        let scratch = Scratch::with("a.5mat", format!("~:[{tape}~|~;~:*~1{{{body}{shown}~}}~]"));
        CHECKED_GCC.assert_agrees(&scratch, "a.5mat", &["--max-lifetimes", "5000"], b"");
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_tape_that_outgrows_memory_stops_the_run_with_status_3() {
    for source in ["~{~c~:*~c~}x~|", "~999999999999%"] {
        let scratch = Scratch::with("a.5mat", source);
        let command = Host::C(&["gcc", "-DLONGEST_TAPE=100000"]).prepare(&scratch, "a.5mat");
        let ran = outside(&scratch, &command, "");
        assert!(ran.status == 3 && ran.stderr.contains("memory"), "{ran:?}");
    }
}

#[test]
#[ignore = "needs gcc and clang"]
fn examples_print_the_same_from_both_compilers() {
    for (name, input) in [
        ("melt.5mat", ""),
        ("life.6mat", ""),
        ("calculator.6mat", "(3-10)*6/4\n1+\n"),
        ("7mat/fizzbuzz.7mat", ""),
    ] {
        let source = fs::read(repository().join("examples").join(name)).unwrap();
        for host in [CHECKED_GCC, CLANG] {
            let options = ["--max-lifetimes", "2000"];
            host.assert_agrees(
                &Scratch::with(name, &source),
                name,
                &options,
                input.as_bytes(),
            );
        }
    }
}

#[test]
#[ignore = "needs cppcheck"]
fn the_whole_library_passes_the_linter() {
    let compiled = "~1{~@{~v,';^~}~@{~c~}~2:*~/read-char/~/read-line/~/read-char-no-hang/~:c~}";
    for source in [compiled, "~s~."] {
        let scratch = Scratch::with("a.c", c_of(source));
        let checks = "--enable=warning,style,performance,portability";
        let words = [
            "cppcheck",
            "--quiet",
            checks,
            "--std=c99",
            "-D__GNUC__",
            "-D__unix__",
            "a.c",
        ];
        assert_eq!(outside(&scratch, &words, "").stderr, "");
    }
}
