//! A run that its owner advances a little at a time.

use std::collections::VecDeque;
use std::fmt;
use std::io::{self, Read};
use std::ops::Range;

use crate::ending::Ending;
use crate::engine::choice::Execution;
use crate::engine::machine::Streams;
use crate::io::{Input, InputPosition, Sink, Source};

/// A run of a [`Program`](crate::Program), paused between two lifetimes.
///
/// It keeps its optimised code from one call to the next, and needs no thread or clock.
///
/// ```
/// use sixmat_runtime::{Options, Program, Status};
///
/// let shout = Program::parse("~/read-line/!").unwrap();
/// let mut run = shout.start(&Options::default());
/// let mut output = String::new();
/// assert_eq!(run.advance(100, &mut output), Status::NeedsInput);
///
/// run.give_input(b"hello\n");
/// assert_eq!(run.advance(1, &mut output), Status::Paused);
/// assert_eq!((run.lifetimes(), run.tape()), (1, "hello\n!".to_owned()));
///
/// run.end_input();
/// assert!(matches!(run.advance(100, &mut output), Status::Ended(_)));
/// assert_eq!(output, "hello\n!");
/// ```
pub struct Run {
    execution: Execution,
    /// The input that has been given and not taken, and how far the program has read.
    input: VecDeque<u8>,
    position: InputPosition,
    has_input_ended: bool,
    ending: Option<Ending>,
}

/// Why [`Run::advance`] returned.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It ran all the lifetimes that it was asked to.
    Paused,
    /// A lifetime wants input that has not been given. It will start again on the next call.
    NeedsInput,
    /// The run is over, and every later call says the same.
    Ended(Ending),
}

impl Run {
    pub(crate) fn new(execution: Execution) -> Run {
        Run {
            execution,
            input: VecDeque::new(),
            position: InputPosition::default(),
            has_input_ended: false,
            ending: None,
        }
    }

    /// Runs at most `lifetimes` more lifetimes, and appends their output to `output`.
    pub fn advance(&mut self, lifetimes: u64, output: &mut String) -> Status {
        if self.ending.is_none() {
            let mut bytes = Vec::new();
            let result = self.try_advance(lifetimes, &mut bytes);
            output.push_str(&String::from_utf8_lossy(&bytes));
            // Writing to memory cannot fail, so the error is the input's.
            let Ok(ending) = result else {
                return Status::NeedsInput;
            };
            self.ending = ending;
        }
        self.ending.clone().map_or(Status::Paused, Status::Ended)
    }

    fn try_advance(&mut self, lifetimes: u64, output: &mut Vec<u8>) -> io::Result<Option<Ending>> {
        let (front, back) = self.input.as_slices();
        let mut input = GivenInput {
            bytes: front.chain(back),
            has_ended: self.has_input_ended,
        };
        let sink = &Sink::new(output);
        let mut streams = Streams {
            source: Source::resume(&mut input, self.position),
            sink,
            start_writer: &|_, _| None,
        };
        let result = self.execution.advance(lifetimes, &mut streams);
        let before = std::mem::replace(&mut self.position, streams.source.position());
        self.input
            .drain(..(self.position.bytes - before.bytes) as usize);
        sink.flush().and(result)
    }

    /// Adds to the program's input, unless that has ended. A character may be split between calls.
    pub fn give_input(&mut self, bytes: &[u8]) {
        if !self.has_input_ended {
            self.input.extend(bytes);
        }
    }

    /// Says that no more input will be given.
    pub fn end_input(&mut self) {
        self.has_input_ended = true;
    }

    /// How far the finished lifetimes have read.
    #[doc(hidden)]
    pub fn input_position(&self) -> InputPosition {
        self.position
    }

    /// How many lifetimes have finished.
    pub fn lifetimes(&self) -> u64 {
        self.execution.lifetimes()
    }

    /// The tape that the last lifetime to finish printed, and that the next will read.
    pub fn tape(&self) -> String {
        self.tape_part(0..usize::MAX)
    }

    /// How many characters the tape has.
    pub fn tape_length(&self) -> usize {
        self.execution.tape_length()
    }

    /// The characters of the tape at `places`, as far as it has them.
    pub fn tape_part(&self, places: Range<usize>) -> String {
        let end = places.end.min(self.tape_length());
        self.execution.tape(places.start.min(end)..end)
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Run")
            .field("lifetimes", &self.lifetimes())
            .field("ending", &self.ending)
            .finish_non_exhaustive()
    }
}

/// Input that fails where a pipe would wait.
struct GivenInput<R> {
    bytes: R,
    has_ended: bool,
}

impl<R: Read> Read for GivenInput<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.bytes.read(buffer)? {
            0 if !self.has_ended => Err(io::ErrorKind::WouldBlock.into()),
            count => Ok(count),
        }
    }
}

impl<R: Read> Input for GivenInput<R> {}
