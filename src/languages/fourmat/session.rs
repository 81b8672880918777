//! An application that its caller drives. It is one step, which starts again when more input comes.

use std::io::{self, Read};

use sixmat_runtime::Input;
use sixmat_runtime::reference::Source;

use super::Control;
use crate::language::{Outcome, Pause, Row, RunOptions, Session, Viewport, clip};

pub(super) struct Waiting<'a> {
    control: &'a Control,
    options: &'a RunOptions,
    input: Vec<u8>,
    has_input_ended: bool,
    is_finished: bool,
}

impl<'a> Waiting<'a> {
    pub(super) fn new(control: &'a Control, options: &'a RunOptions) -> Self {
        Waiting {
            control,
            options,
            input: Vec::new(),
            has_input_ended: false,
            is_finished: false,
        }
    }
}

/// The input so far. Reading past it fails, unless no more will come.
struct Given<'a> {
    rest: &'a [u8],
    is_all: bool,
}

impl Read for Given<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.rest.is_empty() && !self.is_all {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        self.rest.read(buffer)
    }
}

impl Input for Given<'_> {}

impl Session for Waiting<'_> {
    fn advance(&mut self, _steps: u64) -> (Pause, Vec<u8>) {
        let mut input = Given {
            rest: &self.input,
            is_all: self.has_input_ended,
        };
        match self.control.apply(
            &self.options.arguments,
            self.options,
            &mut Source::new(&mut input),
        ) {
            Err(_) => (Pause::NeedsInput, Vec::new()),
            Ok(Err(outcome)) => (Pause::Ended(outcome), Vec::new()),
            Ok(Ok(text)) => {
                self.is_finished = true;
                (Pause::Ended(Outcome::Finished(0)), text.into_bytes())
            }
        }
    }

    fn give_input(&mut self, bytes: &[u8]) {
        self.input.extend_from_slice(bytes);
    }

    fn end_input(&mut self) {
        self.has_input_ended = true;
    }

    fn steps(&self) -> u64 {
        self.is_finished.into()
    }

    fn state(&self, viewport: Viewport<'_>) -> Vec<Row> {
        let row = |(number, value): (usize, &sixmat_format::Value<'_>)| {
            Row::new(
                format!("argument {number}"),
                clip::head(value.to_string().chars(), viewport.lines),
            )
        };
        (1..=Viewport::MOST_LINES)
            .zip(self.options.arguments.iter())
            .map(row)
            .collect()
    }
}
