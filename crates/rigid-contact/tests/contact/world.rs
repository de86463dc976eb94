//! Loads, restarts, bad input and the paper's model.

use glam::DVec3;
use rigid::{Body, BodyError, Load, Motion, Shape};
use rigid_contact::{Model, Settings, Side, Touch, World, WorldError};

use crate::{assert_near, run, scenes::*};

#[test]
fn only_free_bodies_feel_loads_alone_or_near_others() {
    for (model, pitch) in [(Model::Off, 9.0), (Model::Resolved, 9.0), (Model::Resolved, 1.01)] {
        let motions = [Motion::Free, Motion::Ballistic, Motion::Fixed].into_iter().enumerate();
        let bodies =
            motions.map(|(index, motion)| disc(pitch * index as f64, 0.0).with_motion(motion));
        let mut world = World::new(
            bodies.collect(),
            Settings::default().with_model(model).with_gravity(DVec3::NEG_Y),
        )
        .unwrap();
        let loads =
            [Load { force: 3.0 * world.bodies()[0].mass() * DVec3::Y, torque: DVec3::ZERO }; 3];
        world.advance(0.0, 0.2, &loads);
        world.kick(&loads, 1.0);
        for (body, (height, speed)) in
            world.bodies().iter().zip([(0.04, 3.4), (-0.02, -0.2), (0.0, 0.0)])
        {
            assert_near(xy(body.center().y, body.velocity().y), xy(height, speed), 1e-14);
        }
    }
}

#[test]
fn bodies_at_rest_keep_their_bits_while_others_move() {
    let (mut bodies, settings) = wedge_and_bed();
    bodies[0] = bodies[0].clone().at(xy(5.0, 0.0));
    let world = run(bodies.clone(), settings, 0.01, 50);
    for (end, start) in world.bodies().iter().zip(&bodies).skip(1) {
        assert_eq!(end.state(), start.state());
    }
}

#[test]
fn a_restart_goes_on_with_the_same_bits() {
    let (bodies, bin) = tipped_into_a_bin(&[bracket(), Shape::sphere(0.5)]);
    let mut original = run(bodies.clone(), bin.clone(), 1.2, 120);
    let saved = serde_json::to_string(&original.state()).unwrap();
    let mut restarted = World::new(bodies, bin).unwrap();
    restarted.restore(serde_json::from_str(&saved).unwrap()).unwrap();
    for world in [&mut original, &mut restarted] {
        (120..140).for_each(|step| world.advance(0.01 * f64::from(step), 0.01, &[]));
    }
    assert_eq!(original.state(), restarted.state());
}

#[test]
fn the_paper_model_uses_mean_coefficients_and_only_acts_when_chosen() {
    let bodies = vec![
        disc(0.0, 0.0).with_velocity(xy(4.0, 2.0)).with_restitution(0.0).with_friction(0.5),
        disc(1.0, 0.0).with_motion(Motion::Fixed),
    ];
    for (model, after) in [(Model::Paper, xy(-2.0, 1.5)), (Model::Resolved, xy(4.0, 2.0))] {
        let mut world = World::new(bodies.clone(), Settings::default().with_model(model)).unwrap();
        world.collide(&[Touch { first: 0, second: 1, line: xy(7.0, 0.0) }]);
        assert_eq!(world.bodies()[0].velocity(), after);
    }
}

#[test]
fn absurd_loads_do_not_hang() {
    for force in [1e12, 1e300, f64::INFINITY, f64::NAN] {
        let (bodies, settings) = swarm(2, 3, Side::Wall);
        let mut world = World::new(bodies, settings).unwrap();
        world.advance(0.0, 0.1, &[Load { force: xy(force, 0.0), torque: DVec3::ZERO }]);
        assert!(force.is_finite() || !world.bodies()[0].state().is_finite());
    }
}

#[test]
fn bad_input_is_named() {
    let refusal = |bodies, settings| World::new(bodies, settings).unwrap_err();
    let one = || vec![disc(0.0, 0.0)];
    assert_eq!(
        refusal(vec![disc(0.0, 0.0), disc(2.0, 0.0).with_density(0.0)], Settings::default()),
        WorldError::Body { index: 1, cause: BodyError::Density(0.0) }
    );
    let mixed = vec![disc(0.0, 0.0), Body::new(Shape::sphere(1.0))];
    assert_eq!(refusal(mixed, Settings::default()), WorldError::MixedDimensions { index: 1 });
    let lopsided = Settings::default()
        .with_domain([DVec3::ZERO, DVec3::ONE], [[Side::Periodic, Side::Wall]; 3]);
    assert_eq!(refusal(one(), lopsided), WorldError::HalfPeriodic { axis: 0 });
    assert_eq!(
        refusal(one(), enclosure(DVec3::X, Side::Wall)),
        WorldError::EmptyDomain { axis: 1 }
    );
    assert_eq!(refusal(one(), Settings::default().with_gravity(DVec3::NAN)), WorldError::Gravity);
    let empty = run(Vec::new(), Settings::default(), 1.0, 1).state();
    let restored = World::new(one(), Settings::default()).unwrap().restore(empty);
    assert_eq!(restored, Err(WorldError::BodyCount { saved: 0, expected: 1 }));
}
