//! Matrices of bytes, and their algebra modulo 256.

use std::cell::OnceCell;
use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::code::Code;
use super::parse::Literal;
use crate::languages::support::{Charge, Host, Stop};
use crate::source::Span;

/// Matrices of up to this many elements need no second allocation.
const INLINE_CELLS: usize = 16;

/// A matrix with at least one element. It never changes, so the queue shares its copies.
pub(super) struct Matrix {
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// The elements, in reading order.
    pub(super) cells: SmallVec<[u8; INLINE_CELLS]>,
    pub(super) is_identity: bool,
    /// Where it is written, unless it was computed.
    pub(super) origin: Option<Span>,
    /// Its rows as a subprogram, once it has been called.
    code: OnceCell<Rc<Code>>,
    _charge: Charge,
}

impl Matrix {
    /// A matrix whose elements start as zero, and are then set by `fill`.
    #[inline]
    pub(super) fn build(
        rows: usize,
        columns: usize,
        host: &mut Host<'_>,
        fill: impl FnOnce(&mut [u8], &mut Host<'_>) -> Result<(), Stop>,
    ) -> Result<Matrix, Stop> {
        let size = rows.saturating_mul(columns);
        let charge = host.memory.charge::<Matrix>(size)?;
        host.will_work(size)?;
        let mut cells: SmallVec<_> = match size {
            ..=INLINE_CELLS => SmallVec::from_buf_and_len([0; INLINE_CELLS], size),
            _ => smallvec![0; size],
        };
        fill(&mut cells, host)?;
        let is_identity = rows == columns && is_identity(&cells, columns);
        Ok(Matrix {
            rows,
            columns,
            cells,
            is_identity,
            origin: None,
            code: OnceCell::new(),
            _charge: charge,
        })
    }

    pub(super) fn from_cells(
        columns: usize,
        cells: &[u8],
        host: &mut Host<'_>,
    ) -> Result<Matrix, Stop> {
        Matrix::build(cells.len() / columns, columns, host, |copy, _| {
            copy.copy_from_slice(cells);
            Ok(())
        })
    }

    pub(super) fn from_literal(literal: &Literal, host: &mut Host<'_>) -> Result<Matrix, Stop> {
        Ok(Matrix {
            origin: Some(literal.span),
            ..Matrix::from_cells(literal.columns, &literal.cells, host)?
        })
    }

    /// The matrix as a subprogram.
    #[inline]
    pub(super) fn code(&self, host: &mut Host<'_>) -> Result<&Rc<Code>, Stop> {
        if let Some(code) = self.code.get() {
            return Ok(code);
        }
        let code = Code::from_matrix(self, host)?;
        Ok(self.code.get_or_init(|| Rc::new(code)))
    }

    /// Combines matching elements, if the shapes are the same.
    #[inline]
    pub(super) fn zip(
        &self,
        other: &Matrix,
        combine: impl Fn(u8, u8) -> u8,
        host: &mut Host<'_>,
    ) -> Result<Option<Matrix>, Stop> {
        if (self.rows, self.columns) != (other.rows, other.columns) {
            return Ok(None);
        }
        let result = Matrix::build(self.rows, self.columns, host, |cells, _| {
            for (cell, (&left, &right)) in cells.iter_mut().zip(self.cells.iter().zip(&other.cells))
            {
                *cell = combine(left, right);
            }
            Ok(())
        });
        result.map(Some)
    }

    /// The product, if the shapes allow one.
    pub(super) fn multiply(
        &self,
        other: &Matrix,
        host: &mut Host<'_>,
    ) -> Result<Option<Matrix>, Stop> {
        if self.columns != other.rows {
            return Ok(None);
        }
        let (left, right, depth, width) = (
            &self.cells[..],
            &other.cells[..],
            self.columns,
            other.columns,
        );
        let product = Matrix::build(self.rows, width, host, |cells, host| {
            host.begin_operation(cells.len().saturating_mul(depth))?;
            for row in 0..self.rows {
                host.check_interruption()?;
                let sums = &mut cells[row * width..][..width];
                for (index, &factor) in left[row * depth..][..depth].iter().enumerate() {
                    add_multiple(sums, &right[index * width..][..width], factor);
                }
            }
            Ok(())
        });
        product.map(Some)
    }

    /// The inverse, if the matrix is square and its determinant is odd.
    pub(super) fn inverse(&self, host: &mut Host<'_>) -> Result<Option<Matrix>, Stop> {
        if self.rows != self.columns {
            return Ok(None);
        }
        let mut exists = false;
        let inverse = Matrix::build(self.rows, self.columns, host, |cells, host| {
            host.memory.check(2 * cells.len())?;
            host.begin_operation(cells.len().saturating_mul(self.rows))?;
            exists = invert(&self.cells, self.rows, cells, host)?;
            Ok(())
        })?;
        Ok(exists.then_some(inverse))
    }

    /// The matrix cropped, or padded with zeros, at the right and the bottom to the shape of `other`.
    pub(super) fn resize(&self, other: &Matrix, host: &mut Host<'_>) -> Result<Matrix, Stop> {
        let kept = self.columns.min(other.columns);
        Matrix::build(other.rows, other.columns, host, |cells, _| {
            for (new, old) in cells
                .chunks_mut(other.columns)
                .zip(self.cells.chunks(self.columns))
            {
                new[..kept].copy_from_slice(&old[..kept]);
            }
            Ok(())
        })
    }
}

/// Whether the square matrix of `size` rows with these cells is an identity.
#[inline]
fn is_identity(cells: &[u8], size: usize) -> bool {
    (0..size)
        .all(|row| (0..size).all(|column| cells[row * size + column] == u8::from(row == column)))
}

#[inline]
fn add_multiple(sums: &mut [u8], row: &[u8], factor: u8) {
    if factor != 0 {
        sums.iter_mut()
            .zip(row)
            .for_each(|(sum, cell)| *sum = sum.wrapping_add(cell.wrapping_mul(factor)));
    }
}

/// Gauss-Jordan elimination. Only odd numbers can be divided by, and a column runs out of odd
/// pivots exactly when the determinant is even. Says whether there is an inverse.
fn invert(
    cells: &[u8],
    size: usize,
    inverse: &mut [u8],
    host: &mut Host<'_>,
) -> Result<bool, Stop> {
    // Each row of the matrix, with the same row of an identity after it.
    let width = 2 * size;
    let mut table: SmallVec<[u8; 8 * INLINE_CELLS]> = smallvec![0; size * width];
    for row in 0..size {
        table[row * width..][..size].copy_from_slice(&cells[row * size..][..size]);
        table[row * width + size + row] = 1;
    }
    for column in 0..size {
        host.check_interruption()?;
        let Some(odd_row) = (column..size).find(|row| table[row * width + column] % 2 == 1) else {
            return Ok(false);
        };
        let (above, rest) = table.split_at_mut(column * width);
        let (pivot, below) = rest.split_at_mut(width);
        if odd_row != column {
            pivot.swap_with_slice(&mut below[(odd_row - column - 1) * width..][..width]);
        }
        let scale = reciprocal(pivot[column]);
        pivot
            .iter_mut()
            .for_each(|cell| *cell = cell.wrapping_mul(scale));
        for row in above.chunks_mut(width).chain(below.chunks_mut(width)) {
            add_multiple(row, pivot, row[column].wrapping_neg());
        }
    }
    for row in 0..size {
        inverse[row * size..][..size].copy_from_slice(&table[row * width + size..][..size]);
    }
    Ok(true)
}

/// The number that gives 1 when multiplied by `odd`. Every odd byte to the power 64 is 1.
fn reciprocal(odd: u8) -> u8 {
    odd.wrapping_pow(63)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::{Strategy, any, proptest};

    use super::Matrix;
    use crate::languages::support::testing::with_host;
    use crate::testing::seeded;

    fn square() -> impl Strategy<Value = (usize, Vec<u8>)> {
        (1..7_usize).prop_flat_map(|size| {
            vec(any::<u8>(), size * size).prop_map(move |cells| (size, cells))
        })
    }

    /// Expands along the first row. Signs do not change parity.
    fn determinant_is_odd(rows: &[&[u8]], columns: &[usize]) -> bool {
        let Some((first, rest)) = rows.split_first() else {
            return true;
        };
        let odd_terms = columns.iter().filter(|&&column| {
            let others: Vec<_> = columns
                .iter()
                .copied()
                .filter(|&other| other != column)
                .collect();
            first[column] % 2 == 1 && determinant_is_odd(rest, &others)
        });
        odd_terms.count() % 2 == 1
    }

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn an_odd_determinant_gives_a_two_sided_inverse((size, cells) in square()) {
            with_host(|host| {
                let matrix = Matrix::from_cells(size, &cells, host).unwrap();
                let inverse = matrix.inverse(host).unwrap();
                let rows: Vec<_> = cells.chunks(size).collect();
                assert_eq!(inverse.is_some(), determinant_is_odd(&rows, &Vec::from_iter(0..size)));
                if let Some(inverse) = inverse {
                    assert!(matrix.multiply(&inverse, host).unwrap().unwrap().is_identity);
                    assert!(inverse.multiply(&matrix, host).unwrap().unwrap().is_identity);
                }
            });
        }
    }
}
