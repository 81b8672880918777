//! Every pass, level and tier against the reference engine.

mod behaviour;
mod idioms;

use std::io;
use std::ops::ControlFlow;

use proptest::prelude::{ProptestConfig, proptest};
use proptest::test_runner::RngSeed;

use self::idioms::{Case, cases, dispatch, scan, statement, wander, window};
use super::choice::Strategy;
use super::kernels::Level;
use crate::driver::{self, Run, Turnout};
use crate::ir::optimize::Passes;
use crate::random::Generator;
use crate::{Ending, Engine, Options, syntax};

/// Cases that take the reference engine more steps than this are passed over.
const MOST_STEPS: usize = 300_000;

pub(crate) fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// All that can be seen of a run: its ending, its output, and how many bytes it read.
type Observation = (Ending, String, u64);

fn observe(
    case: &Case,
    engine: impl FnOnce(&mut Run<'_, '_>) -> io::Result<Ending>,
) -> io::Result<Observation> {
    let tree = syntax::parse(&case.program).expect("the program is well formed");
    let options = Options {
        max_lifetimes: Some(case.lifetimes),
        max_memory: case.longest_tape * 8,
        whole_tape: case.whole_tape,
        strip_newline: case.input.len() % 4 == 1,
        first_tape: case.tape.clone(),
        ..Options::default()
    };
    let (mut output, mut read) = (Vec::new(), 0);
    let ending = driver::run(
        &tree,
        &options,
        &mut case.input.as_bytes(),
        &mut output,
        |run| engine(run).inspect(|_| read = run.source.borrow().position().bytes),
    )?;
    Ok((
        ending,
        String::from_utf8(output).expect("output is UTF-8"),
        read,
    ))
}

fn interpret_briefly(run: &mut Run<'_, '_>) -> io::Result<Ending> {
    let mut steps = 0..MOST_STEPS;
    loop {
        match run.observe(run.options, |_| {
            steps
                .next()
                .map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        })? {
            Turnout::Finished => {}
            Turnout::Abandoned => return Err(io::ErrorKind::TimedOut.into()),
            Turnout::Ended(ending) => return Ok(ending),
        }
    }
}

fn assert_agree(case: &Case, strategies: impl IntoIterator<Item = Strategy>) {
    let Ok(expected) = observe(case, interpret_briefly) else {
        return;
    };
    for strategy in strategies {
        assert_eq!(
            observe(case, |run| super::choice::run(run, strategy)).unwrap(),
            expected,
            "{strategy:?}"
        );
    }
}

const NO_PASS: Passes = Passes {
    evaluate: false,
    scans: false,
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
        compiles_ahead: false,
        compile_ratio: u64::MAX,
        passes,
        ..Strategy::of(Engine::Native)
    }
}

fn at_every_level(strategy: Strategy) -> impl Iterator<Item = Strategy> {
    Level::available().map(move |level| Strategy { level, ..strategy })
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn lowering_keeps_behaviour(case in cases(statement())) {
        assert_agree(&case, [interpreting(NO_PASS)]);
    }

    #[test]
    fn removing_counters_keeps_behaviour(case in cases(wander())) {
        assert_agree(&case, [interpreting(Passes { terminate: true, ..NO_PASS })]);
    }

    #[test]
    fn translating_keeps_behaviour(case in cases(dispatch())) {
        assert_agree(&case, [interpreting(Passes { translate: true, ..EVALUATE })]);
    }

    #[test]
    fn evaluating_and_merging_keep_behaviour(case in cases(statement())) {
        assert_agree(&case, [interpreting(EVALUATE)]);
    }

    #[test]
    fn scans_keep_behaviour_at_every_level_and_width(case in cases(scan())) {
        let strategy = interpreting(Passes { scans: true, ..EVALUATE });
        assert_agree(&case, at_every_level(strategy).chain([Strategy { is_wide: true, ..strategy }]));
    }

    #[test]
    fn tables_keep_behaviour_at_every_level(case in cases(window())) {
        assert_agree(&case, at_every_level(interpreting(Passes { tables: true, ..EVALUATE })));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_engines_agree_on_any_directives(seed: u64, whole_tape: bool) {
        let mut generator = Generator::new(seed);
        let (program, tape, input) = (generator.program(), generator.tape(), generator.input());
        let case = Case { program, tape, input, lifetimes: 4, whole_tape, longest_tape: 5_000 };
        assert_agree(&case, [Strategy::of(Engine::Native)]);
    }

    #[test]
    fn the_engines_agree_on_idioms(case in cases(statement())) {
        assert_agree(&case, [Engine::Native, Engine::Auto].map(Strategy::of));
    }

    #[test]
    fn compiling_only_what_has_run_keeps_behaviour(case in cases(statement()), is_wide: bool) {
        let case = Case { lifetimes: case.lifetimes * 8, ..case };
        assert_agree(&case, [Strategy { compile_ratio: 1, is_wide, ..interpreting(Passes::ALL) }]);
    }
}
