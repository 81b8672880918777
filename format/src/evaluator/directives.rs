//! The directives that stand alone.

use super::Host;
use super::machine::{Flow, Machine};
use crate::kind::ErrorKind;
use crate::printing::{print_argument, print_small};
use crate::semantics::item::{Item, List};
use crate::semantics::layout::tabulation;
use crate::semantics::scalar::Scalar;
use crate::syntax::{Directive, Symbol, closing_symbols, opening_symbols, printing_symbols};

/// `~i` takes only what CLISP holds in a machine word.
const INDENTS: std::ops::Range<i64> = -(1 << 48)..1 << 48;

impl<'a, L: List<'a>, H: Host<L>> Machine<'a, '_, L, H> {
    #[inline]
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(super) fn directive<'t>(
        &mut self,
        directive: &'t Directive,
    ) -> Result<Flow<'t>, ErrorKind> {
        match directive.symbol {
            Symbol::Break if self.breaks(directive)? => return Ok(Flow::Break(directive)),
            Symbol::Break => {}
            Symbol::Move => self.move_pointer(directive)?,
            printing_symbols!() => self.print_next_argument(directive)?,
            Symbol::Newline => self.repeat('\n', directive)?,
            Symbol::Page => self.repeat('\x0c', directive)?,
            Symbol::Tilde => self.repeat('~', directive)?,
            Symbol::FreshLine | Symbol::ElasticNewline => self.begin_lines(directive)?,
            Symbol::Tabulate => self.tabulate(directive)?,
            Symbol::Continuation if directive.at => self.printed.push('\n')?,
            Symbol::Continuation => {}
            // Nothing is pretty-printed, so these two only check their parameters.
            Symbol::OptionalNewline => self.cursor.parameters(directive).map(|[]| ())?,
            Symbol::Indent => self.indent(directive)?,
            // Among arguments that may be strings, the walk has run it.
            Symbol::Crash => return Err(ErrorKind::NotAControlString),
            Symbol::Call => self.call(directive)?,
            Symbol::Log if self.host.has_log() => {}
            Symbol::Log => return Err(ErrorKind::UnknownFunction),
            opening_symbols!() | closing_symbols!() => return Err(ErrorKind::Malformed),
        }
        Ok(Flow::Next)
    }

    #[inline]
    fn move_pointer(&mut self, directive: &Directive) -> Result<(), ErrorKind> {
        let [count] = self.cursor.parameters(directive)?;
        if directive.at {
            self.cursor.go_to(count.natural_or(0)?)
        } else if directive.colon {
            self.cursor.back(count.integer_or(1)?)
        } else {
            self.cursor.skip(count.natural_or(1)?)
        }
    }

    #[inline]
    fn print_next_argument(&mut self, directive: &Directive) -> Result<(), ErrorKind> {
        if !directive.parameters.is_empty() || directive.colon || directive.at {
            return self.print_with_parameters(directive);
        }
        // Most directives are bare, and need no field.
        match (directive.symbol, self.cursor.next()?) {
            (Symbol::Aesthetic | Symbol::Character, Item::Character(character)) => {
                self.printed.push(character)
            }
            (Symbol::Aesthetic, Item::String(text)) => self.printed.push_str(text),
            (Symbol::Aesthetic | Symbol::Decimal, Item::Integer(integer)) => {
                print_small(&mut self.printed, integer, Scalar::Nil)
            }
            (_, argument) => {
                print_argument(&mut self.printed, directive, &[Scalar::Nil; _], argument)
            }
        }
    }

    #[inline(never)]
    fn print_with_parameters(&mut self, directive: &Directive) -> Result<(), ErrorKind> {
        if directive.parameters.len() > directive.symbol.definition().parameters.len() {
            return Err(ErrorKind::TooManyParameters);
        }
        let parameters = self.cursor.parameters(directive)?;
        if directive.symbol == Symbol::Plural && directive.colon {
            self.cursor.back(1)?;
        }
        let argument = self.cursor.next()?;
        print_argument(&mut self.printed, directive, &parameters, argument)
    }

    fn repeat(&mut self, character: char, directive: &Directive) -> Result<(), ErrorKind> {
        let [count] = self.cursor.parameters(directive)?;
        self.printed.repeat(character, count.count_or(1)?)
    }

    /// Runs `~&`, whose first newline is special, or `~.`, whose last is.
    #[inline(never)]
    fn begin_lines(&mut self, directive: &Directive) -> Result<(), ErrorKind> {
        let [count] = self.cursor.parameters(directive)?;
        let Some(plain) = count.count_or(1)?.checked_sub(1) else {
            return Ok(());
        };
        if directive.symbol == Symbol::FreshLine {
            self.printed.fresh_line()?;
            self.printed.repeat('\n', plain)
        } else {
            self.printed.repeat('\n', plain)?;
            self.printed.elastic_newline()
        }
    }

    #[inline(never)]
    fn tabulate(&mut self, directive: &Directive) -> Result<(), ErrorKind> {
        let parameters = self.cursor.parameters(directive)?;
        let spaces = tabulation(parameters, directive.at, self.printed.column())?;
        self.printed.repeat(' ', spaces)
    }

    fn indent(&mut self, directive: &Directive) -> Result<(), ErrorKind> {
        let [indent] = self.cursor.parameters(directive)?;
        if INDENTS.contains(&indent.integer_or(0)?) {
            Ok(())
        } else {
            Err(ErrorKind::ParameterOutOfRange)
        }
    }

    #[inline(never)]
    fn call(&mut self, directive: &Directive) -> Result<(), ErrorKind> {
        let function = directive.suffix().and_then(|name| self.host.function(name));
        let function = function.ok_or(ErrorKind::UnknownFunction)?;
        let [] = self.cursor.first_parameters(directive)?;
        self.cursor.next()?;
        self.host
            .call(function, self.is_buffering, &mut self.printed)
    }
}
