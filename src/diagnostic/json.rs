//! Diagnostics as programs read them.

use serde_json::{Value, json};

use super::{Diagnostic, Label, Severity, terminal};
use crate::source::{Sources, Span};

/// The object that `--message-format json` prints.
pub(crate) fn to_value(sources: &Sources, diagnostic: &Diagnostic) -> Value {
    let label = |label: &Label| with_field(span(sources, label.span), "message", &label.message);
    let severity = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Note => "note",
    };
    let primary = diagnostic.primary.as_ref();
    let mut value = primary.map_or_else(|| json!({}), |primary| span(sources, primary.span));
    let fields = [
        ("severity", json!(severity)),
        ("code", json!(diagnostic.code.name)),
        ("message", json!(diagnostic.title)),
        ("label", json!(primary.map(|primary| &primary.message))),
        ("related", diagnostic.related.iter().map(label).collect()),
        (
            "backtrace",
            diagnostic.backtrace.iter().map(label).collect(),
        ),
        ("notes", json!(diagnostic.notes)),
        ("hint", json!(diagnostic.hint)),
        (
            "fix",
            json!(diagnostic.fix.as_ref().map(|fix| with_field(
                span(sources, fix.span),
                "replacement",
                &fix.replacement
            ))),
        ),
        ("rendered", json!(terminal::to_string(sources, diagnostic))),
    ];
    for (name, field) in fields {
        value[name] = field;
    }
    value
}

fn span(sources: &Sources, span: Span) -> Value {
    let file = sources.file(span.file);
    let (start, end) = (
        file.position(span.start as usize),
        file.position(span.end as usize),
    );
    json!({
        "file": file.name,
        "line": start.line,
        "column": start.column,
        "end_line": end.line,
        "end_column": end.column,
    })
}

fn with_field(mut object: Value, name: &str, text: &str) -> Value {
    object[name] = json!(text);
    object
}
