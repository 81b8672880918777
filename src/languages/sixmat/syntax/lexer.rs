//! The pest grammars, and the tokens that they find.

use pest::Parser;

pub(crate) use grammar::Rule;

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/6mat.pest"]
    #[grammar = "../grammar/instructions.pest"]
    pub(super) struct Grammar;
}

impl Rule {
    /// Whether this is an argument, or what stands between two.
    pub(crate) fn is_in_argument_list(self) -> bool {
        matches!(
            self,
            Rule::character
                | Rule::string
                | Rule::integer
                | Rule::variable
                | Rule::keyword
                | Rule::parameter
                | Rule::comma
                | Rule::dots
        )
    }
}

/// A piece of text that one grammar rule matched.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub(crate) rule: Rule,
    pub(crate) text: &'a str,
    /// Where it starts in the text that was given.
    pub(crate) offset: usize,
}

impl Token<'_> {
    pub(crate) fn end(&self) -> usize {
        self.offset + self.text.len()
    }
}

/// The tokens that `rule` matches at `offset`, outer before inner; none if it does not match.
pub(crate) fn matches(rule: Rule, text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    let pairs = grammar::Grammar::parse(rule, &text[offset..])
        .into_iter()
        .flat_map(|pairs| pairs.flatten());
    pairs.map(move |pair| Token {
        rule: pair.as_rule(),
        text: pair.as_str(),
        offset: offset + pair.as_span().start(),
    })
}

/// Every token of a 6MAT file, comments and faults included.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens_from(text, 0)
}

/// The tokens from `offset` on.
pub(super) fn tokens_from(text: &str, mut offset: usize) -> impl Iterator<Item = Token<'_>> {
    let batches = std::iter::from_fn(move || {
        let batch: Vec<_> = matches(Rule::statements, text, offset).collect();
        offset = batch.last()?.end();
        Some(batch)
    });
    batches
        .flatten()
        .take_while(|token| token.rule != Rule::EOI)
}
