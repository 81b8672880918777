//! What may stand outside the outer blocks, and what may not stand inside.

use sixmat_runtime::stack::with_stack;

use super::call::{Contents, Site};
use super::{Attempt, Expander, Failed, Place, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::{Origin, Piece};
use crate::languages::sixmat::syntax::{Bracket, Item, ItemKind};
use crate::source::Span;

/// How many macros deep an outer block is looked for.
const SEARCH_DEPTH: usize = 4;

impl Expander<'_> {
    /// Refuses `INIT` and `DO` inside another block. A user's own get only a warning, since their
    /// templates may have been written for that.
    #[inline(never)]
    pub(super) fn check_place(&mut self, site: &Site<'_>, scope: Scope<'_>) -> Attempt {
        let rule = &site.instruction.rules[0];
        if scope.place == Place::Outside || !self.is_balanced || !rule.is_outer_block() {
            return Ok(());
        }
        if rule.is_standard {
            return Err(self.report_misplaced(&rule.name, site.span));
        }
        let title = format!("`{}` stands inside another block", rule.name);
        let diagnostic = Diagnostic::new(codes::NESTED_OWN_OUTER_BLOCK, title)
            .hint("close the enclosing block first");
        self.report(
            diagnostic,
            site.span,
            "an outer block belongs at the top level",
        );
        Ok(())
    }

    pub(super) fn report_misplaced(&mut self, name: &str, span: Span) -> Failed {
        let diagnostic = Diagnostic::new(
            codes::MISPLACED_OUTER_BLOCK,
            format!("`{name}` cannot stand inside another block"),
        );
        self.report(
            diagnostic.hint("close the enclosing block first"),
            span,
            "only allowed at the top level",
        )
    }

    /// Warns of `item` if it is at the top level and gave, from `first_piece` on, no outer block.
    #[inline(never)]
    pub(super) fn check_outside(&mut self, item: &Item, first_piece: usize) -> Attempt {
        // What a group or an `EACH` holds is checked item by item.
        let is_own_line = self
            .stack
            .iter()
            .all(|step| matches!(step.origin, Origin::Turn(_)))
            && self.hidden_depth == 0
            && !matches!(item.kind, ItemKind::Each(_))
            && !self.is_checking_unused
            && item.bracket() != Some(Bracket::Group);
        if !is_own_line
            || self.pending[first_piece..]
                .iter()
                .all(|piece| self.holds_outer_block(piece, SEARCH_DEPTH))
        {
            return Ok(());
        }
        if self.is_balanced {
            let diagnostic = Diagnostic::new(
                codes::OUTSIDE_OUTER_BLOCKS,
                "this is outside every outer block",
            )
            .hint("move it into `DO { ... }` or `INIT { ... }`");
            self.report(
                diagnostic,
                item.span,
                "it runs in every lifetime, and cannot read the tape",
            );
        }
        // Raw directives may well be a frame of their own, which must be left as it is.
        if matches!(item.kind, ItemKind::Raw(_)) {
            return Ok(());
        }
        let id = self.finish(first_piece, Origin::Contents);
        let scope = Scope::new(Place::Outside);
        let calls = self.calls.len();
        self.wrap(
            "#OUTSIDE",
            item.span,
            Contents {
                id,
                is_forwarded: false,
            },
            scope,
        )?;
        self.calls.truncate(calls);
        Ok(())
    }

    /// Whether `piece` is an outer block or a macro that starts with one.
    fn holds_outer_block(&self, piece: &Piece, depth: usize) -> bool {
        let (Piece::Call { callee, .. } | Piece::Contents(callee)) = piece else {
            return false;
        };
        let expansion = &self.graph[*callee];
        let is_outer = expansion
            .origin
            .rule()
            .is_some_and(|rule| rule.is_outer_block());
        // The extensions' own steps do not count towards the depth, nor hide a block if they are empty.
        let is_written_out = |origin: &Origin| match origin {
            Origin::Definition(used) => used.body.is_some() || !used.arguments.values.is_empty(),
            origin => matches!(origin, Origin::Turn(_) | Origin::Contents),
        };
        let first = expansion.pieces.iter().find(|piece| {
            !matches!(**piece, Piece::Call { callee, .. } | Piece::Contents(callee)
                if self.graph[callee].extent.size == 0 && is_written_out(&self.graph[callee].origin))
        });
        let depth = depth.checked_sub(usize::from(!is_written_out(&expansion.origin)));
        is_outer
            || depth
                .zip(first)
                .is_some_and(|(depth, first)| with_stack(|| self.holds_outer_block(first, depth)))
    }
}
