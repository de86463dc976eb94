//! The grid is no part of the physics: a set-up that is moved and turned against it has much the
//! same loads.

use fsi_driver::DVec3;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::support::*;

/// A shock strikes a thick plate, a disc and a free wedge, side by side.
/// Lengths are in spacings. Returns each body's impulse, in the set-up's own frame.
fn impulses(scheme: &str, mach: f64, degrees: f64, shift: DVec3) -> [DVec3; 3] {
    let turned = |x: f64, y: f64| DVec3::new(x, y, 0.0).rotate_z(degrees.to_radians());
    let pair = |at: DVec3| vector([at.x, at.y]);
    let body = |name: &str, shape: &str, x: f64, y: f64| {
        let place = pair(turned(x, y) + shift);
        format!(
            r#"(name: "{name}", shape: {shape}, position: {place}, rotation: (degrees: {degrees})),"#
        )
    };
    let mut simulation = start(&format!(
        "{}, initial: (density: 1.4, pressure: 1), numerics: (scheme: {scheme}), end_time: {},
        patches: [Shock(mach: {mach}, point: {}, normal: {})], bodies: [{}{}{}]",
        grid(&[(-105.0, 105.0, 210); 2]),
        60.0 / mach,
        pair(turned(-30.0, 0.0) + shift),
        pair(turned(1.0, 0.0)),
        body("plate", "Box(size: (16, 42))", -16.0, -56.0),
        body("disc", "Circle(radius: 19)", -7.0, 1.0),
        body(
            "wedge",
            "Polygon([(0, 0), (30, -18), (30, 18)]), motion: Free, density: 30",
            -24.0,
            56.0
        ),
    ));
    let mut impulses = [DVec3::ZERO; 3];
    while !simulation.is_finished() {
        let (time, before) = (simulation.time(), simulation.loads().to_vec());
        simulation.step().unwrap();
        for (body, load) in simulation.loads().iter().enumerate() {
            impulses[body] += (simulation.time() - time) * load.force.midpoint(before[body].force);
        }
    }
    impulses.map(|impulse| impulse.rotate_z(-degrees.to_radians()))
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        max_shrink_iters: 0,
        rng_seed: RngSeed::Fixed(1702),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_set_up_that_is_moved_and_turned_has_the_same_loads(
        scheme in prop::sample::select(&SCHEMES[..]),
        mach in 1.5..8.0,
        degrees in 0.0..360.0,
        shifts in prop::array::uniform4(-1.0..1.0f64),
    ) {
        let upright = impulses(scheme, mach, 0.0, DVec3::new(shifts[0], shifts[1], 0.0));
        let turned = impulses(scheme, mach, degrees, DVec3::new(shifts[2], shifts[3], 0.0));
        let errors = upright.iter().zip(turned).map(|(a, b)| a.distance(b) / a.length());
        let what = format!("impulse at Mach {mach:.1} and {degrees:.0}° under {scheme}");
        assert_below(&what, worst(errors), 0.05);
    }
}

/// Nodes lie half a spacing from the wedge's axis, where no choice may hang on round-off.
#[test]
fn a_turn_by_round_off_leaves_the_flow_around_a_wedge_symmetric() {
    let flown = run(&format!(
        r#"{}, initial: (density: 1.4, pressure: 1), end_time: 0.08,
        bodies: [(name: "wedge", shape: Polygon([(0, 0), (1, -0.268), (1, 0.268)]), position: (0.3, 0),
                  rotation: (degrees: 1e-11), motion: Prescribed(velocity: (-3, 0)))]"#,
        grid(&[(0.0, 1.5, 150), (-0.5, 0.5, 100)]),
    ));
    let difference = |([i, j, k], values): (fsi_driver::Node, [f64; 5])| {
        flown.conserved([i, 99 - j, k]).unwrap()[0] / values[0] - 1.0
    };
    assert_below("asymmetry", worst(field(&flown).into_iter().map(difference)), 1e-7);
}
