//! Makes a program smaller while it still shows a fault.

use std::ops::Range;

use super::Analysed;
use crate::languages::sevenmat::syntax::{Rule, tokens};
use crate::source::FileId;

/// A small relative of `source`, which is laid out as the generator does it. `is_faulty` is asked
/// only about programs that have a `main` and no errors, though they may never end.
pub(crate) fn shrink(source: &str, mut is_faulty: impl FnMut(&str) -> bool) -> String {
    let mut accepts = |candidate: &str| {
        let program = Analysed::new(candidate).program;
        program.is_some_and(|program| program.main.is_some()) && is_faulty(candidate)
    };
    let mut source = source.to_owned();
    loop {
        let length = source.len();
        for edits_of in [line_edits, bracket_edits] {
            // Edits go from the end, so those that were tried keep their place in the list.
            let (mut edits, mut start) = (edits_of(&source), source.len());
            while let Some((range, replacement)) = edits.pop() {
                let mut candidate = source.clone();
                candidate.replace_range(range.clone(), &replacement);
                if range.start <= start && candidate.len() < source.len() && accepts(&candidate) {
                    (edits, start, source) = (edits_of(&candidate), range.start, candidate);
                }
            }
        }
        if source.len() == length {
            return source;
        }
    }
}

type Edit = (Range<usize>, String);

/// Removing a line or a block, or putting a block's contents in its place.
fn line_edits(source: &str) -> Vec<Edit> {
    let (mut edits, mut open, mut start) = (Vec::new(), Vec::<Range<usize>>::new(), 0);
    for line in source.split_inclusive('\n') {
        let range = start..start + line.len();
        start = range.end;
        match line.trim() {
            "}" => {
                let head = open.pop().unwrap_or_default();
                let contents = source[head.end..range.start].lines();
                let contents = contents.map(|line| line.replacen("    ", "", 1) + "\n");
                edits.push((head.start..range.end, contents.collect()));
                edits.push((head.start..range.end, String::new()));
            }
            text if text.ends_with('{') && !text.starts_with('}') => open.push(range),
            _ => edits.push((range, String::new())),
        }
    }
    edits
}

/// Putting a literal, or one of its own parts, in the place of a group, a call or an index.
fn bracket_edits(source: &str) -> Vec<Edit> {
    let tokens = tokens(FileId::BUILT_IN, source);
    let (mut edits, mut open) = (Vec::new(), Vec::<(usize, Vec<&str>)>::new());
    for (index, token) in tokens.iter().enumerate() {
        let part = match token.rule {
            Rule::open | Rule::open_bracket => {
                let is_call = token.rule == Rule::open
                    && matches!(tokens[index - 1].rule, Rule::name | Rule::scalar);
                open.push((index - usize::from(is_call), vec!["1", "0", "\"a\""]));
                continue;
            }
            Rule::close | Rule::close_bracket => {
                let (first, parts) = open.pop().unwrap_or_default();
                let whole = tokens[first].span.to(token.span).range();
                for part in parts.into_iter().rev() {
                    edits.push((whole.clone(), part.to_owned()));
                    if token.rule == Rule::close_bracket || tokens[first - 1].rule == Rule::keyword
                    {
                        edits.push((whole.start + 1..whole.end - 1, part.to_owned()));
                    }
                }
                &source[whole]
            }
            Rule::name | Rule::integer | Rule::string => token.text,
            _ => continue,
        };
        open.last_mut()
            .into_iter()
            .for_each(|group| group.1.push(part));
    }
    edits
}
