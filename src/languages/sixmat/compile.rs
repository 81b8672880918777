//! From an assembled program to the text of a `.5mat` file.

use sixmat_runtime::syntax::{Sequence, Span};

use super::{Assembly, Output};
use crate::backend::Origins;
use crate::backend::code::{Arena, Code, Provenance, to_tree};
use crate::backend::compile::{Compiled, Style};
use crate::backend::optimizer::{self, Level, SourceLine};
use crate::language::Request;

pub(super) fn compile_assembly(
    Assembly { output, map }: Assembly<'_>,
    request: Request<'_>,
    style: Style,
) -> Compiled {
    let tree = match output {
        Output::Tree(tree) => tree,
        Output::Unparsed { text, .. } => return Compiled::verbatim(text + "\n"),
    };
    let arena = Arena::new();
    let (mut code, spans) = flatten(tree, &arena);
    let rewrites = optimizer::optimize(&mut code, style.level);
    if style.is_readable() {
        let lines = source_lines(request.text(), style.keeps_indents);
        let line_of = |from: Provenance| {
            let offset = map.place(spans[from.0 as usize])?.range().start;
            lines
                .get(lines.partition_point(|line| line.end < offset))
                .copied()
        };
        let comments = super::comments(request.text()).filter(|_| style.keeps_comments);
        optimizer::annotate(
            &mut code,
            &line_of,
            comments.collect(),
            code_start(request.text()),
        );
    }
    Compiled::printed(&code.tokens, rewrites)
}

pub(super) fn optimize_tree(tree: Sequence, level: Level) -> Sequence {
    let arena = Arena::new();
    let (mut code, spans) = flatten(tree, &arena);
    optimizer::optimize(&mut code, level);
    to_tree(&code.tokens, |from| spans[from.0 as usize])
}

/// `tree` as code, and the span that each provenance stands for.
fn flatten(tree: Sequence, arena: &Arena) -> (Code<'_>, Vec<Span>) {
    let mut spans = Vec::new();
    let code = Code::from_tree(&tree, arena, &mut |span| {
        spans.push(span);
        Provenance(spans.len() as u32 - 1)
    });
    (code, spans)
}

/// The offset of the first line that is neither blank nor a comment.
fn code_start(text: &str) -> usize {
    let is_header = |line: &&str| {
        line.trim_start()
            .chars()
            .next()
            .is_none_or(|first| first == ';')
    };
    text.split_inclusive('\n')
        .take_while(is_header)
        .map(str::len)
        .sum()
}

fn source_lines(text: &str, keeps_indents: bool) -> Vec<SourceLine> {
    let mut start = 0;
    let describe = |line: &str| {
        let blanks = line
            .chars()
            .take_while(|blank| keeps_indents && blank.is_whitespace());
        let indent = blanks.map(|blank| if blank == '\t' { 4 } else { 1 }).sum();
        start += line.len() + 1;
        SourceLine {
            end: start - 1,
            indent,
        }
    };
    text.split('\n').map(describe).collect()
}
