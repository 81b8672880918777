//! The list of arguments that directives consume, and the pointer into it.

use crate::kind::ErrorKind;
use crate::semantics::item::{Item, List};
use crate::semantics::scalar::Scalar;
use crate::syntax::{Directive, Parameter};

/// A place in a list of arguments.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<L> {
    list: L,
    /// Whether something other than NIL ends the list. It is then never used up, yet nothing can
    /// be read at its end. An atom that `~:{` takes for a list is such a list, with no elements.
    is_dotted: bool,
    /// The furthest back that the pointer can go.
    start: usize,
    pointer: usize,
    end: usize,
}

impl<'a, L: List<'a>> Cursor<L> {
    #[inline]
    pub(super) fn new(list: L) -> Self {
        Cursor {
            list,
            is_dotted: list.tail().is_some(),
            start: 0,
            pointer: 0,
            end: list.length(),
        }
    }

    /// The elements of `item`, which should be a list.
    #[inline]
    pub(super) fn inside(item: Item<'a, L>) -> Self {
        match item {
            Item::List(list) => Cursor::new(list),
            other => Cursor {
                is_dotted: !matches!(other, Item::Nil),
                ..Cursor::new(L::EMPTY)
            },
        }
    }

    /// The whole list.
    pub fn list(&self) -> L {
        self.list
    }

    /// Whether the list ends in something other than NIL.
    pub fn is_dotted(&self) -> bool {
        self.is_dotted
    }

    /// How many elements of the list lie before the next argument.
    pub fn pointer(&self) -> usize {
        self.pointer
    }

    /// How many arguments are left.
    pub fn remaining(&self) -> usize {
        self.end - self.pointer
    }

    /// Puts the arguments before the pointer out of reach.
    pub(super) fn forget_consumed(&mut self) {
        self.start = self.pointer;
    }

    pub(super) fn length(&self) -> usize {
        self.end - self.start
    }

    pub(super) fn is_exhausted(&self) -> bool {
        self.pointer == self.end && !self.is_dotted
    }

    fn require_proper_list(&self) -> Result<(), ErrorKind> {
        if self.is_dotted {
            Err(ErrorKind::DottedList)
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Item<'a, L>, ErrorKind> {
        if self.pointer == self.end {
            self.require_proper_list()?;
            return Err(ErrorKind::NoArgumentLeft);
        }
        self.pointer += 1;
        Ok(self.list.get(self.pointer - 1))
    }

    /// Consumes a list, and gives its elements.
    #[inline]
    pub(super) fn next_list(&mut self) -> Result<Self, ErrorKind> {
        match self.next()? {
            list @ (Item::Nil | Item::List(_)) => Ok(Cursor::inside(list)),
            _ => Err(ErrorKind::NotAList),
        }
    }

    /// `~*`: moves forward, stopping at the end.
    #[inline]
    pub(super) fn skip(&mut self, count: u64) -> Result<(), ErrorKind> {
        if count > self.remaining() as u64 {
            self.require_proper_list()?;
        }
        self.pointer += count.min(self.remaining() as u64) as usize;
        Ok(())
    }

    /// `~:*`: moves back, or forward for a negative count, stopping at either end.
    #[inline]
    pub(super) fn back(&mut self, count: i64) -> Result<(), ErrorKind> {
        self.require_proper_list()?;
        let target = (self.pointer as i64).saturating_sub(count);
        self.pointer = target.clamp(self.start as i64, self.end as i64) as usize;
        Ok(())
    }

    /// `~@*`: moves to an index, stopping at the end.
    pub(super) fn go_to(&mut self, index: u64) -> Result<(), ErrorKind> {
        self.pointer = self.start;
        self.skip(index)
    }

    /// Resolves the parameters of a directive that takes at most `N`.
    #[inline]
    pub(super) fn parameters<const N: usize>(
        &mut self,
        directive: &Directive,
    ) -> Result<[Scalar; N], ErrorKind> {
        if directive.parameters.len() > N {
            return Err(ErrorKind::TooManyParameters);
        }
        self.first_parameters(directive)
    }

    /// Resolves all the parameters of a directive, left to right, and gives the first `N`.
    #[inline]
    pub(super) fn first_parameters<const N: usize>(
        &mut self,
        directive: &Directive,
    ) -> Result<[Scalar; N], ErrorKind> {
        let mut values = [Scalar::Nil; N];
        for (index, &parameter) in directive.parameters.iter().enumerate() {
            let value = match parameter {
                Parameter::Omitted => Scalar::Nil,
                Parameter::Integer(integer) => Scalar::Integer(integer),
                Parameter::Character(character) => Scalar::Character(character),
                Parameter::NextArgument => self.next()?.scalar(),
                Parameter::Remaining => {
                    self.require_proper_list()?;
                    Scalar::Integer(self.remaining() as i64)
                }
            };
            if let Some(slot) = values.get_mut(index) {
                *slot = value;
            }
        }
        Ok(values)
    }
}
