//! 7MAT programs beside their twins in Python. A program's input is the `.in` file beside it.

use std::path::Path;
use std::process::{Command, Stdio};
use std::{fs, io};

use crate::RUNS;
use crate::process::{scratch, seconds_on, sixmat};

pub fn report() -> io::Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs/7mat");
    let mut programs = fs::read_dir(folder)?
        .map(|entry| Ok(entry?.path()))
        .collect::<io::Result<Vec<_>>>()?;
    programs.retain(|path| path.extension().is_some_and(|it| it == "7mat"));
    programs.sort();
    println!("| Program | CPython | sixmat | Ratio |\n| --- | --: | --: | --: |");
    let logarithms = programs
        .iter()
        .map(|program| compare(program).map(f64::ln))
        .sum::<io::Result<f64>>()?;
    let mean = (logarithms / programs.len() as f64).exp();
    println!("\nGeometric mean: {mean:.1} times as long as CPython");
    Ok(())
}

/// Prints a program's row, and returns how many times as long as its twin it took.
fn compare(program: &Path) -> io::Result<f64> {
    let name = program.file_stem().unwrap_or_default().display();
    let mut twin = Command::new(interpreter()?);
    // Site packages would add their start-up time to Python's side.
    twin.args(["-I", "-S"]).arg(program.with_extension("py"));
    let (mut python, mut time) = (f64::INFINITY, f64::INFINITY);
    let input = || fs::File::open(program.with_extension("in")).map_or(Stdio::null(), Stdio::from);
    for _ in 0..RUNS {
        python = python.min(seconds_on(input(), &mut twin, "theirs")?);
        time = time.min(seconds_on(input(), &mut sixmat(program, u64::MAX), "ours")?);
    }
    assert!(
        fs::read(scratch("ours"))? == fs::read(scratch("theirs"))?,
        "{name}: the outputs differ"
    );
    let ratio = time / python;
    println!("| {name} | {python:.2} s | {time:.2} s | {ratio:.1} |");
    Ok(ratio)
}

/// Python's own path. `python3` may be a version manager's script, whose time must not count.
fn interpreter() -> io::Result<String> {
    let script = "import sys; print(sys.executable, end='')";
    let output = Command::new("python3").args(["-c", script]).output()?;
    String::from_utf8(output.stdout).map_err(io::Error::other)
}
