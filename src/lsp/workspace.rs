//! The open documents and the instruction files.

use std::path::{Path, PathBuf};

use indexmap::IndexMap;
use lsp_types::{
    DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, Uri,
};

use super::document::{Document, MacroOrigin, Snapshot};
use super::text::Text;
use super::uri;
use crate::languages;
use crate::source::Sources;
use crate::tools::editor::FileKind;

/// The files on disk.
pub(crate) trait Files {
    /// The bytes of a file, or a message that says why not.
    fn read(&self, path: &Path) -> Result<Vec<u8>, String>;

    /// The one absolute name of a file, which need not exist.
    fn canonical(&self, path: &Path) -> PathBuf;
}

pub(super) struct Workspace {
    files: Box<dyn Files>,
    /// By URI, in the order in which they were opened.
    documents: IndexMap<String, Document>,
    macro_files: Vec<PathBuf>,
}

impl Workspace {
    pub(super) fn new(files: Box<dyn Files>, macro_files: Vec<PathBuf>) -> Workspace {
        Workspace {
            files,
            documents: IndexMap::new(),
            macro_files,
        }
    }

    pub(super) fn macro_files(&self) -> &[PathBuf] {
        &self.macro_files
    }

    pub(super) fn add_macro_files(&mut self, paths: Vec<PathBuf>) {
        self.macro_files.extend(paths);
    }

    /// Starts to follow a document, unless it is in none of our languages.
    pub(super) fn open(&mut self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        let path = uri::to_path(&item.uri).map(|path| self.files.canonical(&path));
        let name = Path::new(item.uri.path().as_str());
        let is_loaded = |loaded: &PathBuf| Some(self.files.canonical(loaded)) == path;
        let kind = match (FileKind::of(name), languages::find(&item.language_id)) {
            _ if self.macro_files.iter().any(is_loaded) => FileKind::Instructions,
            (None | Some(FileKind::Program(_)), Some(language)) => FileKind::Program(language),
            (Some(kind), _) => kind,
            (None, None) => return,
        };
        let key = item.uri.as_str().to_owned();
        let document = Document {
            uri: item.uri,
            path,
            kind,
            text: Text::new(item.text),
            version: item.version,
            is_stale: true,
        };
        self.documents.insert(key, document);
        self.note_change(kind);
    }

    pub(super) fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(document) = self.documents.get_mut(params.text_document.uri.as_str()) else {
            return;
        };
        for change in params.content_changes {
            document.text.apply(change);
        }
        document.version = params.text_document.version;
        document.is_stale = true;
        let kind = document.kind;
        self.note_change(kind);
    }

    /// Stops following a document, and gives back its name.
    pub(super) fn close(&mut self, params: DidCloseTextDocumentParams) -> Uri {
        let uri = params.text_document.uri;
        if let Some(document) = self.documents.shift_remove(uri.as_str()) {
            self.note_change(document.kind);
        }
        uri
    }

    fn note_change(&mut self, kind: FileKind) {
        if matches!(kind, FileKind::Instructions) {
            self.forget_macro_files();
        }
    }

    /// Has every program that uses instruction files checked again.
    pub(super) fn forget_macro_files(&mut self) {
        for document in self.documents.values_mut() {
            document.is_stale |= document.is_6mat() && !self.macro_files.is_empty();
        }
    }

    /// The documents whose diagnostics are out of date, with their versions.
    pub(super) fn take_stale(&mut self) -> Vec<(Uri, i32)> {
        let documents = self.documents.values_mut();
        documents
            .filter_map(|document| {
                std::mem::take(&mut document.is_stale)
                    .then(|| (document.uri.clone(), document.version))
            })
            .collect()
    }

    /// The files of an open document as they now are. Instruction files are small, and are read
    /// afresh each time, since not every client says when they change.
    pub(super) fn snapshot(&self, uri: &Uri) -> Option<Snapshot<'_>> {
        let document = self.documents.get(uri.as_str())?;
        let (mut sources, mut diagnostics) = (Sources::default(), Vec::new());
        let name = document.path.as_deref().map_or(uri.to_string(), file_name);
        let mut snapshot = Snapshot {
            document,
            file: sources.load(&name, document.text.as_str().into(), &mut diagnostics),
            sources,
            macro_files: Vec::new(),
            macro_origins: Vec::new(),
            diagnostics,
            unusable: Vec::new(),
        };
        for path in self.macro_files.iter().filter(|_| document.is_6mat()) {
            if let Err(message) = self.load_macro_file(&self.files.canonical(path), &mut snapshot) {
                snapshot.unusable.push(message);
            }
        }
        Some(snapshot)
    }

    /// Adds an instruction file: the editor's text if it is open, saved or not.
    fn load_macro_file<'a>(
        &'a self,
        path: &Path,
        snapshot: &mut Snapshot<'a>,
    ) -> Result<(), String> {
        let mut documents = self.documents.values();
        let open = documents.find(|document| document.path.as_deref() == Some(path));
        let bytes = match open {
            Some(document) => document.text.as_str().into(),
            None => self.files.read(path)?,
        };
        let sources = &mut snapshot.sources;
        if let Some(file) = sources.load(&file_name(path), bytes, &mut snapshot.diagnostics) {
            let saved =
                || MacroOrigin::Disk(uri::from_path(path), Text::new(sources.text(file).into()));
            snapshot
                .macro_origins
                .push(open.map_or_else(saved, MacroOrigin::Editor));
            snapshot.macro_files.push(file);
        }
        Ok(())
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}
