//! Runs a table in two passes: vectors find each place's index, and then turns run one by one.
//!
//! A turn is one shuffle and one store, with no branch on what it prints. That beats routing whole
//! vectors where turns print much or move unevenly, and the processor cannot permute bytes freely.

use super::lanes::Lanes;
use super::table::{GROUP, classify};
use super::{Job, Progress};
use crate::ir::kernel::{Shuffle, Shuffles, Table};

/// The most places to classify ahead of their turns.
const BATCH: usize = 256;

/// For some places, the index of a turn that begins there, how far it steps and how much it prints.
struct Batch {
    indices: [u8; BATCH],
    steps: [u8; BATCH],
    lengths: [u8; BATCH],
}

/// Runs a `job` that goes forward.
///
/// # Safety
///
/// As for [`super::Level::run_table`] and [`Lanes`].
#[inline(always)]
pub(super) unsafe fn run<V: Lanes>(table: &Table, shuffles: &Shuffles, job: &Job) -> Progress {
    let mut progress = Progress::default();
    let mut batch = Batch {
        indices: [0; BATCH],
        steps: [0; BATCH],
        lengths: [0; BATCH],
    };
    // Runs that stop often stop soon, so the batches start small.
    let mut size = V::COUNT;
    while progress.distance < job.places && progress.turns < job.turns {
        let places = size
            .min(job.places - progress.distance)
            .min(job.turns - progress.turns);
        // SAFETY: Turns may begin at all these places, and no more turns than places can.
        let run = unsafe {
            let read = job.read.add(progress.distance);
            batch.fill::<V>(table, shuffles, read, places);
            let write = job.write.add(progress.written);
            let mut run = Progress::default();
            if table.stride == Some(1) {
                let stop = table
                    .can_stop
                    .then(|| memchr::memchr(0, &batch.steps[..places]));
                run = batch.run_evenly(shuffles, read, write, stop.flatten().unwrap_or(places));
            }
            batch.run(shuffles, read, write, places, run)
        };
        progress += run;
        if run.distance < places {
            break;
        }
        size = BATCH.min(size * GROUP);
    }
    progress
}

impl Batch {
    /// Classifies at most [`BATCH`] `places` from `read` on.
    #[inline(always)]
    unsafe fn fill<V: Lanes>(
        &mut self,
        table: &Table,
        shuffles: &Shuffles,
        read: *const u8,
        places: usize,
    ) {
        let mut done = 0;
        // SAFETY: Each vector starts with one of the places.
        unsafe {
            while done + (GROUP - 1) * V::COUNT < places {
                done += self.fill_group::<V, GROUP>(table, shuffles, read, done);
            }
            while done < places {
                done += self.fill_group::<V, 1>(table, shuffles, read, done);
            }
        }
    }

    #[inline(always)]
    unsafe fn fill_group<V: Lanes, const N: usize>(
        &mut self,
        table: &Table,
        shuffles: &Shuffles,
        read: *const u8,
        first: usize,
    ) -> usize {
        // SAFETY: The caller allows a turn in each vector, and the slices are a vector long.
        unsafe {
            let indices = classify::<V, N>(table, read.add(first));
            let steps = V::look_up_all(indices, &table.steps);
            let lengths = V::look_up_all(indices, &shuffles.lengths);
            for vector in 0..N {
                let lanes = first + vector * V::COUNT..first + (vector + 1) * V::COUNT;
                indices[vector].store(self.indices[lanes.clone()].as_mut_ptr());
                lengths[vector].store(self.lengths[lanes.clone()].as_mut_ptr());
                steps[vector].store(self.steps[lanes].as_mut_ptr());
            }
        }
        N * V::COUNT
    }

    /// Runs a turn at most of the first `places`, all of which step by one.
    #[inline(always)]
    unsafe fn run_evenly(
        &self,
        shuffles: &Shuffles,
        read: *const u8,
        write: *mut u8,
        places: usize,
    ) -> Progress {
        let (mut turns, mut written) = (0, 0);
        // Some processors hold a load back until they know where each earlier store goes. Loading
        // the lengths ahead keeps that wait out of the chain from one turn to the next.
        for &lengths in self.lengths[..places].as_chunks::<8>().0 {
            let mut lengths = std::hint::black_box(u64::from_le_bytes(lengths));
            for _ in 0..8 {
                // SAFETY: The caller's.
                unsafe { self.print(shuffles, read, turns, write.add(written)) };
                (turns, written, lengths) = (
                    turns + 1,
                    written + usize::from(lengths as u8),
                    lengths >> 8,
                );
            }
        }
        Progress {
            turns,
            distance: turns,
            written,
        }
    }

    /// Goes on from `progress` with the turns that begin within the first `places`, up to any that is not ordinary.
    #[inline(always)]
    unsafe fn run(
        &self,
        shuffles: &Shuffles,
        read: *const u8,
        write: *mut u8,
        places: usize,
        mut progress: Progress,
    ) -> Progress {
        while progress.distance < places.min(BATCH) {
            let (step, length) = (
                self.steps[progress.distance],
                self.lengths[progress.distance],
            );
            if step == 0 {
                break;
            }
            // SAFETY: The caller's.
            unsafe {
                self.print(
                    shuffles,
                    read,
                    progress.distance,
                    write.add(progress.written),
                )
            };
            progress += Progress {
                turns: 1,
                distance: step.into(),
                written: length.into(),
            };
        }
        progress
    }

    /// Stores the output of the turn at `place`, which has been classified, and some bytes after it.
    #[inline(always)]
    unsafe fn print(&self, shuffles: &Shuffles, read: *const u8, place: usize, to: *mut u8) {
        // SAFETY: There is a shuffle for every index. The window and the output begin on their
        // tapes, whose padding takes the rest.
        unsafe {
            let index = usize::from(*self.indices.get_unchecked(place));
            let shuffle = shuffles.by_index.get_unchecked(index);
            print_shuffled(
                shuffle,
                read.offset(shuffles.window as isize).add(place),
                to,
            );
        }
    }
}

/// Stores a vector of what `shuffle` makes from the vector of cells at `window`.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub(super) unsafe fn print_shuffled(shuffle: &Shuffle, window: *const u8, to: *mut u8) {
    use std::arch::x86_64::{_mm_loadu_si128, _mm_or_si128, _mm_shuffle_epi8, _mm_storeu_si128};

    // SAFETY: The caller has the instructions, and a vector's room at both pointers.
    unsafe {
        let cells = _mm_loadu_si128(window.cast());
        let copied = _mm_shuffle_epi8(cells, _mm_loadu_si128(shuffle.places.as_ptr().cast()));
        let text = _mm_or_si128(copied, _mm_loadu_si128(shuffle.literals.as_ptr().cast()));
        _mm_storeu_si128(to.cast(), text);
    }
}

#[cfg(target_feature = "simd128")]
#[inline(always)]
pub(super) unsafe fn print_shuffled(shuffle: &Shuffle, window: *const u8, to: *mut u8) {
    use std::arch::wasm32::{u8x16_swizzle, v128, v128_or};

    // SAFETY: The caller has a vector's room at both pointers.
    unsafe {
        let copied = u8x16_swizzle(v128::load(window), v128::load(shuffle.places.as_ptr()));
        v128_or(copied, v128::load(shuffle.literals.as_ptr())).store(to);
    }
}
