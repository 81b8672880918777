//! Requests about one document, each put to its language's [`Analysis`].

use lsp_types::{CompletionItem, CompletionItemKind, SymbolKind, TextEdit};
use serde_json::{Value, json};

use super::message::{Answer, Params, ResponseError};
use super::snapshot::Snapshot;
use super::{references, semantic_tokens};
use crate::language::Formatted;
use crate::language::editor::{Analysis, Completions, Edit, Hover, Symbol, WordKind};
use crate::source::Encoding;

/// One request, with all that is known of its document.
pub(super) struct Query<'a> {
    pub(super) snapshot: &'a Snapshot<'a>,
    pub(super) analysis: &'a dyn Analysis,
    pub(super) params: &'a Params,
}

impl Query<'_> {
    /// The place that is asked about.
    pub(super) fn offset(&self) -> Result<usize, ResponseError> {
        Ok(self
            .snapshot
            .document
            .text
            .offset(self.params.get("/position")?))
    }
}

/// What answers the request `method`, if it is about a document.
pub(super) fn find(method: &str) -> Option<fn(&Query<'_>) -> Answer> {
    Some(match method.strip_prefix("textDocument/")? {
        "hover" => hover,
        "completion" => completion,
        "signatureHelp" => signature_help,
        "definition" => definition,
        "documentSymbol" => symbols,
        "formatting" => formatting,
        "references" => references::list,
        "documentHighlight" => references::highlight,
        "prepareRename" => references::prepare_rename,
        "rename" => references::rename,
        "semanticTokens/full" | "semanticTokens/range" => semantic_tokens::list,
        _ => return None,
    })
}

fn hover(query: &Query<'_>) -> Answer {
    let Some(Hover { span, markdown }) = query.analysis.hover(query.offset()?) else {
        return Ok(Value::Null);
    };
    Ok(json!({
        "contents": query.snapshot.workspace.client.hover_text(markdown),
        "range": query.snapshot.document.text.range(span),
    }))
}

fn completion(query: &Query<'_>) -> Answer {
    const KINDS: &str = "/textDocument/completion/completionItemKind/valueSet";
    let Some(Completions { replaced, items }) = query.analysis.completions(query.offset()?) else {
        return Ok(Value::Null);
    };
    let client = &query.snapshot.workspace.client;
    let text = &query.snapshot.document.text;
    let range = text.range(replaced);
    let import = |edit: Edit| vec![TextEdit::new(text.range(edit.span), edit.replacement)];
    let items = items.into_iter().map(|item| CompletionItem {
        additional_text_edits: query.analysis.import_for(&item).map(import),
        kind: Some(match kinds(item.kind).0 {
            kind if client.knows_kind(KINDS, kind) => kind,
            _ => CompletionItemKind::FUNCTION,
        }),
        detail: item.detail,
        documentation: Some(client.completion_text(item.documentation)),
        text_edit: Some(TextEdit::new(range, item.word.clone()).into()),
        label: item.word,
        ..CompletionItem::default()
    });
    Ok(json!(items.collect::<Vec<_>>()))
}

fn kinds(kind: WordKind) -> (CompletionItemKind, SymbolKind) {
    match kind {
        WordKind::Keyword => (CompletionItemKind::KEYWORD, SymbolKind::NAMESPACE),
        WordKind::Instruction => (CompletionItemKind::OPERATOR, SymbolKind::OPERATOR),
        WordKind::Function => (CompletionItemKind::FUNCTION, SymbolKind::FUNCTION),
        WordKind::Type => (CompletionItemKind::CLASS, SymbolKind::CLASS),
        WordKind::Variable => (CompletionItemKind::VARIABLE, SymbolKind::VARIABLE),
        WordKind::Field => (CompletionItemKind::FIELD, SymbolKind::FIELD),
        WordKind::Constant => (CompletionItemKind::CONSTANT, SymbolKind::CONSTANT),
        WordKind::File => (CompletionItemKind::FILE, SymbolKind::FILE),
    }
}

fn signature_help(query: &Query<'_>) -> Answer {
    let Some(labels) = query.analysis.signatures(query.offset()?) else {
        return Ok(Value::Null);
    };
    let signatures: Value = labels
        .iter()
        .map(|label| json!({ "label": label }))
        .collect();
    Ok(json!({ "signatures": signatures }))
}

fn definition(query: &Query<'_>) -> Answer {
    let span = query.analysis.definition(query.offset()?);
    let in_library = || query.snapshot.library_location(span?);
    Ok(json!(
        span.and_then(|span| query.snapshot.location(span))
            .or_else(in_library)
    ))
}

fn symbols(query: &Query<'_>) -> Answer {
    const KINDS: &str = "/textDocument/documentSymbol/symbolKind/valueSet";
    let (client, text) = (
        &query.snapshot.workspace.client,
        &query.snapshot.document.text,
    );
    let takes_tree =
        client.supports("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport");
    let convert = |symbol: Symbol| {
        let kind = match kinds(symbol.kind).1 {
            kind if client.knows_kind(KINDS, kind) => kind,
            _ => SymbolKind::FUNCTION,
        };
        let mut converted = json!({ "name": symbol.name, "kind": kind });
        if takes_tree {
            converted["range"] = json!(text.range(symbol.span));
            converted["selectionRange"] = json!(text.range(symbol.name_span));
        } else {
            converted["location"] = json!(query.snapshot.location(symbol.span));
        }
        converted
    };
    Ok(query.analysis.symbols().into_iter().map(convert).collect())
}

/// A document with errors gets no edits and no complaint, since editors ask at every save.
fn formatting(query: &Query<'_>) -> Answer {
    let (document, request) = (query.snapshot.document, query.snapshot.request());
    let request = request.filter(|_| !document.is_view);
    let formatted = request.map(|request| document.kind.format(request, &mut Vec::new()));
    let Some(Formatted::Text(formatted)) = formatted else {
        return Ok(Value::Null);
    };
    let encoded = Encoding::of(document.text.content().as_bytes()).encode(&formatted);
    let edit = document.text.edit_to(&String::from_utf8_lossy(&encoded));
    Ok(json!(Vec::from_iter(edit)))
}
