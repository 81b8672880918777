//! Searches for a shorter arrangement of clauses that each test the same character.
//!
//! A run is `clause ~:* clause ~:* …`, where each clause is a block that starts with tests of
//! one character and always ends just past that character. If any two clauses accept either
//! the same characters or none in common, they can be reordered and regrouped. Doing so at
//! each depth turns a list of strings into a trie.

use sixmat_runtime::syntax::{Move, Symbol};

use super::{Search, Walk};
use crate::backend::code::{Block, End, Pool, Provenance, Token, print, width};
use crate::backend::optimizer::analysis::alphabet::Alphabet;
use crate::backend::optimizer::analysis::condition::{Condition, spell_character};
use crate::backend::optimizer::analysis::interval::Interval;
use crate::backend::optimizer::analysis::state::State;
use crate::backend::optimizer::rewrite::{Ledger, Rewrite};
use crate::backend::optimizer::shape::{self, Scope};

/// Clauses are compared in pairs, so a run is cut off here.
const LONGEST_RUN: usize = 256;

struct Case<'p> {
    /// The codes that pass the clause's tests: ascending, and not empty.
    accepted: Vec<Interval>,
    body: Vec<Token<'p>>,
    from: Provenance,
}

impl<'p> Case<'p> {
    /// Splits a block into its leading tests and the rest.
    fn of(
        block: Block<'_, 'p>,
        Arranger {
            possible,
            alphabet,
            pool,
        }: Arranger<'_, 'p>,
    ) -> Option<Case<'p>> {
        let (scope, from) = (Scope::of(block)?, block.open().from);
        let range_of =
            |test: &Token<'_>| match test.is(Symbol::Break).then(|| Condition::of(test, true))? {
                Condition::Character(range) => range,
                _ => None,
            };
        let (first, mut rest) = block.first_clause().body.split_first()?;
        let mut rejected = vec![range_of(first)?];
        while let [back, test, others @ ..] = rest
            && let Some(range) =
                range_of(test).filter(|_| shape::steps_back(back) && rejected.len() < LONGEST_RUN)
        {
            rejected.push(range);
            rest = others;
        }
        let accepted = rejected.iter().fold(vec![possible], |accepted, range| {
            accepted
                .iter()
                .flat_map(|part| part.split(*range))
                .filter_map(|part| alphabet.narrow(part?))
                .collect()
        });
        let body = if rest.is_empty() {
            Vec::new()
        } else {
            scope.wrap(rest, pool, from)
        };
        (!accepted.is_empty()).then_some(Case {
            accepted,
            body,
            from,
        })
    }

    fn hull(&self) -> Interval {
        self.accepted[0].hull(self.accepted[self.accepted.len() - 1])
    }

    fn commutes_with(&self, other: &Case<'_>) -> bool {
        let is_apart = |part: &Interval| {
            other
                .accepted
                .iter()
                .all(|other| part.intersect(*other).is_none())
        };
        self.accepted == other.accepted || self.accepted.iter().all(is_apart)
    }
}

