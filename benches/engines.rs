//! Each engine on each workload, within the process. The native engines' times include compiling.

mod workloads;

use std::io;
use std::time::Duration;

use criterion::{
    BenchmarkId, Criterion, SamplingMode, Throughput, criterion_group, criterion_main,
};
use sixmat_runtime::{Engine, Options, Program};

/// Each engine, and the fraction of a workload's lifetimes that it runs in a few milliseconds.
const ENGINES: [(&str, Engine, u64); 3] = [
    ("reference", Engine::Reference, 5_000),
    ("native", Engine::Native, 10),
    ("auto", Engine::Auto, 10),
];

fn engines(criterion: &mut Criterion) {
    for workload in workloads::all() {
        let program = Program::parse(&workload.program).expect("the workload is well formed");
        let mut group = criterion.benchmark_group(workload.name);
        group.sampling_mode(SamplingMode::Flat).sample_size(10);
        group
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1));
        for (name, engine, fraction) in ENGINES {
            let lifetimes = workload.lifetimes / fraction;
            let mut options = Options::default();
            (options.engine, options.max_lifetimes) = (engine, Some(lifetimes));
            group.throughput(Throughput::Elements(lifetimes));
            group.bench_function(BenchmarkId::from_parameter(name), |bencher| {
                bencher.iter(|| {
                    program
                        .run(&options, &mut io::empty(), &mut io::sink())
                        .expect("a sink takes anything")
                });
            });
        }
    }
}

criterion_group!(benches, engines);
criterion_main!(benches);
