//! Runs a piece of FORMAT while compiling.

use sixmat_runtime::Options;
use sixmat_runtime::reference::{Lifetime, Outcome, Source};
use sixmat_runtime::syntax::Sequence;

/// What one lifetime of `program` prints, unless it crashes or prints more than `limit` characters.
pub(crate) fn evaluate(program: &Sequence, tape: &[char], limit: u64) -> Option<String> {
    let mut options = Options::default();
    options.max_memory = limit.saturating_mul(2 * size_of::<char>() as u64);
    let mut input = std::io::empty();
    let lifetime = Lifetime {
        tree: program,
        tape,
        source: &mut Source::new(&mut input),
        options: &options,
    };
    match lifetime.run(Vec::new()) {
        Ok(Outcome::Finished(printed)) => Some(printed.into_iter().collect()),
        _ => None,
    }
}
