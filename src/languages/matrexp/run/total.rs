//! The arithmetic of a matrix: each row is a difference, and the result is their product.

use std::mem;

use super::plan::Term;
use crate::languages::matrexp::decimal::Decimal;
use crate::languages::support::{Host, Stop};

/// The result of a matrix, as far as its terms are known.
pub(super) struct Total {
    /// How many terms have been counted.
    pub(super) terms: usize,
    /// The product of the finished rows.
    product: Decimal,
    /// The row in hand.
    row: Decimal,
}

impl Total {
    pub(super) const EMPTY: Total = Total {
        terms: 0,
        product: Decimal::ONE,
        row: Decimal::ZERO,
    };

    /// Counts the next term as `value`. One that `was_matrix` uses up the cell to its right.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        terms: &[Term],
        value: &Decimal,
        was_matrix: bool,
        host: &mut Host<'_>,
    ) -> Result<(), Stop> {
        if self.add_to_row(terms, value, was_matrix, host)? {
            self.product.multiply(&self.row, host)?;
            self.row = Decimal::ZERO;
        }
        Ok(())
    }

    /// Returns whether the row is now complete.
    #[inline(always)]
    fn add_to_row(
        &mut self,
        terms: &[Term],
        value: &Decimal,
        was_matrix: bool,
        host: &mut Host<'_>,
    ) -> Result<bool, Stop> {
        let term = &terms[self.terms];
        if term.is_subtracted {
            self.row.subtract(value, host)?;
        } else {
            self.row.add(value, host)?;
        }
        self.terms += 1 + usize::from(was_matrix && term.has_neighbour);
        Ok(terms[self.terms - 1].ends_row)
    }

    /// The result, once every term has been counted.
    #[inline(always)]
    pub(super) fn take_product(&mut self) -> Decimal {
        mem::replace(&mut self.product, Decimal::ONE)
    }

    /// The result as a function of the next term, a matrix. `later` are the terms after its argument.
    #[inline(always)]
    pub(super) fn around_last_call<'a>(
        &mut self,
        terms: &[Term],
        mut later: impl Iterator<Item = &'a Decimal>,
        host: &mut Host<'_>,
    ) -> Result<Linear, Stop> {
        let is_subtracted = terms[self.terms].is_subtracted;
        let mut row_is_complete = self.add_to_row(terms, &Decimal::ZERO, true, host)?;
        while !row_is_complete && let Some(value) = later.next() {
            row_is_complete = self.add_to_row(terms, value, false, host)?;
        }
        let mut offset = mem::replace(&mut self.row, Decimal::ZERO);
        for value in later {
            self.add(terms, value, false, host)?;
        }
        offset.multiply(&self.product, host)?;
        let mut factor = Decimal::whole(if is_subtracted { -1 } else { 1 });
        factor.multiply(&self.product, host)?;
        Ok(Linear { factor, offset })
    }
}

/// The function from `r` to `factor × r + offset`.
pub(super) struct Linear {
    factor: Decimal,
    offset: Decimal,
}

impl Linear {
    /// For a result that nobody looks at. Composing with it never builds a large number.
    pub(super) const DISCARD: Linear = Linear {
        factor: Decimal::ZERO,
        offset: Decimal::ZERO,
    };

    #[inline(always)]
    pub(super) fn is_identity(&self) -> bool {
        self.factor == Decimal::ONE && self.offset.is_zero()
    }

    #[inline(always)]
    pub(super) fn apply(&self, value: &mut Decimal, host: &mut Host<'_>) -> Result<(), Stop> {
        value.multiply(&self.factor, host)?;
        value.add(&self.offset, host)
    }

    /// Makes this function apply `inner` first.
    #[inline(always)]
    pub(super) fn compose(&mut self, mut inner: Linear, host: &mut Host<'_>) -> Result<(), Stop> {
        inner.offset.multiply(&self.factor, host)?;
        self.offset.add(&inner.offset, host)?;
        self.factor.multiply(&inner.factor, host)
    }
}
