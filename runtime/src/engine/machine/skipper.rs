//! Passes over the turns of a loop that change nothing, without running them.

use std::cell::Cell;
use std::ops::Range;

use super::Machine;
use crate::engine::kernels::{Level, ScanFunction};
use crate::ir::alphabet::{Code, Width};
use crate::ir::kernel::{Kernel, Scan, Stop};
use crate::ir::listing::Direction;
use crate::ir::skip::Skip;

/// How many cells of the tape are read to learn which codes are rare.
const SAMPLE_SIZE: usize = 512;

/// A [`Skip`], ready to run.
pub(crate) struct Skipper {
    pub skip: Skip,
    direction: Direction,
    /// The search for the stopping codes, and its code.
    search: Scan,
    function: ScanFunction,
    /// The number of those codes in the index, once a search for them has been long.
    set: Cell<Option<usize>>,
}

/// The parts of a [`Skipper`] that are enough to run a plain scan, when the index has the answer.
#[derive(Clone, Copy, Default)]
pub(super) struct Shortcut {
    pub set: usize,
    pub offset: isize,
    pub source: isize,
}

impl Skipper {
    pub fn new(kernel: &Kernel, level: Level, machine: &Machine) -> Option<Skipper> {
        let turn = kernel.turn.as_ref()?;
        let plain = kernel.scan.as_ref().filter(|scan| scan.is_plain());
        let skip = match plain {
            Some(scan) => Skip::of_scan(scan, kernel.direction),
            None => Skip::of_turn(turn, &machine.alphabet.possible(), &sample(machine)),
        }?;
        let search = Scan {
            offset: 0,
            stop: skip.stop.clone(),
            output: Vec::new(),
        };
        Some(Skipper {
            skip,
            direction: kernel.direction,
            function: level.scan_function(&search, kernel.direction, machine.tapes.width),
            search,
            set: Cell::new(None),
        })
    }

    /// What the quick way to skip needs, once the index knows the stopping codes.
    pub(super) fn shortcut(&self) -> Option<Shortcut> {
        Some(Shortcut {
            set: match self.skip.stop {
                Stop::Never => 0,
                _ => self.set.get()?,
            },
            offset: self.skip.offset as isize,
            source: self.skip.source.unwrap_or(0) as isize,
        })
    }

    /// Skips at most `most` turns from `pointer` and `written`, and returns how many. The tapes
    /// must have the room for them all.
    pub fn run(&self, machine: &mut Machine, pointer: usize, written: usize, most: usize) -> usize {
        let skip = &self.skip;
        let turns = match skip.stop {
            Stop::Never => most,
            _ => {
                let first = pointer.wrapping_add_signed(skip.offset as isize);
                let cells = (most - 1) * skip.stride + skip.reach + 1;
                let clear = self
                    .search(machine, first, cells)
                    .saturating_sub(skip.reach);
                if skip.stride == 1 {
                    clear
                } else {
                    clear.div_ceil(skip.stride)
                }
            }
        };
        if let (Some(source), 1..) = (skip.source, turns) {
            let from = pointer.wrapping_add_signed(source as isize);
            machine.copy_lazily(from, written, turns * skip.stride);
        }
        turns
    }

    /// Counts the cells from `place` on that come before a stopping code, up to `most`.
    #[inline(always)]
    fn search(&self, machine: &mut Machine, place: usize, most: usize) -> usize {
        let (width, address) = (machine.tapes.width, machine.tapes.origin() + place);
        let cells = machine.tapes.read(match self.direction {
            Direction::Forward => place..place + most,
            Direction::Backward => place + 1 - most..place + 1,
        });
        let read = |distances| self.read(cells, width, distances);
        let sparse = &mut machine.sparse;
        let (passed, jumped) = match self.set.get() {
            Some(set) if sparse.is_on() => {
                sparse
                    .index
                    .search(set, address, self.direction, most, read)
            }
            _ => {
                let passed = read(0..most);
                if passed >= sparse.long {
                    self.set.set(sparse.index.number(&self.skip.stop));
                }
                (passed, 0)
            }
        };
        sparse.policy.note_skip(jumped);
        passed
    }

    /// Searches those of `cells` that lie at some distances from the end where the search began.
    #[inline(always)]
    fn read(&self, cells: &[u8], width: Width, distances: Range<usize>) -> usize {
        let count = width.cells(cells.len());
        assert!(distances.start < distances.end && distances.end <= count);
        let place = match self.direction {
            Direction::Forward => distances.start,
            Direction::Backward => count - 1 - distances.start,
        };
        let first = cells.as_ptr().wrapping_add(place * width.bytes());
        // SAFETY: The cells are on the current tape, which is padded, and the search prints nothing.
        unsafe { (self.function)(&self.search, first, std::ptr::null_mut(), distances.len()) }
    }
}

/// Codes from all over the current tape.
fn sample(machine: &Machine) -> Vec<Code> {
    // A step that is odd, and no multiple of 3 or 5, is unlikely to keep time with the tape's records.
    let step = machine.length / SAMPLE_SIZE / 30 * 30 + 1;
    let places = (0..machine.length).step_by(step);
    places.map(|place| machine.tapes.get(place)).collect()
}
