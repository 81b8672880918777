//! How many characters of a `.5mat` file something takes, without printing it.

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Block, Directive, Node, Parameter};

/// The size of `character` after a quote.
pub(super) fn of_character(character: char) -> usize {
    match character {
        '\t' | '\n' | '\x0c' => 1,
        '\x07' | '\x08' | '\x0b' | '\r' => 2,
        _ if character.is_control() => 4,
        _ => 1,
    }
}

/// The size of `character` in text.
pub(super) fn of_literal(character: char) -> usize {
    of_character(character) + usize::from(character == '~')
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
    let size = |parameter: &Parameter| match *parameter {
        Parameter::Omitted => 0,
        Parameter::Integer(value) => of_integer(value),
        Parameter::Character(character) => 1 + of_character(character),
        Parameter::NextArgument | Parameter::Remaining => 1,
    };
    let lacks_last_comma = parameters
        .last()
        .is_some_and(|last| *last != Parameter::Omitted);
    parameters.iter().map(size).sum::<usize>() + parameters.len() - usize::from(lacks_last_comma)
}

pub(super) fn of_directive(directive: &Directive) -> usize {
    let suffix = directive.suffix().map_or(0, of_text) + usize::from(directive.symbol == '/');
    2 + of_parameters(&directive.parameters)
        + usize::from(directive.colon)
        + usize::from(directive.at)
        + suffix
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
