//! Where the debugger's commands come from: a terminal or a script.

use std::io::{self, BufRead, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::{CompletionType, Config, Context, Editor};
use signal_hook::consts::SIGINT;

use super::failure::Failure;
use super::files;
use crate::diagnostic::printable;
use crate::tools::debugger::{Completer, Debugger};

const PROMPT: &str = "(sixmat) ";

/// Takes commands from a terminal. Ctrl-C sets `interrupted`, and if the debugger has not acted on
/// that by the next Ctrl-C, the process ends.
pub(super) fn converse(
    debugger: &mut Debugger<'_>,
    interrupted: &Arc<AtomicBool>,
) -> Result<(), Failure> {
    signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(interrupted))?;
    signal_hook::flag::register(SIGINT, Arc::clone(interrupted))?;
    show(&debugger.describe())?;
    // A line editor draws itself on standard output, which would spoil a log there.
    if !io::stdout().is_terminal() {
        return echo_commands(debugger, || {
            interrupted.store(false, Ordering::Relaxed);
            let _ = write!(io::stderr(), "{PROMPT}");
        });
    }
    let failure = |error| Failure::Message(format!("cannot read from the terminal: {error}"));
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .build();
    let mut editor = Editor::<_, DefaultHistory>::with_config(config).map_err(failure)?;
    show("Type `help` for the commands.")?;
    loop {
        editor.set_helper(Some(debugger.completer()));
        let text = match editor.readline(PROMPT) {
            Ok(text) => text,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(failure(error)),
        };
        interrupted.store(false, Ordering::Relaxed);
        // Pasted text arrives as a whole. Its blank lines do not ask to repeat anything.
        let is_blank = text.trim().is_empty() && !text.contains('\n');
        let lines = text.split('\n').filter(|line| is_blank || is_command(line));
        for line in lines {
            editor.add_history_entry(line.trim()).map_err(failure)?;
            if !respond(debugger, line)? {
                return Ok(());
            }
            if interrupted.swap(false, Ordering::Relaxed) {
                break;
            }
        }
    }
}

impl rustyline::completion::Completer for Completer {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let (start, words) = Completer::complete(self, &line[..cursor]);
        Ok((start, words.iter().map(|word| printable(word)).collect()))
    }
}

impl rustyline::hint::Hinter for Completer {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completer {}
impl rustyline::validate::Validator for Completer {}
impl rustyline::Helper for Completer {}

/// Takes commands from a pipe or a file.
pub(super) fn follow_script(debugger: &mut Debugger<'_>) -> Result<(), Failure> {
    show(&debugger.describe())?;
    echo_commands(debugger, || {})
}

/// Reads plain lines, and echoes them so that the output reads as a dialogue.
fn echo_commands(debugger: &mut Debugger<'_>, before_reading: impl Fn()) -> Result<(), Failure> {
    let mut lines = io::stdin().lock().split(b'\n');
    loop {
        before_reading();
        let Some(line) = lines.next().transpose()? else {
            return Ok(());
        };
        let line = String::from_utf8_lossy(&line);
        let commands = line.trim_start_matches('\u{FEFF}').split('\r');
        for line in commands.map(str::trim).filter(|line| is_command(line)) {
            show(&format!("{PROMPT}{line}"))?;
            if !respond(debugger, line)? {
                return Ok(());
            }
        }
    }
}

/// Whether `line` is neither blank nor a comment.
fn is_command(line: &str) -> bool {
    let first = line.trim_start().chars().next();
    first.is_some_and(|first| first != '#')
}

/// Carries out one line, and says whether to go on.
fn respond(debugger: &mut Debugger<'_>, line: &str) -> Result<bool, Failure> {
    match debugger.execute(line) {
        Ok(None) => return Ok(false),
        Ok(Some(reply)) if reply.is_empty() => {}
        Ok(Some(reply)) => show(&reply)?,
        Err(mistake) => show(&format!("error: {mistake}"))?,
    }
    Ok(true)
}

fn show(text: &str) -> Result<(), Failure> {
    files::print(printable(text) + "\n")
}
