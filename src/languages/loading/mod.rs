//! Finds and reads the files that a program names: by `INCLUDE` in 6MAT, and by `import` in 7MAT.

mod routes;
mod target;

use std::collections::HashMap;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Sources};
pub(super) use routes::Routes;
pub(super) use target::Target;

/// A loader may make up files without end.
const MAX_FILES: usize = 10_000;

/// What differs from language to language.
pub(super) struct Convention {
    /// The code of a path that cannot be followed.
    pub(super) code: &'static Code,
    /// What is done to a file, as in "included".
    pub(super) participle: &'static str,
    /// In lower case. The first is that of the language itself.
    pub(super) extensions: &'static [&'static str],
    /// What a message says of a file with any other.
    pub(super) wrong_extension: &'static str,
    /// The path and the text of each library that messages may suggest.
    pub(super) libraries: &'static [(&'static str, &'static str)],
    /// The text of any built-in library.
    pub(super) library_text: fn(&str) -> Option<&'static str>,
}

/// The files of one program, each read once however it is named.
pub(super) struct FileSet<'a> {
    sources: &'a Sources,
    convention: &'static Convention,
    /// By the loader's identity for them, or by the path of a library.
    known: HashMap<String, FileId>,
    pub(super) routes: Routes,
    given: Vec<FileId>,
    is_full: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Opened {
    New(FileId),
    Known(FileId),
}

impl Opened {
    pub(super) fn file(self) -> FileId {
        let (Opened::New(file) | Opened::Known(file)) = self;
        file
    }
}

impl<'a> FileSet<'a> {
    pub(super) fn new(sources: &'a Sources, convention: &'static Convention) -> Self {
        FileSet {
            sources,
            convention,
            known: HashMap::new(),
            routes: Routes::new(convention.participle),
            given: Vec::new(),
            is_full: false,
        }
    }

    /// Adds a file that the user named, and gives its resolved path.
    pub(super) fn add_given(&mut self, file: FileId) -> String {
        let loader = self.sources.loader();
        let path = loader.resolve(&self.sources.file(file).name);
        self.known.insert(loader.identity(&path), file);
        self.given.push(file);
        path
    }

    /// `None` means that an error was reported.
    pub(super) fn open(
        &mut self,
        target: &Target,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Opened> {
        let identity = match target.library {
            Some(_) => target.path.clone(),
            None => self.sources.loader().identity(&target.path),
        };
        if let Some(&file) = self.known.get(&identity) {
            return Some(Opened::Known(file));
        }
        if self.known.len() >= MAX_FILES {
            if !std::mem::replace(&mut self.is_full, true) {
                let diagnostic =
                    Diagnostic::new(self.convention.code, "a program may have only 10,000 files");
                diagnostics.push(
                    diagnostic
                        .at(target.span, "one too many")
                        .hint("merge some of them"),
                );
            }
            return None;
        }
        let file = self.read(target, diagnostics)?;
        self.known.insert(identity, file);
        if !self.given.contains(&file) {
            self.routes.add(file, target.span);
        }
        Some(Opened::New(file))
    }

    fn read(&self, target: &Target, diagnostics: &mut Vec<Diagnostic>) -> Option<FileId> {
        if let Some(text) = target.library {
            return Some(self.sources.add(&target.name, text.to_owned()));
        }
        let bytes = self.sources.loader().read(&target.path);
        let bytes = bytes
            .map_err(|error| diagnostics.push(self.unreadable(target, &error)))
            .ok()?;
        let earlier = diagnostics.len();
        let file = self.sources.load(&target.name, bytes, diagnostics);
        if file.is_none() {
            // A file that could not be decoded has no number by which to look up its route.
            for diagnostic in &mut diagnostics[earlier..] {
                diagnostic
                    .backtrace
                    .push(self.routes.step(&target.name, target.span));
            }
        }
        file
    }
}
