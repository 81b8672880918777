//! Diagnostics as people read them.

use std::io;

use codespan_reporting::diagnostic::{self as codespan, LabelStyle};
use codespan_reporting::term::{self, Config, WriteStyle};
use indexmap::IndexMap;

use super::excerpt::Excerpts;
use super::{Diagnostic, Label, Severity, visible};
use crate::source::{FileId, Sources};

/// Writes `diagnostic` with the source that it points at.
pub(crate) fn write(
    output: &mut (impl WriteStyle + ?Sized),
    sources: &Sources,
    diagnostic: &Diagnostic,
) -> io::Result<()> {
    let (excerpts, report) = lay_out(sources, diagnostic);
    term::emit_to_write_style(output, &Config::default(), &excerpts, &report)
        .map_err(io::Error::other)
}

/// What [`write`] gives, without colour.
pub(crate) fn to_string(sources: &Sources, diagnostic: &Diagnostic) -> String {
    let (excerpts, report) = lay_out(sources, diagnostic);
    let mut output = Vec::new();
    // Writing to memory cannot fail.
    let _ = term::emit_to_io_write(&mut output, &Config::default(), &excerpts, &report);
    String::from_utf8_lossy(&output).into_owned()
}

fn lay_out<'a>(
    sources: &'a Sources,
    diagnostic: &Diagnostic,
) -> (Excerpts<'a>, codespan::Diagnostic<usize>) {
    let severity = match diagnostic.severity {
        Severity::Error => codespan::Severity::Error,
        Severity::Warning => codespan::Severity::Warning,
        Severity::Note => codespan::Severity::Note,
    };
    let mut excerpts = Excerpts::default();
    let mut report = codespan::Diagnostic::new(severity)
        .with_code(diagnostic.code.name)
        .with_message(printable(&diagnostic.title));
    for group in label_groups(diagnostic) {
        let spans: Vec<_> = group.iter().map(|(_, label)| label.span).collect();
        let (id, ranges) = excerpts.add(sources, &spans);
        report.labels.extend(
            group
                .into_iter()
                .zip(ranges)
                .map(|((style, label), range)| {
                    codespan::Label::new(style, id, range).with_message(printable(&label.message))
                }),
        );
    }
    let hint = diagnostic.hint.iter().map(|hint| format!("hint: {hint}"));
    report.notes = diagnostic
        .notes
        .iter()
        .cloned()
        .chain(hint)
        .map(|note| printable(&note))
        .collect();
    (excerpts, report)
}

/// The labels, by the snippet that shows them: one for each file, and one for each backtrace step.
fn label_groups(diagnostic: &Diagnostic) -> impl Iterator<Item = Vec<(LabelStyle, &Label)>> {
    let primary = diagnostic
        .primary
        .iter()
        .map(|label| (LabelStyle::Primary, label));
    let related = diagnostic
        .related
        .iter()
        .map(|label| (LabelStyle::Secondary, label));
    let mut files: IndexMap<FileId, Vec<_>> = IndexMap::new();
    for (style, label) in primary.chain(related) {
        files
            .entry(label.span.file)
            .or_default()
            .push((style, label));
    }
    files
        .values_mut()
        .for_each(|group| group.sort_by_key(|(_, label)| label.span));
    let steps = diagnostic
        .backtrace
        .iter()
        .map(|label| vec![(LabelStyle::Secondary, label)]);
    files.into_values().chain(steps)
}

fn printable(message: &str) -> String {
    message
        .chars()
        .map(|character| {
            if character == '\n' {
                character
            } else {
                visible(character)
            }
        })
        .collect()
}
