//! What the client can take. It is sent nothing that it has not said that it understands.

use lsp_types::{Documentation, MarkupContent, MarkupKind};
use serde_json::{Value, json};

use super::message::Params;
use super::text::Unit;

/// The last kind of completion, and of symbol, that every client knows.
const LAST_BASIC_KIND: u64 = 18;

/// The capabilities that a client has declared.
#[derive(Default)]
pub(super) struct Client(Value);

impl Client {
    pub(super) fn new(initialization: &Params) -> Client {
        Client(initialization.0["capabilities"].clone())
    }

    /// Whether the capability at the JSON pointer `path` is there, and is not false.
    pub(super) fn supports(&self, path: &str) -> bool {
        let capability = self.0.pointer(path);
        capability.is_some_and(|value| !matches!(value, Value::Null | Value::Bool(false)))
    }

    fn list(&self, path: &str) -> Option<&Vec<Value>> {
        self.0.pointer(path)?.as_array()
    }

    /// What the columns of positions count: the client's first choice.
    pub(super) fn unit(&self) -> Unit {
        let mut offered = self
            .list("/general/positionEncodings")
            .into_iter()
            .flatten();
        let unit = offered.find_map(|name| Unit::ALL.into_iter().find(|unit| name == unit.name()));
        unit.unwrap_or_default()
    }

    /// Whether the client knows the numbered `kind`, by its list of kinds at `path`.
    pub(super) fn knows_kind(&self, path: &str, kind: impl serde::Serialize) -> bool {
        let kind = json!(kind);
        match self.list(path) {
            Some(kinds) => kinds.contains(&kind),
            None => kind.as_u64() <= Some(LAST_BASIC_KIND),
        }
    }

    pub(super) fn takes_code_actions(&self) -> bool {
        self.supports("/textDocument/codeAction/codeActionLiteralSupport")
    }

    pub(super) fn hover_text(&self, markdown: String) -> MarkupContent {
        self.markup("/textDocument/hover/contentFormat", markdown)
    }

    pub(super) fn completion_text(&self, markdown: String) -> Documentation {
        let formats = "/textDocument/completion/completionItem/documentationFormat";
        match self.markup(formats, markdown) {
            content if content.kind == MarkupKind::Markdown => {
                Documentation::MarkupContent(content)
            }
            content => Documentation::String(content.value),
        }
    }

    /// `markdown` in the first of the formats that are listed at `path`, or else as plain text.
    fn markup(&self, path: &str, markdown: String) -> MarkupContent {
        let first = self.list(path).and_then(|formats| formats.first());
        let (kind, value) = if first.is_some_and(|format| format == "markdown") {
            (MarkupKind::Markdown, markdown)
        } else {
            (MarkupKind::PlainText, without_fences(&markdown))
        };
        MarkupContent { kind, value }
    }
}

/// Our Markdown reads well as plain text, but for the lines around its blocks of code.
fn without_fences(markdown: &str) -> String {
    let lines = markdown.lines().filter(|line| !line.starts_with("```"));
    lines.collect::<Vec<_>>().join("\n")
}
