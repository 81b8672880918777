//! One forward walk that tracks what is known, and rewrites each node with that knowledge.
//!
//! A loop's body is entered knowing almost nothing, so no node is visited twice.

mod branches;
mod breaks;
mod cases;
mod loops;
mod moves;
mod scopes;
mod text;

use std::mem::{replace, take};

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Block, Directive, Node, Sequence, Symbol};

use super::analysis::alphabet::Alphabet;
use super::analysis::state::{State, join};
use super::rewrite::{Ledger, Rewrite};
use super::shape::{self, Scope};
use super::size;
use moves::LastMove;
use sixmat_runtime::syntax::Move;

/// The rewrites that cost more than constant time a node.
pub(super) enum Search {
    Off,
    /// Tries other layouts for clauses that test one character, until `budget` is used up.
    Cases {
        budget: usize,
    },
    RepeatedText,
}

/// The nodes of a body that are yet to be visited.
type Rest = std::vec::IntoIter<Node>;

pub(super) fn simplify(
    tree: &mut Sequence,
    alphabet: &Alphabet,
    search: &mut Search,
    ledger: &mut Ledger,
) {
    let mut walk = Walk::new(State::top_level(), alphabet, search, ledger);
    walk.clause(tree, Some(Scope::Keeping));
}

struct Walk<'a> {
    alphabet: &'a Alphabet,
    search: &'a mut Search,
    ledger: &'a mut Ledger,
    /// The rewritten nodes of every unfinished body, outermost first.
    out: Vec<Node>,
    /// What is known after the last node of `out`.
    state: Option<State>,
    /// What is known at the breaks, so far, of the innermost block.
    broken: Option<State>,
    last_move: Option<LastMove>,
    /// How many nodes so far may print, and how many may read input.
    printers: usize,
    readers: usize,
}

impl<'a> Walk<'a> {
    fn new(
        state: State,
        alphabet: &'a Alphabet,
        search: &'a mut Search,
        ledger: &'a mut Ledger,
    ) -> Self {
        Walk {
            alphabet,
            search,
            ledger,
            out: Vec::new(),
            state: Some(state),
            broken: None,
            last_move: None,
            printers: 0,
            readers: 0,
        }
    }

    /// Rewrites `body` in place.
    fn clause(&mut self, body: &mut Sequence, tail: Option<Scope>) {
        let start = self.out.len();
        self.last_move = None;
        self.sequence(take(body), tail);
        *body = self.take_from(start).into();
    }

    fn take_from(&mut self, start: usize) -> Vec<Node> {
        self.last_move = None;
        self.out.drain(start..).collect()
    }

    /// Rewrites `body` onto `out`. `tail` is the kind of block that ends when the body does.
    fn sequence(&mut self, body: Sequence, tail: Option<Scope>) {
        let mut rest = body.into_nodes().into_iter();
        while let Some(state) = self.state {
            if self.try_cases(&mut rest, state, tail) {
                continue;
            }
            let Some(node) = rest.next() else { return };
            self.node(node, state, &mut rest, tail);
        }
        self.drop_unreachable(&rest);
    }

    fn drop_unreachable(&mut self, rest: &Rest) {
        if !rest.as_slice().is_empty() {
            self.ledger
                .record(Rewrite::DropUnreachable, size::of_nodes(rest.as_slice()), 0);
        }
    }

    fn node(&mut self, node: Node, state: State, rest: &mut Rest, tail: Option<Scope>) {
        let tail = tail.filter(|_| rest.as_slice().is_empty());
        match node {
            Node::Text(text) => self.text(text, state),
            Node::Directive(test) if test.symbol == Symbol::Break => {
                self.test(test, state, rest, tail)
            }
            Node::Directive(directive) => match Move::of(&directive) {
                Some(step) => {
                    self.step(step, size::of_directive(&directive), directive.span, state)
                }
                None => self.directive(directive, state),
            },
            Node::Block(block) => with_stack(|| self.block(block, state, rest, tail)),
        }
    }

    fn block(&mut self, block: Box<Block>, state: State, rest: &Rest, tail: Option<Scope>) {
        match (block.open.symbol, Scope::of(&block)) {
            _ if shape::is_opaque(&block) => self.opaque(block, state),
            (_, Some(scope)) => self.scope(block, scope, state, tail),
            (Symbol::Conditional, _) => self.branch(block, state, tail),
            (Symbol::Loop, _) if block.open.at => self.inner_loop(block, state, rest, tail),
            (Symbol::Loop, _) => self.list_loop(block, state),
            (Symbol::Case, _) => self.case_conversion(block, tail),
            _ => self.justification(block, state),
        }
    }

    /// Adds a node that may look at the pointer, so that no move can pass it.
    fn push(&mut self, node: Node) {
        self.last_move = None;
        self.out.push(node);
    }

    fn note_printing(&mut self) {
        self.printers += 1;
        if let Some(state) = &mut self.state {
            state.has_printed = true;
        }
    }

    fn read(&mut self, count: usize) {
        for _ in 0..count {
            self.state = self.state.and_then(State::after_read);
        }
    }

    /// Any directive but a test or a plain move.
    fn directive(&mut self, directive: Directive, state: State) {
        if shape::ignores_pointer(&directive) {
            self.note_printing();
            return self.out.push(Node::Directive(directive));
        }
        if self.print_known(&directive, state) {
            return;
        }
        self.read(directive.parameter_reads());
        match directive.symbol {
            Symbol::Crash | Symbol::Log => self.state = None,
            Symbol::Move | Symbol::Plural => self.state = self.state.map(State::anywhere),
            Symbol::Call => {
                self.readers += 1;
                self.read(1);
            }
            symbol => self.read(symbol.prints_argument().into()),
        }
        if self.state.is_some() {
            self.note_printing();
        }
        self.push(Node::Directive(directive));
    }

    /// A block that is left alone, and so may do anything.
    fn opaque(&mut self, block: Box<Block>, state: State) {
        self.state = Some(state.anywhere());
        self.note_printing();
        self.readers += 1;
        let node = Node::Block(block);
        if shape::has_break(std::slice::from_ref(&node)) {
            self.broken = join(self.broken, self.state);
        }
        self.push(node);
    }

    /// Runs `work` as the inside of a block entered in `entry`, and gives the state at its breaks.
    fn inside(&mut self, entry: Option<State>, work: impl FnOnce(&mut Self)) -> Option<State> {
        let outer = self.broken.take();
        self.state = entry.map(|entry| entry.with_printed(false));
        self.last_move = None;
        work(self);
        replace(&mut self.broken, outer)
    }
}

/// `state`, where something may also have been printed before its block began.
fn printed_if(state: Option<State>, has_printed: bool) -> Option<State> {
    state.map(|state| state.with_printed(state.has_printed || has_printed))
}
