//! The directives that stand alone.

use std::ops::ControlFlow;

use super::Step;
use super::machine::{Flow, Machine};
use crate::ending::{Cause, Fault};
use crate::io::Reader;
use crate::semantics::layout::tabulation;
use crate::semantics::printing::print_argument;
use crate::semantics::value::{Value, breaks};
use crate::syntax::{Directive, Symbol};

/// `~i` takes only what CLISP holds in a machine word.
const INDENTS: std::ops::Range<i64> = -(1 << 48)..1 << 48;

impl<'a, Observer: FnMut(Step<'_>) -> ControlFlow<()>> Machine<'a, '_, Observer> {
    #[inline]
    pub(super) fn directive(&mut self, directive: &'a Directive) -> Result<Flow<'a>, Fault> {
        match directive.symbol {
            Symbol::Break if self.breaks(directive)? => return Ok(Flow::Break(directive)),
            Symbol::Break => {}
            Symbol::Move => self.move_pointer(directive)?,
            symbol => match symbol.printing_parameters() {
                Some(count) => self.print_next_argument(directive, count)?,
                None => self.rare_directive(directive)?,
            },
        }
        Ok(Flow::Next)
    }

    #[inline]
    fn breaks(&mut self, directive: &Directive) -> Result<bool, Cause> {
        let verdict = breaks(self.arguments.parameters(directive)?);
        Ok(verdict.unwrap_or(if directive.colon {
            !self.has_more_lists
        } else {
            self.arguments.is_exhausted()
        }))
    }

    #[inline]
    fn move_pointer(&mut self, directive: &Directive) -> Result<(), Cause> {
        let [count] = self.arguments.parameters(directive)?;
        if directive.at {
            self.arguments.go_to(count.natural_or(0)?)
        } else if directive.colon {
            self.arguments.back(count.integer_or(1)?)
        } else {
            self.arguments.skip(count.natural_or(1)?)
        }
    }

    fn print_next_argument(
        &mut self,
        directive: &Directive,
        most_parameters: usize,
    ) -> Result<(), Fault> {
        if directive.parameters.len() > most_parameters {
            return Err(Cause::TooManyParameters.into());
        }
        let parameters = self.arguments.parameters(directive)?;
        if directive.symbol == Symbol::Plural && directive.colon {
            self.arguments.back(1)?;
        }
        match (directive.symbol, self.arguments.next()?) {
            (Symbol::Aesthetic | Symbol::Character, Value::Character(character))
                if directive.parameters.is_empty() && !directive.colon && !directive.at =>
            {
                self.printed.push(character)
            }
            (_, argument) => print_argument(
                &mut self.printed,
                directive,
                parameters,
                argument,
                self.lifetime.tape,
            ),
        }
    }

    fn rare_directive(&mut self, directive: &Directive) -> Result<(), Fault> {
        match directive.symbol {
            Symbol::Newline
            | Symbol::Page
            | Symbol::Tilde
            | Symbol::FreshLine
            | Symbol::ElasticNewline => self.repeat(directive),
            Symbol::Tabulate => {
                let parameters = self.arguments.parameters(directive)?;
                let spaces = tabulation(parameters, directive.at, self.printed.column())?;
                self.printed.repeat(' ', spaces)
            }
            Symbol::Continuation if directive.at => self.printed.push('\n'),
            Symbol::Continuation => Ok(()),
            // Nothing is pretty-printed, so these two only check their parameters.
            Symbol::OptionalNewline => Ok(self.arguments.parameters(directive).map(|[]| ())?),
            Symbol::Indent => {
                let [indent] = self.arguments.parameters(directive)?;
                let is_valid = INDENTS.contains(&indent.integer_or(0)?);
                if is_valid {
                    Ok(())
                } else {
                    Err(Cause::ParameterOutOfRange.into())
                }
            }
            Symbol::Crash => Err(Cause::Requested.into()),
            Symbol::Call => self.read(directive),
            Symbol::Log if self.lifetime.options.has_log => Ok(()),
            _ => Err(Cause::UnknownFunction.into()),
        }
    }

    fn repeat(&mut self, directive: &Directive) -> Result<(), Fault> {
        let [count] = self.arguments.parameters(directive)?;
        let count = count.count_or(1)?;
        match directive.symbol {
            _ if count == 0 => Ok(()),
            Symbol::Page => self.printed.repeat('\x0c', count),
            Symbol::Tilde => self.printed.repeat('~', count),
            Symbol::FreshLine => self
                .printed
                .fresh_line()
                .and_then(|()| self.printed.repeat('\n', count - 1)),
            Symbol::ElasticNewline => self
                .printed
                .repeat('\n', count - 1)
                .and_then(|()| self.printed.elastic_newline()),
            _ => self.printed.repeat('\n', count),
        }
    }

    fn read(&mut self, directive: &Directive) -> Result<(), Fault> {
        let reader = directive
            .suffix()
            .and_then(Reader::named)
            .ok_or(Cause::UnknownFunction)?;
        let [] = self.arguments.first_parameters(directive)?;
        self.arguments.next()?;
        if self.is_buffering {
            return Err(Cause::ReadWhileBuffering.into());
        }
        let strip_newline = self.lifetime.options.strip_newline;
        reader.read(self.lifetime.source, strip_newline, &mut |character| {
            self.printed.push(character)
        })
    }
}
