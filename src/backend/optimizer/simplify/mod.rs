//! One forward walk that tracks what is known, and rewrites each node with that knowledge.
//!
//! A loop's body is entered knowing almost nothing, so no node is visited twice.
//!
//! Many methods take a `tail`. It is the kind of block that ends where the code in hand does, if
//! one does. There a break is much the same as running on to the end.

mod branches;
mod breaks;
mod cases;
mod loops;
mod moves;
mod scopes;
mod text;

use std::mem::{replace, take};

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{PointerEffect, Symbol};

use super::analysis::alphabet::Alphabet;
use super::analysis::state::{State, join};
use super::rewrite::{Ledger, Rewrite};
use super::shape::{self, Scope};
use crate::backend::code::{Block, Code, End, Kind, Opened, Pool, Rewriter, Token, width};
use breaks::Verdicts;
use moves::LastMove;

/// The rewrites that cost more than constant time a node.
pub(super) enum Search {
    Off,
    /// Tries other arrangements of clauses that test one character, until `budget` is used up.
    Cases {
        budget: usize,
    },
    RepeatedText,
}

pub(super) fn simplify(
    Code { tokens, pool }: &mut Code<'_>,
    alphabet: &Alphabet,
    search: &mut Search,
    ledger: &mut Ledger,
) {
    let mut walk = Walk::new(
        take(tokens),
        State::top_level(),
        pool,
        alphabet,
        search,
        ledger,
    );
    walk.sequence(End::OF_INPUT, Some(Scope::Keeping));
    *tokens = walk.code.finish();
}

struct Walk<'a, 'p> {
    code: Rewriter<'p>,
    pool: &'a Pool<'p>,
    alphabet: &'a Alphabet,
    search: &'a mut Search,
    ledger: &'a mut Ledger,
    /// What is known after the last token of the output.
    state: Option<State>,
    /// What is known at the breaks, so far, of the innermost block.
    broken: Option<State>,
    last_move: Option<LastMove>,
    verdicts: Verdicts<'p>,
    /// How many nodes so far may print, and how many may read input.
    printers: usize,
    readers: usize,
}

impl<'a, 'p> Walk<'a, 'p> {
    fn new(
        tokens: Vec<Token<'p>>,
        state: State,
        pool: &'a Pool<'p>,
        alphabet: &'a Alphabet,
        search: &'a mut Search,
        ledger: &'a mut Ledger,
    ) -> Self {
        Walk {
            code: Rewriter::new(tokens),
            pool,
            alphabet,
            search,
            ledger,
            state: Some(state),
            broken: None,
            last_move: None,
            verdicts: Verdicts::default(),
            printers: 0,
            readers: 0,
        }
    }

    /// Rewrites the input up to `end`.
    fn sequence(&mut self, end: End, tail: Option<Scope>) {
        while self.state.is_some() && !self.code.until(end).is_empty() {
            if !self.try_cases(end, tail) {
                self.node(end, tail);
            }
        }
        self.drop_unreachable(end);
    }

    fn drop_unreachable(&mut self, end: End) {
        let rest = self.code.until(end);
        if !rest.is_empty() {
            self.ledger.record(Rewrite::DropUnreachable, width(rest), 0);
            self.code.skip(rest.len());
        }
    }

