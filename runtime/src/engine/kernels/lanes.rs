//! The vector operations that the kernels are written in.

use super::OVERRUN;
use crate::ir::kernel::{LONGEST_STEP, SHUFFLE_CELLS};
use crate::ir::lookup::Lookup;

/// The most lanes of any level.
pub(super) const MOST_LANES: usize = 64;
// A vector or a mask holds at least one cell that its kernel may use, so only the rest of it can
// stray. A stride or a shuffle's window can take it further still.
const _: () = assert!(MOST_LANES + LONGEST_STEP + SHUFFLE_CELLS <= OVERRUN);
const _: () = assert!(u64::BITS as usize <= OVERRUN);

/// A vector of bytes. In a `u64` of flags, bit `n` is lane `n`.
///
/// # Safety
///
/// Every method needs the instructions of the implementing level. Those that take a pointer
/// touch [`Lanes::COUNT`] bytes from it on, which must be valid, though they need not be aligned.
pub(super) trait Lanes: Copy {
    const COUNT: usize;
    /// A flag for each lane.
    const ALL: u64 = {
        assert!(Self::COUNT <= MOST_LANES);
        u64::MAX >> (64 - Self::COUNT)
    };
    /// Whether [`permute`](Self::permute) is one instruction.
    const PERMUTES_CHEAPLY: bool;
    type Mask: Copy;

    unsafe fn load(from: *const u8) -> Self;
    unsafe fn store(self, to: *mut u8);
    /// Stores the flagged lanes side by side. What follows them is unspecified.
    unsafe fn store_flagged(self, flags: u64, to: *mut u8);
    unsafe fn splat(byte: u8) -> Self;
    unsafe fn add(self, other: Self) -> Self;
    unsafe fn and(self, other: Self) -> Self;
    unsafe fn equal(self, other: Self) -> Self::Mask;
    unsafe fn at_most(self, other: Self) -> Self::Mask;
    unsafe fn flags(mask: Self::Mask) -> u64;
    unsafe fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// For each lane, the lane of `self` that `places` names. Other numbers give any byte.
    unsafe fn permute(self, places: Self) -> Self;
    /// Looks up each lane of each vector. The method is chosen once for them all.
    unsafe fn look_up_all<const N: usize>(keys: [Self; N], lookup: &Lookup) -> [Self; N];

    /// The place of the flag that has so many `before` it.
    #[inline(always)]
    unsafe fn place_of_flag(flags: u64, before: u32) -> usize {
        const FEW: u32 = 12;
        if before <= FEW {
            return (0..before)
                .fold(flags, |flags, _| flags & flags.wrapping_sub(1))
                .trailing_zeros() as usize;
        }
        // This is a binary search with no branch.
        [32, 16, 8, 4, 2, 1].into_iter().fold(0, |place, step| {
            let below = (flags & ((1 << (place + step)) - 1)).count_ones();
            std::hint::select_unpredictable(below <= before, place + step, place)
        })
    }

    #[inline(always)]
    unsafe fn look_up(self, lookup: &Lookup) -> Self {
        // SAFETY: The caller has the instructions.
        unsafe { Self::look_up_all([self], lookup)[0] }
    }

    /// Each lane's own number.
    #[inline(always)]
    unsafe fn ascending() -> Self {
        // SAFETY: The array is as long as any vector.
        unsafe { Self::load(ASCENDING.as_ptr()) }
    }

    /// The lanes of `self` and of `other` by turns, in two vectors.
    #[inline(always)]
    unsafe fn zip(self, other: Self) -> [Self; 2] {
        // SAFETY: The caller has the instructions, and the array is as long as any vector.
        unsafe {
            let is_odd = Self::ascending().and(Self::splat(1)).equal(Self::splat(1));
            let low = Self::load(HALVES.as_ptr());
            let high = low.add(Self::splat(Self::COUNT as u8 / 2));
            [
                Self::select(is_odd, other.permute(low), self.permute(low)),
                Self::select(is_odd, other.permute(high), self.permute(high)),
            ]
        }
    }

    #[inline(always)]
    unsafe fn reverse(self) -> Self {
        // SAFETY: The slice is one vector long.
        unsafe { self.permute(Self::load(DESCENDING[MOST_LANES - Self::COUNT..].as_ptr())) }
    }
}

static ASCENDING: [u8; MOST_LANES] = counting(0, 1);
static DESCENDING: [u8; MOST_LANES] = counting(MOST_LANES as u8 - 1, -1);

static HALVES: [u8; MOST_LANES] = {
    let (mut bytes, mut lane) = ([0; MOST_LANES], 0);
    while lane < MOST_LANES {
        bytes[lane] = lane as u8 / 2;
        lane += 1;
    }
    bytes
};

const fn counting(first: u8, step: i8) -> [u8; MOST_LANES] {
    let mut bytes = [first; MOST_LANES];
    let mut lane = 1;
    while lane < MOST_LANES {
        bytes[lane] = bytes[lane - 1].wrapping_add_signed(step);
        lane += 1;
    }
    bytes
}

/// Flags for the first `count` lanes, or for all if there are no more.
#[inline(always)]
pub(super) fn first_lanes(count: usize) -> u64 {
    if count >= 64 {
        u64::MAX
    } else {
        (1 << count) - 1
    }
}
