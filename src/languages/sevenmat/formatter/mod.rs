//! The formatter. It changes only the space between tokens, so it cannot change what a program
//! means.
//!
//! Three choices are the writer's: where the blank lines are, where a long statement is broken, and
//! whether a block of one statement stays on one line.

#[cfg(test)]
mod tests;

use super::syntax::{self, Rule, Token};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::Diagnostic;
use crate::language::{Formatted, Request};

const INDENT: &str = "    ";

/// Lays out a program whose syntax is right. Its other faults are left for `check` to give.
pub(super) fn format(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Formatted {
    let text = request.text();
    if syntax::parse(
        request.file,
        text,
        &mut Allowance::of(request.sources),
        diagnostics,
    )
    .has_errors
    {
        return Formatted::Refused;
    }
    let tokens = syntax::tokens(request.file, text);
    let mut layout = Layout::default();
    for (index, token) in tokens.iter().enumerate() {
        let start = layout.previous.map_or(0, |last| last.span.end as usize);
        let line_breaks = text[start..token.span.start as usize].matches('\n').count();
        layout.separate(token, line_breaks);
        layout.write(token, &tokens[index + 1..]);
    }
    if !tokens.is_empty() {
        layout.text.push('\n');
    }
    Formatted::Text(layout.text)
}

#[derive(Default)]
struct Layout<'a> {
    text: String,
    previous: Option<&'a Token<'a>>,
    /// The last token that is not a comment.
    previous_code: Option<&'a Token<'a>>,
    /// How many blocks are open, apart from one that stays on its line.
    depth: usize,
    is_in_short_block: bool,
    /// The indentation of the line of each open `(` and `[`.
    brackets: Vec<usize>,
    /// The indentation of the current line.
    indentation: usize,
    is_in_statement: bool,
    is_in_structure: bool,
    follows_prefix: bool,
    /// Whether the last code ended an item that took several lines.
    follows_long_item: bool,
}

impl<'a> Layout<'a> {
    /// Writes the space before `token`, which had `line_breaks` before it.
    fn separate(&mut self, token: &Token<'_>, line_breaks: usize) {
        let Some(previous) = self.previous else {
            return;
        };
        if !self.starts_line(previous, token, line_breaks > 0) {
            if self.is_spaced(previous, token) {
                self.text.push(' ');
            }
            return;
        }
        let is_own_line = previous.rule == Rule::comment && previous.starts_line;
        let starts_block = !is_own_line && self.previous_code.is_some_and(|code| code.text == "{");
        let is_at_edge = starts_block || token.rule == Rule::close_brace;
        let is_apart = std::mem::take(&mut self.follows_long_item) || line_breaks > 1;
        self.text += if is_apart && !is_at_edge {
            "\n\n"
        } else {
            "\n"
        };
        self.indentation = match (token.rule, self.brackets.last()) {
            (Rule::close | Rule::close_bracket, Some(&opener)) => opener,
            (_, Some(opener)) => opener + 1,
            (Rule::close_brace, None) => self.depth - 1,
            (Rule::open_brace, None) => self.depth,
            (_, None) => self.depth + usize::from(self.is_in_statement),
        };
        self.text += &INDENT.repeat(self.indentation);
    }

    fn starts_line(&self, previous: &Token<'_>, token: &Token<'_>, was_broken: bool) -> bool {
        match (previous.rule, token.rule) {
            (Rule::comment, _) => true,
            (_, Rule::comment) => was_broken,
            _ if self.is_in_short_block => false,
            (_, Rule::semicolon | Rule::comma | Rule::open_brace) => false,
            _ if token.text == "else" || previous.text == "else" => false,
            _ => !self.is_in_statement || was_broken,
        }
    }

    fn is_spaced(&self, previous: &Token<'_>, token: &Token<'_>) -> bool {
        match (previous.rule, token.rule) {
            (_, Rule::comment) => true,
            _ if self.follows_prefix => false,
            (Rule::open | Rule::open_bracket | Rule::dot, _) => false,
            (_, Rule::close | Rule::close_bracket | Rule::dot) => false,
            (_, Rule::comma | Rule::semicolon) | (Rule::open_brace, Rule::close_brace) => false,
            (Rule::scalar, Rule::open | Rule::open_bracket) => false,
            (_, Rule::open | Rule::open_bracket) => !previous.ends_value(),
            _ => true,
        }
    }

    fn write(&mut self, token: &'a Token<'a>, rest: &[Token<'_>]) {
        self.text += token.text.trim_end();
        self.previous = Some(token);
        if token.rule == Rule::comment {
            return;
        }
        let follows_value = self
            .previous_code
            .replace(token)
            .is_some_and(Token::ends_value);
        self.follows_prefix = token.text == "!" || token.text == "-" && !follows_value;
        if self.depth == 0 && !self.is_in_statement && !self.is_in_short_block {
            self.is_in_structure = token.text == "struct";
        }
        self.is_in_statement = match token.rule {
            Rule::open_brace | Rule::close_brace => false,
            Rule::semicolon => !self.brackets.is_empty(),
            _ => true,
        };
        match token.rule {
            Rule::open | Rule::open_bracket => self.brackets.push(self.indentation),
            Rule::close | Rule::close_bracket => drop(self.brackets.pop()),
            Rule::open_brace if self.is_short(rest) => self.is_in_short_block = true,
            Rule::open_brace => self.depth += 1,
            Rule::close_brace if self.is_in_short_block => self.is_in_short_block = false,
            Rule::close_brace => {
                self.depth -= 1;
                self.follows_long_item = self.depth == 0;
            }
            _ => {}
        }
    }

    /// Whether the block whose contents start `rest` goes on one line.
    fn is_short(&self, rest: &[Token<'_>]) -> bool {
        let is_brace =
            |token: &Token<'_>| matches!(token.rule, Rule::open_brace | Rule::close_brace);
        let Some(end) = rest.iter().position(is_brace) else {
            return false;
        };
        let statements = rest[..end]
            .iter()
            .filter(|token| token.rule == Rule::semicolon);
        let is_small = self.is_in_structure || statements.count() <= 1;
        let is_on_one_line = !rest[..=end].iter().any(|token| token.starts_line);
        rest[end].rule == Rule::close_brace && (end == 0 || is_small && is_on_one_line)
    }
}
