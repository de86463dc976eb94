//! The equations of motion.

use glam::{DQuat, DVec3};
use rigid::{Body, Load, Motion, Shape, Velocities};

use crate::{assert_near, box_mesh, shapes};

fn after(mut body: Body, load: Load, gravity: DVec3, duration: f64, steps: u32) -> Body {
    let dt = duration / f64::from(steps);
    (0..steps).for_each(|step| body.advance(f64::from(step) * dt, dt, load, gravity));
    body
}

fn coasted(body: &Body, duration: f64, steps: u32) -> Body {
    after(body.clone(), Load::ZERO, DVec3::ZERO, duration, steps)
}

fn top(size: DVec3, spin: DVec3) -> Body {
    Body::new(Shape::cuboid(size)).with_motion(Motion::Free).with_angular_velocity(spin)
}

#[track_caller]
fn assert_second_order(error: impl Fn(u32) -> f64) {
    let order = (error(400) / error(800)).log2();
    assert!(order > 1.9, "the order is {order}");
}

#[test]
fn an_asymmetric_top_keeps_its_angular_momentum_and_energy() {
    // Near the middle axis, so that it flips over.
    let start = top(DVec3::new(1.0, 2.0, 3.0), DVec3::new(0.2, 2.0, 0.1));
    let end = coasted(&start, 6.0, 400);
    assert!((end.orientation() * DVec3::Y).y < -0.5);
    assert_near(end.angular_momentum(), start.angular_momentum(), 1e-11);
    assert!((end.kinetic_energy() / start.kinetic_energy() - 1.0).abs() < 1e-4);
    assert_second_order(|steps| {
        (coasted(&start, 6.0, steps).kinetic_energy() - start.kinetic_energy()).abs()
    });
}

#[test]
fn a_symmetric_top_precesses_about_its_angular_momentum() {
    let start = top(DVec3::new(1.0, 1.0, 3.0), DVec3::new(1.0, 0.0, 2.0));
    let rate = start.angular_momentum() / start.inertia().x_axis.x;
    let exact = DQuat::from_scaled_axis(3.0 * rate) * DVec3::Z;
    assert_second_order(|steps| {
        (coasted(&start, 3.0, steps).orientation() * DVec3::Z).distance(exact)
    });
}

#[test]
fn a_torque_adds_exactly_its_impulse() {
    let start = top(DVec3::new(1.0, 2.0, 3.0), DVec3::ONE);
    let load = Load { force: DVec3::ZERO, torque: DVec3::new(1.0, -2.0, 0.5) };
    let end = |steps| after(start.clone(), load, DVec3::ZERO, 2.0, steps);
    assert_near(end(50).angular_momentum(), start.angular_momentum() + 2.0 * load.torque, 1e-12);
    assert_second_order(|steps| (end(steps).orientation() - end(2 * steps).orientation()).length());
}

#[test]
fn each_motion_answers_to_what_it_should() {
    let disc = Body::new(Shape::circle(1.0)).with_density(2.0).with_velocity(DVec3::X);
    let mass = 2.0 * std::f64::consts::PI;
    // A disc has no z, and turns only about z.
    let load =
        Load { force: mass * DVec3::new(3.0, 0.0, 9.0), torque: mass * DVec3::new(9.0, 9.0, 0.25) };
    let cases = [
        (Motion::Free, [8.0, -2.0], 1.0),
        (Motion::Ballistic, [2.0, -2.0], 0.0),
        (Motion::Fixed, [0.0; 2], 0.0),
    ];
    for (motion, [x, y], angle) in cases {
        let end = after(disc.clone().with_motion(motion), load, DVec3::NEG_Y, 2.0, 3);
        assert_near(end.center(), DVec3::new(x, y, 0.0), 1e-14);
        assert_near(end.orientation().to_scaled_axis(), angle * DVec3::Z, 1e-14);
    }
    assert_eq!((disc.velocity(), disc.mass()), (DVec3::ZERO, f64::INFINITY));
}

#[test]
fn a_prescribed_body_follows_its_velocities() {
    let path =
        Motion::prescribed(|t| Velocities { linear: t.cos() * DVec3::X, angular: t * DVec3::Z });
    let start = Body::new(Shape::circle(1.0)).with_motion(path).with_velocity(DVec3::Y);
    assert_eq!((start.velocity(), start.inverse_mass()), (DVec3::X, 0.0));
    let end = |steps| {
        after(start.clone(), Load { force: DVec3::ONE, torque: DVec3::ONE }, DVec3::ONE, 2.0, steps)
    };
    assert_near(end(8).velocity(), 2_f64.cos() * DVec3::X, 1e-15);
    assert_near(end(8).orientation().to_scaled_axis(), 2.0 * DVec3::Z, 1e-14);
    assert_second_order(|steps| end(steps).center().distance(2_f64.sin() * DVec3::X));
}

#[test]
fn a_mesh_far_from_its_origin_turns_about_its_centre_of_mass() {
    let shape = box_mesh(DVec3::new(99.0, -2.0, -3.0), DVec3::new(101.0, 2.0, 3.0));
    let quarter = std::f64::consts::FRAC_PI_2;
    let start = Body::new(shape)
        .placed(DVec3::Z, DQuat::from_rotation_z(quarter))
        .with_motion(Motion::Free);
    let center = DVec3::new(0.0, 100.0, 1.0);
    assert_near(start.center(), center, 1e-12);
    let end = coasted(&start.with_angular_velocity(DVec3::Z), quarter, 10);
    assert_near(end.center(), center, 1e-12);
    assert_near(end.to_world(DVec3::new(101.0, 0.0, 0.0)), center - DVec3::X, 1e-11);
    assert_near(end.velocity_at(center - DVec3::X), DVec3::NEG_Y, 1e-11);
}

#[test]
fn a_body_at_rest_keeps_its_bits() {
    for shape in shapes() {
        let start = Body::new(shape)
            .placed(0.1 * DVec3::X, DQuat::from_rotation_z(0.3))
            .with_motion(Motion::Free);
        assert_eq!(coasted(&start, 1.0, 10).state(), start.state());
    }
}
