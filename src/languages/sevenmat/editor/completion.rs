//! What may be written next.

use super::SourceAnalysis;
use super::lookup::is_word;
use super::reference::{WORDS, Word};
use crate::language::editor::{Completion, Completions, WordKind};
use crate::languages::sevenmat::check::Symbol;
use crate::languages::sevenmat::limits;
use crate::languages::sevenmat::syntax::{Rule, Token};
use crate::languages::sevenmat::typed::{FunctionId, StructureId};

fn offer_word(word: &Word) -> Completion {
    Completion {
        word: word.name.to_owned(),
        kind: word.kind,
        detail: Some(word.form.to_owned()),
        documentation: word.markdown(),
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

impl SourceAnalysis<'_> {
    pub(super) fn complete(&self, offset: usize) -> Option<Completions> {
        let mut tokens = self.comments.iter().chain(&self.tokens);
        if tokens.any(|token| swallows(token, offset)) {
            return None;
        }
        let typed = self.token_at(offset);
        let (index, replaced) = match typed.filter(|&index| is_word(&self.tokens[index])) {
            Some(index) => (index, self.tokens[index].span),
            None => (
                self.count_before(offset),
                self.tree.span.part(offset..offset),
            ),
        };
        let items = self.offers(index, replaced.start);
        Some(Completions { replaced, items })
    }

    /// What may stand after `index` tokens, at `offset`.
    fn offers(&self, index: usize, offset: u32) -> Vec<Completion> {
        let program = &self.program;
        match self.tokens[..index].last() {
            Some(dot) if dot.rule == Rule::dot => {
                let structure = self.structure_before(index - 1, limits::NESTING);
                let fields = structure.into_iter().flat_map(|structure| {
                    let positions = 0..program.structures[structure.0].fields.len();
                    positions.map(move |position| Symbol::Field(structure, position))
                });
                self.offer_all(fields, WordKind::Field)
            }
            Some(word) if word.text == "struct" => {
                let structures = (0..program.structures.len()).map(StructureId);
                self.offer_all(structures.map(Symbol::Structure), WordKind::Type)
            }
            // A new name is being declared.
            Some(word) if word.text == "func" || word.rule == Rule::scalar => Vec::new(),
            Some(_) if self.text_before(index - 1) == "struct" => Vec::new(),
            _ => self.general_offers(index, offset),
        }
    }

    fn general_offers(&self, index: usize, offset: u32) -> Vec<Completion> {
        let earlier = &self.tokens[..index];
        let starts_statement = earlier.last().is_none_or(|last| ";{}".contains(last.text));
        let has_values = self.is_among_values(earlier);
        let fits = |word: &&Word| match (word.kind, word.name) {
            (WordKind::Type, _) => true,
            (WordKind::Function, _) | (_, "TRUE" | "FALSE") => has_values,
            (_, "struct") => {
                starts_statement || !has_values || self.text_before(index - 1) == "for"
            }
            (_, "func") => starts_statement && !has_values,
            (_, "if") if self.text_before(index) == "else" => true,
            (_, "else") => has_values && self.text_before(index) == "}",
            _ => starts_statement && has_values,
        };
        let mut items = Vec::new();
        if has_values {
            let variables = self.visible(offset).map(|found| Symbol::Variable(found.0));
            items.extend(self.offer_all(variables, WordKind::Variable));
            let functions = (0..self.program.functions.len()).map(FunctionId);
            items.extend(self.offer_all(functions.map(Symbol::Function), WordKind::Function));
        }
        items.extend(WORDS.iter().filter(fits).map(offer_word));
        items
    }

    /// Whether what follows `earlier` is in a function's body or a global's initialiser.
    fn is_among_values(&self, earlier: &[Token<'_>]) -> bool {
        let (mut depth, mut is_function, mut is_initialiser) = (0_usize, false, false);
        for token in earlier {
            match token.text {
                "func" => (depth, is_function, is_initialiser) = (0, true, false),
                "{" => depth += 1,
                "}" => {
                    depth = depth.saturating_sub(1);
                    is_function &= depth > 0;
                }
                "=" | ";" => is_initialiser = token.text == "=",
                _ => {}
            }
        }
        is_function && depth > 0 || is_initialiser
    }

    fn offer_all(&self, symbols: impl Iterator<Item = Symbol>, kind: WordKind) -> Vec<Completion> {
        let offer = |symbol| {
            Some(Completion {
                word: self
                    .request
                    .sources
                    .text_at(self.declaration(symbol)?)
                    .to_owned(),
                kind,
                detail: Some(self.heading(symbol)),
                documentation: self.describe(symbol),
            })
        };
        symbols.filter_map(offer).collect()
    }

    /// The form of the innermost call whose `(` is open at `offset`.
    pub(super) fn enclosing_call(&self, offset: usize) -> Option<String> {
        let mut index = self.count_before(offset);
        loop {
            index = self.opener(index)?;
            let callee = index.checked_sub(1)?;
            match (self.tokens[callee].rule, self.text_at(index)) {
                (Rule::scalar, "(") => return Some(format!("{}(value)", self.text_at(callee))),
                (Rule::name, "(") => return Some(self.heading(self.symbol(callee)?)),
                _ => {}
            }
        }
    }
}
