//! Searches for a shorter layout of clauses that each test the same character.
//!
//! A run is `clause ~:* clause ~:* …`, where each clause is a block that starts with tests of
//! one character and always ends just past that character. If any two clauses accept either
//! the same characters or none in common, they can be reordered and regrouped. Doing so at
//! each depth turns a list of strings into a trie.

use sixmat_runtime::syntax::{self, Node, Sequence, Span, Symbol};

use super::{Rest, Search, Walk};
use crate::backend::optimizer::analysis::alphabet::Alphabet;
use crate::backend::optimizer::analysis::condition::{Condition, spell_character};
use crate::backend::optimizer::analysis::interval::Interval;
use crate::backend::optimizer::analysis::state::State;
use crate::backend::optimizer::rewrite::{Ledger, Rewrite};
use crate::backend::optimizer::shape::{self, Scope};
use crate::backend::optimizer::size;
use sixmat_runtime::syntax::Move;

/// Clauses are compared in pairs, so a run is cut off here.
const LONGEST_RUN: usize = 256;

struct Case {
    /// The codes that pass the clause's tests: ascending, and not empty.
    accepted: Vec<Interval>,
    body: Vec<Node>,
    span: Span,
}

impl Case {
    /// Splits a block into its leading tests and the rest.
    fn of(node: &Node, possible: Interval, alphabet: &Alphabet) -> Option<Case> {
        let Node::Block(block) = node else {
            return None;
        };
        let (scope, span) = (Scope::of(block)?, block.open.span);
        let range_of = |node: &Node| match node {
            Node::Directive(test) if test.symbol == Symbol::Break => {
                match Condition::of(test, true) {
                    Condition::Character(range) => range,
                    _ => None,
                }
            }
            _ => None,
        };
        let (first, mut rest) = block.clauses[0].body.split_first()?;
        let mut rejected = vec![range_of(first)?];
        while let [back, test, others @ ..] = rest
            && let Some(range) =
                range_of(test).filter(|_| is_step_back(back) && rejected.len() < LONGEST_RUN)
        {
            rejected.push(range);
            rest = others;
        }
        let accepted = rejected.iter().fold(vec![possible], |accepted, range| {
            accepted
                .iter()
                .flat_map(|part| part.split(*range))
                .filter_map(|part| alphabet.narrow(part?))
                .collect()
        });
        let body = if rest.is_empty() {
            Vec::new()
        } else {
            vec![scope.wrap(rest.to_vec(), span)]
        };
        (!accepted.is_empty()).then_some(Case {
            accepted,
            body,
            span,
        })
    }

    fn hull(&self) -> Interval {
        self.accepted[0].hull(self.accepted[self.accepted.len() - 1])
    }

    fn commutes_with(&self, other: &Case) -> bool {
        let is_apart = |part: &Interval| {
            other
                .accepted
                .iter()
                .all(|other| part.intersect(*other).is_none())
        };
        self.accepted == other.accepted || self.accepted.iter().all(is_apart)
    }
}

fn is_step_back(node: &Node) -> bool {
    shape::move_of(node) == Some(Move::Back(1))
}

/// Joins the clauses that accept the same characters, and then those that do the same thing.
fn group(mut cases: Vec<Case>) -> Vec<Case> {
    cases.sort_by(|one, other| one.accepted.cmp(&other.accepted));
    cases.dedup_by(|next, kept| {
        let is_same = next.accepted == kept.accepted;
        if is_same {
            kept.body.append(&mut next.body);
        }
        is_same
    });
    let mut by_body = indexmap::IndexMap::<String, Case>::new();
    for case in cases {
        match by_body.entry(syntax::print(&case.body.clone().into())) {
            indexmap::map::Entry::Occupied(mut entry) => {
                entry.get_mut().accepted.extend(case.accepted);
                entry.get_mut().accepted.sort();
            }
            indexmap::map::Entry::Vacant(entry) => drop(entry.insert(case)),
        }
    }
    by_body.into_values().collect()
}

/// Writes out grouped clauses.
struct Layout<'a> {
    possible: Interval,
    alphabet: &'a Alphabet,
}

