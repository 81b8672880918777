//! Blocks that run once: inlines them, or picks their shortest brackets.

use std::mem::take;

use sixmat_runtime::syntax::{Block, Node, Symbol};

use super::{Walk, printed_if};
use crate::backend::optimizer::analysis::state::{State, join};
use crate::backend::optimizer::rewrite::Rewrite;
use crate::backend::optimizer::shape::{self, Scope};
use crate::backend::optimizer::size;
use sixmat_runtime::syntax::Move;

/// How many nodes come before the first break, if nothing is printed from there to the last.
fn prefix_length(body: &[Node]) -> usize {
    let breaks = |node: &Node| shape::has_break(std::slice::from_ref(node));
    let (Some(first), Some(last)) = (body.iter().position(breaks), body.iter().rposition(breaks))
    else {
        return 0;
    };
    let is_silent = |node: &Node| matches!(node, Node::Directive(directive) if matches!(directive.symbol, Symbol::Break | Symbol::Move));
    if body[first..=last].iter().all(is_silent) {
        first
    } else {
        0
    }
}

impl Walk<'_> {
    /// Rewrites a block that is sure to run its one clause once.
    pub(super) fn scope(
        &mut self,
        mut block: Box<Block>,
        scope: Scope,
        entry: State,
        tail: Option<Scope>,
    ) {
        let brackets = size::of_brackets(&block);
        let mut body = take(&mut block.clauses[0].body);
        if scope == Scope::Keeping && (tail == Some(scope) || !shape::has_break(&body)) {
            self.ledger.record(Rewrite::InlineBlock, brackets, 0);
            return self.sequence(body, tail);
        }
        let hoisted = if scope == Scope::Keeping && block.clauses[0].end.colon {
            prefix_length(&body)
        } else {
            0
        };
        if hoisted > 0 {
            self.ledger.record(Rewrite::HoistPrefix, 0, 0);
            block.clauses[0].body = body.split_off(hoisted).into();
            self.sequence(body, None);
            return match self.state {
                Some(entry) => self.scope(block, scope, entry, tail),
                None => self
                    .ledger
                    .record(Rewrite::DropUnreachable, size::of_block(&block), 0),
            };
        }
        let (start, readers) = (self.out.len(), self.readers);
        let broken = self.inside(Some(entry), |walk| walk.sequence(body, Some(scope)));
        // Reading input crashes in a buffer, so it ties the block to its kind.
        let reads_input = self.readers > readers;
        let prints_before_break = broken.is_some_and(|broken| broken.has_printed);
        let can_change_kind = !reads_input && !prints_before_break;
        let breaks_as_outer_would = match tail {
            _ if broken.is_none() => scope == Scope::Keeping || !reads_input,
            Some(Scope::Keeping) => can_change_kind,
            Some(Scope::Buffering) => {
                !entry.has_printed && (scope == Scope::Buffering || !prints_before_break)
            }
            None => false,
        };
        let broken = printed_if(broken, entry.has_printed);
        self.state = printed_if(self.state, entry.has_printed);
        if breaks_as_outer_would || self.out.len() == start {
            self.ledger.record(Rewrite::InlineBlock, brackets, 0);
            self.broken = join(self.broken, broken);
            self.last_move = None;
            return;
        }
        self.state = join(self.state, broken);
        let body = self.take_from(start);
        let shortest = if can_change_kind {
            Scope::Buffering
        } else {
            scope
        };
        if shortest.bracket_size() < brackets {
            self.ledger
                .record(Rewrite::ShorterBlock, brackets, shortest.bracket_size());
            self.push(shortest.wrap(body, block.open.span));
        } else {
            let clause = &mut block.clauses[0];
            if scope == Scope::Keeping
                && entry.has_room(Move::Forward(1))
                && take(&mut clause.end.colon)
            {
                self.ledger.record(Rewrite::ShorterBlock, 1, 0);
            }
            clause.body = body.into();
            self.push_block(block);
        }
    }

    pub(super) fn case_conversion(&mut self, mut block: Box<Block>, tail: Option<Scope>) {
        self.clause(&mut block.clauses[0].body, tail);
        self.push_unless_constant(block);
    }

    /// A `~<` that pads, or has several clauses.
    pub(super) fn justification(&mut self, mut block: Box<Block>, entry: State) {
        self.read(block.open.parameter_reads());
        let broken = self.inside(self.state, |walk| {
            for clause in &mut block.clauses {
                walk.clause(&mut clause.body, None);
            }
        });
        self.state = printed_if(join(self.state, broken), entry.has_printed);
        self.note_printing();
        self.push_unless_constant(block);
    }

    pub(super) fn push_block(&mut self, block: Box<Block>) {
        self.push(Node::Block(block));
    }
}
