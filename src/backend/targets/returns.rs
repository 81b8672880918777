//! Keeps a FORMAT string that holds a return whole when CLISP reads it, decoded, from a file.
//!
//! After a return, CLISP drops the next newline, however far off that is. So each return is
//! followed by `~1[`, a newline and `~]`, which does nothing, with its newline or without.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{
    self, Block, Clause, Directive, Node, Parameter, Sequence, Span, Symbol, Text,
};

use crate::backend::compile::Compiled;

/// Whether a text or a parameter in `sequence` has a return.
pub(crate) fn has_return(sequence: &Sequence) -> bool {
    sequence.iter().any(|node| {
        let is_in_clause = |clause: &Clause| with_stack(|| has_return(&clause.body));
        holds_return(node)
            || matches!(node, Node::Block(block) if block.clauses.iter().any(is_in_clause))
    })
}

/// Puts a spare newline after each return.
pub(crate) fn add_spare_newlines(sequence: &mut Sequence) {
    for mut node in std::mem::take(sequence).into_nodes() {
        if let Node::Block(block) = &mut node {
            for clause in &mut block.clauses {
                with_stack(|| add_spare_newlines(&mut clause.body));
            }
        }
        match node {
            Node::Text(Text { text, span }) => {
                for piece in text.split_inclusive('\r') {
                    let text = piece.to_owned();
                    push(sequence, Node::Text(Text { text, span }));
                }
            }
            _ => push(sequence, node),
        }
    }
}

/// [`add_spare_newlines`] for the text of a file.
pub(crate) fn with_spare_newlines(compiled: Compiled) -> Compiled {
    if compiled.text.contains("\\r")
        && let Ok(mut tree) = syntax::parse(&compiled.text)
    {
        add_spare_newlines(&mut tree);
        let text = syntax::print(&tree);
        return Compiled { text, ..compiled };
    }
    compiled
}

fn push(sequence: &mut Sequence, node: Node) {
    let spare = holds_return(&node).then(|| spare_newline(node.span()));
    sequence.push(node);
    sequence.extend(spare);
}

/// Whether `node` has a return, not counting its clauses.
fn holds_return(node: &Node) -> bool {
    let directive = match node {
        Node::Text(text) => return text.text.contains('\r'),
        Node::Directive(directive) => directive,
        Node::Block(block) => &block.open,
    };
    directive.parameters.contains(&Parameter::Character('\r'))
}

fn spare_newline(span: Span) -> Node {
    let open = Directive {
        parameters: [Parameter::Integer(1)].into(),
        ..Directive::new(Symbol::Conditional, span)
    };
    let text = "\n".to_owned();
    let clauses = vec![Clause {
        body: vec![Node::Text(Text { text, span })].into(),
        end: Directive::new(Symbol::EndConditional, span),
    }];
    Node::Block(Box::new(Block { open, clauses }))
}
