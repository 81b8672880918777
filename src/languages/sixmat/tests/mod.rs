//! Tests of the whole assembler, through what compiled programs do.

mod blame;
mod clause_macros;
pub(super) mod extensions;
mod library;
mod limits;
mod macro_files;
mod memory;
mod mistakes;
mod model;
mod own_instructions;
mod programs;
mod repeats;
mod semantics;
mod substitution;

use crate::{Error, Program};

fn program(source: &str, rules: &str) -> Program {
    Program::new("test.6mat", source)
        .unwrap()
        .macros("test.g", rules)
        .unwrap()
}

/// What the first lifetime of `INIT { code }` outputs, given these rules.
fn printed(rules: &str, code: &str) -> String {
    let mut output = Vec::new();
    let result = program(&format!("INIT {{ {code} }}"), rules)
        .max_lifetimes(1)
        .run(b"", &mut output);
    result.unwrap_or_else(|error| panic!("{error}"));
    String::from_utf8(output).unwrap()
}

/// The report with which `source` is refused.
fn refusal(source: &str, rules: &str) -> String {
    match program(source, rules).compile() {
        Err(Error::Refused(report)) => report,
        other => panic!("expected a refusal, got {other:?}"),
    }
}
