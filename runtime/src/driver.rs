//! Runs a program to its end, with threads to keep its output moving.

use std::cell::Cell;
use std::io::{self, Write};
use std::thread;

use crate::ending::Ending;
use crate::engine::choice::Execution;
use crate::engine::machine::{Streams, Writer};
use crate::io::{Input, Source, with_sink};

/// Where no thread can ask for output that is waiting, it is delivered after this many lifetimes.
const SLICE: u64 = 1_024;

/// How a run ended.
pub(crate) struct Conclusion {
    pub ending: Ending,
    /// How many bytes of input the program took.
    #[cfg(test)]
    pub bytes_read: u64,
    /// The last whole tape, if the run ended at the memory limit.
    pub tape: Option<String>,
}

/// Runs `execution` to its end.
pub(crate) fn run(
    execution: Execution,
    input: &mut dyn Input,
    output: &mut (dyn Write + Send),
) -> io::Result<Conclusion> {
    with_sink(output, |sink| {
        thread::scope(|scope| {
            // Dropping this stops its writer, which the scope waits for.
            let mut execution = execution;
            let slice = Cell::new(SLICE);
            let start_writer = |alphabet, is_output_due| {
                let writer = Writer::start(scope, sink, alphabet, is_output_due);
                slice.set(if writer.is_some() { u64::MAX } else { SLICE });
                writer
            };
            let mut streams = Streams {
                source: Source::flushing(input, sink),
                sink,
                start_writer: &start_writer,
            };
            loop {
                if let Some(ending) = execution.advance(slice.get(), &mut streams)? {
                    let is_full = matches!(ending, Ending::MemoryLimit { .. });
                    return Ok(Conclusion {
                        ending,
                        #[cfg(test)]
                        bytes_read: streams.source.position().bytes,
                        tape: is_full.then(|| execution.tape(0..execution.tape_length())),
                    });
                }
            }
        })
    })
}
