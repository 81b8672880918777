//! 64 lanes, with AVX-512 VBMI2.

// Each method's body is the intrinsics for it, under the safety contract of `Lanes`.
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::x86_64::{
    __m512i, _mm512_add_epi8, _mm512_and_si512, _mm512_cmpeq_epi8_mask, _mm512_cmple_epu8_mask,
    _mm512_loadu_si512, _mm512_mask_blend_epi8, _mm512_maskz_compress_epi8, _mm512_movepi8_mask,
    _mm512_permutex2var_epi8, _mm512_permutexvar_epi8, _mm512_set1_epi8, _mm512_storeu_si512,
    _pdep_u64,
};

use super::lanes::Lanes;
use crate::ir::lookup::Lookup;

impl Lanes for __m512i {
    const COUNT: usize = 64;
    const PERMUTES_CHEAPLY: bool = true;
    type Mask = u64;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        _mm512_loadu_si512(from.cast())
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        _mm512_storeu_si512(to.cast(), self);
    }

    #[inline(always)]
    unsafe fn store_flagged(self, flags: u64, to: *mut u8) {
        // Compressing straight to memory is many times slower on AMD processors.
        _mm512_maskz_compress_epi8(flags, self).store(to);
    }

    /// Depositing bits is slow on some processors that have only AVX2.
    #[inline(always)]
    unsafe fn place_of_flag(flags: u64, before: u32) -> usize {
        _pdep_u64(1 << before, flags).trailing_zeros() as usize
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        _mm512_set1_epi8(byte as i8)
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        _mm512_add_epi8(self, other)
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        _mm512_and_si512(self, other)
    }

    #[inline(always)]
    unsafe fn equal(self, other: Self) -> u64 {
        _mm512_cmpeq_epi8_mask(self, other)
    }

    #[inline(always)]
    unsafe fn at_most(self, other: Self) -> u64 {
        _mm512_cmple_epu8_mask(self, other)
    }

    #[inline(always)]
    unsafe fn flags(mask: u64) -> u64 {
        mask
    }

    #[inline(always)]
    unsafe fn select(mask: u64, yes: Self, no: Self) -> Self {
        _mm512_mask_blend_epi8(mask, no, yes)
    }

    #[inline(always)]
    unsafe fn permute(self, places: Self) -> Self {
        _mm512_permutexvar_epi8(places, self)
    }

    #[inline(always)]
    unsafe fn look_up_all<const N: usize>(mut keys: [Self; N], lookup: &Lookup) -> [Self; N] {
        for keys in &mut keys {
            *keys = keys.look_up(lookup);
        }
        keys
    }

    #[inline(always)]
    unsafe fn look_up(self, lookup: &Lookup) -> Self {
        let entries = lookup.entries.as_ptr();
        if lookup.period <= 64 {
            return Self::load(entries).permute(self);
        }
        let low = _mm512_permutex2var_epi8(Self::load(entries), self, Self::load(entries.add(64)));
        if lookup.period == 128 {
            return low;
        }
        let high = _mm512_permutex2var_epi8(
            Self::load(entries.add(128)),
            self,
            Self::load(entries.add(192)),
        );
        Self::select(_mm512_movepi8_mask(self), high, low)
    }
}
