//! Runs a program whose `~!` directives write to a log.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;

use crate::ending::Ending;
use crate::engine::choice::{Verdict, Walker};
use crate::engine::machine::Streams;
use crate::engine::reference::Step;
use crate::io::{Input, Source, with_sink};
use crate::semantics::characters::text_width;
use crate::syntax::{Directive, Node, Parameter, Symbol, encode_escapes};

/// Runs to the end on the reference engine. The others skip work, and may do a lifetime twice, so
/// they could not give the same log.
pub(crate) fn run(
    mut walker: Walker,
    input: &mut dyn Input,
    output: &mut (dyn Write + Send),
    log: &mut dyn Write,
) -> io::Result<Ending> {
    walker.options.has_log = true;
    let mut log = BufWriter::new(log);
    with_sink(output, |sink| {
        let mut streams = Streams {
            source: Source::flushing(input, sink),
            sink,
            start_writer: &|_, _| None,
        };
        while walker.options.max_lifetimes != Some(walker.finished) {
            let mut written = Ok(());
            let verdict = walker.run_lifetime(&mut streams, u64::MAX, |step| {
                written = record(step, &mut log);
                if written.is_ok() {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            });
            written.and_then(|()| log.flush())?;
            if let Verdict::Ended(ending) = verdict? {
                return Ok(ending);
            }
        }
        Ok(Ending::LifetimeLimit)
    })
}

fn record(step: Step<'_>, log: &mut impl Write) -> io::Result<()> {
    let Node::Directive(directive) = step.node else {
        return Ok(());
    };
    match (directive.symbol, directive.colon, directive.at) {
        (Symbol::Log, false, false) => writeln!(log, "{}", message(directive, step)),
        (Symbol::Log, true, false) => write_tape(step, log),
        (Symbol::Log, false, true) => writeln!(log, "printed: {}", on_one_line(step.printed)),
        // A reader may wait for a long time.
        (Symbol::Call, ..) => log.flush(),
        _ => Ok(()),
    }
}

/// The parameters as text. A `v` shows the character that it would have read, if there is one.
fn message(directive: &Directive, step: Step<'_>) -> String {
    let mut ahead = step
        .pointer
        .map_or(&[][..], |pointer| &step.tape[pointer..])
        .iter();
    let text = |parameter: &Parameter| match *parameter {
        Parameter::Omitted => " ".to_owned(),
        Parameter::Integer(integer) => integer.to_string(),
        Parameter::Character(character) => character.to_string(),
        Parameter::NextArgument => ahead.next().unwrap_or(&' ').to_string(),
        Parameter::Remaining => step.remaining.to_string(),
    };
    directive.parameters.iter().map(text).collect()
}

fn write_tape(step: Step<'_>, log: &mut impl Write) -> io::Result<()> {
    const LABEL: &str = "tape: ";
    writeln!(log, "{LABEL}{}", on_one_line(step.tape))?;
    let Some(pointer) = step.pointer else {
        return Ok(());
    };
    let before = Vec::from_iter(on_one_line(&step.tape[..pointer]).chars());
    let indent = " ".repeat(LABEL.len() + text_width(&before) as usize);
    writeln!(log, "{indent}^ pointer at {pointer} of {}", step.tape.len())
}

/// `text` with the escapes of a `.5mat` file.
pub(crate) fn on_one_line(text: &[char]) -> String {
    encode_escapes(&String::from_iter(text))
        .replace('\n', "\\n")
        .replace('\t', "\\t")
}
