//! Coulomb friction and resting contact.

use glam::{DQuat, DVec2, DVec3};
use rigid::{Body, Load, Shape};
use rigid_contact::{Settings, Side, World};

use crate::{assert_near, run, scenes::*};

fn floor() -> Settings {
    let sides = [[Side::Open; 2], [Side::Wall, Side::Open], [Side::Open; 2]];
    Settings::default().with_domain([DVec3::ZERO, DVec3::ONE], sides).with_gravity(xy(0.0, -10.0))
}

#[test]
fn a_sliding_disc_rolls_at_two_thirds_of_its_speed_and_a_sphere_at_five_sevenths() {
    for (shape, share) in [(Shape::circle(0.5), 2.0 / 3.0), (Shape::sphere(0.5), 5.0 / 7.0)] {
        let ball = free(shape, xy(0.0, 0.5)).with_velocity(xy(3.0, 0.0)).with_friction(0.2);
        let sliding = run(vec![ball.clone()], floor(), 0.3, 30);
        assert_near(sliding.bodies()[0].velocity(), xy(2.4, 0.0), 1e-10);
        let rolling = run(vec![ball], floor(), 1.0, 100);
        assert_near(rolling.bodies()[0].velocity(), xy(3.0 * share, 0.0), 1e-10);
        assert_near(rolling.bodies()[0].angular_velocity(), -6.0 * share * DVec3::Z, 1e-10);
    }
}

#[test]
fn a_block_holds_below_the_friction_angle_and_slides_above_it() {
    let friction = 0.5_f64;
    let flat = [DVec2::new(40.0, 1.0), DVec2::new(1.0, 0.5)].map(Shape::rectangle);
    let solid = [DVec3::new(40.0, 1.0, 5.0), DVec3::new(1.0, 0.5, 0.8)].map(Shape::cuboid);
    for ([slope, block], excess) in
        [(&flat, -0.5), (&flat, 0.5), (&solid, -0.5), (&solid, 0.5), (&solid, 15.0)]
    {
        let angle = friction.atan() + f64::to_radians(excess);
        let tilt = DQuat::from_rotation_z(-angle);
        let start = tilt * xy(0.0, 0.75);
        let bodies = vec![
            Body::new(slope.clone()).placed(DVec3::ZERO, tilt).with_friction(friction),
            free(block.clone(), start).placed(start, tilt).with_friction(friction),
        ];
        let world = run(bodies, Settings::default().with_gravity(xy(0.0, -10.0)), 2.0, 200);
        let acceleration =
            10.0 * (angle.sin() - friction * angle.cos()).max(0.0) * (tilt * DVec3::X);
        assert_near(world.bodies()[1].velocity(), 2.0 * acceleration, 1e-8);
        assert_near(world.bodies()[1].center(), start + 2.0 * acceleration, 1e-8);
    }
}

#[test]
fn a_glancing_bounce_slips_or_grips() {
    // The normal impulse per unit mass is 1.5, and a third of the speed along the wall is enough to grip.
    for (friction, loss) in [(0.2, 0.3), (2.0, 1.0)] {
        let ball = disc(0.0, 1.0)
            .with_velocity(xy(3.0, -1.0))
            .with_restitution(0.5)
            .with_friction(friction);
        let world = run(vec![ball], floor().with_gravity(DVec3::ZERO), 1.0, 9);
        assert_near(world.bodies()[0].velocity(), xy(3.0 - loss, 0.5), 1e-10);
        assert_near(world.bodies()[0].angular_velocity(), -4.0 * loss * DVec3::Z, 1e-10);
    }
}

#[test]
fn a_load_on_one_disc_pushes_the_whole_row() {
    let mut world =
        World::new((0..5).map(|i| disc(f64::from(i), 0.0)).collect(), Settings::default()).unwrap();
    let push = Load { force: 5.0 * world.bodies()[0].mass() * DVec3::X, torque: DVec3::ZERO };
    (0..100).for_each(|step| world.advance(0.01 * f64::from(step), 0.01, &[push]));
    for (index, body) in world.bodies().iter().enumerate() {
        assert_near(body.center(), xy(index as f64 + 0.5, 0.0), 1e-9);
    }
}

#[test]
fn a_light_disc_carries_a_far_heavier_one() {
    let world = run(vec![disc(0.0, 0.5), disc(0.0, 1.5).with_density(1e6)], floor(), 1.0, 100);
    assert_near(world.bodies()[1].center(), xy(0.0, 1.5), 1e-6);
}
