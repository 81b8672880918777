//! The places that name a thing, and whether they can take another name.

use super::SourceAnalysis;
use crate::backend::code::memory::Allowance;
use crate::diagnostic::Diagnostic;
use crate::language::editor::Edit;
use crate::languages::sevenmat::check::{self, Symbol};
use crate::languages::sevenmat::codes;
use crate::languages::sevenmat::files::Files;
use crate::languages::sevenmat::syntax::{self, Rule};
use crate::source::Span;

/// All that a renaming must leave as it is.
struct Meaning {
    errors: Vec<Diagnostic>,
    /// What each name stands for, in the order in which they are checked.
    symbols: Vec<Symbol>,
}

impl SourceAnalysis<'_> {
    /// Every name of `symbol` in the program, in order.
    pub(super) fn mentions(&self, symbol: Symbol) -> Vec<Span> {
        let name = self.name_of(symbol);
        let here = (0..self.tokens.len())
            .filter(|&index| self.text_at(index) == name && self.symbol(index) == Some(symbol))
            .map(|index| self.tokens[index].span);
        let checked = self.whole.occurrences.iter();
        let checked = checked.filter(|found| found.symbol == symbol);
        let mut spans: Vec<_> = checked.map(|found| found.span).chain(here).collect();
        spans.sort();
        spans.dedup();
        spans
    }

    pub(super) fn renaming(&self, symbol: Symbol, name: &str) -> Result<Vec<Edit>, String> {
        if let Symbol::Builtin(builtin) = symbol {
            return Err(format!("`{}` is built in", builtin.name()));
        }
        let (spans, old) = (self.mentions(symbol), self.name_of(symbol));
        if matches!(symbol, Symbol::Function(_)) && old == "main" {
            return Err("a program starts at `main`, so it must keep its name".to_owned());
        }
        if let Some(fixed) = spans.iter().find(|span| self.is_library(span.file)) {
            return Err(format!(
                "`{old}` belongs to `{}`",
                self.file_name(fixed.file)
            ));
        }
        let words = syntax::tokens(self.tree().span.file, name);
        if !matches!(words[..], [word] if word.rule == Rule::name && word.text == name) {
            return Err(format!("`{name}` cannot be a name"));
        }
        let is_shared = spans.iter().any(|span| span.file != spans[0].file);
        if is_shared && name.starts_with('_') && !matches!(symbol, Symbol::Field(..)) {
            return Err(format!(
                "another file uses `{old}`, and could not see a name that starts with `_`"
            ));
        }
        self.keeps_meaning(&spans, name)?;
        let edit = |span| Edit {
            span,
            replacement: name.to_owned(),
        };
        Ok(spans.into_iter().map(edit).collect())
    }

    /// Refuses a name that would bring an error, or hide or be hidden by another.
    fn keeps_meaning(&self, spans: &[Span], name: &str) -> Result<(), String> {
        let (before, after) = (self.meaning(&[], name), self.meaning(spans, name));
        let is_new = |error: &&Diagnostic| {
            let count = |of: &Meaning| {
                of.errors
                    .iter()
                    .filter(|other| other.code == error.code)
                    .count()
            };
            count(&after) > count(&before)
        };
        match after.errors.iter().find(is_new) {
            None if before.symbols == after.symbols => Ok(()),
            Some(error) if ![codes::NAME_TAKEN, codes::AMBIGUOUS_NAME].contains(&error.code) => {
                Err(format!("`{name}` would bring an error: {}", error.title))
            }
            _ => Err(format!("the name `{name}` is taken")),
        }
    }

    /// What the program would mean with `name` written over `spans`, which are in order.
    fn meaning(&self, spans: &[Span], name: &str) -> Meaning {
        let (sources, mut errors) = (self.whole.request.sources, Vec::new());
        let mut files = Files::load(self.whole.request, &mut Vec::new());
        let mut allowance = Allowance::of(sources);
        for module in &mut files.modules {
            let (old, mut file) = (module.tree.text, module.tree.span.file);
            let (mut text, mut end) = (String::new(), 0);
            for span in spans.iter().filter(|span| span.file == file) {
                text.extend([&old[end..span.start as usize], name]);
                end = span.end as usize;
            }
            if end > 0 {
                let renamed = format!("{} (renamed)", self.file_name(file));
                file = sources.add(&renamed, text + &old[end..]);
            }
            module.tree = syntax::parse(file, sources.text(file), &mut allowance, &mut errors);
        }
        let occurrences = check::check(&files, &mut errors).occurrences;
        errors.retain(Diagnostic::is_error);
        let symbols = occurrences.iter().map(|found| found.symbol).collect();
        Meaning { errors, symbols }
    }
}
