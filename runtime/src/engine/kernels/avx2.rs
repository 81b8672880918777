//! 32 lanes, with AVX2.

// Each method's body is the intrinsics for it, under the safety contract of `Lanes`.
#![allow(unsafe_op_in_unsafe_fn)]

use std::arch::x86_64::{
    __m256i, _mm_cvtsi64_si128, _mm_loadu_si128, _mm_shuffle_epi8, _mm_storel_epi64,
    _mm256_add_epi8, _mm256_adds_epu8, _mm256_and_si256, _mm256_blendv_epi8,
    _mm256_broadcastsi128_si256, _mm256_cmpeq_epi8, _mm256_loadu_si256, _mm256_min_epu8,
    _mm256_movemask_epi8, _mm256_permute2x128_si256, _mm256_set1_epi8, _mm256_shuffle_epi8,
    _mm256_slli_epi16, _mm256_storeu_si256, _mm256_unpackhi_epi8, _mm256_unpacklo_epi8,
};

use super::lanes::Lanes;
use super::shuffles::{self, FLAGGED_LANES, Shuffles};
use crate::ir::lookup::{Lookup, ROW};

impl Lanes for __m256i {
    const COUNT: usize = 32;
    const PERMUTES_CHEAPLY: bool = false;
    type Mask = __m256i;

    #[inline(always)]
    unsafe fn load(from: *const u8) -> Self {
        _mm256_loadu_si256(from.cast())
    }

    #[inline(always)]
    unsafe fn store(self, to: *mut u8) {
        _mm256_storeu_si256(to.cast(), self);
    }

    #[inline(always)]
    unsafe fn store_flagged(self, flags: u64, mut to: *mut u8) {
        let groups: [i64; 4] = std::mem::transmute(self);
        for (group, flags) in groups.into_iter().zip(flags.to_le_bytes()) {
            let places = _mm_cvtsi64_si128(FLAGGED_LANES[usize::from(flags)] as i64);
            _mm_storel_epi64(
                to.cast(),
                _mm_shuffle_epi8(_mm_cvtsi64_si128(group), places),
            );
            to = to.add(flags.count_ones() as usize);
        }
    }

    #[inline(always)]
    unsafe fn splat(byte: u8) -> Self {
        _mm256_set1_epi8(byte as i8)
    }

    #[inline(always)]
    unsafe fn add(self, other: Self) -> Self {
        _mm256_add_epi8(self, other)
    }

    #[inline(always)]
    unsafe fn and(self, other: Self) -> Self {
        _mm256_and_si256(self, other)
    }

    #[inline(always)]
    unsafe fn equal(self, other: Self) -> Self {
        _mm256_cmpeq_epi8(self, other)
    }

    #[inline(always)]
    unsafe fn at_most(self, other: Self) -> Self {
        _mm256_min_epu8(self, other).equal(self)
    }

    #[inline(always)]
    unsafe fn flags(mask: Self) -> u64 {
        u64::from(_mm256_movemask_epi8(mask) as u32)
    }

    #[inline(always)]
    unsafe fn select(mask: Self, yes: Self, no: Self) -> Self {
        _mm256_blendv_epi8(no, yes, mask)
    }

    #[inline(always)]
    unsafe fn permute(self, places: Self) -> Self {
        // A shuffle stays within its half, so try both halves and choose by bit 4.
        let low = _mm256_shuffle_epi8(_mm256_permute2x128_si256::<0x00>(self, self), places);
        let high = _mm256_shuffle_epi8(_mm256_permute2x128_si256::<0x11>(self, self), places);
        Self::select(_mm256_slli_epi16::<3>(places), high, low)
    }

    #[inline(always)]
    unsafe fn zip(self, other: Self) -> [Self; 2] {
        let low = _mm256_unpacklo_epi8(self, other);
        let high = _mm256_unpackhi_epi8(self, other);
        [
            _mm256_permute2x128_si256::<0x20>(low, high),
            _mm256_permute2x128_si256::<0x31>(low, high),
        ]
    }

    #[inline(always)]
    unsafe fn look_up_all<const N: usize>(keys: [Self; N], lookup: &Lookup) -> [Self; N] {
        shuffles::look_up_all(keys, lookup)
    }
}

impl Shuffles for __m256i {
    #[inline(always)]
    unsafe fn shuffle(row: &[u8; ROW], places: Self) -> Self {
        let row = _mm256_broadcastsi128_si256(_mm_loadu_si128(row.as_ptr().cast()));
        _mm256_shuffle_epi8(row, places)
    }

    #[inline(always)]
    unsafe fn shuffle_or_zero(row: &[u8; ROW], places: Self) -> Self {
        // Places outside the row get their top bit set, for which a shuffle gives zero.
        Self::shuffle(row, _mm256_adds_epu8(places, Self::splat(0x70)))
    }
}
