//! Whole processes, measured.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

/// A path in the folder that Cargo keeps for benchmarks' files.
pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

pub fn save(name: &str, text: &str) -> io::Result<PathBuf> {
    let path = scratch(name);
    fs::write(&path, text).map(|()| path)
}

pub fn sixmat(program: &Path, lifetimes: u64) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sixmat"));
    command
        .arg("run")
        .arg(program)
        .arg(format!("--max-lifetimes={lifetimes}"));
    command
}

/// How long `command` takes, with its output going to the scratch file `output`.
pub fn seconds(command: &mut Command, output: &str) -> io::Result<f64> {
    seconds_on(Stdio::null(), command, output)
}

/// Like [`seconds`], with an input.
pub fn seconds_on(input: Stdio, command: &mut Command, output: &str) -> io::Result<f64> {
    command.stdin(input).stdout(File::create(scratch(output))?);
    let start = Instant::now();
    let status = command.status()?;
    let seconds = start.elapsed().as_secs_f64();
    if status.success() {
        Ok(seconds)
    } else {
        Err(io::Error::other(format!("{command:?} failed: {status}")))
    }
}

pub fn best_seconds(command: &mut Command, runs: usize) -> io::Result<f64> {
    (0..runs).try_fold(f64::INFINITY, |best, _| {
        Ok(best.min(seconds(command, "output")?))
    })
}

/// The most memory that `command` has had by the time it has printed `bytes`. Needs Linux.
pub fn peak_megabytes(command: &mut Command, bytes: u64) -> io::Result<f64> {
    let mut child = command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .spawn()?;
    let mut output = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?;
    io::copy(&mut output.by_ref().take(bytes), &mut io::sink())?;
    let status = fs::read_to_string(format!("/proc/{}/status", child.id()));
    child.kill()?;
    child.wait()?;
    let status = status?;
    let peak = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .trim_end_matches("kB")
            .trim()
            .parse::<f64>()
            .ok()
    });
    Ok(peak.ok_or(io::ErrorKind::InvalidData)? / 1024.0)
}
