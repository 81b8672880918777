//! What to say about a name that means nothing where it is used.

use super::names::{Space, is_exported};
use super::{Builtin, Checker};
use crate::diagnostic::{Diagnostic, suggestion};
use crate::languages::sevenmat::syntax::{Name, Tree, foreign_word, out_of_range};
use crate::languages::sevenmat::{codes, library};
use crate::source::Span;

/// Each search for a near name reads every name, so only this many are made.
const MOST_SUGGESTIONS: usize = 50;

/// Functions of other languages, and the library's for the same job.
const LIBRARY_WORDS: &[(&[&str], &str)] = &[
    (&["strip"], "trim"),
    (&["sorted", "qsort"], "sort"),
    (&["reversed"], "reverse"),
    (&["startswith", "startsWith"], "starts_with"),
    (&["endswith", "endsWith"], "ends_with"),
    (&["tolower", "to_lower", "lowercase"], "lower"),
    (&["toupper", "to_upper", "uppercase"], "upper"),
    (&["isdigit"], "is_digit"),
    (&["isalpha", "is_alpha"], "is_letter"),
    (&["isspace"], "is_space"),
    (&["splitlines"], "lines"),
    (&["indexOf"], "index_of"),
    (&["heappush"], "heap_push"),
    (&["heappop"], "heap_pop"),
    (&["isqrt"], "sqrt"),
];

