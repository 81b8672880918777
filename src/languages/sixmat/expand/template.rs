//! Fills in templates, and carries out the two calls that no template can.

use std::sync::Arc;

use sixmat_runtime::syntax::{self as format, Text, Token};
use sixmat_runtime::{Engine, Options, Program};

use super::{Attempt, Expander, Failed, Scope};
use crate::diagnostic::Diagnostic;
use crate::languages::sixmat::codes;
use crate::languages::sixmat::graph::Piece;
use crate::languages::sixmat::syntax::Part;
use crate::languages::sixmat::value::Value;
use crate::source::Span;

impl Expander<'_> {
    pub(super) fn parts(&mut self, parts: &[Part], scope: Scope<'_>) -> Attempt {
        parts.iter().try_for_each(|part| match part {
            Part::Code(items) => self.items(items, scope),
            _ => self.plain_part(part, scope),
        })
    }

    #[inline(never)]
    pub(super) fn plain_part(&mut self, part: &Part, scope: Scope<'_>) -> Attempt {
        match part {
            Part::Text(text) if text.text.is_empty() => {}
            Part::Text(text) => {
                self.charge_for_text(text.text.len());
                self.push_fixed(part, || Token::Text(text.clone()));
            }
            Part::Directive(directive, slots) if slots.is_empty() => {
                self.push_fixed(part, || Token::Directive(directive.clone()));
            }
            Part::Placeholder(placeholder, span) => {
                let text = placeholder
                    .text(scope.arguments)
                    .map_err(|reason| self.report_unfit(reason, self.in_template(*span)))?;
                self.push_text(text, *span);
                self.check_memory(self.in_template(*span))?;
            }
            Part::Directive(directive, slots) => {
                let mut directive = directive.clone();
                for (index, placeholder) in slots {
                    let parameter = placeholder.parameter(scope.arguments);
                    Arc::make_mut(&mut directive.parameters)[*index] =
                        parameter.map_err(|reason| {
                            self.report_unfit(reason, self.in_template(directive.span))
                        })?;
                }
                self.push_token(Token::Directive(directive));
            }
            Part::Contents => self.pending.extend(scope.contents.map(Piece::Contents)),
            Part::Verbatim(control) => self.pending.push(Piece::Verbatim(control.clone())),
            Part::Code(_) => {}
        }
        Ok(())
    }

    /// Adds the token of a `part` that has no placeholder, and so is the same in every call.
    fn push_fixed(&mut self, part: &Part, token: impl FnOnce() -> Token) {
        let id = self
            .fixed_tokens
            .entry(part)
            .or_insert_with(|| self.graph.add_token(token()));
        self.pending.push(Piece::Token(*id));
    }

    fn push_token(&mut self, token: Token) {
        self.pending.push(Piece::Token(self.graph.add_token(token)));
    }

    fn push_text(&mut self, text: String, span: format::Span) {
        self.charge_for_text(text.len());
        if !text.is_empty() {
            self.push_token(Token::Text(Text { text, span }));
        }
    }

    /// `span` in the file of the rule that is being applied.
    fn in_template(&self, span: format::Span) -> Span {
        let rule = self.stack.last().and_then(|step| step.origin.rule());
        Span {
            file: rule.map_or(self.request.file, |rule| rule.span.file),
            start: span.start,
            end: span.end,
        }
    }

    #[inline(never)]
    pub(super) fn report_unfit(&mut self, reason: &str, span: Span) -> Failed {
        let diagnostic = Diagnostic::new(
            codes::UNFIT_PLACEHOLDER,
            "a placeholder has no value in this call",
        );
        self.report(
            diagnostic.hint(
                "put a rule above this one that matches the case, such as one for `\"\"` or `$0`",
            ),
            span,
            reason,
        )
    }

    /// Reports an error that was found in a template when its file was loaded.
    #[inline(never)]
    pub(super) fn report_again(&mut self, error: &Diagnostic) -> Failed {
        match &error.primary {
            Some(fault) => self.report(error.clone(), fault.span, &fault.message),
            None => Failed,
        }
    }

    /// Carries out `` `ERR` ``, whose optional arguments are a reason and a way round.
    #[inline(never)]
    pub(super) fn refuse(&mut self, values: &[Value], span: Span) -> Failed {
        let own_call = self
            .stack
            .iter()
            .rev()
            .find(|step| self.is_in_program(step.site));
        let call = own_call
            .map(|step| step.describe(self.request.sources))
            .unwrap_or_default();
        let mut texts = values.iter().map(|value| match value {
            Value::String(string) => string.as_str().to_owned(),
            other => other.to_string(),
        });
        let mut diagnostic =
            Diagnostic::new(codes::REFUSED_CALL, format!("`{call}` is not allowed"));
        diagnostic.notes.extend(texts.next());
        let hint = texts.next().unwrap_or_else(|| {
            "give arguments that another of the instruction's rules takes".to_owned()
        });
        let span = Span {
            end: span.start + "ERR".len() as u32,
            ..span
        };
        self.report(diagnostic.hint(hint), span, "this rule refuses the call")
    }

    /// Carries out `` `#NAME 'C'` ``, by asking FORMAT what `~:c` prints.
    #[inline(never)]
    pub(super) fn character_name(&mut self, values: &[Value], span: Span) -> Attempt {
        let ([Value::Character(character)], Ok(program)) = (values, Program::parse("~{~:c~}"))
        else {
            return Err(Failed);
        };
        let mut options = Options::default();
        (options.first_tape, options.max_lifetimes, options.engine) =
            (character.to_string(), Some(1), Engine::Reference);
        let mut name = Vec::new();
        // Memory neither fails to be read nor to be written.
        let _ = program.run(&options, &mut std::io::empty(), &mut name);
        self.push_text(
            String::from_utf8_lossy(&name).into_owned(),
            format::Span {
                start: span.start,
                end: span.end,
                context: 0,
            },
        );
        Ok(())
    }
}
