//! Blocks that run once: inlines them, or picks their shortest brackets.

use std::mem::take;

use sixmat_runtime::syntax::{Block, Node};

use super::{Walk, printed_if};
use crate::optimizer::analysis::state::{State, join};
use crate::optimizer::rewrite::Rewrite;
use crate::optimizer::shape::{self, Scope};
use crate::optimizer::size;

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
        let body = take(&mut block.clauses[0].body);
        if scope == Scope::Keeping && (tail == Some(scope) || !shape::has_break(&body)) {
            self.ledger.record(Rewrite::InlineBlock, brackets, 0);
            return self.sequence(body, tail);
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
            block.clauses[0].body = body.into();
            self.push_block(block);
        }
    }

    pub(super) fn case_conversion(&mut self, mut block: Box<Block>, tail: Option<Scope>) {
        self.clause(&mut block.clauses[0].body, tail);
        self.push_unless_constant(block);
    }

    /// A `~<` that pads, or has several clauses.
    pub(super) fn justification(&mut self, mut block: Box<Block>, entry: State) {
        self.read(shape::parameter_reads(&block.open));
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
