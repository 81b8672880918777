//! What an editor wants to know about a 6MAT program, as plain data.
//!
//! Everything here starts from tokens, which every text has, so it works on half-typed programs.
//! Offsets are in bytes, and prose is Markdown.

mod completion;
mod description;
#[cfg(test)]
mod grammar;
mod highlight;
mod lexed;
mod patterns;
mod references;
mod rule_file;
mod symbols;
#[cfg(test)]
mod tests;

pub(crate) use rule_file::RuleFile;

use std::rc::Rc;

use super::include::Files;
use super::outline::Outline;
use super::reference;
use super::rules::{Instruction, Rules, signature};
use super::syntax::Role;
use super::syntax::lexer::{Rule, Token};
use crate::language::Request;
use crate::language::editor::{
    self, Analysis, Completions, Edit, Highlight, Hover, TokenClass, WordKind,
};
use crate::source::{FileId, Span};
use lexed::Lexed;
use symbols::Symbol;

/// The most characters of FORMAT that a hover shows.
const HOVER_TEXT: usize = 600;

/// One state of a program.
#[derive(Clone)]
pub(crate) struct ProgramAnalysis<'a> {
    request: Request<'a>,
    /// The program, and then each 6MAT file that it includes.
    files: Rc<[Lexed<'a>]>,
    /// The one of those that offsets are in.
    current: usize,
    rule_files: Rc<[FileId]>,
    /// The path in each `INCLUDE`, and the file that it names.
    includes: Rc<[(Span, FileId)]>,
    rules: Rc<Rules>,
}

/// What a name refers to.
enum Target<'a> {
    Instruction(&'a Instruction),
    Macro(&'a Symbol<'a>),
}

impl Target<'_> {
    fn name(&self) -> &str {
        match self {
            Target::Instruction(instruction) => &instruction.name,
            Target::Macro(symbol) => symbol.name,
        }
    }

    /// Where it is defined.
    fn place(&self) -> Span {
        match self {
            Target::Instruction(instruction) => instruction.rules[0].span,
            Target::Macro(symbol) => symbol.name_span,
        }
    }
}

impl<'a> ProgramAnalysis<'a> {
    pub(crate) fn new(request: Request<'a>) -> ProgramAnalysis<'a> {
        let lex = |file| Lexed::new(file, request.sources.text(file));
        let mut files = vec![lex(request.file)];
        let (mut rule_files, mut includes) = (request.macro_files.to_vec(), Vec::new());
        if files[0]
            .words()
            .any(|(token, role)| is_include(token, role))
        {
            let found = Files::load(request, &mut Vec::new());
            files.extend(found.trees[1..].iter().map(|&(file, _)| lex(file)));
            (rule_files, includes) = (found.rule_files, found.includes);
        }
        let rules = Rules::load(request.sources, &rule_files, &mut Vec::new());
        ProgramAnalysis {
            request,
            files: files.into(),
            current: 0,
            rule_files: rule_files.into(),
            includes: includes.into(),
            rules: rules.into(),
        }
    }

    fn program(&self) -> &Lexed<'a> {
        &self.files[self.current]
    }

    fn outline(&self) -> Option<Outline<'a>> {
        Outline::new(self.request, &mut Vec::new())
    }

    /// What a call of `name` would use.
    fn target(&self, name: &str) -> Option<Target<'_>> {
        let name = name.to_uppercase();
        let instruction = |name: &str| self.rules.find(name, false).map(Target::Instruction);
        let is_named = |symbol: &&Symbol<'_>| {
            symbol.name.trim_end_matches('!').to_uppercase() == name.trim_end_matches('!')
        };
        instruction(&name)
            .or_else(|| instruction(&format!("{name}!")))
            .or_else(|| self.macros().find(is_named).map(Target::Macro))
    }

    /// What `name` most likely means, even if it is not quite a call.
    fn topic(&self, name: &str) -> Option<Target<'_>> {
        self.target(name)
            .or_else(|| reference::find(&self.rules, name).map(Target::Instruction))
    }

    fn macros(&self) -> impl Iterator<Item = &Symbol<'a>> {
        let symbols = self.files.iter().flat_map(|lexed| &lexed.symbols);
        symbols.filter(|symbol| symbol.is_macro)
    }

    /// The `INCLUDE` whose path a cursor at `offset` is in.
    fn include_at(&self, offset: usize) -> Option<(Span, FileId)> {
        let is_here =
            |path: Span| path.file == self.program().file && path.range().contains(&offset);
        self.includes
            .iter()
            .copied()
            .find(|&(path, _)| is_here(path))
    }

    fn describe_macro(&self, symbol: &Symbol<'_>) -> String {
        let file = symbol.name_span.file;
        let included = (file != self.request.file).then(|| &*self.request.sources.file(file).name);
        description::of_macro(symbol, included)
    }

    fn describe_word(&self, word: &Token<'_>, role: Role) -> Option<String> {
        Some(match role {
            Role::Parameter {
                declaration,
                is_block,
            } => {
                let before = self.program().words_before(declaration);
                let (owner, owner_role) =
                    before.rev().find(|(token, _)| token.rule == Rule::name)?;
                description::of_parameter(
                    word.text,
                    (owner_role == Role::MacroName).then_some(owner.text),
                    is_block,
                )
            }
            Role::Keyword => description::of_keyword(word.text)?.to_owned(),
            _ => match (description::of_argument(word.text), self.topic(word.text)) {
                (Some(meaning), _) => meaning.to_owned(),
                (_, Some(Target::Instruction(instruction))) => {
                    description::of_instruction(instruction, &self.rules)
                }
                (_, Some(Target::Macro(symbol))) => self.describe_macro(symbol),
                (None, None) => return None,
            },
        })
    }
}

