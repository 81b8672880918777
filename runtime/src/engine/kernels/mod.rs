//! The kernels' code, for each level of vector instructions.
//!
//! Kernels read and write whole vectors, so they stray up to [`OVERRUN`] bytes from the cells that
//! they were given. Tapes are padded for that.

mod automaton;
#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
mod fields;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
mod interleave;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
mod lanes;
mod portable;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
mod route;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
mod scan;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
mod shuffled;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
mod shuffles;
#[cfg(target_feature = "simd128")]
mod simd128;
#[cfg(any(target_arch = "x86_64", target_feature = "simd128"))]
mod table;

#[cfg(target_feature = "simd128")]
use std::arch::wasm32::v128;
use std::ops::AddAssign;

use crate::ir::alphabet::Width;
use crate::ir::automaton::Automaton;
use crate::ir::kernel::{Scan, Table};
use crate::ir::listing::Direction;

/// How far past a cell that it may use, on either side, a kernel may touch memory.
pub(crate) const OVERRUN: usize = 192;

/// A pass over fields may stop at one that is longer. Searching for its end can cost less, in sparse mode.
const LONGEST_FIELD: usize = 128;

/// A build with this variable set stops at AVX2, so that one machine can measure both levels.
#[cfg(target_arch = "x86_64")]
const MAY_USE_AVX512: bool = option_env!("SIXMAT_NO_AVX512").is_none();

/// Runs at most `most` turns of a plain scan, from the cell at `read`, and returns how many it ran.
///
/// # Safety
///
/// `most` is not 0, each of those turns has the room that it needs on the tape, and `write` has
/// room for their output. Both are padded by [`OVERRUN`].
pub(crate) type ScanFunction =
    unsafe extern "C" fn(scan: &Scan, read: *const u8, write: *mut u8, most: usize) -> usize;

/// Counts the cells in so many `fields` among some `places`, or gives 0 if passing them stops short.
///
/// # Safety
///
/// As for [`Level::pass_fields`].
#[cfg(feature = "native")]
pub(crate) type FieldsFunction =
    unsafe extern "C" fn(separator: usize, read: *const u8, fields: usize, places: usize) -> usize;

/// A run of a table or an automaton, or a pass over fields.
pub(crate) struct Job {
    /// The cell at the pointer.
    pub read: *const u8,
    pub write: *mut u8,
    pub forward: bool,
    /// Turns may begin at this many places, from `read` on.
    pub places: usize,
    /// The most turns to run.
    pub turns: usize,
}

/// What a kernel did.
#[derive(Clone, Copy, Default)]
pub(crate) struct Progress {
    pub turns: usize,
    pub distance: usize,
    pub written: usize,
}

impl AddAssign for Progress {
    fn add_assign(&mut self, more: Progress) {
        self.turns += more.turns;
        self.distance += more.distance;
        self.written += more.written;
    }
}

