//! Each phase refuses a program that would pass the memory limit.

use super::limits::doubling_macros;
use crate::backend::FormatLanguage;
use crate::diagnostic::Diagnostic;
use crate::language::{Language, Request};
use crate::languages::sixmat::SixMat;
use crate::source::Sources;

/// The codes and first labels of what `work` reports about `source`, within `max_memory`.
fn findings(
    source: &str,
    max_memory: u64,
    work: fn(Request<'_>, &mut Vec<Diagnostic>),
) -> Vec<(&'static str, String)> {
    let (sources, mut diagnostics) = (Sources::default(), Vec::new());
    sources.set_memory_limit(max_memory);
    let request = Request {
        sources: &sources,
        file: sources.add("test.6mat", source.to_owned()),
        macro_files: &[],
    };
    work(request, &mut diagnostics);
    let summary = |found: Diagnostic| (found.code.name, found.primary.unwrap().message);
    diagnostics.into_iter().map(summary).collect()
}

fn check(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) {
    SixMat.check(request, diagnostics);
}

#[test]
fn a_program_too_large_for_the_memory_is_refused_with_its_macro() {
    let source = doubling_macros("TERP", 25);
    let refusal = ("E0405", "the largest part comes from `m24!`".to_owned());
    assert_eq!(findings(&source, 256 << 20, check), [refusal]);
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
    let [(code, label)] = &findings(source, 0, check)[..] else {
        panic!("there is one error")
    };
    assert_eq!(*code, "E0405");
    assert!(
        label.starts_with("the limit was reached here, in `"),
        "{label}"
    );
}

#[test]
fn a_small_program_compiles_under_any_limit() {
    assert_eq!(findings(&doubling_macros("TERP", 10), 0, check), []);
}

#[test]
fn parsing_stops_at_the_limit_with_no_other_error() {
    let source = format!("DO {{ SKIP {}1 }}", "1, ".repeat(150_000));
    let label = "the limit was reached here, reading the source";
    assert_eq!(findings(&source, 0, check), [("E0405", label.to_owned())]);
}

#[test]
fn escapes_count_towards_the_memory_for_the_text() {
    let with_text =
        |text: &str| doubling_macros(&format!("PRINA \"{}\"", text.repeat(1 << 10)), 12);
    assert_eq!(findings(&with_text("a"), 0, check), []);
    assert_eq!(findings(&with_text("\\x01"), 0, check)[0].0, "E0405");
}

#[test]
fn stepping_takes_more_memory_than_running() {
    let source = doubling_macros("TERP", 16);
    assert_eq!(
        findings(&source, 0, |request, found| drop(
            SixMat.load(request, found)
        )),
        []
    );
    let stepped = findings(&source, 0, |request, found| {
        drop(SixMat.load_as_written(request, found))
    });
    assert_eq!(stepped[0].0, "E0405");
}

#[test]
fn indentation_counts_towards_the_memory_for_a_layout() {
    let source = format!(
        "{}{}{}",
        "{".repeat(900),
        "\nCOPY".repeat(2000),
        "}".repeat(900)
    );
    let formatted = findings(&source, 0, |request, found| {
        drop(SixMat.format(request, found))
    });
    assert_eq!(formatted, [("E0405", "laying out this program".to_owned())]);
}

#[test]
fn plain_text_stops_when_its_macros_have_filled_the_memory() {
    let text = "a".repeat(50);
    let doubling = format!("DEFINE m0! @c {{ PRINA \"{text}\" PRINC @c }}");
    let level = |level| format!("DEFINE m{level}! @c {{ m{0}! @c m{0}! @c }}", level - 1);
    let source = doubling + &String::from_iter((1..=16).map(level)) + "INIT { m16! 'a' }";
    assert_eq!(findings(&source, 0, check), []);
    let emitted = findings(&source, 0, |request, found| {
        drop(SixMat.emit_6mat(request, found))
    });
    assert_eq!(emitted, [("E0405", "writing this program out".to_owned())]);
}

#[test]
fn a_huge_instruction_file_is_refused_unread() {
    let program = super::program("DO { }", &"A!  ~c\n".repeat(20_000)).max_memory(0);
    let error = program.compile().unwrap_err().to_string();
    assert!(
        error.contains("E0405") && error.contains("these rules"),
        "{error}"
    );
}
