//! The limits that make every expansion end, quickly and in bounded memory.

use super::{Attempt, Expander, Failed, Goal};
use crate::backend::code::memory::{Allowance, Purpose};
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::languages::sixmat::backtrace::Step;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::{ExpansionId, Extent, Origin, Piece};
use crate::languages::sixmat::include::Files;
use crate::languages::sixmat::value::Value;
use crate::source::Span;

const MAX_SIZE: u64 = 256 << 20;
/// How many rules and macros may be inside one another.
const MAX_DEPTH: usize = 200_000;
/// The bytes of stack that each of those takes.
const LEVEL_MEMORY: usize = 1024;
/// Through how many calls a recursion is followed to see whether it nears an end.
const LONGEST_CYCLE: usize = 256;
/// Work is counted in pieces made. No built-in rule makes more than this for a byte of source.
const WORK_FOR_EACH_BYTE: usize = 64;
const WORK_FOR_RECURSION: usize = 6_000_000;
/// The bytes of text that take about as much memory as one piece.
const TEXT_FOR_EACH_PIECE: usize = 64;

/// How many turns all the `EACH`es of a program may make, and keys all its ranges may give.
pub(super) const MAX_TURNS: u64 = 4_000_000;
/// A turn stands for source that was not written, so the first million each bring work with them.
const TURNS_THAT_BRING_WORK: u64 = 1_000_000;
const WORK_FOR_EACH_TURN: usize = 16;
/// Building a diagnostic takes about as long as making this many pieces.
const WORK_FOR_A_FAILURE: usize = 200;

/// How much work the expansion of a program may take.
pub(super) fn work_budget(request: Request<'_>, files: &Files) -> usize {
    let lengths = files
        .trees
        .iter()
        .map(|(file, _)| request.sources.text(*file).len());
    lengths.fold(WORK_FOR_RECURSION, |work, length| {
        work.saturating_add(length.saturating_mul(WORK_FOR_EACH_BYTE))
    })
}

