//! What an editor wants to know about an instruction file.

use std::ops::Range;

use super::references::{NOTHING_TO_RENAME, check_name, edits, rule_name};
use super::{description, highlight, patterns};
use crate::language::Request;
use crate::language::editor::{
    Analysis, Completions, Edit, Highlight, Hover, Symbol, TokenClass, WordKind,
};
use crate::languages::sixmat::reference;
use crate::languages::sixmat::rules::{Instruction, REFUSAL, Rules};
use crate::languages::sixmat::syntax::Placeholder;
use crate::languages::sixmat::syntax::lexer::{self, Rule};
use crate::source::Span;

/// One state of an instruction file.
pub(crate) struct RuleFile<'a> {
    request: Request<'a>,
    rules: Rules,
    highlights: Vec<Highlight>,
    lines: Vec<Line>,
    /// The code between backticks.
    code: Vec<Range<usize>>,
}

/// Where the parts of one rule are.
struct Line {
    whole: Span,
    name: Span,
    patterns: Vec<Span>,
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
        let patterns = &rest[..rest.len().saturating_sub(1)];
        self.lines.push(Line {
            whole: self.span(offset..offset + line.len()),
            name: self.span(name.clone()),
            patterns: patterns
                .iter()
                .map(|pattern| self.span(pattern.clone()))
                .collect(),
        });
        self.mark(name.clone(), TokenClass::Function);
        if let Some(template) = rest.last() {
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
        while let Some(token) = lexer::first_token(&code[offset..]) {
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

    /// The name of each rule, and of each call and clause helper in one.
    pub(super) fn names(&self) -> Vec<Span> {
        use TokenClass::{BuiltIn, Function, Keyword};
        let calls = self
            .highlights
            .iter()
            .filter(|word| matches!(word.class, BuiltIn | Function | Keyword));
        let helpers = self
            .lines
            .iter()
            .flat_map(|line| &line.patterns)
            .filter_map(|&pattern| {
                let mut tokens = lexer::matches(Rule::body_pattern, self.text(pattern), 0);
                let name = tokens.find(|token| token.rule == Rule::name)?;
                Some(pattern.part(name.offset..name.end()))
            });
        calls.map(|word| word.span).chain(helpers).collect()
    }

    /// The name that a cursor at `offset` is in or touches.
    fn name_at(&self, offset: usize) -> Option<Span> {
        self.names().into_iter().find(|&name| touches(name, offset))
    }

    fn text(&self, span: Span) -> &'a str {
        self.request.sources.text_at(span)
    }

    /// The instruction that a call of `name` would use.
    fn callee(&self, name: &str) -> Option<&Instruction> {
        let name = name.to_uppercase();
        self.rules
            .find(&name, false)
            .or_else(|| self.rules.find(&format!("{name}!"), false))
    }

    /// Describes the pattern, the placeholder or the directive at `offset`.
    fn hover_in_rule(&self, offset: usize) -> Option<Hover> {
        let line = self.lines.iter().find(|line| touches(line.whole, offset))?;
        if let Some(&span) = line
            .patterns
            .iter()
            .find(|&&pattern| touches(pattern, offset))
        {
            return Some(Hover {
                span,
                markdown: patterns::describe_pattern(self.text(span))?,
            });
        }
        let mut rules = self.instruction(line.name)?.rules.iter();
        let template = rules
            .find(|rule| rule.span == line.whole)?
            .template
            .as_ref()
            .ok()?;
        let ((start, end), placeholders) = patterns::placeholders_at(template, offset as u32)?;
        // Guards match no argument.
        let arguments = line.patterns.iter().map(|&pattern| self.text(pattern));
        let arguments: Vec<_> = arguments
            .filter(|pattern| !pattern.starts_with('@'))
            .collect();
        let describe = |placeholder: Placeholder| {
            Some(patterns::describe_placeholder(
                placeholder,
                arguments.get(placeholder.index)?,
            ))
        };
        let paragraphs: Vec<_> = placeholders.into_iter().filter_map(describe).collect();
        (!paragraphs.is_empty()).then(|| Hover {
            span: Span {
                start,
                end,
                ..line.whole
            },
            markdown: paragraphs.join("\n\n"),
        })
    }

    fn instruction(&self, name: Span) -> Option<&Instruction> {
        // A rule's name with a `z` stands for five instructions, which are documented together.
        let first_of_family = || reference::find(&self.rules, &self.text(name).replace('z', "A"));
        reference::find(&self.rules, self.text(name)).or_else(first_of_family)
    }
}

fn touches(span: Span, offset: usize) -> bool {
    (span.start as usize..=span.end as usize).contains(&offset)
}

impl Analysis for RuleFile<'_> {
    fn highlights(&self) -> Vec<Highlight> {
        self.highlights.clone()
    }

    fn hover(&self, offset: usize) -> Option<Hover> {
        let describe_name = || {
            let span = self.name_at(offset)?;
            let markdown = match self.text(span) {
                REFUSAL => "Refuses the call. Its optional arguments are the reason, and what to write instead.".to_owned(),
                _ => description::of_instruction(self.instruction(span)?, &self.rules),
            };
            Some(Hover { span, markdown })
        };
        describe_name().or_else(|| self.hover_in_rule(offset))
    }

    fn references(&self, offset: usize) -> Vec<Span> {
        let Some(wanted) = self
            .name_at(offset)
            .and_then(|name| self.callee(self.text(name)))
        else {
            return Vec::new();
        };
        let mut names = self.names();
        names.retain(|&name| {
            self.callee(self.text(name))
                .is_some_and(|found| found.name == wanted.name)
        });
        names.sort_unstable();
        names
    }

    fn rename(&self, offset: usize, new_name: &str) -> Result<Vec<Edit>, String> {
        let name = self.name_at(offset).ok_or(NOTHING_TO_RENAME)?;
        let instruction = self.callee(self.text(name)).ok_or(NOTHING_TO_RENAME)?;
        let new_name = rule_name(instruction, new_name, self.request.sources)?;
        check_name(&new_name, &instruction.name)?;
        match self
            .callee(&new_name)
            .filter(|other| other.name != instruction.name)
        {
            Some(other) => Err(format!("there is a `{}` already", other.name)),
            None => Ok(edits(self.references(offset), &new_name)),
        }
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
        let symbol = |line: &Line| Symbol {
            name: self.text(line.name).to_owned(),
            kind: WordKind::Instruction,
            name_span: line.name,
            span: line.whole,
        };
        self.lines.iter().map(symbol).collect()
    }
}
