//! What an editor wants to know about a 6MAT program, as plain data.
//!
//! Everything here starts from tokens, which every text has, so it works on half-typed programs.
//! Offsets are in bytes, and prose is Markdown.

mod completion;
mod description;
#[cfg(test)]
mod grammar;
mod highlight;
mod rule_file;
mod symbols;

pub(crate) use rule_file::RuleFile;
use symbols::Symbol;

use super::outline::Outline;
use super::reference;
use super::rules::{Instruction, Rules, signature};
use super::syntax::lexer::{self, Rule, Token};
use crate::language::Request;
use crate::language::editor::{self, Analysis, Completions, Highlight, Hover, WordKind};
use crate::source::Span;

/// The most characters of FORMAT that a hover shows.
const HOVER_TEXT: usize = 600;

/// One state of a program.
pub(crate) struct ProgramAnalysis<'a> {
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

impl<'a> ProgramAnalysis<'a> {
    pub(crate) fn new(request: Request<'a>) -> ProgramAnalysis<'a> {
        let tokens: Vec<_> = lexer::tokens(request.text()).collect();
        ProgramAnalysis {
            request,
            rules: Rules::load(request.sources, request.macro_files, &mut Vec::new()),
            symbols: symbols::find(request, &tokens),
            tokens,
        }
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

impl Analysis for ProgramAnalysis<'_> {
    fn highlights(&self) -> Vec<Highlight> {
        let colour = |token| {
            let class = highlight::class(token, &self.rules)?;
            let span = span_of(self.request, token);
            Some(Highlight { span, class })
        };
        self.tokens.iter().filter_map(colour).collect()
    }

    /// The word at `offset`, with its documentation and, for a call, the FORMAT that it gives.
    fn hover(&self, offset: usize) -> Option<Hover> {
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
        Some(Hover {
            span: span_of(self.request, word),
            markdown: text,
        })
    }

    /// The `DEFINE` or the rule that the word at `offset` uses. If its call fits no rule, the first.
    fn definition(&self, offset: usize) -> Option<Span> {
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
    fn signatures(&self, offset: usize) -> Option<Vec<String>> {
        let name = self
            .tokens_before(offset)
            .iter()
            .rfind(|token| !token.rule.is_in_argument_list())
            .filter(|token| token.rule == Rule::name)?;
        let instruction = reference::find(&self.rules, name.text)?;
        let is_on_this_line = !self.request.text()[name.offset..offset].contains('\n');
        is_on_this_line.then(|| signature::signatures(instruction, &self.rules))
    }

    fn completions(&self, offset: usize) -> Option<Completions> {
        self.words_at(offset)
    }

    /// The outer blocks and the definitions.
    fn symbols(&self) -> Vec<editor::Symbol> {
        let convert = |symbol: &Symbol<'_>| editor::Symbol {
            name: symbol.name.to_owned(),
            kind: if symbol.is_macro {
                WordKind::Function
            } else {
                WordKind::Keyword
            },
            name_span: symbol.name_span,
            span: symbol.span,
        };
        self.symbols.iter().map(convert).collect()
    }
}

fn span_of(request: Request<'_>, token: &Token<'_>) -> Span {
    Span::new(request.file, token.offset..token.end())
}
