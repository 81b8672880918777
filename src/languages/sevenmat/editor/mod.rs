//! What an editor can know about a 7MAT text, which may be half typed.
//!
//! The checker says what most names stand for. In a statement that does not parse, [`lookup`] works
//! it out from the tokens.

mod completion;
mod hover;
mod lookup;
pub(crate) mod reference;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use super::check::{self, Builtin, Occurrence, Symbol};
use super::codes;
use super::files::Files;
use super::syntax::{self, Rule, Token, Tree};
use super::typed::Program;
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::language::editor::{
    self, Analysis, Completions, Edit, Highlight, Hover, TokenClass, WordKind,
};
use crate::source::Span;

pub(super) struct SourceAnalysis<'a> {
    request: Request<'a>,
    tree: Tree<'a>,
    declarations: FxHashMap<Symbol, Span>,
    program: Program,
    /// In source order.
    occurrences: Vec<Occurrence>,
    /// Without the comments.
    tokens: Vec<Token<'a>>,
    comments: Vec<Token<'a>>,
    /// How many names are declared twice.
    clashes: usize,
}

fn is_clash(diagnostic: &&Diagnostic) -> bool {
    diagnostic.code == codes::NAME_TAKEN
}

impl<'a> SourceAnalysis<'a> {
    pub(super) fn new(request: Request<'a>) -> Self {
        let mut diagnostics = Vec::new();
        let mut files = Files::load(request, &mut diagnostics);
        let mut checked = check::check(&files, &mut diagnostics);
        let tree = files.modules.pop().expect("a program has a file").tree;
        checked
            .occurrences
            .sort_by_key(|occurrence| occurrence.span);
        let (comments, tokens) = syntax::tokens(request.file, request.text())
            .into_iter()
            .partition(|token| token.rule == Rule::comment);
        SourceAnalysis {
            request,
            tree,
            declarations: checked.declarations,
            program: checked.program,
            occurrences: checked.occurrences,
            tokens,
            comments,
            clashes: diagnostics.iter().filter(is_clash).count(),
        }
    }

    fn class(&self, index: usize) -> Option<TokenClass> {
        let token = &self.tokens[index];
        Some(match token.rule {
            Rule::keyword => TokenClass::Keyword,
            Rule::scalar => TokenClass::Type,
            Rule::integer | Rule::truth | Rule::faulty_number => TokenClass::Number,
            Rule::string | Rule::unclosed_string | Rule::foreign_quotes => TokenClass::String,
            Rule::name => match (self.text_before(index), self.text_at(index + 1)) {
                ("struct", _) => TokenClass::Type,
                (_, "(") if Builtin::named(token.text).is_some() => TokenClass::BuiltIn,
                ("func", _) | (_, "(") => TokenClass::Function,
                _ => TokenClass::Variable,
            },
            Rule::stray => return None,
            _ if "()[]{},.;".contains(token.text) => TokenClass::Punctuation,
            _ => TokenClass::Operator,
        })
    }

    /// The error that the text would gain if a name were written over `spans`.
    fn clash(&self, spans: &[Span], name: &str) -> Option<String> {
        let (mut text, mut end) = (String::new(), 0);
        for span in spans {
            text.extend([&self.tree.text[end..span.start as usize], name]);
            end = span.end as usize;
        }
        text += &self.tree.text[end..];
        let mut diagnostics = Vec::new();
        let sources = self.request.sources;
        let file = sources.add(&sources.file(self.request.file).name, text);
        let files = Files::load(
            Request {
                file,
                ..self.request
            },
            &mut diagnostics,
        );
        check::check(&files, &mut diagnostics);
        let clashes = diagnostics.iter().filter(is_clash).count();
        (clashes > self.clashes).then(|| format!("the name `{name}` is taken"))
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

    fn signatures(&self, offset: usize) -> Option<Vec<String>> {
        self.enclosing_call(offset).map(|form| vec![form])
    }

    fn definition(&self, offset: usize) -> Option<Span> {
        self.declaration(self.symbol(self.token_at(offset)?)?)
    }

    fn references(&self, offset: usize) -> Vec<Span> {
        let found = self.token_at(offset);
        let Some((at, symbol)) = found.and_then(|at| Some((at, self.symbol(at)?))) else {
            return Vec::new();
        };
        let name = self.tokens[at].text;
        (0..self.tokens.len())
            .filter(|&index| self.tokens[index].text == name && self.symbol(index) == Some(symbol))
            .map(|index| self.tokens[index].span)
            .collect()
    }

    fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<Edit>, String> {
        match self.token_at(offset).and_then(|index| self.symbol(index)) {
            None => return Err("there is nothing here that can be renamed".to_owned()),
            Some(Symbol::Builtin(builtin)) => {
                return Err(format!("`{}` is built in", builtin.name()));
            }
            Some(Symbol::Function(function)) if self.program.main == Some(function) => {
                return Err("a program starts at `main`, so it must keep its name".to_owned());
            }
            Some(_) => {}
        }
        let words = syntax::tokens(self.tree.span.file, new_name);
        if !matches!(words[..], [word] if word.rule == Rule::name && word.text == new_name) {
            return Err(format!("`{new_name}` cannot be a name"));
        }
        let spans = self.references(offset);
        let edit = |&span| Edit {
            span,
            replacement: new_name.to_owned(),
        };
        let clash = self.clash(&spans, new_name);
        clash.map_or_else(|| Ok(spans.iter().map(edit).collect()), Err)
    }

    fn symbols(&self) -> Vec<editor::Symbol> {
        let symbol = |name: syntax::Name<'_>, kind, span| editor::Symbol {
            name: name.text.to_owned(),
            kind,
            name_span: name.span,
            span,
        };
        let mut symbols = Vec::new();
        for structure in &self.tree.structures {
            symbols.push(symbol(structure.name, WordKind::Type, structure.span));
        }
        for global in &self.tree.globals {
            symbols.push(symbol(global.name, WordKind::Variable, global.span));
        }
        for function in &self.tree.functions {
            symbols.push(symbol(function.name, WordKind::Function, function.span));
        }
        symbols.sort_by_key(|symbol| symbol.span);
        symbols
    }
}
