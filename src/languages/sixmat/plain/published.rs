//! Which calls mean the same when they are written down and compiled without the user's rules.

use rustc_hash::FxHashMap;
use sixmat_runtime::stack::with_stack;

use crate::languages::sixmat::graph::{ExpansionId, Graph, Invocation, Origin, Piece};
use crate::languages::sixmat::syntax::Bracket;

pub(super) struct Published<'a> {
    graph: &'a Graph,
    /// Whether any call in the program is of a rule that is not standard.
    pub(super) has_own_rules: bool,
    is_standard: FxHashMap<ExpansionId, bool>,
}

impl<'a> Published<'a> {
    pub(super) fn new(graph: &'a Graph) -> Published<'a> {
        let mut rules = graph
            .expansions()
            .iter()
            .filter_map(|expansion| expansion.origin.rule());
        Published {
            graph,
            has_own_rules: rules.any(|rule| !rule.is_standard),
            is_standard: FxHashMap::default(),
        }
    }

    /// The instruction that `call` is, if a program could write it and get the same.
    pub(super) fn instruction(&mut self, call: ExpansionId) -> Option<&'a Invocation> {
        let Origin::Rule(invocation) = &self.graph[call].origin else {
            return None;
        };
        let name = &*invocation.rule.name;
        let has_its_clauses = |published: &mut Self| match (
            invocation.rule.named_helper(),
            published.body(invocation),
        ) {
            (Some(helper), Some((_, list))) if published.has_own_rules => {
                published.holds_only(list, helper)
            }
            _ => true,
        };
        let can_be_written = !name.starts_with('#') || name == "#BLOCK";
        (can_be_written && self.is_standard(call) && has_its_clauses(self)).then_some(invocation)
    }

    /// The body of `invocation` as it was written. A rule that takes either a block or a group is
    /// given a block with one more call round it.
    pub(super) fn body(&self, invocation: &Invocation) -> Option<(Bracket, ExpansionId)> {
        let (bracket, contents) = invocation.body?;
        let takes_either = invocation.rule.patterns.body.as_ref()?.brackets.len() > 1;
        match self.graph[contents].pieces[..] {
            [Piece::Call { callee, .. }] if takes_either && bracket == Bracket::Block => {
                match &self.graph[callee].origin {
                    Origin::Rule(block) => block.body,
                    _ => invocation.body,
                }
            }
            _ => invocation.body,
        }
    }

    /// Whether every clause in `list` is a standard call of `helper`.
    fn holds_only(&mut self, list: ExpansionId, helper: &str) -> bool {
        let graph = self.graph;
        graph[list].pieces.iter().all(|piece| match *piece {
            Piece::Call { callee, .. } if graph[callee].origin.rule().is_some() => {
                graph[callee].origin.is(helper) && self.is_standard(callee)
            }
            Piece::Call { callee: inner, .. } | Piece::Contents(inner) => {
                with_stack(|| self.holds_only(inner, helper))
            }
            _ => false,
        })
    }

    /// Whether `call` goes through standard rules alone, apart from what is in its body.
    fn is_standard(&mut self, call: ExpansionId) -> bool {
        let Origin::Rule(invocation) = &self.graph[call].origin else {
            return false;
        };
        if !self.has_own_rules {
            return true;
        }
        if let Some(&known) = self.is_standard.get(&call) {
            return known;
        }
        let is_standard = invocation.rule.is_standard
            && self.has_standard_pieces(call, invocation.body.map(|body| body.1));
        self.is_standard.insert(call, is_standard);
        is_standard
    }

    fn has_standard_pieces(&mut self, id: ExpansionId, body: Option<ExpansionId>) -> bool {
        let graph = self.graph;
        let inner_body = |callee: ExpansionId| match &graph[callee].origin {
            Origin::Rule(invocation) => invocation.body.map(|body| body.1),
            _ => None,
        };
        Some(id) == body
            || with_stack(|| {
                graph[id].pieces.iter().all(|piece| match *piece {
                    Piece::Call { callee, .. } => {
                        self.is_standard(callee)
                            && inner_body(callee)
                                .is_none_or(|inner| self.has_standard_pieces(inner, body))
                    }
                    Piece::Contents(inner) => self.has_standard_pieces(inner, body),
                    _ => true,
                })
            })
    }
}
