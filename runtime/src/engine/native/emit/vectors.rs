//! Vector code for the short runs of a scan: the cells become a bit mask, and the output is stored
//! whole, before its length is known. So no branch depends on where the run ends.

use super::Emitter;
use super::scan::NEAR;
use crate::engine::kernels::OVERRUN;
use crate::engine::machine::history::BUCKET;
use crate::engine::native::assembly::Register::{A, R};
use crate::engine::native::assembly::VectorOperation::{
    And, Equal, LeastUnsigned, Or, Shuffle, Subtract,
};
use crate::engine::native::assembly::{
    Bytes, Instruction, LANES, Operation, Place, Register, Vector, VectorInstruction,
    VectorOperation,
};
use crate::ir::alphabet::Width;
use crate::ir::kernel::{Column, Scan, Stop};
use crate::ir::listing::Direction;
use crate::ir::lookup::Lookup;

/// So many cells fill a mask. A scan that needs no mask may take twice as many at once.
const MASK_CELLS: usize = u64::BITS as usize;
const _: () = assert!(LANES == BUCKET && NEAR as usize + 2 * MASK_CELLS <= OVERRUN);
/// The most comparisons or shuffles that one test or lookup may take.
const MOST_STEPS: usize = 4;
/// A place that a shuffle turns into zero.
const NOWHERE: u8 = 0x80;

/// The cells that turns test, a result under construction, and two temporaries. Columns take the rest.
const TESTED: Vector = Vector(0);
const RESULT: Vector = Vector(1);
const TEMPORARY: [Vector; 2] = [Vector(2), Vector(3)];
const FIRST_COLUMN: u8 = 4;

/// The most turns of `scan` that can be run at once.
pub(super) fn most_cells(scan: &Scan, width: Width) -> usize {
    let is_small = |column: &Column| match column {
        Column::Mapped(lookup) => lookup.period <= MOST_STEPS * LANES,
        Column::Literal(_) | Column::Cell(_) => true,
    };
    let ranges = ranges(&scan.stop).0.len();
    match scan.output.len() {
        _ if width == Width::Wide || ranges > MOST_STEPS || !scan.output.iter().all(is_small) => 0,
        0 | 1 if matches!(scan.stop, Stop::Never) => 2 * MASK_CELLS,
        columns => MASK_CELLS / columns.next_power_of_two(),
    }
}

/// The ranges of bytes that stop or, with `true`, of those that do not, whichever are fewer.
fn ranges(stop: &Stop) -> (Vec<(u64, u64)>, bool) {
    let codes = stop.codes();
    let [stopping, passing] = [&codes, &codes.complement()]
        .map(|codes| codes.clip((0, u8::MAX.into())).collect::<Vec<_>>());
    if passing.len() < stopping.len() && !passing.is_empty() {
        (passing, true)
    } else {
        (stopping, false)
    }
}

fn splat(byte: u64) -> Bytes {
    Bytes::Constant([byte as u8; LANES])
}

/// One vector of turns.
#[derive(Clone, Copy)]
struct Turns {
    lanes: usize,
    direction: Direction,
    /// The lowest of the places where they begin, and where their output goes.
    read: Place,
    write: Place,
}

