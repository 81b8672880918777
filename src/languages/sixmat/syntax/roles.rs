//! What tokens are, where their text alone does not say. Unlike the tree, this covers every token
//! of any text, so the formatter and the editor can use it on a program that is half typed.

use super::lexer::{self, Rule, Token};
use super::parameters::{Declarations, Meaning, Scopes, split_amount};
use crate::source::{FileId, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// The token is what its rule says.
    Plain,
    /// `EACH`, `IN` or `INCLUDE`, as a word of the language.
    Keyword,
    /// The name in a `DEFINE`.
    MacroName,
    /// One of the braces round a block parameter, where that is declared.
    ParameterBrace,
    /// A parameter, with the offset at which it is declared.
    Parameter { declaration: usize, is_block: bool },
}

/// The role of each of the `tokens` of `text`.
pub(crate) fn roles(text: &str, tokens: &[Token<'_>]) -> Vec<Role> {
    let mut roles = vec![Role::Plain; tokens.len()];
    let (mut scopes, mut declarations, mut depth) = (Scopes::default(), None, 0);
    let mut code = (0..tokens.len())
        .filter(|&index| tokens[index].rule != Rule::comment)
        .peekable();
    while let Some(index) = code.next() {
        let token = &tokens[index];
        let is = |word: &str| token.rule == Rule::name && token.text.eq_ignore_ascii_case(word);
        let next = code.peek().map(|&next| (next, &tokens[next]));
        match (token.rule, next) {
            _ if roles[index] != Role::Plain => {}
            (Rule::name, Some((next, name))) if is("DEFINE") && name.rule == Rule::name => {
                roles[next] = Role::MacroName;
                declarations = Some(declare(
                    lexer::header(Rule::macro_header, text, name.end()),
                    tokens,
                    &mut roles,
                ));
            }
            (Rule::name, Some((_, first))) if is("EACH") && first.rule == Rule::parameter => {
                let variables = declare(
                    lexer::header(Rule::each_header, text, first.offset),
                    tokens,
                    &mut roles,
                );
                if !variables.names.is_empty() {
                    roles[index] = Role::Keyword;
                    declarations = Some(Declarations {
                        each: Some(span_of(token)),
                        ..variables
                    });
                }
            }
            (Rule::name, Some((_, path)))
                if is("INCLUDE") && matches!(path.rule, Rule::string | Rule::unclosed_string) =>
            {
                roles[index] = Role::Keyword
            }
            (Rule::parameter, _) => {
                if let Some(found) = scopes.find(&split_amount(token.text).0.to_uppercase()) {
                    roles[index] = Role::Parameter {
                        declaration: found.span.range().start,
                        is_block: matches!(found.meaning, Meaning::Block),
                    };
                }
            }
            (Rule::open, _) => {
                if let Some(declarations) = declarations.take() {
                    scopes.open(declarations, depth);
                }
                depth += 1;
            }
            (Rule::close, _) => {
                depth = depth.saturating_sub(1);
                scopes.close(depth);
            }
            _ => {}
        }
    }
    roles
}

/// Gives the tokens of `header` their roles.
fn declare<'a>(
    header: impl Iterator<Item = Token<'a>>,
    tokens: &[Token<'_>],
    roles: &mut [Role],
) -> Declarations {
    let mut set = |offset: usize, role: Role| {
        if let Ok(index) = tokens.binary_search_by_key(&offset, |token| token.offset) {
            roles[index] = role;
        }
    };
    let (mut declarations, mut is_block) = (Declarations::default(), false);
    for token in header {
        match token.rule {
            Rule::in_word => set(token.offset, Role::Keyword),
            Rule::block_parameter => {
                is_block = true;
                set(token.offset, Role::ParameterBrace);
                set(token.end() - 1, Role::ParameterBrace);
            }
            Rule::parameter => {
                set(
                    token.offset,
                    Role::Parameter {
                        declaration: token.offset,
                        is_block,
                    },
                );
                declarations.names.push((
                    token.text.to_uppercase(),
                    span_of(&token),
                    std::mem::take(&mut is_block),
                ));
            }
            _ => {}
        }
    }
    declarations
}

/// Only the offsets of these spans are used.
fn span_of(token: &Token<'_>) -> Span {
    Span::new(FileId::BUILT_IN, token.offset..token.end())
}
