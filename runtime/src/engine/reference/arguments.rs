//! The list of arguments that directives consume, and the pointer into it.

use crate::ending::Cause;
use crate::semantics::value::Value;
use crate::syntax::{Directive, Parameter};

/// What a list of arguments holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Contents {
    /// One argument, the whole tape: the top level.
    WholeTape,
    /// The characters of the tape.
    Characters,
    /// A character that `~:{` took for a list. It is not empty, yet nothing can be read from it.
    NotAList,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Arguments<'a> {
    tape: &'a [char],
    contents: Contents,
    /// The furthest back that the pointer can go.
    start: usize,
    pointer: usize,
    end: usize,
}

impl<'a> Arguments<'a> {
    pub(super) fn top_level(tape: &'a [char]) -> Self {
        Arguments {
            tape,
            contents: Contents::WholeTape,
            start: 0,
            pointer: 0,
            end: 1,
        }
    }

    /// The elements of `value`, as arguments.
    pub(super) fn elements_of(&self, value: Value) -> Self {
        let (contents, end) = match value {
            Value::Nil => (Contents::Characters, 0),
            Value::Tape => (Contents::Characters, self.tape.len()),
            Value::Character(_) | Value::Integer(_) => (Contents::NotAList, 1),
        };
        Arguments {
            tape: self.tape,
            contents,
            start: 0,
            pointer: 0,
            end,
        }
    }

    /// Puts the arguments before the pointer out of reach.
    pub(super) fn forget_consumed(&mut self) {
        self.start = self.pointer;
    }

    pub(super) fn tape_pointer(&self) -> Option<usize> {
        (self.contents == Contents::Characters).then_some(self.pointer)
    }

    pub(super) fn length(&self) -> usize {
        self.end - self.start
    }

    pub(super) fn remaining(&self) -> usize {
        self.end - self.pointer
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.pointer == self.end
    }

    pub(super) fn require_list(&self) -> Result<(), Cause> {
        if self.contents == Contents::NotAList {
            Err(Cause::ArgumentNotAList)
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Value, Cause> {
        let value = match self.contents {
            _ if self.is_exhausted() => return Err(Cause::NoArgumentLeft),
            Contents::Characters => Value::Character(self.tape[self.pointer]),
            Contents::WholeTape if self.tape.is_empty() => Value::Nil,
            Contents::WholeTape => Value::Tape,
            Contents::NotAList => return Err(Cause::ArgumentNotAList),
        };
        self.pointer += 1;
        Ok(value)
    }

    /// `~*`: moves forward, stopping at the end.
    pub(super) fn skip(&mut self, count: u64) -> Result<(), Cause> {
        if count > 0 {
            self.require_list()?;
        }
        self.pointer += count.min(self.remaining() as u64) as usize;
        Ok(())
    }

    /// `~:*`: moves back, or forward for a negative count, stopping at either end.
    pub(super) fn back(&mut self, count: i64) -> Result<(), Cause> {
        self.require_list()?;
        let target = (self.pointer as i64).saturating_sub(count);
        self.pointer = target.clamp(self.start as i64, self.end as i64) as usize;
        Ok(())
    }

    /// `~@*`: moves to an index, stopping at the end.
    pub(super) fn go_to(&mut self, index: u64) -> Result<(), Cause> {
        self.pointer = self.start;
        self.skip(index)
    }

    /// Resolves the parameters of a directive that takes at most `N`.
    #[inline]
    pub(super) fn parameters<const N: usize>(
        &mut self,
        directive: &Directive,
    ) -> Result<[Value; N], Cause> {
        if directive.parameters.len() > N {
            return Err(Cause::TooManyParameters);
        }
        self.first_parameters(directive)
    }

    /// Resolves all the parameters of a directive, left to right, and gives the first `N`.
    #[inline]
    pub(super) fn first_parameters<const N: usize>(
        &mut self,
        directive: &Directive,
    ) -> Result<[Value; N], Cause> {
        let mut values = [Value::Nil; N];
        for (index, parameter) in directive.parameters.iter().enumerate() {
            let value = match *parameter {
                Parameter::Omitted => Value::Nil,
                Parameter::Integer(integer) => Value::Integer(integer),
                Parameter::Character(character) => Value::Character(character),
                Parameter::NextArgument => self.next()?,
                Parameter::Remaining => {
                    self.require_list()?;
                    Value::Integer(self.remaining() as i64)
                }
            };
            if let Some(slot) = values.get_mut(index) {
                *slot = value;
            }
        }
        Ok(values)
    }
}
