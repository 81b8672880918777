//! A *skipper* passes over the turns of a loop that change nothing, without running them.

use std::cell::Cell;
use std::ops::Range;

use super::Machine;
use super::sparse::Index;
use crate::engine::kernels::{Job, Level, OVERRUN, ScanFunction};
use crate::ir::alphabet::Width;
use crate::ir::kernel::{Kernel, Scan, Stop};
use crate::ir::listing::Direction;
use crate::ir::skip::{Obstacle, Skip};

/// How many cells of the tape are read to learn which codes are rare.
const SAMPLE_SIZE: usize = 512;

/// A [`Skip`], ready to run.
pub(crate) struct Skipper {
    pub skip: Skip,
    direction: Direction,
    level: Level,
    /// The search for the stopping codes and its code, if the skip has such.
    scan: Option<(Scan, ScanFunction)>,
    /// The search's number in the index, once it has had a long run.
    search: Cell<Option<usize>>,
}

/// The parts of a [`Skipper`] that are enough to run a plain scan, when the index has the answer.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shortcut {
    pub search: usize,
    pub offset: isize,
    pub source: isize,
}

impl Skipper {
    /// Plans for the tape as it is now.
    pub fn new(kernel: &Kernel, level: Level, machine: &Machine) -> Option<Skipper> {
        let turn = kernel.turn.as_ref()?;
        let plain = kernel.scan.as_ref().filter(|scan| scan.is_plain());
        let skip = match plain {
            Some(scan) => Skip::of_scan(scan, kernel.direction),
            None => {
                let cell = |place| machine.tapes.get(place);
                let places = sample(kernel.needs, machine.length);
                Skip::of_turn(turn, &machine.alphabet.possible(), &places, &cell)
            }
        }?;
        let scan = match &skip.obstacle {
            Obstacle::Codes(stop) => {
                let scan = Scan {
                    offset: 0,
                    stop: stop.clone(),
                    output: Vec::new(),
                };
                let function = level.scan_function(&scan, kernel.direction, machine.tapes.width());
                Some((scan, function))
            }
            Obstacle::Pattern(_) => None,
        };
        Some(Skipper {
            skip,
            direction: kernel.direction,
            level,
            scan,
            search: Cell::new(None),
        })
    }

    /// Whether anything but the end of the tape or of the loop's count can end a skip.
    pub fn searches(&self) -> bool {
        !matches!(self.skip.obstacle, Obstacle::Codes(Stop::Never))
    }

    /// What the quick way to skip needs, once the index knows the search.
    pub(super) fn shortcut(&self) -> Option<Shortcut> {
        Some(Shortcut {
            search: if self.searches() {
                self.search.get()?
            } else {
                0
            },
            offset: self.skip.offset as isize,
            source: self.skip.source.unwrap_or(0) as isize,
        })
    }

    /// Skips at most `most` turns from `pointer` and `written`, and returns how many. The tapes
    /// must have the room for them all.
    pub fn run(&self, machine: &mut Machine, pointer: usize, written: usize, most: usize) -> usize {
        let skip = &self.skip;
        let mut turns = most;
        if self.searches() {
            // A search for codes must clear a turn's whole window, and one for a pattern tests it at once.
            let reach = if self.scan.is_some() { skip.reach } else { 0 };
            let first = pointer.wrapping_add_signed(skip.offset as isize);
            let passed = self.pass(machine, first, (most - 1) * skip.stride + reach + 1);
            turns = passed.saturating_sub(reach);
            if skip.stride > 1 {
                turns = turns.div_ceil(skip.stride);
            }
        }
        if let (Some(source), 1..) = (skip.source, turns) {
            let from = pointer.wrapping_add_signed(source as isize);
            machine.copy_lazily(from, written, turns * skip.stride);
        }
        turns
    }

    /// Counts the cells from `place` on that come before an obstacle, up to `most`.
    #[inline(always)]
    fn pass(&self, machine: &mut Machine, place: usize, most: usize) -> usize {
        let (width, address) = (machine.tapes.width(), machine.tapes.origin() + place);
        let cells = machine.tapes.read(match self.direction {
            Direction::Forward => place..place + most,
            Direction::Backward => place + 1 - most..place + 1,
        });
        let read = |distances| self.read(cells, width, distances);
        let sparse = &mut machine.sparse;
        let (passed, jumped) = match self.search.get() {
            Some(search) if sparse.is_on() => {
                (sparse.index).search(search, address, self.direction, most, read)
            }
            _ => {
                let passed = read(0..most);
                if passed >= sparse.long {
                    self.search.set(self.register(&mut sparse.index));
                }
                (passed, 0)
            }
        };
        sparse.policy.note_skip(jumped);
        passed
    }

    fn register(&self, index: &mut Index) -> Option<usize> {
        match &self.skip.obstacle {
            Obstacle::Codes(stop) => index.number_for_codes(stop.codes()),
            Obstacle::Pattern(_) => index.number_for_pattern(self.skip.reach),
        }
    }

    /// Searches those of `cells` that lie at some distances from the end where the search began.
    #[inline(always)]
    fn read(&self, cells: &[u8], width: Width, distances: Range<usize>) -> usize {
        let (count, most) = (width.cells(cells.len()), distances.len());
        assert!(most > 0 && distances.end <= count);
        let place = match self.direction {
            Direction::Forward => distances.start,
            Direction::Backward => count - 1 - distances.start,
        };
        let first = cells.as_ptr().wrapping_add(place * width.bytes());
        let passed = match (&self.scan, &self.skip.obstacle) {
            // SAFETY: The cells are on the current tape, which is padded, and the search prints nothing.
            (Some((scan, function)), _) => unsafe {
                function(scan, first, std::ptr::null_mut(), most)
            },
            (None, Obstacle::Pattern(table)) => {
                let mut nowhere = [0; OVERRUN];
                let job = Job {
                    read: first.wrapping_offset(-self.skip.offset as isize),
                    write: nowhere.as_mut_ptr(),
                    forward: self.direction == Direction::Forward,
                    places: most,
                    turns: most,
                };
                // SAFETY: The table reads what a turn at each of these places would, and they have
                // the room for that. It prints nothing, though it may store one vector.
                unsafe { self.level.run_table(table, &job) }.turns
            }
            (None, Obstacle::Codes(_)) => 0,
        };
        super::meter::count(passed);
        passed
    }
}

/// Places all over a tape of `length`, each with the room that a turn `needs`.
fn sample([ahead, behind]: [usize; 2], length: usize) -> Vec<usize> {
    // A step that is odd, and no multiple of 3 or 5, is unlikely to keep time with the tape's records.
    let step = length / SAMPLE_SIZE / 30 * 30 + 1;
    (behind..length.saturating_sub(ahead))
        .step_by(step)
        .collect()
}
