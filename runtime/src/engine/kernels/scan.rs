//! Searches, copies, reversed copies and fills, a vector at a time.

use super::ScanFunction;
use super::lanes::Lanes;
use crate::ir::kernel::{Column, Scan, Stop};
use crate::ir::listing::Direction;

/// Which kind of [`Stop`] a scan has, as a constant to specialise on.
const NEVER: u8 = 0;
const AT: u8 = 1;
const UNLESS: u8 = 2;
const AMONG: u8 = 3;

/// Which kind of output it has.
const NOTHING: u8 = 0;
const COPY: u8 = 1;
const FILL: u8 = 2;

/// A scan tests this many vectors one by one, and then takes as many between tests.
const UNROLL: usize = 4;

/// [`run`], compiled for one level.
pub(super) trait Scans {
    unsafe extern "C" fn run<const FORWARD: bool, const STOP: u8, const OUTPUT: u8>(
        scan: &Scan,
        read: *const u8,
        write: *mut u8,
        most: usize,
    ) -> usize;
}

/// The version of [`run`] whose constants describe `scan`.
pub(super) fn specialize<S: Scans>(scan: &Scan, direction: Direction) -> ScanFunction {
    fn by_output<S: Scans, const FORWARD: bool, const STOP: u8>(scan: &Scan) -> ScanFunction {
        match scan.output.first() {
            None => S::run::<FORWARD, STOP, NOTHING>,
            Some(Column::Cell(_)) => S::run::<FORWARD, STOP, COPY>,
            Some(_) => S::run::<FORWARD, STOP, FILL>,
        }
    }
    fn by_stop<S: Scans, const FORWARD: bool>(scan: &Scan) -> ScanFunction {
        match scan.stop {
            Stop::Never => by_output::<S, FORWARD, NEVER>(scan),
            Stop::At(_) => by_output::<S, FORWARD, AT>(scan),
            Stop::Unless(_) => by_output::<S, FORWARD, UNLESS>(scan),
            Stop::Among(..) => by_output::<S, FORWARD, AMONG>(scan),
        }
    }
    match direction {
        Direction::Forward => by_stop::<S, true>(scan),
        Direction::Backward => by_stop::<S, false>(scan),
    }
}

/// Runs at most `most` turns of `scan`, and returns how many it ran.
///
/// # Safety
///
/// As for [`ScanFunction`] and [`Lanes`]; the constants must describe `scan`.
#[inline(always)]
pub(super) unsafe fn run<V: Lanes, const FORWARD: bool, const STOP: u8, const OUTPUT: u8>(
    scan: &Scan,
    read: *const u8,
    write: *mut u8,
    most: usize,
) -> usize {
    // SAFETY: Each vector holds a turn that is allowed, so the rest of it is within the padding.
    unsafe {
        let scanner = Scanner::<V, FORWARD, STOP, OUTPUT>::new(scan, read, write);
        for done in (0..UNROLL).map(|vector| vector * V::COUNT) {
            let stops = scanner.advance(done);
            if stops != 0 {
                return most.min(done + scanner.turns_before(stops));
            }
            if most <= done + V::COUNT {
                return most;
            }
        }
        // Aligned stores matter most, and aligned loads if there are no stores.
        let misalignment = match OUTPUT {
            NOTHING if FORWARD => scanner.tested.addr(),
            NOTHING => !scanner.tested.addr(),
            _ => write.addr(),
        };
        let mut done = scanner.advance_far(UNROLL * V::COUNT - misalignment % V::COUNT, most);
        while done < most {
            let stops = scanner.advance(done);
            if stops != 0 {
                return most.min(done + scanner.turns_before(stops));
            }
            done += V::COUNT;
        }
        most
    }
}

struct Scanner<'a, V, const FORWARD: bool, const STOP: u8, const OUTPUT: u8> {
    stop: &'a Stop,
    /// The cell that the first turn tests, and the one that it copies.
    tested: *const u8,
    copied: *const u8,
    write: *mut u8,
    sought: V,
    fill: V,
}

impl<'a, V: Lanes, const FORWARD: bool, const STOP: u8, const OUTPUT: u8>
    Scanner<'a, V, FORWARD, STOP, OUTPUT>
{
    #[inline(always)]
    unsafe fn new(scan: &'a Scan, read: *const u8, write: *mut u8) -> Self {
        let sought = match scan.stop {
            Stop::At(code) | Stop::Unless(code) if STOP == AT || STOP == UNLESS => code,
            _ => 0,
        };
        let (source, fill) = match scan.output.first() {
            Some(&Column::Cell(offset)) if OUTPUT == COPY => (offset, 0),
            Some(&Column::Literal(code)) if OUTPUT == FILL => (0, code),
            _ => (0, 0),
        };
        let (tested, copied) = (
            read.wrapping_offset(scan.offset as isize),
            read.wrapping_offset(source as isize),
        );
        // SAFETY: The caller has the instructions.
        let (sought, fill) = unsafe { (V::splat(sought as u8), V::splat(fill as u8)) };
        Scanner {
            stop: &scan.stop,
            tested,
            copied,
            write,
            sought,
            fill,
        }
    }

    /// Prints the output of a vector of turns, from turn `done` on, and flags those that stop.
    #[inline(always)]
    unsafe fn advance(&self, done: usize) -> u64 {
        let offset = if FORWARD {
            done as isize
        } else {
            1 - (done + V::COUNT) as isize
        };
        // SAFETY: The caller allows turn `done`.
        unsafe {
            let stops = match self.stop {
                _ if STOP == AT => V::flags(V::load(self.tested.offset(offset)).equal(self.sought)),
                _ if STOP == UNLESS => {
                    V::flags(V::load(self.tested.offset(offset)).equal(self.sought)) ^ V::ALL
                }
                Stop::Among(_, lookup) if STOP == AMONG => V::flags(
                    V::load(self.tested.offset(offset))
                        .look_up(lookup)
                        .equal(V::splat(1)),
                ),
                _ => 0,
            };
            match OUTPUT {
                COPY if FORWARD => V::load(self.copied.offset(offset)).store(self.write.add(done)),
                COPY => V::load(self.copied.offset(offset))
                    .reverse()
                    .store(self.write.add(done)),
                FILL => self.fill.store(self.write.add(done)),
                _ => {}
            }
            stops
        }
    }

    /// Runs whole groups of vectors while none stops. Returns the turns done, fewer than `most`.
    #[inline(always)]
    unsafe fn advance_far(&self, mut done: usize, most: usize) -> usize {
        while done + UNROLL * V::COUNT < most {
            let mut stops = 0;
            for vector in 0..UNROLL {
                // SAFETY: All of these turns are allowed.
                stops |= unsafe { self.advance(done + vector * V::COUNT) };
            }
            if stops != 0 {
                break;
            }
            done += UNROLL * V::COUNT;
        }
        done
    }

    /// How many of a vector's turns come before the first that stops; at least all, if none does.
    #[inline(always)]
    fn turns_before(&self, stops: u64) -> usize {
        if FORWARD {
            stops.trailing_zeros() as usize
        } else {
            (stops << (64 - V::COUNT)).leading_zeros() as usize
        }
    }
}
