//! Contact against exact solutions and conservation laws.

mod conservation;
mod crowds;
mod edges;
mod facets;
mod friction;
mod impacts;
mod overlaps;
mod scenes;
mod world;

use glam::DVec3;
use rigid::Body;
use rigid_contact::{Settings, World};

/// The world after `steps` equal steps that add up to `duration`, without loads.
fn run(bodies: Vec<Body>, settings: Settings, duration: f64, steps: u32) -> World {
    watch(bodies, settings, duration, steps, |_| {})
}

/// Like [`run`], showing the world to `observe` after each step.
fn watch(
    bodies: Vec<Body>,
    settings: Settings,
    duration: f64,
    steps: u32,
    mut observe: impl FnMut(&World),
) -> World {
    let mut world = World::new(bodies, settings).unwrap();
    let dt = duration / f64::from(steps);
    for step in 0..steps {
        world.advance(f64::from(step) * dt, dt, &[]);
        world.collide(&[]);
        observe(&world);
    }
    world
}

/// The deepest overlap as a share of the size.
fn worst_overlap(world: &World) -> f64 {
    world.overlaps().iter().map(|overlap| overlap.depth / overlap.size).fold(0.0, f64::max)
}

fn energy(bodies: &[Body]) -> f64 {
    bodies.iter().map(Body::kinetic_energy).sum()
}

#[track_caller]
fn assert_near(found: DVec3, exact: DVec3, tolerance: f64) {
    assert!(
        found.distance(exact) <= tolerance,
        "{found} is {:e} from {exact}",
        found.distance(exact)
    );
}
