//! Descriptions of names, words and values.

use super::SourceAnalysis;
use super::reference::{self, code_block, meaning_of};
use crate::language::clip;
use crate::language::editor::Hover;
use crate::languages::sevenmat::check::{Literal, Symbol, type_name};
use crate::languages::sevenmat::literal::quoted;
use crate::languages::sevenmat::syntax::{self, Rule};
use crate::languages::sevenmat::typed::{Expression, Type};
use crate::source::{FileId, Span};

fn paragraphs(parts: impl IntoIterator<Item = Option<String>>) -> String {
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    parts.join("\n\n")
}

impl SourceAnalysis<'_> {
    pub(super) fn describe_token(&self, index: usize) -> Option<Hover> {
        let token = &self.tokens[index];
        let (span, markdown) = match (token.rule, self.imported(index)) {
            (_, Some(file)) => (token.span, self.of_file(file)?.describe_file()),
            (Rule::name, _) if !self.is_language_word(index) => match self.symbol(index) {
                Some(symbol) => (token.span, self.describe(symbol)),
                None => (
                    token.span,
                    reference::describe_function(self.unimported_call(index)?),
                ),
            },
            (Rule::scalar, _) if token.text.len() > "Int".len() => {
                (token.span, self.describe_type(&syntax::scalar(token.text)))
            }
            (Rule::name | Rule::scalar | Rule::keyword | Rule::truth, _) => {
                (token.span, reference::find(token.text)?.markdown())
            }
            _ => {
                let value = self.innermost(token.span)?;
                (value.span, self.describe_type(&value.result))
            }
        };
        Some(Hover { span, markdown })
    }

    /// What an `import` of this file gives.
    fn describe_file(&self) -> String {
        let names = self
            .tree()
            .functions
            .iter()
            .map(|function| function.name.text);
        let names = names.filter(|name| !name.starts_with('_') && *name != "main");
        let names = Vec::from_iter(names).join("`, `");
        let import = format!("import \"{}\";", self.short_name(self.tree().span.file));
        paragraphs([
            Some(code_block(&import)),
            self.introduction(),
            (!names.is_empty()).then(|| format!("Functions: `{names}`.")),
        ])
    }

    /// The path of a library, or the name of any other file without its folder.
    fn short_name(&self, file: FileId) -> &str {
        let name = self.file_name(file);
        let last = name.rsplit(['/', '\\']).next();
        last.filter(|_| !self.is_library(file)).unwrap_or(name)
    }

    fn describe_type(&self, kind: &Type) -> String {
        let name = (*kind != Type::Flexible).then(|| code_block(&type_name(self.program(), kind)));
        paragraphs([name, meaning_of(kind)])
    }

    pub(super) fn describe(&self, symbol: Symbol) -> String {
        let heading = match symbol {
            Symbol::Builtin(builtin) => {
                return reference::find(builtin.name())
                    .map_or(String::new(), |word| word.markdown());
            }
            Symbol::Structure(structure) => {
                let fields = self
                    .fields(structure)
                    .map(|field| format!("    {};\n", self.heading(field)));
                format!(
                    "{} {{\n{}}}",
                    self.heading(symbol),
                    String::from_iter(fields)
                )
            }
            Symbol::Enumeration(id) => {
                let values = self.program().enumerations[id.0].values.join(", ");
                format!("{} {{ {values} }}", self.heading(symbol))
            }
            _ => self.heading(symbol),
        };
        let meaning = match symbol {
            Symbol::Variable(_) | Symbol::Field(..) => {
                self.type_of(symbol).as_ref().and_then(meaning_of)
            }
            Symbol::Enumerator(_, position) => Some(format!("As an `Int`, it is {position}.")),
            Symbol::TypeParameter(..) => {
                Some("A type that the arguments of each call choose.".to_owned())
            }
            _ => None,
        };
        let name = self.declaration(symbol);
        let other = name.filter(|name| name.file != self.whole.request.file);
        paragraphs([
            Some(code_block(&heading)),
            name.and_then(|name| self.of_file(name.file)?.comment_on(name)),
            meaning,
            other.map(|name| format!("From `{}`.", self.short_name(name.file))),
        ])
    }

    /// A symbol's declaration, on one line.
    pub(super) fn heading(&self, symbol: Symbol) -> String {
        let name = self.name_of(symbol);
        let written = || {
            let name = self.declaration(symbol);
            let head = name.and_then(|name| Some(self.of_file(name.file)?.written_head(name)));
            head.unwrap_or_default()
        };
        match symbol {
            Symbol::Builtin(builtin) => builtin.usage().to_owned(),
            Symbol::TypeParameter(..) => name.to_owned(),
            Symbol::Enumerator(owner, _) => {
                format!(
                    "{} {name}",
                    type_name(self.program(), &Type::Enumeration(owner))
                )
            }
            Symbol::Constant(index) => match &self.whole.checked.constants[index] {
                Some(Literal::Integer(value)) => {
                    format!(
                        "const {name} = {}",
                        clip::head(value.to_string().chars(), 1)
                    )
                }
                Some(Literal::Text(text)) => {
                    format!("const {name} = {}", clip::head(quoted(text).chars(), 1))
                }
                _ => format!("const {name}"),
            },
            _ => written(),
        }
    }

    /// The smallest checked expression that holds `target`.
    fn innermost(&self, target: Span) -> Option<&Expression> {
        let holds = |span: Span| {
            span.file == target.file && span.start <= target.start && target.end <= span.end
        };
        let body = self
            .written_functions()
            .filter(|(_, function)| holds(function.span))
            .flat_map(|(_, function)| &function.body);
        let mut statements: Vec<_> = body.chain(&self.program().initialisers).collect();
        let mut candidates = Vec::new();
        while let Some(statement) = statements.pop() {
            statements.extend(statement.statements());
            candidates.extend(statement.expressions());
        }
        let mut innermost = None;
        while let Some(value) = candidates.into_iter().find(|value| holds(value.span)) {
            (innermost, candidates) = (Some(value), value.operands());
        }
        innermost.filter(|value| value.result != Type::Nothing)
    }
}
