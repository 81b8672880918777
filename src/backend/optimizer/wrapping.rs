//! Shortens the code that 6MAT writes for a peek, where the end of the tape cannot matter.
//!
//! A test that peeks must leave the pointer where it was, whether it fails or its body runs. A
//! failed test has read one character. So the body is made to end one step forward too, and after
//! the block one step back serves both:
//!
//! ```text
//! ~1@{ test ~:* body FORWARD ~:} BACK
//! ```
//!
//! If the body ends at the end of the tape, a plain `~*` would stay there, and the step back would
//! then go one too far. So both steps *wrap*, as if the tape were a ring:
//!
//! ```text
//! FORWARD   ~#[~@*~:;~*~]             from the end to the start, or else one forward
//! BACK      ~#@*~#[~:;~#@*~:*~]       from the start to the end, or else one back
//! ```
//!
//! Often the code after the peek hides the difference. If it reads, a pointer at the end crashes
//! anyway, and FORWARD may as well crash first: it becomes `~v^`. If it skips, the last two places
//! both lead to the end, and FORWARD becomes `~*`. This pass walks backwards to see what follows,
//! and replaces FORWARD. The simplifier then finds that BACK never wraps, and shortens that.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Move, Parameter, Symbol};

use super::rewrite::{Ledger, Rewrite};
use super::shape::{self, Scope};
use crate::backend::code::{
    Block, Code, Kind, Pool, Provenance, Token, bodies_mut, relink, split_last_node, width,
};

/// What is sure to happen to the pointer after some point, on the path that does not break.
#[derive(Clone, Copy, Default)]
struct Future {
    /// First come this many wrapping steps back.
    steps_back: u32,
    then: Then,
}

#[derive(Clone, Copy, Default)]
enum Then {
    #[default]
    Unknown,
    /// A move forward.
    Skip,
    /// A read, which crashes unless this many arguments were left before the skips up to it.
    Read(u32, Provenance),
}

impl Future {
    fn directly(then: Then) -> Future {
        Future {
            steps_back: 0,
            then,
        }
    }

    /// The future before `token`, given that this is the one after it.
    fn before(self, token: Token<'_>) -> Future {
        match (token.step(), self.steps_back, self.then) {
            (Some(Move::Forward(count @ 1..)), 0, Then::Read(needed, from)) => {
                Future::directly(Then::Read(needed.saturating_add(count), from))
            }
            (Some(Move::Forward(1..)), ..) => Future::directly(Then::Skip),
            _ if token.kind == Kind::Text || shape::ignores_pointer(&token) => self,
            _ if shape::is_read(&token) => Future::directly(Then::Read(1, token.from)),
            _ => Future::default(),
        }
    }
}

/// Whether `node` is a `~#[…~:;…~]` whose clauses hold just these moves.
fn is_choice_of_moves(node: &[Token<'_>], at_end: &[Move], otherwise: &[Move]) -> bool {
    let holds = |body: &[Token<'_>], moves: &[Move]| {
        body.iter()
            .map(|token| token.step())
            .eq(moves.iter().copied().map(Some))
    };
    let [open, inside @ .., _] = node else {
        return false;
    };
    let Some((first, [separator, second @ ..])) = inside.split_at_checked(at_end.len()) else {
        return false;
    };
    open.is(Symbol::Conditional)
        && open.parameters == [Parameter::Remaining]
        && !(open.colon || open.at)
        && separator.kind == Kind::Separator
        && separator.colon
        && holds(first, at_end)
        && holds(second, otherwise)
}

fn is_mirror(token: &Token<'_>) -> bool {
    token.step() == Some(Move::Mirror)
}

/// Replaces each wrapping step forward whose wrapping could make no difference.
pub(super) fn unwrap_steps(Code { tokens, pool }: &mut Code<'_>, ledger: &mut Ledger) {
    if tokens.iter().any(is_mirror) {
        Pass { pool, ledger }.sweep(tokens, Future::default(), false);
        relink(tokens);
    }
}

struct Pass<'a, 'p> {
    pool: &'a Pool<'p>,
    ledger: &'a mut Ledger,
}

impl<'p> Pass<'_, 'p> {
    /// Rewrites `body`, which `future` follows, and gives the future before it.
    fn sweep(
        &mut self,
        mut body: &mut [Token<'p>],
        mut future: Future,
        is_on_tape: bool,
    ) -> Future {
        while let Some(node) = split_last_node(&mut body) {
            if let [token] = node {
                future = future.before(*token);
            } else if is_choice_of_moves(node, &[], &[Move::Mirror, Move::Back(1)])
                && body.last().is_some_and(is_mirror)
            {
                body.split_off_last_mut();
                future.steps_back += 1;
            } else if is_on_tape
                && future.steps_back > 0
                && is_choice_of_moves(node, &[Move::To(0)], &[Move::Forward(1)])
            {
                self.step_forward(node, future);
                future.steps_back -= 1;
            } else {
                future = with_stack(|| self.block(node, future, is_on_tape));
            }
        }
        future
    }

    fn step_forward(&mut self, node: &mut [Token<'p>], future: Future) {
        let plain = match future.then {
            // A pointer that wraps here comes back to one of the last `steps_back` places, all of
            // which are too near the end for the read.
            Then::Read(needed, from) if future.steps_back <= needed => {
                shape::read(self.pool).token(from)
            }
            Then::Skip if future.steps_back == 1 => {
                self.pool.step(Move::Forward(1)).token(node[0].from)
            }
            _ => return,
        };
        self.ledger
            .record(Rewrite::UnwrapStep, width(node), plain.width());
        node.fill(Token::GAP);
        node[0] = plain;
    }

    /// Like [`Pass::sweep`], for one block.
    fn block(&mut self, node: &mut [Token<'p>], future: Future, is_on_tape: bool) -> Future {
        let Some(block) = Block::at_start(node).filter(|block| !shape::is_opaque(*block)) else {
            return Future::default();
        };
        let (open, last) = (block.open(), node.len() - 1);
        if Scope::of(block).is_some() {
            return self.sweep(&mut node[1..last], future, is_on_tape);
        }
        let runs_on = matches!(open.symbol, Some(Symbol::Conditional | Symbol::Case));
        let after = if runs_on { future } else { Future::default() };
        for body in bodies_mut(node) {
            self.sweep(
                body,
                after,
                is_on_tape || (open.is(Symbol::Loop) && !open.at),
            );
        }
        Future::default()
    }
}
