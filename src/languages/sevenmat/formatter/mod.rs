//! The formatter. It lays out the grammar's tree, which has every token, and changes only the space
//! between tokens, so it cannot change what a program means.
//!
//! Three choices are the writer's: where the blank lines are, where the rows of a `[...]` or a
//! `{...}` end, and whether a block of one statement stays on one line. A break that the width of a
//! line forces is read as such a choice the next time, and gives the same text.

mod brackets;
mod expressions;
mod gaps;
#[cfg(test)]
mod tests;

use pest::Parser;
use pretty::{Arena, DocAllocator, DocBuilder};
use sixmat_runtime::stack::with_stack;

use super::syntax::{self, Grammar, Rule};
use crate::backend::code::memory::Allowance;
use crate::diagnostic::Diagnostic;
use crate::language::{Formatted, Request};
use gaps::Gap;

/// The columns of a line. Only a comment, or a token that cannot be moved, goes past them.
const WIDTH: usize = 100;
const INDENT: isize = 4;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Document<'a> = DocBuilder<'a, Arena<'a>>;

/// Lays out a program whose syntax is right. Its other faults are left for `check` to give.
pub(super) fn format(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Formatted {
    let (text, mut allowance) = (request.text(), Allowance::of(request.sources));
    if syntax::parse(request.file, text, &mut allowance, diagnostics).has_errors {
        return Formatted::Refused;
    }
    let Ok(items) = with_stack(|| Grammar::parse(Rule::program, text)) else {
        return Formatted::Refused;
    };
    let arena = Arena::new();
    let mut layout = Layout {
        arena: &arena,
        text,
        end: 0,
    };
    Formatted::Text(layout.file(&Vec::from_iter(items)))
}

/// Makes the documents of a file's parts, which must be asked for in source order.
struct Layout<'a> {
    arena: &'a Arena<'a>,
    text: &'a str,
    /// Where the last token that was laid out ends.
    end: usize,
}

fn render(document: &Document<'_>) -> String {
    document.pretty(WIDTH).to_string()
}

fn start(pair: &Pair<'_>) -> usize {
    pair.as_span().start()
}

fn children<'a>(pair: &Pair<'a>) -> Vec<Pair<'a>> {
    pair.clone().into_inner().collect()
}

/// Splits statements, fields or items, each of which keeps the `;` that follows it.
fn statements<'a, 'b>(parts: &'b [Pair<'a>]) -> impl Iterator<Item = &'b [Pair<'a>]> {
    parts.chunk_by(|_, next| next.as_rule() == Rule::semicolon)
}

impl<'a> Layout<'a> {
    /// Each item is rendered alone, since a definition of several lines gets a blank line after it.
    fn file(&mut self, items: &[Pair<'a>]) -> String {
        let (mut text, mut gap) = (String::new(), Gap::Statement);
        for item in statements(items) {
            let rule = item[0].as_rule();
            text += &render(&self.gap(&item[0], gap));
            let lines = render(&self.sequence(rule, item));
            let is_long = item.len() == 1 && lines.contains('\n');
            gap = if is_long { Gap::Blank } else { Gap::Statement };
            text += &lines;
        }
        let lines = text.trim_ascii().split_terminator('\n');
        lines
            .flat_map(|line| [line.trim_ascii_end(), "\n"])
            .collect()
    }

    fn node(&mut self, pair: &Pair<'a>) -> Document<'a> {
        let mut parts = children(pair);
        if parts.is_empty() {
            self.end = pair.as_span().end();
            return self.arena.text(pair.as_str());
        }
        with_stack(|| match pair.as_rule() {
            Rule::expression => self.expression(&parts, INDENT),
            // A head and its blocks are all on one line, or no block is.
            rule if parts.iter().any(|part| part.as_rule() == Rule::block) => {
                self.sequence(rule, &parts).group()
            }
            Rule::enumeration => {
                let flatten = |part: &Pair<'a>| match part.as_rule() {
                    Rule::enumerator => children(part),
                    _ => vec![part.clone()],
                };
                parts = parts.iter().flat_map(flatten).collect();
                self.sequence(Rule::enumeration, &parts)
            }
            rule => self.sequence(rule, &parts),
        })
    }

    /// Lays out neighbouring parts of an `owner`.
    fn sequence(&mut self, owner: Rule, parts: &[Pair<'a>]) -> Document<'a> {
        let (mut document, mut index) = (self.arena.nil(), 0);
        while let Some(part) = parts.get(index) {
            let gap = (parts[..index].last()).map(|previous| Gap::between(owner, previous, part));
            let space = gap.map(|gap| self.gap(part, gap));
            let length = brackets::length(owner, &parts[index..]);
            let content = match length {
                1 => self.node(part),
                _ => self.bracketed(owner, &parts[index..index + length]),
            };
            document += match (gap, space) {
                (Some(Gap::Fill), Some(space)) => (space + content).group().nest(INDENT),
                (_, Some(space)) => space + content,
                (_, None) => content,
            };
            index += length;
        }
        document
    }
}
