//! What stands between brackets: statements, arguments, and the items of a value.

use pretty::DocAllocator;

use super::gaps::Gap;
use super::{Document, INDENT, Layout, Pair, children, start, statements};
use crate::languages::sevenmat::syntax::Rule;

/// The most bytes of tokens that may come before a last argument that keeps its bracket on the line
/// of the call.
const BEFORE_LAST_ARGUMENT: usize = 30;

/// How many of `parts` lie within the breakable brackets that the first opens, or else 1.
pub(super) fn length(owner: Rule, parts: &[Pair<'_>]) -> usize {
    let closer = match parts[0].as_rule() {
        Rule::open => Rule::close,
        Rule::open_brace => Rule::close_brace,
        Rule::open_bracket if owner == Rule::array => Rule::close_bracket,
        _ => return 1,
    };
    let last = parts.iter().position(|part| part.as_rule() == closer);
    last.map_or(1, |last| last + 1)
}

/// Splits a list, each of whose items keeps the marks that follow it.
fn items<'a, 'b>(parts: &'b [Pair<'a>]) -> Vec<&'b [Pair<'a>]> {
    let is_mark = |part: &Pair<'_>| matches!(part.as_rule(), Rule::comma | Rule::semicolon);
    let items = parts.chunk_by(|previous, next| !is_mark(previous) || is_mark(next));
    items.collect()
}

/// Every rule in `parts`, at any depth.
fn descendants<'a>(parts: &[Pair<'a>]) -> impl Iterator<Item = Pair<'a>> {
    let with_inner =
        |part: &Pair<'a>| std::iter::once(part.clone()).chain(part.clone().into_inner().flatten());
    parts.iter().flat_map(with_inner)
}

/// Whether each item is a name or a literal, of which several may share a row.
fn are_atoms(items: &[Pair<'_>]) -> bool {
    use Rule::*;
    descendants(items).all(|part| {
        matches!(
            part.as_rule(),
            expression | operand | prefix | name | integer | string | truth | comma
        )
    })
}

/// Whether the arguments are a few short ones and then a `[...]` or a `{...}`.
fn ends_with_value(arguments: &[Pair<'_>]) -> bool {
    let Some((last, earlier)) = arguments.split_last() else {
        return false;
    };
    let only_child = |pair: &Pair<'_>| pair.clone().into_inner().len() == 1;
    let is_value = only_child(last)
        && children(last).iter().all(|operand| {
            let is_bracketed =
                |part: Pair<'_>| matches!(part.as_rule(), Rule::array | Rule::record);
            operand.clone().into_inner().all(is_bracketed)
        });
    let tokens = descendants(earlier).filter(|part| part.clone().into_inner().is_empty());
    is_value && tokens.map(|token| token.as_str().len()).sum::<usize>() <= BEFORE_LAST_ARGUMENT
}

impl<'a> Layout<'a> {
    /// Lays out `parts`, the first and the last of which are brackets.
    pub(super) fn bracketed(&mut self, owner: Rule, parts: &[Pair<'a>]) -> Document<'a> {
        let [opener, inner @ .., closer] = parts else {
            return self.arena.nil();
        };
        let open = self.node(opener);
        if inner.is_empty() && !self.written_before(closer).contains('/') {
            return open + self.node(closer);
        }
        let (inside, edge) = match (owner, opener.as_rule()) {
            (Rule::call, _) if ends_with_value(inner) => {
                let inside = self.gap(&inner[0], Gap::Nothing) + self.sequence(owner, inner);
                return open + inside + self.gap(closer, Gap::Nothing) + self.node(closer);
            }
            (_, Rule::open) => (self.arguments(owner, inner), Gap::Edge),
            (Rule::array, _) => (self.rows(owner, inner, Gap::Edge), Gap::Edge),
            (Rule::record | Rule::enumeration, _) => {
                (self.rows(owner, inner, Gap::Line), Gap::Line)
            }
            _ => self.lines(owner, inner, closer),
        };
        let gap = if inner.is_empty() {
            Gap::Break
        } else {
            Gap::Statement
        };
        let (comments, _) = self.comments(closer, gap);
        let last_line = match edge {
            _ if comments.is_some() => self.arena.hardline(),
            Gap::Edge => self.arena.line_(),
            Gap::Line => self.arena.line(),
            _ => self.arena.hardline(),
        };
        let whole = open + (inside + comments).nest(INDENT) + last_line + self.node(closer);
        // Whatever holds a block chooses its group.
        if owner == Rule::block {
            whole
        } else {
            whole.group()
        }
    }

    /// Statements, fields or arms, and the gap at each end of them.
    fn lines(&mut self, owner: Rule, inner: &[Pair<'a>], closer: &Pair<'a>) -> (Document<'a>, Gap) {
        let is_simple = matches!(inner, [_, last] if last.as_rule() == Rule::semicolon);
        let stays_on_line = (owner == Rule::structure || owner == Rule::block && is_simple)
            && !self.text[self.end..start(closer)].contains('\n');
        let (edge, between) = match stays_on_line {
            true => (Gap::Line, Gap::Line),
            false => (Gap::Break, Gap::Statement),
        };
        let (mut document, mut gap) = (self.arena.nil(), edge);
        for statement in statements(inner) {
            document += self.gap(&statement[0], gap) + self.sequence(owner, statement);
            gap = between;
        }
        (document, edge)
    }

    /// What stands between parentheses: on their line, on one line of its own, or one to a line.
    fn arguments(&mut self, owner: Rule, inner: &[Pair<'a>]) -> Document<'a> {
        let Some(first) = inner.first() else {
            return self.arena.nil();
        };
        let edge = self.gap(first, Gap::Edge);
        if inner.len() == 1 && first.as_rule() == Rule::expression {
            return edge + self.expression(&children(first), 0);
        }
        let mut document = self.arena.nil();
        for (index, item) in items(inner).into_iter().enumerate() {
            document += (index > 0).then(|| self.gap(&item[0], Gap::Line));
            document += self.sequence(owner, item);
        }
        edge + document.group()
    }

    /// The items of a value or an enumeration. If the writer gave them rows, those are kept.
    fn rows(&mut self, owner: Rule, inner: &[Pair<'a>], edge: Gap) -> Document<'a> {
        let items = items(inner);
        let has_break =
            |from: usize, item: &[Pair<'a>]| self.text[from..start(&item[0])].contains('\n');
        let commas = items.iter().filter_map(|item| item.last());
        let ends = std::iter::once(self.end).chain(commas.map(|comma| comma.as_span().end()));
        let breaks: Vec<_> = ends
            .zip(&items)
            .map(|(end, item)| has_break(end, item))
            .collect();
        let fills = breaks.contains(&true) || are_atoms(inner);
        let mut document = self.arena.nil();
        for (index, item) in items.into_iter().enumerate() {
            let gap = match (index, breaks[index]) {
                (0, true) => Gap::Break,
                (0, false) => edge,
                (_, true) => Gap::Statement,
                (_, false) if fills => Gap::Fill,
                (_, false) => Gap::Line,
            };
            let row = self.gap(&item[0], gap) + self.sequence(owner, item);
            document += if gap == Gap::Fill { row.group() } else { row };
        }
        document
    }
}
