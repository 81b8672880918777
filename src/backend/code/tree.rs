//! Between flat code and the tree that the engines run.

use rustc_hash::FxHashMap;
use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{self, Clause, Directive, Node, Sequence, Span, Text};

use super::{Arena, Atom, Block, Code, Pool, Provenance, Token, nodes, relink};

impl<'p> Code<'p> {
    /// Flattens `tree`. The span of each token is handed to `provenance`, in order.
    pub(crate) fn from_tree(
        tree: &Sequence,
        arena: &'p Arena,
        provenance: &mut impl FnMut(Span) -> Provenance,
    ) -> Code<'p> {
        let mut code = Code {
            tokens: Vec::new(),
            pool: Pool::new(arena),
        };
        code.append(tree, provenance);
        relink(&mut code.tokens);
        code
    }

    fn append(&mut self, tree: &Sequence, provenance: &mut impl FnMut(Span) -> Provenance) {
        for node in tree.iter() {
            let atom = match node {
                Node::Text(text) => self.pool.text(&text.text),
                Node::Directive(directive) => self.pool.directive(directive),
                Node::Block(block) => self.pool.directive(&block.open),
            };
            self.tokens.push(atom.token(provenance(node.span())));
            let Node::Block(block) = node else { continue };
            for Clause { body, end } in &block.clauses {
                with_stack(|| self.append(body, provenance));
                self.tokens
                    .push(self.pool.directive(end).token(provenance(end.span)));
            }
        }
    }
}

/// The tree of `tokens`, with the spans that `span_of` gives. It is asked in the order of the tokens.
pub(crate) fn to_tree(tokens: &[Token<'_>], span_of: impl FnMut(Provenance) -> Span) -> Sequence {
    TreeBuilder {
        span_of,
        directives: FxHashMap::default(),
    }
    .sequence(tokens)
}

struct TreeBuilder<'p, SpanOf> {
    span_of: SpanOf,
    /// The directives made so far, whose copies share their parameters.
    directives: FxHashMap<*const Atom<'p>, Option<Directive>>,
}

impl<'p, SpanOf: FnMut(Provenance) -> Span> TreeBuilder<'p, SpanOf> {
    fn sequence(&mut self, body: &[Token<'p>]) -> Sequence {
        let mut sequence = Vec::with_capacity(nodes(body).count());
        sequence.extend(nodes(body).map(|node| match Block::at_start(node) {
            Some(block) => Node::Block(Box::new(with_stack(|| self.block(block)))),
            None if node[0].symbol.is_some() => Node::Directive(self.directive(node[0])),
            None => Node::Text(Text {
                text: node[0].text.to_owned(),
                span: (self.span_of)(node[0].from),
            }),
        }));
        sequence.into()
    }

    fn block(&mut self, block: Block<'_, 'p>) -> syntax::Block {
        let open = self.directive(block.open());
        let mut clauses = Vec::with_capacity(block.clauses().count());
        clauses.extend(block.clauses().map(|clause| Clause {
            body: self.sequence(clause.body),
            end: self.directive(clause.end),
        }));
        syntax::Block { open, clauses }
    }

    fn directive(&mut self, token: Token<'p>) -> Directive {
        let shared = self
            .directives
            .entry(token.atom)
            .or_insert_with(|| token.directive());
        Directive {
            span: (self.span_of)(token.from),
            ..shared.clone().expect("the caller gives no text")
        }
    }
}
