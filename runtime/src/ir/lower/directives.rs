//! The directives that stand alone.

use std::iter::{once, repeat_n};

use super::{Lowered, Lowerer, Rare};
use crate::ending::Cause;
use crate::io::Reader;
use crate::ir::alphabet::echoes;
use crate::ir::effect::{Effect, Operand};
use crate::ir::evaluate::SHORT_TEXT;
use crate::ir::listing::{Direction, Instruction};
use crate::semantics::printing::MAX_PARAMETERS;
use crate::semantics::value::Value;
use crate::syntax::{Directive, Symbol, closing_symbols, opening_symbols, printing_symbols};

impl Lowerer<'_> {
    #[deny(clippy::wildcard_enum_match_arm)]
    pub(super) fn directive(&mut self, directive: &Directive) -> Lowered {
        let span = directive.span;
        match directive.symbol {
            Symbol::Move => self.movement(directive)?,
            Symbol::Newline => self.repeat('\n', directive)?,
            Symbol::Page => self.repeat('\x0c', directive)?,
            Symbol::Tilde => self.repeat('~', directive)?,
            Symbol::FreshLine => {
                let [count] = self.parameters(directive)?;
                self.effect(Effect::FreshLine(count), span);
            }
            Symbol::Tabulate => {
                let parameters = self.parameters(directive)?;
                self.effect(
                    Effect::Tabulate {
                        parameters,
                        is_relative: directive.at,
                    },
                    span,
                );
            }
            Symbol::Continuation if directive.at => self.text(once('\n'), span)?,
            Symbol::Continuation => {}
            Symbol::OptionalNewline | Symbol::Indent if directive.parameters.is_empty() => {}
            Symbol::Crash => self.crash(Cause::Requested, span),
            Symbol::Call => self.read(directive)?,
            symbol @ printing_symbols!() => {
                self.print(directive, symbol.printing_parameters().ok_or(Rare)?)?
            }
            Symbol::OptionalNewline
            | Symbol::Indent
            | Symbol::ElasticNewline
            | Symbol::Log
            | Symbol::Break
            | opening_symbols!()
            | closing_symbols!() => return Err(Rare),
        }
        Ok(())
    }

    fn repeat(&mut self, character: char, directive: &Directive) -> Lowered {
        match self.parameters(directive)? {
            [Operand::Known(count)] if count.count_or(1)? <= SHORT_TEXT as u64 => {
                self.text(
                    repeat_n(character, count.count_or(1)? as usize),
                    directive.span,
                )?;
            }
            [count] => self.effect(Effect::Repeat(character, count), directive.span),
        }
        Ok(())
    }

    fn read(&mut self, directive: &Directive) -> Lowered {
        let reader = directive
            .suffix()
            .and_then(Reader::named)
            .filter(|_| !self.is_buffering)
            .ok_or(Rare)?;
        self.parameters::<MAX_PARAMETERS>(directive)?;
        self.argument(directive.span);
        self.effect(Effect::Read(reader), directive.span);
        Ok(())
    }

    fn print(&mut self, directive: &Directive, most_parameters: usize) -> Lowered {
        if directive.parameters.len() > most_parameters {
            return Err(Rare);
        }
        let mut parameters = self.parameters::<MAX_PARAMETERS>(directive)?;
        if directive.symbol == Symbol::Plural && directive.colon {
            self.shift(Direction::Backward, 1);
        }
        match self.argument_after(&mut parameters, directive.span) {
            Operand::Cell(_) if echoes(directive) => drop(self.emit(Instruction::Echo)),
            Operand::Known(Value::Other) if directive.symbol != Symbol::Plural => return Err(Rare),
            argument => {
                let parameters = parameters[..directive.parameters.len()].into();
                self.effect(
                    Effect::Print(Box::new(directive.clone()), parameters, argument),
                    directive.span,
                );
            }
        }
        Ok(())
    }
}
