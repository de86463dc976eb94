//! Impacts with exact answers.

use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

use glam::{DQuat, DVec2, DVec3};
use rigid::{Body, Motion, Shape, Velocities};
use rigid_contact::{Settings, Side};

use crate::{assert_near, energy, run, scenes::*};

#[test]
fn the_five_discs_return_to_where_they_began() {
    let start = [
        disc(-4.0, 0.0).with_velocity(xy(50.0, 0.0)),
        disc(0.0, 4.0).with_velocity(xy(0.0, -50.0)),
        disc(0.0, 0.0),
        disc(2.0, -2.0),
        disc(2.0 + FRAC_1_SQRT_2, -2.0 - FRAC_1_SQRT_2),
    ];
    let corner =
        polygon(&[[0.0, 0.0], [-2.0, 0.0], [-2.0, -0.5], [0.5, -0.5], [0.5, 2.0], [0.0, 2.0]]);
    let corner = Body::new(corner).at(xy(1.0, -1.0) * (2.5 + SQRT_2));
    // With 1,000 steps two of the impacts fall on the end of a step.
    for steps in [1, 37, 1000, 1417] {
        let world =
            run(start.iter().chain([&corner]).cloned().collect(), Settings::default(), 0.2, steps);
        for (end, start) in world.bodies().iter().zip(&start) {
            assert_near(end.center(), start.center(), 1e-6);
            assert_near(end.velocity(), -start.velocity(), 1e-6);
        }
    }
}

#[test]
fn newtons_cradle_sends_off_as_many_balls_as_strike_it() {
    for (count, strikers) in [(5, 1), (5, 2), (5, 3), (300, 1)] {
        let ball = |index: usize| {
            let striker = f64::from(index < strikers);
            free(Shape::sphere(0.5), xy(index as f64 - 0.3 * striker, 0.0))
                .with_velocity(xy(striker, 0.0))
        };
        let world = run((0..count).map(ball).collect(), Settings::default(), 1.0, 17);
        for (index, ball) in world.bodies().iter().enumerate() {
            let leaves = f64::from(index >= count - strikers);
            assert_near(ball.velocity(), xy(leaves, 0.0), 1e-12);
            assert_near(ball.center(), xy(index as f64 + 0.7 * leaves, 0.0), 1e-6);
        }
    }
}

#[test]
fn an_off_centre_hit_spins_a_rod() {
    let rods = [Shape::rectangle(DVec2::new(0.2, 4.0)), Shape::cuboid(DVec3::new(0.2, 4.0, 0.3))];
    let point = polygon(&[[0.5, 0.0], [-0.5, 0.3], [-0.5, -0.3]]);
    let hits = [(&rods[0], Shape::circle(0.5)), (&rods[0], point), (&rods[1], Shape::sphere(0.5))];
    for ((rod, striker), restitution) in hits.iter().flat_map(|hit| [(hit, 1.0), (hit, 0.6)]) {
        let arm = 1.5;
        let rod = free((*rod).clone(), DVec3::ZERO).with_density(9.0).with_restitution(restitution);
        let striker = free(striker.clone(), xy(-1.0, arm))
            .with_velocity(DVec3::X)
            .with_restitution(restitution);
        let inertia = rod.mass() * (0.2 * 0.2 + 16.0) / 12.0;
        let impulse =
            (1.0 + restitution) / (1.0 / striker.mass() + 1.0 / rod.mass() + arm * arm / inertia);
        let spin = -impulse * arm / inertia;

        let world = run(vec![rod, striker], Settings::default(), 0.5, 7);
        let [rod, striker] = world.bodies() else { unreachable!() };
        assert_near(rod.angular_velocity(), spin * DVec3::Z, 1e-12);
        assert_near(rod.orientation().to_scaled_axis(), 0.1 * spin * DVec3::Z, 1e-8);
        assert_near(rod.velocity(), impulse / rod.mass() * DVec3::X, 1e-12);
        assert_near(striker.velocity(), (1.0 - impulse / striker.mass()) * DVec3::X, 1e-12);
    }
}

#[test]
fn a_turning_paddle_strikes_at_the_right_time() {
    let spin = Motion::prescribed(|_| Velocities { linear: DVec3::ZERO, angular: DVec3::Z });
    let paddle = Body::new(Shape::rectangle(DVec2::new(6.0, 0.2))).with_motion(spin);
    let at_impact = DQuat::from_rotation_z(0.7);
    let place = at_impact * xy(2.0, 0.6);
    let world = run(vec![paddle, disc(place.x, place.y)], Settings::default(), 0.9, 11);
    assert_near(world.bodies()[1].center(), place + 0.2 * (at_impact * xy(0.0, 4.0)), 1e-6);
}

