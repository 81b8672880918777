//! References and renaming, across the files of the workspace.
//!
//! An [`Analysis`] knows a document and the files that it includes, but not those that include it.
//! So every other source that has the same word is asked as well. Two of them mean the same thing
//! by it if their lists of references have a place in common.

use std::collections::{BTreeMap, HashSet};

use lsp_server::ErrorCode;
use lsp_types::TextEdit;
use serde_json::{Value, json};

use super::document::Document;
use super::features::Query;
use super::message::{Answer, ResponseError};
use super::snapshot::{Location, Snapshot};
use super::uri::Uri;
use crate::language::editor::Analysis;
use crate::source::Span;

/// A word in some document.
struct Mention<'a> {
    snapshot: &'a Snapshot<'a>,
    analysis: &'a dyn Analysis,
    offset: usize,
}

impl<'a> Mention<'a> {
    fn of(query: &Query<'a>) -> Result<Mention<'a>, ResponseError> {
        Ok(Mention {
            snapshot: query.snapshot,
            analysis: query.analysis,
            offset: query.offset()?,
        })
    }

    fn references(&self) -> Vec<Span> {
        self.analysis.references(self.offset)
    }

    fn locations(&self, spans: impl IntoIterator<Item = Span>) -> impl Iterator<Item = Location> {
        spans
            .into_iter()
            .filter_map(|span| self.snapshot.location(span))
    }

    /// The references in this document alone.
    fn local_references(&self) -> impl Iterator<Item = Span> {
        let references = self.references().into_iter();
        references.filter(|span| Some(span.file) == self.snapshot.file)
    }

    /// The word itself, if it names anything.
    fn word(&self) -> Option<Span> {
        let mut references = self.local_references();
        references.find(|span| (span.start..=span.end).contains(&(self.offset as u32)))
    }

    /// Calls `visit` with this mention, and with one of the same thing in each other source.
    fn for_each_source(&self, mut visit: impl FnMut(&Mention<'_>)) {
        visit(self);
        let Some(word) = self.word() else { return };
        let Snapshot {
            workspace,
            document,
            sources,
            ..
        } = self.snapshot;
        let search = Search {
            stem: stem(&sources.text(word.file)[word.range()]),
            known: self.locations(self.references()).collect(),
        };
        let mut search_in = |other: &Document| {
            if other.text.content().to_lowercase().contains(&search.stem) {
                search.run(&Snapshot::new(workspace, other), &mut visit);
            }
        };
        workspace
            .documents()
            .filter(|open| open.uri != document.uri)
            .for_each(&mut search_in);
        workspace
            .saved_documents(document)
            .for_each(|saved| search_in(&saved));
    }
}

/// What every spelling of a name has in common. Case and a macro's mark may differ.
fn stem(name: &str) -> String {
    name.trim_end_matches('!').to_lowercase()
}

/// What is looked for in another source.
struct Search {
    stem: String,
    known: HashSet<Location>,
}

impl Search {
    fn run(&self, snapshot: &Snapshot<'_>, visit: &mut impl FnMut(&Mention<'_>)) {
        let Some(analysis) = snapshot.analysis() else {
            return;
        };
        let mut ruled_out = HashSet::new();
        for span in analysis.highlights().iter().map(|word| word.span) {
            let text = &snapshot.sources.text(span.file)[span.range()];
            if ruled_out.contains(&span) || stem(text) != self.stem {
                continue;
            }
            let mention = Mention {
                snapshot,
                analysis: &*analysis,
                offset: span.start as usize,
            };
            let references = mention.references();
            if mention
                .locations(references.clone())
                .any(|place| self.known.contains(&place))
            {
                return visit(&mention);
            }
            ruled_out.extend(references);
        }
    }
}

pub(super) fn list(query: &Query<'_>) -> Answer {
    let mention = Mention::of(query)?;
    let mut places = indexmap::IndexSet::new();
    mention.for_each_source(|other| places.extend(other.locations(other.references())));
    if query.params.get("/context/includeDeclaration").ok() == Some(false) {
        for declared in mention.locations(query.analysis.definition(mention.offset)) {
            places.retain(|place| {
                place.uri != declared.uri || place.range.start != declared.range.start
            });
        }
    }
    Ok(json!(Vec::from_iter(places)))
}

pub(super) fn highlight(query: &Query<'_>) -> Answer {
    let (mention, text) = (Mention::of(query)?, &query.snapshot.document.text);
    let ranges = mention.local_references().map(|span| text.range(span));
    Ok(ranges.map(|range| json!({ "range": range })).collect())
}

/// The word to rename, if it is defined in a file of the user's.
pub(super) fn prepare_rename(query: &Query<'_>) -> Answer {
    let mention = Mention::of(query)?;
    let definition = mention
        .locations(query.analysis.definition(mention.offset))
        .next();
    Ok(match definition.and(mention.word()) {
        Some(word) => json!(query.snapshot.document.text.range(word)),
        None => Value::Null,
    })
}

/// Every edit or none: the new name must suit each program that uses the old one.
pub(super) fn rename(query: &Query<'_>) -> Answer {
    let new_name: String = query.params.get("/newName")?;
    let (mut edits, mut refusal) = (indexmap::IndexMap::new(), None);
    Mention::of(query)?.for_each_source(|mention| match edits_for(mention, &new_name) {
        Ok(found) => edits.extend(found),
        Err(reason) => drop(refusal.get_or_insert(reason)),
    });
    if let Some(reason) = refusal {
        return Err(ResponseError::new(ErrorCode::RequestFailed, reason));
    }
    let mut changes: BTreeMap<Uri, Vec<TextEdit>> = BTreeMap::new();
    for (Location { uri, range }, replacement) in edits {
        changes
            .entry(uri)
            .or_default()
            .push(TextEdit::new(range, replacement));
    }
    Ok(json!({ "changes": changes }))
}

fn edits_for(mention: &Mention<'_>, new_name: &str) -> Result<Vec<(Location, String)>, String> {
    let edits = mention
        .analysis
        .rename(mention.offset, new_name)?
        .into_iter();
    edits
        .map(|edit| Some((mention.snapshot.location(edit.span)?, edit.replacement)))
        .collect::<Option<_>>()
        .ok_or_else(|| "this name is used in a file that is built into sixmat".to_owned())
}
