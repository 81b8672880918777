//! What an editor wants to know about an instruction file.

use std::ops::Range;

use super::{description, highlight};
use crate::language::Request;
use crate::language::editor::{
    Analysis, Completions, Highlight, Hover, Symbol, TokenClass, WordKind,
};
use crate::languages::sixmat::reference;
use crate::languages::sixmat::rules::{Instruction, Rules};
use crate::languages::sixmat::syntax::lexer::{self, Rule};
use crate::source::Span;

/// One state of an instruction file.
pub(crate) struct RuleFile<'a> {
    request: Request<'a>,
    rules: Rules,
    highlights: Vec<Highlight>,
    /// Each rule's name and line.
    lines: Vec<(Span, Span)>,
    /// The code between backticks.
    code: Vec<Range<usize>>,
}

impl<'a> RuleFile<'a> {
    pub(crate) fn new(request: Request<'a>) -> RuleFile<'a> {
        let mut file = RuleFile {
            request,
            rules: Rules::load(request.sources, &[request.file], &mut Vec::new()),
            highlights: Vec::new(),
            lines: Vec::new(),
            code: Vec::new(),
        };
        let mut offset = 0;
        for line in request.text().split('\n') {
            file.add_line(offset, line);
            offset += line.len() + 1;
        }
        file
    }

    fn add_line(&mut self, offset: usize, line: &str) {
        if line.trim_start().starts_with(';') {
            return self.mark(offset..offset + line.len(), TokenClass::Comment);
        }
        let columns = lexer::matches(Rule::rule_line, line, 0);
        let columns: Vec<_> = columns
            .filter(|token| token.rule == Rule::column)
            .map(|column| offset + column.offset..offset + column.end())
            .collect();
        let Some((name, rest)) = columns.split_first() else {
            return;
        };
        let whole = self.span(offset..offset + line.len());
        self.lines.push((self.span(name.clone()), whole));
        self.mark(name.clone(), TokenClass::Function);
        if let Some((template, patterns)) = rest.split_last() {
            for pattern in patterns {
                self.mark(pattern.clone(), TokenClass::Variable);
            }
            self.add_template(template.clone());
        }
    }

    /// A template is FORMAT text and 6MAT code by turns, with backticks between them.
    fn add_template(&mut self, template: Range<usize>) {
        let mut start = template.start;
        for (index, part) in self.request.text()[template].split('`').enumerate() {
            if index > 0 {
                self.mark(start - 1..start, TokenClass::Punctuation);
            }
            if index % 2 == 0 {
                self.mark(start..start + part.len(), TokenClass::Directive);
            } else {
                self.add_code(start, part);
            }
            start += part.len() + 1;
        }
    }

    fn add_code(&mut self, start: usize, code: &str) {
        self.code.push(start..start + code.len());
        let mut offset = 0;
        while let Some(token) = lexer::tokens(&code[offset..]).next() {
            let begins = offset + token.offset;
            let placeholder = lexer::matches(Rule::placeholder, code, begins).next();
            let is_literal = matches!(token.rule, Rule::character | Rule::string);
            let (length, class) = match placeholder.filter(|_| !is_literal) {
                Some(placeholder) => (placeholder.text.len(), Some(TokenClass::Variable)),
                None => (token.text.len(), highlight::class(&token, &self.rules)),
            };
            offset = begins + length;
            if let Some(class) = class {
                self.mark(start + begins..start + offset, class);
            }
        }
    }

    fn mark(&mut self, range: Range<usize>, class: TokenClass) {
        if !range.is_empty() {
            let span = self.span(range);
            self.highlights.push(Highlight { span, class });
        }
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.request.file, range)
    }

    /// The name that a cursor at `offset` is in or touches.
    fn name_at(&self, offset: usize) -> Option<Span> {
        use TokenClass::{BuiltIn, Function, Keyword};
        let mut names = self.highlights.iter();
        let found = names.find(|Highlight { span, class }| {
            matches!(class, BuiltIn | Function | Keyword)
                && (span.start as usize..=span.end as usize).contains(&offset)
        });
        found.map(|name| name.span)
    }

    fn instruction(&self, name: Span) -> Option<&Instruction> {
        reference::find(&self.rules, &self.request.text()[name.range()])
    }
}

impl Analysis for RuleFile<'_> {
    fn highlights(&self) -> Vec<Highlight> {
        self.highlights.clone()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let span = self.name_at(offset)?;
        let markdown = description::of_instruction(self.instruction(span)?, &self.rules);
        Some(Hover { span, markdown })
    }

    fn completions(&self, offset: usize) -> Option<Completions> {
        let mut code = self.code.iter();
        code.find(|code| (code.start..=code.end).contains(&offset))?;
        let offer = |instruction| super::completion::offer(instruction, &self.rules);
        Some(Completions {
            replaced: self.name_at(offset).unwrap_or(self.span(offset..offset)),
            items: self.rules.public().map(offer).collect(),
        })
    }

    fn definition(&self, offset: usize) -> Option<Span> {
        Some(self.instruction(self.name_at(offset)?)?.rules[0].span)
    }

    fn symbols(&self) -> Vec<Symbol> {
        let symbol = |&(name_span, span): &(Span, Span)| Symbol {
            name: self.request.text()[name_span.range()].to_owned(),
            kind: WordKind::Instruction,
            name_span,
            span,
        };
        self.lines.iter().map(symbol).collect()
    }
}