impl Expander<'_> {
    pub(super) fn charge_for_text(&mut self, length: usize) {
        self.work_left = self.work_left.saturating_sub(length / TEXT_FOR_EACH_PIECE);
    }

    pub(super) fn charge_for_failure(&mut self) {
        self.work_left = self.work_left.saturating_sub(WORK_FOR_A_FAILURE);
    }

    /// Gives up on the whole program if `turns` at `site`, with `inner` more in each, are too many.
    pub(super) fn check_turns(&mut self, turns: u64, inner: u64, site: Span) -> Attempt {
        let total = turns.saturating_mul(inner.saturating_add(1));
        if total <= MAX_TURNS.saturating_sub(self.turns) {
            return Ok(());
        }
        let diagnostic = Diagnostic::new(codes::EXPANSION_TOO_LARGE, "this is repeated too often")
            .note("all the `EACH`es and ranges of a program may make 4,000,000 turns between them")
            .hint("repeat with `LOOP`, or test a range with `BRINC`, whose size does not grow");
        let label = match (inner, total <= MAX_TURNS) {
            (_, true) => format!("{total} more turns, after {} so far", self.turns),
            (0, _) => format!("{turns} turns"),
            _ => format!("{turns} turns, and too many more inside them"),
        };
        self.has_given_up = true;
        Err(self.report(diagnostic, site, label))
    }

    /// Counts one turn at `site`, which takes `work` before it has made any piece.
    pub(super) fn charge_for_turn(&mut self, work: usize, site: Span) -> Attempt {
        self.check_progress(site)?;
        // What a survey looks through is expanded afterwards, and counts then.
        if !self.is_surveying {
            self.check_turns(1, 0, site)?;
            self.turns += 1;
        }
        if !self.is_surveying && self.turns <= TURNS_THAT_BRING_WORK {
            self.work_left = self.work_left.saturating_add(WORK_FOR_EACH_TURN);
        }
        self.work_left = self.work_left.saturating_sub(work);
        Ok(())
    }

    /// Gives up on the whole program if the call at `site` would go too deep or take too long.
    #[inline(never)]
    pub(super) fn check_progress(&mut self, site: Span) -> Attempt {
        let innermost = self.stack.last().and_then(|step| step.origin.rule());
        let name = || innermost.map_or("a macro".to_owned(), |rule| format!("`{}`", rule.name));
        let is_too_deep = self.stack.len() + self.hidden_depth >= MAX_DEPTH;
        let diagnostic = if self.is_repeating() {
            Diagnostic::new(
                codes::ENDLESS_RULE,
                format!("{} recurses without end", name()),
            )
            .note("it comes back to the same call, with the same arguments")
            .hint("put a rule for the last case above it; `+N-1` does not count `$R` or `NIL` down")
        } else if is_too_deep && self.is_nearing_an_end() {
            Diagnostic::new(codes::EXPANSION_TOO_LARGE, format!("{} goes too deep", name()))
                .note("expansion stopped at the limit of 200,000 calls inside one another")
                .hint("repeat with `LOOP` or a directive's count; a rule can halve a long string with `<X` and `>X`")
        } else if is_too_deep {
            Diagnostic::new(codes::ENDLESS_RULE, format!("{} recurses without end", name()))
                .note("expansion stopped at the limit of 200,000 calls inside one another")
                .hint("put a rule for the last case above it, and make each call come closer to that case")
        } else if self.work_left == 0
            && self.turns > 0
            && innermost.is_none_or(|rule| rule.is_standard)
        {
            Diagnostic::new(
                codes::EXPANSION_TOO_LARGE,
                "the expansion is too large to finish",
            )
            .note("expansion stopped at the limit on its work; the limit on its result is 256 MiB")
            .hint("repeat with `LOOP` or a directive's count, not with `EACH`")
        } else if self.work_left == 0 {
            Diagnostic::new(
                codes::EXPANSION_TOO_LARGE,
                format!("the expansion of {} is too large to finish", name()),
            )
            .note("expansion stopped at the limit on its work; the limit on its result is 256 MiB")
            .hint("repeat with `LOOP` or a directive's count, not by recursion")
        } else {
            return self.check_memory(site);
        };
        self.has_given_up = true;
        Err(self.report(diagnostic, site, "it had come this far"))
    }

    /// Whether the innermost call equals one that it lies in. Comparing with the call half way up
    /// finds any cycle within two rounds of it.
    fn is_repeating(&self) -> bool {
        let invocation = |index: usize| match &self.stack.get(index)?.origin {
            Origin::Rule(invocation) => Some(invocation),
            _ => None,
        };
        let innermost = self.stack.len().saturating_sub(1);
        innermost > 0
            && invocation(innermost).is_some_and(|call| Some(call) == invocation(innermost / 2))
    }

    /// Whether the innermost call has a smaller number or a shorter string than the call of the
    /// same rule before it, or is no recursion at all.
    fn is_nearing_an_end(&self) -> bool {
        let calls = self
            .stack
            .iter()
            .rev()
            .filter_map(|step| match &step.origin {
                Origin::Rule(invocation) => Some(invocation),
                _ => None,
            });
        let size = |value: &Value| match value {
            Value::Integer(integer) => Some(integer.saturating_abs()),
            _ => value.length(),
        };
        // The very innermost calls may be helpers that the recursion only passes through.
        let innermost: Vec<_> = calls.take(LONGEST_CYCLE).collect();
        let repeat = innermost
            .iter()
            .enumerate()
            .rev()
            .find_map(|(index, outer)| {
                let mut inner = innermost[..index].iter();
                Some((
                    inner.rfind(|inner| inner.rule.span == outer.rule.span)?,
                    outer,
                ))
            });
        repeat.is_none_or(|(inner, outer)| {
            let mut pairs = inner.arguments.iter().zip(&*outer.arguments);
            pairs.any(|(inner, outer)| size(inner) < size(outer))
        })
    }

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
        let is_own = |step: &&Step| step.origin.rule().is_none_or(|rule| !rule.is_standard);
        let label = match self.stack.iter().rfind(is_own) {
            Some(step) => format!(
                "the limit was reached here, in `{}`",
                step.describe(self.request.sources)
            ),
            None => "the limit was reached here".to_owned(),
        };
        self.has_given_up = true;
        self.report(refusal, site, label)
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
