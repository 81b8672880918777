//! Sizes and profiles.

use std::io::sink;
use std::time::Duration;

use sixmat::{Cost, Costs, Level, Program, Status};

const POWERS: &str = "\
func power(Int base, Int exponent) -> Int {
    if (exponent == 0) { return 1; }
    return base * power(base, exponent - 1);
}
func main() {
    Int base = Int(read_line());
    print power(base, 40), \"\\n\";
}";

/// Keeps a line of input on its tape, and spends every third lifetime in `rare!`.
const CYCLE: &str = "\
DEFINE rare! {
    PRINC 'a' LOOP { COPY }
}
INIT { PRINC 'a' READL PRFF }
DO {
    { BRNE! $V, 'a' PRINC 'b' COPY $R } BRZR BACK
    { BRNE! $V, 'b' PRINC 'c' COPY $R } BRZR
    rare!
}";

fn profile(program: &Program, input: &str, lifetimes: u64) -> Costs {
    let mut run = program
        .start_profiled(|| Duration::ZERO)
        .into_result()
        .unwrap();
    assert!(matches!(
        run.advance(100, &mut sink()),
        Ok(Status::NeedsInput)
    ));
    run.give_input(input.as_bytes());
    run.advance(lifetimes, &mut sink()).unwrap();
    let profile = run.profile().unwrap();
    assert_eq!(profile.total, run.steps());
    profile
}

fn on_line(costs: &Costs, line: usize) -> &Cost {
    let is_it = |cost: &&Cost| cost.span.as_ref().is_some_and(|span| span.line == line);
    costs.lines.iter().find(is_it).unwrap()
}

fn assert_adds_up(costs: &Costs) {
    for rows in [&costs.functions, &costs.lines] {
        assert_eq!(rows.iter().map(|cost| cost.count).sum::<u64>(), costs.total);
        assert!((rows.iter().map(|cost| cost.share).sum::<f64>() - 1.0).abs() < 1e-9);
        assert!(rows.is_sorted_by(|a, b| a.count >= b.count));
    }
}

#[test]
fn sizes_share_out_every_character_of_the_file() {
    for (name, source) in [("powers.7mat", POWERS), ("cycle.6mat", CYCLE)] {
        let program = Program::new(name, source).unwrap();
        for level in [Level::None, Level::Default] {
            let sizes = program.sizes(level).into_result().unwrap();
            let file = program.compile_with(level).into_result().unwrap().text;
            assert_eq!(sizes.total, file.chars().count() as u64, "{name}");
            assert_adds_up(&sizes);
        }
    }
}

#[test]
fn a_macro_pays_for_each_copy_and_a_library_for_none() {
    let source = "INCLUDE \"std/decimal\"\nDEFINE hi! { PRINA \"héllo\" }\nINIT { hi! TERP hi! }\nDO { SKIP increment! }";
    let sizes = Program::new("a.6mat", source)
        .unwrap()
        .sizes(Level::None)
        .into_result()
        .unwrap();
    assert_eq!(on_line(&sizes, 2).count, 10);
    let names: Vec<_> = sizes.functions.iter().map(|cost| &*cost.name).collect();
    assert_eq!(names, ["DO", "INIT", "hi!"]);
}

#[test]
fn a_7mat_statement_pays_for_the_routines_that_it_calls() {
    let program = Program::new("powers.7mat", POWERS).unwrap();
    let profile = profile(&program, "123456789\n", u64::MAX);
    assert_adds_up(&profile);
    assert_eq!(profile.functions[0].name, "power");
    assert_eq!(
        profile.lines[0].name,
        "return base * power(base, exponent - 1);"
    );
    assert!(profile.lines[0].share > 0.5 && !profile.is_estimate);
}

#[test]
fn a_6mat_line_counts_the_lifetimes_in_which_it_runs() {
    let program = Program::new("cycle.6mat", CYCLE).unwrap();
    let profile = profile(&program, &("x".repeat(100) + "\n"), 301);
    assert_eq!(
        (on_line(&profile, 2).count, profile.is_estimate),
        (100, false)
    );
    assert!(
        profile
            .functions
            .iter()
            .any(|cost| cost.name == "rare!" && cost.count == 100)
    );
}

#[test]
fn a_long_6mat_run_is_sampled_out_of_step_with_its_cycle() {
    let program = Program::new("cycle.6mat", CYCLE).unwrap();
    let profile = profile(&program, &("x".repeat(1000) + "\n"), 6000);
    assert!(profile.is_estimate);
    assert!(
        (1800..2200).contains(&on_line(&profile, 2).count),
        "{profile}"
    );
}

#[test]
fn only_a_run_that_was_asked_for_one_has_a_profile() {
    let program = Program::new("cycle.6mat", CYCLE).unwrap();
    assert_eq!(program.start().into_result().unwrap().profile(), None);
    let no_lifetimes = Program::new("a.mcl", "7o").unwrap();
    assert!(
        no_lifetimes
            .start_profiled(|| Duration::ZERO)
            .value
            .is_none()
    );
}
