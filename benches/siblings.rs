//! Matag, Matrexp and MCL, from source text to output.
//!
//! Workloads that take a size run at two, so that one run shows how their time grows.

use std::io;

use criterion::{BenchmarkId, Criterion, Throughput};
use sixmat::Program;

/// The name and text of a file, by its path from this folder.
macro_rules! program {
    ($path:literal) => {
        Program::new($path, include_str!($path)).expect("the extension names a language")
    };
}

fn run(program: &Program, input: &str) {
    program
        .run(input.as_bytes(), &mut io::sink())
        .expect("the workload ends well");
}

fn fixed_workloads(criterion: &mut Criterion) {
    let workloads = [
        ("matag/products", program!("programs/products.matag")),
        ("matrexp/fibonacci", program!("programs/fibonacci.matrexp")),
        ("mcl/number-theory", program!("programs/number-theory.mcl")),
    ];
    for (name, program) in workloads {
        criterion.bench_function(name, |bencher| bencher.iter(|| run(&program, "")));
    }
}

/// Runs `program` on the input that makes its loop turn a given number of times.
fn growing_workload(
    criterion: &mut Criterion,
    name: &str,
    program: &Program,
    input: fn(usize) -> String,
) {
    let mut group = criterion.benchmark_group(name);
    for turns in [10_007, 100_003] {
        group.throughput(Throughput::Elements(turns as u64));
        group.bench_with_input(
            BenchmarkId::from_parameter(turns),
            &input(turns),
            |bencher, input| {
                bencher.iter(|| run(program, input));
            },
        );
    }
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    fixed_workloads(&mut criterion);
    growing_workload(
        &mut criterion,
        "matag/vigenere",
        &program!("../examples/matag/vigenere.matag"),
        |turns| "a".repeat(turns),
    );
    growing_workload(
        &mut criterion,
        "matrexp/countdown",
        &program!("../examples/matrexp/power.matrexp"),
        |turns| format!("-1 {turns}"),
    );
    // Both sizes are primes, so every divisor is tried.
    growing_workload(
        &mut criterion,
        "mcl/factors",
        &program!("../examples/mcl/factors.mcl"),
        |turns| turns.to_string(),
    );
    criterion.final_summary();
}
