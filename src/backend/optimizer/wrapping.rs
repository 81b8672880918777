//! Simplifies the steps of an exact peek where what follows makes the end of the tape moot.
//!
//! A failed test leaves the pointer past what it read, so a peek steps forward after its body and
//! back after its block. To undo each other everywhere, both steps wrap round between the end and
//! the start, which is long to write. This pass walks backwards and replaces forward steps; the
//! bounds then show that the backward ones never wrap.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Block, Directive, Node, Parameter, Sequence, Span, Symbol};

use super::rewrite::{Ledger, Rewrite};
use super::shape::{self, Scope};
use super::size;
use sixmat_runtime::syntax::Move;

/// What certainly comes after a point.
#[derive(Clone, Copy, Default)]
struct Future {
    /// First, this many wrapping steps back.
    steps_back: u32,
    then: Then,
}

#[derive(Clone, Copy, Default)]
enum Then {
    #[default]
    Unknown,
    /// A skip, after which the last two places are alike.
    Skip,
    /// The read at this span crashes unless this many arguments are left.
    Read(u32, Span),
}

impl Future {
    fn directly(then: Then) -> Future {
        Future {
            steps_back: 0,
            then,
        }
    }

    /// The future before a move forward by `count`.
    fn before_skip(self, count: u32) -> Future {
        Future::directly(match (self.steps_back, self.then) {
            (0, Then::Read(needed, span)) => Then::Read(needed.saturating_add(count), span),
            _ => Then::Skip,
        })
    }
}

/// Whether `node` is a `~#[…~:;…~]` whose clauses hold just these moves.
fn is_choice_of_moves(node: &Node, at_end: &[Move], otherwise: &[Move]) -> bool {
    let Node::Block(block) = node else {
        return false;
    };
    let [first, second] = &block.clauses[..] else {
        return false;
    };
    let holds = |body: &Sequence, moves: &[Move]| {
        body.iter()
            .map(shape::move_of)
            .eq(moves.iter().copied().map(Some))
    };
    block.open.symbol == Symbol::Conditional
        && *block.open.parameters == [Parameter::Remaining]
        && !shape::is_opaque(block)
        && first.end.colon
        && holds(&first.body, at_end)
        && holds(&second.body, otherwise)
}

pub(super) fn unwrap_steps(tree: &mut Sequence, ledger: &mut Ledger) {
    sweep(tree, Future::default(), false, ledger);
}

/// Rewrites `body`, which `future` follows, and gives the future before it.
fn sweep(
    mut body: &mut [Node],
    mut future: Future,
    is_on_tape: bool,
    ledger: &mut Ledger,
) -> Future {
    while let [earlier @ .., node] = body {
        body = earlier;
        if is_choice_of_moves(node, &[], &[Move::Mirror, Move::Back(1)])
            && body.last().and_then(shape::move_of) == Some(Move::Mirror)
        {
            body.split_off_last_mut();
            future.steps_back += 1;
        } else if is_on_tape
            && future.steps_back > 0
            && is_choice_of_moves(node, &[Move::To(0)], &[Move::Forward(1)])
        {
            future = step_forward(node, future, ledger);
        } else {
            future = match node {
                Node::Text(_) => future,
                Node::Directive(directive) => before_directive(directive, future),
                Node::Block(block) => {
                    with_stack(|| before_block(block, future, is_on_tape, ledger))
                }
            };
        }
    }
    future
}

/// Replaces a wrapping step forward, if wrapping could make no difference.
fn step_forward(node: &mut Node, future: Future, ledger: &mut Ledger) -> Future {
    let plain = match future.then {
        // A pointer that wraps here is among the last `steps_back` places at the read.
        Then::Read(needed, span) if future.steps_back <= needed => Some(shape::read(span)),
        Then::Skip if future.steps_back == 1 => {
            Some(shape::move_node(Move::Forward(1), node.span()))
        }
        _ => None,
    };
    if let Some(plain) = plain {
        ledger.record(
            Rewrite::UnwrapStep,
            size::of_node(node),
            size::of_node(&plain),
        );
        *node = plain;
    }
    Future {
        steps_back: future.steps_back - 1,
        ..future
    }
}

fn before_directive(directive: &Directive, future: Future) -> Future {
    match Move::of(directive) {
        Some(Move::Forward(count @ 1..)) => future.before_skip(count),
        None if shape::ignores_pointer(directive) => future,
        None if shape::is_read(directive) => Future::directly(Then::Read(1, directive.span)),
        _ => Future::default(),
    }
}

fn before_block(
    block: &mut Block,
    future: Future,
    is_on_tape: bool,
    ledger: &mut Ledger,
) -> Future {
    if shape::is_opaque(block) {
        return Future::default();
    }
    if Scope::of(block).is_some() {
        return sweep(&mut block.clauses[0].body, future, is_on_tape, ledger);
    }
    let open = &block.open;
    let after = if matches!(open.symbol, Symbol::Conditional | Symbol::Case) {
        future
    } else {
        Future::default()
    };
    for clause in &mut block.clauses {
        sweep(
            &mut clause.body,
            after,
            is_on_tape || (open.symbol == Symbol::Loop && !open.at),
            ledger,
        );
    }
    Future::default()
}
