//! 16 lanes, with WebAssembly's vectors. A module cannot ask for them as it runs, so this level
//! exists only in a build that enables them.

// Each method's body is the intrinsics for it, under the safety contract of `Lanes`.
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::wasm32::{
    u8x16_add, u8x16_bitmask, u8x16_eq, u8x16_le, u8x16_splat, u8x16_swizzle, u64x2_splat, v128,
    v128_and, v128_bitselect, v128_load, v128_store, v128_store64_lane,
};

use super::lanes::Lanes;
use super::shuffles::{self, FLAGGED_LANES, Shuffles};
use super::{Scan, scan};
use crate::ir::lookup::{Lookup, ROW};

impl Lanes for v128 {
    const COUNT: usize = 16;
    // It is one instruction, but a route through so few lanes gains less than shuffles do.
    const PERMUTES_CHEAPLY: bool = false;
    type Mask = v128;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        v128_load(from.cast())
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        v128_store(to.cast(), self);
    }

    #[inline(always)]
    unsafe fn store_flagged(self, flags: u64, mut to: *mut u8) {
        for (first, flags) in [0, 8].into_iter().zip(flags.to_le_bytes()) {
            let places = u64x2_splat(FLAGGED_LANES[usize::from(flags)]).add(Self::splat(first));
            v128_store64_lane::<0>(self.permute(places), to.cast());
            to = to.add(flags.count_ones() as usize);
        }
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        u8x16_splat(byte)
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        u8x16_add(self, other)
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        v128_and(self, other)
    }

    #[inline(always)]
    unsafe fn equal(self, other: Self) -> Self {
        u8x16_eq(self, other)
    }

    #[inline(always)]
    unsafe fn at_most(self, other: Self) -> Self {
        u8x16_le(self, other)
    }

    #[inline(always)]
    unsafe fn flags(mask: Self) -> u64 {
        u8x16_bitmask(mask).into()
    }

    #[inline(always)]
    unsafe fn select(mask: Self, yes: Self, no: Self) -> Self {
        v128_bitselect(yes, no, mask)
    }

    #[inline(always)]
    unsafe fn permute(self, places: Self) -> Self {
        u8x16_swizzle(self, places)
    }

    #[inline(always)]
    unsafe fn look_up_all<const N: usize>(keys: [Self; N], lookup: &Lookup) -> [Self; N] {
        shuffles::look_up_all(keys, lookup)
    }
}

impl Shuffles for v128 {
    #[inline(always)]
    unsafe fn shuffle(row: &[u8; ROW], places: Self) -> Self {
        Self::shuffle_or_zero(row, places)
    }

    #[inline(always)]
    unsafe fn shuffle_or_zero(row: &[u8; ROW], places: Self) -> Self {
        u8x16_swizzle(Self::load(row.as_ptr()), places)
    }
}

impl scan::Scans for v128 {
    unsafe extern "C" fn run<const FORWARD: bool, const STOP: u8, const OUTPUT: u8>(
        scan: &Scan,
        read: *const u8,
        write: *mut u8,
        most: usize,
    ) -> usize {
        scan::run::<v128, FORWARD, STOP, OUTPUT>(scan, read, write, most)
    }
}
