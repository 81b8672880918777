//! Recognises and builds the shapes that rewrites speak of.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{
    Block, Clause, Directive, Move, Node, Parameter, Sequence, Span, Symbol, Text,
};

/// The two ways to write a block that runs once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Scope {
    /// `~1@{…~:}`: a break keeps what was printed.
    Keeping,
    /// `~<…~>`: a break drops what was printed.
    Buffering,
}

impl Scope {
    pub(super) fn of(block: &Block) -> Option<Scope> {
        let [clause] = &block.clauses[..] else {
            return None;
        };
        match (block.open.symbol, &block.open.parameters[..]) {
            (Symbol::Justify, []) => Some(Scope::Buffering),
            (Symbol::Loop, [Parameter::Integer(1)])
                if block.open.at && clause.end.colon && !is_opaque(block) =>
            {
                Some(Scope::Keeping)
            }
            _ => None,
        }
    }

    pub(super) fn bracket_size(self) -> usize {
        match self {
            Scope::Keeping => "~1@{~:}".len(),
            Scope::Buffering => "~<~>".len(),
        }
    }

    /// Wraps `body`, which may not be empty.
    pub(super) fn wrap(self, body: Vec<Node>, span: Span) -> Node {
        match self {
            Scope::Keeping => {
                let mut block = counted_loop(1, body, span);
                block.clauses[0].end.colon = true;
                Node::Block(block)
            }
            Scope::Buffering => Node::Block(block(Directive::new(Symbol::Justify, span), body)),
        }
    }
}

/// A block of one clause.
pub(super) fn block(open: Directive, body: Vec<Node>) -> Box<Block> {
    let end = Directive::new(
        open.symbol.closer().expect("the caller gives an opener"),
        open.span,
    );
    Box::new(Block {
        open,
        clauses: vec![Clause {
            body: body.into(),
            end,
        }],
    })
}

/// `~count@{body~}`.
pub(super) fn counted_loop(count: usize, body: Vec<Node>, span: Span) -> Box<Block> {
    block(
        Directive {
            at: true,
            ..directive(Symbol::Loop, vec![Parameter::Integer(count as i64)], span)
        },
        body,
    )
}

pub(super) fn directive(symbol: Symbol, parameters: Vec<Parameter>, span: Span) -> Directive {
    Directive {
        parameters: parameters.into(),
        ..Directive::new(symbol, span)
    }
}

pub(super) fn text(text: impl Into<String>, span: Span) -> Node {
    Node::Text(Text {
        text: text.into(),
        span,
    })
}

/// The shortest directive that does nothing. An empty loop would take its body from an argument.
pub(super) fn filler(span: Span) -> Node {
    Node::Directive(Directive::new(Symbol::OptionalNewline, span))
}

pub(super) fn is_plain(directive: &Directive, symbol: Symbol) -> bool {
    directive.symbol == symbol
        && directive.parameters.is_empty()
        && !directive.colon
        && !directive.at
}

/// The move that `node` is, if it is one.
pub(super) fn move_of(node: &Node) -> Option<Move> {
    match node {
        Node::Directive(directive) => Move::of(directive),
        _ => None,
    }
}

pub(super) fn move_node(step: Move, span: Span) -> Node {
    Node::Directive(step.directive(span))
}

/// Whether the directive neither looks at the pointer nor moves it.
pub(super) fn ignores_pointer(directive: &Directive) -> bool {
    let is_variable =
        |parameter: &Parameter| matches!(parameter, Parameter::NextArgument | Parameter::Remaining);
    matches!(
        directive.symbol,
        Symbol::Newline
            | Symbol::Page
            | Symbol::Tilde
            | Symbol::FreshLine
            | Symbol::Tabulate
            | Symbol::Indent
            | Symbol::OptionalNewline
            | Symbol::Continuation
    ) && !directive.parameters.iter().any(is_variable)
}

/// `~v^`, which on the tape reads a character and never breaks.
pub(super) fn read(span: Span) -> Node {
    Node::Directive(directive(
        Symbol::Break,
        vec![Parameter::NextArgument],
        span,
    ))
}

