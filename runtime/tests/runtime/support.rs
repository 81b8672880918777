//! Ways to run a program on the reference engine.

use sixmat_runtime::reference::{Lifetime, Outcome, Source};
use sixmat_runtime::syntax::parse;
use sixmat_runtime::{Cause, Options};

/// The tapes of up to `count` lifetimes from `tape`, and the crash that cut them short.
pub fn lifetimes(
    program: &str,
    tape: &str,
    input: &str,
    count: usize,
) -> (Vec<String>, Option<Cause>) {
    let (tree, options) = (&parse(program).unwrap(), &Options::default());
    let mut input = input.as_bytes();
    let source = &mut Source::new(&mut input);
    let mut tape: Vec<char> = tape.chars().collect();
    let mut tapes = Vec::new();
    for _ in 0..count {
        tape = match (Lifetime {
            tree,
            tape: &tape,
            source,
            options,
        })
        .run(Vec::new())
        .unwrap()
        {
            Outcome::Finished(next) => next,
            Outcome::Crashed { cause, .. } => return (tapes, Some(cause)),
            other => panic!("{program:?} ended with {other:?}"),
        };
        tapes.push(tape.iter().collect());
    }
    (tapes, None)
}

/// What one lifetime makes of `tape`.
pub fn next_tape(program: &str, tape: &str) -> Result<String, Cause> {
    let (tapes, crash) = lifetimes(program, tape, "", 1);
    crash.map_or_else(|| Ok(tapes.concat()), Err)
}

/// What `body` prints when it starts on the first character of `tape`.
pub fn on_tape(body: &str, tape: &str) -> Result<String, Cause> {
    next_tape(&format!("~1{{{body}~:}}"), tape)
}
