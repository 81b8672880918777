//! The open documents, and the files around them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use indexmap::IndexMap;
use lsp_types::TextDocumentContentChangeEvent;

use super::client::Client;
use super::document::Document;
use super::message::{Params, ResponseError};
use super::text::Text;
use super::uri::{self, Uri};
use crate::languages;
use crate::source::{Loader, Sources};
use crate::tools::editor::FileKind;

/// The files on disk.
pub(crate) trait Files: Loader {
    /// The programs and instruction files at any depth in `folder`.
    fn sources_in(&self, folder: &Path) -> Vec<PathBuf>;

    /// A read-only file that holds the `text` of a built-in library, and whose path ends in `name`.
    fn copy_library(&self, name: &str, text: &str) -> Option<PathBuf>;

    /// Whether `path` is that of such a copy.
    fn is_library_copy(&self, path: &Path) -> bool;
}

pub(super) struct Workspace {
    pub(super) files: Arc<dyn Files>,
    pub(super) client: Client,
    pub(super) roots: Vec<PathBuf>,
    pub(super) macro_files: Vec<PathBuf>,
    /// In the order in which they were opened.
    documents: IndexMap<Uri, Document>,
}

impl Workspace {
    pub(super) fn new(files: Arc<dyn Files>, macro_files: Vec<PathBuf>) -> Workspace {
        Workspace {
            files,
            client: Client::default(),
            roots: Vec::new(),
            macro_files,
            documents: IndexMap::new(),
        }
    }

    /// The open documents that stand for files.
    pub(super) fn documents(&self) -> impl DoubleEndedIterator<Item = &Document> {
        self.documents.values().filter(|open| !open.is_view)
    }

    pub(super) fn document(&self, uri: &str) -> Option<&Document> {
        self.documents.get(uri)
    }

    /// The open document of the file that has this `identity`. Of two, the later stands for it.
    pub(super) fn document_at(&self, identity: &str) -> Option<&Document> {
        self.documents()
            .rfind(|open| self.files.identity(&open.path) == identity)
    }

    /// The URI of a resolved path. An editor knows the files under a root by the path that it gave
    /// for that root, which may pass through a link.
    pub(super) fn uri_of(&self, path: &str) -> Uri {
        let path = Path::new(path);
        let under = |root: &PathBuf| Some(root.join(path.strip_prefix(self.resolve(root)).ok()?));
        uri::from_path(self.roots.iter().find_map(under).as_deref().unwrap_or(path))
    }

    /// The resolved paths of the instruction files that every 6MAT program is given.
    pub(super) fn macro_paths(&self) -> impl Iterator<Item = String> {
        self.macro_files.iter().map(|path| self.resolve(path))
    }

    fn resolve(&self, path: &Path) -> String {
        self.files.resolve(&path.to_string_lossy())
    }

    pub(super) fn text(&self, content: &str) -> Text {
        Text::new(content, self.client.unit())
    }

    /// Starts to follow a document, unless it is in none of our languages.
    pub(super) fn open(&mut self, params: &Params) -> Result<(), ResponseError> {
        let (uri, content) = (params.uri()?, params.get::<String>("/textDocument/text")?);
        let viewed = uri::viewed_path(&uri);
        let is_view = viewed.is_some();
        let path = self.resolve(&uri::to_path(&uri).or(viewed).unwrap_or_else(|| {
            let root = self.roots.first().cloned().unwrap_or_default();
            root.join(uri.replace(std::path::is_separator, "_"))
        }));
        let language_id: Option<String> = params.get("/textDocument/languageId")?;
        let language = language_id.and_then(|id| languages::find(&id));
        let kind = match (FileKind::of(&uri::file_name(&uri)), language) {
            _ if self.macro_paths().any(|loaded| loaded == path) => FileKind::Instructions,
            (None | Some(FileKind::Program(_)), Some(language)) => FileKind::Program(language),
            (Some(kind), _) => kind,
            (None, None) => return Ok(()),
        };
        self.invalidate_dependants(&path);
        let mut document = Document::new(uri.clone(), path, kind, self.text(&content));
        document.version = params.get("/textDocument/version")?;
        document.is_view = is_view || self.files.is_library_copy(document.path.as_ref());
        self.documents.insert(uri, document);
        Ok(())
    }

    pub(super) fn change(&mut self, params: &Params) -> Result<(), ResponseError> {
        let Some(document) = self.documents.get_mut(&params.uri()?) else {
            return Ok(());
        };
        document.version = params.get("/textDocument/version")?;
        for change in params.get::<Vec<TextDocumentContentChangeEvent>>("/contentChanges")? {
            document.text.apply(change);
        }
        document.is_stale = true;
        let path = document.path.clone();
        self.invalidate_dependants(&path);
        Ok(())
    }

    pub(super) fn close(&mut self, uri: &str) {
        if let Some(document) = self.documents.shift_remove(uri) {
            self.invalidate_dependants(&document.path);
        }
    }

    fn invalidate_dependants(&mut self, path: &str) {
        let identity = self.files.identity(path);
        for document in self.documents.values_mut() {
            document.is_stale |= document.dependencies.contains(&identity);
        }
    }

    /// Has every document that uses another file checked again, since the disk has changed.
    pub(super) fn invalidate_all_dependants(&mut self) {
        for document in self.documents.values_mut() {
            document.is_stale |= !document.dependencies.is_empty();
        }
    }

    pub(super) fn stale_documents(&self) -> Vec<Uri> {
        let stale = self.documents().filter(|document| document.is_stale);
        stale.map(|document| document.uri.clone()).collect()
    }

    /// Records that a document has been checked, and which files that took.
    pub(super) fn mark_checked(&mut self, uri: &str, dependencies: BTreeSet<String>) {
        if let Some(document) = self.documents.get_mut(uri) {
            (document.is_stale, document.dependencies) = (false, dependencies);
        }
    }

    /// The sources that are not open: those in the workspace's folders or, if `near` is in none of
    /// those, in its own. Each is read only when it is reached.
    pub(super) fn saved_documents(&self, near: &Document) -> impl Iterator<Item = Document> {
        let own = Path::new(&near.path);
        let is_outside = !self
            .roots
            .iter()
            .any(|root| own.starts_with(self.resolve(root)));
        let folders = self.roots.iter().map(PathBuf::as_path);
        let paths: BTreeSet<_> = folders
            .chain(own.parent().filter(|_| is_outside))
            .flat_map(|folder| self.files.sources_in(folder))
            .map(|path| self.files.identity(&self.resolve(&path)))
            .collect();
        let paths = paths
            .into_iter()
            .filter(|path| self.document_at(path).is_none());
        paths.filter_map(|path| {
            let (sources, bytes) = (Sources::default(), self.files.read(&path).ok()?);
            let text = self.text(sources.text(sources.load(&path, bytes, &mut Vec::new())?));
            let (uri, kind) = (self.uri_of(&path), FileKind::of(path.as_ref())?);
            Some(Document::new(uri, path, kind, text))
        })
    }
}