/// Joins the clauses that accept the same characters, and then those that do the same thing.
fn group(mut cases: Vec<Case<'_>>) -> Vec<Case<'_>> {
    cases.sort_by(|one, other| one.accepted.cmp(&other.accepted));
    cases.dedup_by(|next, kept| {
        let is_same = next.accepted == kept.accepted;
        if is_same {
            kept.body.append(&mut next.body);
        }
        is_same
    });
    let mut by_body = indexmap::IndexMap::<String, Case<'_>>::new();
    for case in cases {
        match by_body.entry(print(&case.body)) {
            indexmap::map::Entry::Occupied(mut entry) => {
                entry.get_mut().accepted.extend(case.accepted);
                entry.get_mut().accepted.sort();
            }
            indexmap::map::Entry::Vacant(entry) => drop(entry.insert(case)),
        }
    }
    by_body.into_values().collect()
}

/// Writes out grouped clauses, for a character that is among the `possible` codes.
#[derive(Clone, Copy)]
struct Arranger<'a, 'p> {
    possible: Interval,
    alphabet: &'a Alphabet,
    pool: &'a Pool<'p>,
}

impl<'p> Arranger<'_, 'p> {
    fn step_back(&self, from: Provenance) -> Token<'p> {
        self.pool.step(Move::Back(1)).token(from)
    }

    /// Rereads the last character once for each range, and breaks if it is in that range.
    fn reject(
        &self,
        ranges: impl IntoIterator<Item = Option<Interval>>,
        from: Provenance,
    ) -> Option<Vec<Token<'p>>> {
        let mut tokens = Vec::new();
        for range in ranges
            .into_iter()
            .filter_map(|range| self.alphabet.narrow(range?))
        {
            let operands = spell_character(range, self.possible, self.alphabet)?;
            tokens.extend([
                self.step_back(from),
                self.pool.plain(Symbol::Break, &operands).token(from),
            ]);
        }
        Some(tokens)
    }

    /// A block that reads the character and runs the clause, given that it is not below `floor`.
    fn clause(&self, case: &Case<'p>, floor: u32) -> Option<Vec<Token<'p>>> {
        let [below, above] = self.possible.split(case.hull());
        let below = below.and_then(|below| below.intersect(Interval::at_least(floor)));
        let gaps = case
            .accepted
            .windows(2)
            .map(|pair| Interval::new(pair[0].high + 1, pair[1].low - 1));
        let mut tokens = vec![shape::read(self.pool).token(case.from)];
        tokens.extend(self.reject([below, above].into_iter().chain(gaps), case.from)?);
        tokens.extend(&case.body);
        Some(Scope::Keeping.wrap(&tokens, self.pool, case.from))
    }

    /// Each clause with all its own tests.
    fn flat(&self, cases: &[Case<'p>]) -> Option<Vec<Token<'p>>> {
        let mut tokens = Vec::new();
        for case in cases {
            tokens.extend((!tokens.is_empty()).then(|| self.step_back(case.from)));
            tokens.extend(self.clause(case, 0)?);
        }
        Some(tokens)
    }

    /// Ascending clauses in one block, which is left once the character is below all the rest.
    /// Each lower bound then has only a few characters left to rule out.
    fn chain(&self, cases: &[Case<'p>]) -> Option<Vec<Token<'p>>> {
        let from = cases[0].from;
        let mut tokens = vec![shape::read(self.pool).token(from)];
        for case in cases {
            tokens.extend(self.reject([self.possible.split(case.hull())[0]], case.from)?);
            tokens.push(self.step_back(case.from));
            tokens.extend(self.clause(case, case.hull().low)?);
        }
        Some(Scope::Keeping.wrap(&tokens, self.pool, from))
    }
}

impl<'a, 'p> Walk<'a, 'p> {
    /// Handles the run that the input begins with, if there is one, and says whether there was.
    #[inline]
    pub(super) fn try_cases(&mut self, end: End, tail: Option<Scope>) -> bool {
        matches!(self.search, Search::Cases { budget: 1.. }) && self.cases(end, tail).is_some()
    }

    fn cases(&mut self, end: End, tail: Option<Scope>) -> Option<()> {
        let state = self.state.filter(|state| state.is_on_tape)?;
        let arranger = Arranger {
            possible: self.alphabet.narrow(state.next_character())?,
            alphabet: self.alphabet,
            pool: self.pool,
        };
        let (cases, length) = self.run_of_cases(end, arranger, state)?;
        let run_end = self.code.after(length);
        let tail = tail.filter(|_| run_end == end);
        let written = self.code.until(run_end).to_vec();
        let before = width(&written);
        let simplified = width(&self.trial(written, state).0);
        let cases = group(cases);
        let candidates = [arranger.flat(&cases), arranger.chain(&cases)]
            .into_iter()
            .flatten();
        let best = candidates
            .map(|candidate| self.trial(candidate, state).0)
            .min_by_key(|candidate| width(candidate));
        if let Some(best) = best.filter(|best| width(best) < simplified) {
            self.ledger
                .record(Rewrite::ShareTests, before, width(&best));
            self.code.skip(length);
            self.code.put_back(&best);
        }
        while self.state.is_some() && !self.code.until(run_end).is_empty() {
            self.node(run_end, tail);
        }
        self.drop_unreachable(run_end);
        Some(())
    }

    /// The clauses of a run of two or more that the input begins with, and how many tokens they take.
    fn run_of_cases(
        &mut self,
        end: End,
        arranger: Arranger<'a, 'p>,
        state: State,
    ) -> Option<(Vec<Case<'p>>, usize)> {
        let rest = self.code.until(end);
        let (back, second) = rest[Block::at_start(rest)?.tokens().len()..].split_first()?;
        Block::at_start(second).filter(|_| shape::steps_back(back))?;
        let (mut cases, mut start, mut length) = (Vec::<Case<'p>>::new(), 0, 0);
        while let Some(block) = Block::at_start(&self.code.until(end)[start..])
            && let Some(case) = Case::of(block, arranger)
            && cases.iter().all(|earlier| earlier.commutes_with(&case))
        {
            let (tokens, after) = (block.tokens().to_vec(), start + block.tokens().len());
            if self
                .trial(tokens, state)
                .1
                .is_some_and(|exit| exit.offset != Some(1))
            {
                break;
            }
            cases.push(case);
            (start, length) = (after + 1, after);
            if !self
                .code
                .until(end)
                .get(after)
                .is_some_and(shape::steps_back)
                || cases.len() == LONGEST_RUN
            {
                break;
            }
        }
        (cases.len() > 1).then_some((cases, length))
    }

    /// Simplifies `tokens` on the side, and gives them with the state after them.
    fn trial(
        &mut self,
        mut tokens: Vec<Token<'p>>,
        entry: State,
    ) -> (Vec<Token<'p>>, Option<State>) {
        let mut exit = None;
        for _ in 0..3 {
            if let Search::Cases { budget } = self.search {
                *budget = budget.saturating_sub(width(&tokens));
            }
            let (mut search, mut ledger) = (Search::Off, Ledger::default());
            let entry = entry.with_offset_zero();
            let mut walk = Walk::new(
                tokens,
                entry,
                self.pool,
                self.alphabet,
                &mut search,
                &mut ledger,
            );
            walk.sequence(End::OF_INPUT, None);
            (tokens, exit) = (walk.code.finish(), walk.state);
            if ledger.total_uses() == 0 {
                break;
            }
        }
        (tokens, exit)
    }
}
