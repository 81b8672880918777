//! Passes over fields by counting their separators, a mask of cells at a time.

use super::lanes::{Lanes, first_lanes};
use super::{Job, LONGEST_FIELD, Progress};

const MASK_CELLS: usize = u64::BITS as usize;
const _: () = assert!(LONGEST_FIELD == 2 * MASK_CELLS);

/// [`super::Level::pass_fields`], with vectors.
///
/// # Safety
///
/// As for that, and for [`Lanes`].
#[inline(always)]
pub(super) unsafe fn run<V: Lanes>(separator: u8, job: &Job) -> Progress {
    let (mut progress, mut done) = (Progress::default(), 0);
    // While many fields are wanted, it is enough to count the separators of two masks.
    while done + LONGEST_FIELD <= job.places && progress.turns + LONGEST_FIELD < job.turns {
        // SAFETY: These masks lie on the tape.
        let (first, second) = unsafe {
            let cells = job.read.add(done);
            (
                flag::<V>(separator, cells),
                flag::<V>(separator, cells.add(MASK_CELLS)),
            )
        };
        if second == 0 {
            break;
        }
        done += LONGEST_FIELD;
        progress.turns += (first.count_ones() + second.count_ones()) as usize;
        progress.distance = done - second.leading_zeros() as usize;
    }
    while done < job.places && done - progress.distance <= LONGEST_FIELD {
        // SAFETY: The mask starts on the tape, so it ends within the padding.
        let flags =
            unsafe { flag::<V>(separator, job.read.add(done)) } & first_lanes(job.places - done);
        let (found, wanted) = (flags.count_ones() as usize, job.turns - progress.turns);
        if found >= wanted {
            progress.turns = job.turns;
            // SAFETY: The caller has the instructions.
            progress.distance = done + unsafe { V::place_of_flag(flags, wanted as u32 - 1) } + 1;
            break;
        }
        done += MASK_CELLS;
        progress.turns += found;
        if found > 0 {
            progress.distance = done - flags.leading_zeros() as usize;
        }
    }
    progress
}

/// Flags the separators among a mask of cells.
#[inline(always)]
unsafe fn flag<V: Lanes>(separator: u8, cells: *const u8) -> u64 {
    let mut flags = 0;
    for first in (0..MASK_CELLS / V::COUNT).map(|vector| vector * V::COUNT) {
        // SAFETY: The caller's mask can be read.
        flags |= unsafe { V::flags(V::load(cells.add(first)).equal(V::splat(separator))) << first };
    }
    flags
}
