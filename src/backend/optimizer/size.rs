//! How many characters of a `.5mat` file something takes, without printing it.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Block, Directive, Move, Node, Parameter, Span, Symbol, file_width};

/// The size of `character` in text.
pub(super) fn of_literal(character: char) -> usize {
    file_width(character) + usize::from(character == '~')
}

pub(super) fn of_text(text: &str) -> usize {
    text.chars().map(of_literal).sum()
}

pub(super) fn of_integer(value: i64) -> usize {
    usize::from(value < 0)
        + value
            .unsigned_abs()
            .checked_ilog10()
            .map_or(1, |log| log as usize + 1)
}

pub(super) fn of_parameters(parameters: &[Parameter]) -> usize {
    super::shape::directive(Symbol::Break, parameters.to_vec(), Span::default()).width()
        - "~^".len()
}

pub(super) fn of_directive(directive: &Directive) -> usize {
    directive.width()
}

/// The size of the shortest spelling of `step`, which for staying is nothing.
pub(super) fn of_move(step: Move) -> usize {
    if step == Move::STAY {
        0
    } else {
        step.directive(Span::default()).width()
    }
}

/// The size of a block's own directives, without its bodies.
pub(super) fn of_brackets(block: &Block) -> usize {
    of_directive(&block.open)
        + block
            .clauses
            .iter()
            .map(|clause| of_directive(&clause.end))
            .sum::<usize>()
}

pub(super) fn of_block(block: &Block) -> usize {
    of_brackets(block)
        + with_stack(|| {
            block
                .clauses
                .iter()
                .map(|clause| of_nodes(&clause.body))
                .sum::<usize>()
        })
}

pub(super) fn of_node(node: &Node) -> usize {
    match node {
        Node::Text(text) => of_text(&text.text),
        Node::Directive(directive) => of_directive(directive),
        Node::Block(block) => of_block(block),
    }
}

pub(super) fn of_nodes(nodes: &[Node]) -> usize {
    nodes.iter().map(of_node).sum()
}
