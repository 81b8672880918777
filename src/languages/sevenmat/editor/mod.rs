//! What an editor can know about a 7MAT text, which may be half typed.
//!
//! The checker says what most names stand for, in every file of the program. In a statement that
//! does not parse, [`lookup`] works it out from the tokens.

mod comments;
mod completion;
mod hover;
mod lookup;
pub(crate) mod reference;
mod rename;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::rc::Rc;

use super::check::{self, Checked, Occurrence, Symbol};
use super::files::Files;
use super::library;
use super::syntax::{self, Rule, Token, Tree};
use super::typed::Program;
use crate::language::Request;
use crate::language::editor::{
    self, Analysis, Completion, Completions, Edit, Highlight, Hover, TokenClass, WordKind,
};
use crate::source::{FileId, Span};

/// One file, as part of a program.
pub(super) struct SourceAnalysis<'a> {
    whole: Rc<Whole<'a>>,
    /// An index into [`Files::modules`].
    module: usize,
    /// Without the comments.
    tokens: Rc<[Token<'a>]>,
    comments: Rc<[Token<'a>]>,
}

/// What the files of a program share.
struct Whole<'a> {
    request: Request<'a>,
    files: Files<'a>,
    checked: Checked,
    /// In source order.
    occurrences: Vec<Occurrence>,
    /// The tokens and the comments of each module that has been asked about.
    words: Vec<OnceCell<[Rc<[Token<'a>]>; 2]>>,
}

impl<'a> SourceAnalysis<'a> {
    pub(super) fn new(request: Request<'a>) -> Self {
        let files = Files::load(request, &mut Vec::new());
        let mut checked = check::check(&files, &mut Vec::new());
        let mut occurrences = std::mem::take(&mut checked.occurrences);
        occurrences.sort_by_key(|occurrence| occurrence.span);
        let count = files.modules.len();
        let whole = Whole {
            request,
            files,
            checked,
            occurrences,
            words: vec![OnceCell::new(); count],
        };
        Self::of_module(&Rc::new(whole), count - 1)
    }

    fn of_module(whole: &Rc<Whole<'a>>, module: usize) -> Self {
        let tree = &whole.files.modules[module].tree;
        let split = || {
            let all = syntax::tokens(tree.span.file, tree.text).into_iter();
            let parts: (Vec<_>, Vec<_>) = all.partition(|token| token.rule != Rule::comment);
            [parts.0.into(), parts.1.into()]
        };
        let [tokens, comments] = whole.words[module].get_or_init(split).clone();
        SourceAnalysis {
            whole: Rc::clone(whole),
            module,
            tokens,
            comments,
        }
    }

    /// Another file of the same program.
    fn of_file(&self, file: FileId) -> Option<Self> {
        let mut modules = self.whole.files.modules.iter();
        let module = modules.rposition(|module| module.tree.span.file == file)?;
        Some(Self::of_module(&self.whole, module))
    }

    fn tree(&self) -> &Tree<'a> {
        &self.whole.files.modules[self.module].tree
    }

    fn program(&self) -> &Program {
        &self.whole.checked.program
    }

    fn text(&self, span: Span) -> &'a str {
        self.whole.request.sources.text_at(span)
    }

    fn file_name(&self, file: FileId) -> &'a str {
        &self.whole.request.sources.file(file).name
    }

    fn is_library(&self, file: FileId) -> bool {
        library::text(self.file_name(file)).is_some()
    }

    /// The file that the string at `index` imports.
    fn imported(&self, index: usize) -> Option<FileId> {
        let mut imports = self.whole.files.imports.iter();
        let import = imports.find(|import| import.0 == self.tokens[index].span)?;
        Some(import.1)
    }

    fn class(&self, index: usize) -> Option<TokenClass> {
        let token = &self.tokens[index];
        Some(match token.rule {
            Rule::keyword => TokenClass::Keyword,
            Rule::scalar => TokenClass::Type,
            Rule::integer | Rule::truth | Rule::faulty_number => TokenClass::Number,
            Rule::string | Rule::unclosed_string | Rule::foreign_quotes => TokenClass::String,
            Rule::name => self.class_of_name(index),
            Rule::stray => return None,
            _ if "()[]{},.;".contains(token.text) => TokenClass::Punctuation,
            _ => TokenClass::Operator,
        })
    }

    fn class_of_name(&self, index: usize) -> TokenClass {
        use Symbol::*;
        let name = self.text_at(index);
        match (self.checked_symbol(index), self.text_before(index)) {
            (Some(Structure(_) | Enumeration(_) | TypeParameter(..)), _) => TokenClass::Type,
            (Some(Constant(_) | Enumerator(..)), _) => TokenClass::Number,
            (Some(Variable(_) | Field(..)), _) => TokenClass::Variable,
            (Some(Function(_)), _) | (None, "func") => TokenClass::Function,
            _ if self.is_language_word(index) && name == "Map" => TokenClass::Type,
            _ if self.is_language_word(index) => TokenClass::Keyword,
            (None, "struct" | "enum") => TokenClass::Type,
            _ if self.text_at(index + 1) != "(" => TokenClass::Variable,
            _ if check::Builtin::named(name).is_some() => TokenClass::BuiltIn,
            _ => TokenClass::Function,
        }
    }
}

