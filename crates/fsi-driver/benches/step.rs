//! One whole coupled step, per node, from the same start each time.

use criterion::{BatchSize, Criterion, Throughput};
use fsi_driver::case::{BodyBuilder, Shape};
use fsi_driver::{Case, Simulation};

fn main() {
    let waves = Case::builder()
        .axis(0.0, 1.0, 256)
        .axis(0.0, 1.0, 256)
        .initial(1.0, [0.1, 0.0], 1.0)
        .end_time(1.0);
    let waves = waves.set("initial.pressure", "1 + 0.3*cos(64*pi*(x + y))");
    let discs = BodyBuilder::new("disc", Shape::circle(0.04)).at([0.15, 0.15]).free(10.0);
    let scenes = [
        ("inviscid", waves.clone()),
        ("f32", waves.clone().set("numerics.precision", "F32")),
        ("viscous", waves.clone().set("gas.viscosity", "Constant(1e-4)")),
        ("64 discs", waves.body(discs.set("repeat", "(count: (8, 8), pitch: (0.1, 0.1))"))),
    ];
    let mut criterion = Criterion::default().configure_from_args();
    let mut group = criterion.benchmark_group("step");
    for (name, builder) in scenes {
        let case = builder.build().expect("the scene is a sound case");
        let warm = || {
            let mut simulation = Simulation::new(&case).expect("the scene fits in memory");
            simulation.step().map(|()| simulation).expect("the scene is mild")
        };
        group.throughput(Throughput::Elements(case.grid().block().len() as u64));
        group.bench_function(name, |bencher| {
            bencher.iter_batched_ref(warm, Simulation::step, BatchSize::PerIteration)
        });
    }
}
