//! `sixmat run` beside a C baseline, GNU CLISP and CPython, and how it scales.
//!
//! `cargo bench --bench baseline [NAME…]` needs `cc` and `python3`; CLISP's column needs `clisp`.
//! A name is a workload's, or one of [`SECTIONS`].

mod long;
mod process;
mod sevenmat;
mod to_c;
#[path = "../workloads/mod.rs"]
mod workloads;

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

use process::{best_seconds, peak_megabytes, save, scratch, seconds, sixmat};
use sixmat::{Level, Target};
use sixmat_runtime::syntax::{decode_escapes, parse};
use workloads::Workload;

const RUNS: usize = 3;

/// A name, and what prints the table for it.
type Section = (&'static str, fn() -> io::Result<()>);

const SECTIONS: [Section; 4] = [
    ("emitted", emitted),
    ("scaling", scaling),
    ("long", long::report),
    ("7mat", sevenmat::report),
];

fn main() -> io::Result<()> {
    // `cargo test --all-targets` runs this too, without `--bench`.
    if !env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    let names: Vec<String> = env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with('-'))
        .collect();
    let is_chosen = |name: &str| names.is_empty() || names.iter().any(|chosen| chosen == name);
    let chosen: Vec<Workload> = workloads::all()
        .into_iter()
        .filter(|workload| is_chosen(workload.name))
        .collect();
    if !chosen.is_empty() {
        println!(
            "| Workload | Lifetimes | C | sixmat | Times C | Times CLISP |\n| --- | --: | --: | --: | --: | --: |"
        );
        let logarithms = chosen
            .iter()
            .map(|workload| compare(workload).map(f64::ln))
            .sum::<io::Result<f64>>()?;
        println!(
            "\nGeometric mean: {:.1} times C\n",
            (logarithms / chosen.len() as f64).exp()
        );
    }
    for (_, report) in SECTIONS.iter().filter(|(name, _)| is_chosen(name)) {
        report()?;
        println!();
    }
    Ok(())
}

/// Prints a workload's row, and returns how many times faster than C it ran.
fn compare(workload: &Workload) -> io::Result<f64> {
    let Workload {
        name,
        lifetimes,
        ref program,
    } = *workload;
    let mut ours = sixmat(&save(&format!("{name}.5mat"), program)?, lifetimes);
    let (baseline, time) = race(workload, &mut ours)?;
    let clisp = clisp_seconds(workload).map_or("-".into(), |clisp| format!("{:.0}", clisp / time));
    let ratio = baseline / time;
    println!(
        "| {name} | {lifetimes} | {:.0} ms | {:.1} ms | {ratio:.1} | {clisp} |",
        baseline * 1e3,
        time * 1e3
    );
    Ok(ratio)
}

/// The best times of the baseline and of `ours`, which take turns and must print the same.
fn race(workload: &Workload, ours: &mut Command) -> io::Result<(f64, f64)> {
    // The baseline has only bytes, so it gets ASCII in the same order.
    let ascii = |text: &str| text.replace('▇', "w").replace('█', "x").replace('▉', "y");
    let tree = parse(&ascii(&workload.program)).expect("the workload is well formed");
    let mut theirs = build(&save("baseline.c", &to_c::translate(&tree))?)?;
    theirs.arg(workload.lifetimes.to_string());

    let (mut baseline, mut time) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..RUNS {
        baseline = baseline.min(seconds(&mut theirs, "theirs")?);
        time = time.min(seconds(ours, "ours")?);
    }
    assert!(
        ascii(&fs::read_to_string(scratch("ours"))?) == fs::read_to_string(scratch("theirs"))?,
        "{}: the outputs differ",
        workload.name
    );
    Ok((baseline, time))
}

/// Compiles a C file, and gives the command that runs it.
fn build(source: &Path) -> io::Result<Command> {
    let program = source.with_extension("out");
    let mut compiler = Command::new("cc");
    seconds(
        compiler.args(["-O2", "-w", "-o"]).args([&program, source]),
        "output",
    )?;
    Ok(Command::new(program))
}

/// What `--emit c` writes, beside the baseline.
fn emitted() -> io::Result<()> {
    println!("| Workload | Baseline | Emitted | Times as fast |\n| --- | --: | --: | --: |");
    let (all, mut logarithms) = (workloads::all(), 0.0);
    for workload in &all {
        let program = sixmat::Program::new("emitted.5mat", &workload.program);
        let c = program.and_then(|it| it.emit(Target::C, Level::Default).into_result());
        let mut ours = build(&save("emitted.c", &c.map_err(io::Error::other)?)?)?;
        ours.args(["--max-lifetimes", &workload.lifetimes.to_string()]);
        let (baseline, time) = race(workload, &mut ours)?;
        logarithms += (baseline / time).ln();
        println!(
            "| {} | {:.0} ms | {:.0} ms | {:.1} |",
            workload.name,
            baseline * 1e3,
            time * 1e3,
            baseline / time
        );
    }
    println!(
        "\nGeometric mean: {:.1}",
        (logarithms / all.len() as f64).exp()
    );
    Ok(())
}

/// CLISP's time for a few lifetimes, less its start-up, scaled to all of them.
fn clisp_seconds(workload: &Workload) -> io::Result<f64> {
    let script = save("lifetimes.lisp", include_str!("lifetimes.lisp"))?;
    let program = save("program.txt", &decode_escapes(&workload.program))?;
    let time = |lifetimes: u64| {
        let mut clisp = Command::new("clisp");
        seconds(
            clisp
                .args(["-q", "-norc", "-E", "UTF-8", "-C"])
                .args([&script, &program])
                .arg(lifetimes.to_string()),
            "output",
        )
    };
    let few = (workload.lifetimes / 5_000).max(2);
    Ok((time(few + 1)? - time(1)?) * workload.lifetimes as f64 / few as f64)
}

fn scaling() -> io::Result<()> {
    println!(
        "| Cells | Time a lifetime | Memory after 1,000 lifetimes | After 5,000 |\n| --: | --: | --: | --: |"
    );
    for cells in [10_000, 100_000, 1_000_000] {
        let program = save("scaling.5mat", &workloads::automaton('#', cells))?;
        let few = 200_000_000 / cells as u64;
        let extra = best_seconds(&mut sixmat(&program, few * 6), RUNS)?
            - best_seconds(&mut sixmat(&program, few), RUNS)?;
        let memory = |lifetimes| {
            peak_megabytes(&mut sixmat(&program, u64::MAX), lifetimes)
                .map_or("-".into(), |peak| format!("{peak:.1} MB"))
        };
        println!(
            "| {cells} | {:.2} µs | {} | {} |",
            extra * 1e6 / (few * 5) as f64,
            memory(1_000),
            memory(5_000)
        );
    }
    let hello = save("hello.5mat", "~:[Hello, world!~%~;~?~]")?;
    println!(
        "\nHello-world: {:.2} ms",
        best_seconds(&mut sixmat(&hello, 2), 50)? * 1e3
    );
    Ok(())
}
