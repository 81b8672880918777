//! From an offset to a token, and from a token to what it stands for.

use super::SourceAnalysis;
use crate::languages::sevenmat::check::{Builtin, Symbol};
use crate::languages::sevenmat::limits;
use crate::languages::sevenmat::syntax::{Rule, Token};
use crate::languages::sevenmat::typed::{Function, FunctionId, StructureId, Type, VariableId};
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

    /// Whether the name at `index` is one of the words that are not reserved, in its own role.
    pub(super) fn is_language_word(&self, index: usize) -> bool {
        let rule = |index: usize| self.tokens.get(index).map(|token| token.rule);
        let is_in_role = match self.text_at(index) {
            "import" | "test" => {
                matches!(rule(index + 1), Some(Rule::string | Rule::unclosed_string))
            }
            "const" | "enum" | "ref" => self.tokens.get(index + 1).is_some_and(is_word),
            "in" => index.checked_sub(1).and_then(rule) == Some(Rule::name),
            "Map" => self.text_at(index + 1) == "<",
            "match" => self.text_at(index + 1) == "(" && ";{}".contains(self.text_before(index)),
            _ => false,
        };
        is_in_role && self.checked_symbol(index).is_none()
    }

    /// Whether the token at `index` is the `{` of a value, and not that of a block.
    pub(super) fn opens_value(&self, index: usize) -> bool {
        self.text_at(index) == "{"
            && match self.text_before(index) {
                "(" | "[" | "," | ":" | "return" | "print" => true,
                // The type of a function's result may end so.
                ">" | ">>" => self.text_at(index + 2) == ":",
                _ => index > 0 && self.tokens[index - 1].is_operator(),
            }
    }

    /// The innermost bracket that is open before the token at `index`, within its statement.
    pub(super) fn opener(&self, index: usize) -> Option<usize> {
        let mut depth = 0;
        let earlier = self.tokens[..index].iter().enumerate().rev();
        let mut statement = earlier.take_while(|(_, token)| token.rule != Rule::semicolon);
        let (opener, token) = statement.find(|(_, token)| {
            depth +=
                token.nesting() + isize::from(token.text == "{") - isize::from(token.text == "}");
            depth > 0
        })?;
        (token.text != "{" || self.opens_value(opener)).then_some(opener)
    }

    /// The functions and tests as they are written, without the instances.
    pub(super) fn written_functions(&self) -> impl Iterator<Item = (FunctionId, &Function)> {
        let functions = self.program().functions.iter().enumerate();
        let functions = functions.map(|(index, function)| (FunctionId(index), function));
        functions.filter(|&(id, function)| {
            self.declaration(Symbol::Function(id)).is_some()
                || self.text(function.span).starts_with("test")
        })
    }

    fn holds(&self, span: Span, offset: u32) -> bool {
        span.file == self.tree().span.file && (span.start..=span.end).contains(&offset)
    }

    fn function_at(&self, offset: u32) -> Option<(FunctionId, &Function)> {
        let mut functions = self.written_functions();
        functions.find(|(_, function)| self.holds(function.span, offset))
    }

    /// What can be named at `offset`. Each comes before any that it hides.
    pub(super) fn visible(&self, offset: u32) -> impl Iterator<Item = Symbol> {
        let variables = self.program().variables.iter().enumerate();
        let locals = variables
            .filter(move |(_, found)| found.owner.is_some() && self.holds(found.scope, offset))
            .map(|(index, _)| Symbol::Variable(VariableId(index)));
        let is_declared = |symbol: &Symbol| self.declaration(*symbol).is_some();
        let types = self
            .function_at(offset)
            .into_iter()
            .flat_map(move |(id, _)| {
                let types = (0..).map(move |position| Symbol::TypeParameter(id, position));
                types.take_while(is_declared)
            });
        (locals.filter(is_declared).chain(types)).chain(self.top_level())
    }

    /// What the file sees outside its functions. That is known only for the program's own.
    pub(super) fn top_level(&self) -> impl Iterator<Item = Symbol> {
        let is_own = self.tree().span.file == self.whole.request.file;
        let symbols = self.whole.checked.top_level.iter().copied();
        symbols.filter(move |_| is_own)
    }

    /// What the checker found the name at `index` to stand for.
    pub(super) fn checked_symbol(&self, index: usize) -> Option<Symbol> {
        let (span, occurrences) = (self.tokens.get(index)?.span, &self.whole.occurrences);
        let found = occurrences.get(occurrences.partition_point(|found| found.span < span))?;
        (found.span == span).then_some(found.symbol)
    }

    /// What the name at `index` stands for.
    pub(super) fn symbol(&self, index: usize) -> Option<Symbol> {
        self.symbol_within(index, limits::NESTING)
    }

    /// `steps` bounds the fields and brackets that are followed.
    fn symbol_within(&self, index: usize, steps: usize) -> Option<Symbol> {
        use Symbol::{Constant, Enumeration, Enumerator, Structure, TypeParameter, Variable};
        let token = (self.tokens.get(index)).filter(|token| token.rule == Rule::name)?;
        if let Some(symbol) = self.checked_symbol(index) {
            return Some(symbol);
        }
        if self.is_language_word(index) {
            return None;
        }
        let is_named = |symbol: &Symbol| self.name_of(*symbol) == token.text;
        if let Some(owner) = self.owner_of_field(index, steps) {
            return self.fields(owner).find(is_named);
        }
        let mut named = self.visible(token.span.start).filter(is_named);
        match (self.text_before(index), self.text_at(index + 1)) {
            (".", _) => None,
            ("{" | ",", ":") if self.opener(index).is_some_and(|at| self.opens_value(at)) => None,
            ("struct", _) => named.find(|symbol| matches!(symbol, Structure(_))),
            ("enum", _) => named.find(|symbol| matches!(symbol, Enumeration(_))),
            ("func", _) | (_, "(") => named
                .find(|symbol| matches!(symbol, Symbol::Function(_)))
                .or_else(|| Builtin::named(token.text).map(Symbol::Builtin)),
            _ => named.find(|symbol| {
                matches!(
                    symbol,
                    Variable(_) | Constant(_) | Enumerator(..) | TypeParameter(..)
                )
            }),
        }
    }

    pub(super) fn fields(&self, owner: StructureId) -> impl Iterator<Item = Symbol> + use<> {
        let positions = 0..self.program().structures[owner.0].fields.len();
        positions.map(move |position| Symbol::Field(owner, position))
    }

    /// The structure, if a name after `index` tokens is one of its fields.
    pub(super) fn owner_of_field(&self, index: usize, steps: usize) -> Option<StructureId> {
        let owner = match self.text_before(index) {
            "." => self.type_before(index - 1, steps),
            "{" | "," => {
                let opener = self.opener(index).filter(|&at| self.opens_value(at));
                self.type_wanted(opener?, steps)
            }
            _ => None,
        };
        match owner? {
            Type::Structure(structure) => Some(structure),
            _ => None,
        }
    }

    /// The type of the operand that ends just before the token at `index`.
    fn type_before(&self, index: usize, steps: usize) -> Option<Type> {
        let (last, steps) = (index.checked_sub(1)?, steps.checked_sub(1)?);
        match self.tokens[last].rule {
            Rule::close_bracket => {
                let opener = self.opener(last)?;
                let whole = self.type_before(opener, steps)?;
                let is_slice =
                    self.count_within(opener, last, ":") > self.count_within(opener, last, "?");
                if is_slice {
                    Some(whole)
                } else {
                    element(whole)
                }
            }
            Rule::close => match self.symbol_within(self.opener(last)?.checked_sub(1)?, steps) {
                Some(Symbol::Builtin(Builtin::Pop)) => element(self.type_before(last, steps)?),
                Some(callee) => self.type_of(callee),
                None => self.type_before(last, steps),
            },
            _ => self.type_of(self.symbol_within(last, steps)?),
        }
    }

    /// The type that a value which starts at `index` is given by its place.
    fn type_wanted(&self, index: usize, steps: usize) -> Option<Type> {
        let (last, steps) = (index.checked_sub(1)?, steps.checked_sub(1)?);
        match self.text_at(last) {
            "return" => Some(
                self.function_at(self.tokens[last].span.start)?
                    .1
                    .result
                    .clone(),
            ),
            "(" | "[" | "," => {
                let opener = self.opener(index)?;
                if self.text_at(opener) == "[" {
                    return element(self.type_wanted(opener, steps)?);
                }
                match self.symbol_within(opener.checked_sub(1)?, steps)? {
                    Symbol::Builtin(Builtin::Push) => element(self.type_before(last, steps)?),
                    Symbol::Function(callee) => {
                        let parameters = &self.program().functions[callee.0].parameters;
                        let parameter = parameters.get(self.count_within(opener, index, ","))?;
                        self.type_of(Symbol::Variable(*parameter))
                    }
                    _ => None,
                }
            }
            // A place, a field or a left operand.
            _ => (self.type_before(last, steps))
                .or_else(|| self.type_declared(last.checked_sub(1)?, steps)),
        }
    }

    /// The type that is written before the token at `index`, if it is made of a structure. The
    /// checker knows nothing of a declaration that is not finished.
    fn type_declared(&self, index: usize, steps: usize) -> Option<Type> {
        let (last, steps) = (index.checked_sub(1)?, steps.checked_sub(1)?);
        if self.text_at(last) == "]" {
            let element = self.type_declared(self.opener(last)?, steps)?.into();
            return Some(Type::Array {
                element,
                length: None,
            });
        }
        match self.symbol_within(last, steps)? {
            Symbol::Structure(structure) => Some(Type::Structure(structure)),
            _ => None,
        }
    }

    /// How often `mark` stands directly inside the bracket at `opener`, before the token at `end`.
    fn count_within(&self, opener: usize, end: usize, mark: &str) -> usize {
        let marks = (opener..end).filter(|&index| self.text_at(index) == mark);
        marks
            .filter(|&index| self.opener(index) == Some(opener))
            .count()
    }

    /// The type of a variable or a field, or the result of a function.
    pub(super) fn type_of(&self, symbol: Symbol) -> Option<Type> {
        let program = self.program();
        match symbol {
            Symbol::Variable(variable) => Some(program.variables[variable.0].kind.clone()),
            Symbol::Function(function) => Some(program.functions[function.0].result.clone()),
            Symbol::Field(owner, index) => {
                Some(program.structures[owner.0].fields[index].kind.clone())
            }
            _ => None,
        }
    }

    /// The name in the declaration of a symbol.
    pub(super) fn declaration(&self, symbol: Symbol) -> Option<Span> {
        self.whole.checked.declarations.get(&symbol).copied()
    }

    pub(super) fn name_of(&self, symbol: Symbol) -> &'a str {
        match symbol {
            Symbol::Builtin(builtin) => builtin.name(),
            _ => self.declaration(symbol).map_or("", |span| self.text(span)),
        }
    }
}

/// What an index gives.
fn element(whole: Type) -> Option<Type> {
    match whole {
        Type::Array { element: inner, .. } | Type::Map { value: inner, .. } => {
            Some((*inner).clone())
        }
        _ => None,
    }
}