#[test]
fn a_prescribed_piston_has_infinite_mass_in_1d() {
    let push = Motion::prescribed(|_| Velocities { linear: DVec3::X, angular: DVec3::ZERO });
    let slug = free(Shape::interval(1.0), xy(2.0, 0.0)).with_density(1e9);
    let world = run(
        vec![Body::new(Shape::interval(1.0)).with_motion(push), slug],
        Settings::default(),
        2.0,
        9,
    );
    assert_near(world.bodies()[0].center(), xy(2.0, 0.0), 1e-14);
    assert_near(world.bodies()[1].center(), xy(4.0, 0.0), 1e-7);
}

#[test]
fn a_light_disc_between_two_heavy_ones_passes_the_blow_on() {
    let heavy = |x| disc(x, 0.0).with_density(1e6);
    let bodies = vec![heavy(0.0).with_velocity(DVec3::X), disc(1.0, 0.0), heavy(2.0)];
    let before = energy(&bodies);
    let world = run(bodies, Settings::default(), 0.1, 1);
    assert!((energy(world.bodies()) / before - 1.0).abs() < 1e-11);
    assert_near(world.bodies()[2].velocity(), DVec3::X, 1e-5);
}

#[test]
fn a_plastic_chain_moves_off_as_one() {
    let mut bodies: Vec<_> =
        (0..8).map(|i| disc(f64::from(i), 0.0).with_restitution(0.0)).collect();
    bodies[0].set_velocities(8.0 * DVec3::X, DVec3::ZERO);
    for body in run(bodies, Settings::default(), 0.1, 3).bodies() {
        assert_near(body.velocity(), DVec3::X, 1e-10);
    }
}

#[test]
fn a_bouncing_ball_follows_its_parabolas_and_then_rests() {
    let floor = enclosure(xy(4.0, 9.0), Side::Wall).with_gravity(xy(0.0, -2.0));
    let dropped = |restitution, time, steps| {
        run(vec![disc(2.0, 1.5).with_restitution(restitution)], floor.clone(), time, steps).bodies()
            [0]
        .state()
    };
    assert_near(dropped(1.0, 20.0, 777).center, xy(2.0, 1.5), 1e-6);
    assert_near(dropped(0.5, 1.5, 77).center, xy(2.0, 0.75), 1e-7);
    // The bounces, infinitely many, are over at time 3.
    let rest = dropped(0.5, 3.5, 700);
    assert_near(rest.center, xy(2.0, 0.5), 1e-4);
    assert_near(rest.velocity, DVec3::ZERO, 1e-12);
}

#[test]
fn impacts_that_differ_by_noise_are_simultaneous() {
    let bodies = vec![
        disc(-2.0, 0.0).with_velocity(DVec3::X),
        disc(0.0, 0.5),
        disc(1e-11, -0.5).with_velocity(xy(1e-12, 0.0)),
    ];
    let world = run(bodies, Settings::default(), 2.0, 13);
    assert_near(world.bodies()[0].velocity(), xy(-0.2, 0.0), 1e-7);
}

#[test]
fn a_disc_jammed_between_walls_stops() {
    let bodies = vec![disc(0.5, 2.0).with_velocity(xy(1.0, 1.0))];
    let world = run(bodies, enclosure(xy(1.0, 9.0), Side::Wall), 1.0, 10);
    assert_near(world.bodies()[0].velocity(), DVec3::Y, 1e-12);
    assert_near(world.bodies()[0].center(), xy(0.5, 3.0), 1e-12);
}

#[test]
fn a_crushed_disc_stays_slow_and_finite() {
    for restitution in [0.0, 0.5, 1.0] {
        let push =
            Motion::prescribed(|_| Velocities { linear: DVec3::NEG_X, angular: DVec3::ZERO });
        let press =
            Body::new(Shape::rectangle(DVec2::new(1.0, 3.0))).at(xy(1.5, 2.0)).with_motion(push);
        let bodies = [press, disc(0.5, 2.0)]
            .map(|body| body.with_restitution(restitution).with_friction(0.3));
        let world = run(bodies.to_vec(), enclosure(xy(9.0, 9.0), Side::Wall), 0.4, 20);
        assert!(world.bodies()[1].max_surface_speed() <= 1.0, "{:?}", world.bodies()[1].state());
    }
}
