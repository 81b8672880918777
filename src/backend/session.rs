//! A FORMAT program, run some lifetimes at a time.

use sixmat_runtime::{Options, Run, Status};

use super::costs::Profiler;
use super::{FormatProgram, Origins, ending};
use crate::language::costs::Costs;
use crate::language::{Pause, Row, Session, Viewport, clip};

pub(super) struct FormatSession<'a> {
    run: Run,
    origins: &'a dyn Origins,
    max_memory: u64,
    profiler: Option<Box<dyn Profiler + 'a>>,
}

impl<'a> FormatSession<'a> {
    pub(super) fn new(
        program: &'a FormatProgram<'_>,
        options: &Options,
        profiler: Option<Box<dyn Profiler + 'a>>,
    ) -> FormatSession<'a> {
        FormatSession {
            run: program.program.start(options),
            origins: &*program.origins,
            max_memory: options.max_memory,
            profiler,
        }
    }
}

impl Session for FormatSession<'_> {
    fn advance(&mut self, steps: u64) -> (Pause, Vec<u8>) {
        let mut output = String::new();
        let status = match &mut self.profiler {
            Some(profiler) => profiler.advance(&mut self.run, steps, &mut output),
            None => self.run.advance(steps, &mut output),
        };
        let pause = match status {
            Status::NeedsInput => Pause::NeedsInput,
            Status::Ended(end) => Pause::Ended(ending::outcome(
                &end,
                || self.run.tape(),
                self.origins,
                self.max_memory,
            )),
            _ => Pause::Paused,
        };
        (pause, output.into_bytes())
    }

    fn give_input(&mut self, bytes: &[u8]) {
        self.run.give_input(bytes);
        if let Some(profiler) = &mut self.profiler {
            profiler.give_input(bytes);
        }
    }

    fn end_input(&mut self) {
        self.run.end_input();
    }

    fn steps(&self) -> u64 {
        self.run.lifetimes()
    }

    fn tape(&self, limit: usize) -> Option<(String, usize)> {
        Some((self.run.tape_part(0..limit), self.run.tape_length()))
    }

    fn profile(&self) -> Option<Costs> {
        Some(self.profiler.as_ref()?.costs(self.run.lifetimes()))
    }

    fn state(&self, viewport: Viewport<'_>) -> Vec<Row> {
        let start = self.run.tape_part(0..viewport.room() + 1);
        vec![Row::new("tape", clip::head(start.chars(), viewport.lines))]
    }
}