    /// Rewrites the body after `bracket`, which has just been taken, and takes the token that ends it.
    fn clause(&mut self, bracket: Token<'p>, tail: Option<Scope>) -> Token<'p> {
        self.last_move = None;
        self.sequence(self.code.end_of_clause(bracket), tail);
        self.last_move = None;
        self.code.take()
    }

    /// Rewrites the next block, whose clauses run one after another. Gives it as the output has it.
    fn clauses_in_order(&mut self, tail: Option<Scope>) -> Opened {
        let mut bracket = self.code.take();
        let mut block = self.code.open(bracket);
        while bracket.kind != Kind::Closer {
            bracket = self.clause(bracket, tail);
            self.code.end_clause(&mut block, bracket);
        }
        block
    }

    /// Rewrites the next node of the body that lasts until `end`.
    #[inline]
    fn node(&mut self, end: End, tail: Option<Scope>) {
        if self.code.input()[0].kind == Kind::Opener {
            return with_stack(|| self.block(end, tail));
        }
        let token = self.code.take();
        match (token.symbol, token.step()) {
            (None, _) => self.text(token),
            (_, Some(step)) => self.step(step, token),
            (Some(Symbol::Break), _) => {
                self.test(token, end, tail.filter(|_| self.code.until(end).is_empty()))
            }
            _ => self.directive(token),
        }
    }

    fn block(&mut self, end: End, tail: Option<Scope>) {
        let rest = self.code.until(end);
        let (Some(block), Some(state)) = (Block::at_start(rest), self.state) else {
            unreachable!("the caller has seen an opener that is reached");
        };
        let (open, close) = (block.open(), block.close());
        let tail = tail.filter(|_| block.tokens().len() == rest.len());
        match (open.symbol, Scope::of(block)) {
            _ if shape::is_opaque(block) => self.opaque(block.tokens().len(), state),
            (_, Some(scope)) => self.scope(close, scope, tail),
            (Some(Symbol::Conditional), _) => self.branch(state, tail),
            (Some(Symbol::Loop), _) if open.at => self.inner_loop(close, state, end, tail),
            (Some(Symbol::Loop), _) => self.list_loop(close, state),
            (Some(Symbol::Case), _) => self.case_conversion(tail),
            _ => self.justification(state),
        }
    }

    /// The block that the input begins with.
    fn next_block(&self) -> Block<'_, 'p> {
        Block::at_start(self.code.input()).expect("the caller has seen an opener")
    }

    /// Adds a token that may look at the pointer, so that no move can pass it.
    fn push(&mut self, token: Token<'p>) {
        self.last_move = None;
        self.code.push(token);
    }

    fn note_printing(&mut self) {
        self.printers += 1;
        if let Some(state) = &mut self.state {
            state.has_printed = true;
        }
    }

    fn read(&mut self, count: usize) {
        for _ in 0..count {
            self.state = self.state.and_then(State::after_read);
        }
    }

    /// Any directive but a test or a plain move.
    fn directive(&mut self, directive: Token<'p>) {
        if shape::ignores_pointer(&directive) {
            self.note_printing();
            return self.code.push(directive);
        }
        if self.print_known(directive) {
            return;
        }
        self.read(directive.parameter_reads());
        match directive.effect {
            _ if directive.is(Symbol::Crash) => self.state = None,
            PointerEffect::Stays => {}
            PointerEffect::Reads => self.read(1),
            PointerEffect::Moves(_) | PointerEffect::Unknown => {
                self.state = self.state.map(State::anywhere)
            }
        }
        self.readers += usize::from(directive.is(Symbol::Call));
        if self.state.is_some() {
            self.note_printing();
        }
        self.push(directive);
    }

    /// Keeps the next block, of `length` tokens. It is left alone, and so may do anything.
    fn opaque(&mut self, length: usize, state: State) {
        self.state = Some(state.anywhere());
        self.note_printing();
        self.readers += 1;
        if shape::has_break(&self.code.input()[..length]) {
            self.broken = join(self.broken, self.state);
        }
        self.last_move = None;
        self.code.keep(length);
    }

    /// Runs `work` as the inside of a block that is entered now, and gives the state at its breaks.
    fn inside(&mut self, work: impl FnOnce(&mut Self)) -> Option<State> {
        let outer = self.broken.take();
        if let Some(state) = &mut self.state {
            state.has_printed = false;
        }
        self.last_move = None;
        work(self);
        replace(&mut self.broken, outer)
    }
}

/// `state`, where something may also have been printed before its block began.
fn printed_if(state: Option<State>, has_printed: bool) -> Option<State> {
    state.map(|state| state.with_printed(state.has_printed || has_printed))
}
