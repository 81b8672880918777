//! Makes a FORMAT tree shorter without changing any tape, the input consumed, or whether a
//! lifetime crashes. [`rewrite`] lists what it does.

mod analysis;
mod dead_moves;
mod defaults;
mod frames;
mod readable;
mod repeats;
mod rewrite;
mod shape;
mod simplify;
mod size;
mod spelling;
#[cfg(test)]
mod tests;
mod wrapping;

use sixmat_runtime::syntax::{MAX_NESTING, Sequence};

use analysis::alphabet::Alphabet;
pub(crate) use readable::{SourceLine, annotate};
pub(crate) use rewrite::Ledger;
use simplify::Search;

/// Each round can expose work for the next. A fixed number keeps the time linear.
const DEFAULT_ROUNDS: usize = 3;
const GOLF_ROUNDS: usize = 12;

/// How many characters of FORMAT the search may visit over all its trials.
const SEARCH_BUDGET: usize = 30_000_000;

/// The search adds up to three brackets a level, and its result must still be within the limit.
const DEEPEST_GOLF: usize = MAX_NESTING / 4;

/// How hard to try.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Level {
    /// Changes nothing.
    None,
    /// Takes linear time, and is right for any first tape.
    #[default]
    Default,
    /// Searches, and assumes that the first tape is empty.
    Golf,
}

/// A shortened program.
pub(crate) struct Optimized {
    pub(crate) tree: Sequence,
    pub(crate) rewrites: Ledger,
}

/// Shortens `tree`. Each node of the result has the span of one that it came from.
pub(crate) fn optimize(mut tree: Sequence, level: Level) -> Optimized {
    let mut rewrites = Ledger::default();
    if level == Level::None || !shape::is_predictable(&tree) {
        return Optimized { tree, rewrites };
    }
    let ledger = &mut rewrites;
    defaults::omit(&mut tree, ledger);
    frames::fuse(&mut tree, ledger);
    wrapping::unwrap_steps(&mut tree, ledger);
    settle(
        &mut tree,
        &Alphabet::ANY,
        &mut Search::Off,
        DEFAULT_ROUNDS,
        ledger,
    );
    if level == Level::Golf && shape::depth(&tree) <= DEEPEST_GOLF {
        let alphabet = Alphabet::of(&tree);
        settle(
            &mut tree,
            &alphabet,
            &mut Search::Cases {
                budget: SEARCH_BUDGET,
            },
            GOLF_ROUNDS,
            ledger,
        );
        spelling::merge_text(&mut tree);
        settle(&mut tree, &alphabet, &mut Search::RepeatedText, 1, ledger);
        repeats::fold(&mut tree, ledger);
    }
    frames::shorten(&mut tree, ledger);
    spelling::spell(&mut tree, ledger);
    Optimized { tree, rewrites }
}

/// Runs the two passes that feed each other until a round changes nothing.
fn settle(
    tree: &mut Sequence,
    alphabet: &Alphabet,
    search: &mut Search,
    rounds: usize,
    ledger: &mut Ledger,
) {
    for _ in 0..rounds {
        let before = ledger.total_uses();
        simplify::simplify(tree, alphabet, search, ledger);
        dead_moves::remove(tree, ledger);
        if ledger.total_uses() == before {
            break;
        }
    }
}
