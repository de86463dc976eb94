//! What any collision of free bodies keeps.

use glam::{DQuat, DVec2, DVec3};
use proptest::{prelude::*, test_runner::RngSeed};
use rigid::{Body, Shape};
use rigid_contact::Settings;

use crate::{energy, run, scenes::*, watch, worst_overlap};

fn vector() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-1.0..1.0).prop_map(DVec3::from_array)
}

/// Two to four bodies of mixed shapes, with masses up to a million times apart, that fly at the
/// origin from the corners of a square.
fn pile_up(dimensions: usize, elastic: bool) -> impl Strategy<Value = Vec<Body>> {
    let hook =
        polygon(&[[0.5, -0.5], [0.5, -0.1], [-0.1, -0.1], [-0.1, 0.5], [-0.5, 0.5], [-0.5, -0.5]]);
    let (shapes, moves, turns) = match dimensions {
        2 => (
            [Shape::circle(0.5), Shape::rectangle(DVec2::new(1.2, 0.5)), hook],
            xy(1.0, 1.0),
            DVec3::Z,
        ),
        _ => (
            [Shape::sphere(0.5), Shape::cuboid(DVec3::new(1.1, 0.6, 0.7)), bracket()],
            DVec3::ONE,
            DVec3::ONE,
        ),
    };
    let body = (0..3_usize, 0.0..6.0_f64, [vector(), vector(), vector()], 0.0..1.0, 0.0..1.0);
    prop::collection::vec(body, 2..=4).prop_map(move |bodies| {
        let places = [DVec3::X, DVec3::NEG_X, DVec3::Y, DVec3::NEG_Y];
        let built = bodies.into_iter().zip(places).map(
            |((shape, decades, [aim, turn, spin], bounce, grip), place)| {
                free(shapes[shape].clone(), DVec3::ZERO)
                    .placed(1.1 * place, DQuat::from_scaled_axis(3.0 * turn * turns))
                    .with_density(10_f64.powf(decades) / shapes[shape].volume())
                    .with_velocity(0.1 * aim * moves - place)
                    .with_angular_velocity(spin * turns)
                    .with_restitution(if elastic { 1.0 } else { bounce })
                    .with_friction(if elastic { 0.0 } else { grip })
            },
        );
        built.collect()
    })
}

fn momenta(bodies: &[Body]) -> [DVec3; 2] {
    let linear = |body: &Body| body.mass() * body.velocity();
    let angular = |body: &Body| body.center().cross(linear(body)) + body.angular_momentum();
    [bodies.iter().map(linear).sum(), bodies.iter().map(angular).sum()]
}

/// Checks every step. In 3D, free tumbling alone changes the energy by `flight_error`.
fn check(bodies: Vec<Body>, elastic: bool, flight_error: f64) {
    let (start, mass) = (momenta(&bodies), bodies.iter().map(Body::mass).sum::<f64>());
    let mut last = energy(&bodies);
    let first = bodies[0].velocity();
    let mut struck = false;
    watch(bodies, Settings::default(), 1.2, 120, |world| {
        for (now, start) in momenta(world.bodies()).into_iter().zip(start) {
            assert!(now.distance(start) < 1e-12 * mass, "momentum went from {start} to {now}");
        }
        let gain = energy(world.bodies()) / last - 1.0;
        assert!(
            if elastic { gain.abs() } else { gain } < 1e-12 + flight_error,
            "energy rose by {gain:e}"
        );
        assert!(worst_overlap(world) < 0.01);
        last = energy(world.bodies());
        struck |= world.bodies()[0].velocity() != first;
    });
    assert!(struck);
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn elastic_2d(bodies in pile_up(2, true)) {
        check(bodies, true, 0.0);
    }

    #[test]
    fn rough_2d(bodies in pile_up(2, false)) {
        check(bodies, false, 0.0);
    }

    #[test]
    fn elastic_3d(bodies in pile_up(3, true)) {
        check(bodies, true, 1e-5);
    }

    #[test]
    fn rough_3d(bodies in pile_up(3, false)) {
        check(bodies, false, 1e-5);
    }

    #[test]
    fn the_order_of_the_bodies_does_not_matter(bodies in pile_up(3, false)) {
        let reversed = run(bodies.iter().rev().cloned().collect(), Settings::default(), 0.8, 40);
        let world = run(bodies, Settings::default(), 0.8, 40);
        for (a, b) in world.bodies().iter().zip(reversed.bodies().iter().rev()) {
            prop_assert!(a.center().distance(b.center()) < 1e-6, "{} {}", a.center(), b.center());
        }
    }
}
