//! Random programs do what the evaluator says, however they are compiled.
//!
//! `PROPTEST_CASES` sets how many programs each test tries, and `PROPTEST_RNG_SEED` the first one's
//! seed. A program that disagrees is shrunk before it is shown.

use std::env;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use super::evaluator::{Cause, Ending, Run, evaluate};
use super::generator::{WORK, case};
use super::shrink::shrink;
use super::{Analysed, with_request};
use crate::backend::FormatLanguage;
use crate::backend::optimizer::Level;
use crate::diagnostic::Diagnostic;
use crate::language::{Executable, Language, Outcome, Request, RunOptions};
use crate::languages::sevenmat::{SevenMat, codes};

/// Far more than any case needs, so that a program that is miscompiled to a loop still ends.
const MOST_LIFETIMES: u64 = 30_000_000;

/// After this long, the smallest program so far is shown.
const SHRINKING_TIME: Duration = Duration::from_secs(30);

/// One way to compile a program.
type Build = for<'a> fn(Request<'a>, &mut Vec<Diagnostic>) -> Option<Box<dyn Executable + 'a>>;

fn at_level<'a>(
    level: Level,
    request: Request<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Box<dyn Executable + 'a>> {
    let program = SevenMat.load_format(request, level, diagnostics)?;
    Some(Box::new(program))
}

/// The cause that a failure's code and title give.
fn cause_of(failure: &Diagnostic) -> Cause {
    let names = |word| failure.title.contains(word);
    match failure.code {
        code if code == codes::DIVISION_BY_ZERO => Cause::DivisionByZero,
        code if code == codes::OUT_OF_RANGE && names("`pop`") => Cause::EmptyList,
        code if code == codes::OUT_OF_RANGE => Cause::IndexOutOfRange,
        code if code == codes::MISSING_KEY => Cause::MissingKey,
        code if code == codes::BAD_SLICE => Cause::BadSlice,
        code if code == codes::NEGATIVE_SHIFT => Cause::NegativeShift,
        code if code == codes::FAILED => Cause::Fail,
        code if code == codes::ASSERTION => Cause::Assertion,
        _ if names("`ord`") => Cause::BadOrd,
        _ if names("`chr`") => Cause::BadChr,
        _ => Cause::NotANumber,
    }
}

/// What the compiled program does. An error is something that no 7MAT program may do.
fn run(build: Build, source: &str, input: &str) -> Result<Run, String> {
    with_request(source, |request| {
        let mut diagnostics = Vec::new();
        let program = build(request, &mut diagnostics).ok_or_else(|| format!("{diagnostics:?}"))?;
        let (mut options, mut output) = (RunOptions::default(), Vec::new());
        options.runtime.max_lifetimes = Some(MOST_LIFETIMES);
        options.runtime.max_memory = 64 << 20;
        let ending = match program.run(&options, &mut input.as_bytes(), &mut output) {
            Ok(Outcome::Finished(0)) => Ending::Finished,
            Ok(Outcome::Failed(failure)) => {
                Ending::Failed(cause_of(&failure), failure.primary.unwrap().span)
            }
            Ok(Outcome::Noted(stop) | Outcome::LimitReached(stop)) => return Err(stop.title),
            other => return Err(format!("{other:?}")),
        };
        let output = String::from_utf8(output).unwrap();
        Ok(Run { output, ending })
    })
}

/// What the program must do, if the evaluator comes to its end.
fn expectation(source: &str, input: &str) -> Option<Run> {
    let run = evaluate(Analysed::new(source).program(), input, WORK);
    (run.ending != Ending::Unfinished).then_some(run)
}

/// How the compiled program differs from the evaluator, if it does.
fn disagreement(build: Build, source: &str, input: &str) -> Option<String> {
    let expected = expectation(source, input).expect("the evaluator finishes");
    let found = panic::catch_unwind(AssertUnwindSafe(|| run(build, source, input)));
    let found = found.unwrap_or_else(|_| Err("a panic".to_owned()));
    (found.as_ref() != Ok(&expected)).then(|| format!("expected {expected:?}\nfound {found:?}"))
}

fn setting(name: &str, default: u64) -> u64 {
    env::var(name).map_or(default, |text| text.parse().expect("a whole number"))
}

fn assert_agreement(cases: u64, build: Build) {
    let first = setting("PROPTEST_RNG_SEED", 0);
    for seed in first..first + setting("PROPTEST_CASES", cases) {
        let case = case(seed);
        let try_source = |source: &str| disagreement(build, source, &case.input);
        if let Some(difference) = try_source(&case.source) {
            eprintln!("shrinking seed {seed}:\n{difference}");
            let start = Instant::now();
            let source = shrink(&case.source, |source| {
                start.elapsed() < SHRINKING_TIME
                    && expectation(source, &case.input).is_some()
                    && try_source(source).is_some()
            });
            let difference = try_source(&source).unwrap_or_default();
            panic!(
                "seed {seed}:\n{source}\ninput {:?}\n{difference}",
                case.input
            );
        }
    }
}

#[test]
fn with_the_passes_on() {
    assert_agreement(30, |request, found| {
        at_level(Level::Default, request, found)
    });
}

#[test]
fn with_the_passes_off() {
    assert_agreement(12, |request, found| at_level(Level::None, request, found));
}

#[test]
fn golfed() {
    assert_agreement(6, |request, found| at_level(Level::Golf, request, found));
}

#[test]
fn with_more_live_variables_than_get_fields() {
    let each = |line: fn(usize) -> String| (0..140).map(line).collect::<String>();
    let source = format!(
        "{} func main() {{ Int start = len(read_line()); {} {} }}",
        each(|n| format!("Str g{n};")),
        each(|n| format!("Int v{n} = start + {}; g{n} = Str(start);", n % 9)),
        each(|n| format!("print v{n}, g{n};")),
    );
    let build: Build = |request, found| at_level(Level::Default, request, found);
    assert_eq!(disagreement(build, &source, "abc\n"), None);
}

#[test]
fn compiled_for_the_debugger() {
    assert_agreement(4, |request, found| SevenMat.load_as_written(request, found));
}
