//! Operators. A long expression is broken at its loosest ones first.

use pretty::DocAllocator;

use super::gaps::Gap;
use super::{Document, INDENT, Layout, Pair};
use crate::languages::sevenmat::syntax::{LEVELS, Rule};

fn level(part: &Pair<'_>) -> Option<usize> {
    LEVELS.iter().position(|&rule| rule == part.as_rule())
}

impl<'a> Layout<'a> {
    /// The `parts` of an expression. A line that continues its loosest operator has `indent` more.
    pub(super) fn expression(&mut self, parts: &[Pair<'a>], indent: isize) -> Document<'a> {
        let is_mark = |part: &Pair<'_>| matches!(part.as_rule(), Rule::question | Rule::colon);
        let mut pieces = parts.chunk_by(|_, next| !is_mark(next));
        let (first, count) = (pieces.next().unwrap_or_default(), pieces.clone().count());
        if count == 0 {
            return self.chain(first, indent);
        }
        let (test, mut branches) = (self.chain(first, INDENT), self.arena.nil());
        for piece in pieces {
            // Of several choices, each has its test and its value on one line.
            let is_joined = count > 2 && piece[0].as_rule() == Rule::question;
            branches += self.gap(&piece[0], if is_joined { Gap::Space } else { Gap::Line });
            branches += self.node(&piece[0]) + self.gap(&piece[1], Gap::Space);
            branches += self.chain(&piece[1..], INDENT);
        }
        (test + branches.nest(INDENT)).group()
    }

    /// Operands with infix operators between them. As many go on a line as fit.
    fn chain(&mut self, parts: &[Pair<'a>], indent: isize) -> Document<'a> {
        let Some(loosest) = parts.iter().filter_map(level).min() else {
            return self.sequence(Rule::expression, parts);
        };
        let mut pieces = parts.chunk_by(|_, next| level(next) != Some(loosest));
        let mut document = self.chain(pieces.next().unwrap_or_default(), INDENT);
        for piece in pieces {
            document += self.gap(&piece[0], Gap::Space) + self.node(&piece[0]);
            let operand = self.gap(&piece[1], Gap::Fill) + self.chain(&piece[1..], INDENT);
            document += operand.group().nest(indent);
        }
        document
    }
}
