//! Random calls, compared with GNU CLISP. `CLISP_CALLS` sets how many of each kind.

mod calls;

use std::io::Write;
use std::process::{Command, Stdio};

use calls::Call;
use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::TestRunner;
use sixmat_format::{ErrorKind, Format, Value, read};

/// What a call prints, or `None` for an error.
type Outcome = Option<String>;

fn clisp(calls: &[&Call]) -> Vec<Outcome> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/format/clisp/apply.lisp");
    let mut child = Command::new("clisp")
        .args(["-norc", "-q", "-E", "utf-8", script])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .expect("clisp is installed");
    let mut input = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || {
            for call in calls {
                writeln!(
                    input,
                    "({} {})",
                    Value::string(&call.control),
                    call.arguments
                )
                .unwrap();
            }
        });
        child.wait_with_output().unwrap()
    });
    let character = |code: &str| char::from_u32(code.parse().unwrap()).unwrap();
    let outcome =
        |line: &str| (line != "ERROR").then(|| line.split(' ').skip(1).map(character).collect());
    str::from_utf8(&output.stdout)
        .unwrap()
        .lines()
        .map(outcome)
        .collect()
}

/// Our outcome, unless CLISP would run for ever.
fn ours(call: &Call) -> Option<Outcome> {
    let arguments = read::lisp(&format!("({})", call.arguments)).unwrap();
    let apply = |format: Format| format.max_length(5_000).apply(arguments.as_list().unwrap());
    match Format::parse(&call.control)
        .and_then(apply)
        .map_err(|error| error.kind())
    {
        Err(ErrorKind::EndlessLoop | ErrorKind::TooDeep | ErrorKind::OutputLimit) => None,
        result => Some(result.ok()),
    }
}

/// CLISP's rounding is itself inexact: it may take a float that is next to a half for one on the
/// other side. Says whether such a neighbour of the call's float gives what CLISP `printed`.
fn is_near_a_half(call: &Call, printed: &Outcome) -> bool {
    let (Ok(float), Ok(format)) = (call.arguments.parse::<f64>(), Format::parse(&call.control))
    else {
        return false;
    };
    let is_rounded =
        |text: &String| text.matches(|digit: char| digit.is_ascii_digit()).count() < 15;
    let mut neighbours = [1.0 - 1e-15, 1.0 + 1e-15]
        .into_iter()
        .map(|factor| format.apply((float * factor,)).ok());
    printed.as_ref().is_some_and(is_rounded) && neighbours.any(|outcome| outcome == *printed)
}

fn assert_agreement(strategy: impl Strategy<Value = Call>) {
    let count = std::env::var("CLISP_CALLS").map_or(3_000, |count| count.parse().unwrap());
    let mut runner = TestRunner::deterministic();
    let drawn =
        Vec::from_iter((0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()));
    let (calls, outcomes): (Vec<_>, Vec<_>) = drawn
        .iter()
        .filter_map(|call| Some((call, ours(call)?)))
        .unzip();
    let expected = clisp(&calls);
    assert_eq!(expected.len(), calls.len(), "CLISP stopped early");
    let mut differences: Vec<_> = (calls.iter().zip(&outcomes).zip(&expected))
        .filter(|((call, ours), expected)| ours != expected && !is_near_a_half(call, expected))
        .map(|((call, ours), expected)| {
            format!(
                "{:?} {} gives {ours:?}, not {expected:?}",
                call.control, call.arguments
            )
        })
        .collect();
    differences.sort_by_key(String::len);
    let shown = differences[..differences.len().min(20)].join("\n");
    assert!(
        differences.is_empty(),
        "{} differ:\n{shown}",
        differences.len()
    );
    assert!(
        outcomes.iter().flatten().count() > count / 4,
        "too few calls print anything"
    );
}

#[test]
#[ignore = "needs clisp"]
fn values_print_as_on_clisp() {
    assert_agreement(calls::printing());
}

#[test]
#[ignore = "needs clisp"]
fn floats_print_as_on_clisp() {
    assert_agreement(calls::floats());
}

#[test]
#[ignore = "needs clisp"]
fn control_flows_as_on_clisp() {
    assert_agreement(calls::control());
}