impl Layout<'_> {
    /// Rereads the last character once for each range, and breaks if it is in that range.
    fn reject(
        &self,
        ranges: impl IntoIterator<Item = Option<Interval>>,
        span: Span,
    ) -> Option<Vec<Node>> {
        let mut nodes = Vec::new();
        for range in ranges
            .into_iter()
            .filter_map(|range| self.alphabet.narrow(range?))
        {
            let test = shape::directive(
                Symbol::Break,
                spell_character(range, self.possible, self.alphabet)?,
                span,
            );
            nodes.extend([shape::move_node(Move::Back(1), span), Node::Directive(test)]);
        }
        Some(nodes)
    }

    /// A block that reads the character and runs the clause, given that it is not below `floor`.
    fn clause(&self, case: &Case, floor: u32) -> Option<Node> {
        let [below, above] = self.possible.split(case.hull());
        let below = below.and_then(|below| below.intersect(Interval::at_least(floor)));
        let gaps = case
            .accepted
            .windows(2)
            .map(|pair| Interval::new(pair[0].high + 1, pair[1].low - 1));
        let mut nodes = vec![shape::read(case.span)];
        nodes.extend(self.reject([below, above].into_iter().chain(gaps), case.span)?);
        nodes.extend(case.body.iter().cloned());
        Some(Scope::Keeping.wrap(nodes, case.span))
    }

    /// Each clause with all its own tests.
    fn flat(&self, cases: &[Case]) -> Option<Vec<Node>> {
        let mut nodes = Vec::new();
        for case in cases {
            nodes.extend([
                shape::move_node(Move::Back(1), case.span),
                self.clause(case, 0)?,
            ]);
        }
        nodes.remove(0);
        Some(nodes)
    }

    /// Ascending clauses in one block, which is left once the character is below all the rest.
    /// Each lower bound then has only a few characters left to rule out.
    fn chain(&self, cases: &[Case]) -> Option<Vec<Node>> {
        let span = cases[0].span;
        let mut nodes = vec![shape::read(span)];
        for case in cases {
            nodes.extend(self.reject([self.possible.split(case.hull())[0]], case.span)?);
            nodes.extend([
                shape::move_node(Move::Back(1), case.span),
                self.clause(case, case.hull().low)?,
            ]);
        }
        Some(vec![Scope::Keeping.wrap(nodes, span)])
    }
}

impl Walk<'_> {
    /// Handles the run at the start of `rest`, if there is one, and says whether there was.
    pub(super) fn try_cases(&mut self, rest: &mut Rest, state: State, tail: Option<Scope>) -> bool {
        if !matches!(self.search, Search::Cases { budget: 1.. }) || !state.is_on_tape {
            return false;
        }
        let Some(possible) = self.alphabet.narrow(state.next_character()) else {
            return false;
        };
        let cases = self.run_of_cases(rest.as_slice(), possible, state);
        if cases.len() < 2 {
            return false;
        }
        let mut best: Vec<Node> = rest.by_ref().take(2 * cases.len() - 1).collect();
        let (written, mut least) = (
            size::of_nodes(&best),
            size::of_nodes(&self.trial(best.clone(), state).0),
        );
        let (layout, cases) = (
            Layout {
                possible,
                alphabet: self.alphabet,
            },
            group(cases),
        );
        let mut has_improved = false;
        for candidate in [layout.flat(&cases), layout.chain(&cases)]
            .into_iter()
            .flatten()
        {
            let candidate = self.trial(candidate, state).0;
            if size::of_nodes(&candidate) < least {
                (least, best, has_improved) = (size::of_nodes(&candidate), candidate, true);
            }
        }
        if has_improved {
            self.ledger.record(Rewrite::ShareTests, written, least);
        }
        let (tail, mut best) = (
            tail.filter(|_| rest.as_slice().is_empty()),
            best.into_iter(),
        );
        while let Some((state, node)) = self.state.and_then(|state| Some((state, best.next()?))) {
            self.node(node, state, &mut best, tail);
        }
        self.drop_unreachable(&best);
        true
    }

    fn run_of_cases(&mut self, mut nodes: &[Node], possible: Interval, state: State) -> Vec<Case> {
        let mut cases: Vec<Case> = Vec::new();
        if !matches!(nodes, [Node::Block(_), back, Node::Block(_), ..] if is_step_back(back)) {
            return cases;
        }
        while let Some(case) = nodes
            .first()
            .and_then(|node| Case::of(node, possible, self.alphabet))
            && cases.iter().all(|earlier| earlier.commutes_with(&case))
            && self
                .trial(nodes[..1].to_vec(), state)
                .1
                .is_none_or(|exit| exit.offset == Some(1))
        {
            cases.push(case);
            match nodes {
                [_, back, others @ ..] if is_step_back(back) && cases.len() < LONGEST_RUN => {
                    nodes = others
                }
                _ => break,
            }
        }
        cases
    }

    /// Simplifies `nodes` on the side, and gives them with the state after them.
    fn trial(&mut self, nodes: Vec<Node>, entry: State) -> (Vec<Node>, Option<State>) {
        let (mut nodes, mut exit) = (Sequence::from(nodes), None);
        for _ in 0..3 {
            if let Search::Cases { budget } = self.search {
                *budget = budget.saturating_sub(size::of_nodes(&nodes));
            }
            let (mut search, mut ledger) = (Search::Off, Ledger::default());
            let mut walk = Walk::new(
                entry.with_offset_zero(),
                self.alphabet,
                &mut search,
                &mut ledger,
            );
            walk.clause(&mut nodes, None);
            exit = walk.state;
            if ledger.total_uses() == 0 {
                break;
            }
        }
        (nodes.into_nodes(), exit)
    }
}
