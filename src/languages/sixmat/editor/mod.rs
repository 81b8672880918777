//! What an editor wants to know about a 6MAT program, as plain data.
//!
//! Everything here starts from tokens, which every text has, so it works on half-typed programs.
//! Offsets are in bytes, and prose is Markdown.

mod completion;
mod description;
#[cfg(test)]
mod grammar;
mod symbols;

pub(crate) use completion::CompletionKind;
pub(crate) use symbols::Symbol;

use super::outline::Outline;
use super::reference;
use super::rules::{Instruction, Rules, signature};
use super::syntax::lexer::{self, Rule, Token};
use crate::diagnostic::Diagnostic;
use crate::language::Request;
use crate::source::{FileId, Sources, Span};

/// The most characters of FORMAT that a hover shows.
const HOVER_TEXT: usize = 600;

/// One state of a program.
pub(crate) struct Analysis<'a> {
    request: Request<'a>,
    tokens: Vec<Token<'a>>,
    rules: Rules,
    symbols: Vec<Symbol<'a>>,
}

/// What a name refers to.
enum Target<'a> {
    Instruction(&'a Instruction),
    Macro(&'a Symbol<'a>),
}

impl<'a> Analysis<'a> {
    pub(crate) fn new(request: Request<'a>) -> Analysis<'a> {
        let tokens: Vec<_> = lexer::tokens(request.text()).collect();
        Analysis {
            request,
            rules: Rules::load(request.sources, request.macro_files, &mut Vec::new()),
            symbols: symbols::find(request, &tokens),
            tokens,
        }
    }

    /// The outer blocks and the definitions.
    pub(crate) fn symbols(&self) -> &[Symbol<'a>] {
        &self.symbols
    }

    /// The word at `offset`, with its documentation and, for a call, the FORMAT that it gives.
    pub(crate) fn hover(&self, offset: usize) -> Option<(Span, String)> {
        let word = self.word_at(offset)?;
        let mut text = match description::of_argument(word.text) {
            Some(meaning) => meaning.to_owned(),
            None => self.describe(&self.target(word.text)?),
        };
        if let Some(outline) = self.outline()
            && let Some(call) = outline.call_at(word.offset)
        {
            text += &description::of_expansion(&outline.format_text(call, HOVER_TEXT));
        }
        Some((span_of(self.request, word), text))
    }

    /// The `DEFINE` or the rule that the word at `offset` uses. If its call fits no rule, the first.
    pub(crate) fn definition(&self, offset: usize) -> Option<Span> {
        let word = self.word_at(offset)?;
        Some(match self.target(word.text)? {
            Target::Macro(symbol) => symbol.name_span,
            Target::Instruction(instruction) => self
                .outline()
                .and_then(|outline| outline.definition(outline.call_at(word.offset)?))
                .unwrap_or(instruction.rules[0].span),
        })
    }

    /// The signatures of the instruction whose arguments are being written at `offset`.
    pub(crate) fn signatures(&self, offset: usize) -> Option<Vec<String>> {
        let name = self
            .tokens_before(offset)
            .iter()
            .rfind(|token| !token.rule.is_in_argument_list())
            .filter(|token| token.rule == Rule::name)?;
        let instruction = reference::find(&self.rules, name.text)?;
        let is_on_this_line = !self.request.text()[name.offset..offset].contains('\n');
        is_on_this_line.then(|| signature::signatures(instruction, &self.rules))
    }

    fn outline(&self) -> Option<Outline<'a>> {
        Outline::new(self.request, &mut Vec::new())
    }

    /// The tokens that start before `offset`.
    fn tokens_before(&self, offset: usize) -> &[Token<'a>] {
        &self.tokens[..self.tokens.partition_point(|token| token.offset < offset)]
    }

    /// The name, keyword or variable that a cursor at `offset` is in or touches.
    fn word_at(&self, offset: usize) -> Option<&Token<'a>> {
        self.tokens_before(offset + 1)
            .iter()
            .rev()
            .take_while(|token| token.end() >= offset)
            .find(|token| matches!(token.rule, Rule::name | Rule::keyword | Rule::variable))
    }

    fn target(&self, name: &str) -> Option<Target<'_>> {
        let bare = |name: &str| name.trim_end_matches('!').to_uppercase();
        let wanted = bare(name);
        let exact = self.rules.find(&name.to_uppercase(), false);
        match self.macros().find(|symbol| bare(symbol.name) == wanted) {
            Some(symbol) if exact.is_none() => Some(Target::Macro(symbol)),
            _ => reference::find(&self.rules, name).map(Target::Instruction),
        }
    }

    fn macros(&self) -> impl Iterator<Item = &Symbol<'a>> {
        self.symbols.iter().filter(|symbol| symbol.is_macro)
    }

    fn describe(&self, target: &Target<'_>) -> String {
        match target {
            Target::Instruction(instruction) => {
                description::of_instruction(instruction, &self.rules)
            }
            Target::Macro(symbol) => description::of_macro(symbol),
        }
    }
}

/// Reports what is wrong with an instruction file, whichever program it is used with.
pub(crate) fn check_rules(sources: &Sources, file: FileId, diagnostics: &mut Vec<Diagnostic>) {
    Rules::load(sources, &[file], diagnostics);
}

fn span_of(request: Request<'_>, token: &Token<'_>) -> Span {
    Span::new(request.file, token.offset..token.end())
}
