//! From an offset to a token, and from a token to what it stands for.

use super::SourceAnalysis;
use crate::languages::sevenmat::check::{Builtin, Symbol};
use crate::languages::sevenmat::limits;
use crate::languages::sevenmat::syntax::{Rule, Token};
use crate::languages::sevenmat::typed::{FunctionId, StructureId, Type, Variable, VariableId};
use crate::source::Span;

pub(super) fn is_word(token: &Token<'_>) -> bool {
    matches!(
        token.rule,
        Rule::name | Rule::keyword | Rule::scalar | Rule::truth
    )
}

impl<'a> SourceAnalysis<'a> {
    pub(super) fn text_at(&self, index: usize) -> &'a str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    pub(super) fn text_before(&self, index: usize) -> &'a str {
        index.checked_sub(1).map_or("", |index| self.text_at(index))
    }

    /// How many tokens start before `offset`.
    pub(super) fn count_before(&self, offset: usize) -> usize {
        let is_before = |token: &Token<'_>| (token.span.start as usize) < offset;
        self.tokens.partition_point(is_before)
    }

    /// The token that a cursor is in or touches. Of two, a word wins, and then the later.
    pub(super) fn token_at(&self, offset: usize) -> Option<usize> {
        let count = self.count_before(offset + 1);
        (count.saturating_sub(2)..count)
            .filter(|&index| offset <= self.tokens[index].span.end as usize)
            .max_by_key(|&index| is_word(&self.tokens[index]))
    }

    /// The innermost bracket that is open before the token at `index`, within its statement.
    pub(super) fn opener(&self, index: usize) -> Option<usize> {
        let mut depth = 0;
        let earlier = self.tokens[..index].iter().enumerate().rev();
        let mut statement = earlier.take_while(|(_, token)| !";{}".contains(token.text));
        let opener = statement.find(|(_, token)| {
            depth += token.nesting();
            depth > 0
        });
        opener.map(|(index, _)| index)
    }

    pub(super) fn visible(&self, offset: u32) -> impl Iterator<Item = (VariableId, &Variable)> {
        let variables = self.program.variables.iter().enumerate();
        variables
            .filter(move |(_, found)| (found.scope.start..=found.scope.end).contains(&offset))
            .map(|(index, variable)| (VariableId(index), variable))
    }

    /// What the name at `index` stands for.
    pub(super) fn symbol(&self, index: usize) -> Option<Symbol> {
        self.symbol_within(index, limits::NESTING)
    }

    /// `steps` bounds the fields and brackets that are followed.
    fn symbol_within(&self, index: usize, steps: usize) -> Option<Symbol> {
        let token = self
            .tokens
            .get(index)
            .filter(|token| token.rule == Rule::name)?;
        let occurrences = &self.occurrences;
        if let Ok(found) = occurrences.binary_search_by_key(&token.span, |found| found.span) {
            return Some(occurrences[found].symbol);
        }
        let (program, name) = (&self.program, token.text);
        match (self.text_before(index), self.text_at(index + 1)) {
            ("struct", _) => {
                let position = program
                    .structures
                    .iter()
                    .position(|found| found.name == name);
                position.map(|position| Symbol::Structure(StructureId(position)))
            }
            (".", _) => {
                let structure = self.structure_before(index - 1, steps)?;
                let fields = &program.structures[structure.0].fields;
                let position = fields.iter().position(|field| field.name == name);
                position.map(|position| Symbol::Field(structure, position))
            }
            (_, "(") => match program
                .functions
                .iter()
                .position(|found| found.name == name)
            {
                Some(position) => Some(Symbol::Function(FunctionId(position))),
                None => Builtin::named(name).map(Symbol::Builtin),
            },
            _ => (self.visible(token.span.start))
                .find(|(_, variable)| variable.name == name)
                .map(|(variable, _)| Symbol::Variable(variable)),
        }
    }

    /// The structure whose field follows the dot at `index`.
    pub(super) fn structure_before(&self, index: usize, steps: usize) -> Option<StructureId> {
        match self.type_before(index, steps)? {
            Type::Structure(structure) => Some(*structure),
            _ => None,
        }
    }

    /// The type of the operand that ends just before the token at `index`.
    fn type_before(&self, index: usize, steps: usize) -> Option<&Type> {
        let (last, steps) = (index.checked_sub(1)?, steps.checked_sub(1)?);
        let element_before = |index| match self.type_before(index, steps)? {
            Type::Array { element, .. } => Some(&**element),
            _ => None,
        };
        match self.tokens[last].rule {
            Rule::close_bracket => element_before(self.opener(last)?),
            Rule::close => match self.symbol_within(self.opener(last)?.checked_sub(1)?, steps) {
                Some(Symbol::Builtin(Builtin::Pop)) => element_before(last),
                Some(callee) => self.type_of(callee),
                None => self.type_before(last, steps),
            },
            _ => self.type_of(self.symbol_within(last, steps)?),
        }
    }

    /// The type of a variable or a field, or the result of a function.
    pub(super) fn type_of(&self, symbol: Symbol) -> Option<&Type> {
        let program = &self.program;
        match symbol {
            Symbol::Variable(variable) => Some(&program.variables[variable.0].kind),
            Symbol::Function(function) => Some(&program.functions[function.0].result),
            Symbol::Field(owner, index) => Some(&program.structures[owner.0].fields[index].kind),
            _ => None,
        }
    }

    /// The name in the declaration of a symbol.
    pub(super) fn declaration(&self, symbol: Symbol) -> Option<Span> {
        self.declarations.get(&symbol).copied()
    }
}
