//! Instructions as rules: the built-in ones from `instructions.g`, and the user's own.

mod brackets;
mod built_in;
mod class;
mod clauses;
mod documentation;
mod file;
mod misspelling;
mod outer;
mod pattern;
pub(crate) mod review;
pub(crate) mod signature;
mod spellings;
mod template;

use std::sync::Arc;

use indexmap::IndexMap;

pub(crate) use clauses::{ClauseFamily, ClauseHelper};
pub(crate) use documentation::{Documentation, Example};
pub(crate) use pattern::{Patterns, Situation};

use super::syntax::{ItemKind, Part};
use super::value::Value;
use crate::backend::code::memory::Allowance;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Sources, Span};

/// The name that, between backticks, makes a call an error.
pub(crate) const REFUSAL: &str = "ERR";

/// The name that, between backticks, gives the name of a character.
pub(crate) const CHARACTER_NAME: &str = "#NAME";

/// One line of an instruction file, or one of the five that a `z` makes of it.
#[derive(Debug)]
pub(crate) struct Rule {
    /// In upper case.
    pub(crate) name: Arc<str>,
    pub(crate) patterns: Patterns,
    /// An error here is reported on use: a `z` may make a fine template for only some letters.
    pub(crate) template: Result<Vec<Part>, Box<Diagnostic>>,
    /// The whole line.
    pub(crate) span: Span,
    /// Whether its instruction is built in, or is an unchanged copy of one that is. The compiler's
    /// own checks and warnings hold only for these.
    pub(crate) is_standard: bool,
}

impl Rule {
    pub(crate) fn is_built_in(&self) -> bool {
        self.span.file == FileId::BUILT_IN
    }

    /// Whether this is a standard rule of the instruction `name`.
    pub(crate) fn is(&self, name: &str) -> bool {
        self.is_standard && &*self.name == name
    }

    /// Whether the template does nothing but refuse the call, at once or through one other rule.
    fn refuses(&self, rules: &Rules) -> bool {
        let refuses_at_once = |rule: &Rule| rule.only_call() == Some(REFUSAL);
        let callee = self
            .only_call()
            .and_then(|name| rules.find(name, self.is_built_in()));
        refuses_at_once(self)
            || callee.is_some_and(|callee| callee.rules.iter().all(|rule| refuses_at_once(rule)))
    }

    fn only_call(&self) -> Option<&str> {
        let [Part::Code(items)] = self.template.as_deref().ok()? else {
            return None;
        };
        match &items.first()?.kind {
            ItemKind::Call(call) => Some(&call.name.text),
            _ => None,
        }
    }
}

/// Every rule with one name, in the order in which they are tried.
#[derive(Debug)]
pub(crate) struct Instruction {
    /// In upper case.
    pub(crate) name: Arc<str>,
    /// Never empty.
    pub(crate) rules: Vec<Arc<Rule>>,
    pub(crate) documentation: Arc<Documentation>,
    /// Whether any rule has a word among its patterns.
    pub(crate) takes_words: bool,
}

impl Instruction {
    /// Whether only templates may call it.
    pub(crate) fn is_internal(&self) -> bool {
        self.name.starts_with('#')
    }

    pub(crate) fn is_built_in(&self) -> bool {
        self.rules[0].is_built_in()
    }

    /// See [`Rule::is_standard`].
    pub(crate) fn is_standard(&self) -> bool {
        self.rules[0].is_standard
    }

    /// Whether these rules of the user's take the place of different built-in ones.
    pub(crate) fn replaces_built_in(&self) -> bool {
        !self.is_standard() && built_in::find(&self.name).is_some()
    }

    /// The words that some rule takes after `values`.
    pub(crate) fn words_after<'a>(
        &'a self,
        values: &'a [Value],
    ) -> impl Iterator<Item = &'a Value> {
        let rules = self.rules.iter();
        rules.flat_map(move |rule| rule.patterns.words_after(values))
    }
}

type Table = IndexMap<Arc<str>, Instruction>;

/// The instructions that one program can use. The default is just the built-in ones.
#[derive(Debug, Default)]
pub(crate) struct Rules {
    user: Table,
}

impl Rules {
    /// Loads instruction files. A later file's rules for a name replace an earlier file's.
    pub(crate) fn load(
        sources: &Sources,
        files: &[FileId],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Rules {
        let mut allowance = Allowance::of(sources);
        for &file in files {
            let memory = file::memory_to_load(sources.text(file));
            if let Some(refusal) = allowance.refusal_ahead(memory) {
                diagnostics.push(refusal.at(Span::new(file, 0..0), "these rules"));
                return Rules::default();
            }
            allowance.spend(memory);
        }
        Rules {
            user: files
                .iter()
                .flat_map(|&file| {
                    file::table(file::rule_lines(file, sources.text(file)), diagnostics)
                })
                .collect(),
        }
    }

    /// The instruction with this upper-case name. The user's rules replace the built-in ones, except
    /// that built-in templates keep their own `#` helpers, whose names users cannot be asked to avoid.
    pub(crate) fn find(&self, name: &str, from_built_in: bool) -> Option<&Instruction> {
        if self.user.is_empty() || from_built_in && name.starts_with('#') {
            return built_in::find(name);
        }
        self.user.get(name).or_else(|| built_in::find(name))
    }

    /// The user's rules, without unchanged copies of built-in ones.
    pub(crate) fn own_rules(&self) -> impl Iterator<Item = &Rule> {
        let rules = self
            .user
            .values()
            .flat_map(|instruction| &instruction.rules);
        rules.map(Arc::as_ref).filter(|rule| !rule.is_standard)
    }

    /// Whether the upper-case `name` is a word that one of the user's rules takes as an argument.
    pub(crate) fn has_word(&self, name: &str) -> bool {
        let instructions = self
            .user
            .values()
            .filter(|instruction| instruction.takes_words);
        instructions
            .flat_map(|instruction| &instruction.rules)
            .flat_map(|rule| &rule.patterns.arguments)
            .any(|pattern| matches!(&pattern.class, class::Class::Exact(Value::Word(word)) if **word == *name))
    }

    /// Every instruction that a program may call, in the order of the files.
    pub(crate) fn public(&self) -> impl Iterator<Item = &Instruction> {
        let kept = built_in::all().filter(|instruction| !self.user.contains_key(&instruction.name));
        kept.chain(self.user.values())
            .filter(|instruction| !instruction.is_internal())
    }
}