impl<'a> Checker<'a, '_> {
    pub(super) fn unknown_name<T>(&mut self, space: Space, name: Name<'a>) -> Option<T> {
        let diagnostic = self.unknown(space.noun(), name)?;
        let diagnostic = match space {
            _ if !self.may_suggest() => diagnostic,
            Space::Value => self.unknown_variable(diagnostic, name),
            Space::Function => self.unknown_function(diagnostic, name),
            Space::Structure if self.is_visible(Space::Enumeration, name.text) => diagnostic.hint(
                format!("it is an enumeration, so write `enum {}`", name.text),
            ),
            Space::Enumeration if self.is_visible(Space::Structure, name.text) => diagnostic.hint(
                format!("it is a structure, so write `struct {}`", name.text),
            ),
            _ => self.with_near_name(diagnostic, space, name, []),
        };
        self.refuse(diagnostic)
    }

    pub(super) fn may_suggest(&mut self) -> bool {
        self.names.suggestions += 1;
        self.names.suggestions <= MOST_SUGGESTIONS
    }

    /// `None` if a fault, or a file that could not be read, may have declared the name.
    pub(super) fn unknown(&self, what: &str, name: Name<'a>) -> Option<Diagnostic> {
        let modules = &self.files.modules;
        let module = &modules[self.context.module];
        let mut seen = module
            .imports
            .iter()
            .map(|&import| &modules[import])
            .chain([module]);
        let is_excused = !module.is_complete
            || seen.any(|seen| seen.tree.is_refused || seen.tree.excused.contains(name.text));
        let title = format!("there is no {what} `{}`", name.text);
        let diagnostic = Diagnostic::new(codes::UNKNOWN_NAME, title);
        (!is_excused).then(|| diagnostic.at(name.span, format!("unknown {what}")))
    }

    fn unknown_variable(&self, diagnostic: Diagnostic, name: Name<'a>) -> Diagnostic {
        let text = name.text;
        if let Some(ended) = self.ended_variable(text) {
            diagnostic
                .related(ended, "this one ends with its block")
                .hint("declare it before that block")
        } else if self.is_visible(Space::Function, text) || Builtin::named(text).is_some() {
            diagnostic.hint(format!(
                "`{text}` is a function; call it with `{text}(...)`"
            ))
        } else if self.is_visible(Space::Enumeration, text) {
            diagnostic.hint(format!(
                "the values of `enum {text}` are written by their names alone"
            ))
        } else if matches!(text, "default" | "_") && self.context.constant.is_some() {
            diagnostic.fix(
                "the last block of a `match` is `else { ... }`",
                name.span,
                "else",
            )
        } else if let Some(truth @ ("TRUE" | "FALSE")) = foreign_word(text) {
            diagnostic.fix(format!("write `{truth}`"), name.span, truth)
        } else {
            let hint = format!("declare it before its first use, as in `Int {text};`");
            self.with_near_name(
                diagnostic.hint(hint),
                Space::Value,
                name,
                self.variables.local_names(),
            )
        }
    }

    fn unknown_function(&self, diagnostic: Diagnostic, name: Name<'a>) -> Diagnostic {
        let text = name.text;
        let synonym = LIBRARY_WORDS.iter().find(|entry| entry.0.contains(&text));
        if let Some(diagnostic) = out_of_range(name) {
            diagnostic
        } else if let Some(function) = library::find(text) {
            self.with_import(diagnostic, &function)
        } else if let Some(function) = synonym.and_then(|entry| library::find(entry.1)) {
            diagnostic.hint(format!(
                "`{}` has `{}`",
                function.library, function.signature
            ))
        } else if matches!(text, "printf" | "println" | "puts" | "putchar" | "write") {
            diagnostic.hint(r#"write `print "text", value, "\n";`"#)
        } else if matches!(text, "substr" | "substring" | "slice") {
            diagnostic.hint("a part of a string or a list is written `x[from:to]`")
        } else if text == "range" {
            diagnostic.hint("count with `for (Int i = 0; i < n; i += 1) { ... }`")
        } else if let Some(word) = foreign_word(text) {
            diagnostic.fix(format!("write `{word}`"), name.span, word)
        } else if self.variables.is_local(text) || self.is_visible(Space::Value, text) {
            diagnostic.hint(format!(
                "`{text}` is a variable; an element is `{text}[index]`"
            ))
        } else if self.is_visible(Space::Structure, text) {
            diagnostic.hint(format!(
                "a structure is written by its fields: `struct {text} value = {{ field: 1 }};`"
            ))
        } else {
            let builtins = Builtin::ALL
                .map(Builtin::name)
                .into_iter()
                .chain(["Int", "Str"]);
            self.with_near_name(diagnostic, Space::Function, name, builtins)
        }
    }

    /// Adds the fix that imports a function of the library.
    fn with_import(&self, diagnostic: Diagnostic, function: &library::Function) -> Diagnostic {
        let (span, line) = import_edit(self.tree(), function.library);
        diagnostic
            .note(format!("the library has `{}`", function.signature))
            .fix(format!("add `{}`", line.trim_end()), span, line)
    }

    /// Points at the file that has the name and does not give it, or else suggests a near name.
    fn with_near_name(
        &self,
        diagnostic: Diagnostic,
        space: Space,
        name: Name<'a>,
        others: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        let mut modules = self.names.modules.iter();
        if let Some(symbol) = modules.find_map(|declared| declared.get(&(space, name.text))) {
            let declaration = self.names.declarations[symbol];
            let file = &self.files.sources.file(declaration.file).name;
            return diagnostic
                .related(declaration, "another file declares it")
                .hint(match is_exported(space, name.text) {
                    true => format!(
                        "a file sees only what it imports itself, so import `{file}` here too"
                    ),
                    false => {
                        "a file keeps to itself its `main`, and each name that starts with `_`"
                            .to_owned()
                    }
                });
        }
        let visible = self
            .visible_names()
            .filter(|visible| visible.0 == space)
            .map(|visible| visible.1);
        suggest(diagnostic, name, others.into_iter().chain(visible))
    }
}

/// Where the `import` of a library goes, and its text.
pub(crate) fn import_edit(tree: &Tree<'_>, library: &str) -> (Span, String) {
    let (offset, ending) = match tree.imports.first() {
        Some(first) => (first.span.start as usize, "\n"),
        None => (after_heading(tree.text), "\n\n"),
    };
    let line = format!("import \"{library}\";{ending}");
    (tree.span.part(offset..offset), line)
}

/// The offset after the comment that a file starts with, if a blank line sets that apart.
fn after_heading(text: &str) -> usize {
    let comments = text
        .split_inclusive('\n')
        .take_while(|line| line.starts_with("//"));
    let end = comments.map(str::len).sum();
    if text[end..].starts_with('\n') {
        end + 1
    } else {
        0
    }
}

pub(super) fn suggest<'a>(
    diagnostic: Diagnostic,
    name: Name<'_>,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    match suggestion::nearest(name.text, candidates) {
        Some(near) => diagnostic.fix(format!("did you mean `{near}`?"), name.span, near),
        None => diagnostic,
    }
}
