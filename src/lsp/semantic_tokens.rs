//! A document's colours.

use lsp_types::{Position, Range};
use serde_json::{Value, json};

use super::features::Query;
use super::message::Answer;
use crate::language::editor::{Highlight, TokenClass};
use crate::source::Span;

/// The protocol's standard type for each class that has one. A token gives its index in this list.
const TYPES: [(TokenClass, &str); 10] = [
    (TokenClass::Comment, "comment"),
    (TokenClass::Keyword, "keyword"),
    (TokenClass::BuiltIn, "method"),
    (TokenClass::Function, "function"),
    (TokenClass::Type, "type"),
    (TokenClass::Variable, "variable"),
    (TokenClass::Number, "number"),
    (TokenClass::String, "string"),
    (TokenClass::Directive, "regexp"),
    (TokenClass::Operator, "operator"),
];

pub(super) fn legend() -> Value {
    json!({ "tokenTypes": TYPES.map(|(_, name)| name), "tokenModifiers": ["defaultLibrary"] })
}

/// The tokens of the whole document, or those that touch the range that is asked for.
pub(super) fn list(query: &Query<'_>) -> Answer {
    let text = &query.snapshot.document.text;
    let asked: Option<Range> = query.params.get("/range")?;
    let (first, last) = asked.map_or((0, usize::MAX), |asked| {
        (text.offset(asked.start), text.offset(asked.end))
    });
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for Highlight { span, class } in query.analysis.highlights() {
        let index = TYPES.iter().position(|entry| entry.0 == class);
        let Some(index) = index.filter(|_| first < span.range().end && span.range().start < last)
        else {
            continue;
        };
        for line in lines(span, query.snapshot.sources.text(span.file)) {
            // Each token's place is given from that of the one before.
            let Range { start, end } = text.range(line);
            let origin = if start.line == previous.line {
                previous.character
            } else {
                0
            };
            data.extend([
                start.line - previous.line,
                start.character - origin,
                end.character - start.character,
                index as u32,
                u32::from(class == TokenClass::BuiltIn),
            ]);
            previous = start;
        }
    }
    Ok(json!({ "data": data }))
}

/// The parts of `span` on each line, since few clients take a token that spans lines.
fn lines(span: Span, source: &str) -> impl Iterator<Item = Span> {
    let mut start = 0;
    source[span.range()]
        .split(['\n', '\r'])
        .filter_map(move |line| {
            let part = span.part(start..start + line.len());
            start += line.len() + 1;
            (!line.is_empty()).then_some(part)
        })
}
