//! The answers to requests about a document. Each is `None` where there is nothing to say.

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionParams, CodeActionResponse, CompletionItem,
    CompletionItemKind, CompletionParams, CompletionResponse, DocumentFormattingParams,
    DocumentSymbol, DocumentSymbolParams, DocumentSymbolResponse, Documentation,
    GotoDefinitionParams, GotoDefinitionResponse, Hover, HoverContents, HoverParams, MarkupContent,
    MarkupKind, SignatureHelp, SignatureHelpParams, SignatureInformation, SymbolKind,
    TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};

use super::document::Snapshot;
use super::findings::{self, Finding};
use super::workspace::Workspace;
use crate::language::Formatted;
use crate::language::editor::{self, Analysis, Completions, Symbol, WordKind};
use crate::source::Encoding;

/// Asks `question` about a place in a document.
fn at<T>(
    workspace: &Workspace,
    place: TextDocumentPositionParams,
    question: impl FnOnce(&Snapshot<'_>, &dyn Analysis, usize) -> Option<T>,
) -> Option<T> {
    let snapshot = workspace.snapshot(&place.text_document.uri)?;
    let offset = snapshot.document.text.offset(place.position);
    question(&snapshot, &*snapshot.analysis()?, offset)
}

fn markdown(value: String) -> MarkupContent {
    let kind = MarkupKind::Markdown;
    MarkupContent { kind, value }
}

pub(super) fn hover(workspace: &Workspace, params: HoverParams) -> Option<Hover> {
    let place = params.text_document_position_params;
    at(workspace, place, |snapshot, analysis, offset| {
        let editor::Hover {
            span,
            markdown: text,
        } = analysis.hover(offset)?;
        Some(Hover {
            contents: HoverContents::Markup(markdown(text)),
            range: Some(snapshot.document.text.range(span)),
        })
    })
}

pub(super) fn completion(
    workspace: &Workspace,
    params: CompletionParams,
) -> Option<CompletionResponse> {
    let place = params.text_document_position;
    at(workspace, place, |snapshot, analysis, offset| {
        let Completions { replaced, items } = analysis.completions(offset)?;
        let range = snapshot.document.text.range(replaced);
        let items = items.into_iter().map(|completion| CompletionItem {
            kind: Some(match completion.kind {
                WordKind::Instruction => CompletionItemKind::OPERATOR,
                WordKind::Function => CompletionItemKind::FUNCTION,
                WordKind::Keyword => CompletionItemKind::KEYWORD,
                WordKind::Type => CompletionItemKind::STRUCT,
                WordKind::Variable => CompletionItemKind::VARIABLE,
                WordKind::Field => CompletionItemKind::FIELD,
                WordKind::File => CompletionItemKind::FILE,
            }),
            detail: completion.detail,
            documentation: Some(Documentation::MarkupContent(markdown(
                completion.documentation,
            ))),
            text_edit: Some(TextEdit::new(range, completion.word.clone()).into()),
            label: completion.word,
            ..CompletionItem::default()
        });
        Some(CompletionResponse::Array(items.collect()))
    })
}

pub(super) fn signature_help(
    workspace: &Workspace,
    params: SignatureHelpParams,
) -> Option<SignatureHelp> {
    let place = params.text_document_position_params;
    let labels = at(workspace, place, |_, analysis, offset| {
        analysis.signatures(offset)
    })?;
    let signatures = labels.into_iter().map(|label| SignatureInformation {
        label,
        documentation: None,
        parameters: None,
        active_parameter: None,
    });
    Some(SignatureHelp {
        signatures: signatures.collect(),
        active_signature: None,
        active_parameter: None,
    })
}

pub(super) fn definition(
    workspace: &Workspace,
    params: GotoDefinitionParams,
) -> Option<GotoDefinitionResponse> {
    let place = params.text_document_position_params;
    at(workspace, place, |snapshot, analysis, offset| {
        Some(snapshot.location(analysis.definition(offset)?)?.into())
    })
}

pub(super) fn symbols(
    workspace: &Workspace,
    params: DocumentSymbolParams,
) -> Option<DocumentSymbolResponse> {
    let snapshot = workspace.snapshot(&params.text_document.uri)?;
    let (text, analysis) = (&snapshot.document.text, snapshot.analysis()?);
    #[expect(deprecated, reason = "the field has no default")]
    let convert = |symbol: Symbol| DocumentSymbol {
        name: symbol.name,
        detail: None,
        kind: match symbol.kind {
            WordKind::Keyword => SymbolKind::NAMESPACE,
            WordKind::Instruction => SymbolKind::OPERATOR,
            WordKind::Function => SymbolKind::FUNCTION,
            WordKind::Type => SymbolKind::STRUCT,
            WordKind::Variable => SymbolKind::VARIABLE,
            WordKind::Field => SymbolKind::FIELD,
            WordKind::File => SymbolKind::FILE,
        },
        tags: None,
        deprecated: None,
        range: text.range(symbol.span),
        selection_range: text.range(symbol.name_span),
        children: None,
    };
    let symbols = analysis.symbols().into_iter().map(convert);
    Some(DocumentSymbolResponse::Nested(symbols.collect()))
}

/// The fixes for the diagnostics on the lines that are asked about.
pub(super) fn quick_fixes(
    workspace: &Workspace,
    params: CodeActionParams,
) -> Option<CodeActionResponse> {
    let kinds = params.context.only;
    if kinds.is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX)) {
        return None;
    }
    let is_asked_for = |finding: &Finding| {
        let (found, asked) = (finding.diagnostic.range, params.range);
        found.start.line <= asked.end.line && asked.start.line <= found.end.line
    };
    let findings = findings::of(workspace, &params.text_document.uri).into_iter();
    let actions = findings.filter(is_asked_for).filter_map(action);
    Some(actions.map(Into::into).collect())
}

fn action(Finding { diagnostic, fix }: Finding) -> Option<CodeAction> {
    let fix = fix?;
    let edit = TextEdit::new(fix.location.range, fix.replacement);
    Some(CodeAction {
        title: fix.title,
        kind: Some(CodeActionKind::QUICKFIX),
        diagnostics: Some(vec![diagnostic]),
        edit: Some(WorkspaceEdit::new([(fix.location.uri, vec![edit])].into())),
        is_preferred: Some(true),
        ..CodeAction::default()
    })
}

/// A document with errors gets no edits and no complaint, since editors ask at every save.
pub(super) fn formatting(
    workspace: &Workspace,
    params: DocumentFormattingParams,
) -> Option<Vec<TextEdit>> {
    let snapshot = workspace.snapshot(&params.text_document.uri)?;
    let Formatted::Text(formatted) = snapshot
        .document
        .kind
        .format(snapshot.request()?, &mut Vec::new())
    else {
        return None;
    };
    let text = &snapshot.document.text;
    let encoded = Encoding::of(text.as_str().as_bytes()).encode(&formatted);
    Some(Vec::from_iter(text.edit_to(str::from_utf8(&encoded).ok()?)))
}
