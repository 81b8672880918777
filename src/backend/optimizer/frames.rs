//! Rewrites of the top level, where the one argument is the whole tape.

use std::mem::take;

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Block, Node, Parameter, Sequence, Symbol};

use super::rewrite::{Ledger, Rewrite};
use super::{shape, size};
use sixmat_runtime::syntax::Move;

/// A block that consumes the tape.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Frame {
    /// `~:[empty~;other~]`.
    Choice,
    /// `~1{body~}`.
    Entry,
}

impl Frame {
    fn of(node: &Node) -> Option<Frame> {
        let Node::Block(block) = node else {
            return None;
        };
        match (
            block.open.symbol,
            &block.open.parameters[..],
            &block.clauses[..],
        ) {
            _ if shape::is_opaque(block) => None,
            (Symbol::Conditional, [], [_, _]) => Some(Frame::Choice),
            (Symbol::Loop, [Parameter::Integer(1)], [clause])
                if !block.open.at && !clause.end.colon =>
            {
                Some(Frame::Entry)
            }
            _ => None,
        }
    }
}

/// Joins frames that each rewind to the tape for the next one.
pub(super) fn fuse(tree: &mut Sequence, ledger: &mut Ledger) {
    let mut rest = take(tree).into_nodes().into_iter().peekable();
    // Whether the last frame ends in an entry that holds no break.
    let mut is_open = false;
    while let Some(node) = rest.next() {
        let kind = Frame::of(&node);
        let stays_open = match &node {
            Node::Block(block) => {
                kind == Some(Frame::Entry) && !shape::has_break(&block.clauses[0].body)
            }
            _ => is_open && is_rewind(&node),
        };
        // What follows must not depend on where the two frames leave the pointer.
        let first_kind = match &tree[..] {
            [.., first, rewind] if is_rewind(rewind) && rest.peek().is_none_or(is_rewind) => {
                Frame::of(first)
            }
            _ => None,
        };
        match (first_kind, kind, node, &mut tree[..]) {
            (Some(Frame::Choice), Some(_), Node::Block(second), [.., Node::Block(first), _]) => {
                join_to_choice(first, second, is_open, ledger);
                tree.pop();
            }
            (
                Some(Frame::Entry),
                Some(Frame::Entry),
                Node::Block(second),
                [.., Node::Block(first), _],
            ) if is_open => {
                join_entries(first, *second, ledger);
                tree.pop();
            }
            (_, _, node, _) => tree.push(node),
        }
        is_open = stays_open;
    }
}

fn is_rewind(node: &Node) -> bool {
    shape::move_of(node) == Some(Move::Back(1))
}

/// `~1{a~}~:*~1{b~}` becomes `~1{a~@*b~}`.
fn join_entries(first: &mut Block, mut second: Block, ledger: &mut Ledger) {
    ledger.record(Rewrite::FuseFrames, size::of_brackets(&second), 0);
    let body = &mut first.clauses[0].body;
    body.push(shape::move_node(Move::To(0), second.open.span));
    body.append(&mut second.clauses[0].body);
}

/// Moves `second` into the clauses of `choice` in which it does something.
fn join_to_choice(choice: &mut Block, mut second: Box<Block>, is_open: bool, ledger: &mut Ledger) {
    let span = second.open.span;
    let other = &mut choice.clauses[1].body;
    if second.open.symbol == Symbol::Conditional {
        ledger.record(
            Rewrite::FuseFrames,
            size::of_move(Move::Back(1)) + size::of_brackets(&second),
            2 * size::of_move(Move::Forward(1)),
        );
        for (clause, addition) in choice.clauses.iter_mut().zip(&mut second.clauses) {
            clause.body.push(shape::move_node(Move::Forward(1), span));
            clause.body.append(&mut addition.body);
        }
    } else if let (true, Some(Node::Block(entry))) = (is_open, other.last_mut()) {
        join_entries(entry, *second, ledger);
    } else {
        ledger.record(Rewrite::FuseFrames, 0, 0);
        other.extend([shape::move_node(Move::Back(1), span), Node::Block(second)]);
    }
}

/// Drops the count of each `~1{…~}` that uses up the tape, and its inner loop if that is all it has.
///
/// This hides that the frame runs once, so it comes after the other rewrites.
pub(super) fn shorten(nodes: &mut [Node], ledger: &mut Ledger) {
    for node in nodes {
        match (Frame::of(node), node) {
            (Some(Frame::Entry), Node::Block(block)) => shorten_entry(block, ledger),
            (Some(Frame::Choice), Node::Block(block)) => {
                for clause in &mut block.clauses {
                    with_stack(|| shorten(&mut clause.body, ledger));
                }
            }
            _ => {}
        }
    }
}

fn shorten_entry(entry: &mut Block, ledger: &mut Ledger) {
    let body = &mut entry.clauses[0].body;
    let is_alone = body.len() == 1;
    let last_to_move = body.iter_mut().rfind(|node| !matches!(node, Node::Text(_)));
    let Some(Node::Block(inner)) = last_to_move else {
        return;
    };
    let open = &inner.open;
    if !(open.symbol == Symbol::Loop && open.at && !open.colon && open.parameters.is_empty()) {
        return;
    }
    let turn = &inner.clauses[0].body;
    let removed = if is_alone && only_advances(turn) {
        let removed = size::of_brackets(inner);
        *body = take(&mut inner.clauses[0].body);
        removed
    } else if shape::has_break(turn) {
        return;
    } else {
        0
    };
    ledger.record(
        Rewrite::WalkTape,
        removed + size::of_parameters(&entry.open.parameters),
        0,
    );
    entry.open.parameters = Default::default();
}

/// Whether a turn never goes back past where it began, which `~{` would not allow.
fn only_advances(turn: &[Node]) -> bool {
    let mut lead = 0;
    !turn.is_empty()
        && turn.iter().all(|node| {
            let step = match node {
                Node::Text(_) => Some(0),
                Node::Directive(directive) if directive.symbol == Symbol::Move => {
                    Move::of(directive)
                        .and_then(Move::distance)
                        .map(|distance| distance.min(0))
                }
                Node::Directive(directive) if directive.symbol != Symbol::Plural => {
                    Some(shape::reads_first(node).into())
                }
                _ => None,
            };
            lead += step.unwrap_or(i64::MIN);
            lead >= 0
        })
}
