//! An open document, and the snapshot of its files from which a request is answered.

use std::path::PathBuf;

use lsp_types::{Location, Uri};

use super::text::Text;
use crate::diagnostic::Diagnostic;
use crate::language::editor::Analysis;
use crate::language::{Language, Request};
use crate::languages::sixmat::SixMat;
use crate::source::{FileId, Sources, Span};
use crate::tools::editor::FileKind;

/// A file that the editor has open.
pub(super) struct Document {
    pub(super) uri: Uri,
    /// Canonical. A document that was never saved has none.
    pub(super) path: Option<PathBuf>,
    pub(super) kind: FileKind,
    pub(super) text: Text,
    pub(super) version: i32,
    /// Whether its diagnostics must be published again.
    pub(super) is_stale: bool,
}

impl Document {
    pub(super) fn is_6mat(&self) -> bool {
        matches!(self.kind, FileKind::Program(language) if language.name() == SixMat.name())
    }
}

/// A document and its instruction files, decoded.
pub(super) struct Snapshot<'a> {
    pub(super) document: &'a Document,
    pub(super) sources: Sources,
    /// `None` if the document could not be decoded.
    pub(super) file: Option<FileId>,
    pub(super) macro_files: Vec<FileId>,
    pub(super) macro_origins: Vec<MacroOrigin<'a>>,
    /// What decoding found.
    pub(super) diagnostics: Vec<Diagnostic>,
    /// A message for each instruction file that could not be used.
    pub(super) unusable: Vec<String>,
}

/// Where the text of an instruction file came from.
pub(super) enum MacroOrigin<'a> {
    Editor(&'a Document),
    Disk(Option<Uri>, Text),
}

impl Snapshot<'_> {
    pub(super) fn request(&self) -> Option<Request<'_>> {
        Some(Request {
            sources: &self.sources,
            file: self.file?,
            macro_files: &self.macro_files,
        })
    }

    /// What is known of the document.
    pub(super) fn analysis(&self) -> Option<Box<dyn Analysis + '_>> {
        Some(self.document.kind.analyze(self.request()?))
    }

    /// Where the editor can find `span`. The built-in instructions are in no file that it can open.
    pub(super) fn location(&self, span: Span) -> Option<Location> {
        let (uri, text) = if Some(span.file) == self.file {
            (&self.document.uri, &self.document.text)
        } else {
            let index = self
                .macro_files
                .iter()
                .position(|&file| file == span.file)?;
            match &self.macro_origins[index] {
                MacroOrigin::Editor(document) => (&document.uri, &document.text),
                MacroOrigin::Disk(uri, text) => (uri.as_ref()?, text),
            }
        };
        Some(Location::new(uri.clone(), text.range(span)))
    }
}
