//! Walls, periodic sides and open sides.

use glam::{DQuat, DVec2, DVec3};
use rigid::{Body, Shape};
use rigid_contact::{Model, Side};

use crate::{assert_near, run, scenes::*};

#[test]
fn bodies_bounce_off_every_wall() {
    let balls = [Shape::interval(1.0), Shape::circle(0.5), Shape::sphere(0.5)];
    for shape in balls.into_iter().chain([Shape::rectangle(DVec2::ONE), Shape::cuboid(DVec3::ONE)])
    {
        let axes = DVec3::from_array([0, 1, 2].map(|axis| f64::from(axis < shape.dimensions())));
        let body = free(shape, DVec3::new(1.0, 1.5, 2.0) * axes).with_velocity(axes);
        for (model, tolerance) in [(Model::Resolved, 1e-6), (Model::Paper, 0.07)] {
            let room = enclosure(4.0 * axes, Side::Wall).with_model(model);
            let world = run(vec![body.clone()], room, 6.0, 601);
            assert_near(world.bodies()[0].center(), body.center(), tolerance);
            assert_near(world.bodies()[0].velocity(), axes, 1e-8);
        }
    }
}

#[test]
fn the_paper_model_meets_a_wall_with_the_true_surface() {
    let tilted = free(ring(12), DVec3::ZERO).placed(DVec3::splat(2.0), DQuat::from_rotation_z(0.8));
    let room = enclosure(DVec3::splat(4.0), Side::Wall).with_model(Model::Paper);
    let world = run(vec![tilted.with_velocity(DVec3::X)], room, 2.9, 1000);
    assert_near(world.bodies()[0].center(), DVec3::splat(2.0), 0.02);
}

#[test]
fn bodies_wrap_under_every_model() {
    for model in [Model::Resolved, Model::Paper, Model::Off] {
        let room = enclosure(xy(4.0, 3.0), Side::Periodic).with_model(model);
        let world = run(vec![disc(1.0, 1.0).with_velocity(xy(4.5, -2.0))], room, 1.0, 10);
        assert_near(world.bodies()[0].center(), xy(1.5, 2.0), 1e-13);
    }
}

#[test]
fn contact_works_across_a_periodic_corner() {
    let turned = |shape: &Shape, place| {
        free(shape.clone(), place).placed(place, DQuat::from_rotation_z(0.3))
    };
    for shape in [Shape::circle(0.5), Shape::rectangle(DVec2::ONE)] {
        let after = |offset: f64| {
            let place = |along: f64| DVec3::splat((along + offset).rem_euclid(9.0)).with_z(0.0);
            let striker = turned(&shape, place(-0.9)).with_velocity(xy(1.0, 1.0));
            let world = run(
                vec![striker, turned(&shape, place(0.3))],
                enclosure(xy(9.0, 9.0), Side::Periodic),
                1.0,
                20,
            );
            world.bodies()[1].state()
        };
        let (across, inside) = (after(0.0), after(4.0));
        assert!(inside.velocity.length() > 0.5);
        assert_near(across.center + xy(4.0, 4.0), inside.center, 1e-9);
        assert_near(across.angular_velocity, inside.angular_velocity, 1e-9);
    }
}

#[test]
fn bodies_leave_through_open_sides_and_still_collide() {
    let bodies = vec![
        disc(1.0, 1.0).with_velocity(DVec3::X),
        Body::new(Shape::circle(0.5)).at(xy(9.0, 1.0)),
    ];
    let world = run(bodies.clone(), enclosure(xy(2.0, 2.0), Side::Open), 9.0, 50);
    assert_near(world.bodies()[0].center(), xy(6.0, 1.0), 1e-7);
    let ghostly = run(bodies, enclosure(xy(2.0, 2.0), Side::Wall).with_model(Model::Off), 9.0, 50);
    assert_near(ghostly.bodies()[0].center(), xy(10.0, 1.0), 1e-13);
}
