//! The test of `~^`.

use dashu_int::IBig;

use super::Host;
use super::machine::Machine;
use crate::kind::ErrorKind;
use crate::semantics::item::{Item, List, Package};
use crate::semantics::scalar::{Scalar, breaks};
use crate::syntax::{Directive, HUGE, Parameter};

impl<'a, L: List<'a>, H: Host<L>> Machine<'a, '_, L, H> {
    #[inline]
    pub(super) fn breaks(&mut self, directive: &Directive) -> Result<bool, ErrorKind> {
        let mut parameters = self.cursor.parameters(directive)?;
        let is_inexact = |parameter: &Scalar| match *parameter {
            Scalar::Integer(integer) => integer.abs() >= HUGE,
            other => other == Scalar::Other,
        };
        if L::IS_GENERAL && parameters.iter().any(is_inexact) {
            self.make_comparable(directive, &mut parameters);
        }
        Ok(breaks(parameters).unwrap_or(if directive.colon {
            !self.has_more_lists
        } else {
            self.cursor.is_exhausted()
        }))
    }

    /// Replaces what a [`Scalar`] cannot hold with scalars that compare in the same way.
    #[cold]
    fn make_comparable(&self, directive: &Directive, parameters: &mut [Scalar; 3]) {
        let mut read = (self.first_read..).map(|index| self.cursor.list().get(index));
        let mut item =
            |parameter: &Parameter| (*parameter == Parameter::NextArgument).then(|| read.next())?;
        let items: Vec<_> = directive.parameters.iter().map(&mut item).collect();
        if let ([Scalar::Other, Scalar::Other, Scalar::Nil], [Some(left), Some(right), ..]) =
            (*parameters, &items[..])
            && !is_same_atom(*left, *right)
        {
            parameters[1] = Scalar::Integer(0);
            return;
        }
        // The lexer ranks huge literals among themselves, and the digits are still in the text.
        let span = directive.span;
        let written = self
            .control
            .get(span.start as usize..span.end as usize)
            .unwrap_or_default();
        let literals = written.trim_matches(['~', ':', '@', '^']).split(',');
        let exact = |(item, literal): (&Option<Item<'a, L>>, &str)| match item {
            Some(item) => item.to_integer(),
            None => literal.parse::<IBig>().ok(),
        };
        let integers: Vec<_> = items.iter().zip(literals).map(exact).collect();
        for (parameter, integer) in parameters.iter_mut().zip(&integers) {
            if let (Scalar::Integer(value), Some(integer)) = (parameter, integer)
                && value.abs() >= HUGE
            {
                let rank = integers.iter().flatten().filter(|other| *other < integer);
                *value = value.signum() * 2 * HUGE + rank.count() as i64;
            }
        }
    }
}

/// Lisp's `eql`, for arguments that are no scalars. Two strings or lists are never the same one.
fn is_same_atom<L>(left: Item<'_, L>, right: Item<'_, L>) -> bool {
    match (left, right) {
        (Item::Float(left), Item::Float(right)) => left == right,
        (Item::Ratio(left), Item::Ratio(right)) => left == right,
        (Item::Symbol(left, package), Item::Symbol(right, other)) => {
            (left, package) == (right, other) && package != Package::Uninterned
        }
        _ => false,
    }
}
