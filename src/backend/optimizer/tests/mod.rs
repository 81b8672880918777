mod programs;
#[path = "../../../../runtime/tests/runtime/random.rs"]
mod random;

use self::random::Generator;
use proptest::prelude::{ProptestConfig, any, prop_assume, proptest};
use proptest::test_runner::{RngSeed, TestCaseResult};
use sixmat_runtime::Options;
use sixmat_runtime::reference::{InputPosition, Lifetime, Outcome, Source};
use sixmat_runtime::syntax::{Sequence, Span, parse, print};

use super::analysis::alphabet::Alphabet;
use super::rewrite::{EXAMPLES, Ledger, TABLE};
use super::simplify::{Search, simplify};
use super::{Level, dead_moves, defaults, frames, optimize, repeats, shape, spelling, wrapping};
use crate::backend::code::{self, Arena, Code, Provenance, to_tree, width};
use programs::random_program;

/// Each tape with the input consumed by then, and whether the crash after them was deliberate.
type History = (Vec<(String, InputPosition)>, Option<bool>);

fn history(tree: &Sequence, tape: &str, input: &str) -> History {
    let (mut input, options) = (input.as_bytes(), &Options::default());
    let source = &mut Source::new(&mut input);
    let (mut tape, mut tapes) = (Vec::from_iter(tape.chars()), Vec::new());
    while tapes.len() < 3 && (tape.len() < 200 || tapes.is_empty()) {
        match (Lifetime {
            tree,
            tape: &tape,
            source,
            options,
        })
        .run(Vec::new())
        .unwrap()
        {
            Outcome::Finished(next) => tape = next,
            Outcome::Crashed { cause, .. } => return (tapes, Some(cause.is_deliberate())),
            other => panic!("{other:?}"),
        }
        tapes.push((String::from_iter(&tape), source.position()));
    }
    (tapes, None)
}

/// `tree` as code, in which each token's provenance is the start of its span.
fn flattened<'p>(tree: &Sequence, arena: &'p Arena) -> Code<'p> {
    Code::from_tree(tree, arena, &mut |span| Provenance(span.start))
}

/// Which first tapes a pass has to be right for.
#[derive(Clone, Copy, PartialEq)]
enum Start {
    AnyTape,
    EmptyTape,
}

/// Checks that `pass` keeps the behaviour of a random program, makes it no longer, and
/// accounts for what it saved.
fn check(seed: u64, start: Start, pass: impl Fn(&mut Code<'_>, &mut Ledger)) -> TestCaseResult {
    let mut generator = Generator::new(seed);
    let original = parse(&random_program(&mut generator)).unwrap();
    let arena = Arena::new();
    let mut code = flattened(&original, &arena);
    prop_assume!(shape::is_predictable(&code.tokens));
    let original_width = width(&code.tokens);
    let mut ledger = Ledger::default();
    pass(&mut code, &mut ledger);
    let (before, after) = (print(&original), code::print(&code.tokens));
    // A tree is found by the links, so this shows that they are right.
    assert_eq!(print(&to_tree(&code.tokens, |_| Span::default())), after);
    let reread = parse(&after).unwrap();
    for index in 0..if start == Start::AnyTape { 6 } else { 1 } {
        let (tape, input) = (
            if index == 0 {
                String::new()
            } else {
                generator.tape()
            },
            generator.input(),
        );
        let context = format!("\n{before:?}\n{after:?}\non {tape:?} and {input:?}");
        assert_eq!(
            history(&reread, &tape, &input),
            history(&original, &tape, &input),
            "{context}"
        );
    }
    let saved = original_width as i64 - width(&code.tokens) as i64;
    assert!(
        saved >= 0 && saved == ledger.total_saved(),
        "saved {saved}\n{ledger}{before:?}\n{after:?}"
    );
    Ok(())
}

fn at_level(level: Level) -> impl Fn(&mut Code<'_>, &mut Ledger) {
    move |code, ledger| *ledger = optimize(code, level)
}

fn optimized(program: &str, level: Level) -> String {
    let arena = Arena::new();
    let mut code = flattened(&parse(program).unwrap(), &arena);
    optimize(&mut code, level);
    code::print(&code.tokens)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        // Programs that the optimiser leaves alone are discarded, and must stay a small share.
        max_global_rejects: ProptestConfig::default().cases / 4,
        ..ProptestConfig::default()
    })]

    #[test]
    fn omitting_defaults_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, defaults::omit)?;
    }

    #[test]
    fn fusing_frames_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, frames::fuse)?;
    }

    #[test]
    fn shortening_frames_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, frames::shorten)?;
    }

    #[test]
    fn unwrapping_steps_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, wrapping::unwrap_steps)?;
    }

    #[test]
    fn simplifying_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, |code, ledger| simplify(code, &Alphabet::ANY, &mut Search::Off, ledger))?;
    }

    #[test]
    fn simplifying_by_the_alphabet_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::EmptyTape, |code, ledger| {
            let alphabet = Alphabet::of(&code.tokens);
            simplify(code, &alphabet, &mut Search::Off, ledger);
        })?;
    }

    #[test]
    fn sharing_tests_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, |code, ledger| {
            simplify(code, &Alphabet::ANY, &mut Search::Cases { budget: usize::MAX }, ledger);
        })?;
    }

    #[test]
    fn removing_dead_moves_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, dead_moves::remove)?;
    }

    #[test]
    fn folding_repeats_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, |code, ledger| {
            spelling::merge_text(code);
            simplify(code, &Alphabet::ANY, &mut Search::RepeatedText, ledger);
            repeats::fold(code, ledger);
        })?;
    }

    #[test]
    fn spelling_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, spelling::spell)?;
    }

    #[test]
    fn the_default_level_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::AnyTape, at_level(Level::Default))?;
    }

    #[test]
    fn golf_keeps_behaviour(seed in any::<u64>()) {
        check(seed, Start::EmptyTape, at_level(Level::Golf))?;
    }
}