impl Emitter<'_> {
    pub(super) fn vector(&mut self, lanes: usize, instruction: VectorInstruction) {
        self.push(Instruction::Vector(lanes, instruction));
    }

    fn combine(
        &mut self,
        lanes: usize,
        operation: VectorOperation,
        to: Vector,
        operands: (Vector, Bytes),
    ) {
        let instruction = VectorInstruction::Apply(operation, to, operands.0, operands.1);
        self.vector(lanes, instruction);
    }

    /// Stores what `scan` prints in so many turns from `read` and `write`, as if none of them
    /// stopped. If any can, it gives `R` a bit for each cell that they test, in order of address,
    /// which is set if the cell stops the scan. Says whether it did. It uses `A`.
    pub(super) fn run_vectors(
        &mut self,
        scan: &Scan,
        direction: Direction,
        cells: usize,
        [read, write]: [Register; 2],
    ) -> bool {
        let (ranges, is_inverted) = ranges(&scan.stop);
        let keeps_order = scan.output.len() <= usize::from(direction == Direction::Forward);
        let lanes = match keeps_order {
            true => self.backend.lanes().min(cells),
            false => LANES,
        };
        for done in (0..cells).step_by(lanes) {
            let (first, first_bit) = match direction {
                Direction::Forward => (done as i64, done),
                Direction::Backward => (1 - (done + lanes) as i64, cells - done - lanes),
            };
            let turns = Turns {
                lanes,
                direction,
                read: read.plus(first),
                write: write.plus((done * scan.output.len()) as i64),
            };
            self.vector(
                lanes,
                VectorInstruction::Load(TESTED, turns.read.plus(scan.offset)),
            );
            self.print_vector(scan, turns);
            if ranges.is_empty() {
                continue;
            }
            let flags = if done == 0 { R } else { A };
            self.flag_ranges(flags, lanes, &ranges);
            if first_bit > 0 {
                self.apply(Operation::ShiftLeft, flags, first_bit as i64);
            }
            if done > 0 {
                self.apply(Operation::Or, R, A);
            }
        }
        if is_inverted {
            self.apply(Operation::Xor, R, (u64::MAX >> (MASK_CELLS - cells)) as i64);
        }
        !ranges.is_empty()
    }

    /// Gives `R` a bit for each cell of the vector at `place`, set if it holds `code`.
    pub(super) fn flag_equal(&mut self, lanes: usize, place: Place, code: u64) {
        self.vector(lanes, VectorInstruction::Load(TESTED, place));
        self.flag_ranges(R, lanes, &[(code, code)]);
    }

    fn flag_ranges(&mut self, flags: Register, lanes: usize, ranges: &[(u64, u64)]) {
        let [excess, within] = TEMPORARY;
        for (index, &(low, high)) in ranges.iter().enumerate() {
            let to = if index == 0 { RESULT } else { within };
            if low == high {
                self.combine(lanes, Equal, to, (TESTED, splat(low)));
            } else {
                let excess = if low == 0 { TESTED } else { excess };
                if low > 0 {
                    self.combine(lanes, Subtract, excess, (TESTED, splat(low)));
                }
                self.combine(lanes, LeastUnsigned, to, (excess, splat(high - low)));
                self.combine(lanes, Equal, to, (to, Bytes::Vector(excess)));
            }
            if index > 0 {
                self.combine(lanes, Or, RESULT, (RESULT, Bytes::Vector(within)));
            }
        }
        self.vector(lanes, VectorInstruction::Flags(flags, RESULT));
    }

    /// Replaces the flags for so many cells in `R` with how many of those come before the first
    /// that is flagged, going in `direction`. If none is, the count is at least all of them.
    pub(super) fn count_lanes_before(&mut self, direction: Direction, cells: usize) {
        match direction {
            Direction::Forward => self.apply(Operation::TrailingZeros, R, R),
            Direction::Backward => {
                self.apply(Operation::LeadingZeros, R, R);
                self.add(R, cells as i64 - MASK_CELLS as i64);
            }
        }
    }

    fn print_vector(&mut self, scan: &Scan, turns: Turns) {
        let column = |(number, column): (u8, &Column)| {
            let own = Vector(number);
            match *column {
                Column::Literal(_) => return None,
                Column::Cell(offset) if offset == scan.offset => return Some(TESTED),
                Column::Cell(offset) => {
                    self.vector(
                        turns.lanes,
                        VectorInstruction::Load(own, turns.read.plus(offset)),
                    );
                }
                Column::Mapped(ref lookup) => self.look_up(own, turns.lanes, lookup),
            }
            Some(own)
        };
        let columns: Vec<Option<Vector>> = (FIRST_COLUMN..).zip(&scan.output).map(column).collect();
        for part in 0..columns.len() {
            let cells = self.interleave(scan, &columns, turns, part);
            let to = turns.write.plus((part * turns.lanes) as i64);
            self.vector(turns.lanes, VectorInstruction::Store(to, cells));
        }
    }

    /// One vector of the output of a vector of turns, given each column that is not a literal.
    fn interleave(
        &mut self,
        scan: &Scan,
        columns: &[Option<Vector>],
        turns: Turns,
        part: usize,
    ) -> Vector {
        let column_of = |lane: usize| (part * LANES + lane) % columns.len();
        let source_of = |lane: usize| match (turns.direction, (part * LANES + lane) / columns.len())
        {
            (Direction::Forward, turn) => turn as u8,
            (Direction::Backward, turn) => (LANES - 1 - turn) as u8,
        };
        let places = |column: usize| {
            Bytes::Constant(std::array::from_fn(|lane| {
                match column_of(lane) == column {
                    true => source_of(lane),
                    false => NOWHERE,
                }
            }))
        };
        match (columns, turns.direction) {
            (&[Some(cells)], Direction::Forward) => return cells,
            (&[Some(cells)], Direction::Backward) => {
                self.combine(turns.lanes, Shuffle, RESULT, (cells, places(0)));
                return RESULT;
            }
            _ => {}
        }
        let literals = std::array::from_fn(|lane| match scan.output[column_of(lane)] {
            Column::Literal(code) => code as u8,
            Column::Cell(_) | Column::Mapped(_) => 0,
        });
        self.vector(turns.lanes, VectorInstruction::Constant(RESULT, literals));
        for (column, &cells) in columns.iter().enumerate() {
            let Some(cells) = cells else { continue };
            self.combine(turns.lanes, Shuffle, TEMPORARY[0], (cells, places(column)));
            self.combine(
                turns.lanes,
                Or,
                RESULT,
                (RESULT, Bytes::Vector(TEMPORARY[0])),
            );
        }
        RESULT
    }

    /// Looks up the tested cells, a row at a time. A shuffle gives zero for the keys of other rows.
    fn look_up(&mut self, to: Vector, lanes: usize, lookup: &Lookup) {
        let [keys, entries] = TEMPORARY;
        self.combine(lanes, And, keys, (TESTED, splat(lookup.period as u64 - 1)));
        for (row, &values) in lookup.entries[..lookup.period]
            .as_chunks()
            .0
            .iter()
            .enumerate()
        {
            self.vector(lanes, VectorInstruction::Constant(entries, values));
            if row == 0 {
                self.combine(lanes, Shuffle, to, (entries, Bytes::Vector(keys)));
            } else {
                self.combine(lanes, Subtract, keys, (keys, splat(LANES as u64)));
                self.combine(lanes, Shuffle, entries, (entries, Bytes::Vector(keys)));
                self.combine(lanes, Or, to, (to, Bytes::Vector(entries)));
            }
        }
    }
}
