//! A control string as a tree.

use std::fmt;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::Symbol;
use crate::stack::with_stack;

/// Where a piece of FORMAT was written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Span {
    /// The offset of its first byte in the source text.
    pub start: u32,
    /// The offset just past its last byte.
    pub end: u32,
    /// A number that a compiler may use to say which text is meant. Parsing gives 0.
    pub context: u32,
}

/// A prefix parameter of a directive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parameter {
    /// Nothing before a comma: the default. `~1,a` has one parameter, and `~1,,a` two.
    Omitted,
    /// A signed decimal.
    Integer(i64),
    /// `'c`.
    Character(char),
    /// `v`: consumes the next argument.
    NextArgument,
    /// `#`: the number of arguments that remain.
    Remaining,
}

/// One `~…` directive, whether it stands alone or opens, separates or closes a [`Block`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Directive {
    /// Which directive it is.
    pub symbol: Symbol,
    /// Its prefix parameters. Every copy of a template's directive shares them.
    pub parameters: Arc<[Parameter]>,
    /// Whether it has the `:` modifier.
    pub colon: bool,
    /// Whether it has the `@` modifier.
    pub at: bool,
    /// What the directive holds beyond its symbol: the name in `~/name/`, or the white space
    /// that a `~`-newline skips. With `:` it skips none, and what follows is [`Text`].
    pub suffix: Option<Arc<String>>,
    /// Where it was written.
    pub span: Span,
}

impl Directive {
    /// A directive with no parameters or modifiers.
    pub fn new(symbol: Symbol, span: Span) -> Self {
        Directive {
            symbol,
            parameters: Arc::default(),
            colon: false,
            at: false,
            suffix: None,
            span,
        }
    }

    /// The text of its [`suffix`](Self#structfield.suffix), or none.
    pub fn suffix(&self) -> Option<&str> {
        self.suffix.as_deref().map(String::as_str)
    }
}

/// The directive as it stands in a plain control string.
impl fmt::Display for Directive {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        use fmt::Write;

        out.write_char('~')?;
        for (index, parameter) in self.parameters.iter().enumerate() {
            match parameter {
                Parameter::Omitted => {}
                Parameter::Integer(value) => write!(out, "{value}")?,
                Parameter::Character(character) => write!(out, "'{character}")?,
                Parameter::NextArgument => out.write_char('v')?,
                Parameter::Remaining => out.write_char('#')?,
            }
            if index + 1 < self.parameters.len() || *parameter == Parameter::Omitted {
                out.write_char(',')?;
            }
        }
        if self.colon {
            out.write_char(':')?;
        }
        if self.at {
            out.write_char('@')?;
        }
        out.write_char(self.symbol.character())?;
        out.write_str(self.suffix().unwrap_or_default())?;
        if self.symbol == Symbol::Call {
            out.write_char('/')?;
        }
        Ok(())
    }
}

/// Literal text, with no directive in it: a `~` here is a tilde to print.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Text {
    /// The characters to print.
    pub text: String,
    /// Where they were written.
    pub span: Span,
}

/// A piece of a control string before its brackets are matched.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Token {
    /// Literal text.
    Text(Text),
    /// Any directive, brackets and separators included.
    Directive(Directive),
}

/// A bracketed construct: `~(…~)`, `~[…~]`, `~{…~}` or `~<…~>`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Block {
    /// The opening directive.
    pub open: Directive,
    /// At least one clause; several only in `~[` and `~<`.
    pub clauses: Vec<Clause>,
}

/// A part of a [`Block`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Clause {
    /// What the clause runs.
    pub body: Sequence,
    /// The `~;` after it or, in the last clause, the closing directive.
    pub end: Directive,
}

/// One element of a control string.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// Literal text.
    Text(Text),
    /// A directive that is no bracket or separator.
    Directive(Directive),
    /// A bracketed construct.
    Block(Box<Block>),
}

impl Node {
    /// Where the node was written; for a block, where it opens.
    pub fn span(&self) -> Span {
        match self {
            Node::Text(text) => text.span,
            Node::Directive(directive) => directive.span,
            Node::Block(block) => block.open.span,
        }
    }
}

/// Nodes that run in order: a whole control string, or a clause's body.
///
/// Cloning, comparing, hashing and dropping are safe at any depth of nesting.
#[derive(Debug, Default, Eq)]
pub struct Sequence(Vec<Node>);

impl Sequence {
    /// Gives up the nodes.
    pub fn into_nodes(mut self) -> Vec<Node> {
        std::mem::take(&mut self.0)
    }
}

impl From<Vec<Node>> for Sequence {
    fn from(nodes: Vec<Node>) -> Self {
        Sequence(nodes)
    }
}

impl Deref for Sequence {
    type Target = Vec<Node>;

    fn deref(&self) -> &Vec<Node> {
        &self.0
    }
}

impl DerefMut for Sequence {
    fn deref_mut(&mut self) -> &mut Vec<Node> {
        &mut self.0
    }
}

impl Clone for Sequence {
    fn clone(&self) -> Self {
        with_stack(|| Sequence(self.0.clone()))
    }
}

impl PartialEq for Sequence {
    fn eq(&self, other: &Self) -> bool {
        with_stack(|| self.0 == other.0)
    }
}

impl std::hash::Hash for Sequence {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        with_stack(|| self.0.hash(state));
    }
}

impl Drop for Sequence {
    fn drop(&mut self) {
        while let Some(node) = self.0.pop() {
            if let Node::Block(mut block) = node {
                // Taking the nodes out leaves nothing for a recursive drop to visit.
                for clause in &mut block.clauses {
                    self.0.append(&mut clause.body.0);
                }
            }
        }
    }
}