#[test]
fn each_rewrite_does_what_its_example_shows() {
    for &(rewrite, level, before, after) in EXAMPLES {
        let arena = Arena::new();
        let mut code = flattened(&parse(before).unwrap(), &arena);
        let rewrites = optimize(&mut code, level);
        assert_eq!(code::print(&code.tokens), after);
        assert!(rewrites.uses(rewrite) > 0, "{rewrite:?}");
        for tape in ["", "a", "bac", "abcdefghi"] {
            assert_eq!(
                history(&parse(after).unwrap(), tape, "a b"),
                history(&parse(before).unwrap(), tape, "a b"),
                "{before}"
            );
        }
    }
}

#[test]
fn the_manual_lists_every_rewrite() {
    let manual = include_str!("../../../../docs/optimizer.md");
    for ((name, reason), (_, _, before, after)) in TABLE.iter().zip(EXAMPLES) {
        let [before, after] =
            [before, after].map(|code| code.replace('|', "\\|").replace('\n', "\\n"));
        let row = format!("| `{name}` | {reason} | ``{before}`` | ``{after}`` |");
        assert!(manual.contains(&row), "docs/optimizer.md lacks\n{row}");
    }
}

#[test]
fn moves_that_may_hit_an_end_do_not_cancel() {
    assert_eq!(optimized("~{~2*~2:*~c~}", Level::Default), "~{~2*~2:*~c~}");
}

#[test]
fn a_block_that_prints_or_reads_before_it_breaks_does_not_buffer() {
    for program in ["~{~1@{a~v,'a^b~}c~}", "~{~1@{~v,'a^~/read/~}c~}"] {
        assert_eq!(optimized(program, Level::Default), program);
    }
}

#[test]
fn only_golf_trusts_the_alphabet() {
    let program = "~:[ab~;~:*~{~<~v,'`,'a^~:*~'a,'b,v^b~>a~}~]";
    assert_eq!(optimized(program, Level::Default), program);
    assert_eq!(
        optimized(program, Level::Golf),
        "~:[ab~;~:*~{~<~v,'b^b~>a~}~]"
    );
}

#[test]
fn golf_folds_repeated_code() {
    assert_eq!(
        optimized(&format!("~{{{}~}}", "~c--".repeat(6)), Level::Golf),
        "~{~5@{~c--~}~c--~}"
    );
}

#[test]
fn a_rewritten_token_keeps_its_provenance() {
    let arena = Arena::new();
    let mut code = flattened(&parse("~1@{ab~1?~:}").unwrap(), &arena);
    optimize(&mut code, Level::Default);
    assert_eq!(
        Vec::from_iter(code.tokens.iter().map(|token| token.from.0)),
        [4, 6]
    );
}

#[test]
fn long_blocks_are_unwrapped_like_short_ones() {
    let body = "~c-".repeat(100);
    assert_eq!(
        optimized(
            &format!("~{{~<~<{body}~>~>~#[~:;{body}~]~}}"),
            Level::Default
        ),
        format!("~{{{body}~1@{{{body}~}}~}}")
    );
}

#[test]
fn the_deepest_nesting_is_optimised() {
    let program = format!(
        "~{{{}{}~}}",
        "~1@{~v,'a^".repeat(9_999),
        "x~:}".repeat(9_999)
    );
    assert!(optimized(&program, Level::Golf).len() < program.len());
}
