//! Everyday control strings, beside SBCL's compiled `formatter` and beside `format!`.
//!
//! `cargo bench -p sixmat-format` needs `sbcl`. Every side makes a new string in each call, and all
//! must make the same one. The best of many short batches counts.

use std::hint::black_box;
use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use sixmat_format::{Arguments, Format, Value};

const BATCHES: usize = 100;
const CALLS: u32 = 2_000;

/// What one call takes, and what it prints.
struct Timing {
    nanoseconds: f64,
    output: String,
}

fn time(call: impl Fn() -> String) -> Timing {
    let batch = |_| {
        let start = Instant::now();
        (0..CALLS).for_each(|_| drop(black_box(call())));
        start.elapsed().as_secs_f64() * 1e9 / f64::from(CALLS)
    };
    Timing {
        nanoseconds: (0..BATCHES).map(batch).fold(f64::INFINITY, f64::min),
        output: call(),
    }
}

fn time_sbcl(call: &str) -> io::Result<Timing> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/everyday.lisp");
    let mut sbcl = Command::new("sbcl")
        .args(["--script", script])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    sbcl.stdin
        .take()
        .ok_or(io::ErrorKind::BrokenPipe)?
        .write_all(call.as_bytes())?;
    let line = String::from_utf8(sbcl.wait_with_output()?.stdout).map_err(io::Error::other)?;
    let (nanoseconds, output) = line
        .trim_end_matches('\n')
        .split_once(' ')
        .ok_or(io::ErrorKind::InvalidData)?;
    Ok(Timing {
        nanoseconds: nanoseconds.parse().map_err(io::Error::other)?,
        output: output.to_owned(),
    })
}

/// The ratios of the rows so far.
#[derive(Default)]
struct Table {
    times_sbcl: Vec<f64>,
    time_of_rust: Vec<f64>,
}

impl Table {
    /// Our time includes turning Rust's values into arguments. SBCL's are Lisp's already.
    fn row<A: Arguments>(
        &mut self,
        name: &str,
        control: &str,
        arguments: A,
        rust: Option<fn(&A) -> String>,
    ) -> io::Result<()> {
        let format = Format::parse(control)?;
        let ours = time(|| {
            format
                .apply(black_box(&arguments))
                .expect("the call is sound")
        });
        let call = arguments.with_values(|values| {
            Value::dotted([control.into()], Value::list(values.to_vec())).to_string()
        });
        let sbcl = time_sbcl(&call)?;
        // The standard leaves the case of an exponent's marker open.
        assert!(
            ours.output.eq_ignore_ascii_case(&sbcl.output),
            "{}",
            sbcl.output
        );
        let speed = sbcl.nanoseconds / ours.nanoseconds;
        self.times_sbcl.push(speed);
        let beside_rust = rust.map_or(" | ".to_owned(), |rust| {
            let rust = time(|| rust(black_box(&arguments)));
            assert_eq!(ours.output, rust.output);
            let ratio = ours.nanoseconds / rust.nanoseconds;
            self.time_of_rust.push(ratio);
            format!("{:.0} ns | {ratio:.2}", rust.nanoseconds)
        });
        println!(
            "| {name} | `{control}` | {:.0} ns | {:.0} ns | {speed:.1} | {beside_rust} |",
            ours.nanoseconds, sbcl.nanoseconds
        );
        Ok(())
    }
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

fn main() -> io::Result<()> {
    // `cargo test --all-targets` runs this too, without `--bench`.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    println!(
        "| Call | Control string | sixmat | SBCL | Times SBCL's speed | `format!` | Times its time |"
    );
    println!("| --- | --- | --: | --: | --: | --: | --: |");
    let mut table = Table::default();
    table.row(
        "A message",
        "Hello, ~a! You have ~d new message~:p.",
        ("Ada", 12),
        Some(|(name, count)| {
            format!(
                "Hello, {name}! You have {count} new message{}.",
                if *count == 1 { "" } else { "s" }
            )
        }),
    )?;
    table.row(
        "A table row",
        "~20a ~6d ~10,2f",
        ("Lemon cake", 1204, 4.567),
        Some(|(name, count, price)| format!("{name:20} {count:6} {price:10.2}")),
    )?;
    table.row(
        "A list",
        "~{~a~^, ~}",
        (["red", "orange", "yellow", "green", "blue", "violet"],),
        None,
    )?;
    table.row(
        "A list in English",
        "~{~d~#[~; and ~:;, ~]~}",
        ([2, 3, 5, 7, 11, 13],),
        None,
    )?;
    table.row(
        "Words",
        "~@(~r~) cats, on the ~:r day of ~@r",
        (42, 21, 1987),
        None,
    )?;
    table.row(
        "Separators",
        "~:d of ~:d bytes",
        (1_048_576, 5_368_709_120_u64),
        None,
    )?;
    table.row(
        "Radixes",
        "~8,'0x ~16,'0b",
        (48_879, 1_234),
        Some(|(first, second)| format!("{first:08X} {second:016b}")),
    )?;
    table.row(
        "Floats",
        "~a ~,3f ~$",
        (0.1, 1234.56789, 19.99),
        Some(|(first, second, third)| format!("{first} {second:.3} {third:.2}")),
    )?;
    println!(
        "| Geometric mean | | | | {:.1} | | {:.2} |",
        geometric_mean(&table.times_sbcl),
        geometric_mean(&table.time_of_rust)
    );
    Ok(())
}
