//! The colours of 6MAT's tokens.

use crate::language::editor::TokenClass;
use crate::languages::sixmat::reference;
use crate::languages::sixmat::rules::Rules;
use crate::languages::sixmat::syntax::lexer::{Rule, Token};

/// The class of `token`. A malformed one has none, unless it is a literal still being typed.
pub(super) fn class(token: &Token<'_>, rules: &Rules) -> Option<TokenClass> {
    Some(match token.rule {
        Rule::comment => TokenClass::Comment,
        Rule::name => name_class(token.text, rules),
        Rule::keyword if token.text.eq_ignore_ascii_case("NIL") => TokenClass::Number,
        Rule::keyword => TokenClass::Keyword,
        Rule::integer => TokenClass::Number,
        Rule::variable | Rule::parameter => TokenClass::Variable,
        Rule::character | Rule::string | Rule::unclosed_string => TokenClass::String,
        Rule::raw | Rule::unclosed_raw => TokenClass::Directive,
        Rule::open | Rule::close | Rule::comma | Rule::separator => TokenClass::Punctuation,
        Rule::dots => TokenClass::Operator,
        _ => return None,
    })
}

/// A built-in instruction that takes a body gives the program its structure, like a keyword.
pub(super) fn name_class(name: &str, rules: &Rules) -> TokenClass {
    match reference::find(rules, name).filter(|found| found.is_built_in()) {
        Some(found) if found.rules.iter().any(|rule| rule.patterns.body.is_some()) => {
            TokenClass::Keyword
        }
        Some(_) => TokenClass::BuiltIn,
        None => TokenClass::Function,
    }
}
