//! The state of a run, which the interpreter, compiled code and helpers share.

mod columns;
mod effects;
pub(crate) mod history;
pub(crate) mod output;
pub(crate) mod runner;
mod spellings;
mod tapes;

use std::cell::{Cell, RefCell, RefMut};
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering};

use self::columns::Layout;
use self::output::Stage;
use self::spellings::Spellings;
use self::tapes::Tapes;
use crate::driver::Run;
use crate::ending::Cause;
use crate::io::Source;
use crate::ir::alphabet::{Alphabet, Code, FORM_FEED, Width};
use crate::ir::graph::UNCHECKED_OUTPUT;
use crate::ir::listing::{Direction, Site};
use crate::syntax::Span;

/// Tapes of more cells than this are freed while the reference engine has its own.
const LARGE_TAPE: usize = 1 << 20;

/// Why the machine has stopped.
pub(crate) enum Halt {
    LifetimeLimit,
    Crash {
        cause: Cause,
        span: Span,
        pointer: Option<usize>,
    },
    /// This lifetime is for the reference engine: it does something rare, or nears the memory limit.
    Replay,
    /// This lifetime prints a character that the alphabet lacks.
    Stranger(char),
    Io(io::Error),
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Halt::Io(error)
    }
}

/// Places on the tapes are counted in cells.
pub(crate) struct Machine<'run, 'input> {
    pub tapes: Tapes,
    /// The length of the current tape.
    pub length: usize,
    /// `length`, until the current tape's output has been staged, and then 0. That is put off to
    /// the lifetime's end if possible, since reading what was only just written stalls a processor.
    pub unshown: usize,
    /// Where the list starts: as far back as the pointer can go.
    pub start: usize,
    pub pointer: usize,
    /// The length of the next tape so far.
    pub written: usize,
    /// Cells may be printed while `written` is less than this, and [`UNCHECKED_OUTPUT`] more.
    pub usable: usize,
    /// What polls compare `written` with: `usable`, or 0 when the stage wants draining.
    pub limit: &'run AtomicUsize,
    pub slots: Box<[Cell<usize>]>,
    /// How many turns the latest scan ran. Only guesses depend on it.
    pub last_scan: usize,
    /// The current lifetime is one of these.
    pub lifetimes_left: u64,
    pub stage: Stage<'run>,
    /// Why a helper has interrupted compiled code.
    pub halt: Option<Halt>,
    pub alphabet: &'run Alphabet,
    pub layout: Layout,
    pub spellings: Spellings,
    pub whole_tape: bool,
    pub strip_newline: bool,
    /// The longest tape that the memory limit allows.
    pub longest_tape: usize,
    source: &'run RefCell<Source<'input>>,
    /// The `lifetimes_left` of the lifetime that marked the source.
    marked_in: u64,
}

impl<'run, 'input> Machine<'run, 'input> {
    pub fn new(
        run: &Run<'input, '_>,
        alphabet: &'run Alphabet,
        stage: Stage<'run>,
        limit: &'run AtomicUsize,
        slot_count: usize,
    ) -> Self {
        Machine {
            tapes: Tapes::new(alphabet.width, 0),
            length: 0,
            unshown: 0,
            start: 0,
            pointer: 0,
            written: 0,
            usable: 0,
            limit,
            slots: vec![Cell::new(0); slot_count].into(),
            last_scan: 0,
            lifetimes_left: 0,
            stage,
            halt: None,
            alphabet,
            layout: Layout::default(),
            spellings: Spellings::default(),
            whole_tape: run.options.whole_tape,
            strip_newline: run.options.strip_newline,
            longest_tape: run.options.max_tape_length(),
            source: run.source,
            marked_in: 0,
        }
    }

    /// Gets ready to run from `tape`, or returns a character of it that the alphabet lacks.
    pub fn load(&mut self, tape: &[char], lifetimes: u64) -> Result<(), char> {
        if tape.len() > self.tapes.capacity {
            self.tapes = Tapes::new(self.alphabet.width, tape.len());
        }
        for (cell, &character) in tape.iter().enumerate() {
            self.tapes
                .put(cell, self.alphabet.code(character).ok_or(character)?);
        }
        (self.written, self.lifetimes_left, self.marked_in) = (tape.len(), lifetimes, 0);
        self.layout.reset();
        self.begin_lifetime();
        self.publish_limit();
        Ok(())
    }

    /// Gives up the tape that the current lifetime reads.
    pub fn unload<T: FromIterator<char>>(&mut self) -> T {
        let tape = self
            .alphabet
            .decode(self.tapes.read(0..self.length))
            .collect();
        if self.tapes.capacity > LARGE_TAPE {
            self.tapes = Tapes::new(self.alphabet.width, 0);
        }
        tape
    }

    fn begin_lifetime(&mut self) {
        self.tapes.swap();
        (self.length, self.start, self.pointer, self.written) = (self.written, 0, 0, 0);
    }

    pub fn finish_lifetime(&mut self) -> Result<(), Halt> {
        self.show()?;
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
    pub fn drain(&mut self) -> io::Result<()> {
        self.show()?;
        self.stage.drain()
    }

    /// Stages the part of the current tape that is output, if that has not been done.
    #[inline]
    pub fn show(&mut self) -> io::Result<()> {
        let width = self.tapes.width;
        let tape = self.tapes.read(0..std::mem::take(&mut self.unshown));
        let form_feed = match width {
            _ if self.whole_tape => None,
            Width::Narrow => memchr::memrchr(FORM_FEED as u8, tape),
            Width::Wide => width.codes(tape).rposition(|code| code == FORM_FEED),
        };
        self.stage
            .push(&tape[form_feed.map_or(0, |cell| cell + 1) * width.bytes()..])
    }

    #[inline]
    pub fn poll(&mut self) -> Result<(), Halt> {
        if self.written < self.limit.load(Ordering::Relaxed) {
            Ok(())
        } else {
            self.answer_poll()
        }
    }

    #[cold]
    fn answer_poll(&mut self) -> Result<(), Halt> {
        self.publish_limit();
        self.drain()?;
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
    pub fn cell(&mut self, offset: i64) -> Code {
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
    pub fn input(&mut self) -> RefMut<'run, Source<'input>> {
        let mut source = self.source.borrow_mut();
        if std::mem::replace(&mut self.marked_in, self.lifetimes_left) != self.lifetimes_left {
            source.mark();
        }
        source
    }

    pub fn rewind_input(&mut self) {
        self.input().rewind();
    }

    /// What a helper returns to compiled code: 0 to go on, and 1 to return for `self.halt`.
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
