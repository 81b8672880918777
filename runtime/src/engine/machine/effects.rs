//! Carries out effects. What is hard about them is left to the code that the reference engine uses.

use sixmat_format::ErrorKind;

use super::spellings::Key;
use super::{Halt, Machine, Streams};
use crate::ending::{Cause, Fault};
use crate::io::Reader;
use crate::ir::alphabet::Width;
use crate::ir::effect::{Effect, Operand};
use crate::ir::listing::Site;
use crate::semantics::layout::tabulation;
use crate::semantics::printed::Printed;
use crate::semantics::printing::{MAX_PARAMETERS, print_argument};
use crate::semantics::value::Value;
use crate::syntax::Directive;

/// Why an effect could not finish.
pub(super) enum Failure {
    Crash(Cause),
    Halt(Halt),
}

impl From<Cause> for Failure {
    fn from(cause: Cause) -> Failure {
        Failure::Crash(cause)
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Failure {
        Failure::Halt(halt)
    }
}

impl From<ErrorKind> for Failure {
    fn from(kind: ErrorKind) -> Failure {
        Fault::from(kind).into()
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        match fault {
            Fault::Crash(cause) => Failure::Crash(cause),
            Fault::Io(error) => Failure::Halt(Halt::Io(error)),
            Fault::Memory | Fault::Stopped => Failure::Halt(Halt::Replay),
        }
    }
}

impl Machine {
    /// Runs an effect as if the pointer were `offset` cells further on.
    pub fn run_effect(
        &mut self,
        (effect, site): &(Effect, Site),
        offset: i64,
        streams: &mut Streams<'_, '_>,
    ) -> Result<(), Halt> {
        self.try_effect(effect, offset, streams)
            .map_err(|failure| match failure {
                Failure::Crash(cause) => self.crash(cause, *site, offset),
                Failure::Halt(halt) => halt,
            })
    }

    fn try_effect(
        &mut self,
        effect: &Effect,
        offset: i64,
        streams: &mut Streams<'_, '_>,
    ) -> Result<(), Failure> {
        match *effect {
            Effect::Text(ref cells) => self.append(cells)?,
            Effect::Repeat(character, count) => {
                let count = self.value(count, offset).count_or(1)?;
                self.repeat(character, count)?;
            }
            Effect::FreshLine(count) => {
                let count = self.value(count, offset).count_or(1)?;
                let is_fresh = self.is_at_line_start();
                self.repeat('\n', count.saturating_sub(is_fresh.into()))?;
            }
            Effect::Tabulate {
                parameters,
                is_relative,
            } => {
                let spaces = tabulation(
                    self.values(parameters, offset),
                    is_relative,
                    self.column(self.written),
                )?;
                self.repeat(' ', spaces)?;
            }
            Effect::Print(ref directive, ref operands, argument) => {
                self.spell(directive, operands, argument, offset)?
            }
            Effect::Read(reader) => self.read(reader, streams)?,
            Effect::Fold { mark, colon, at } => self.fold(self.slot(mark).get(), colon, at)?,
            Effect::ForgetColumns(mark) => self.columns.forget_columns(self.slot(mark).get()),
            Effect::OpenField(field) => {
                let field = self.values(field, offset).into();
                self.columns.open_field(field, self.written);
            }
            Effect::EndClause => self.columns.end_clause(self.written),
            Effect::Overflow(line) => {
                let line = self.values(line, offset);
                self.columns.set_overflow(line);
            }
            Effect::CloseField { colon, at } => self.close_field(colon, at)?,
        }
        Ok(())
    }

    fn value(&self, operand: Operand, offset: i64) -> Value {
        match operand {
            Operand::Known(value) => value,
            Operand::Cell(cell) => {
                Value::Character(self.alphabet.character(self.cell(offset + cell)))
            }
            Operand::Remaining(cell) => {
                Value::Integer((self.length - self.place(offset + cell)) as i64)
            }
        }
    }

    fn values<const N: usize>(&self, operands: [Operand; N], offset: i64) -> [Value; N] {
        operands.map(|operand| self.value(operand, offset))
    }

    /// Prints cells, given as bytes.
    fn append(&mut self, cells: &[u8]) -> Result<(), Halt> {
        let count = cells.len() / self.tapes.width().bytes();
        self.reserve(count as u64)?;
        self.tapes
            .printed(self.written..self.written + count)
            .copy_from_slice(cells);
        self.written += count;
        Ok(())
    }

