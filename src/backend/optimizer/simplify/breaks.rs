//! Decides and respells `~^`.

use rustc_hash::FxHashMap;
use sixmat_runtime::syntax::{Move, Parameter, Symbol};

use super::Walk;
use crate::backend::code::{Atom, End, Token};
use crate::backend::optimizer::analysis::condition::{
    Condition, cheapest, spell_character, spell_remaining,
};
use crate::backend::optimizer::analysis::interval::Interval;
use crate::backend::optimizer::analysis::state::{State, join};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::shape::{self, Scope};

/// The width of `~v^` and of `~0^`.
const SHORT_TEST: usize = 3;

/// Past this many, the verdicts are forgotten, so that they stay in the processor's cache.
const MOST_VERDICTS: usize = 1 << 13;

/// The verdict of each test on each range of codes that it has met. Programs repeat a few tests.
pub(super) type Verdicts<'p> = FxHashMap<(*const Atom<'p>, Interval), Verdict<'p>>;

/// Whether a test of one character breaks.
#[derive(Clone, Copy)]
pub(super) enum Verdict<'p> {
    Never,
    Always,
    Sometimes {
        /// The codes on which it breaks, and the least range that holds the others.
        hit: Interval,
        miss: Interval,
        /// A test that tells the two apart, and is no longer.
        shortest: &'p Atom<'p>,
    },
}

impl<'p> Walk<'_, 'p> {
    pub(super) fn test(&mut self, test: Token<'p>, end: End, tail: Option<Scope>) {
        let Some(state) = self.state else { return };
        let is_final = tail.is_some_and(|scope| scope == Scope::Keeping || !state.has_printed);
        match Condition::of(&test, state.is_on_tape) {
            Condition::Remaining(_) if is_final => {
                self.ledger.record(Rewrite::DropFinalTest, test.width(), 0)
            }
            Condition::Character(_) if is_final => {
                self.only_read(test, Rewrite::DropFinalTest, end)
            }
            Condition::Remaining(range) => self.test_remaining(test, range, state),
            Condition::Character(range) => self.test_character(test, range, state, end),
            Condition::Unknown => self.unknown_test(test, state),
        }
    }

    fn test_remaining(&mut self, test: Token<'p>, range: Option<Interval>, state: State) {
        let Some(hit) = range.and_then(|range| range.intersect(state.ahead)) else {
            return self.ledger.record(Rewrite::DecideTest, test.width(), 0);
        };
        self.broken = join(self.broken, state.with_ahead(hit));
        self.state = state
            .ahead
            .without(hit)
            .and_then(|miss| state.with_ahead(miss));
        if self.state.is_none() {
            self.push_shorter(test, self.always_break(), Rewrite::DecideTest);
        } else {
            let respelled = self
                .pool
                .plain(Symbol::Break, &spell_remaining(hit, state.ahead));
            self.push_shorter(test, respelled, Rewrite::RespellTest);
        }
    }

    fn always_break(&self) -> &'p Atom<'p> {
        self.pool.plain(Symbol::Break, &[Parameter::Integer(0)])
    }

    fn test_character(&mut self, test: Token<'p>, range: Option<Interval>, state: State, end: End) {
        match self.verdict(test.atom, range, state.next_character()) {
            Verdict::Never => self.only_read(test, Rewrite::DecideTest, end),
            Verdict::Always => {
                self.only_read(test, Rewrite::DecideTest, self.code.after(0));
                self.ledger.record(Rewrite::DecideTest, 0, SHORT_TEST);
                self.broken = join(self.broken, self.state.take());
                self.push(self.always_break().token(test.from));
            }
            Verdict::Sometimes {
                hit,
                miss,
                shortest,
            } => {
                self.read(1);
                let after = |codes| self.state.map(|state| state.with_last_character(codes));
                (self.broken, self.state) = (join(self.broken, after(hit)), after(miss));
                self.push_shorter(test, shortest, Rewrite::RespellTest);
            }
        }
    }

    /// What `test`, which breaks on the codes in `range`, does with a character among `codes`.
    fn verdict(
        &mut self,
        test: &'p Atom<'p>,
        range: Option<Interval>,
        codes: Interval,
    ) -> Verdict<'p> {
        if self.verdicts.len() == MOST_VERDICTS {
            self.verdicts.clear();
        }
        let alphabet = self.alphabet;
        *self.verdicts.entry((test, codes)).or_insert_with(|| {
            let possible = alphabet.narrow(codes);
            let hit = possible
                .zip(range)
                .and_then(|(possible, range)| alphabet.narrow(possible.intersect(range)?));
            let (Some(possible), Some(hit)) = (possible, hit) else {
                return Verdict::Never;
            };
            let Some(miss) = possible.without(hit).and_then(|miss| alphabet.narrow(miss)) else {
                return Verdict::Always;
            };
            let respelled = spell_character(hit, possible, alphabet);
            let shortest =
                respelled.map_or(test, |operands| self.pool.plain(Symbol::Break, &operands));
            Verdict::Sometimes {
                hit,
                miss,
                shortest,
            }
        })
    }

    /// Replaces a test of one character whose verdict does not matter.
    fn only_read(&mut self, test: Token<'p>, rewrite: Rewrite, end: End) {
        let rest = self.code.until(end);
        let has_room = self
            .state
            .is_some_and(|state| state.has_room(Move::Forward(1)));
        if has_room || shape::reads_first(rest) {
            let rewrite = if has_room {
                rewrite
            } else {
                Rewrite::DropGuard
            };
            self.ledger.record(rewrite, test.width(), "~*".len());
            return self.new_step(Move::Forward(1), test.from);
        }
        if let [back, next @ ..] = rest
            && shape::steps_back(back)
            && shape::reads_first(next)
        {
            self.ledger
                .record(Rewrite::DropGuard, test.width() + back.width(), 0);
            return self.code.skip(1);
        }
        self.read(1);
        self.push_shorter(test, shape::read(self.pool), rewrite);
    }

    fn unknown_test(&mut self, test: Token<'p>, state: State) {
        let mut respelled = test.atom;
        // In `~'\x00,v,v^`, any bound that no letter lies below will do.
        if let (true, &[Parameter::Character(bound), one, other]) =
            (state.is_on_tape, test.parameters)
            && let Some(letters) = self
                .alphabet
                .narrow(Interval::ALL)
                .filter(|letters| u32::from(bound) <= letters.low)
            && [one, other] == [Parameter::NextArgument; 2]
            && let Some(bound) = cheapest(0, letters.low)
        {
            respelled = self.pool.plain(Symbol::Break, &[bound, one, other]);
        }
        self.read(test.parameter_reads());
        self.broken = join(self.broken, self.state);
        self.push_shorter(test, respelled, Rewrite::RespellTest);
    }

    /// Adds `test`, or `other` in its place if that is shorter.
    fn push_shorter(&mut self, mut test: Token<'p>, other: &'p Atom<'p>, rewrite: Rewrite) {
        if other.width() < test.width() {
            self.ledger.record(rewrite, test.width(), other.width());
            test.atom = other;
        }
        self.push(test);
    }
}
