//! Code for the runs of a scan that are too short to be worth a call.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{Block as Label, InstBuilder};

use super::emitter::Emitter;
use super::scan::Site;
use super::values::Register;
use super::vectors::{LANES, most_vectors};
use crate::engine::machine::history::BUCKETS;
use crate::ir::graph::INLINE_OUTPUT;
use crate::ir::kernel::Stop;
use crate::ir::listing::Direction;

/// A loop takes this many vectors at a time, and [`BUCKETS`] in all.
const LOOP_VECTORS: usize = 2;
const _: () = assert!(BUCKETS * LANES <= INLINE_OUTPUT);

impl Emitter<'_> {
    /// The fewest vectors that hold nearly all runs, or else 0 unless the most hold half of them.
    pub(super) fn vectors_to_inline(&self, site: &Site<'_>) -> usize {
        let history = site.history;
        let straight = most_vectors(site.scan, self.machine.tapes.width());
        let can_loop = straight > 0 && site.scan.output.len() <= 1;
        let most = if can_loop { BUCKETS } else { straight };
        let covered = history.runs_within(most);
        if covered * 2 < history.runs {
            return 0;
        }
        let is_enough = |&vectors: &usize| history.runs_within(vectors) * 32 >= covered * 31;
        (1..=straight).find(is_enough).unwrap_or(most)
    }

    /// Deals with a run that fits in so many vectors, and goes on if this one does not.
    pub(super) fn scan_inline(&mut self, site: &Site<'_>, vectors: usize, can_end: bool) {
        let (history, missed) = (site.history, self.local_label());
        if history.is_usually_empty() {
            self.find_at_once(site, missed);
        }
        if vectors == BUCKETS {
            self.scan_in_a_loop(site, missed);
        } else {
            self.scan_straight(site, vectors, missed);
        }
        if (history.fruitless + history.runs - history.runs_within(vectors)) * 8 <= history.runs {
            self.begin_cold(missed);
        } else {
            self.begin(missed);
        }
        if can_end {
            let reach = self.constant(vectors * LANES);
            let turns = self.turns_allowed(site);
            let fits = (turns, IntCC::UnsignedLessThanOrEqual, reach);
            self.branch(fits, site.ended, &[turns.into()], true);
        }
    }

    fn scan_straight(&mut self, site: &Site<'_>, vectors: usize, missed: Label) {
        let direction = site.kernel.direction;
        let Some(flags) = self.run_vectors(site.scan, direction, vectors) else {
            return self.jump(missed);
        };
        self.jump_if_constant(flags, IntCC::Equal, 0, missed);
        let turns = self.lanes_before(flags, direction, vectors);
        self.jump_if(turns, IntCC::SignedGreaterThanOrEqual, site.most, missed);
        self.guess(site, turns);
    }

    fn scan_in_a_loop(&mut self, site: &Site<'_>, missed: Label) {
        let direction = site.kernel.direction;
        let (read, write) = (self.get(Register::Read), self.get(Register::Write));
        let (none, reach) = (self.constant(0), self.constant(BUCKETS * LANES));
        let limit = self.builder.ins().smin(site.most, reach);
        let [head, hit] = [(); 2].map(|()| self.local_label());
        let done = self.builder.append_block_param(head, I64);
        self.builder.ins().jump(head, &[none.into()]);
        self.builder.switch_to_block(head);

        let reading = match direction {
            Direction::Forward => self.builder.ins().iadd(read, done),
            Direction::Backward => self.builder.ins().isub(read, done),
        };
        let writing = self.builder.ins().iadd(write, done);
        self.set(Register::Read, reading);
        self.set(Register::Write, writing);
        let flags = self.run_vectors(site.scan, direction, LOOP_VECTORS);
        self.set(Register::Read, read);
        self.set(Register::Write, write);

        flags.inspect(|&flags| self.jump_if_constant(flags, IntCC::NotEqual, 0, hit));
        let next = self.add(done, (LOOP_VECTORS * LANES) as i64);
        let goes_on = (next, IntCC::SignedLessThan, limit);
        self.branch(goes_on, head, &[next.into()], true);
        self.builder.seal_block(head);
        self.jump(missed);
        if let Some(flags) = flags {
            self.begin(hit);
            let lanes = self.lanes_before(flags, direction, LOOP_VECTORS);
            let turns = self.builder.ins().iadd(done, lanes);
            self.jump_if(turns, IntCC::SignedGreaterThanOrEqual, site.most, missed);
            self.guess(site, turns);
        }
    }

    fn find_at_once(&mut self, site: &Site<'_>, missed: Label) {
        let (relation, code) = match site.scan.stop {
            Stop::At(code) => (IntCC::Equal, code),
            Stop::Unless(code) => (IntCC::NotEqual, code),
            Stop::Never | Stop::Among(..) => return,
        };
        self.jump_if_constant(site.most, IntCC::SignedLessThanOrEqual, 0, missed);
        let cell = self.cell(site.scan.offset);
        let (code, none) = (self.constant(code as usize), self.constant(0));
        self.branch((cell, relation, code), site.found, &[none.into()], true);
    }
}
