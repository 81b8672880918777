//! Descriptions of names, words and values.

use super::SourceAnalysis;
use super::reference::{self, code_block, meaning_of};
use crate::language::editor::Hover;
use crate::languages::sevenmat::check::{Symbol, signature, type_name};
use crate::languages::sevenmat::syntax::{self, Rule};
use crate::languages::sevenmat::typed::{Expression, StructureId, Type};
use crate::source::Span;

fn paragraphs(parts: impl IntoIterator<Item = Option<String>>) -> String {
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    parts.join("\n\n")
}

impl SourceAnalysis<'_> {
    pub(super) fn describe_token(&self, index: usize) -> Option<Hover> {
        let token = &self.tokens[index];
        let (span, markdown) = match token.rule {
            Rule::name => (token.span, self.describe(self.symbol(index)?)),
            Rule::scalar if token.text.len() > "Int".len() => {
                (token.span, self.describe_type(&syntax::scalar(token.text)))
            }
            Rule::scalar | Rule::keyword | Rule::truth => {
                (token.span, reference::find(token.text)?.markdown())
            }
            _ => {
                let value = self.innermost(token.span)?;
                (value.span, self.describe_type(&value.result))
            }
        };
        Some(Hover { span, markdown })
    }

    fn describe_type(&self, kind: &Type) -> String {
        let name = (*kind != Type::Flexible).then(|| code_block(&type_name(&self.program, kind)));
        paragraphs([name, meaning_of(kind)])
    }

    pub(super) fn describe(&self, symbol: Symbol) -> String {
        let heading = match symbol {
            Symbol::Builtin(builtin) => {
                return reference::find(builtin.name())
                    .map_or(String::new(), |word| word.markdown());
            }
            Symbol::Structure(structure) => self.definition_of(structure),
            _ => self.heading(symbol),
        };
        let is_stored = matches!(symbol, Symbol::Variable(_) | Symbol::Field(..));
        paragraphs([
            Some(code_block(&heading)),
            self.declaration(symbol)
                .filter(|name| name.file == self.request.file)
                .and_then(|name| self.comment_on(name)),
            self.type_of(symbol)
                .filter(|_| is_stored)
                .and_then(meaning_of),
        ])
    }

    /// A symbol's declaration, on one line.
    pub(super) fn heading(&self, symbol: Symbol) -> String {
        let program = &self.program;
        let typed = |kind, name| format!("{} {name}", type_name(program, kind));
        match symbol {
            Symbol::Variable(variable) => {
                let variable = &program.variables[variable.0];
                typed(&variable.kind, &variable.name)
            }
            Symbol::Field(structure, position) => {
                let field = &program.structures[structure.0].fields[position];
                typed(&field.kind, &field.name)
            }
            Symbol::Function(function) => signature(program, &program.functions[function.0]),
            Symbol::Structure(structure) => type_name(program, &Type::Structure(structure)),
            Symbol::Builtin(builtin) => builtin.usage().to_owned(),
            _ => self
                .request
                .sources
                .text_at(self.declarations[&symbol])
                .to_owned(),
        }
    }

    fn definition_of(&self, structure: StructureId) -> String {
        let mut text = self.heading(Symbol::Structure(structure)) + " {\n";
        for position in 0..self.program.structures[structure.0].fields.len() {
            text += &format!(
                "    {};\n",
                self.heading(Symbol::Field(structure, position))
            );
        }
        text + "}"
    }

    /// The comment at the end of a declaration's line, or else those just above it.
    fn comment_on(&self, name: Span) -> Option<String> {
        let index = self.count_before(name.start as usize);
        let earlier = self.tokens[..index].iter().rev();
        let head = earlier.take_while(|token| !"(,;{}".contains(token.text));
        let first = head.last().filter(|first| first.starts_line)?;
        let breaks = |from: u32, to: u32| {
            let gap = self.tree.text[from as usize..to as usize].matches('\n');
            gap.take(2).count()
        };
        let is_earlier = |comment: &syntax::Token<'_>| comment.span.start < first.span.start;
        let (above, below) = self
            .comments
            .split_at(self.comments.partition_point(is_earlier));
        let mut lines = Vec::new();
        match below.first() {
            Some(comment) if comment.span > name && breaks(name.end, comment.span.start) == 0 => {
                lines.push(comment.text);
            }
            _ => {
                let mut next = first.span.start;
                for comment in above.iter().rev().take_while(|comment| comment.starts_line) {
                    let gap = &self.tree.text[comment.span.end as usize..next as usize];
                    if !gap.trim_start().is_empty() || breaks(comment.span.end, next) > 1 {
                        break;
                    }
                    lines.push(comment.text);
                    next = comment.span.start;
                }
            }
        }
        let lines = lines
            .iter()
            .rev()
            .map(|line| line.trim_start_matches('/').trim());
        // Markdown would take `<` for the start of HTML.
        let text = lines.collect::<Vec<_>>().join("\n").replace('<', "\\<");
        (!text.is_empty()).then_some(text)
    }

    /// The smallest checked expression that holds `target`.
    fn innermost(&self, target: Span) -> Option<&Expression> {
        let holds = |span: Span| span.start <= target.start && target.end <= span.end;
        let functions = self.program.functions.iter();
        let body = functions
            .filter(|function| holds(function.span))
            .flat_map(|found| &found.body);
        let mut statements: Vec<_> = body.chain(&self.program.initialisers).collect();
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
