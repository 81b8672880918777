//! Compiling 6MAT of several shapes, each at two sizes, so that one run shows how the cost grows.
//!
//! Criterion times the smaller size. Then each size is compiled in a process of its own, which
//! shows its peak memory too.

use std::process::Command;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode, Throughput};
use sixmat::Program;

/// In instructions.
const SIZES: [usize; 2] = [100_000, 1_000_000];
const TURNS: usize = 3;
/// With a shape and a size after it, this makes the benchmark compile that program once.
const ONCE: &str = "--compile-once";

/// A name, and what writes about so many instructions for a `DO`.
type Shape = (&'static str, fn(usize) -> String);

const SHAPES: [Shape; 7] = [
    ("mixed", |size| mixed(size, "\n")),
    ("one-line", |size| mixed(size, " ")),
    ("peeks", peeks),
    ("nested", nested),
    ("blocks", blocks),
    ("each", each),
    ("distinct", distinct),
];

const PRELUDE: &str = r#"
DEFINE when! @c, {@body} { IFEQ! $V, @c @body BACK }
DEFINE step! @c, @n { IFEQ! $V, @c { PRINA @n COPYC! @c+1 } BACK }
INIT { PRINA "abcdefghij" }
"#;

/// `count` lines, each made by `line` from its index, a letter and a number below 1,000.
fn lines(count: usize, line: impl Fn(usize, char, u64) -> String) -> Vec<String> {
    let mut state = 1u64;
    let mut next = |limit: u64| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (state >> 33) % limit
    };
    let line = |index| line(index, char::from(b'a' + next(10) as u8), next(1000));
    (0..count).map(line).collect()
}

/// What a compiler that targets 6MAT might emit. Seven lines hold eleven instructions.
fn mixed(size: usize, separator: &str) -> String {
    let line = |index, letter, count: u64| match index % 7 {
        0 => format!("PRINC '{letter}'"),
        1 => format!("PRINA \"{letter}{count}\""),
        2 => format!("SKIP {count}"),
        3 => format!("COPYC! '{letter}'"),
        4 => format!("BACK {count}"),
        5 => format!("IFNZ {{ BREQ $V, '{letter}' BACK }}"),
        _ => format!("GOTO {} IFEQ! '{letter}', ?V {{ TERP }}", count % 10),
    };
    lines(size * 7 / 11, line).join(separator)
}

fn peeks(size: usize) -> String {
    lines(size / 2, |_, letter, count| {
        format!("IFEQ! '{letter}', ?V {{ PRINA {count} }}")
    })
    .join("\n")
}

/// Buffers with breaks, which nest ten times as deep at ten times the size.
fn nested(size: usize) -> String {
    let depth = size / 1200;
    let nest = "BUFFER { BREQ $V, 'a' PRINC 'b' ".repeat(depth) + &"BRZR COPY } ".repeat(depth);
    nest.repeat(240)
}

fn blocks(size: usize) -> String {
    let line = |_, letter, count| format!("when! '{letter}' {{ PRINA {count} COPYC! '{letter}' }}");
    lines(size / 4, line).join("\n")
}

fn each(size: usize) -> String {
    format!(
        "EACH @n IN 1..{} {{ EACH @c IN 'a'..'y' {{ step! @c, @n }} }}",
        size / 100
    )
}

/// The worst case for sharing: three calls in four are like no other.
fn distinct(size: usize) -> String {
    let line = |index, letter, _| {
        format!("IFEQ! $V, '{letter}' {{ PRINA \"t{index}\" SKIP {index} }} BACK {index}")
    };
    lines(size / 4, line).join("\n")
}

fn program((_, write): Shape, size: usize) -> Program {
    Program::new(
        "generated.6mat",
        &format!("{PRELUDE}DO {{\n{}\n}}", write(size)),
    )
    .expect("6MAT is a language")
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    if let [flag, shape, size] = &arguments[..]
        && flag == ONCE
    {
        return compile_once(shape, size);
    }
    time_with_criterion();
    // `cargo test --all-targets` runs this too, without `--bench`.
    if arguments.iter().any(|argument| argument == "--bench") {
        SHAPES.iter().for_each(|shape| report_growth(shape.0));
    }
}

fn time_with_criterion() {
    let mut criterion = Criterion::default().configure_from_args();
    let hello = Program::new("hello.6mat", r#"INIT { PRINA "Hello!" TERP } DO { CRASH }"#)
        .expect("6MAT is a language");
    criterion.bench_function("compile/hello", |bencher| bencher.iter(|| hello.compile()));
    let mut group = criterion.benchmark_group("compile");
    group
        .sampling_mode(SamplingMode::Flat)
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_secs(3))
        .throughput(Throughput::Elements(SIZES[0] as u64));
    for shape in SHAPES {
        let program = program(shape, SIZES[0]);
        group.bench_function(shape.0, |bencher| {
            bencher.iter(|| program.compile().expect("the program is sound"))
        });
    }
    group.finish();
    criterion.final_summary();
}

/// Prints the seconds that compiling takes, and on Linux the process's peak memory in KiB.
fn compile_once(name: &str, size: &str) {
    let shape = SHAPES.into_iter().find(|shape| shape.0 == name);
    let program = program(shape.expect("a known shape"), size.parse().expect("a size"));
    let start = Instant::now();
    program.compile().expect("the program is sound");
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    println!("{seconds} {}", peak.unwrap_or("0"));
}

/// The two figures of [`compile_once`], from a new process.
fn measure(name: &str, size: usize) -> [f64; 2] {
    let benchmark = std::env::current_exe().expect("the benchmark has a path");
    let output = Command::new(benchmark)
        .args([ONCE, name, &size.to_string()])
        .output();
    let text = String::from_utf8(output.expect("the benchmark starts").stdout).unwrap_or_default();
    let mut figures = text.split_whitespace().flat_map(str::parse);
    [(); 2].map(|()| figures.next().expect("it prints two figures"))
}

/// Times the two sizes in turns, since a machine's speed drifts.
fn report_growth(name: &str) {
    let (mut small, mut large, mut peak) = (f64::INFINITY, f64::INFINITY, 0.0);
    for _ in 0..TURNS {
        let [[small_time, _], [large_time, kibibytes]] = SIZES.map(|size| measure(name, size));
        (small, large, peak) = (
            small.min(small_time),
            large.min(large_time),
            kibibytes / 1024.0,
        );
    }
    println!(
        "{name}: {small:.2} s, then {large:.2} s, which is {:.1} times; {peak:.0} MiB",
        large / small
    );
}
