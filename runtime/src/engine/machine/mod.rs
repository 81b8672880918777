//! The state of a run, which the interpreter, compiled code and helpers share.

mod columns;
mod effects;
pub(crate) mod history;
pub(crate) mod memo;
pub(crate) mod meter;
pub(crate) mod output;
pub(crate) mod runner;
mod skipper;
pub(crate) mod sparse;
mod spellings;
mod streams;
mod tapes;

use std::cell::Cell;
use std::io;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use self::columns::Columns;
use self::memo::{MOST_MEMOS, Memo};
use self::output::Output;
use self::sparse::{Sparse, Thresholds};
use self::spellings::Spellings;
pub(crate) use self::streams::{Streams, Writer};
use self::tapes::Tapes;
use crate::ending::Cause;
use crate::io::Source;
use crate::ir::alphabet::{Alphabet, Code, FORM_FEED, Width};
use crate::ir::listing::{Direction, Site, Slot};
use crate::options::{DISCARDABLE, Options};
use crate::syntax::Span;

/// Tapes of more cells than this are freed while the reference engine has its own.
const LARGE_TAPE: usize = 1 << 20;

/// So many slots lie within the machine itself.
pub(crate) const OUTER_SLOTS: usize = 32;

/// Why the machine has stopped.
pub(crate) enum Halt {
    /// It has run as many lifetimes as it was asked to.
    LifetimeLimit,
    Crash {
        cause: Cause,
        span: Span,
        pointer: Option<usize>,
    },
    /// This lifetime is for the reference engine: it does something rare.
    Replay,
    /// This lifetime is sure to pass the memory limit.
    Memory,
    /// This lifetime prints a character that the alphabet lacks.
    NewCharacter(char),
    Io(io::Error),
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Halt::Io(error)
    }
}

/// The machine's places as addresses, while compiled code runs.
#[cfg(feature = "native")]
#[derive(Default)]
pub(crate) struct Addresses {
    pub start: usize,
    pub read: usize,
    pub end: usize,
    pub write: usize,
    /// Where the usable part of the next tape ends.
    pub limit: usize,
    /// The most turns of the scan that is being called, kept here during the call.
    pub most_turns: usize,
    pub streams: usize,
}

/// The two tapes, and a lifetime's progress from one to the other. Places are counted in cells.
pub(crate) struct Machine {
    pub tapes: Tapes,
    /// The length of the current tape.
    pub length: usize,
    /// The length of the current tape while its output is still to be buffered, and 0 afterwards.
    /// Buffering waits for the end of the lifetime that reads the tape, because a processor stalls
    /// when it loads a vector of cells that it has only just stored one by one.
    pub unshown: usize,
    /// Where the list starts: as far back as the pointer can go.
    pub start: usize,
    pub pointer: usize,
    /// The length of the next tape so far.
    pub written: usize,
    /// Cells may be printed while `written` is less than this, and [`UNCHECKED_OUTPUT`] more.
    ///
    /// [`UNCHECKED_OUTPUT`]: crate::ir::graph::UNCHECKED_OUTPUT
    pub usable: usize,
    /// The [`Writer`] thread sets this now and then, to ask for whatever output there is.
    pub is_output_due: Arc<AtomicBool>,
    /// The loops' counters and the buffers' marks. Compiled code reaches the first few more cheaply.
    pub outer_slots: [Cell<usize>; OUTER_SLOTS],
    inner_slots: Box<[Cell<usize>]>,
    pub memos: [[Memo; 2]; MOST_MEMOS],
    /// For each memo, whether a search has been answered by it.
    pub is_memo_used: [[bool; 2]; MOST_MEMOS],
    #[cfg(feature = "native")]
    pub addresses: Addresses,
    /// How many turns the latest scan ran. Only guesses depend on it.
    pub last_scan: usize,
    /// How many lifetimes are still to run, counting the current one.
    pub lifetimes_left: u64,
    /// The value of `lifetimes_left` in the lifetime at whose end the mode is reviewed. It is never
    /// below 1, so compiled code can leave for a review and for the last lifetime on one test.
    pub review_at: u64,
    /// How many lifetimes later than that the review is really due.
    review_delay: u64,
    pub output: Output,
    /// Why a helper has interrupted compiled code.
    #[cfg(feature = "native")]
    pub halt: Option<Halt>,
    pub whole_tape: bool,
    alphabet: Arc<Alphabet>,
    columns: Columns,
    spellings: Spellings,
    strip_newline: bool,
    /// The longest tape that the memory limit allows.
    pub longest_tape: usize,
    /// What `lifetimes_left` was when the input was last marked.
    marked_in: u64,
    pub sparse: Sparse,
}

