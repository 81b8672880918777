//! Lays compiled 5MAT out like its source, with directives that do nothing.

use std::collections::BTreeMap;
use std::mem::take;

use sixmat_runtime::stack::with_stack;
use sixmat_runtime::syntax::{Directive, Node, Parameter, Sequence, Span, Symbol};

use super::shape;

/// Indentation stops here, so that a line of many instructions cannot blow up the output.
const WIDEST_INDENT: usize = 200;

/// Where a node was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct SourceLine {
    /// The offset at which the line ends.
    pub(crate) end: usize,
    /// The number of spaces to indent it by.
    pub(crate) indent: usize,
}

/// Starts a new line wherever the source did. Each comment, keyed by its offset, goes above the
/// first code that was written beside or after it, as a `~1[…~]` whose clause is never chosen.
/// Those before `code_start` describe the whole program, and stay at the top.
pub(crate) fn annotate(
    tree: &mut Sequence,
    line_of: &dyn Fn(Span) -> Option<SourceLine>,
    comments: BTreeMap<usize, &str>,
    code_start: usize,
) {
    let mut line_ends = Vec::new();
    shape::for_each_body(tree, false, &mut |body, _| {
        line_ends.extend(
            body.iter()
                .filter_map(|node| Some(line_of(node.span())?.end)),
        );
    });
    line_ends.sort_unstable();
    let mut layout = Layout {
        line_of,
        comments: BTreeMap::new(),
        line: None,
        breaks: 0,
    };
    let mut header = Vec::new();
    for (offset, comment) in comments {
        if offset < code_start {
            header.extend([comment_node(comment), line_break(0)]);
            continue;
        }
        let end = line_ends.get(line_ends.partition_point(|end| *end < offset));
        layout
            .comments
            .entry(end.copied().unwrap_or(usize::MAX))
            .or_default()
            .push(comment);
    }
    layout.body(tree);
    tree.splice(..0, header);
    for comment in layout.comments.into_values().flatten() {
        tree.extend([line_break(0), comment_node(comment)]);
    }
}

struct Layout<'a> {
    line_of: &'a dyn Fn(Span) -> Option<SourceLine>,
    /// The comments that are yet to be placed, by the end of the line that they belong to.
    comments: BTreeMap<usize, Vec<&'a str>>,
    line: Option<SourceLine>,
    breaks: usize,
}

impl Layout<'_> {
    fn body(&mut self, body: &mut Sequence) {
        for mut node in take(body).into_nodes() {
            if let Some(line) = (self.line_of)(node.span()).filter(|line| self.line != Some(*line))
            {
                self.start_line(line, body);
            }
            if let Node::Block(block) = &mut node
                && !shape::is_opaque(block)
            {
                let line = self.line;
                for clause in &mut block.clauses {
                    let breaks = self.breaks;
                    with_stack(|| self.body(&mut clause.body));
                    if let Some(line) = line.filter(|_| self.breaks > breaks) {
                        self.start_line(line, &mut clause.body);
                    }
                }
            }
            body.push(node);
        }
    }

    fn start_line(&mut self, line: SourceLine, body: &mut Sequence) {
        if self.line.replace(line).is_some() {
            self.breaks += 1;
            body.push(line_break(line.indent));
        }
        for comment in self.comments.remove(&line.end).unwrap_or_default() {
            body.extend([comment_node(comment), line_break(line.indent)]);
        }
    }
}

fn line_break(indent: usize) -> Node {
    let suffix = Some(" ".repeat(indent.min(WIDEST_INDENT)).into());
    Node::Directive(Directive {
        suffix,
        ..Directive::new(Symbol::Continuation, Span::default())
    })
}

fn comment_node(comment: &str) -> Node {
    let open = shape::directive(
        Symbol::Conditional,
        vec![Parameter::Integer(1)],
        Span::default(),
    );
    Node::Block(shape::block(
        open,
        vec![shape::text(comment, Span::default())],
    ))
}
