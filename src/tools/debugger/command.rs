//! What the user can type.

use sixmat_runtime::syntax::decode_escapes;

use crate::diagnostic::suggestion::nearest;

/// One line of input.
pub(super) enum Command {
    Move(Motion),
    /// With the condition that follows `if`.
    Break(Event, Option<String>),
    Breakpoints,
    /// One breakpoint by its number, or all of them.
    Delete(Option<u64>),
    Tape,
    /// One piece of the program's data, by its label.
    Print(String),
    Output,
    Where,
    Help,
    Quit,
}

/// A command that moves through the run.
#[derive(Clone, Copy)]
pub(super) enum Motion {
    Step(u64),
    Next(u64),
    Finish,
    Lifetime(u64),
    Continue,
    Back(u64),
    BackLifetime(u64),
    Restart,
}

/// What a breakpoint waits for, as it was typed.
pub(super) enum Event {
    Place {
        file: Option<String>,
        line: usize,
        column: Option<usize>,
    },
    Text(String),
    /// A macro, an instruction or a function.
    Name(String),
    /// Nothing but its condition.
    AnyStep,
}

/// Each command's name, with its other spellings.
const NAMES: &[(&str, &[&str])] = &[
    ("step", &["s"]),
    ("next", &["n"]),
    ("finish", &["f"]),
    ("lifetime", &["l"]),
    ("continue", &["c", "run"]),
    ("back", &[]),
    ("restart", &[]),
    ("break", &["b"]),
    ("breakpoints", &[]),
    ("delete", &["d"]),
    ("tape", &["t", "state"]),
    ("print", &["p"]),
    ("output", &["o"]),
    ("where", &["w", "bt"]),
    ("help", &["h", "?"]),
    ("quit", &["q", "exit"]),
];

pub(super) const HELP: &str = r#"step [N]           s  Take N steps, going into macros and calls
next [N]           n  Take N steps, going over macros, calls and 5MAT's brackets
finish             f  Run until this macro, call or bracket is left
lifetime [N]       l  Run N lifetimes on, to the start of one (5MAT, 6MAT)
continue           c  Run to a breakpoint or the end; Ctrl-C interrupts
back [N]              Go back N steps
back lifetime [N]     Go back N lifetimes, to the start of one; 0 is this one
restart               Go back to the first step
break LINE         b  Stop at a line; also LINE:COLUMN and FILE:LINE
break NAME            Stop at each use of a macro, an instruction or a function
break "TEXT"          Stop when the tape contains TEXT (5MAT, 6MAT) or the
                      output gains it (the rest); escapes such as \f work
break ... if TEST     Stop there only if a 7MAT expression is not 0; with no
                      place, stop at any step where it is not
breakpoints           List the breakpoints
delete [N]         d  Delete breakpoint N, or all of them
tape               t  Show more of the tape, or of the program's other data
print NAME         p  Show one piece of that data: a variable or, in 7MAT, an
                      expression such as `rows[i].name`
output             o  Show the program's output
where              w  Show the macros, calls or brackets around this step
help               h  Show this list
quit               q  Leave
In a terminal, Tab completes commands and names, and an empty line repeats the
last command that moved."#;

/// Reads a line that is not blank, or says what is wrong with it.
pub(super) fn parse(line: &str) -> Result<Command, String> {
    let (word, rest) = first_word(line);
    let plain = |command| match rest {
        "" => Ok(command),
        _ => Err(format!("`{word}` takes no argument")),
    };
    match full_name(word)? {
        "step" => Ok(Command::Move(Motion::Step(count(rest)?))),
        "next" => Ok(Command::Move(Motion::Next(count(rest)?))),
        "finish" => plain(Command::Move(Motion::Finish)),
        "lifetime" => Ok(Command::Move(Motion::Lifetime(count(rest)?))),
        "continue" => plain(Command::Move(Motion::Continue)),
        "back" => back(rest).map(Command::Move),
        "restart" => plain(Command::Move(Motion::Restart)),
        "break" if rest.is_empty() => Ok(Command::Breakpoints),
        "break" => breakpoint(rest),
        "breakpoints" => plain(Command::Breakpoints),
        "delete" => number(rest).map(Command::Delete),
        "tape" => plain(Command::Tape),
        "print" if rest.is_empty() => Ok(Command::Tape),
        "print" => Ok(Command::Print(rest.to_owned())),
        "output" => plain(Command::Output),
        "where" => plain(Command::Where),
        "quit" => plain(Command::Quit),
        _ => Ok(Command::Help),
    }
}

