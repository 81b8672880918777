//! What levels share whose shuffles choose among only [`ROW`] bytes.

use super::lanes::Lanes;
use crate::ir::lookup::{Lookup, ROW};

/// For each eight flags, the numbers of the flagged lanes, a byte each.
pub(super) static FLAGGED_LANES: [u64; 256] = {
    let mut table = [0; 256];
    let mut flags = 1usize;
    while flags < 256 {
        table[flags] = table[flags & (flags - 1)] << 8 | flags.trailing_zeros() as u64;
        flags += 1;
    }
    table
};

/// A vector that can look its lanes up in a row.
///
/// # Safety
///
/// As for [`Lanes`].
pub(super) trait Shuffles: Lanes {
    /// For each lane, the byte of `row` that `places` names. Other numbers give any byte.
    unsafe fn shuffle(row: &[u8; ROW], places: Self) -> Self;
    /// The same, but other numbers give zero.
    unsafe fn shuffle_or_zero(row: &[u8; ROW], places: Self) -> Self;
}

/// [`Lanes::look_up_all`], in as few shuffles as the lookup allows.
#[inline(always)]
pub(super) unsafe fn look_up_all<V: Shuffles, const N: usize>(
    mut keys: [V; N],
    lookup: &Lookup,
) -> [V; N] {
    // SAFETY: The caller has the instructions.
    unsafe {
        let (rows, low_bits) = (lookup.entries.as_chunks().0, V::splat(ROW as u8 - 1));
        if lookup.period == ROW {
            for keys in &mut keys {
                *keys = V::shuffle(&rows[0], keys.and(low_bits));
            }
        } else if let Some(exceptions) = &lookup.exceptions {
            for keys in &mut keys {
                let columns = keys.and(low_bits);
                *keys = V::select(
                    V::shuffle(&exceptions.keys, columns).equal(*keys),
                    V::shuffle(&exceptions.entries, columns),
                    V::shuffle(&exceptions.usual, columns),
                );
            }
        } else {
            return look_up_by_rows(keys, &rows[..lookup.period / ROW]);
        }
    }
    keys
}

/// Each key lies in one row, and the others add zero.
#[inline(always)]
unsafe fn look_up_by_rows<V: Shuffles, const N: usize>(
    mut keys: [V; N],
    rows: &[[u8; ROW]],
) -> [V; N] {
    // SAFETY: The caller has the instructions.
    unsafe {
        let mut found = [V::splat(0); N];
        for keys in &mut keys {
            *keys = keys.and(V::splat((rows.len() * ROW - 1) as u8));
        }
        for row in rows {
            for (keys, found) in keys.iter_mut().zip(&mut found) {
                *found = found.add(V::shuffle_or_zero(row, *keys));
                *keys = keys.add(V::splat((ROW as u8).wrapping_neg()));
            }
        }
        found
    }
}
