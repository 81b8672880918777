//! The state of a run, which the interpreter, compiled code and helpers share.

mod columns;
mod effects;
pub(crate) mod history;
pub(crate) mod output;
pub(crate) mod runner;
mod spellings;
mod streams;
mod tapes;

use std::cell::Cell;
use std::io;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use self::columns::Columns;
use self::output::Output;
use self::spellings::Spellings;
pub(crate) use self::streams::{Streams, Writer};
use self::tapes::Tapes;
use crate::ending::Cause;
use crate::io::Source;
use crate::ir::alphabet::{Alphabet, Code, FORM_FEED, Width};
use crate::ir::graph::UNCHECKED_OUTPUT;
use crate::ir::listing::{Direction, Site};
use crate::options::Options;
use crate::syntax::Span;

/// Tapes of more cells than this are freed while the reference engine has its own.
const LARGE_TAPE: usize = 1 << 20;

/// Why the machine has stopped.
pub(crate) enum Halt {
    /// It has run as many lifetimes as it was asked to.
    LifetimeLimit,
    Crash {
        cause: Cause,
        span: Span,
        pointer: Option<usize>,
    },
    /// This lifetime is for the reference engine: it does something rare, or nears the memory limit.
    Replay,
    /// This lifetime prints a character that the alphabet lacks.
    NewCharacter(char),
    Io(io::Error),
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Halt::Io(error)
    }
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
    pub usable: usize,
    /// What a poll compares `written` with. It is `usable`, until the [`Writer`] thread sets it to
    /// 0 to ask for output. So one comparison checks for both events.
    pub limit: Arc<AtomicUsize>,
    /// The loops' counters and the buffers' marks.
    pub slots: Box<[Cell<usize>]>,
    /// How many turns the latest scan ran. Only guesses depend on it.
    pub last_scan: usize,
    /// How many lifetimes are still to run, counting the current one.
    pub lifetimes_left: u64,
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
    longest_tape: usize,
    /// What `lifetimes_left` was when the input was last marked.
    marked_in: u64,
}

impl Machine {
    pub fn new(alphabet: Alphabet, options: &Options, slot_count: usize) -> Machine {
        let alphabet = Arc::new(alphabet);
        Machine {
            tapes: Tapes::new(alphabet.width, 0),
            length: 0,
            unshown: 0,
            start: 0,
            pointer: 0,
            written: 0,
            usable: 0,
            limit: Arc::default(),
            slots: vec![Cell::new(0); slot_count].into(),
            last_scan: 0,
            lifetimes_left: 0,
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
        }
    }

    /// Makes `tape` the current tape, or returns a character of it that the alphabet lacks.
    pub fn load(&mut self, tape: &[char]) -> Result<(), char> {
        if tape.len() > self.tapes.capacity {
            self.tapes = Tapes::new(self.alphabet.width, tape.len());
        }
        for (cell, &character) in tape.iter().enumerate() {
            self.tapes
                .put(cell, self.alphabet.code(character).ok_or(character)?);
        }
        self.written = tape.len();
        self.begin_lifetime();
        Ok(())
    }

    /// Gives up the current tape.
    pub fn unload(&mut self) -> Vec<char> {
        let tape = self.characters(0..self.length).collect();
        if self.tapes.capacity > LARGE_TAPE {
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
        (self.lifetimes_left, self.marked_in) = (lifetimes, 0);
        self.columns.reset();
        self.publish_limit();
        if self.output.writer.is_none() {
            self.output.writer =
                (streams.start_writer)(Arc::clone(&self.alphabet), Arc::clone(&self.limit));
        }
    }

    fn begin_lifetime(&mut self) {
        self.tapes.swap();
        (self.length, self.start, self.pointer, self.written) = (self.written, 0, 0, 0);
    }

    pub fn finish_lifetime(&mut self, streams: &Streams<'_, '_>) -> Result<(), Halt> {
        self.show(streams)?;
        self.lifetimes_left -= 1;
        self.begin_lifetime();
        self.unshown = self.length;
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
        let width = self.tapes.width;
        let tape = self.tapes.read(0..std::mem::take(&mut self.unshown));
        let form_feed = match width {
            _ if self.whole_tape => None,
            Width::Narrow => memchr::memrchr(FORM_FEED as u8, tape),
            Width::Wide => width.codes(tape).rposition(|code| code == FORM_FEED),
        };
        self.output.push(
            &tape[form_feed.map_or(0, |cell| cell + 1) * width.bytes()..],
            streams.sink,
        )
    }

    #[inline]
    pub fn poll(&mut self, streams: &Streams<'_, '_>) -> Result<(), Halt> {
        if self.written < self.limit.load(Ordering::Relaxed) {
            Ok(())
        } else {
            self.answer_poll(streams)
        }
    }

    #[cold]
    fn answer_poll(&mut self, streams: &Streams<'_, '_>) -> Result<(), Halt> {
        self.publish_limit();
        self.drain(streams)?;
        self.reserve(0)
    }

    /// Makes room for `count` cells, and for [`UNCHECKED_OUTPUT`] after them.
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
        if needed >= self.safe_length() || !self.tapes.grow(needed + 1, self.length, self.written) {
            return Err(Halt::Replay);
        }
        self.publish_limit();
        Ok(())
    }

    /// Below this length no lifetime can have passed the memory limit, even with output that the
    /// optimiser has dropped. Above it, the reference engine decides.
    fn safe_length(&self) -> usize {
        self.longest_tape.saturating_sub(2 * UNCHECKED_OUTPUT)
    }

    fn publish_limit(&mut self) {
        self.usable = self.tapes.capacity.min(self.safe_length());
        self.limit.store(self.usable, Ordering::Relaxed);
    }

    #[inline]
    pub fn room(&self, side: Direction) -> usize {
        match side {
            Direction::Forward => self.length - self.pointer,
            Direction::Backward => self.pointer - self.start,
        }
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

    /// What a helper returns to compiled code: 0 to go on, and 1 to return for `self.halt`.
    #[cfg(feature = "native")]
    #[inline]
    pub fn report(&mut self, result: Result<(), Halt>) -> usize {
        result.map_or_else(
            |halt| {
                self.halt = Some(halt);
                1
            },
            |()| 0,
        )
    }
}