pub(super) fn first_word(line: &str) -> (&str, &str) {
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (word, rest.trim_start())
}

/// The name of every command.
pub(super) fn names() -> impl Iterator<Item = &'static str> {
    NAMES.iter().map(|entry| entry.0)
}

pub(super) fn full_name(word: &str) -> Result<&'static str, String> {
    let lower = word.to_lowercase();
    let known = NAMES
        .iter()
        .find(|(name, others)| *name == lower || others.contains(&&*lower));
    known.map(|entry| entry.0).ok_or_else(|| {
        let meant = names().find(|name| name.starts_with(&lower));
        match meant.or_else(|| nearest(word, names())) {
            Some(name) => format!("there is no command `{word}`; did you mean `{name}`?"),
            None => format!("there is no command `{word}`; `help` lists them"),
        }
    })
}

fn number(text: &str) -> Result<Option<u64>, String> {
    let parsed = (!text.is_empty()).then(|| text.parse()).transpose();
    parsed.map_err(|_| format!("expected a whole number, found `{text}`"))
}

fn count(text: &str) -> Result<u64, String> {
    match number(text)? {
        Some(0) => Err("the count must be at least 1".to_owned()),
        count => Ok(count.unwrap_or(1)),
    }
}

fn back(text: &str) -> Result<Motion, String> {
    let (unit, rest) = first_word(text);
    match full_name(unit) {
        Ok("lifetime") => Ok(Motion::BackLifetime(number(rest)?.unwrap_or(1))),
        Ok("step") => count(rest).map(Motion::Back),
        _ => count(text).map(Motion::Back),
    }
}

/// Reads what follows `break`.
fn breakpoint(text: &str) -> Result<Command, String> {
    let mut splits = text
        .match_indices("if")
        .map(|(at, word)| (&text[..at], &text[at + word.len()..]));
    let split = splits.find(|(before, after)| {
        let is_word = (before.is_empty() || before.ends_with(char::is_whitespace))
            && (after.is_empty() || after.starts_with([' ', '\t', '(']));
        is_word && !is_inside_text(before)
    });
    match split.map(|(before, after)| (before.trim_end(), after.trim_start())) {
        None | Some(("", "")) => Ok(Command::Break(event(text)?, None)),
        Some((_, "")) => Err("expected a condition after `if`".to_owned()),
        Some(("", condition)) => Ok(Command::Break(Event::AnyStep, Some(condition.to_owned()))),
        Some((place, condition)) => Ok(Command::Break(event(place)?, Some(condition.to_owned()))),
    }
}

/// Whether `start` opens a quoted text and does not close it.
fn is_inside_text(start: &str) -> bool {
    start
        .strip_prefix('"')
        .is_some_and(|text| !text.trim_end().ends_with('"'))
}

fn event(text: &str) -> Result<Event, String> {
    if let Some(quoted) = text.strip_prefix('"') {
        return match quoted.strip_suffix('"') {
            None => Err("the text has no closing `\"`".to_owned()),
            Some("") => Err("the text is empty".to_owned()),
            Some(inner) => Ok(Event::Text(decode_escapes(inner))),
        };
    }
    let (file, line, column) = match split_number(text) {
        Some((before, last)) => match split_number(before) {
            Some((file, line)) => (file, line, Some(last)),
            None => (before, last, None),
        },
        None => return Ok(Event::Name(text.to_owned())),
    };
    let file = (!file.is_empty()).then(|| file.to_owned());
    Ok(Event::Place { file, line, column })
}

/// Splits `text` at its last colon, if a number follows that or is all there is.
fn split_number(text: &str) -> Option<(&str, usize)> {
    let (before, last) = text.rsplit_once(':').unwrap_or(("", text));
    Some((before, last.parse().ok()?))
}
