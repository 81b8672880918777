//! The text as a flat list of tokens.

use pest::Parser;

use crate::source::{FileId, Span};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/7mat.pest"]
pub(crate) struct Grammar;

/// A word, a literal, a mark or a comment.
#[derive(Clone, Copy)]
pub(crate) struct Token<'a> {
    pub(crate) rule: Rule,
    pub(crate) text: &'a str,
    pub(crate) span: Span,
    /// Whether no other token comes before it on its line.
    pub(crate) starts_line: bool,
}

impl Token<'_> {
    /// Whether an operand can end with it.
    pub(crate) fn ends_value(&self) -> bool {
        use Rule::{close, close_bracket, integer, name, string, truth};
        matches!(
            self.rule,
            name | integer | string | truth | close | close_bracket
        )
    }

    /// How many more parentheses and square brackets are open after it than before.
    pub(crate) fn nesting(&self) -> isize {
        match self.rule {
            Rule::open | Rule::open_bracket => 1,
            Rule::close | Rule::close_bracket => -1,
            _ => 0,
        }
    }

    /// Whether it is a prefix or infix operator, or a mark of assignment.
    pub(crate) fn is_operator(&self) -> bool {
        use Rule::*;
        matches!(
            self.rule,
            update
                | or
                | and
                | move_digits
                | compare
                | equals
                | add
                | multiply
                | prefix
                | bit_or
                | bit_xor
                | bit_and
                | question
        )
    }

    /// The empty span just after it.
    pub(crate) fn after(&self) -> Span {
        self.span.part(self.text.len()..self.text.len())
    }
}

/// Every token of any text, comments included.
pub(crate) fn tokens(file: FileId, text: &str) -> Vec<Token<'_>> {
    let lists = Grammar::parse(Rule::tokens, text).into_iter().flatten();
    let mut end = 0;
    lists
        .flat_map(|list| list.into_inner())
        .map(|pair| {
            let range = pair.as_span().start()..pair.as_span().end();
            let starts_line = end == 0 || text[end..range.start].contains('\n');
            end = range.end;
            Token {
                rule: pair.as_rule(),
                text: pair.as_str(),
                span: Span::new(file, range),
                starts_line,
            }
        })
        .collect()
}

/// The comments of a file, in order. The text of each starts with its `//`.
pub(crate) fn comments(file: FileId, text: &str) -> Vec<Token<'_>> {
    let mut comments = tokens(file, text);
    comments.retain(|token| token.rule == Rule::comment);
    comments
}
