//! A declaration as it is written, and the comment that describes it.

use super::SourceAnalysis;
use super::reference::example_block;
use crate::languages::sevenmat::syntax::Token;
use crate::source::Span;

/// Comments as Markdown. Each `///> statements => output` becomes an example.
fn markdown(comments: &[Token<'_>]) -> Option<String> {
    let (mut prose, mut examples) = (Vec::new(), Vec::new());
    for comment in comments {
        let example = comment.text.strip_prefix("///> ");
        match example.and_then(|example| example.split_once(" => ")) {
            Some((code, output)) => examples.push(example_block(code, output)),
            None => prose.push(comment.text.trim_start_matches('/').trim()),
        }
    }
    // Outside code, Markdown would take `<` for the start of HTML.
    let prose = prose.join("\n");
    let count = prose.matches('`').count();
    let escape = |(index, piece): (usize, &str)| match index % 2 == 1 && index < count {
        true => piece.to_owned(),
        false => piece.replace('<', "\\<"),
    };
    let prose = Vec::from_iter(prose.split('`').enumerate().map(escape)).join("`");
    let parts = [prose].into_iter().chain(examples);
    let text = Vec::from_iter(parts.filter(|part| !part.is_empty())).join("\n\n");
    (!text.is_empty()).then_some(text)
}

impl SourceAnalysis<'_> {
    /// The index of the first token of the declaration of `name`.
    fn start_of_declaration(&self, name: Span) -> usize {
        let (index, mut angles) = (self.count_before(name.start as usize), 0_usize);
        let earlier = self.tokens[..index].iter().rev();
        let head = earlier.take_while(|token| {
            angles += token.text.bytes().take_while(|&byte| byte == b'>').count();
            angles = angles.saturating_sub(usize::from(token.text == "<"));
            !"(;{}".contains(token.text) && (token.text != "," || angles > 0)
        });
        index - head.count()
    }

    /// The declaration of `name` on one line, up to a value or a body.
    pub(super) fn written_head(&self, name: Span) -> String {
        let tokens = &self.tokens[self.start_of_declaration(name)..];
        let is_function = tokens.first().is_some_and(|first| first.text == "func");
        let is_in_head =
            |token: &&Token<'_>| token.text != "{" && (is_function || token.span <= name);
        let (mut text, mut end) = (String::new(), None);
        for token in tokens.iter().take_while(is_in_head) {
            let is_apart = end.is_some_and(|end| end < token.span.start);
            if is_apart && !text.ends_with('(') && token.text != ")" {
                text.push(' ');
            }
            text += token.text;
            end = Some(token.span.end);
        }
        text
    }

    /// The comment at the end of a declaration's line, or else those just above it.
    pub(super) fn comment_on(&self, name: Span) -> Option<String> {
        let first = self.tokens.get(self.start_of_declaration(name));
        let first = first.filter(|first| first.starts_line)?.span;
        let next = self
            .comments
            .partition_point(|comment| comment.span < first);
        let (above, below) = self.comments.split_at(next);
        let is_trailing = |comment: &Token<'_>| {
            comment.span > name && !self.between(name, comment.span).contains('\n')
        };
        let mut later = first;
        let count = above.iter().rev().take_while(|comment| {
            comment.starts_line
                && self.are_adjacent(comment.span, std::mem::replace(&mut later, comment.span))
        });
        let above = &above[next - count.count()..];
        let is_documented = above
            .last()
            .is_some_and(|last| last.text.starts_with("///"));
        match below.first().is_some_and(is_trailing) && !is_documented {
            true => markdown(&below[..1]),
            false => markdown(above),
        }
    }

    /// The comment that the file starts with, unless that describes its first declaration.
    pub(super) fn introduction(&self) -> Option<String> {
        let first = self.tokens.first().map(|token| token.span);
        let mut runs = self
            .comments
            .chunk_by(|one, next| self.are_adjacent(one.span, next.span));
        let run = runs.next()?;
        let last = run.last()?.span;
        let is_apart = first.is_none_or(|first| last < first && !self.are_adjacent(last, first));
        markdown(run).filter(|_| is_apart)
    }

    fn between(&self, earlier: Span, later: Span) -> &str {
        &self.tree().text[earlier.end as usize..later.start as usize]
    }

    /// Whether `later` starts the line after `earlier`.
    fn are_adjacent(&self, earlier: Span, later: Span) -> bool {
        let gap = self.between(earlier, later);
        gap.trim_start().is_empty() && gap.matches('\n').nth(1).is_none()
    }
}
