//! The pest grammars, and the tokens that they find.

mod windows;

use pest::Parser;

pub(crate) use grammar::Rule;
pub(super) use windows::{tokens_from, with_tokens};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/6mat.pest"]
    #[grammar = "../grammar/instructions.pest"]
    pub(super) struct Grammar;
}

/// The most bytes that the header of a `DEFINE` or an `EACH` may take. pest holds all that it has
/// matched, in many times the memory of the text.
const LONGEST_HEADER: usize = 1 << 20;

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

/// Like [`matches()`], for the header of a `DEFINE` or an `EACH`.
pub(crate) fn header(rule: Rule, text: &str, offset: usize) -> impl Iterator<Item = Token<'_>> {
    let end = text.floor_char_boundary(offset + LONGEST_HEADER);
    matches(rule, &text[..end], offset)
}

/// The first token of `text`, found without reading further.
pub(crate) fn first_token(text: &str) -> Option<Token<'_>> {
    matches(Rule::token, text, text.len() - text.trim_start().len()).next()
}

/// Every token of a 6MAT file, comments and faults included.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens_from(text, 0)
}
