//! Finds the string that lacks its closing quote.
//!
//! Strings may span lines, so such a string runs on to the next one's opening quote. From there on
//! code and text change places, and only the last quote of the file is left over.

use super::lexer::{self, Rule, Token};

/// The tokens of `text`, with the first string that looks as if it ran on ended at its own line.
pub(super) fn realigned(text: &str) -> Option<impl Iterator<Item = Token<'_>>> {
    // An unclosed literal searches the whole rest of the file, so stopping there keeps this linear.
    let is_closed =
        |token: &Token<'_>| !matches!(token.rule, Rule::unclosed_string | Rule::unclosed_raw);
    let culprit = lexer::tokens(text)
        .take_while(is_closed)
        .find(|token| has_run_on(token, text))?;
    let unclosed = Token {
        rule: Rule::unclosed_string,
        text: culprit.text.lines().next()?,
        ..culprit
    };
    let before = lexer::tokens(text).take_while(move |token| token.offset < culprit.offset);
    Some(
        before
            .chain([unclosed])
            .chain(lexer::tokens_from(text, unclosed.end())),
    )
}

/// Whether `token` is a string of several lines whose last quote stands as an opening one would,
/// after a space and before some text.
fn has_run_on(token: &Token<'_>, text: &str) -> bool {
    token.rule == Rule::string
        && token.text.contains('\n')
        && token.text.ends_with(" \"")
        && text[token.end()..].starts_with(|next: char| !next.is_whitespace())
}