/// A set of instructions that this processor has. Only [`Level::available`] makes one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_feature = "simd128")]
    Simd128,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Level {
    /// The levels that can run here, the fastest last.
    pub fn available() -> impl Iterator<Item = Level> {
        let levels = [
            (Instructions::Portable, true),
            #[cfg(target_feature = "simd128")]
            (Instructions::Simd128, true),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx2, with_avx2::is_available()),
            #[cfg(target_arch = "x86_64")]
            (
                Instructions::Avx512,
                MAY_USE_AVX512 && with_avx512::is_available(),
            ),
        ];
        levels
            .into_iter()
            .filter_map(|(instructions, available)| available.then_some(Level(instructions)))
    }

    pub fn best() -> Level {
        Level::available()
            .last()
            .unwrap_or(Level(Instructions::Portable))
    }

    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    pub(crate) fn scan_function(
        self,
        scan: &Scan,
        direction: Direction,
        width: Width,
    ) -> ScanFunction {
        match (self.0, width, direction) {
            (_, Width::Wide, Direction::Forward) => portable::scan::<u32, true>,
            (_, Width::Wide, Direction::Backward) => portable::scan::<u32, false>,
            (Instructions::Portable, _, Direction::Forward) => portable::scan::<u8, true>,
            (Instructions::Portable, _, Direction::Backward) => portable::scan::<u8, false>,
            #[cfg(target_feature = "simd128")]
            (Instructions::Simd128, ..) => scan::specialize::<v128>(scan, direction),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx2, ..) => scan::specialize::<with_avx2::Scans>(scan, direction),
            #[cfg(target_arch = "x86_64")]
            (Instructions::Avx512, ..) => scan::specialize::<with_avx512::Scans>(scan, direction),
        }
    }

    /// Passes over whole fields among the job's places, one for each turn, and prints nothing.
    ///
    /// # Safety
    ///
    /// The job has a turn, and its places are cells of a tape of bytes, padded by [`OVERRUN`].
    #[inline]
    pub(crate) unsafe fn pass_fields(self, separator: u8, job: &Job) -> Progress {
        // SAFETY: The level exists, so the processor has its instructions.
        unsafe {
            match self.0 {
                Instructions::Portable => portable::fields(separator, job),
                #[cfg(target_feature = "simd128")]
                Instructions::Simd128 => fields::run::<v128>(separator, job),
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => with_avx2::fields(separator, job),
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => with_avx512::fields(separator, job),
            }
        }
    }

    /// The function that measures fields at this level.
    #[cfg(feature = "native")]
    pub(crate) fn fields_function(self) -> Option<FieldsFunction> {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2 => Some(with_avx2::measure_fields),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512 => Some(with_avx512::measure_fields),
            _ => None,
        }
    }

    /// Runs whole turns of an automaton's loop, for as long as they are short.
    ///
    /// # Safety
    ///
    /// The job's places are cells of a tape of bytes, and `write` has room for the most that each
    /// could print. Both are padded by [`OVERRUN`].
    pub(crate) unsafe fn run_automaton(self, plan: &Automaton, job: &Job) -> Progress {
        // SAFETY: The level exists, so the processor has its instructions.
        unsafe {
            match self.0 {
                Instructions::Portable => {
                    automaton::run(plan, job, |cursor| automaton::step(plan, job, cursor).0)
                }
                #[cfg(target_feature = "simd128")]
                Instructions::Simd128 => automaton::run_groups::<v128>(plan, job),
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => with_avx2::automaton(plan, job),
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => with_avx512::automaton(plan, job),
            }
        }
    }

    /// Runs a table over a tape of bytes.
    ///
    /// # Safety
    ///
    /// The job has a place and a turn, a turn at each of its places has the room that it needs on
    /// the tape, and `write` has room for all its turns' output. Both are padded by [`OVERRUN`].
    pub(crate) unsafe fn run_table(self, table: &Table, job: &Job) -> Progress {
        // SAFETY: The level exists, so the processor has its instructions.
        unsafe {
            match self.0 {
                Instructions::Portable => portable::table(table, job),
                #[cfg(target_feature = "simd128")]
                Instructions::Simd128 => table::run::<v128>(table, job),
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => with_avx2::table(table, job),
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => with_avx512::table(table, job),
            }
        }
    }
}

/// Defines a module with the generic kernels compiled for one vector type and its features.
#[cfg(target_arch = "x86_64")]
macro_rules! level {
    ($name:ident, $vector:ident, $($feature:tt),+) => {
        mod $name {
            use std::arch::x86_64::$vector;

            use super::{Automaton, Job, Progress, Scan, Table, automaton, fields, scan, table};

            pub fn is_available() -> bool {
                $(is_x86_feature_detected!($feature))&&+
            }

            $(#[target_feature(enable = $feature)])+
            pub unsafe fn table(table: &Table, job: &Job) -> Progress {
                // SAFETY: The caller's.
                unsafe { table::run::<$vector>(table, job) }
            }

            $(#[target_feature(enable = $feature)])+
            pub unsafe fn fields(separator: u8, job: &Job) -> Progress {
                // SAFETY: The caller's.
                unsafe { fields::run::<$vector>(separator, job) }
            }

            $(#[target_feature(enable = $feature)])+
            pub unsafe fn automaton(plan: &Automaton, job: &Job) -> Progress {
                // SAFETY: The caller's.
                unsafe { automaton::run_groups::<$vector>(plan, job) }
            }

            #[cfg(feature = "native")]
            $(#[target_feature(enable = $feature)])+
            pub unsafe extern "C" fn measure_fields(
                separator: usize,
                read: *const u8,
                turns: usize,
                places: usize,
            ) -> usize {
                let job = Job { read, write: std::ptr::null_mut(), forward: true, places, turns };
                // SAFETY: The caller's.
                let progress = unsafe { fields::run::<$vector>(separator as u8, &job) };
                if progress.turns == turns { progress.distance } else { 0 }
            }

            pub struct Scans;

            impl scan::Scans for Scans {
                $(#[target_feature(enable = $feature)])+
                unsafe extern "C" fn run<const FORWARD: bool, const STOP: u8, const OUTPUT: u8>(
                    scan: &Scan,
                    read: *const u8,
                    write: *mut u8,
                    most: usize,
                ) -> usize {
                    // SAFETY: The caller's.
                    unsafe { scan::run::<$vector, FORWARD, STOP, OUTPUT>(scan, read, write, most) }
                }
            }
        }
    };
}

#[cfg(target_arch = "x86_64")]
level!(
    with_avx2, __m256i, "avx2", "bmi1", "bmi2", "lzcnt", "popcnt"
);
#[cfg(target_arch = "x86_64")]
level!(
    with_avx512,
    __m512i,
    "avx512bw",
    "avx512vbmi",
    "avx512vbmi2",
    "bmi1",
    "bmi2",
    "lzcnt",
    "popcnt"
);
