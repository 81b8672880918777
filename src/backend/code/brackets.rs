//! Checks that the brackets of newly made code match.

use sixmat_runtime::syntax::{self, Builder, MAX_NESTING, Span, Symbol, SyntaxError};

use super::{Kind, Provenance, Token};

/// What the FORMAT parser would say about the brackets of `tokens`.
///
/// The parser is shown only those that do not simply pair off, so this takes little memory.
pub(crate) fn bracket_errors(
    tokens: &[Token<'_>],
    mut span_of: impl FnMut(Provenance) -> Span,
) -> Vec<SyntaxError> {
    let mut builder = Builder::default();
    for token in unpaired(tokens) {
        let Some(mut directive) = token.directive() else {
            continue;
        };
        directive.span = span_of(token.from);
        builder.push(syntax::Token::Directive(directive));
    }
    builder.finish().err().unwrap_or_default()
}

/// The brackets that are left once every sound block is taken away, up to one past the nesting limit.
fn unpaired<'p>(tokens: &[Token<'p>]) -> Vec<Token<'p>> {
    let mut left: Vec<Token<'p>> = Vec::new();
    for token in tokens
        .iter()
        .filter(|token| !matches!(token.kind, Kind::Text | Kind::Directive))
    {
        let innermost = left.last().and_then(|last| last.symbol);
        match token.kind {
            Kind::Separator if matches!(innermost, Some(Symbol::Conditional | Symbol::Justify)) => {
            }
            Kind::Closer if innermost.and_then(Symbol::closer) == token.symbol => drop(left.pop()),
            _ => left.push(*token),
        }
        if left.len() > MAX_NESTING {
            break;
        }
    }
    left
}
