//! A document's diagnostics and their fixes, in the protocol's terms.

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString, Range, Uri,
};

use super::document::Snapshot;
use super::workspace::Workspace;
use crate::diagnostic::{Diagnostic, Label, Severity};

/// More than this would slow the editor down, and tell its user nothing new.
const MOST_DIAGNOSTICS: usize = 1000;

pub(super) struct Finding {
    pub(super) diagnostic: lsp_types::Diagnostic,
    pub(super) fix: Option<QuickFix>,
}

pub(super) struct QuickFix {
    pub(super) title: String,
    pub(super) location: Location,
    pub(super) replacement: String,
}

/// Checks the open document `uri`.
pub(super) fn of(workspace: &Workspace, uri: &Uri) -> Vec<Finding> {
    let Some(mut snapshot) = workspace.snapshot(uri) else {
        return Vec::new();
    };
    let mut diagnostics = std::mem::take(&mut snapshot.diagnostics);
    if let Some(request) = snapshot.request() {
        snapshot.document.kind.check(request, &mut diagnostics);
    }
    if diagnostics.len() > MOST_DIAGNOSTICS {
        diagnostics.sort_by_key(|diagnostic| !diagnostic.is_error());
        diagnostics.truncate(MOST_DIAGNOSTICS);
    }
    let unusable = snapshot.unusable.iter().map(|message| Finding {
        diagnostic: plain(Range::default(), Severity::Error, message.clone()),
        fix: None,
    });
    let found = diagnostics
        .iter()
        .filter_map(|found| finding(&snapshot, found));
    unusable.chain(found).collect()
}

/// A fault that lies in another file is shown at the call that led to it. With no such call, an
/// error is shown at the top of the document, which it spoils, and a warning is left out.
fn finding(snapshot: &Snapshot<'_>, found: &Diagnostic) -> Option<Finding> {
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
    let range = anchor.map_or_else(Range::default, |label| {
        snapshot.document.text.range(label.span)
    });
    let place = elsewhere.map(|label| format!("{}: ", snapshot.sources.location(label.span)));
    let others = labels().filter(|&label| Some(label) != anchor);
    let related: Vec<_> = others
        .filter_map(|label| related(snapshot, label))
        .collect();
    let message = place.unwrap_or_default() + &message(found);
    Some(Finding {
        diagnostic: lsp_types::Diagnostic {
            code: Some(NumberOrString::String(found.code.name.to_owned())),
            related_information: (!related.is_empty()).then_some(related),
            ..plain(range, found.severity, message)
        },
        fix: quick_fix(snapshot, found),
    })
}

fn plain(range: Range, severity: Severity, message: String) -> lsp_types::Diagnostic {
    lsp_types::Diagnostic {
        severity: Some(match severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Note => DiagnosticSeverity::INFORMATION,
        }),
        source: Some("sixmat".to_owned()),
        ..lsp_types::Diagnostic::new_simple(range, message)
    }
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

fn related(snapshot: &Snapshot<'_>, label: &Label) -> Option<DiagnosticRelatedInformation> {
    Some(DiagnosticRelatedInformation {
        location: snapshot.location(label.span)?,
        message: label.message.clone(),
    })
}

fn quick_fix(snapshot: &Snapshot<'_>, found: &Diagnostic) -> Option<QuickFix> {
    let fix = found.fix.as_ref()?;
    Some(QuickFix {
        title: found.hint.clone()?,
        location: snapshot.location(fix.span)?,
        replacement: fix.replacement.clone(),
    })
}
