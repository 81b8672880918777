//! Finds, reads and parses every file of a program.

use sixmat_runtime::stack::with_stack;

use super::rules::Rules;
use super::syntax::{self, Argument, Bracket, Item, ItemKind, Operand, Tree};
use super::value::Value;
use super::{codes, library};
use crate::backend::code::memory::Allowance;
use crate::backend::codes::COMPILING_MEMORY;
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::languages::loading::{Convention, FileSet, Opened, Routes, Target};
use crate::source::{FileId, Span};

const CONVENTION: Convention = Convention {
    code: codes::BAD_INCLUDE,
    participle: "included",
    extensions: &["6mat", "g"],
    wrong_extension: "neither a `.6mat` nor a `.g` file",
    libraries: library::LIBRARIES,
    library_text: library::text,
};

/// A program, with all that it includes.
pub(crate) struct Files {
    /// The program, and then each included 6MAT file.
    pub(crate) trees: Vec<(FileId, Tree)>,
    /// The included instruction files, and then those that the request names.
    pub(crate) rule_files: Vec<FileId>,
    /// The path in each `INCLUDE`, and the file that it names.
    pub(crate) includes: Vec<(Span, FileId)>,
    /// Whether every included file could be read.
    pub(crate) is_complete: bool,
    /// The memory that is left once the files have been parsed.
    pub(crate) allowance: Allowance,
    routes: Routes,
}

impl Files {
    pub(crate) fn load(request: Request<'_>, diagnostics: &mut Vec<Diagnostic>) -> Files {
        let mut reader = Reader {
            request,
            diagnostics,
            files: Files {
                trees: Vec::new(),
                rule_files: Vec::new(),
                includes: Vec::new(),
                is_complete: true,
                allowance: Allowance::of(request.sources),
                routes: Routes::default(),
            },
            set: FileSet::new(request.sources, &CONVENTION),
            waiting: Vec::new(),
        };
        reader.read_all();
        reader.files.rule_files.extend(request.macro_files);
        reader.files.routes = reader.set.routes;
        reader.files
    }

    /// Adds to `diagnostic` the includes that lead to the innermost file that it shows.
    pub(super) fn show_includes(&self, diagnostic: &mut Diagnostic, request: Request<'_>) {
        self.routes.show(diagnostic, request.sources);
    }
}

struct Reader<'a, 'b> {
    request: Request<'a>,
    diagnostics: &'b mut Vec<Diagnostic>,
    files: Files,
    set: FileSet<'a>,
    /// The includes that are yet to be followed, the next one last.
    waiting: Vec<Target>,
}

impl Reader<'_, '_> {
    fn read_all(&mut self) {
        let paths = self.parse(self.request.file);
        if paths.is_empty() {
            return;
        }
        for &file in self.request.macro_files {
            self.set.add_given(file);
        }
        let program = self.set.add_given(self.request.file);
        self.queue(paths, &program);
        while let Some(target) = self.waiting.pop() {
            let Some(opened) = self.set.open(&target, self.diagnostics) else {
                self.files.is_complete = false;
                continue;
            };
            self.files.includes.push((target.span, opened.file()));
            match opened {
                Opened::Known(_) => {}
                Opened::New(file) if target.extension == "g" => self.files.rule_files.push(file),
                Opened::New(file) => {
                    let paths = self.parse(file);
                    self.queue(paths, &target.path);
                }
            }
        }
    }

    /// Queues the `paths` that are written in the file at `includer`.
    fn queue(&mut self, paths: Vec<(String, Span)>, includer: &str) {
        for (written, span) in paths.into_iter().rev() {
            match self.set.target(&written, span, includer) {
                Ok(target) => self.waiting.push(target),
                Err(diagnostic) => {
                    self.diagnostics.push(*diagnostic);
                    self.files.is_complete = false;
                }
            }
        }
    }

    /// Parses a 6MAT file, and gives the paths that it includes.
    fn parse(&mut self, file: FileId) -> Vec<(String, Span)> {
        let mut found = Vec::new();
        let text = self.request.sources.text(file);
        let mut tree = syntax::parse(file, text, &mut self.files.allowance, &mut found);
        if found.iter().any(|fault| fault.code == COMPILING_MEMORY) {
            self.files.is_complete = false;
            self.waiting.clear();
        }
        if file != self.request.file {
            found.retain(|diagnostic| diagnostic.is_error() || is_in_definition(diagnostic, &tree));
        }
        self.diagnostics.append(&mut found);
        let mut paths = Vec::new();
        if has_include(&tree.items) && !self.has_own_include(file, &tree) {
            self.take_includes(&mut tree.items, &mut paths);
        }
        self.files.trees.push((file, tree));
        paths
    }

    /// Whether `INCLUDE` in `file` is a macro of that file, or an instruction of the program's.
    fn has_own_include(&self, file: FileId, tree: &Tree) -> bool {
        let has_rule = || {
            let rules = Rules::load(
                self.request.sources,
                self.request.macro_files,
                &mut Vec::new(),
            );
            ["INCLUDE", "INCLUDE!"]
                .iter()
                .any(|name| rules.find(name, false).is_some())
        };
        let defines_it = |item: &Item| matches!(&item.kind, ItemKind::Define(signature) if signature.name.text.trim_end_matches('!') == "INCLUDE");
        any_outer_item(&tree.items, &defines_it) || file == self.request.file && has_rule()
    }

    fn take_includes(&mut self, items: &mut [Item], paths: &mut Vec<(String, Span)>) {
        for item in items {
            match &mut item.kind {
                ItemKind::Call(call) if call.word() == "INCLUDE" && call.comma().is_none() => {
                    if let [
                        Argument {
                            operand: Operand::Value(Value::String(path)),
                            span,
                        },
                    ] = &call.arguments[..]
                    {
                        paths.push((path.as_str().to_owned(), *span));
                    } else {
                        let diagnostic = Diagnostic::new(
                            codes::BAD_INCLUDE,
                            "`INCLUDE` takes one path, in double quotes",
                        )
                        .at(item.span, "expected one string")
                        .hint("write `INCLUDE \"file.6mat\"`, once for each file");
                        self.diagnostics.push(diagnostic);
                        self.files.is_complete = false;
                    }
                    item.kind = ItemKind::Include;
                }
                ItemKind::Body(body) if body.bracket == Bracket::Group => {
                    with_stack(|| self.take_includes(&mut body.items, paths));
                }
                _ => {}
            }
        }
    }
}

fn has_include(items: &[Item]) -> bool {
    any_outer_item(
        items,
        &|item| matches!(&item.kind, ItemKind::Call(call) if call.word() == "INCLUDE"),
    )
}

/// Whether `test` holds for an item at the top level, where a group makes no difference.
fn any_outer_item(items: &[Item], test: &dyn Fn(&Item) -> bool) -> bool {
    items.iter().any(|item| match &item.kind {
        ItemKind::Body(body) if body.bracket == Bracket::Group => {
            with_stack(|| any_outer_item(&body.items, test))
        }
        _ => test(item),
    })
}

/// Whether `diagnostic` is about a macro of `tree`. The rest of an included file is not taken.
fn is_in_definition(diagnostic: &Diagnostic, tree: &Tree) -> bool {
    let offset = diagnostic
        .primary
        .as_ref()
        .map_or(0, |primary| primary.span.start);
    let before = &tree.items[..tree.items.partition_point(|item| item.span.start <= offset)];
    let mut last_two = before.iter().rev().take(2);
    last_two.any(|item| matches!(item.kind, ItemKind::Define(_)))
}
