//! References and renaming, across the files of the workspace.
//!
//! An [`Analysis`] knows a document and the files that it includes, but not those that include it.
//! So every other source that may have the same word is asked as well. Two of them mean the same
//! thing by it if their lists of references have a place in common, or both have one with a third.

use std::collections::{BTreeMap, HashSet};
use std::iter;

use lsp_server::ErrorCode;
use lsp_types::{Range, TextEdit};
use serde_json::json;

use super::document::Document;
use super::features::Query;
use super::message::{Answer, ResponseError};
use super::snapshot::{Location, Snapshot};
use super::uri::Uri;
use super::workspace::Workspace;
use crate::language::editor::{Analysis, TokenClass};
use crate::source::Span;

/// A source that has one of these words may bring together two files that share a name.
const JOINING_WORDS: [&str; 2] = ["include", "import"];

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

    /// The word itself. It may mean something only in the programs that include this document.
    fn word(&self) -> Option<Span> {
        let is_here = |span: &Span| (span.start..=span.end).contains(&(self.offset as u32));
        let unknown = || {
            let words = self.analysis.highlights().into_iter();
            let names = words.filter(|word| word.class == TokenClass::Function);
            names.map(|word| word.span).find(is_here)
        };
        self.local_references().find(is_here).or_else(unknown)
    }

    fn definition(&self) -> Option<Location> {
        self.locations(self.analysis.definition(self.offset)).next()
    }

    /// Calls `visit` with a mention of the same thing in each source that knows it, this one first.
    fn for_each_source(&self, mut visit: impl FnMut(&Mention<'_>)) {
        let references = self.references();
        if !references.is_empty() {
            visit(self);
        }
        let Some(word) = self.word() else { return };
        let Snapshot {
            workspace,
            document,
            sources,
            ..
        } = self.snapshot;
        let stem = stem(sources.text_at(word));
        let may_use_it = |other: &Document| {
            let text = other.text.content().to_lowercase();
            text.contains(&stem) || JOINING_WORDS.iter().any(|word| text.contains(word))
        };
        let saved: Vec<_> = workspace
            .saved_documents(document)
            .filter(may_use_it)
            .collect();
        let open = workspace
            .documents()
            .filter(|open| open.uri != document.uri && may_use_it(open));
        let mut others: Vec<_> = open
            .chain(&saved)
            .flat_map(|other| meanings(&Snapshot::new(workspace, other), &stem))
            .collect();
        let mut known: HashSet<_> = self
            .locations(references.into_iter().chain([word]))
            .map(place)
            .collect();
        loop {
            let same: Vec<_> = others
                .extract_if(.., |other| !known.is_disjoint(&other.places))
                .collect();
            if same.is_empty() {
                return;
            }
            for meaning in same {
                meaning.visit(workspace, &mut visit);
                known.extend(meaning.places);
            }
        }
    }
}

/// What every spelling of a name has in common. Case and a macro's mark may differ.
fn stem(name: &str) -> String {
    name.trim_end_matches('!').to_lowercase()
}

/// A range in a file, whatever that is called.
type Place = (String, Range);

fn place(location: Location) -> Place {
    (location.identity, location.range)
}

/// One thing that a word means in a source. It holds no analysis, since a workspace may be large.
struct Meaning<'a> {
    document: &'a Document,
    /// Where one mention is: 0 for the document, or else which of its included files, from 1.
    part: usize,
    offset: usize,
    places: HashSet<Place>,
}

impl Meaning<'_> {
    fn visit(&self, workspace: &Workspace, visit: &mut impl FnMut(&Mention<'_>)) {
        let snapshot = &Snapshot::new(workspace, self.document);
        for_each_part(snapshot, |part, analysis| {
            if part == self.part {
                visit(&Mention {
                    snapshot,
                    analysis,
                    offset: self.offset,
                });
            }
        });
    }
}

/// Calls `visit` with the number and the analysis of a document and of each file that it includes.
fn for_each_part(snapshot: &Snapshot<'_>, mut visit: impl FnMut(usize, &dyn Analysis)) {
    if let Some(whole) = snapshot.analysis() {
        for (number, part) in iter::once(&whole).chain(&whole.included()).enumerate() {
            visit(number, &**part);
        }
    }
}

/// Each thing that a word with the stem `wanted` means in a source.
fn meanings<'a>(snapshot: &Snapshot<'a>, wanted: &str) -> Vec<Meaning<'a>> {
    let (mut meanings, mut seen) = (Vec::new(), HashSet::new());
    for_each_part(snapshot, |part, analysis| {
        for span in analysis.highlights().iter().map(|word| word.span) {
            if seen.contains(&span) || stem(snapshot.sources.text_at(span)) != wanted {
                continue;
            }
            let offset = span.start as usize;
            let references = analysis.references(offset);
            let locations = references
                .iter()
                .filter_map(|&span| snapshot.location(span));
            meanings.push(Meaning {
                document: snapshot.document,
                part,
                offset,
                places: locations.map(place).collect(),
            });
            seen.extend(references);
        }
    });
    meanings
}

pub(super) fn list(query: &Query<'_>) -> Answer {
    let (mut places, mut declared) = (indexmap::IndexSet::new(), HashSet::new());
    Mention::of(query)?.for_each_source(|mention| {
        places.extend(mention.locations(mention.references()));
        declared.extend(
            mention
                .definition()
                .map(|found| (found.identity, found.range.start)),
        );
    });
    if query.params.get("/context/includeDeclaration").ok() == Some(false) {
        places.retain(|place| !declared.contains(&(place.identity.clone(), place.range.start)));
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
    let mut definition = mention.definition();
    if definition.is_none() && mention.references().is_empty() {
        mention.for_each_source(|other| definition = definition.take().or(other.definition()));
    }
    let document = query.snapshot.document;
    let word = definition.and(mention.word()).filter(|_| !document.is_view);
    Ok(json!(word.map(|word| document.text.range(word))))
}

/// Every edit or none: the new name must suit each program that uses the old one.
pub(super) fn rename(query: &Query<'_>) -> Answer {
    let (new_name, asked): (String, _) = (query.params.get("/newName")?, Mention::of(query)?);
    let (mut edits, mut refusal) = (indexmap::IndexMap::new(), None);
    asked.for_each_source(|mention| match edits_for(mention, &new_name) {
        Ok(found) => edits.extend(found),
        Err(reason) => drop(refusal.get_or_insert(reason)),
    });
    if query.snapshot.document.is_view {
        refusal = Some("this is a read-only view; rename in the file itself".to_owned());
    } else if edits.is_empty() {
        refusal = refusal.or_else(|| edits_for(&asked, &new_name).err());
    }
    if let Some(reason) = refusal {
        return Err(ResponseError::new(ErrorCode::RequestFailed, reason));
    }
    let mut changes: BTreeMap<Uri, Vec<TextEdit>> = BTreeMap::new();
    for (Location { uri, range, .. }, replacement) in edits {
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
