//! Programs at and beyond the limits, on the small stack of a test thread.

use super::{printed, refusal};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::{Diagnostic, MOST_DIAGNOSTICS};
use crate::language::Request;
use crate::languages::sixmat::{self, syntax};
use crate::source::{FileId, Sources};

fn doubling_macros(first: &str, levels: usize) -> String {
    let level = |level: usize| format!("DEFINE m{level}! {{ m{0}! m{0}! }}\n", level - 1);
    format!(
        "DEFINE m0! {{ {first} }}\n{}INIT {{ m{levels}! }}",
        (1..=levels).map(level).collect::<String>()
    )
}

/// The codes and first labels of what checking `source` reports, within `max_memory`.
fn findings(source: &str, max_memory: u64) -> Vec<(&'static str, String)> {
    let (sources, mut diagnostics) = (Sources::default(), Vec::new());
    sources.set_memory_limit(max_memory);
    let file = sources.add("test.6mat", source.to_owned());
    sixmat::check(
        Request {
            sources: &sources,
            file,
            macro_files: &[],
        },
        &mut diagnostics,
    );
    let summary = |found: Diagnostic| (found.code.name, found.primary.unwrap().message);
    diagnostics.into_iter().map(summary).collect()
}

#[test]
fn a_program_too_large_for_the_memory_is_refused_with_its_macro() {
    let source = doubling_macros("TERP", 25);
    let refusal = ("E0405", "the largest part comes from `m24!`".to_owned());
    assert_eq!(findings(&source, 256 << 20), [refusal]);
    let program = super::program(&source, "").max_memory(256 << 20);
    let errors = [
        program.compile().unwrap_err(),
        program.run(b"", &mut Vec::new()).unwrap_err(),
    ];
    for error in errors {
        assert!(
            error.to_string().contains("memory limit of 256 MiB"),
            "{error}"
        );
    }
}

#[test]
fn an_expansion_stops_when_it_has_used_up_the_memory() {
    let source = "DEFINE skip! @n { SKIP @n } DO { EACH @n IN 1..900000 { skip! @n } }";
    let [(code, label)] = &findings(source, 0)[..] else {
        panic!("there is one error")
    };
    assert_eq!(*code, "E0405");
    assert!(label.starts_with("the limit was reached here"), "{label}");
}

#[test]
fn a_small_program_compiles_under_any_limit() {
    assert_eq!(findings(&doubling_macros("TERP", 10), 0), []);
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
