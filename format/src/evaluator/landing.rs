//! Where CLISP's cursor stands after a break.
//!
//! CLISP interprets a flat list of tokens. A break does not move its cursor to the end of the
//! clause: the cursor only drifts a little for each bracket that is left. `~@[` and `~<` then look
//! at the token under it as if it ended their clause, and programs can see the difference.

use crate::stack::with_stack;
use crate::syntax::{Block, Directive, Node, Symbol};

/// The directive under the cursor when the break at `from` reaches `block`; `None` for text.
pub(super) fn landing<'a>(block: &'a Block, from: &'a Directive) -> Option<&'a Directive> {
    let mut flat = Flat {
        tokens: Vec::new(),
        from,
        after_break: None,
        left: Vec::new(),
    };
    flat.add_block(block);
    flat.left.pop();
    let mut cursor = flat.after_break?;
    for symbol in flat.left {
        if symbol == Symbol::Conditional {
            cursor = flat.tokens.get(cursor)?.closer.unwrap_or(cursor);
        }
        cursor += 1;
    }
    flat.tokens.get(cursor)?.directive
}

struct Flat<'a> {
    tokens: Vec<FlatToken<'a>>,
    from: &'a Directive,
    after_break: Option<usize>,
    /// The symbols of the blocks around the break, innermost first.
    left: Vec<Symbol>,
}

struct FlatToken<'a> {
    directive: Option<&'a Directive>,
    /// For an opener or a separator, the index of its block's closer.
    closer: Option<usize>,
}

impl<'a> Flat<'a> {
    fn add(&mut self, directive: Option<&'a Directive>) -> usize {
        self.tokens.push(FlatToken {
            directive,
            closer: None,
        });
        if directive.is_some_and(|directive| std::ptr::eq(directive, self.from)) {
            self.after_break = Some(self.tokens.len());
        }
        self.tokens.len() - 1
    }

    fn add_block(&mut self, block: &'a Block) {
        let mut brackets = vec![self.add(Some(&block.open))];
        for clause in &block.clauses {
            for node in clause.body.iter() {
                match node {
                    Node::Text(_) => drop(self.add(None)),
                    Node::Directive(directive) => drop(self.add(Some(directive))),
                    Node::Block(inner) => with_stack(|| self.add_block(inner)),
                }
            }
            brackets.push(self.add(Some(&clause.end)));
        }
        if self.after_break.is_some_and(|index| index > brackets[0]) {
            self.left.push(block.open.symbol);
        }
        let closer = brackets.pop();
        for index in brackets {
            self.tokens[index].closer = closer;
        }
    }
}
