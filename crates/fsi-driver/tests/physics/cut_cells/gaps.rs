//! Gaps that close, and open again.

use fsi_driver::Totals;

use super::*;

/// Runs to the end, and asserts that the step did not collapse on the way.
fn finish_briskly(simulation: &mut Simulation) {
    let mut steps = Vec::new();
    while !simulation.is_finished() {
        let before = simulation.time();
        simulation.step().unwrap();
        steps.push(simulation.time() - before);
    }
    let shortest = steps[..steps.len() - 1].iter().fold(f64::INFINITY, |a, &b| a.min(b));
    // Sound is truly faster in gas that is squeezed.
    assert_below("first step over the shortest", steps[0] / shortest, 20.0);
}

#[test]
fn a_plate_that_slams_flat_onto_a_wall_squeezes_the_gas_out() {
    let plates = [(1e4, 0.0), (1e3, 0.0), (1e4, 0.8), (30.0, 0.5)];
    let slants = [1.0, 4.0, 9.0, 17.0, 24.0, 33.0].map(|degrees| Place { offset: 0.2, degrees });
    let places = pairs([2], slants).chain(pairs([2, 3], PLACES));
    for ((dimensions, place), (density, restitution)) in pairs(places, plates) {
        let block = |name: &str, size: [f64; 3], y: f64, more: String| {
            let (position, axis) = (
                leading(dimensions, place.origin(1.0) + place.turned(0.0, y)),
                ["", ", axis: (0, 0, 1)"][dimensions - 2],
            );
            let size = leading(dimensions, size);
            format!(
                r#"(name: "{name}", shape: Box(size: {size}), position: {position}, rotation: (degrees: {}{axis}), restitution: {restitution}, {more}),"#,
                place.degrees
            )
        };
        let falls = format!(
            "motion: Free, density: {density}, velocity: {}",
            leading(dimensions, place.turned(0.0, -0.5))
        );
        let mut slam = start_cut(&format!(
            "{}, {}, initial: (density: 1.4, pressure: 1), end_time: 12, bodies: [{}{}]",
            grid(&[(-10.0, 10.0, 20), (-10.0, 10.0, 20), (-6.0, 6.0, 12)][..dimensions]),
            edges(&"xyz"[..dimensions], "SlipWall"),
            block("wall", [14.0, 3.0, 10.0], -1.5, String::new()),
            block("plate", [10.0, 2.0, 7.0], 4.0, falls),
        ));
        let Totals { mass, energy: gas_energy, .. } = slam.totals();
        finish_briskly(&mut slam);
        assert_below("mass made", slam.totals().mass / mass - 1.0, 1e-11);
        assert!(
            slam.totals().energy > 0.5 * gas_energy,
            "the gas has worked on credit at {place:?}"
        );
        // It stays or comes back, but no faster than it came.
        let speed = slam.bodies()[1].velocity().dot(place.turned(0.0, 1.0));
        assert!(speed > -0.01 && speed < 0.5, "{speed} at {place:?}, {density}");
    }
}

#[test]
fn a_bed_that_is_crushed_together_compresses_its_gas() {
    for (dimensions, Place { offset, .. }) in pairs([2, 3], PLACES) {
        let mut bed = start_cut(&format!(
            r#"{}, {}, initial: (density: 1.4, pressure: 1), end_time: 30, bodies: [
            (name: "piston", shape: Box(size: {}), position: {}, motion: Free, density: 3000, velocity: {}, restitution: 0),
            (name: "bed", shape: {}, motion: Free, density: 100, restitution: 0, friction: 0.2,
             repeat: Random(count: {}, inside: Box(min: {}, max: {}), gap: 0.1, seed: 1))]"#,
            grid(&[(0.0, 30.0, 30), (0.0, 12.0, 12), (0.0, 8.0, 8)][..dimensions]),
            edges(&"xyz"[..dimensions], "SlipWall"),
            leading(dimensions, [3.0, 12.0, 8.0]),
            leading(dimensions, [3.0 + offset, 6.0, 4.0]),
            leading(dimensions, [0.7, 0.0, 0.0]),
            ball(dimensions, 2.5),
            6,
            leading(dimensions, [5.5, 0.0, 0.0]),
            leading(dimensions, [30.0, 12.0, 8.0]),
        ));
        let before = bed.totals().mass;
        finish_briskly(&mut bed);
        let piston = &bed.bodies()[0];
        assert!(piston.center().x > 12.0, "it has not crushed the bed");
        assert!(piston.velocity().x < 0.01, "the bed has not stopped it");
        assert_below("mass made", bed.totals().mass / before - 1.0, 1e-11);
    }
}

/// A piston that closes on the end of its tube and draws back again.
#[test]
fn gas_that_was_shut_in_comes_back() {
    for (offset, overshoot) in pairs([0.0, 0.3, 0.7], [-0.5, 0.0, 0.4]) {
        let stroke = 6.0 + offset + overshoot;
        let mut tube = start_cut(&format!(
            r#"{}, {}, initial: (density: 1.4, pressure: 1), end_time: 100, bodies: [(name: "piston", shape: Box(size: 3),
            position: {}, motion: Prescribed(velocity: "-{stroke}*pi/100*sin(pi*t/50)"))]"#,
            grid(&[(0.0, 30.0, 30)]),
            edges("x", "SlipWall"),
            7.5 + offset,
        ));
        finish_briskly(&mut tube);
        let inside = probe(&tube, 3.0, 0.0);
        assert_near("density behind the piston", inside.density, 1.4, 0.01);
    }
}
