//! Checks a program, prints its diagnostics from their fields, and runs it a lifetime at a time.
//!
//!     cargo run --example step_through -- examples/hello.6mat
//!
//! Diagnostics and tapes go to standard error, and the program's own output to standard output.

use std::error::Error;
use std::io::{self, BufRead, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::{env, fs};

use sixmat::{Diagnostic, Ending, Language, Loader, Program, Run, Status};

/// How many characters of each tape are shown.
const SHOWN: usize = 60;

/// Finds included files on the disk.
struct Disk;

impl Loader for Disk {
    fn read(&self, path: &str) -> io::Result<Vec<u8>> {
        fs::read(path)
    }
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let path = env::args().nth(1).ok_or("usage: step_through FILE")?;
    let language = Language::for_file(&path).ok_or("the extension names no language")?;
    let program = Program::from_bytes(language, &path, fs::read(&path)?).loader(Arc::new(Disk));

    let diagnostics = program.check();
    diagnostics.iter().for_each(print_diagnostic);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Ok(ExitCode::FAILURE);
    }

    let ending = step_to_end(&mut program.start().into_result()?)?;
    ending.diagnostic().into_iter().for_each(print_diagnostic);
    Ok(match ending {
        Ending::Finished(status) => ExitCode::from(status),
        Ending::Crashed(_) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    })
}

fn print_diagnostic(diagnostic: &Diagnostic) {
    if let Some(primary) = &diagnostic.primary {
        eprint!("{}: ", primary.span);
    }
    let Diagnostic {
        severity,
        code,
        message,
        ..
    } = diagnostic;
    eprintln!("{severity} {code}: {message}");
    for step in &diagnostic.backtrace {
        eprintln!("  {}: {}", step.span, step.message);
    }
    if let Some(fix) = &diagnostic.fix {
        eprintln!("  fix: write `{}` at {}", fix.replacement, fix.span);
    } else if let Some(hint) = &diagnostic.hint {
        eprintln!("  hint: {hint}");
    }
}

fn step_to_end(run: &mut Run) -> io::Result<Ending> {
    let mut output = io::stdout();
    loop {
        let status = run.advance(1, &mut output)?;
        output.flush()?;
        match status {
            Status::Ended(ending) => return Ok(ending),
            Status::NeedsInput => give_line(run)?,
            _ => {
                if let Some(tape) = run.tape(SHOWN) {
                    eprintln!("lifetime {} printed {:?}", run.steps(), tape.text);
                }
            }
        }
    }
}

fn give_line(run: &mut Run) -> io::Result<()> {
    let mut line = Vec::new();
    match io::stdin().lock().read_until(b'\n', &mut line)? {
        0 => run.end_input(),
        _ => run.give_input(&line),
    }
    Ok(())
}
