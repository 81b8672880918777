//! A document's diagnostics and their fixes, in the protocol's terms.

use std::path::Path;

use lsp_types::{DiagnosticSeverity, Range, TextEdit};
use serde::Serialize;
use serde_json::json;

use super::client::Client;
use super::message::{Answer, Params};
use super::snapshot::{Location, Snapshot};
use crate::diagnostic::{Diagnostic, Label, Severity};
use crate::source::Position;

/// More than this would slow the editor down, and tell its user nothing new.
const MOST_DIAGNOSTICS: usize = 1000;

/// A diagnostic as it is published.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Published {
    range: Range,
    severity: DiagnosticSeverity,
    #[serde(skip_serializing_if = "Option::is_none")]
    code: Option<&'static str>,
    source: &'static str,
    message: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related_information: Vec<Related>,
    #[serde(skip)]
    fix: Option<QuickFix>,
}

#[derive(Serialize)]
struct Related {
    location: Location,
    message: String,
}

struct QuickFix {
    title: String,
    location: Location,
    replacement: String,
}

impl Published {
    fn new(range: Range, severity: Severity, message: String) -> Published {
        Published {
            range,
            severity: match severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Note => DiagnosticSeverity::INFORMATION,
            },
            code: None,
            source: "sixmat",
            message,
            related_information: Vec::new(),
            fix: None,
        }
    }
}

/// Checks a document.
pub(super) fn check(snapshot: &Snapshot<'_>) -> Vec<Published> {
    let mut diagnostics = snapshot.diagnostics.clone();
    if let Some(request) = snapshot.request() {
        snapshot.document.kind.check(request, &mut diagnostics);
    }
    if diagnostics.len() > MOST_DIAGNOSTICS {
        diagnostics.sort_by_key(|diagnostic| !diagnostic.is_error());
        diagnostics.truncate(MOST_DIAGNOSTICS);
    }
    let at_top =
        |message: &String| Published::new(Range::default(), Severity::Error, message.clone());
    let found = diagnostics
        .iter()
        .filter_map(|found| convert(snapshot, found));
    snapshot
        .unreadable
        .iter()
        .map(at_top)
        .chain(found)
        .collect()
}

/// A fault that lies in another file is shown at the call or include that led to it. With none, an
/// error is shown at the top of the document, which it spoils, and a warning is left out.
fn convert(snapshot: &Snapshot<'_>, found: &Diagnostic) -> Option<Published> {
    let labels = || {
        found
            .primary
            .iter()
            .chain(&found.backtrace)
            .chain(&found.related)
    };
    let anchor = labels().find(|label| Some(label.span.file) == snapshot.file);
    let elsewhere = found
        .primary
        .as_ref()
        .filter(|&primary| Some(primary) != anchor);
    if anchor.is_none() && elsewhere.is_some() && !found.is_error() {
        return None;
    }
    let range = anchor.map(|label| snapshot.document.text.range(label.span));
    let place = elsewhere.map(|label| place(snapshot, label));
    let message = place.unwrap_or_default() + &message(found);
    let mut published = Published::new(range.unwrap_or_default(), found.severity, message);
    published.code = Some(found.code.name);
    published.fix = quick_fix(snapshot, found);
    for label in labels().filter(|&label| Some(label) != anchor) {
        add_related(snapshot, label, Some(label) == elsewhere, &mut published);
    }
    Some(published)
}

/// The title, and below it the label, the notes and the hint.
fn message(found: &Diagnostic) -> String {
    let label = found.primary.iter().map(|label| label.message.clone());
    let notes = found.notes.iter().map(|note| format!("note: {note}"));
    let hint = found.hint.iter().map(|hint| format!("hint: {hint}"));
    let details = label
        .chain(notes)
        .chain(hint)
        .filter(|line| !line.is_empty());
    details.fold(found.title.clone(), |message, line| message + "\n" + &line)
}

/// `NAME:LINE:COLUMN: `, without the file's folder.
fn place(snapshot: &Snapshot<'_>, label: &Label) -> String {
    let file = snapshot.sources.file(label.span.file);
    let Position { line, column } = file.position(label.span.start as usize);
    let name = Path::new(&file.name).file_name().unwrap_or_default();
    format!("{}:{line}:{column}: ", name.display())
}

/// Links to `label` or, for a client that shows no links, adds it to the message.
fn add_related(snapshot: &Snapshot<'_>, label: &Label, is_in_message: bool, to: &mut Published) {
    let Some(location) = snapshot.location(label.span) else {
        return;
    };
    let message = label.message.clone();
    if snapshot
        .workspace
        .client
        .supports("/textDocument/publishDiagnostics/relatedInformation")
    {
        to.related_information.push(Related { location, message });
    } else if !is_in_message {
        to.message += &format!("\n{}{message}", place(snapshot, label));
    }
}

fn quick_fix(snapshot: &Snapshot<'_>, found: &Diagnostic) -> Option<QuickFix> {
    let fix = found.fix.as_ref()?;
    Some(QuickFix {
        title: found.hint.clone()?,
        location: snapshot.location(fix.span)?,
        replacement: fix.replacement.clone(),
    })
}

/// The fixes for those of a document's `diagnostics` that are on the lines asked about.
pub(super) fn code_actions(client: &Client, diagnostics: &[Published], params: &Params) -> Answer {
    let asked: Range = params.get("/range")?;
    let kinds: Option<Vec<String>> = params.get("/context/only")?;
    let is_wanted = |kind: &String| kind == "quickfix" || kind.is_empty();
    if !client.takes_code_actions() || kinds.is_some_and(|kinds| !kinds.iter().any(is_wanted)) {
        return Ok(json!([]));
    }
    let actions = diagnostics.iter().filter_map(|diagnostic| {
        let Range { start, end } = diagnostic.range;
        let is_asked_for = start.line <= asked.end.line && asked.start.line <= end.line;
        let fix = diagnostic.fix.as_ref().filter(|_| is_asked_for)?;
        let edit = TextEdit::new(fix.location.range, fix.replacement.clone());
        let mut action = json!({
            "title": fix.title,
            "kind": "quickfix",
            "diagnostics": [diagnostic],
            "edit": { "changes": { &fix.location.uri: [edit] } },
        });
        if client.supports("/textDocument/codeAction/isPreferredSupport") {
            action["isPreferred"] = json!(true);
        }
        Some(action)
    });
    Ok(actions.collect())
}