impl Analysis for SourceAnalysis<'_> {
    fn highlights(&self) -> Vec<Highlight> {
        let code = (0..self.tokens.len()).map(|index| (self.tokens[index].span, self.class(index)));
        let comments = self.comments.iter();
        let comments = comments.map(|comment| (comment.span, Some(TokenClass::Comment)));
        let mut highlights: Vec<_> = code
            .chain(comments)
            .filter_map(|(span, class)| class.map(|class| Highlight { span, class }))
            .collect();
        highlights.sort_by_key(|highlight| highlight.span);
        highlights
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        self.describe_token(self.token_at(offset)?)
    }

    fn completions(&self, offset: usize) -> Option<Completions> {
        self.complete(offset)
    }

    fn import_for(&self, item: &Completion) -> Option<Edit> {
        let word = Some(&*item.word).filter(|_| item.kind == WordKind::Function)?;
        let library = reference::functions()
            .iter()
            .find(|function| function.name == word)?
            .library;
        self.unimported().find(|function| function.name == word)?;
        let (span, replacement) = check::import_edit(self.tree(), library);
        Some(Edit { span, replacement })
    }

    fn signatures(&self, offset: usize) -> Option<Vec<String>> {
        self.enclosing_call(offset).map(|form| vec![form])
    }

    fn definition(&self, offset: usize) -> Option<Span> {
        let index = self.token_at(offset)?;
        match self.imported(index) {
            Some(file) => Some(Span::new(file, 0..0)),
            None => self.declaration(self.symbol(index)?),
        }
    }

    fn references(&self, offset: usize) -> Vec<Span> {
        let symbol = self.token_at(offset).and_then(|index| self.symbol(index));
        symbol.map_or_else(Vec::new, |symbol| self.mentions(symbol))
    }

    fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<Edit>, String> {
        let symbol = self.token_at(offset).and_then(|index| self.symbol(index));
        self.renaming(
            symbol.ok_or("there is nothing here that can be renamed")?,
            new_name,
        )
    }

    fn included(&self) -> Vec<Box<dyn Analysis + '_>> {
        let modules = self.whole.files.modules.iter().enumerate();
        let others = modules.filter(|(index, module)| {
            *index != self.module && !self.is_library(module.tree.span.file)
        });
        others
            .map(|(index, _)| Box::new(Self::of_module(&self.whole, index)) as _)
            .collect()
    }

    fn symbols(&self) -> Vec<editor::Symbol> {
        let (tree, mut symbols) = (self.tree(), Vec::new());
        let mut add = |name_span, kind, span| {
            symbols.push(editor::Symbol {
                name: self.text(name_span).to_owned(),
                kind,
                name_span,
                span,
            });
        };
        for constant in &tree.constants {
            add(constant.name.span, WordKind::Constant, constant.span);
        }
        for enumeration in &tree.enumerations {
            add(enumeration.name.span, WordKind::Type, enumeration.span);
        }
        for structure in &tree.structures {
            add(structure.name.span, WordKind::Type, structure.span);
        }
        for global in &tree.globals {
            add(global.name.span, WordKind::Variable, global.span);
        }
        for function in &tree.functions {
            add(function.name.span, WordKind::Function, function.span);
        }
        for test in &tree.tests {
            let head = test.function.name.span.to(test.name.span);
            add(head, WordKind::Keyword, test.function.span);
        }
        symbols.sort_by_key(|symbol| symbol.span);
        symbols
    }
}
