//! Bodies that are expanded somewhere other than where they are written: a block that is passed to
//! a macro, and the body of a clause that has several keys or is given by a macro.
//!
//! Such a body is expanded only when it is used, because only then is it known whether it holds
//! instructions or clauses, and in which outer block it lands.

use std::cell::Cell;

use sixmat_runtime::stack::with_stack;

use super::call::Contents;
use super::{Attempt, Expander, Failed, Place, Scope};
use crate::languages::sixmat::graph::{ExpansionId, Origin, Piece};
use crate::languages::sixmat::syntax::{Bracket, Item, ItemKind};
use crate::source::Span;

/// What is done with the items between a body's brackets.
pub(super) type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Expander<'a>, &[Item], Scope<'_>) -> Attempt;

/// A body, with the scope in which it was written.
pub(super) struct Block<'a> {
    /// What an instruction is given in its place.
    stand_in: Item,
    /// They start with the body, with a block parameter, or with a macro that is one body.
    items: &'a [Item],
    scope: Scope<'a>,
    /// If it is passed to a macro, how many steps lead to the place where it was written.
    author_depth: Option<usize>,
    /// Tells it from every other block of the program.
    pub(super) serial: usize,
    /// Its instructions, once they have been expanded, for each [`Place`].
    expansions: [Cell<Option<ExpansionId>>; 3],
}

impl Block<'_> {
    pub(super) fn stand_in(&self) -> &Item {
        &self.stand_in
    }
}

impl<'a> Scope<'a> {
    /// `item` as a body, if it is one or is the block parameter.
    pub(super) fn body(&self, item: &'a Item) -> Option<&'a Item> {
        match item.kind {
            ItemKind::BlockParameter => self.block.map(Block::stand_in),
            _ => item.bracket().map(|_| item),
        }
    }
}

impl<'a> Expander<'a> {
    /// The body that `items` starts with. It `is_passed` if a macro is about to be entered with it.
    pub(super) fn block<'b>(
        &mut self,
        items: &'b [Item],
        bracket: Bracket,
        scope: Scope<'b>,
        is_passed: bool,
    ) -> Block<'b> {
        self.blocks += 1;
        Block {
            stand_in: Item {
                kind: ItemKind::Elsewhere(bracket),
                span: items[0].span,
            },
            items,
            scope,
            author_depth: is_passed.then_some(self.stack.len()),
            serial: self.blocks,
            expansions: Default::default(),
        }
    }

    /// Expands the block parameter where it stands alone.
    #[inline(never)]
    pub(super) fn lone_block_parameter(&mut self, site: Span, scope: Scope<'_>) -> Attempt {
        if scope.block.ok_or(Failed)?.stand_in.bracket() == Some(Bracket::Group) {
            let contents = self.block_contents(scope)?;
            self.pending.push(Piece::Contents(contents.id));
            return Ok(());
        }
        let contents = self.block_contents(Scope {
            place: scope.place.inside(),
            ..scope
        })?;
        self.wrap("#BLOCK", site, contents, scope)
    }

    /// The instructions of the block in `scope`. Every use in one place shares their expansion.
    #[inline(never)]
    pub(super) fn block_contents(&mut self, scope: Scope<'_>) -> Attempt<Contents> {
        let block = scope.block.ok_or(Failed)?;
        let expansion = &block.expansions[scope.place as usize];
        let id = match expansion.get() {
            Some(id) => id,
            None => self.gather(Origin::Contents, |expander| {
                expander.visit_block(block, scope.place, &mut Self::items)
            })?,
        };
        expansion.set(Some(id));
        Ok(Contents {
            id,
            is_forwarded: block.author_depth.is_some(),
        })
    }

    /// Calls `visit` on the items of `body`, wherever they are written.
    pub(super) fn visit_body(
        &mut self,
        body: &Item,
        scope: Scope<'_>,
        visit: Visit<'_, 'a>,
    ) -> Attempt {
        match body.body_items() {
            Some(items) => visit(self, items, scope),
            None => self.visit_scope_block(scope, visit),
        }
    }

    fn visit_scope_block(&mut self, scope: Scope<'_>, visit: Visit<'_, 'a>) -> Attempt {
        let block = scope.block.ok_or(Failed)?;
        if block.author_depth.is_none() || self.is_surveying {
            return self.visit_block(block, scope.place, visit);
        }
        // This piece makes the source map give the calls to the place where they were written.
        let id = self.gather(Origin::Contents, |expander| {
            expander.visit_block(block, scope.place, visit)
        })?;
        self.pending.push(Piece::Contents(id));
        Ok(())
    }

    fn visit_block(&mut self, block: &Block<'_>, place: Place, visit: Visit<'_, 'a>) -> Attempt {
        let depth = block.author_depth.unwrap_or(self.stack.len());
        // The macros that carried the block here are no part of its story: an error in it does not
        // show them, and it may use them again without making a cycle.
        let carriers = self.stack.split_off(depth.min(self.stack.len()));
        self.work_left = self.work_left.saturating_sub(carriers.len());
        self.hidden_depth += carriers.len();
        self.definitions.set_being_expanded(&carriers, false);
        let result = self.visit_sole_body(
            block.items,
            Scope {
                place,
                ..block.scope
            },
            visit,
        );
        self.definitions.set_being_expanded(&carriers, true);
        self.hidden_depth -= carriers.len();
        self.stack.extend(carriers);
        result
    }

    /// Calls `visit` on the items of the one body that the start of `items` stands for.
    fn visit_sole_body(
        &mut self,
        items: &[Item],
        scope: Scope<'_>,
        visit: Visit<'_, 'a>,
    ) -> Attempt {
        let (first, mut following) = items.split_first().ok_or(Failed)?;
        with_stack(|| match &first.kind {
            ItemKind::Call(_) => self.splice_macro(
                first,
                &mut following,
                scope,
                &mut |expander, items, scope| expander.visit_sole_body(items, scope, visit),
            ),
            _ => self.visit_body(first, scope, visit),
        })
    }
}
