//! What may be written next.

use rustc_hash::FxHashSet;

use super::SourceAnalysis;
use super::lookup::is_word;
use super::reference::{self, WORDS, Word};
use crate::language::editor::{Completion, Completions, WordKind};
use crate::languages::sevenmat::check::Symbol;
use crate::languages::sevenmat::syntax::{Rule, Token};
use crate::languages::sevenmat::{library, limits};

/// What the innermost braces or the statement hold.
#[derive(Clone, Copy, PartialEq)]
enum Context {
    /// Outside every function, or in the head of one.
    Items,
    Fields,
    Enumerators,
    Statements,
    Value,
}

fn offer_word(word: &Word) -> Completion {
    Completion {
        word: word.name.to_owned(),
        kind: word.kind,
        detail: Some(word.form.to_owned()),
        documentation: word.markdown(),
    }
}

fn offer_function(function: &library::Function) -> Completion {
    Completion {
        word: function.name.to_owned(),
        kind: WordKind::Function,
        detail: Some(format!("{}, from {}", function.signature, function.library)),
        documentation: reference::describe_function(function),
    }
}

fn offer_library(&(path, _): &(&str, &str)) -> Completion {
    Completion {
        word: path.to_owned(),
        kind: WordKind::File,
        detail: None,
        documentation: reference::introduction(path),
    }
}

/// Whether what is typed at `offset` goes into a comment or a literal.
fn swallows(token: &Token<'_>, offset: usize) -> bool {
    let range = token.span.range();
    match token.rule {
        Rule::string => range.start < offset && offset < range.end,
        Rule::comment | Rule::unclosed_string | Rule::integer | Rule::faulty_number => {
            range.start < offset && offset <= range.end
        }
        _ => false,
    }
}

fn kind_of(symbol: Symbol) -> WordKind {
    match symbol {
        Symbol::Variable(_) => WordKind::Variable,
        Symbol::Constant(_) | Symbol::Enumerator(..) => WordKind::Constant,
        Symbol::Function(_) | Symbol::Builtin(_) => WordKind::Function,
        Symbol::Field(..) => WordKind::Field,
        Symbol::Structure(_) | Symbol::Enumeration(_) | Symbol::TypeParameter(..) => WordKind::Type,
    }
}

