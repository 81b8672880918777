//! Runs one lifetime after another.

use std::io::{self, Write};

use crate::ending::{Crash, Ending};
use crate::io::{Input, Source, with_sink};
use crate::options::Options;
use crate::reference::{Lifetime, Outcome};
use crate::syntax::Sequence;

pub(crate) fn run(
    tree: &Sequence,
    options: &Options,
    input: &mut dyn Input,
    output: &mut (dyn Write + Send),
) -> io::Result<Ending> {
    with_sink(output, |sink| {
        let source = &mut Source::flushing(input, sink);
        let mut tape: Vec<char> = options.first_tape.chars().collect();
        let mut spare = Vec::new();
        for lifetime in 1..=options.max_lifetimes.unwrap_or(u64::MAX) {
            match (Lifetime {
                tree,
                tape: &tape,
                source,
                options,
            })
            .run(spare)?
            {
                Outcome::Finished(next) => spare = std::mem::replace(&mut tape, next),
                Outcome::Crashed {
                    cause,
                    span,
                    pointer,
                } => {
                    let tape = tape.into_iter().collect();
                    return Ok(Ending::Crashed(Crash {
                        cause,
                        span,
                        lifetime,
                        tape,
                        pointer,
                    }));
                }
                Outcome::MemoryLimit(span) => return Ok(Ending::MemoryLimit { lifetime, span }),
                Outcome::Stopped => unreachable!("nothing observes this lifetime"),
            }
            sink.write_tape(&tape, options.whole_tape)?;
        }
        Ok(Ending::LifetimeLimit)
    })
}
