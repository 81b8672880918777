//! Vector code for the short runs of a scan: the cells become a bit mask, and the output is stored
//! whole, before its length is known. So no branch depends on where the run ends.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{I8X16, I64};
use cranelift_codegen::ir::{ConstantData, InstBuilder, Value};

use super::emitter::Emitter;
use super::values::Place;
use crate::engine::machine::history::BUCKET;
use crate::ir::alphabet::Width;
use crate::ir::kernel::{Column, Scan, Stop};
use crate::ir::listing::Direction;
use crate::ir::lookup::Lookup;

/// The cells in one of Cranelift's vectors.
pub(super) const LANES: usize = 16;
const _: () = assert!(LANES == BUCKET);
/// So many vectors fill a mask.
const MOST_VECTORS: usize = 4;
/// The most comparisons or shuffles that one test or lookup may take.
const MOST_STEPS: usize = 4;

/// The most vectors of turns of `scan` that can be run here.
pub(super) fn most_vectors(scan: &Scan, width: Width) -> usize {
    let is_small = |column: &Column| match column {
        Column::Mapped(lookup) => lookup.period <= MOST_STEPS * LANES,
        Column::Literal(_) | Column::Cell(_) => true,
    };
    let is_simple = ranges(&scan.stop).0.len() <= MOST_STEPS && scan.output.iter().all(is_small);
    if width == Width::Narrow && is_simple {
        MOST_VECTORS / scan.output.len().max(1)
    } else {
        0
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

impl Emitter<'_> {
    /// The cells at `offset` from the pointer for one vector of turns. Going backward, the first
    /// of those turns is in the last lane.
    fn load_cells(&mut self, offset: i64, direction: Direction, vector: usize) -> Value {
        let first = match direction {
            Direction::Forward => (vector * LANES) as i64,
            Direction::Backward => 1 - ((vector + 1) * LANES) as i64,
        };
        let from = self.reading(offset + first);
        self.load(I8X16, from)
    }

    /// Stores what `scan` prints in so many vectors of turns, as if none of them stopped. Returns a
    /// bit for each cell that they test, in order of address, which is set if the cell stops the scan.
    pub(super) fn run_vectors(
        &mut self,
        scan: &Scan,
        direction: Direction,
        vectors: usize,
    ) -> Option<Value> {
        let (ranges, is_inverted) = ranges(&scan.stop);
        let mut all = None;
        for vector in 0..vectors {
            let tested = self.load_cells(scan.offset, direction, vector);
            self.print_vector(scan, tested, direction, vector);
            let tests: Vec<Value> = ranges
                .iter()
                .map(|&range| self.is_within(tested, range))
                .collect();
            let Some(any) = tests
                .into_iter()
                .reduce(|any, test| self.builder.ins().bor(any, test))
            else {
                continue;
            };
            let mut flags = self.builder.ins().vhigh_bits(I64, any);
            let place = match direction {
                Direction::Forward => vector,
                Direction::Backward => vectors - 1 - vector,
            };
            if place > 0 {
                flags = self.builder.ins().ishl_imm_u(flags, (place * LANES) as i64);
            }
            all = Some(all.map_or(flags, |all| self.builder.ins().bor(all, flags)));
        }
        let every_lane = (u64::MAX >> (64 - vectors * LANES)) as i64;
        all.map(|all| match is_inverted {
            true => self.builder.ins().bxor_imm_u(all, every_lane),
            false => all,
        })
    }

    fn is_within(&mut self, cells: Value, (low, high): (u64, u64)) -> Value {
        let first = self.vector([low as u8; LANES]);
        if low == high {
            return self.builder.ins().icmp(IntCC::Equal, cells, first);
        }
        let excess = self.builder.ins().isub(cells, first);
        let most = self.vector([(high - low) as u8; LANES]);
        let least = self.builder.ins().umin(excess, most);
        self.builder.ins().icmp(IntCC::Equal, least, excess)
    }

    /// A bit for each cell of the vector at `place`, set if it holds `code`.
    pub(super) fn flag_equal(&mut self, place: Place, code: u8) -> Value {
        let cells = self.load(I8X16, place);
        let equal = self.is_within(cells, (code.into(), code.into()));
        self.builder.ins().vhigh_bits(I64, equal)
    }

    /// How many lanes of so many vectors, going in `direction`, come before the first that is
    /// flagged. If none is, the count is at least all of them.
    pub(super) fn lanes_before(
        &mut self,
        flags: Value,
        direction: Direction,
        vectors: usize,
    ) -> Value {
        match direction {
            Direction::Forward => self.builder.ins().ctz(flags),
            Direction::Backward => {
                let zeros = self.builder.ins().clz(flags);
                self.add(zeros, (vectors * LANES) as i64 - 64)
            }
        }
    }

    fn print_vector(&mut self, scan: &Scan, tested: Value, direction: Direction, vector: usize) {
        let column = |column: &Column| match *column {
            Column::Literal(_) => None,
            Column::Cell(offset) if offset == scan.offset => Some(tested),
            Column::Cell(offset) => Some(self.load_cells(offset, direction, vector)),
            Column::Mapped(ref lookup) => Some(self.look_up(tested, lookup)),
        };
        let columns: Vec<Option<Value>> = scan.output.iter().map(column).collect();
        for part in 0..columns.len() {
            let cells = self.interleave(scan, &columns, direction, part);
            let to = self
                .writing()
                .plus(((vector * columns.len() + part) * LANES) as i32);
            self.store(cells, to);
        }
    }

    /// One vector of the output of a vector of turns, given each column that is not a literal.
    fn interleave(
        &mut self,
        scan: &Scan,
        columns: &[Option<Value>],
        direction: Direction,
        part: usize,
    ) -> Value {
        let column_of = |lane: usize| (part * LANES + lane) % columns.len();
        let source_of = |lane: usize| match (direction, (part * LANES + lane) / columns.len()) {
            (Direction::Forward, turn) => turn as u8,
            (Direction::Backward, turn) => (LANES - 1 - turn) as u8,
        };
        match (columns, direction) {
            (&[Some(cells)], Direction::Forward) => return cells,
            (&[Some(cells)], _) => {
                return self.shuffle(cells, cells, std::array::from_fn(source_of));
            }
            _ => {}
        }
        let mut output = self.vector(std::array::from_fn(|lane| {
            match scan.output[column_of(lane)] {
                Column::Literal(code) => code as u8,
                Column::Cell(_) | Column::Mapped(_) => 0,
            }
        }));
        for (column, &cells) in columns.iter().enumerate() {
            let Some(cells) = cells else { continue };
            let lanes = std::array::from_fn(|lane| match column_of(lane) == column {
                true => LANES as u8 + source_of(lane),
                false => lane as u8,
            });
            output = self.shuffle(output, cells, lanes);
        }
        output
    }

    fn look_up(&mut self, cells: Value, lookup: &Lookup) -> Value {
        let period = self.vector([(lookup.period - 1) as u8; LANES]);
        let keys = self.builder.ins().band(cells, period);
        let mut found = self.vector([0; LANES]);
        for (row, &entries) in lookup.entries[..lookup.period]
            .as_chunks()
            .0
            .iter()
            .enumerate()
        {
            // A swizzle gives zero for the keys of other rows.
            let (entries, first) = (
                self.vector(entries),
                self.vector([(row * LANES) as u8; LANES]),
            );
            let places = self.builder.ins().isub(keys, first);
            let values = self.builder.ins().swizzle(entries, places);
            found = self.builder.ins().bor(found, values);
        }
        found
    }

    fn vector(&mut self, bytes: [u8; LANES]) -> Value {
        // Cranelift would load an equal constant again, so one from this stretch of code is reused.
        let here = self.builder.current_block();
        let mut known = self
            .vectors
            .iter()
            .rev()
            .take_while(|known| known.0 == here);
        let known = known.find(|known| known.1 == bytes).map(|known| known.2);
        known.unwrap_or_else(|| {
            let constants = &mut self.builder.func.dfg.constants;
            let constant = constants.insert(ConstantData::from(&bytes[..]));
            let value = self.builder.ins().vconst(I8X16, constant);
            self.vectors.push((here, bytes, value));
            value
        })
    }

    /// For each of `lanes`, that lane of `first`, or of `second` if it is [`LANES`] or more.
    fn shuffle(&mut self, first: Value, second: Value, lanes: [u8; LANES]) -> Value {
        let lanes = self
            .builder
            .func
            .dfg
            .immediates
            .push(ConstantData::from(&lanes[..]));
        self.builder.ins().shuffle(first, second, lanes)
    }
}