impl Machine {
    pub fn new(
        alphabet: Alphabet,
        options: &Options,
        slot_count: usize,
        thresholds: Thresholds,
    ) -> Machine {
        let alphabet = Arc::new(alphabet);
        Machine {
            tapes: Tapes::new(alphabet.width, 0),
            length: 0,
            unshown: 0,
            start: 0,
            pointer: 0,
            written: 0,
            usable: 0,
            is_output_due: Arc::default(),
            outer_slots: Default::default(),
            inner_slots: vec![Cell::new(0); slot_count.saturating_sub(OUTER_SLOTS)].into(),
            memos: Default::default(),
            is_memo_used: Default::default(),
            #[cfg(feature = "native")]
            addresses: Addresses::default(),
            last_scan: 0,
            lifetimes_left: 0,
            review_at: 0,
            review_delay: 0,
            output: Output::new(Arc::clone(&alphabet)),
            #[cfg(feature = "native")]
            halt: None,
            whole_tape: options.whole_tape,
            alphabet,
            columns: Columns::default(),
            spellings: Spellings::default(),
            strip_newline: options.strip_newline,
            longest_tape: options.max_tape_length(),
            marked_in: 0,
            sparse: Sparse::new(thresholds),
        }
    }

    /// Makes `tape` the current tape, or returns a character of it that the alphabet lacks.
    pub fn load(&mut self, tape: &[char]) -> Result<(), char> {
        if tape.len() > self.tapes.capacity() {
            self.tapes = Tapes::new(self.alphabet.width, tape.len());
        }
        for (cell, &character) in tape.iter().enumerate() {
            self.tapes
                .put(cell, self.alphabet.code(character).ok_or(character)?);
        }
        self.tapes.swap();
        self.sparse.index.clear();
        self.length = tape.len();
        Ok(())
    }

    /// Gives up the current tape.
    pub fn unload(&mut self) -> Vec<char> {
        let tape = self.characters(0..self.length).collect();
        if self.tapes.capacity() > LARGE_TAPE {
            self.tapes = Tapes::new(self.alphabet.width, 0);
        }
        tape
    }

    /// Some characters of the current tape.
    pub fn characters(&self, places: Range<usize>) -> impl Iterator<Item = char> {
        self.alphabet.decode(self.tapes.read(places))
    }

    /// Gets ready to run `lifetimes`, forgetting any lifetime that was left unfinished.
    pub fn prepare(&mut self, lifetimes: u64, streams: &Streams<'_, '_>) {
        (self.start, self.pointer, self.written) = (0, 0, 0);
        let wait = self
            .review_delay
            .saturating_add(self.lifetimes_left.saturating_sub(self.review_at));
        (self.lifetimes_left, self.marked_in) = (lifetimes, 0);
        self.schedule_review(wait);
        self.sparse.holes.clear();
        self.memos = Default::default();
        self.columns.reset();
        self.update_usable();
        if self.output.writer.is_none() {
            self.output.writer =
                (streams.start_writer)(Arc::clone(&self.alphabet), Arc::clone(&self.is_output_due));
        }
    }

    /// Makes what has been printed the current tape. The old tape's output must have been shown.
    #[inline(always)]
    pub fn next_lifetime(&mut self) {
        self.lifetimes_left -= 1;
        if self.sparse.is_on() {
            self.commit();
        } else {
            self.tapes.swap();
        }
        (self.length, self.unshown) = (self.written, self.written);
        (self.start, self.pointer, self.written) = (0, 0, 0);
    }

    #[inline]
    pub fn finish_lifetime(&mut self, streams: &Streams<'_, '_>) -> Result<(), Halt> {
        if self.written > self.longest_tape {
            return Err(Halt::Memory);
        }
        self.show(streams)?;
        let is_due = self.lifetimes_left == self.review_at && !self.sparse.is_on();
        self.next_lifetime();
        if is_due {
            match self.review_delay {
                0 => self.review(),
                delay => self.schedule_review(delay - 1),
            }
        }
        if self.lifetimes_left == 0 {
            Err(Halt::LifetimeLimit)
        } else {
            Ok(())
        }
    }

    /// Delivers the output of every lifetime that has finished.
    pub fn drain(&mut self, streams: &Streams<'_, '_>) -> io::Result<()> {
        self.show(streams)?;
        self.output.drain(streams.sink)
    }

