//! Gaps that close, and open again.

use super::*;

/// Runs to the end, and returns the shortest step over the first.
fn shortest_step(simulation: &mut Simulation) -> f64 {
    let mut steps = Vec::new();
    while !simulation.is_finished() {
        let before = simulation.time();
        simulation.step().unwrap();
        steps.push(simulation.time() - before);
    }
    steps[..steps.len() - 1].iter().fold(f64::INFINITY, |a, &b| a.min(b)) / steps[0]
}

/// The mass at the nodes, which leaves out any that a closed gap has trapped.
fn mass_at_nodes(simulation: &Simulation) -> f64 {
    gas(simulation).iter().map(|(_, gas)| gas.density).sum()
}

#[test]
fn a_plate_that_slams_flat_onto_a_wall_squeezes_the_gas_out() {
    let plates = [(1e4, 0.0), (1e4, 0.8), (30.0, 0.5)];
    for (dimensions, (place, (density, restitution))) in
        pairs([2, 3], Vec::from_iter(pairs(PLACES, plates)))
    {
        // In 3D each plate has one place.
        if dimensions == 3 && (place.degrees == 0.0) != (restitution == 0.0) {
            continue;
        }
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
        let (before, at_nodes) = (slam.totals().mass, mass_at_nodes(&slam));
        let step = shortest_step(&mut slam);
        let speed = slam.bodies()[1].velocity().dot(place.turned(0.0, 1.0));
        println!(
            "SEE {dimensions} {place:?} {density} {restitution}: step {step:.3} steps {} speed {speed:.3} nodes {:.4}",
            slam.steps(),
            mass_at_nodes(&slam) / at_nodes
        );
        assert_below("first step over the shortest", step.recip(), 8.0);
        assert_below("mass made", slam.totals().mass / before - 1.0, 1e-11);
        assert_near("gas that is still to be seen", mass_at_nodes(&slam), at_nodes, 0.02);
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
        let step = shortest_step(&mut bed);
        println!(
            "SEE {dimensions} {offset}: step {step:.3} steps {} x {:.2} v {:.3} nodes {:.4}",
            bed.steps(),
            bed.bodies()[0].center().x,
            bed.bodies()[0].velocity().x,
            mass_at_nodes(&bed) / before
        );
        assert_below("first step over the shortest", step.recip(), 8.0);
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
        let step = shortest_step(&mut tube);
        let inside = probe(&tube, 3.0, 0.0);
        println!("SEE {offset} {overshoot}: step {step:.3} steps {} {inside:?}", tube.steps());
        assert_near("density behind the piston", inside.density, 1.4, 0.05);
    }
}
