//! The depth and the balance of brackets.

use super::{Rule, Token};
use crate::diagnostic::Diagnostic;
use crate::languages::sevenmat::{codes, limits};

/// Refuses tokens that would make the grammar recurse too deeply.
pub(super) fn too_deep(tokens: &[Token<'_>]) -> Option<Diagnostic> {
    let (mut open, mut previous) = (Vec::new(), "");
    let deepest = tokens
        .iter()
        .filter(|token| token.rule != Rule::comment)
        .find(|token| {
            follow(
                &mut open,
                std::mem::replace(&mut previous, token.text),
                token.text,
            );
            open.len() > limits::NESTING
        })?;
    let diagnostic = Diagnostic::new(codes::TOO_LARGE, "blocks and brackets nest too deeply")
        .at(deepest.span, format!("more than {} deep", limits::NESTING));
    Some(diagnostic.hint("move the inner part to a function or a variable"))
}

/// Keeps in `open` every mark inside which the grammar may be after `token`.
fn follow<'a>(open: &mut Vec<&'a str>, previous: &str, token: &'a str) {
    let mut close = |inner: &[&str], openers: &[&str]| {
        while open.pop_if(|last| inner.contains(last)).is_some() {}
        open.pop_if(|last| openers.contains(last));
    };
    match token {
        ")" | "]" => close(&["?", "<"], &["(", "["]),
        ":" => close(&["<"], &["?"]),
        ">" => close(&[], &["<"]),
        ">>" => (0..2).for_each(|_| close(&[], &["<"])),
        // No expression goes past a `;`, and no block past a `func`.
        ";" => close(&["?", "<", "(", "["], &[]),
        "}" => close(&["?", "<", "(", "["], &["{"]),
        "func" => open.clear(),
        "(" | "[" | "{" | "?" => open.push(token),
        "<" if previous == "Map" => open.push(token),
        _ => {}
    }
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
            .related(
                next.span,
                if next.text == "test" {
                    "the next test starts here"
                } else {
                    "the next function starts here"
                },
            )
            .hint("add a `}` before it; functions do not nest"),
        None => diagnostic.fix("add a `}` at the end", tokens.last()?.after(), "\n}"),
    })
}
