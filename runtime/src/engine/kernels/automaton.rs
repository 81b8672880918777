//! Runs an [`Automaton`]: a chunk of cells at a time, and then cell by cell up to the end of a turn.

use super::{Job, Progress};
use crate::ir::automaton::{Automaton, DEAD, START};
use crate::ir::evaluate::Piece;

/// The cells in a chunk: a multiple of any group's.
pub(super) const CHUNK: usize = 60;

/// A point between two cells. Its progress counts the turns that have ended.
#[derive(Clone, Copy)]
pub(super) struct Cursor {
    pub progress: Progress,
    pub state: usize,
}

/// [`super::Level::run_automaton`], where `run_chunk` gives the cursor after a chunk.
///
/// # Safety
///
/// As for that. `run_chunk` is only given cursors with a whole chunk of the job's places after them.
#[inline(always)]
pub(super) unsafe fn run(
    automaton: &Automaton,
    job: &Job,
    mut run_chunk: impl FnMut(Cursor) -> Cursor,
) -> Progress {
    let mut cursor = Cursor {
        progress: Progress::default(),
        state: START.into(),
    };
    let mut previous = cursor;
    while cursor.progress.distance + CHUNK <= job.places {
        let next = run_chunk(cursor);
        // If no turn ends in a whole chunk, searching is quicker.
        let is_whole = (cursor.progress.turns + 1..job.turns).contains(&next.progress.turns);
        if next.state == usize::from(DEAD) || !is_whole {
            break;
        }
        (previous, cursor) = (cursor, next);
    }
    // SAFETY: The caller's.
    let last_turn = |cursor| unsafe { step(automaton, job, cursor).1 };
    last_turn(cursor)
        .or_else(|| last_turn(previous))
        .unwrap_or_default()
}

/// Runs at most a chunk cell by cell. Returns where that stops, and the end of its last turn, if it has one.
///
/// # Safety
///
/// As for [`super::Level::run_automaton`], and the job has led to `cursor`.
pub(super) unsafe fn step(
    automaton: &Automaton,
    job: &Job,
    cursor: Cursor,
) -> (Cursor, Option<Progress>) {
    let (
        Cursor {
            mut progress,
            mut state,
        },
        mut last_turn,
    ) = (cursor, None);
    let end = job.places.min(progress.distance + CHUNK);
    while progress.distance < end && progress.turns < job.turns && state != usize::from(DEAD) {
        // SAFETY: This is one of the job's places.
        let code = unsafe { *job.read.add(progress.distance) };
        let transition = &automaton.transitions[usize::from(automaton.classes.get(code))][state];
        if let Some((moved, printed)) = transition.turn_end {
            progress.turns += 1;
            last_turn = Some(Progress {
                turns: progress.turns,
                distance: progress.distance + moved,
                written: progress.written + printed,
            });
        }
        for piece in &transition.output {
            let printed = match *piece {
                Piece::Literal(code) => code as u8,
                Piece::Cell(_) => code,
            };
            // SAFETY: There is room for the most that each of the places could print.
            unsafe { *job.write.add(progress.written) = printed };
            progress.written += 1;
        }
        (progress.distance, state) = (progress.distance + 1, transition.next.into());
    }
    (Cursor { progress, state }, last_turn)
}

#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
pub(super) use self::groups::run_groups;

#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
mod groups {
    use super::{Automaton, CHUNK, Cursor, Job, Progress, run};
    use crate::engine::kernels::lanes::{Lanes, MOST_LANES};
    use crate::engine::kernels::shuffled::print_shuffled;
    use crate::ir::automaton::{LONGEST_GROUP, STATE_BITS};

    /// So many groups are looked up before any is printed. Some processors hold a load back until
    /// they know where each earlier store goes, and this keeps that wait out of the lookups.
    const RUN: usize = 6;
    const _: () = assert!(CHUNK <= MOST_LANES && LONGEST_GROUP == 5);

    /// [`Level::run_automaton`](crate::engine::kernels::Level::run_automaton), with vectors.
    ///
    /// # Safety
    ///
    /// As for that, and for [`Lanes`].
    #[inline(always)]
    pub unsafe fn run_groups<V: Lanes>(automaton: &Automaton, job: &Job) -> Progress {
        // SAFETY: The caller's, and `run` gives only cursors with a chunk after them.
        unsafe {
            run(
                automaton,
                job,
                #[inline(always)]
                |cursor| match automaton.weights.len() {
                    2 => run_chunk::<V, 2>(automaton, job, cursor),
                    3 => run_chunk::<V, 3>(automaton, job, cursor),
                    4 => run_chunk::<V, 4>(automaton, job, cursor),
                    _ => run_chunk::<V, LONGEST_GROUP>(automaton, job, cursor),
                },
            )
        }
    }

    #[inline(always)]
    unsafe fn run_chunk<V: Lanes, const GROUP: usize>(
        automaton: &Automaton,
        job: &Job,
        cursor: Cursor,
    ) -> Cursor {
        let Cursor {
            mut progress,
            mut state,
        } = cursor;
        let (groups, outputs) = (&automaton.groups[..], &automaton.outputs[..]);
        let (states, mut indices) = (automaton.transitions[0].len(), [0; MOST_LANES]);
        // SAFETY: Each vector and each shuffle strays less than the padding from the chunk or its
        // output. Every code of the tape has a class, so every index lies within a state's entries.
        unsafe {
            let (read, mut write) = (
                job.read.add(progress.distance),
                job.write.add(progress.written),
            );
            for first in (0..CHUNK).step_by(V::COUNT) {
                let mut sum = V::splat(0);
                for (cell, weights) in automaton.weights[..GROUP].iter().enumerate() {
                    sum = sum.add(V::load(read.add(first + cell)).look_up(weights));
                }
                sum.store(indices[first..][..V::COUNT].as_mut_ptr());
            }
            // Taking the indices from memory is quicker than taking them from the vector.
            let indices = std::hint::black_box(&indices);
            for first in (0..CHUNK / GROUP).step_by(RUN) {
                let (mut entries, mut lengths) = ([0; RUN], 0);
                let count = RUN.min(CHUNK / GROUP - first);
                for (group, entry) in entries[..count].iter_mut().enumerate() {
                    let index = usize::from(indices[(first + group) * GROUP]);
                    *entry = index * states + state;
                    let transition = groups.get_unchecked(*entry);
                    lengths |= u64::from(transition.length) << (8 * group);
                    progress.turns += usize::from(transition.turns);
                    state = (automaton.successors[index] >> (state * STATE_BITS)) as usize
                        % (1 << STATE_BITS);
                }
                let lengths = std::hint::black_box(lengths).to_le_bytes();
                for (group, &entry) in entries[..count].iter().enumerate() {
                    print_shuffled(
                        outputs.get_unchecked(entry),
                        read.add((first + group) * GROUP),
                        write,
                    );
                    write = write.add(lengths[group].into());
                }
            }
            progress.written = write.offset_from_unsigned(job.write);
        }
        progress.distance += CHUNK;
        Cursor { progress, state }
    }
}
