//! Every pass, level and tier against the reference engine.

mod behaviour;
mod costs;
mod edits;
mod idioms;
#[path = "../../../tests/runtime/random.rs"]
mod random;
mod sparse;

use std::ops::ControlFlow;
use std::sync::Arc;

use proptest::prelude::{ProptestConfig, proptest};
use proptest::test_runner::{RngSeed, TestCaseError, TestCaseResult};

use self::idioms::{
    Case, cases, choices, dispatch, fields, large_programs, nest, scan, searches, statement,
    strides, wander, window,
};
use self::random::Generator;
use super::choice::{Execution, Strategy, Verdict, Walker};
use super::kernels::Level;
use super::machine::Streams;
use crate::io::{Sink, Source};
use crate::ir::optimize::Passes;
use crate::syntax::{self, Sequence};
use crate::{Ending, Engine, Options, driver};

/// Cases that take the reference engine more steps than this are discarded.
const MOST_STEPS: usize = 300_000;

/// A property fails if it discards more than a tenth as many cases as it must pass.
pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    let asked = std::env::var("PROPTEST_CASES").ok();
    let cases = asked.and_then(|text| text.parse().ok()).unwrap_or(cases);
    ProptestConfig {
        cases,
        max_global_rejects: cases / 10,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// All that can be seen of a run: its ending, its output, and how many bytes it read.
type Observation = (Ending, String, u64);

fn prepare(case: &Case) -> (Arc<Sequence>, Options) {
    let tree = syntax::parse(&case.program).expect("the program is well formed");
    let options = Options {
        max_lifetimes: Some(case.lifetimes),
        max_memory: case.longest_tape * 8,
        whole_tape: case.whole_tape,
        strip_newline: case.input.len() % 4 == 1,
        first_tape: case.tape.clone(),
        ..Options::default()
    };
    (tree.into(), options)
}

fn observe(case: &Case, strategy: Strategy) -> Observation {
    let (tree, options) = prepare(case);
    let execution = Execution::new(tree, &options, strategy);
    let mut output = Vec::new();
    let end = driver::run(execution, &mut case.input.as_bytes(), &mut output).unwrap();
    (
        end.ending,
        String::from_utf8(output).unwrap(),
        end.bytes_read,
    )
}

/// What the reference engine makes of `case`, unless that takes more than `most_steps`.
fn observe_briefly(case: &Case, most_steps: usize) -> Option<Observation> {
    let (tree, options) = prepare(case);
    let (mut input, mut output) = (case.input.as_bytes(), Vec::new());
    let sink = Sink::new(&mut output);
    let mut streams = Streams {
        source: Source::new(&mut input),
        sink: &sink,
        start_writer: &|_, _| None,
    };
    let (mut walker, mut steps) = (Walker::new(tree, &options), 0..most_steps);
    let mut count = || match steps.next() {
        Some(_) => ControlFlow::Continue(()),
        None => ControlFlow::Break(()),
    };
    let ending = loop {
        if walker.finished == case.lifetimes {
            break Ending::LifetimeLimit;
        }
        match walker
            .run_lifetime(&mut streams, u64::MAX, |_| count())
            .unwrap()
        {
            Verdict::Finished => {}
            Verdict::Abandoned => return None,
            Verdict::Ended(ending) => break ending,
        }
    };
    let read = streams.source.position().bytes;
    sink.flush().unwrap();
    Some((ending, String::from_utf8(output).unwrap(), read))
}

fn check_agreement(case: &Case, strategies: impl IntoIterator<Item = Strategy>) -> TestCaseResult {
    let expected = observe_briefly(case, MOST_STEPS)
        .ok_or_else(|| TestCaseError::reject("the reference engine takes too long"))?;
    for strategy in strategies {
        assert_eq!(observe(case, strategy), expected, "{strategy:?}");
    }
    Ok(())
}

const NO_PASS: Passes = Passes {
    evaluate: false,
    scans: false,
    skips: false,
    tables: false,
    terminate: false,
    translate: false,
};
/// The later passes have nothing to work on without this one.
const EVALUATE: Passes = Passes {
    evaluate: true,
    ..NO_PASS
};

/// Interprets the graph that `passes` make.
fn interpreting(passes: Passes) -> Strategy {
    Strategy {
        threshold: Some(u64::MAX),
        passes,
        ..Strategy::of(Engine::Native)
    }
}

fn with_every_generator(strategy: Strategy) -> Vec<Strategy> {
    #[cfg(feature = "native")]
    let generator = super::native::Generator::Cranelift;
    vec![
        strategy,
        #[cfg(feature = "native")]
        Strategy {
            generator,
            ..strategy
        },
    ]
}

/// Compiles at once. Cranelift is slow, so it gets only a share of the cases.
fn mostly_the_quickest(case: &Case) -> impl Iterator<Item = Strategy> {
    let count = if case.program.len().is_multiple_of(8) {
        2
    } else {
        1
    };
    with_every_generator(Strategy::of(Engine::Native))
        .into_iter()
        .take(count)
}

fn at_every_level(strategy: Strategy) -> impl Iterator<Item = Strategy> {
    Level::available().map(move |level| Strategy { level, ..strategy })
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn lowering_keeps_behaviour(case in cases(statement())) {
        check_agreement(&case, [interpreting(NO_PASS)])?;
    }

    #[test]
    fn removing_counters_keeps_behaviour(case in cases(wander())) {
        check_agreement(&case, [interpreting(Passes { terminate: true, ..NO_PASS })])?;
    }

    #[test]
    fn translating_keeps_behaviour(case in cases(dispatch())) {
        check_agreement(&case, [interpreting(Passes { translate: true, ..EVALUATE })])?;
    }

    #[test]
    fn evaluating_and_merging_keep_behaviour(case in cases(statement())) {
        check_agreement(&case, [interpreting(EVALUATE)])?;
    }

    #[test]
    fn scans_keep_behaviour_at_every_level_and_width(case in cases(scan())) {
        let strategy = interpreting(Passes { scans: true, ..EVALUATE });
        check_agreement(&case, at_every_level(strategy).chain([Strategy { is_wide: true, ..strategy }]))?;
    }

    #[test]
    fn passing_fields_keeps_behaviour_at_every_level(case in cases(fields())) {
        check_agreement(&case, at_every_level(interpreting(Passes { scans: true, ..EVALUATE })))?;
    }

    #[test]
    fn strides_keep_behaviour_in_every_engine(case in cases(strides())) {
        let native = with_every_generator(Strategy::of(Engine::Native));
        check_agreement(&case, native.into_iter().chain([interpreting(Passes::ALL)]))?;
    }

    #[test]
    fn looking_up_a_switch_keeps_behaviour(case in cases(choices()), threshold in 0..4u64) {
        let passes = Passes { translate: threshold == 0, ..EVALUATE };
        check_agreement(&case, with_every_generator(Strategy { threshold: Some(threshold), ..interpreting(passes) }))?;
    }

    #[test]
    fn automata_keep_behaviour_at_every_level(case in cases(searches())) {
        check_agreement(&case, at_every_level(interpreting(Passes::ALL)))?;
    }

    #[test]
    fn flattening_keeps_behaviour_at_every_level(case in cases(nest())) {
        check_agreement(&case, at_every_level(interpreting(Passes::ALL)))?;
    }

    #[test]
    fn tables_keep_behaviour_at_every_level(case in cases(window())) {
        check_agreement(&case, at_every_level(interpreting(Passes { tables: true, ..EVALUATE })))?;
    }
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn the_engines_agree_on_any_directives(seed: u64, whole_tape: bool) {
        let mut generator = Generator::new(seed);
        let (program, tape, input) = (generator.program(), generator.tape(), generator.input());
        let case = Case { program, tape, input, lifetimes: 4, whole_tape, longest_tape: 5_000 };
        check_agreement(&case, mostly_the_quickest(&case))?;
    }

    #[test]
    fn the_engines_agree_on_idioms(case in cases(statement())) {
        check_agreement(&case, mostly_the_quickest(&case).chain([Strategy::of(Engine::Auto)]))?;
    }

    #[test]
    fn compiling_only_what_has_run_keeps_behaviour(case in cases(statement()), is_wide: bool, threshold in 1..20u64) {
        let case = Case { lifetimes: case.lifetimes * 8, ..case };
        check_agreement(&case, with_every_generator(Strategy { threshold: Some(threshold), is_wide, ..interpreting(Passes::ALL) }))?;
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn large_programs_agree_across_many_units(mut program in large_programs(), threshold in 0..6u64) {
        // A loop that ends the run early is taken out, so that the others get their turns.
        let expected = loop {
            let observed = observe_briefly(&program.case(), 100 * MOST_STEPS);
            let lifetime = match observed.as_ref().map(|observed| &observed.0) {
                Some(Ending::Crashed(crash)) => crash.lifetime,
                Some(&Ending::MemoryLimit { lifetime, .. }) => lifetime,
                _ => break observed,
            };
            let state = (lifetime as usize - 1) % program.loops.len();
            assert_ne!(std::mem::take(&mut program.loops[state]), "");
        };
        proptest::prop_assume!(expected.is_some());
        let strategy = Strategy { threshold: Some(threshold), ..Strategy::of(Engine::Native) };
        for strategy in with_every_generator(strategy) {
            assert_eq!(Some(observe(&program.case(), strategy)), expected, "{strategy:?}");
        }
    }
}