impl SourceAnalysis<'_> {
    pub(super) fn complete(&self, offset: usize) -> Option<Completions> {
        let count = self.count_before(offset);
        let mut tokens = self.comments.iter().chain(self.tokens[..count].last());
        if let Some(token) = tokens.find(|token| swallows(token, offset)) {
            let path = token.text.strip_prefix('"')?.trim_end_matches(['"', ';']);
            return (self.text_before(count - 1) == "import").then(|| Completions {
                replaced: token.span.part(1..1 + path.len()),
                items: library::LIBRARIES.iter().map(offer_library).collect(),
            });
        }
        let typed = self.token_at(offset);
        let (index, replaced) = match typed.filter(|&index| is_word(&self.tokens[index])) {
            Some(index) => (index, self.tokens[index].span),
            None => (count, self.tree().span.part(offset..offset)),
        };
        let items = self.offers(index, replaced.start);
        Some(Completions { replaced, items })
    }

    /// What may stand after `index` tokens, at `offset`.
    fn offers(&self, index: usize, offset: u32) -> Vec<Completion> {
        if let Some(owner) = self.owner_of_field(index, limits::NESTING) {
            return self.offer_all(self.fields(owner));
        }
        let (context, known) = (self.context(index), self.top_level());
        match (
            self.text_before(index),
            self.text_before(index.saturating_sub(1)),
        ) {
            ("struct", _) => {
                self.offer_all(known.filter(|found| matches!(found, Symbol::Structure(_))))
            }
            ("enum", _) => {
                self.offer_all(known.filter(|found| matches!(found, Symbol::Enumeration(_))))
            }
            // A field of something unknown, or a new name.
            ("." | "func" | "const", _) | (_, "struct" | "enum") => Vec::new(),
            _ if context == Context::Enumerators => Vec::new(),
            _ if index > 0 && self.tokens[index - 1].rule == Rule::scalar => Vec::new(),
            _ => self.general_offers(index, offset, context),
        }
    }

    fn general_offers(&self, index: usize, offset: u32, context: Context) -> Vec<Completion> {
        let previous = self.text_before(index);
        let starts = |wanted| context == wanted && ";{}".contains(previous);
        let has_values = matches!(context, Context::Statements | Context::Value);
        let head = self.opener(index).map(|opener| self.text_before(opener));
        let fits = |word: &&Word| match (word.kind, word.name) {
            (_, "struct" | "enum" | "Map") => {
                starts(Context::Statements) || !has_values || head == Some("for") && previous == "("
            }
            (WordKind::Type, _) => true,
            (WordKind::Function, _) | (_, "TRUE" | "FALSE") => has_values,
            (_, "func" | "import" | "const" | "test") => starts(Context::Items),
            (_, "ref") => head.is_some_and(|head| head != "for") && matches!(previous, "(" | ","),
            (_, "in") => head == Some("for") && self.tokens[index - 1].rule == Rule::name,
            (_, "if") if previous == "else" => true,
            (_, "else") => context == Context::Statements && previous == "}",
            _ => starts(Context::Statements),
        };
        let mut seen = FxHashSet::default();
        let visible = self.visible(offset).filter(|&symbol| match symbol {
            Symbol::TypeParameter(..) => true,
            _ if !has_values || kind_of(symbol) == WordKind::Type => false,
            _ => seen.insert((matches!(symbol, Symbol::Function(_)), self.name_of(symbol))),
        });
        let mut items = self.offer_all(visible);
        let is_hidden =
            |word: &Word| word.kind == WordKind::Function && seen.contains(&(true, word.name));
        let words = WORDS.iter().filter(fits).filter(|word| !is_hidden(word));
        items.extend(words.map(offer_word));
        if has_values {
            items.extend(self.unimported().map(offer_function));
        }
        items
    }

    /// Where the token at `index` stands.
    fn context(&self, index: usize) -> Context {
        let (mut open, mut is_function, mut is_initialiser) = (Vec::new(), false, false);
        for (at, token) in self.tokens[..index].iter().enumerate() {
            match token.text {
                "func" => (open, is_function, is_initialiser) = (Vec::new(), true, false),
                "{" if self.opens_value(at) => open.push(Context::Value),
                "{" => open.push(match self.text_before(at.saturating_sub(1)) {
                    _ if std::mem::take(&mut is_function) => Context::Statements,
                    "struct" => Context::Fields,
                    "enum" => Context::Enumerators,
                    _ => Context::Statements,
                }),
                "}" => drop(open.pop()),
                "=" | ";" => is_initialiser = token.text == "=" && open.is_empty(),
                _ => {}
            }
        }
        let outside = if is_initialiser {
            Context::Value
        } else {
            Context::Items
        };
        open.pop().unwrap_or(outside)
    }

    fn offer_all(&self, symbols: impl Iterator<Item = Symbol>) -> Vec<Completion> {
        let offer = |symbol| Completion {
            word: self.name_of(symbol).to_owned(),
            kind: kind_of(symbol),
            detail: Some(self.heading(symbol)),
            documentation: self.describe(symbol),
        };
        symbols
            .map(offer)
            .filter(|item| !item.word.is_empty())
            .collect()
    }

    /// The functions of the library whose names mean nothing in this file yet.
    pub(super) fn unimported(&self) -> impl Iterator<Item = &'static library::Function> {
        let functions = self
            .top_level()
            .filter(|symbol| matches!(symbol, Symbol::Function(_)));
        let taken: FxHashSet<_> = functions.map(|symbol| self.name_of(symbol)).collect();
        reference::functions()
            .iter()
            .filter(move |function| !taken.contains(function.name))
    }

    /// The function of the library that the name at `index` would call, given an `import`.
    pub(super) fn unimported_call(&self, index: usize) -> Option<&'static library::Function> {
        let mut functions = self.unimported().filter(|_| self.text_at(index + 1) == "(");
        functions.find(|function| function.name == self.text_at(index))
    }

    /// The form of the innermost call whose `(` is open at `offset`.
    pub(super) fn enclosing_call(&self, offset: usize) -> Option<String> {
        let mut index = self.count_before(offset);
        loop {
            index = self.opener(index)?;
            let callee = index.checked_sub(1)?;
            match (self.tokens[callee].rule, self.text_at(index)) {
                (Rule::scalar, "(") => return Some(format!("{}(value)", self.text_at(callee))),
                (Rule::name, "(") => {
                    let unimported = || Some(self.unimported_call(callee)?.signature.to_owned());
                    return self
                        .symbol(callee)
                        .map(|symbol| self.heading(symbol))
                        .or_else(unimported);
                }
                _ => {}
            }
        }
    }
}
