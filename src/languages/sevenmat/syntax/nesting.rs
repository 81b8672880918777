//! The depth and the balance of brackets.

use super::{Rule, Token};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::{codes, limits};

/// Refuses tokens that would make the grammar recurse too deeply.
pub(super) fn too_deep(tokens: &[Token<'_>]) -> Option<Diagnostic> {
    let (mut braces, mut brackets) = (0_usize, 0_usize);
    let deepest = tokens.iter().find(|token| {
        // No expression goes past a brace or a `;`, and no block past a `func`.
        (braces, brackets) = match (token.rule, token.text) {
            (Rule::open | Rule::open_bracket, _) => (braces, brackets + 1),
            (Rule::close | Rule::close_bracket, _) => (braces, brackets.saturating_sub(1)),
            (Rule::open_brace, _) => (braces + 1, 0),
            (Rule::close_brace, _) => (braces.saturating_sub(1), 0),
            (Rule::semicolon, _) => (braces, 0),
            (Rule::keyword, "func") => (0, 0),
            _ => (braces, brackets),
        };
        braces + brackets > limits::NESTING
    })?;
    let diagnostic = Diagnostic::new(codes::TOO_LARGE, "blocks and brackets nest too deeply")
        .at(deepest.span, format!("more than {} deep", limits::NESTING));
    Some(diagnostic.hint("move the inner part to a function or a variable"))
}

/// Describes the missing `}` of an item, whose `tokens` run up to `next` or the end of the file.
pub(super) fn unclosed(
    text: &str,
    tokens: &[Token<'_>],
    next: Option<&Token<'_>>,
) -> Option<Diagnostic> {
    let (mut open, mut indentation, mut suspect) = (Vec::new(), 0, None);
    for token in tokens {
        if token.starts_line {
            let before = &text[..token.span.start as usize];
            indentation = before.len() - before.trim_end_matches([' ', '\t']).len();
        }
        if token.rule == Rule::open_brace {
            open.push((token, indentation));
        } else if token.rule == Rule::close_brace
            && let Some((opener, depth)) = open.pop()
            && token.starts_line
            && indentation < depth
        {
            suspect = suspect.or(Some((opener, token)));
        }
    }
    let diagnostic = Diagnostic::new(codes::UNBALANCED, "this `{` is never closed");
    if let Some((opener, closer)) = suspect {
        return Some(diagnostic.at(opener.span, "opened here").related(
            closer.span,
            "by its indentation, this closes an outer block",
        ));
    }
    let diagnostic = diagnostic.at(open.last()?.0.span, "opened here");
    Some(match next {
        Some(next) => diagnostic
            .related(next.span, "the next function starts here")
            .hint("add a `}` before it; functions do not nest"),
        None => diagnostic.fix("add a `}` at the end", tokens.last()?.after(), "\n}"),
    })
}
