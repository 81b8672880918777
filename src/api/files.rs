//! A program's files, decoded.

use std::sync::Arc;

use super::{Diagnostic, Report};
use crate::diagnostic;
use crate::language::Request;
use crate::source::{FileId, Loader, Sources};

/// A clone shares the text, so that a result can outlive the program that it came from.
#[derive(Clone)]
pub(super) struct Files {
    pub(super) sources: Arc<Sources>,
    pub(super) name: String,
    /// `None` if this or an instruction file could not be decoded.
    file: Option<FileId>,
    macro_files: Vec<FileId>,
    /// What decoding found.
    decoding: Vec<diagnostic::Diagnostic>,
}

impl Files {
    pub(super) fn new(name: &str, bytes: Vec<u8>) -> Files {
        Files::with_sources(Sources::default(), name, bytes)
    }

    fn with_sources(sources: Sources, name: &str, bytes: Vec<u8>) -> Files {
        let mut decoding = Vec::new();
        Files {
            file: sources.load(name, bytes, &mut decoding),
            sources: Arc::new(sources),
            name: name.to_owned(),
            macro_files: Vec::new(),
            decoding,
        }
    }

    pub(super) fn add_macros(&mut self, name: &str, bytes: Vec<u8>) {
        match self.sources.load(name, bytes, &mut self.decoding) {
            Some(file) => self.macro_files.push(file),
            None => self.file = None,
        }
    }

    /// Earlier results that share the sources keep them, and the program takes a copy.
    pub(super) fn set_loader(&mut self, loader: Arc<dyn Loader>) {
        if let Some(sources) = Arc::get_mut(&mut self.sources) {
            return sources.set_loader(loader);
        }
        let Some(request) = self.request() else {
            return;
        };
        let mut sources = Sources::default();
        sources.set_loader(loader);
        sources.set_memory_limit(self.sources.memory_limit());
        let mut copy = Files::with_sources(sources, &self.name, request.text().into());
        for &file in &self.macro_files {
            let file = self.sources.file(file);
            copy.add_macros(&file.name, file.text.clone().into());
        }
        *self = copy;
    }

    pub(super) fn request(&self) -> Option<Request<'_>> {
        Some(Request {
            sources: &self.sources,
            file: self.file?,
            macro_files: &self.macro_files,
        })
    }

    /// Does `work`, unless a file could not be decoded, and reports on both.
    pub(super) fn report<'a, T>(
        &'a self,
        work: impl FnOnce(Request<'a>, &mut Vec<diagnostic::Diagnostic>) -> Option<T>,
    ) -> Report<T> {
        let mut found = self.decoding.clone();
        let value = self.request().and_then(|request| work(request, &mut found));
        let found = found.into_iter();
        Report {
            value,
            diagnostics: found
                .map(|found| Diagnostic::new(&self.sources, found))
                .collect(),
            file_name: self.name.clone(),
        }
    }
}
