//! `sixmat run --profile`.

use std::io::{self, BufWriter, Read, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::SIGINT;

use super::failure::{Failure, LIMIT_STATUS};
use super::report;
use crate::{Ending, Program, Run, Status, languages};

/// The status of a command that Ctrl-C has ended.
const INTERRUPTED: u8 = 130;

/// A run is advanced for about this long between looks at the output and at Ctrl-C.
const SLICE: Duration = Duration::from_millis(20);

/// A lifetime that runs out of input starts again, so it is given much at a time.
const INPUT_CHUNK: usize = 1 << 20;

/// Runs `program`, and shows its profile however the run ends.
pub(super) fn run(
    program: &Program,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<ExitCode, Failure> {
    if languages::as_format(program.language().0).is_none() {
        return Err(Failure::unsuitable(
            "run --profile",
            "7MAT, 6MAT and 5MAT",
            program.language(),
        ));
    }
    let start = Instant::now();
    let mut run = report::accept(program.start_profiled(move || start.elapsed()))?;
    let ending = drive(&mut run, input, &mut BufWriter::new(output));
    if let Ok(Some(ending)) = &ending {
        report::show_all(ending.diagnostic().cloned().as_slice());
    }
    if let Some(profile) = run.profile() {
        report::status(format!("\n{profile}").trim_end());
    }
    Ok(ExitCode::from(match ending? {
        None => INTERRUPTED,
        Some(Ending::Finished(status)) => status,
        Some(Ending::Crashed(_)) => 0,
        Some(Ending::Failed(_)) => 1,
        Some(Ending::LimitReached(_)) => LIMIT_STATUS,
    }))
}

/// `None` means that Ctrl-C came first, which is how many programs end.
fn drive(
    run: &mut Run,
    input: &mut dyn Read,
    output: &mut impl Write,
) -> io::Result<Option<Ending>> {
    // A second Ctrl-C ends a lifetime that is long, or that waits for input.
    let is_interrupted = Arc::new(AtomicBool::new(false));
    signal_hook::flag::register_conditional_default(SIGINT, Arc::clone(&is_interrupted))?;
    signal_hook::flag::register(SIGINT, Arc::clone(&is_interrupted))?;
    let (mut lifetimes, mut chunk) = (1_u64, vec![0; INPUT_CHUNK]);
    while !is_interrupted.load(Ordering::Relaxed) {
        let start = Instant::now();
        let status = run.advance(lifetimes, output)?;
        output.flush()?;
        match status {
            Status::Ended(ending) => return Ok(Some(ending)),
            Status::Paused if start.elapsed() < SLICE => lifetimes = lifetimes.saturating_mul(2),
            Status::Paused => lifetimes = lifetimes.div_ceil(2),
            Status::NeedsInput => match input.read(&mut chunk) {
                Ok(0) => run.end_input(),
                Ok(count) => run.give_input(&chunk[..count]),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            },
        }
    }
    Ok(None)
}
