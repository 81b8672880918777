//! The limits on the size of an expansion, and on the memory that it and its code take.

use super::{Attempt, Expander, Failed, Goal};
use crate::backend::code::memory::{Allowance, Purpose};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::{ExpansionId, Extent, Origin, Piece};
use crate::source::Span;

const MAX_SIZE: u64 = 256 << 20;
/// The bytes of stack that each rule or macro inside another takes.
const LEVEL_MEMORY: usize = 1024;

impl Expander<'_> {
    /// About how many bytes the expansion takes so far.
    fn memory(&self) -> u64 {
        let unfinished = (self.stack.len() + self.hidden_depth) * LEVEL_MEMORY
            + self.pending.len() * size_of::<Piece>();
        self.graph.memory() + unfinished as u64
    }

    /// Gives up on the whole program at `site`, if its expansion has used up the memory.
    #[inline]
    pub(super) fn check_memory(&mut self, site: Span) -> Attempt {
        match self.allowance.refusal(self.memory()) {
            Some(refusal) => Err(self.report_no_memory(refusal, site)),
            None => Ok(()),
        }
    }

    #[cold]
    fn report_no_memory(&mut self, refusal: Diagnostic, site: Span) -> Failed {
        // Which built-in rule happened to take the last byte is of no help.
        let is_own = |step: &Step| step.origin.rule().is_none_or(|rule| !rule.is_standard);
        let depth = self.stack.iter().rposition(is_own).map_or(0, |own| own + 1);
        let built_in = self.stack.split_off(depth);
        let label = match self.stack.last() {
            Some(step) => format!(
                "the limit was reached here, in `{}`",
                step.describe(self.request.sources)
            ),
            None => "the limit was reached here".to_owned(),
        };
        self.has_given_up = true;
        self.report(
            refusal,
            built_in.first().map_or(site, |call| call.site),
            label,
        );
        self.stack.extend(built_in);
        Failed
    }

    /// Refuses a program that is too large to build, showing the path to its largest part.
    pub(super) fn check_size(&mut self, root: ExpansionId) {
        if self.has_given_up {
            return;
        }
        let extent = self.graph[root].extent;
        if extent.size.max(extent.visits.into()) >= MAX_SIZE {
            let diagnostic = Diagnostic::new(
                codes::EXPANSION_TOO_LARGE,
                "the program expands past the limit of 256 MiB",
            )
            .hint("repeat with `LOOP` or a directive's count, not by using a macro many times");
            let site = self
                .largest_part(root, |part| part.size >= MAX_SIZE)
                .map(|step| step.site);
            self.report(
                diagnostic,
                site.unwrap_or(self.start_of_program()),
                "the largest part comes from here",
            );
        } else if let Goal::Build(purpose) = self.goal {
            self.check_memory_to_build(root, purpose);
        }
    }

    fn check_memory_to_build(&mut self, root: ExpansionId, purpose: Purpose) {
        // By then the syntax trees will have been freed.
        let mut limit = Allowance::of(self.request.sources);
        limit.spend(self.request.text().len() as u64 + self.graph.memory());
        let memory = |part: Extent| {
            purpose.memory(part.tokens.into(), part.size)
                + purpose.memory_for_calls(part.frames.into())
        };
        let Some(diagnostic) = limit.refusal_ahead(memory(self.graph[root].extent)) else {
            return;
        };
        let whole = memory(self.graph[root].extent);
        let is_responsible = |part| !limit.allows(memory(part)) || memory(part) > whole / 2;
        let (site, label) = match self.largest_part(root, is_responsible) {
            Some(step) => (
                step.site,
                format!(
                    "the largest part comes from `{}`",
                    step.describe(self.request.sources)
                ),
            ),
            None => (self.start_of_program(), "this program".to_owned()),
        };
        self.report(diagnostic, site, label);
    }

    fn start_of_program(&self) -> Span {
        Span::new(self.request.file, 0..0)
    }

    /// The innermost call of the program's that is largest at each level and `is_too_large`, or else
    /// the largest at the top. The macros and turns that lead to it are left on the stack.
    fn largest_part(
        &mut self,
        root: ExpansionId,
        is_too_large: impl Fn(Extent) -> bool,
    ) -> Option<Step> {
        let (mut current, mut largest) = (root, None::<Step>);
        while let Some(piece @ &(Piece::Call { callee: inner, .. } | Piece::Contents(inner))) =
            self.largest_piece(current)
        {
            let extent = self.graph.extent_of(piece);
            current = inner;
            let Piece::Call { site, body, .. } = *piece else {
                continue;
            };
            if body != ExpansionId::BODY && self.graph[inner].extent.size <= extent.size / 2 {
                current = body;
            }
            if !self.is_in_program(site) {
                continue;
            }
            if largest.is_some() && !is_too_large(extent) {
                break;
            }
            // Only macros and turns lie between one call that is written in the program and the next.
            let outer = largest.replace(Step {
                site,
                origin: self.graph[inner].origin.clone(),
            });
            self.stack.extend(
                outer.filter(|step| matches!(step.origin, Origin::Definition(_) | Origin::Turn(_))),
            );
        }
        largest
    }

    fn largest_piece(&self, expansion: ExpansionId) -> Option<&Piece> {
        let pieces = self.graph[expansion].pieces.iter().rev();
        pieces.max_by_key(|piece| self.graph.extent_of(piece).size)
    }
}
