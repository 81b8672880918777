//! That sparse mode keeps a program's meaning.

use std::sync::Arc;

use proptest::prelude::{Just, Strategy as _, any, prop_oneof, proptest};
use proptest::sample::select;

use super::idioms::{self, Case, statement};
use super::{check_agreement, edits, interpreting, prepare, seeded, with_every_generator};
use crate::engine::choice::{Execution, Start, Strategy};
use crate::engine::kernels::Level;
use crate::engine::machine::sparse::Thresholds;
use crate::ir::optimize::Passes;
use crate::{Engine, Run, Status};

/// Thresholds that short tapes reach, some of which keep changing the mode.
fn low_thresholds() -> impl proptest::prelude::Strategy<Value = Thresholds> {
    let term =
        prop_oneof![3 => Just(Some(u64::MAX)), 2 => (1..12u64).prop_map(Some), 1 => Just(None)];
    (select(&[1, 4, 16, 48][..]), 0..4u64, term).prop_map(|(long_run, wait, fixed_term)| {
        Thresholds {
            long_tape: 8,
            long_run,
            review: wait,
            first_wait: wait,
            fixed_term,
        }
    })
}

/// Ways to run that stay in the interpreter, or move up to machine code at various times.
fn strategies() -> impl proptest::prelude::Strategy<Value = Strategy> {
    let start = select(&[Start::AtOnce, Start::AtOnce, Start::WarmUp][..]);
    let threshold = select(&[u64::MAX, 0, 1, 4, 8][..]);
    let level = select(Vec::from_iter(Level::available()));
    let ways = (start, threshold, level, 0..8, low_thresholds()).prop_map(
        |(start, threshold, level, width, thresholds)| Strategy {
            start,
            threshold: Some(threshold),
            level,
            is_wide: width == 0,
            thresholds,
            ..interpreting(Passes::ALL)
        },
    );
    ways.prop_flat_map(|strategy| select(with_every_generator(strategy)))
}

/// Runs `case` beside the reference engine, `slice` lifetimes at a time, with its input in halves.
/// Compares the output, the tape and the status at each pause.
fn check_each_pause(case: &Case, strategy: Strategy, slice: u64) {
    let (tree, options) = prepare(case);
    let mut runs = [Strategy::of(Engine::Reference), strategy]
        .map(|strategy| Run::new(Execution::new(Arc::clone(&tree), &options, strategy)));
    let mut input = case.input.as_bytes().chunks(case.input.len() / 2 + 1);
    loop {
        let [expected, observed] = runs.each_mut().map(|run| {
            let mut output = String::new();
            let status = run.advance(slice, &mut output);
            (status, run.lifetimes(), output, run.tape())
        });
        assert_eq!(observed, expected, "{strategy:?}");
        match (expected.0, &mut runs) {
            (Status::Paused, _) => {}
            (Status::Ended(_), _) => break,
            (Status::NeedsInput, runs) => match input.next() {
                Some(bytes) => runs.iter_mut().for_each(|run| run.give_input(bytes)),
                None => runs.iter_mut().for_each(Run::end_input),
            },
        }
    }
}

proptest! {
    #![proptest_config(seeded(96))]

    #[test]
    fn sparse_edits_agree_across_modes_and_tiers(
        case in edits::cases(250),
        strategy in strategies(),
        slice in select(&[1, 7, 1_000, 1_000][..]),
    ) {
        check_each_pause(&case, strategy, slice);
    }

    #[test]
    fn any_idiom_keeps_its_behaviour_in_sparse_mode(
        case in idioms::cases(statement()),
        strategy in strategies(),
    ) {
        check_agreement(&Case { lifetimes: case.lifetimes * 3, ..case }, [strategy])?;
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn long_tapes_agree_with_the_usual_settings(case in edits::cases(2_000), is_native in any::<bool>()) {
        let engine = if is_native { Engine::Native } else { Engine::Auto };
        check_each_pause(&case, Strategy::of(engine), 1_000);
    }
}
