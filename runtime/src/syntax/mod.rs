//! Control strings and the FORMAT tree.

mod tree;

pub use tree::{Block, Clause, Directive, Node, Parameter, Sequence, Span, Text};
