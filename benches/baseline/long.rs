//! Lifetimes that change a few cells, on a short tape and on one a hundred times as long.

use std::io;
use std::path::Path;

use crate::RUNS;
use crate::process::{best_seconds, save, sixmat};

const CELLS: [usize; 2] = [13_000, 1_300_000];
const LIFETIMES: u64 = 2_000_000;

/// The name of a program in `programs/long/`, and what makes it a tape of about so many cells.
type Workload = (&'static str, fn(usize) -> String);

const WORKLOADS: [Workload; 6] = [
    ("shuttle", |cells| {
        centred(&format!("|>{}|", "0".repeat(100)), "0", cells)
    }),
    ("markers", |cells| {
        ["", "a0", "b0", "c0", ""].join(&".".repeat(cells / 4))
    }),
    ("queue", |cells| "abcde".repeat(cells / 5)),
    ("stack", |cells| format!("5{}", ".".repeat(cells))),
    ("backward", |cells| centred("#1", "0", cells)),
    ("pattern", |cells| centred("b", "ab", cells)),
];

fn centred(middle: &str, filling: &str, cells: usize) -> String {
    let side = filling.repeat(cells / 2 / filling.len());
    format!("{side}{middle}{side}")
}

pub fn report() -> io::Result<()> {
    let [short, long] = CELLS;
    println!("| Workload | {short} cells | {long} cells | Ratio |\n| --- | --: | --: | --: |");
    for (name, tape) in WORKLOADS {
        let short = nanoseconds(name, &tape(short))?;
        let long = nanoseconds(name, &tape(long))?;
        let ratio = long / short;
        println!("| {name} | {short:.0} ns | {long:.0} ns | {ratio:.1} |");
    }
    Ok(())
}

/// The time of one lifetime, from two runs whose difference leaves compiling out.
fn nanoseconds(name: &str, tape: &str) -> io::Result<f64> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs/long");
    let body = std::fs::read_to_string(folder.join(format!("{name}.6mat")))?;
    let source = format!("INIT {{ PRINA \"{tape}\" PRFF }}\n{body}");
    let program = save("long.6mat", &source)?;
    let time = |lifetimes| best_seconds(&mut sixmat(&program, lifetimes), RUNS);
    Ok((time(3 * LIFETIMES)? - time(LIFETIMES)?) * 1e9 / (2 * LIFETIMES) as f64)
}
