//! Finds, reads and parses every file of a program.

use rustc_hash::FxHashMap;

use super::syntax::{self, Tree};
use super::{codes, library};
use crate::backend::code::memory::Allowance;
use crate::backend::codes::COMPILING_MEMORY;
use crate::diagnostic::{Diagnostic, Label};
use crate::language::Request;
use crate::languages::loading::{Convention, FileSet, Opened, Target};
use crate::source::{FileId, Sources, Span};

const CONVENTION: Convention = Convention {
    code: codes::BAD_IMPORT,
    participle: "imported",
    extensions: &["7mat"],
    wrong_extension: "not a `.7mat` file",
    libraries: library::LIBRARIES,
    library_text: library::text,
};

/// A program, with all that it imports.
pub(super) struct Files<'a> {
    pub(super) sources: &'a Sources,
    /// Each comes after all that it imports, so the program's own is the last.
    pub(super) modules: Vec<Module<'a>>,
    /// The path in each `import`, and the file that it names.
    pub(super) imports: Vec<(Span, FileId)>,
    /// The memory that is left once the files have been parsed.
    pub(super) allowance: Allowance,
    set: FileSet<'a>,
}

/// One file.
pub(super) struct Module<'a> {
    pub(super) tree: Tree<'a>,
    /// The index of each module that it imports, once.
    pub(super) imports: Vec<usize>,
    /// Whether all of its imports could be followed.
    pub(super) is_complete: bool,
}

/// A module whose imports are being followed.
struct Open<'a> {
    module: Module<'a>,
    /// The path that the loader knows it by.
    path: String,
    followed: usize,
}

impl<'a> Files<'a> {
    pub(super) fn load(request: Request<'a>, diagnostics: &mut Vec<Diagnostic>) -> Files<'a> {
        let mut reader = Reader {
            files: Files {
                sources: request.sources,
                modules: Vec::new(),
                imports: Vec::new(),
                allowance: Allowance::of(request.sources),
                set: FileSet::new(request.sources, &CONVENTION),
            },
            open: Vec::new(),
            finished: FxHashMap::default(),
            is_out_of_memory: false,
            diagnostics,
        };
        reader.read_all(request.file);
        reader.files
    }

    /// The program's own file.
    pub(super) fn root(&self) -> &Module<'a> {
        self.modules.last().expect("a program has a file")
    }

    /// Adds to a `diagnostic` in another file the imports that lead there.
    pub(super) fn show_imports(&self, diagnostic: &mut Diagnostic) {
        let is_elsewhere = |label: &Label| label.span.file != self.root().tree.span.file;
        if diagnostic
            .primary
            .iter()
            .chain(&diagnostic.backtrace)
            .all(is_elsewhere)
        {
            self.set.routes.show(diagnostic, self.sources);
        }
    }
}

struct Reader<'a, 'b> {
    files: Files<'a>,
    /// Each imports the next.
    open: Vec<Open<'a>>,
    /// The index of each file's module.
    finished: FxHashMap<FileId, usize>,
    is_out_of_memory: bool,
    diagnostics: &'b mut Vec<Diagnostic>,
}

impl<'a> Reader<'a, '_> {
    fn read_all(&mut self, root: FileId) {
        let mut first = self.parse(root);
        if !first.module.tree.imports.is_empty() {
            first.path = self.files.set.add_given(root);
        }
        self.open.push(first);
        while let Some(mut current) = self.open.pop() {
            let Some(import) = current.module.tree.imports.get(current.followed) else {
                self.finish(current.module);
                continue;
            };
            current.followed += 1;
            let target = self
                .files
                .set
                .target(&import.path.text, import.path.span, &current.path);
            let importer = self.open.len();
            self.open.push(current);
            let target = target.map_err(|refusal| self.diagnostics.push(*refusal));
            if target.ok().and_then(|target| self.follow(target)).is_none() {
                self.open[importer].module.is_complete = false;
            }
        }
    }

    /// `None` means that an error was reported.
    fn follow(&mut self, target: Target) -> Option<()> {
        if self.is_out_of_memory {
            return None;
        }
        let opened = self.files.set.open(&target, self.diagnostics)?;
        self.files.imports.push((target.span, opened.file()));
        match opened {
            Opened::New(file) => {
                let (open, path) = (self.parse(file), target.path);
                self.open.push(Open { path, ..open });
            }
            Opened::Known(file) => match self.finished.get(&file) {
                Some(&module) => self.give_to_importer(module),
                None => {
                    self.diagnostics.push(self.circle(file, target.span));
                    return None;
                }
            },
        }
        Some(())
    }

    fn finish(&mut self, module: Module<'a>) {
        let index = self.files.modules.len();
        self.finished.insert(module.tree.span.file, index);
        self.files.modules.push(module);
        self.give_to_importer(index);
    }

    fn give_to_importer(&mut self, module: usize) {
        if let Some(importer) = self.open.last_mut()
            && !importer.module.imports.contains(&module)
        {
            importer.module.imports.push(module);
        }
    }

    fn circle(&self, file: FileId, import: Span) -> Diagnostic {
        let name = &self.files.sources.file(file).name;
        let diagnostic = Diagnostic::new(codes::BAD_IMPORT, format!("`{name}` imports itself"));
        match import.file == file {
            true => diagnostic
                .at(import, "this is the file's own path")
                .hint("remove the import"),
            false => diagnostic
                .at(import, "this closes a circle of imports")
                .hint("move what the files need of each other to a file that they all import"),
        }
    }

    fn parse(&mut self, file: FileId) -> Open<'a> {
        let (text, earlier) = (self.files.sources.text(file), self.diagnostics.len());
        let tree = syntax::parse(file, text, &mut self.files.allowance, self.diagnostics);
        self.is_out_of_memory |= self.diagnostics[earlier..]
            .iter()
            .any(|found| found.code == COMPILING_MEMORY);
        Open {
            module: Module {
                tree,
                imports: Vec::new(),
                is_complete: true,
            },
            path: String::new(),
            followed: 0,
        }
    }
}
