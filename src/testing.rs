//! Helpers for unit tests.

use proptest::test_runner::{Config, RngSeed};

use crate::diagnostic::terminal;
use crate::language::{Request, RunOptions};
use crate::languages;
use crate::source::Sources;

/// What the program `source` outputs. The extension of `name` picks its language.
pub(crate) fn run_text(name: &str, source: &str, options: &RunOptions, input: &str) -> String {
    let (sources, mut diagnostics) = (Sources::default(), Vec::new());
    let file = sources.add(name, source.to_owned());
    let request = Request {
        sources: &sources,
        file,
        macro_files: &[],
    };
    let Some(executable) = languages::for_file(name.as_ref())
        .unwrap()
        .load(request, &mut diagnostics)
    else {
        panic!(
            "{}",
            diagnostics
                .iter()
                .map(|diagnostic| terminal::to_string(&sources, diagnostic))
                .collect::<String>()
        );
    };
    let mut output = Vec::new();
    executable
        .run(options, &mut input.as_bytes(), &mut output)
        .unwrap();
    String::from_utf8(output).unwrap()
}

/// A property test of `cases` cases, which are the same every time.
pub(crate) fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        ..Config::default()
    }
}