    pub(super) fn repeat(&mut self, character: char, count: u64) -> Result<(), Halt> {
        self.reserve(count)?;
        let code = self
            .alphabet
            .code(character)
            .ok_or(Halt::NewCharacter(character))?;
        match self.tapes.width() {
            Width::Narrow => {
                self.tapes
                    .printed(self.written..self.written + count as usize)
                    .fill(code as u8);
                self.written += count as usize;
            }
            Width::Wide => (0..count).for_each(|_| self.put(code)),
        }
        Ok(())
    }

    #[inline]
    fn print(&mut self, character: char) -> Result<(), Halt> {
        self.reserve(1)?;
        let Some(code) = self.alphabet.code(character) else {
            return Err(Halt::NewCharacter(character));
        };
        self.put(code);
        Ok(())
    }

    /// Lets `change` work on the text from `start` on, which begins at `column`.
    pub(super) fn reprint(
        &mut self,
        start: usize,
        column: u64,
        change: impl FnOnce(&mut Printed) -> Result<(), ErrorKind>,
    ) -> Result<(), Failure> {
        self.fill_holes(start);
        let mut printed = Printed::new(
            std::mem::take(&mut self.columns.scratch),
            self.longest_text().saturating_sub(start),
        )
        .at_column(column);
        self.alphabet
            .decode(self.tapes.printed(start..self.written))
            .try_for_each(|character| printed.push(character))?;
        change(&mut printed)?;
        let text = printed.finish();
        self.columns.forget_columns(start);
        self.written = start;
        text.iter()
            .try_for_each(|&character| self.print(character))?;
        self.columns.scratch = text;
        Ok(())
    }

    /// Prints `argument` as `directive` does with these parameters.
    fn spell(
        &mut self,
        directive: &Directive,
        operands: &[Operand],
        argument: Operand,
        offset: i64,
    ) -> Result<(), Failure> {
        let is_constant = operands
            .iter()
            .all(|operand| matches!(operand, Operand::Known(_)));
        let key = match argument {
            Operand::Cell(cell) if is_constant => {
                Some(Key::new(directive, self.cell(offset + cell)))
            }
            _ => None,
        };
        if let Some(spelling) = key.and_then(|key| self.spellings.get(key)) {
            return Ok(self.append(spelling.cells())?);
        }
        let mut parameters = [Value::Nil; MAX_PARAMETERS];
        for (value, &operand) in parameters.iter_mut().zip(operands) {
            *value = self.value(operand, offset);
        }
        let (argument, start) = (self.value(argument, offset), self.written);
        self.reprint(start, 0, |printed| {
            print_argument(printed, directive, parameters, argument, &[])
        })?;
        if let Some(key) = key {
            self.spellings
                .insert(key, self.tapes.printed(start..self.written));
        }
        Ok(())
    }

    fn fold(&mut self, start: usize, colon: bool, at: bool) -> Result<(), Failure> {
        self.fill_holes(start);
        let cells = self.tapes.printed(start..self.written);
        // A program that folds case has all of ASCII in its alphabet, and folding ASCII moves no column.
        match (
            colon == at && self.alphabet.width == Width::Narrow && cells.is_ascii(),
            colon,
        ) {
            (true, true) => cells.make_ascii_uppercase(),
            (true, false) => cells.make_ascii_lowercase(),
            (false, _) => self.reprint(start, 0, |printed| {
                printed.convert_case(0, colon, at);
                Ok(())
            })?,
        }
        Ok(())
    }

    fn read(&mut self, reader: Reader, streams: &mut Streams<'_, '_>) -> Result<(), Failure> {
        let source = self.input(streams);
        // A program that reads has all of ASCII in its alphabet.
        if let Some(ascii) = reader.read_buffered_ascii(source, self.strip_newline) {
            self.reserve(ascii.len() as u64)?;
            match (self.tapes.width(), ascii) {
                (Width::Narrow, [_, _, ..]) => self.append(ascii)?,
                _ => ascii.iter().for_each(|&byte| self.put(byte.into())),
            }
            return Ok(());
        }
        if reader.may_wait(source) {
            self.drain(streams).map_err(Halt::Io)?;
        }
        let (strip_newline, mut halt) = (self.strip_newline, None);
        let result = reader.read(&mut streams.source, strip_newline, &mut |character| {
            self.print(character).map_err(|reason| {
                halt = Some(reason);
                Fault::Stopped
            })
        });
        halt.map_or_else(|| Ok(result?), |halt| Err(halt.into()))
    }
}
