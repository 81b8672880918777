//! The space between two tokens, with the comments in it.

use pretty::{Doc, DocAllocator};

use super::{Document, INDENT, Layout, Pair, start};
use crate::languages::sevenmat::syntax::Rule;

/// What stands between two tokens if no comment does. After a comment, a line always ends.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Gap {
    Nothing,
    Space,
    /// A space before a part that is never indented, such as `else` or a block.
    Clause,
    /// A space, or a new line if the group around it is broken.
    Line,
    /// Nothing, or a new line if the group around it is broken.
    Edge,
    /// A space, or a new line if the part that follows does not fit.
    Fill,
    /// A new line.
    Break,
    /// A new line, after a blank one if the writer left any.
    Statement,
    /// A new line after a blank one.
    Blank,
}

impl Gap {
    /// The gap between neighbouring parts of an `owner`.
    pub(super) fn between(owner: Rule, previous: &Pair<'_>, next: &Pair<'_>) -> Gap {
        use Rule::*;
        match (previous.as_rule(), next.as_rule()) {
            (_, block | open_brace | else_word) | (else_word, _) => Gap::Clause,
            (comma, _) if owner == print || owner == arm => Gap::Fill,
            (equals | update, _) if is_string(next) => Gap::Fill,
            (colon, _) if owner == bound => Gap::Nothing,
            (prefix | dot | open_bracket | open_angle, _)
            | (name | scalar | type_parameters, open)
            | (_, comma | semicolon | colon | suffix | index | member | bound)
            | (_, type_parameters | open_angle | close_angle | close_bracket) => Gap::Nothing,
            _ => Gap::Space,
        }
    }
}

/// Whether an expression is one string, which has no place at which to break.
fn is_string(value: &Pair<'_>) -> bool {
    let mut parts = value.clone().into_inner().flatten();
    parts.all(|part| matches!(part.as_rule(), Rule::operand | Rule::string))
}

impl<'a> Layout<'a> {
    /// What the writer put between the last token and `next`.
    pub(super) fn written_before(&self, next: &Pair<'a>) -> &'a str {
        &self.text[self.end..start(next)]
    }

    /// The space and the comments before `next`.
    pub(super) fn gap(&self, next: &Pair<'a>, gap: Gap) -> Document<'a> {
        let arena = self.arena;
        let (comments, is_apart) = self.comments(next, gap);
        let new_line = self.new_line(is_apart);
        match (comments, gap) {
            (Some(comments), Gap::Nothing | Gap::Space) => (comments + new_line).nest(INDENT),
            (Some(comments), _) => comments + new_line,
            (None, Gap::Nothing) => arena.nil(),
            (None, Gap::Space | Gap::Clause) => arena.space(),
            (None, Gap::Line | Gap::Fill) => arena.line(),
            (None, Gap::Edge) => arena.line_(),
            (None, Gap::Break | Gap::Statement | Gap::Blank) => new_line,
        }
    }

    /// The comments before `next`, and whether a blank line follows them.
    pub(super) fn comments(&self, next: &Pair<'a>, gap: Gap) -> (Option<Document<'a>>, bool) {
        let mut lines = self.written_before(next).split('\n').map(str::trim);
        let trailing = lines.next().filter(|line| !line.is_empty());
        let mut comments =
            trailing.map(|comment| self.without_width(" ") + self.without_width(comment));
        // The last line is the one that `next` stands on, unless the file ends there.
        let is_at_end = next.as_rule() == Rule::EOI;
        let count = lines
            .clone()
            .count()
            .saturating_sub(usize::from(!is_at_end));
        let mut keeps_blanks = matches!(gap, Gap::Statement | Gap::Blank);
        let mut is_apart = gap == Gap::Blank;
        for line in lines.take(count) {
            if line.is_empty() {
                is_apart |= keeps_blanks;
                continue;
            }
            let earlier = comments.unwrap_or_else(|| self.arena.nil());
            comments = Some(earlier + self.new_line(is_apart) + self.without_width(line));
            (keeps_blanks, is_apart) = (true, false);
        }
        (comments, is_apart)
    }

    fn new_line(&self, is_apart: bool) -> Document<'a> {
        let blank = is_apart.then(|| self.arena.hardline());
        // A line is indented as the text that starts it, so that text must lie in this document.
        self.arena.hardline() + blank + self.without_width("")
    }

    /// Text that takes no room, so that a long comment does not break the code before it.
    fn without_width(&self, text: &'a str) -> Document<'a> {
        let text = self.arena.alloc(Doc::BorrowedText(text));
        self.arena.nil() + self.arena.alloc(Doc::RenderLen(0, text))
    }
}
