//! Piles, beds and swarms.

use glam::DVec3;
use rigid::{Body, Load, Shape};
use rigid_contact::{Settings, Side, World};

use crate::{energy, scenes::*, watch, worst_overlap};

/// Drops the bodies, and checks that they come to rest without sinking into each other.
fn settle(bodies: Vec<Body>, bin: Settings, duration: f64) -> World {
    let mut worst = 0.0_f64;
    let (mut step, mut peak_energy) = (0, 0.0_f64);
    let up = DVec3::AXES[bodies[0].shape().dimensions() - 1];

    let world = watch(bodies, bin, duration, (200.0 * duration) as u32, |world| {
        step += 1;
        peak_energy = peak_energy.max(energy(world.bodies()));
        if step % 10 == 0 {
            worst = worst.max(worst_overlap(world));
        }
    });
    assert!(worst < 0.01, "the overlap reached {worst}");
    // Nothing resists rolling, so a loose disc may still roll along the floor in a cavity.
    let sinking =
        world.bodies().iter().map(|body| body.velocity().dot(up).abs()).fold(0.0, f64::max);
    assert!(sinking < 1e-4, "a body still rises or falls at {sinking}");
    assert!(energy(world.bodies()) < 1e-6 * peak_energy);
    world
}

#[test]
fn a_pile_of_200_discs_comes_to_rest() {
    let grain = |index: usize| {
        let place =
            1.2 * xy((index % 16) as f64 + 0.5, (index / 16) as f64 + 0.5) + 0.09 * scatter(index);
        disc(place.x, place.y).with_restitution(0.3).with_friction(0.3)
    };
    let bin = enclosure(xy(19.2, 30.0), Side::Wall).with_gravity(xy(0.0, -10.0));
    let world = settle((0..200).map(grain).collect(), bin, 8.0);
    // No packing is denser than the hexagonal one.
    let height = world.bodies().iter().map(|body| body.center().y).sum::<f64>() / 200.0 * 2.0;
    let packing = 200.0 * Shape::circle(0.5).volume() / (19.2 * height);
    assert!((0.75..0.907).contains(&packing), "{packing}");
}

#[test]
fn a_pile_of_20_concave_meshes_comes_to_rest() {
    let (bodies, bin) = tipped_into_a_bin(&[bracket(), ring(5)]);
    settle(bodies, bin, 5.0);
}

#[test]
fn the_wedge_scatters_the_bed_symmetrically_under_noisy_loads() {
    // The last bed is rough and bouncy, and pressed together.
    for (steps, pressed) in [(600, false), (2400, false), (2400, true)] {
        let (mut bodies, settings) = wedge_and_bed();
        if pressed {
            bodies = bodies
                .into_iter()
                .map(|body| body.with_restitution(0.5).with_friction(0.3))
                .collect();
        }
        let stiffness = if pressed { 30.0 } else { 0.0 };
        let before = energy(&bodies);
        let mut world = World::new(bodies, settings).unwrap();
        let dt = 0.117 / steps as f64;
        let mut worst = 0.0_f64;
        for step in 0..steps {
            let load = |(index, body): (usize, &Body)| {
                let acceleration =
                    -0.1 * body.velocity() + 1e-8 * scatter(65 * step + index).with_z(0.0);
                let pull = stiffness * (xy(2.0, 0.0) - body.center());
                Load { force: body.mass() * (acceleration + pull), torque: DVec3::ZERO }
            };
            let loads: Vec<_> = world.bodies().iter().enumerate().map(load).collect();
            world.advance(step as f64 * dt, dt, &loads);
            worst = worst.max(worst_overlap(&world));
        }
        let (wedge, bed) = world.bodies().split_first().unwrap();
        let mirror = |index: usize| bed[index % 8 + 8 * (7 - index / 8)].center() * xy(1.0, -1.0);
        let asymmetry = (0..64).map(|i| bed[i].center().distance(mirror(i))).fold(0.0, f64::max);
        assert!(worst < 1e-4, "the overlap reached {worst}");
        assert!(asymmetry < 1e-7 && wedge.center().y.abs() < 1e-7, "{asymmetry}");
        assert!(bed.iter().filter(|grain| grain.velocity().length() > 1.0).count() > 48);
        assert!(energy(world.bodies()) < before);
    }
}

#[test]
fn elastic_swarms_keep_their_energy_and_their_distance() {
    for (dimensions, count, side, steps) in [(2, 100, Side::Wall, 20), (3, 8, Side::Periodic, 100)]
    {
        let (bodies, settings) = swarm(dimensions, count, side);
        let start = bodies.clone();
        let duration = 0.05 * f64::from(steps);
        let world =
            watch(bodies, settings, duration, steps, |world| assert!(worst_overlap(world) < 1e-3));
        assert!((energy(world.bodies()) / energy(&start) - 1.0).abs() < 1e-11);
        let struck =
            world.bodies().iter().zip(&start).filter(|(a, b)| a.velocity() != b.velocity());
        assert!(2 * struck.count() > start.len());
    }
}

#[test]
fn a_hundred_thousand_discs_collide() {
    let (bodies, settings) = swarm(2, 317, Side::Periodic);
    let before = energy(&bodies);
    let world = crate::run(bodies, settings, 0.3, 3);
    assert!(worst_overlap(&world) < 1e-3);
    assert!((energy(world.bodies()) / before - 1.0).abs() < 1e-11);
}
