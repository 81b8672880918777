//! The libraries in `std/`: their examples, and each macro against a plain model on random tapes.

mod decimal;
mod fields;
mod grid;
mod text;

use sixmat_runtime::{Engine, Options, Program};

use crate::backend::FormatLanguage;
use crate::backend::optimizer::Level;
use crate::diagnostic::{Diagnostic, terminal};
use crate::language::{Language, Request};
use crate::languages::sixmat::SixMat;
use crate::languages::sixmat::library::{self, LIBRARIES};
use crate::source::{FileId, Sources};

fn includes() -> String {
    let include = |(path, _): &(&str, &str)| format!("INCLUDE \"{path}\"\n");
    LIBRARIES.iter().map(include).collect()
}

fn request(sources: &Sources, file: FileId) -> Request<'_> {
    Request {
        sources,
        file,
        macro_files: &[],
    }
}

/// A program that uses the libraries, and that compiles with no warning.
struct Compiled(Program);

impl Compiled {
    fn program(source: &str) -> Compiled {
        let (sources, mut diagnostics) = (Sources::default(), Vec::new());
        let file = sources.add(
            "test.6mat",
            format!("{}INIT {{ TERP }}\n{source}", includes()),
        );
        let loaded = SixMat.load_format(request(&sources, file), Level::Default, &mut diagnostics);
        let report = diagnostics
            .iter()
            .map(|found| terminal::to_string(&sources, found));
        assert_eq!(report.collect::<String>(), "");
        Compiled(loaded.unwrap().program)
    }

    /// `code` in a `DO`. It is followed by a `^` and the rest of the tape, which shows where it has
    /// left the pointer.
    fn code(code: &str) -> Compiled {
        Compiled::program(&format!("DO {{ {code} PRINC '^' COPY $R }}"))
    }

    /// The tape that follows `tape`, which is empty after a crash.
    fn after(&self, tape: &str) -> String {
        let mut options = Options::default();
        options.first_tape = tape.to_owned();
        (options.max_lifetimes, options.whole_tape) = (Some(1), true);
        options.engine = Engine::Reference;
        let mut output = Vec::new();
        self.0
            .run(&options, &mut std::io::empty(), &mut output)
            .unwrap();
        String::from_utf8(output).unwrap()
    }
}

/// Checks `property` on random values of `strategy`. The macros are compiled once, by the caller.
fn for_all<S: proptest::strategy::Strategy>(strategy: S, property: impl Fn(S::Value)) {
    let mut runner = proptest::test_runner::TestRunner::new(crate::testing::seeded(100));
    let test = |value| {
        property(value);
        Ok(())
    };
    runner.run(&strategy, test).unwrap();
}

#[test]
fn every_example_does_what_it_says() {
    for (_, text) in LIBRARIES {
        let (sources, mut diagnostics) = (Sources::default(), Vec::new());
        let file = sources.add("library.6mat", (*text).to_owned());
        SixMat.check(request(&sources, file), &mut diagnostics);
        let report = diagnostics
            .iter()
            .map(|found| terminal::to_string(&sources, found));
        assert_eq!(report.collect::<String>(), "");
    }
}

#[test]
fn every_macro_states_its_contract_or_is_named_as_a_helper() {
    for (_, text) in LIBRARIES {
        let offered = text.matches("\nDEFINE ").count() - text.matches("\nDEFINE std-").count();
        assert_eq!(library::macros(text).count(), offered);
        for found in library::macros(text) {
            let documentation = &found.documentation;
            let has = |label| documentation.text.contains(label);
            assert!(
                ["- Before: ", "- After: ", "- Prints: "]
                    .into_iter()
                    .all(has),
                "{}",
                found.name()
            );
            assert!(
                documentation
                    .examples()
                    .any(|example| example.code.contains(found.name()))
            );
        }
    }
}

#[test]
fn a_library_takes_no_name_but_its_own() {
    for (path, _) in LIBRARIES {
        let others = LIBRARIES.iter().filter(|other| other.0 != *path);
        let definitions: String = others
            .flat_map(|other| library::macros(other.1))
            .map(|found| format!("DEFINE {} {{ }}\n", found.name()))
            .collect();
        let (sources, mut diagnostics) = (Sources::default(), Vec::new());
        let file = sources.add("test.6mat", format!("INCLUDE \"{path}\"\n{definitions}"));
        SixMat.check(request(&sources, file), &mut diagnostics);
        assert!(!diagnostics.iter().any(Diagnostic::is_error), "{path}");
    }
}

#[test]
fn a_macro_used_without_its_library_names_it() {
    let report = super::refusal("INIT { PRINA \":1:\" } DO { COPY Increment! COPY }", "");
    assert!(report.contains("`INCLUDE \"std/decimal\"`"), "{report}");
}

#[test]
fn a_state_machine_follows_its_table() {
    let machine = Compiled::program(
        "state! 'a' { next-state! 'b' COPY $R }
         state! 'b' { BRZR next-state! 'a' SKIP COPY $R }
         state! 'b' { BRNZ halt! { PRINA \"end\" } }",
    );
    for_all(("[ab\\x0c]", "[ab\\x0cx]{0,3}"), |(state, rest)| {
        let expected = match (&*state, &*rest) {
            ("a", _) => format!("b{rest}"),
            ("b", "") => "\x0cend".to_owned(),
            ("b", _) => format!("a{}", &rest[1..]),
            _ => String::new(),
        };
        assert_eq!(machine.after(&(state + &rest)), expected);
    });
}
