//! Programs at and beyond the limits, on the small stack of a test thread.

use super::{printed, refusal};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::MOST_DIAGNOSTICS;
use crate::languages::sixmat::syntax;
use crate::source::FileId;

pub(super) fn doubling_macros(first: &str, levels: usize) -> String {
    let level = |level: usize| format!("DEFINE m{level}! {{ m{0}! m{0}! }}\n", level - 1);
    format!(
        "DEFINE m0! {{ {first} }}\n{}INIT {{ m{levels}! }}",
        (1..=levels).map(level).collect::<String>()
    )
}

#[test]
fn nesting_up_to_the_limit_compiles() {
    let code = format!("{}TILDE{}", "IFEQ! 1, 1 {".repeat(999), "}".repeat(999));
    assert_eq!(printed("", &code), "~");
}

#[test]
fn macros_can_nest_past_the_limit_of_format() {
    let level = |level: usize| {
        format!(
            "DEFINE m{level}! {{ {}m{}!{} }}\n",
            "{".repeat(900),
            level - 1,
            "}".repeat(900)
        )
    };
    let source = format!(
        "DEFINE m0! {{ TERP }}\n{}INIT {{ m12! }}",
        (1..=12).map(level).collect::<String>()
    );
    assert!(refusal(&source, "").contains("limit of 10,000"));
}

#[test]
fn a_deep_rule_that_passes_its_body_on_is_expanded_whole() {
    let rules = "TIMES!  0  [...]  ``\nTIMES!  +N  [...]  ...`TIMES! +N-1 [...]`";
    assert_eq!(printed(rules, "TIMES! 10000 [ TILDE ]"), "~".repeat(10_000));
}

#[test]
fn a_rule_that_counts_upwards_meets_the_depth_limit() {
    assert!(refusal("INIT { UP! 1 }", "UP!  +N  `UP! +N+1`").contains("limit of 200,000"));
}

#[test]
fn doubling_is_refused_without_being_built() {
    let by_rule = "BOMB!  0  [...]  ...\nBOMB!  +N  [...]  `BOMB! +N-1 [...] BOMB! +N-1 [...]`";
    let by_body = format!("INIT {{ {}TERP{} }}", "TWICE! [".repeat(90), "]".repeat(90));
    for (source, rules) in [
        (&*doubling_macros("TERP", 90), ""),
        ("INIT { BOMB! 90 [ TERP ] }", by_rule),
        (&by_body, "TWICE!  [...]  ......"),
    ] {
        assert!(
            refusal(source, rules).contains("limit of 256 MiB"),
            "{source}"
        );
    }
}

#[test]
fn doubling_nothing_takes_no_time() {
    assert!(
        super::program(&doubling_macros("COPY 0", 90), "")
            .compile()
            .is_ok()
    );
}

#[test]
fn a_flood_of_warnings_does_not_hide_an_error() {
    let source = format!(
        "INIT {{ PRINA \"{}\" @ }}",
        "\\q".repeat(2 * MOST_DIAGNOSTICS)
    );
    let mut diagnostics = Vec::new();
    syntax::parse(
        FileId::BUILT_IN,
        &source,
        &mut Allowance::default(),
        &mut diagnostics,
    );
    assert_eq!(diagnostics.len(), MOST_DIAGNOSTICS + 1);
    assert!(diagnostics[MOST_DIAGNOSTICS].is_error());
}
