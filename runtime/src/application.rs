//! Applies FORMAT once, to any arguments, with the readers and the log that a lifetime has.

use std::io::{self, Write};
use std::ops::ControlFlow;

use sixmat_format::evaluator::Step;
use sixmat_format::semantics::item::{Item, List};
use sixmat_format::{Error, Format, Value, Values, written};

use crate::ending::{Cause, Fault};
use crate::engine::reference::Console;
use crate::io::Source;
use crate::log::on_one_line;
use crate::options::Options;
use crate::syntax::{Directive, Node, Parameter, Symbol};

/// How many characters of an argument the log shows.
const LOGGED_LENGTH: usize = 10_000;

/// Why an application failed.
#[derive(Debug)]
pub struct Failure {
    /// What FORMAT signalled.
    pub error: Error,
    /// Why a reader failed, if that was the reason.
    pub cause: Option<Cause>,
}

/// Sees each step, and may stop the application.
pub type Observer<'a> = &'a mut dyn FnMut(Step<'_, Values<'_>>) -> ControlFlow<()>;

/// One application, ready to run.
pub struct Application<'a, 'input> {
    /// The control string.
    pub format: &'a Format,
    /// What it is applied to.
    pub arguments: &'a [Value<'a>],
    /// Only `max_memory` and `strip_newline` matter.
    pub options: &'a Options,
    /// What the readers read.
    pub source: &'a mut Source<'input>,
    /// Where `~!` writes. Without it, that directive fails.
    pub log: Option<&'a mut dyn Write>,
}

impl Application<'_, '_> {
    /// Runs the application, and shows each step to `observer`.
    ///
    /// # Errors
    ///
    /// Reading the input or writing the log failed.
    pub fn observe(mut self, observer: Observer<'_>) -> io::Result<Result<String, Failure>> {
        let format = self
            .format
            .clone()
            .max_length(self.options.max_tape_length());
        let mut console = Console {
            source: self.source,
            strip_newline: self.options.strip_newline,
            has_log: self.log.is_some(),
            observer: |step: Step<'_, Values<'_>>| match (&mut self.log, step.node) {
                _ if observer(step).is_break() => Err(Fault::Stopped),
                (Some(log), Node::Directive(directive)) if directive.symbol == Symbol::Log => {
                    Ok(record(directive, step, log)?)
                }
                _ => Ok(()),
            },
            fault: None,
        };
        let result = format.apply_in(&mut console, self.arguments);
        let cause = match console.fault {
            Some(Fault::Io(error)) => return Err(error),
            Some(Fault::Crash(cause)) => Some(cause),
            _ => None,
        };
        Ok(result.map_err(|error| Failure { error, cause }))
    }
}

fn record(
    directive: &Directive,
    step: Step<'_, Values<'_>>,
    log: &mut impl Write,
) -> io::Result<()> {
    let (list, pointer) = (step.cursor.list(), step.cursor.pointer());
    let mut ahead = (pointer..list.length()).map(|index| list.get(index));
    let text = |parameter: &Parameter| match *parameter {
        Parameter::Omitted => " ".to_owned(),
        Parameter::Integer(integer) => integer.to_string(),
        Parameter::Character(character) => character.to_string(),
        Parameter::Remaining => step.cursor.remaining().to_string(),
        Parameter::NextArgument => match ahead.next().unwrap_or(Item::Character(' ')) {
            Item::Character(character) => character.to_string(),
            other => written(other, LOGGED_LENGTH),
        },
    };
    let line = match (directive.colon, directive.at) {
        (false, false) => directive.parameters.iter().map(text).collect(),
        (true, false) => {
            let all = if list.length() == 0 {
                Item::Nil
            } else {
                Item::List(list)
            };
            let all = on_one_line(&Vec::from_iter(written(all, LOGGED_LENGTH).chars()));
            format!(
                "arguments: {all}, pointer at {pointer} of {}",
                list.length()
            )
        }
        (false, true) => format!("printed: {}", on_one_line(step.printed)),
        (true, true) => return Ok(()),
    };
    log.write_all(format!("{line}\n").as_bytes())
}
