//! The limits that make every expansion end, and end quickly.

use super::{Attempt, Expander};
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::Origin;
use crate::languages::sixmat::include::Files;
use crate::languages::sixmat::rules::Rule;
use crate::languages::sixmat::value::Value;
use crate::source::Span;

/// How many rules and macros may be inside one another, and how a note names that limit. In
/// WebAssembly the stack is the browser's, and cannot be grown.
const MAX_DEPTH: (usize, &str) = if cfg!(target_family = "wasm") {
    (600, "WebAssembly's limit of 600")
} else {
    (200_000, "the limit of 200,000")
};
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
        let diagnostic = if self.is_repeating() {
            self.endless_recursion()
                .note("it comes back to the same call, with the same arguments")
                .hint("put a rule for the last case above it; `+N-1` does not count `$R` or `NIL` down")
        } else if self.stack.len() + self.hidden_depth >= MAX_DEPTH.0 {
            self.too_deep()
        } else if self.work_left == 0 {
            self.too_much_work()
        } else {
            return self.check_memory(site);
        };
        self.has_given_up = true;
        Err(self.report(diagnostic, site, "it had come this far"))
    }

    fn innermost_rule(&self) -> Option<&Rule> {
        self.stack.last()?.origin.rule()
    }

    fn innermost_name(&self) -> String {
        self.innermost_rule()
            .map_or("a macro".to_owned(), |rule| format!("`{}`", rule.name))
    }

    fn endless_recursion(&self) -> Diagnostic {
        Diagnostic::new(
            codes::ENDLESS_RULE,
            format!("{} recurses without end", self.innermost_name()),
        )
    }

    fn too_deep(&self) -> Diagnostic {
        let diagnostic = if self.is_nearing_an_end() {
            let title = format!("{} goes too deep", self.innermost_name());
            Diagnostic::new(codes::EXPANSION_TOO_LARGE, title)
                .hint("repeat with `LOOP` or a directive's count; a rule can halve a long string with `<X` and `>X`")
        } else {
            self.endless_recursion()
                .hint("put a rule for the last case above it, and make each call come closer to that case")
        };
        let (_, limit) = MAX_DEPTH;
        diagnostic.note(format!(
            "expansion stopped at {limit} calls inside one another"
        ))
    }

    fn too_much_work(&self) -> Diagnostic {
        let is_repetition =
            self.turns > 0 && self.innermost_rule().is_none_or(|rule| rule.is_standard);
        let (subject, cause) = if is_repetition {
            ("the expansion".to_owned(), "with `EACH`")
        } else {
            (
                format!("the expansion of {}", self.innermost_name()),
                "by recursion",
            )
        };
        Diagnostic::new(
            codes::EXPANSION_TOO_LARGE,
            format!("{subject} is too large to finish"),
        )
        .note("expansion stopped at the limit on its work; the limit on its result is 256 MiB")
        .hint(format!(
            "repeat with `LOOP` or a directive's count, not {cause}"
        ))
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
}
