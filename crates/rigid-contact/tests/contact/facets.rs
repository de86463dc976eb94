//! Corners, edges, seams and thin parts.

use std::f64::consts::FRAC_PI_4;

use glam::{DQuat, DVec2, DVec3};
use rigid::{Body, Shape};
use rigid_contact::{Settings, Side};

use crate::{assert_near, run, scenes::*, watch, worst_overlap};

fn unit_boxes() -> [Shape; 2] {
    [Shape::rectangle(DVec2::ONE), Shape::cuboid(DVec3::ONE)]
}

#[test]
fn equal_boxes_stand_on_each_other() {
    for shape in unit_boxes() {
        let depth = f64::from(shape.dimensions() == 3) * 2.0;
        let place = |level: usize| DVec3::new(2.0, 0.5 + level as f64, depth);
        let bodies =
            (0..5).map(|level| free(shape.clone(), place(level)).with_friction(0.3)).collect();
        let room = enclosure(DVec3::new(4.0, 9.0, 4.0), Side::Wall).with_gravity(xy(0.0, -10.0));
        for (level, body) in run(bodies, room, 3.0, 300).bodies().iter().enumerate() {
            assert_near(body.center(), place(level), 1e-4);
        }
    }
}

#[test]
fn equal_boxes_that_meet_face_to_face_swap_velocities() {
    for shape in unit_boxes() {
        let bodies = vec![
            free(shape.clone(), xy(-1.3, 0.0)).with_velocity(DVec3::X),
            free(shape, DVec3::ZERO),
        ];
        let world = run(bodies, Settings::default(), 1.0, 7);
        assert_near(world.bodies()[0].center(), xy(-1.0, 0.0), 1e-7);
        assert_near(world.bodies()[1].center(), xy(0.7, 0.0), 1e-7);
        assert_near(world.bodies()[1].angular_velocity(), DVec3::ZERO, 1e-10);
    }
}

#[test]
fn boxes_and_balls_slide_over_seams() {
    let [square, cube] = unit_boxes();
    for (tile, slider) in [
        (&square, &square),
        (&cube, &cube),
        (&square, &Shape::circle(0.5)),
        (&cube, &Shape::sphere(0.5)),
    ] {
        let mut bodies = vec![free(slider.clone(), DVec3::Y).with_velocity(DVec3::X)];
        bodies.extend((0..5).map(|index| Body::new(tile.clone()).at(xy(f64::from(index), 0.0))));
        let world = run(bodies, Settings::default().with_gravity(xy(0.0, -10.0)), 3.3, 301);
        assert_near(world.bodies()[0].center(), xy(3.3, 1.0), 1e-4);
    }
}

#[test]
fn crossed_bars_meet_edge_to_edge() {
    let bar = |size, axis, place| {
        free(Shape::cuboid(size), place).placed(place, DQuat::from_axis_angle(axis, FRAC_PI_4))
    };
    let touching = 0.2 * 2_f64.sqrt();
    let bodies = vec![
        bar(DVec3::new(3.0, 0.2, 0.2), DVec3::X, DVec3::ZERO),
        bar(DVec3::new(0.2, 3.0, 0.2), DVec3::Y, (touching + 0.4) * DVec3::Z)
            .with_velocity(DVec3::NEG_Z),
    ];
    let world = run(bodies, Settings::default(), 1.0, 9);
    assert_near(world.bodies()[0].center(), -0.6 * DVec3::Z, 1e-7);
    assert_near(world.bodies()[1].center(), touching * DVec3::Z, 1e-7);
}

#[test]
fn corners_that_meet_head_on_bounce() {
    let dart = polygon(&[[0.0, 0.0], [-1.0, 0.2], [-1.0, -0.2]]);
    let [square, cube] = unit_boxes();
    let diagonal = DQuat::from_rotation_arc(DVec3::ONE.normalize(), DVec3::X);
    let edge_on = DQuat::from_rotation_z(FRAC_PI_4);
    for (shape, turn) in
        [(dart, DQuat::IDENTITY), (square, edge_on), (cube.clone(), edge_on), (cube, diagonal)]
    {
        let facing = |side: f64, turn| {
            free(shape.clone(), DVec3::ZERO)
                .placed(xy(side, 0.0), turn)
                .with_velocity(xy(-side, 0.0))
        };
        let bodies =
            vec![facing(-1.0, turn), facing(1.0, DQuat::from_rotation_z(4.0 * FRAC_PI_4) * turn)];
        let world = watch(bodies, Settings::default(), 1.3, 41, |world| {
            assert!(worst_overlap(world) < 0.01)
        });
        assert_near(world.bodies()[1].velocity(), DVec3::X, 1e-6);
    }
}

#[test]
fn foils_that_cross_a_hundred_thicknesses_in_a_step_do_not_tunnel() {
    for foil in [Shape::rectangle(DVec2::new(1e-3, 1.0)), Shape::cuboid(DVec3::new(1e-3, 1.0, 1.0))]
    {
        let flying = free(foil.clone(), xy(-0.451, 0.0)).with_velocity(DVec3::X);
        let world = run(vec![flying, Body::new(foil)], Settings::default(), 1.0, 10);
        assert_near(world.bodies()[0].center(), xy(-0.551, 0.0), 1e-7);
    }
}

#[test]
fn a_ball_passes_through_the_hole_of_a_ring_only_if_it_fits() {
    for (radius, passes) in [(0.2, true), (0.22, false)] {
        let ball = free(Shape::sphere(radius), DVec3::Z).with_velocity(DVec3::NEG_Z);
        let world = run(vec![ball, Body::new(ring(12))], Settings::default(), 2.0, 40);
        assert_near(
            world.bodies()[0].velocity(),
            if passes { DVec3::NEG_Z } else { DVec3::Z },
            1e-6,
        );
    }
}

#[test]
fn linked_rings_stay_linked() {
    let across = DQuat::from_rotation_x(2.0 * FRAC_PI_4);
    let hanging = free(ring(8), DVec3::ZERO).placed(xy(0.38, 0.0), across).with_restitution(0.0);
    let bodies = vec![Body::new(ring(8)).with_restitution(0.0), hanging];
    let pull = Settings::default().with_gravity(DVec3::new(10.0, 0.0, 1.0));
    let world = watch(bodies, pull, 2.0, 200, |world| assert!(worst_overlap(world) < 0.01));
    assert!(world.bodies()[1].center().length() < 0.45);
}
