//! The paper's model, with the limits that it is known to have.

use glam::DVec3;
use impulse_collide::{Pair, Particle, summed_changes};

fn particle(velocity: DVec3, mass: f64) -> Particle {
    Particle { velocity, inverse_mass: mass.recip() }
}

fn elastic(particles: [usize; 2], line: DVec3) -> Pair {
    Pair { particles, line, restitution: 1.0, friction: 0.0 }
}

#[test]
fn a_pair_follows_the_printed_formula() {
    let particles = [particle(DVec3::new(5.0, 2.0, 0.0), 1.0), particle(DVec3::X, 3.0)];
    let pair = Pair { restitution: 0.5, friction: 0.25, ..elastic([0, 1], DVec3::X) };
    let changes = summed_changes(&particles, &[pair]);
    // The friction term has no mass ratio, so it does not conserve momentum.
    assert!(changes[0].abs_diff_eq(DVec3::new(-4.5, -0.5, 0.0), 1e-15));
    assert!(changes[1].abs_diff_eq(DVec3::new(1.5, 0.5, 0.0), 1e-15));
}

#[test]
fn pairs_that_part_or_cannot_move_are_left_alone() {
    let parting = [particle(DVec3::new(-1.0, 1.0, 0.0), 1.0), particle(DVec3::ZERO, 1.0)];
    let immovable = [particle(DVec3::ONE, f64::INFINITY), particle(DVec3::ZERO, f64::INFINITY)];
    for particles in [parting, immovable] {
        let pair = Pair { friction: 0.5, ..elastic([0, 1], DVec3::X) };
        assert_eq!(summed_changes(&particles, &[pair]), [DVec3::ZERO; 2]);
    }
}

#[test]
fn two_strikers_at_right_angles_hand_over_all_their_momentum() {
    let particles = [DVec3::X, DVec3::NEG_Y, DVec3::ZERO].map(|velocity| particle(velocity, 2.0));
    let changes =
        summed_changes(&particles, &[elastic([0, 2], DVec3::X), elastic([2, 1], DVec3::Y)]);
    assert_eq!(changes, [DVec3::NEG_X, DVec3::Y, DVec3::X - DVec3::Y]);
}

#[test]
fn the_sum_over_neighbours_can_add_energy() {
    let particles = [DVec3::X, DVec3::ZERO, DVec3::ZERO].map(|velocity| particle(velocity, 1.0));
    let changes =
        summed_changes(&particles, &[elastic([0, 1], DVec3::X), elastic([0, 2], DVec3::X)]);
    assert_eq!(changes, [-2.0 * DVec3::X, DVec3::X, DVec3::X]);
}