fn is_include(token: &Token<'_>, role: Role) -> bool {
    role == Role::Keyword && token.text.eq_ignore_ascii_case("INCLUDE")
}

impl Analysis for ProgramAnalysis<'_> {
    fn highlights(&self) -> Vec<Highlight> {
        let colour = |(token, role)| {
            let class = match role {
                Role::Keyword => TokenClass::Keyword,
                Role::MacroName => TokenClass::Function,
                _ => highlight::class(token, &self.rules)?,
            };
            Some(Highlight {
                span: self.program().span(token),
                class,
            })
        };
        self.program().words().filter_map(colour).collect()
    }

    /// The word at `offset`, with its documentation and, for a call, the FORMAT that it gives.
    fn hover(&self, offset: usize) -> Option<Hover> {
        if let Some((span, file)) = self.include_at(offset) {
            let macros = self
                .macros()
                .filter(|symbol| symbol.name_span.file == file && is_public(symbol));
            let markdown = description::of_file(self.request.sources.file(file), macros);
            return Some(Hover { span, markdown });
        }
        let (word, role) = self.program().word_at(offset)?;
        let mut markdown = self.describe_word(word, role)?;
        if role == Role::Plain
            && let Some(outline) = self.outline()
            && let Some((call, has_others)) = outline.call_at(word.offset)
        {
            markdown +=
                &description::of_expansion(&outline.format_text(call, HOVER_TEXT), has_others);
        }
        Some(Hover {
            span: self.program().span(word),
            markdown,
        })
    }

    /// The file, the declaration, the `DEFINE` or the rule that is meant at `offset`. If a call fits
    /// no rule, the first.
    fn definition(&self, offset: usize) -> Option<Span> {
        if let Some((_, file)) = self.include_at(offset) {
            return Some(Span::new(file, 0..0));
        }
        let (word, role) = self.program().word_at(offset)?;
        if let Role::Parameter { declaration, .. } = role {
            return self
                .program()
                .parameter_references(declaration)
                .first()
                .copied();
        }
        let target = self.topic(word.text).filter(|_| role != Role::Keyword)?;
        let chosen_rule = || {
            let outline = matches!(target, Target::Instruction(_)).then(|| self.outline())??;
            outline.definition(outline.call_at(word.offset)?.0)
        };
        Some(chosen_rule().unwrap_or(target.place()))
    }

    /// The signatures of the instruction or macro whose arguments are being written at `offset`.
    fn signatures(&self, offset: usize) -> Option<Vec<String>> {
        let (name, role) = self
            .program()
            .words_before(offset)
            .rev()
            .find(|(token, _)| !token.rule.is_in_argument_list())?;
        if name.rule != Rule::name
            || role != Role::Plain
            || self.request.text()[name.offset..offset].contains('\n')
        {
            return None;
        }
        Some(match self.topic(name.text)? {
            Target::Instruction(instruction) => signature::signatures(instruction, &self.rules),
            Target::Macro(symbol) => vec![symbol.signature()],
        })
    }

    fn completions(&self, offset: usize) -> Option<Completions> {
        self.words_at(offset)
    }

    fn references(&self, offset: usize) -> Vec<Span> {
        self.references_at(offset)
    }

    fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<Edit>, String> {
        self.rename_at(offset, new_name)
    }

    fn included(&self) -> Vec<Box<dyn Analysis + '_>> {
        let within = |current| -> Box<dyn Analysis> {
            Box::new(ProgramAnalysis {
                current,
                ..self.clone()
            })
        };
        let rules = |&file: &FileId| -> Box<dyn Analysis> {
            Box::new(RuleFile::new(Request {
                file,
                ..self.request
            }))
        };
        let programs = (1..self.files.len()).map(within);
        programs.chain(self.rule_files.iter().map(rules)).collect()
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
        self.program().symbols.iter().map(convert).collect()
    }
}

/// Whether a macro is meant to be used from other files. The built-in libraries name their helpers.
fn is_public(symbol: &Symbol<'_>) -> bool {
    !symbol.name.starts_with("std-")
}