/// Whether the first thing that the directive does is to read an argument.
pub(super) fn is_read(directive: &Directive) -> bool {
    match directive.symbol {
        Symbol::Break => directive.parameter_reads() > 0,
        Symbol::Plural => false,
        symbol => symbol.prints_argument(),
    }
}

/// Whether `node` begins by reading an argument, and so crashes at the end of the list.
pub(super) fn reads_first(mut node: &Node) -> bool {
    loop {
        match node {
            Node::Text(_) => return false,
            Node::Directive(directive) => return is_read(directive),
            Node::Block(block) => match block.clauses[0].body.first() {
                Some(first) if Scope::of(block).is_some() => node = first,
                _ => return false,
            },
        }
    }
}

/// Whether `nodes` hold a `~^` that leaves the block around them.
pub(super) fn has_break(nodes: &[Node]) -> bool {
    nodes.iter().any(|node| match node {
        Node::Text(_) => false,
        Node::Directive(directive) => directive.symbol == Symbol::Break,
        Node::Block(block) => {
            matches!(block.open.symbol, Symbol::Conditional | Symbol::Case)
                && with_stack(|| block.clauses.iter().any(|clause| has_break(&clause.body)))
        }
    })
}

/// Whether the inside of `block` must stay as it is: there CLISP's behaviour hangs on the exact
/// tokens, or the arguments are no proper list, or the block is bound to crash.
pub(super) fn is_opaque(block: &Block) -> bool {
    let (open, first) = (&block.open, &block.clauses[0]);
    match (open.symbol, &open.parameters[..]) {
        (Symbol::Case, parameters) => !parameters.is_empty(),
        (Symbol::Conditional, []) => open.at || !open.colon,
        (Symbol::Conditional, [Parameter::Integer(_) | Parameter::Remaining]) => {
            open.at || open.colon
        }
        (Symbol::Loop, [] | [Parameter::Integer(_) | Parameter::Remaining]) => {
            open.colon || first.body.is_empty()
        }
        (Symbol::Justify, parameters) => {
            let is_logical = block.clauses.last().is_some_and(|last| last.end.colon);
            first.end.parameter_reads() > 0 || (is_logical && !parameters.is_empty())
        }
        _ => true,
    }
}

/// Whether the program lacks the two constructs whose effects depend on the brackets around
/// them: `~.`, and a `~:[` that has only one clause.
pub(super) fn is_predictable(nodes: &[Node]) -> bool {
    nodes.iter().all(|node| match node {
        Node::Text(_) => true,
        Node::Directive(directive) => directive.symbol != Symbol::ElasticNewline,
        Node::Block(block) => {
            !(block.open.symbol == Symbol::Conditional
                && block.open.colon
                && block.clauses.len() == 1)
                && with_stack(|| {
                    block
                        .clauses
                        .iter()
                        .all(|clause| is_predictable(&clause.body))
                })
        }
    })
}

/// How deeply the brackets of `nodes` nest.
pub(super) fn depth(nodes: &[Node]) -> usize {
    let of_node = |node: &Node| match node {
        Node::Block(block) => {
            1 + with_stack(|| {
                block
                    .clauses
                    .iter()
                    .map(|clause| depth(&clause.body))
                    .fold(0, usize::max)
            })
        }
        _ => 0,
    };
    nodes.iter().map(of_node).fold(0, usize::max)
}

/// Calls `visit` on each body in `tree` that may be rewritten, inner ones first. It is told
/// whether the body is a loop's, which must not be left empty.
pub(super) fn for_each_body(
    tree: &mut Sequence,
    is_loop: bool,
    visit: &mut impl FnMut(&mut Sequence, bool),
) {
    for node in tree.iter_mut() {
        if let Node::Block(block) = node
            && !is_opaque(block)
        {
            let is_loop = block.open.symbol == Symbol::Loop;
            for clause in &mut block.clauses {
                with_stack(|| for_each_body(&mut clause.body, is_loop, visit));
            }
        }
    }
    visit(tree, is_loop);
}
