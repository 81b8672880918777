//! Shows how calls expand, rule by rule.

use std::collections::{HashMap, HashSet};

use super::backtrace::Step;
use super::expand::Expanded;
use super::expand::Goal;
use super::graph::{ExpansionId, Origin, Piece};
use super::{build, expand_program, in_source_order};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::{Diagnostic, visible};
use crate::language::Request;
use crate::source::Span;

/// The most characters of FORMAT that are shown for the user's own call, and for a step inside it.
pub(crate) const CALL_TEXT: usize = 2000;
const STEP_TEXT: usize = 100;
/// Limits on the steps shown for one call, which may have billions.
const MOST_STEPS: usize = 200;
const DEEPEST_STEP: usize = 24;
/// The most expansions that are shown for a call whose parameters give it several.
const MOST_VARIANTS: usize = 12;

/// The calls of one program, with their expansions.
pub(crate) struct Outline<'a> {
    request: Request<'a>,
    expanded: Expanded,
}

impl<'a> Outline<'a> {
    /// Expands the calls that have no errors. `None` if an instruction file has any.
    pub(crate) fn new(
        request: Request<'a>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Outline<'a>> {
        let expanded = in_source_order(diagnostics, |diagnostics| {
            expand_program(request, Goal::Describe, diagnostics)
        })?;
        Some(Outline { request, expanded })
    }

    /// The memory that is left for what is made of the outline.
    pub(crate) fn allowance(&self) -> Allowance {
        let mut allowance = Allowance::of(self.request.sources);
        allowance.spend(self.expanded.graph.memory());
        allowance
    }

    /// Each call that is written in the program's own file, in source order, with its first
    /// expansion.
    pub(crate) fn calls(&self) -> impl Iterator<Item = (Span, ExpansionId)> {
        let calls = self.expanded.calls.iter().copied();
        calls.filter(|(site, _)| site.file == self.request.file)
    }

    /// The tree of each call whose place is `wanted`, in source order. A call in a macro or an
    /// `EACH` has one for each different thing that it gives.
    pub(crate) fn trees(&self, wanted: impl Fn(Span) -> bool) -> impl Iterator<Item = String> {
        let calls: Vec<_> = self.calls().filter(|&(site, _)| wanted(site)).collect();
        let mut later = self.later_expansions(&calls);
        calls.into_iter().map(move |(site, first)| {
            let later = later.remove(&site).unwrap_or_default();
            let mut trees = vec![self.tree(site, first)];
            for &call in later.iter().take(MOST_VARIANTS - 1) {
                trees.extend(Some(self.tree(site, call)).filter(|tree| !trees.contains(tree)));
            }
            let hidden = later.len().saturating_sub(MOST_VARIANTS - 1);
            trees.extend((hidden > 0).then(|| format!("… and {hidden} more\n")));
            format!(
                "{}\n{}",
                self.request.sources.location(site),
                trees.concat()
            )
        })
    }

    /// The expansions after the first, for each of `calls` that has any.
    fn later_expansions(&self, calls: &[(Span, ExpansionId)]) -> HashMap<Span, Vec<ExpansionId>> {
        let graph = &self.expanded.graph;
        let (mut later, mut seen) = (HashMap::<_, Vec<_>>::new(), HashSet::new());
        for piece in graph
            .expansions()
            .iter()
            .flat_map(|expansion| &expansion.pieces)
        {
            if let Piece::Call { site, callee, .. } = *piece
                && let Ok(index) = calls.binary_search_by_key(&site, |call| call.0)
                && callee != calls[index].1
                && !graph[callee].origin.is("#OUTSIDE")
                && seen.insert((site, callee))
            {
                later.entry(site).or_default().push(callee);
            }
        }
        later
    }

    /// The first expansion of the call that starts at `offset` in the program, and whether it has
    /// any that give something else.
    pub(super) fn call_at(&self, offset: usize) -> Option<(ExpansionId, bool)> {
        let (site, first) = self
            .calls()
            .find(|(site, _)| site.start as usize == offset)?;
        let later = self
            .later_expansions(&[(site, first)])
            .remove(&site)
            .unwrap_or_default();
        let text = self.format_text(first, CALL_TEXT);
        let differs = |&call: &ExpansionId| self.format_text(call, CALL_TEXT) != text;
        Some((first, later.iter().take(MOST_VARIANTS).any(differs)))
    }

    /// The rule that `call` uses, or the name in its `DEFINE`.
    pub(super) fn definition(&self, call: ExpansionId) -> Option<Span> {
        match &self.expanded.graph[call].origin {
            Origin::Rule(invocation) => Some(invocation.rule.span),
            Origin::Definition(used) => Some(used.name),
            Origin::Turn(_) | Origin::Raw | Origin::Contents => None,
        }
    }

    /// The FORMAT text that `call` gives, cut short after `limit` characters.
    pub(crate) fn format_text(&self, call: ExpansionId, limit: usize) -> String {
        let text = build::text(&self.expanded.graph, call, limit + 1).replace('\n', "\\n");
        let shown = text.chars().take(limit).map(visible);
        shown.chain(text.chars().nth(limit).map(|_| '…')).collect()
    }

    /// The call at `site`, and below it the tree of the rules that it goes through.
    fn tree(&self, site: Span, call: ExpansionId) -> String {
        let mut lines = vec![self.line(site, call, CALL_TEXT)];
        self.add_steps(call, "", &mut lines);
        lines.join("\n") + "\n"
    }

    fn line(&self, site: Span, call: ExpansionId, limit: usize) -> String {
        let origin = self.expanded.graph[call].origin.clone();
        let place = self.definition(call).map(|span| {
            let file = self.request.sources.file(span.file);
            format!(
                "  ({}:{})",
                file.name,
                file.position(span.start as usize).line
            )
        });
        let text = Some(self.format_text(call, limit))
            .filter(|text| !text.is_empty())
            .unwrap_or_else(|| "nothing".to_owned());
        format!(
            "{}{}  ⇒  {text}",
            Step { site, origin }.describe(self.request.sources),
            place.unwrap_or_default()
        )
    }

    fn add_steps(&self, call: ExpansionId, indent: &str, lines: &mut Vec<String>) {
        let mut steps = Vec::new();
        self.collect_steps(call, DEEPEST_STEP, &mut steps);
        for (index, &(site, step)) in steps.iter().enumerate() {
            if lines.len() > MOST_STEPS || indent.chars().count() >= 3 * DEEPEST_STEP {
                return lines.push(format!("{indent}└─ …"));
            }
            let (branch, trunk) = if index + 1 == steps.len() {
                ("└─ ", "   ")
            } else {
                ("├─ ", "│  ")
            };
            lines.push(format!(
                "{indent}{branch}{}",
                self.line(site, step, STEP_TEXT)
            ));
            self.add_steps(step, &format!("{indent}{trunk}"), lines);
        }
    }

    /// The calls that `id` makes. Those in a body that the user wrote have trees of their own.
    fn collect_steps(&self, id: ExpansionId, depth: usize, steps: &mut Vec<(Span, ExpansionId)>) {
        let expansion = &self.expanded.graph[id];
        let is_body = matches!(expansion.origin, Origin::Contents);
        for piece in &expansion.pieces {
            match *piece {
                _ if steps.len() > MOST_STEPS => return,
                Piece::Call { site, .. } if is_body && site.file == self.request.file => return,
                Piece::Call { site, callee, .. } => steps.push((site, callee)),
                Piece::Contents(contents)
                    if depth > 0 && self.expanded.graph[contents].extent.size > 0 =>
                {
                    self.collect_steps(contents, depth - 1, steps)
                }
                _ => {}
            }
        }
    }
}
