//! From an assembled program to the text of a `.5mat` file.

use super::{Assembly, Output};
use crate::backend::Origins;
use crate::backend::compile::{Compiled, Style};
use crate::backend::optimizer::{self, SourceLine};
use crate::language::Request;

pub(super) fn compile_assembly(
    Assembly { output, map }: Assembly<'_>,
    request: Request<'_>,
    style: Style,
) -> Compiled {
    let mut optimized = match output {
        Output::Tree(tree) => optimizer::optimize(tree, style.level),
        Output::Unparsed { text, .. } => return Compiled::verbatim(text + "\n"),
    };
    if style.is_readable() {
        let lines = source_lines(request.text(), style.keeps_indents);
        let line_of = |span| {
            let offset = map.place(span)?.range().start;
            lines
                .get(lines.partition_point(|line| line.end < offset))
                .copied()
        };
        let comments = super::comments(request.text()).filter(|_| style.keeps_comments);
        optimizer::annotate(
            &mut optimized.tree,
            &line_of,
            comments.collect(),
            code_start(request.text()),
        );
    }
    Compiled::printed(optimized)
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
