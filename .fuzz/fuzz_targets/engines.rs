//! Any text as a 5MAT program, its first tape and its input, with a NUL between them: every engine
//! ends in the same way, with the same output.
#![no_main]

use std::ops::ControlFlow;

use sixmat_runtime::reference::{Lifetime, Outcome, Source, Step};
use sixmat_runtime::{Engine, Options, Program};

/// Enough for blocks to be compiled, and for sparse mode to begin.
const LIFETIMES: u64 = 600;
const MOST_STEPS: usize = 30_000;

/// How many lifetimes the reference engine can run within the steps allowed.
fn affordable_lifetimes(program: &Program, options: &Options, mut input: &[u8]) -> u64 {
    let (mut tape, mut steps) = (Vec::from_iter(options.first_tape.chars()), 0..MOST_STEPS);
    let mut source = Source::new(&mut input);
    for finished in 0..LIFETIMES {
        let lifetime = Lifetime {
            tree: program.tree(),
            tape: &tape,
            source: &mut source,
            options,
        };
        let count = |_: Step<'_>| match steps.next() {
            Some(_) => ControlFlow::Continue(()),
            None => ControlFlow::Break(()),
        };
        match lifetime.observe(Vec::new(), count) {
            Ok(Outcome::Finished(next)) => tape = next,
            Ok(Outcome::Crashed { .. }) => return finished + 1,
            _ => return finished,
        }
    }
    LIFETIMES
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.splitn(3, '\0');
    let [source, tape, input] = [(); 3].map(|()| parts.next().unwrap_or_default());
    let Ok(program) = Program::parse(source) else {
        return;
    };
    let mut options = Options::default();
    (options.first_tape, options.max_memory) = (tape.to_owned(), 32 << 10);
    options.max_lifetimes = Some(affordable_lifetimes(&program, &options, input.as_bytes()));
    let [expected, others @ ..] = [Engine::Reference, Engine::Auto, Engine::Native].map(|engine| {
        options.engine = engine;
        let mut output = Vec::new();
        let ending = program.run(&options, &mut input.as_bytes(), &mut output);
        (ending.expect("memory can be read and written"), output)
    });
    assert_eq!(others, [expected.clone(), expected]);
});
