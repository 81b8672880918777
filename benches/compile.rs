//! Compiling 6MAT, at two sizes and in two layouts, so that one run shows how the cost grows.

use std::time::{Duration, Instant};

use criterion::{BenchmarkId, Criterion, SamplingMode, Throughput};
use sixmat::Program;

const SIZES: [usize; 2] = [100_000, 1_000_000];
const LAYOUTS: [(&str, &str); 2] = [("compile/lines", "\n"), ("compile/one-line", " ")];
const TURNS: usize = 5;

/// A program of `size` instructions, in the mix that a compiler targeting 6MAT might emit.
fn generated(size: usize, separator: &str) -> Program {
    let mut state = 1u64;
    let mut next = |limit: u64| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) % limit
    };
    let mut lines = vec![r#"INIT { PRINA "abcdefghij" } DO {"#.to_owned()];
    let mut instructions = 0;
    while instructions < size {
        let (letter, count) = (char::from(b'a' + next(10) as u8), next(1000));
        let (line, length) = match next(7) {
            0 => (format!("PRINC '{letter}'"), 1),
            1 => (format!("PRINA \"{letter}{count}\""), 1),
            2 => (format!("SKIP {count}"), 1),
            3 => (format!("BACK {count}"), 1),
            4 => (format!("COPYC! '{letter}'"), 1),
            5 => (format!("IFNZ {{ BREQ $V, '{letter}' BACK }}"), 3),
            _ => (
                format!("GOTO {} IFEQ! '{letter}', ?V {{ TERP }}", count % 10),
                3,
            ),
        };
        lines.push(line);
        instructions += length;
    }
    Program::new("generated.6mat", &(lines.join(separator) + " }")).expect("6MAT is a language")
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let hello = Program::new("hello.6mat", r#"INIT { PRINA "Hello!" TERP } DO { CRASH }"#)
        .expect("6MAT is a language");
    criterion.bench_function("compile/hello", |bencher| bencher.iter(|| hello.compile()));
    for (layout, separator) in LAYOUTS {
        let mut group = criterion.benchmark_group(layout);
        group
            .sampling_mode(SamplingMode::Flat)
            .sample_size(10)
            .warm_up_time(Duration::from_millis(100));
        for size in SIZES {
            let program = generated(size, separator);
            group.throughput(Throughput::Elements(size as u64));
            group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
                bencher.iter(|| program.compile().expect("the program is sound"))
            });
        }
        group.finish();
    }
    criterion.final_summary();
    // `cargo test --all-targets` runs this too, without `--bench`.
    if std::env::args().any(|argument| argument == "--bench") {
        LAYOUTS.into_iter().for_each(report_growth);
        report_peak_memory();
    }
}

/// Times the two sizes in turns, since a machine's speed drifts between Criterion's measurements.
fn report_growth((layout, separator): (&str, &str)) {
    let programs = SIZES.map(|size| generated(size, separator));
    let mut best = [f64::INFINITY; 2];
    for _ in 0..TURNS {
        for (program, best) in programs.iter().zip(&mut best) {
            let start = Instant::now();
            program.compile().expect("the program is sound");
            *best = best.min(start.elapsed().as_secs_f64());
        }
    }
    let [small, large] = best;
    println!(
        "{layout}: {small:.2} s, then {large:.2} s, which is {:.1} times",
        large / small
    );
}

/// Linux keeps the most memory that the process has had, which the largest program sets.
fn report_peak_memory() {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("peak memory: {}", peak.trim());
    }
}
