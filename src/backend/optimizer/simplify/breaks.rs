//! Decides and respells `~^`.

use sixmat_runtime::syntax::{Directive, Node, Parameter, Symbol};

use super::{Rest, Walk};
use crate::backend::optimizer::analysis::condition::{
    Condition, cheapest, spell_character, spell_remaining,
};
use crate::backend::optimizer::analysis::interval::Interval;
use crate::backend::optimizer::analysis::state::{State, join};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::shape::{self, Scope};
use crate::backend::optimizer::size;
use sixmat_runtime::syntax::Move;

/// The size of `~v^` and of `~0^`.
const SHORT_TEST: usize = 3;

impl Walk<'_> {
    pub(super) fn test(
        &mut self,
        test: Directive,
        state: State,
        rest: &mut Rest,
        tail: Option<Scope>,
    ) {
        let is_final = tail.is_some_and(|scope| scope == Scope::Keeping || !state.has_printed);
        match Condition::of(&test, state.is_on_tape) {
            Condition::Remaining(_) if is_final => {
                self.ledger
                    .record(Rewrite::DropFinalTest, size::of_directive(&test), 0)
            }
            Condition::Character(_) if is_final => {
                self.only_read(&test, Rewrite::DropFinalTest, state, rest)
            }
            Condition::Remaining(range) => self.test_remaining(test, range, state),
            Condition::Character(range) => self.test_character(test, range, state, rest),
            Condition::Unknown => self.unknown_test(test, state),
        }
    }

    fn test_remaining(&mut self, mut test: Directive, range: Option<Interval>, state: State) {
        let Some(hit) = range.and_then(|range| range.intersect(state.ahead)) else {
            return self
                .ledger
                .record(Rewrite::DecideTest, size::of_directive(&test), 0);
        };
        self.broken = join(self.broken, state.with_ahead(hit));
        self.state = state
            .ahead
            .without(hit)
            .and_then(|miss| state.with_ahead(miss));
        if self.state.is_none() {
            self.respell(
                &mut test,
                Some(vec![Parameter::Integer(0)]),
                Rewrite::DecideTest,
            );
        } else {
            self.respell(
                &mut test,
                Some(spell_remaining(hit, state.ahead)),
                Rewrite::RespellTest,
            );
        }
        self.push(Node::Directive(test));
    }

    fn test_character(
        &mut self,
        mut test: Directive,
        range: Option<Interval>,
        state: State,
        rest: &mut Rest,
    ) {
        let possible = self.alphabet.narrow(state.next_character());
        let hit = possible
            .zip(range)
            .and_then(|(possible, range)| self.alphabet.narrow(possible.intersect(range)?));
        let (Some(possible), Some(hit)) = (possible, hit) else {
            return self.only_read(&test, Rewrite::DecideTest, state, rest);
        };
        let Some(miss) = possible
            .without(hit)
            .and_then(|miss| self.alphabet.narrow(miss))
        else {
            self.only_read(&test, Rewrite::DecideTest, state, &mut Rest::default());
            self.ledger.record(Rewrite::DecideTest, 0, SHORT_TEST);
            self.broken = join(self.broken, self.state.take());
            return self.push(Node::Directive(shape::directive(
                Symbol::Break,
                vec![Parameter::Integer(0)],
                test.span,
            )));
        };
        self.broken = join(self.broken, state.with_next_character(hit).after_read());
        self.state = state.with_next_character(miss).after_read();
        // Nothing is shorter than a test for one plain character.
        if size::of_directive(&test) > "~v,'a^".len() {
            self.respell(
                &mut test,
                spell_character(hit, possible, self.alphabet),
                Rewrite::RespellTest,
            );
        }
        self.push(Node::Directive(test));
    }

    /// Replaces a test of one character whose verdict does not matter.
    fn only_read(&mut self, test: &Directive, rewrite: Rewrite, state: State, rest: &mut Rest) {
        let before = size::of_directive(test);
        if state.has_room(Move::Forward(1)) {
            self.ledger
                .record(rewrite, before, size::of_move(Move::Forward(1)));
            return self.new_step(Move::Forward(1), test.span);
        }
        if rest.as_slice().first().is_some_and(shape::reads_first) {
            self.ledger
                .record(Rewrite::DropGuard, before, size::of_move(Move::Forward(1)));
            return self.new_step(Move::Forward(1), test.span);
        }
        if let [back, next, ..] = rest.as_slice()
            && shape::move_of(back) == Some(Move::Back(1))
            && shape::reads_first(next)
        {
            self.ledger
                .record(Rewrite::DropGuard, before + size::of_node(back), 0);
            rest.next();
            return;
        }
        if before > SHORT_TEST {
            self.ledger.record(rewrite, before, SHORT_TEST);
        }
        self.read(1);
        self.push(shape::read(test.span));
    }

    fn unknown_test(&mut self, mut test: Directive, state: State) {
        // In `~'\x00,v,v^`, any bound that no letter lies below will do.
        if let (true, &[Parameter::Character(bound), one, other]) =
            (state.is_on_tape, &test.parameters[..])
            && let Some(letters) = self
                .alphabet
                .narrow(Interval::ALL)
                .filter(|letters| u32::from(bound) <= letters.low)
            && [one, other] == [Parameter::NextArgument; 2]
        {
            self.respell(
                &mut test,
                cheapest(0, letters.low).map(|bound| vec![bound, one, other]),
                Rewrite::RespellTest,
            );
        }
        self.read(test.parameter_reads());
        self.broken = join(self.broken, self.state);
        self.push(Node::Directive(test));
    }

    fn respell(
        &mut self,
        test: &mut Directive,
        parameters: Option<Vec<Parameter>>,
        rewrite: Rewrite,
    ) {
        let Some(respelled) =
            parameters.map(|parameters| shape::directive(Symbol::Break, parameters, test.span))
        else {
            return;
        };
        let (before, after) = (size::of_directive(test), size::of_directive(&respelled));
        if after < before {
            self.ledger.record(rewrite, before, after);
            *test = respelled;
        }
    }
}
