//! A document and the files that it uses, as they are at one moment.

use std::cell::{OnceCell, RefCell};
use std::collections::{BTreeSet, HashMap};
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lsp_types::Range;
use ropey::Rope;
use serde::Serialize;

use super::document::Document;
use super::text::Text;
use super::uri::{self, Uri};
use super::workspace::{Files, Workspace};
use crate::diagnostic::Diagnostic;
use crate::language::editor::Analysis;
use crate::language::{Language, Request};
use crate::languages::sixmat::SixMat;
use crate::languages::sixmat::library::PREFIX;
use crate::source::{FileId, Loader, Sources, Span};
use crate::tools::editor::FileKind;

/// A range in a file that the editor can open.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub(super) struct Location {
    pub(super) uri: Uri,
    pub(super) range: Range,
    /// The same for all the names of the file.
    #[serde(skip)]
    pub(super) identity: String,
}

/// What one request is answered from. Files on disk are read afresh for each, since not every
/// client says when they change.
pub(super) struct Snapshot<'a> {
    pub(super) workspace: &'a Workspace,
    pub(super) document: &'a Document,
    pub(super) sources: Sources,
    /// `None` if the document could not be decoded.
    pub(super) file: Option<FileId>,
    macro_files: Vec<FileId>,
    /// What decoding found.
    pub(super) diagnostics: Vec<Diagnostic>,
    /// A message for each instruction file that could not be read.
    pub(super) unreadable: Vec<String>,
    overlay: Arc<Overlay>,
    /// Each file in which a place has been asked for.
    located: RefCell<HashMap<FileId, Option<Located>>>,
}

/// A file that the editor can open.
struct Located {
    uri: Uri,
    identity: String,
    /// The text that was read, if the file is not open.
    saved: OnceCell<Text>,
}

impl<'a> Snapshot<'a> {
    pub(super) fn new(workspace: &'a Workspace, document: &'a Document) -> Snapshot<'a> {
        let open = workspace
            .documents()
            .map(|open| (workspace.files.identity(&open.path), open.text.share()));
        let overlay = Arc::new(Overlay {
            disk: Arc::clone(&workspace.files),
            open: open.collect(),
            requested: Mutex::default(),
        });
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        sources.set_loader(overlay.clone());
        let mut snapshot = Snapshot {
            workspace,
            document,
            file: sources.load(
                &document.path,
                document.text.content().into(),
                &mut diagnostics,
            ),
            sources,
            macro_files: Vec::new(),
            diagnostics,
            unreadable: Vec::new(),
            overlay,
            located: RefCell::default(),
        };
        if !matches!(document.kind, FileKind::Program(language) if language.name() != SixMat.name())
        {
            snapshot.load_macro_files();
        }
        snapshot
    }

    fn load_macro_files(&mut self) {
        let paths = self.workspace.macro_paths();
        for path in paths.filter(|path| *path != self.document.path) {
            match self.overlay.read(&path) {
                Ok(bytes) => {
                    self.macro_files
                        .extend(self.sources.load(&path, bytes, &mut self.diagnostics))
                }
                Err(error) => self
                    .unreadable
                    .push(format!("cannot read `{path}`: {error}")),
            }
        }
    }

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

    /// The other files that have been asked for so far.
    pub(super) fn dependencies(&self) -> BTreeSet<String> {
        self.overlay.requested().clone()
    }

    /// Where the editor can find `span`. What is built into sixmat is in no file that it can open.
    pub(super) fn location(&self, span: Span) -> Option<Location> {
        let mut located = self.located.borrow_mut();
        let file = located
            .entry(span.file)
            .or_insert_with(|| self.locate(span.file));
        let file = file.as_ref()?;
        let read = || self.workspace.text(self.sources.text(span.file));
        let own = (Some(span.file) == self.file).then_some(self.document);
        let open = own.or_else(|| self.workspace.document(&file.uri));
        let text = open.map_or_else(|| file.saved.get_or_init(read), |open| &open.text);
        Some(Location {
            uri: file.uri.clone(),
            range: text.range(span),
            identity: file.identity.clone(),
        })
    }

    /// Where the editor can find a `span` of a built-in library, in a copy that is made for it.
    pub(super) fn library_location(&self, span: Span) -> Option<Location> {
        let file = self.sources.file(span.file);
        let extension = match self.document.kind {
            _ if !file.name.starts_with(PREFIX) => return None,
            FileKind::Program(language) => language.name(),
            FileKind::Instructions => SixMat.name(),
        };
        let name = format!("{}.{}", file.name, extension.to_lowercase());
        let uri = uri::from_path(&self.workspace.files.copy_library(&name, &file.text)?);
        Some(Location {
            range: self.workspace.text(&file.text).range(span),
            identity: uri.clone(),
            uri,
        })
    }

    fn locate(&self, file: FileId) -> Option<Located> {
        let (workspace, overlay) = (self.workspace, &self.overlay);
        let identity = overlay.identity(&overlay.resolve(&self.sources.file(file).name));
        let open = if Some(file) == self.file {
            Some(self.document)
        } else if overlay.requested().contains(&identity) {
            workspace.document_at(&identity)
        } else {
            return None;
        };
        let uri = open.map_or_else(|| workspace.uri_of(&identity), |open| open.uri.clone());
        let is_view = open.is_some_and(|open| open.is_view);
        Some(Located {
            identity: if is_view { uri.clone() } else { identity },
            uri,
            saved: OnceCell::new(),
        })
    }
}

/// Loads the editor's text of a file that is open, saved or not, and any other from disk.
struct Overlay {
    disk: Arc<dyn Files>,
    /// These two know a file by its [identity](Loader::identity).
    open: HashMap<String, Rope>,
    requested: Mutex<BTreeSet<String>>,
}

impl Overlay {
    fn requested(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.requested
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

impl Loader for Overlay {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        let identity = self.identity(path);
        self.requested().insert(identity.clone());
        match self.open.get(&identity) {
            Some(text) => Ok(text.to_string().into()),
            None => self.disk.read(path),
        }
    }

    fn resolve(&self, path: &str) -> String {
        self.disk.resolve(path)
    }

    fn identity(&self, resolved: &str) -> String {
        self.disk.identity(resolved)
    }
}
