//! Diagnostics as data, and the files that they point into.

use std::io;
use std::sync::Arc;

use sixmat::{Error, Language, Loader, Program, Severity};

use crate::program;

const UNUSED_MACRO: &str = "DEFINE spare! { COPY } INIT { PRINC 'a' } DO { CRASH }";

#[test]
fn a_span_has_bytes_lines_and_columns_of_the_decoded_text() {
    let diagnostics = program("typo.6mat", "\u{feff}; é\r\nDO { PRINC 'é' COPPY }").check();
    let span = &diagnostics[0].primary.as_ref().unwrap().span;
    assert_eq!(span.range, 21..26);
    assert_eq!(
        (span.line, span.column, span.end_line, span.end_column),
        (2, 16, 2, 21)
    );
    assert_eq!(span.to_string(), "typo.6mat:2:16");
}

#[test]
fn a_fault_in_a_rule_has_a_backtrace_into_its_file() {
    let program = program("use.6mat", "INIT { PRINC 'a' } DO { WRAP! }");
    let program = program
        .macros("own.g", "; Wraps.\nWRAP!  `COPY 'x'`")
        .unwrap();
    let diagnostics = program.check();
    let labels = diagnostics[0]
        .primary
        .iter()
        .chain(&diagnostics[0].backtrace);
    let places: Vec<_> = labels
        .map(|label| (label.span.file.as_str(), label.span.line))
        .collect();
    assert!(
        places.contains(&("use.6mat", 1)) && places.contains(&("own.g", 2)),
        "{places:?}"
    );
}

#[test]
fn a_refusal_is_its_diagnostics_rendered() {
    let program = program("typo.6mat", "DO { COPPY SKIPP }");
    let rendered: String = program.check().iter().map(ToString::to_string).collect();
    assert_eq!(program.compile().unwrap_err().to_string(), rendered);
    assert_eq!(rendered.matches("error[E0201]").count(), 2);
}

#[test]
fn denied_warnings_refuse_the_program() {
    let lenient = program("spare.6mat", UNUSED_MACRO).start();
    assert!(lenient.value.is_some() && lenient.diagnostics[0].severity == Severity::Warning);
    let strict = program("spare.6mat", UNUSED_MACRO)
        .deny_warnings(true)
        .start();
    assert!(strict.value.is_none() && strict.diagnostics[0].to_string().starts_with("error[W"));
}

#[test]
fn a_file_that_cannot_be_decoded_is_reported_by_all_work_on_it() {
    let language = Language::named("5mat").unwrap();
    let program = Program::from_bytes(language, "latin.5mat", b"caf\xe9".to_vec());
    assert_eq!(program.check()[0].code, "E0001");
    assert!(matches!(
        program.start().into_result(),
        Err(Error::Refused(_))
    ));
    assert!(program.analyze().highlights().is_empty());
}

#[test]
fn work_that_a_language_cannot_do_is_no_fault_of_the_program() {
    let program = program("sum.mcl", "12+o");
    assert!(matches!(
        program.format().into_result(),
        Err(Error::Language(_))
    ));
    assert!(matches!(
        program.expand(..).into_result(),
        Err(Error::Language(_))
    ));
    assert!(matches!(program.compile(), Err(Error::Language(_))));
}

struct Greetings;

impl Loader for Greetings {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        match path {
            "lib/greet.6mat" => Ok(br#"DEFINE greet! { PRINA "hi" }"#.to_vec()),
            _ => Err(io::ErrorKind::NotFound.into()),
        }
    }
}

#[test]
fn includes_come_from_the_loader_even_if_it_is_given_late() {
    let source = r#"INCLUDE "../lib/greet.6mat" INIT { greet! STOP! } DO { CRASH }"#;
    let alone = program("app/main.6mat", source)
        .macros("stop.g", "STOP!  .")
        .unwrap();
    let earlier = alone.check();
    let mut output = Vec::new();
    alone
        .loader(Arc::new(Greetings))
        .run(b"", &mut output)
        .unwrap();
    assert_eq!(output, b"hi.");
    assert!(earlier[0].is_error() && earlier[0].to_string().contains("greet.6mat"));
}
