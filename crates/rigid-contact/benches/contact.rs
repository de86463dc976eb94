//! The cost of resolved contact: `cargo bench -p rigid-contact`.

#[expect(dead_code, reason = "the tests use more of the scenes")]
#[path = "../tests/contact/scenes.rs"]
mod scenes;

use criterion::{BatchSize, Criterion};
use rigid::Body;
use rigid_contact::{Settings, Side, World};

fn advance(mut world: World, dt: f64, steps: u32) -> World {
    (0..steps).for_each(|step| world.advance(f64::from(step) * dt, dt, &[]));
    world
}

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let mut measure =
        |name, (bodies, settings): (Vec<Body>, Settings), dt, [before, timed]: [u32; 2]| {
            let mut start = None;
            criterion.bench_function(name, |bencher| {
                let fresh =
                    || World::new(bodies.clone(), settings.clone()).expect("the scene is valid");
                let start = start.get_or_insert_with(|| advance(fresh(), dt, before));
                bencher.iter_batched(
                    || start.clone(),
                    |world| advance(world, dt, timed),
                    BatchSize::LargeInput,
                );
            });
        };
    measure("wedge and bed, 2,400 steps", scenes::wedge_and_bed(), 5e-5, [0, 2400]);
    measure("512 spheres, one step", scenes::swarm(3, 8, Side::Wall), 0.02, [50, 1]);
    measure("10,000 discs, one step", scenes::swarm(2, 100, Side::Wall), 0.02, [50, 1]);
    measure("100,489 discs, one step", scenes::swarm(2, 317, Side::Wall), 0.02, [50, 1]);
    measure(
        "20 rings of 2,304 facets, one step",
        scenes::tipped_into_a_bin(&[scenes::ring(24)]),
        0.005,
        [300, 1],
    );
    criterion.final_summary();
}