    /// Buffers the part of the current tape that is output, if that has not been done.
    #[inline]
    pub fn show(&mut self, streams: &Streams<'_, '_>) -> io::Result<()> {
        let width = self.tapes.width();
        let tape = self.tapes.read(0..std::mem::take(&mut self.unshown));
        let form_feed = match width {
            _ if self.whole_tape => None,
            Width::Narrow => memchr::memrchr(FORM_FEED as u8, tape),
            Width::Wide => width.codes(tape).rposition(|code| code == FORM_FEED),
        };
        let shown = form_feed.map_or(0, |cell| cell + 1) * width.bytes()..tape.len();
        let rest = &self.tapes.current_bytes()[shown.start..];
        self.output.push(rest, shown.len(), streams.sink)
    }

    /// Delivers the output so far, if it has been asked for.
    #[inline]
    pub fn poll(&mut self, streams: &Streams<'_, '_>) -> io::Result<()> {
        if self.is_output_due.load(Ordering::Relaxed) {
            self.is_output_due.store(false, Ordering::Relaxed);
            self.drain(streams)?;
        }
        Ok(())
    }

    /// Makes room for `count` cells, and for the unchecked output of a region after them.
    #[inline]
    pub fn reserve(&mut self, count: u64) -> Result<(), Halt> {
        let needed =
            usize::try_from(count).map_or(usize::MAX, |count| count.saturating_add(self.written));
        if needed < self.usable {
            Ok(())
        } else {
            self.grow(needed)
        }
    }

    #[cold]
    fn grow(&mut self, needed: usize) -> Result<(), Halt> {
        if needed > self.longest_text() {
            return Err(Halt::Memory);
        }
        let doubled = self.tapes.capacity().saturating_mul(2);
        let capacity = doubled
            .min(self.longest_text())
            .max(needed)
            .saturating_add(1);
        if !self.tapes.grow(capacity, self.length, self.written) {
            return Err(Halt::Replay);
        }
        self.sparse.index.clear();
        self.memos = Default::default();
        if !self.sparse.is_on() {
            self.schedule_review(0);
        }
        self.update_usable();
        Ok(())
    }

    /// The most cells that a lifetime may have printed at any moment.
    fn longest_text(&self) -> usize {
        self.longest_tape.saturating_add(DISCARDABLE)
    }

    fn update_usable(&mut self) {
        self.usable = self
            .tapes
            .capacity()
            .min(self.longest_text().saturating_add(1));
    }

    #[inline]
    pub fn room(&self, side: Direction) -> usize {
        match side {
            Direction::Forward => self.length - self.pointer,
            Direction::Backward => self.pointer - self.start,
        }
    }

    #[inline]
    pub fn slot(&self, slot: Slot) -> &Cell<usize> {
        let outer = self.outer_slots.get(slot);
        outer.unwrap_or_else(|| &self.inner_slots[slot - OUTER_SLOTS])
    }

    /// The place `offset` cells from the pointer.
    #[inline]
    pub fn place(&self, offset: i64) -> usize {
        self.pointer.wrapping_add_signed(offset as isize)
    }

    #[inline]
    pub fn cell(&self, offset: i64) -> Code {
        self.tapes.get(self.place(offset))
    }

    /// Prints a cell that there is room for.
    #[inline]
    pub fn put(&mut self, code: Code) {
        self.tapes.put(self.written, code);
        self.written += 1;
    }

    /// Prints cells that there is room for.
    #[inline]
    pub fn write(&mut self, codes: &[Code]) {
        let width = self.tapes.width();
        let cells = self.tapes.printed(self.written..self.written + codes.len());
        codes
            .iter()
            .enumerate()
            .for_each(|(index, &code)| width.put(cells, index, code));
        self.written += codes.len();
    }

    /// Prints `length` cells that there is room for, from the one at `offset` on.
    #[inline]
    pub fn copy(&mut self, offset: i64, length: usize, direction: Direction) {
        if direction == Direction::Forward && length > 2 {
            self.tapes.copy(self.place(offset), self.written, length);
            self.written += length;
        } else {
            for index in 0..length as i64 {
                self.put(self.cell(offset + index * direction.sign()));
            }
        }
    }

    /// Takes back all but the first `length` cells of what has been printed.
    #[inline]
    pub fn discard(&mut self, length: usize) {
        self.written = length;
        self.sparse.holes.cut(length);
    }

    pub fn crash(&self, cause: Cause, site: Site, offset: i64) -> Halt {
        Halt::Crash {
            cause,
            span: site.span,
            pointer: site.in_tape.then(|| self.place(offset)),
        }
    }

    /// The input, marked so that it can be rewound to the start of this lifetime.
    #[inline]
    pub fn input<'a, 'input>(
        &mut self,
        streams: &'a mut Streams<'input, '_>,
    ) -> &'a mut Source<'input> {
        let source = &mut streams.source;
        if std::mem::replace(&mut self.marked_in, self.lifetimes_left) != self.lifetimes_left {
            source.mark();
        }
        source
    }
}
