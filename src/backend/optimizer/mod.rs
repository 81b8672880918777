//! Makes FORMAT shorter without changing any tape, the input consumed, or whether a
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
mod spelling;
#[cfg(test)]
mod tests;
mod wrapping;

use sixmat_runtime::syntax::MAX_NESTING;

use super::code::Code;
use super::code::memory::Purpose;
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

impl Level {
    /// Only a program that is not optimised is stepped through.
    pub(crate) fn purpose_of_loading(self) -> Purpose {
        if self == Level::None {
            Purpose::Step
        } else {
            Purpose::Run
        }
    }
}

/// Shortens `code`, and says what was done. Each token of the result has the provenance of one
/// that it came from.
pub(crate) fn optimize(code: &mut Code<'_>, level: Level) -> Ledger {
    let mut rewrites = Ledger::default();
    if level == Level::None || !shape::is_predictable(&code.tokens) {
        return rewrites;
    }
    let ledger = &mut rewrites;
    defaults::omit(code, ledger);
    frames::fuse(code, ledger);
    wrapping::unwrap_steps(code, ledger);
    settle(
        code,
        &Alphabet::ANY,
        &mut Search::Off,
        DEFAULT_ROUNDS,
        ledger,
    );
    if level == Level::Golf && shape::depth(&code.tokens) <= DEEPEST_GOLF {
        let alphabet = Alphabet::of(&code.tokens);
        let mut search = Search::Cases {
            budget: SEARCH_BUDGET,
        };
        settle(code, &alphabet, &mut search, GOLF_ROUNDS, ledger);
        spelling::merge_text(code);
        settle(code, &alphabet, &mut Search::RepeatedText, 1, ledger);
        repeats::fold(code, ledger);
        frames::unwrap_crashes(code, ledger);
    }
    frames::shorten(code, ledger);
    spelling::spell(code, ledger);
    rewrites
}

/// Runs the two passes that feed each other until a round changes nothing.
fn settle(
    code: &mut Code<'_>,
    alphabet: &Alphabet,
    search: &mut Search,
    rounds: usize,
    ledger: &mut Ledger,
) {
    for _ in 0..rounds {
        let before = ledger.total_uses();
        simplify::simplify(code, alphabet, search, ledger);
        dead_moves::remove(code, ledger);
        if ledger.total_uses() == before {
            break;
        }
    }
}
