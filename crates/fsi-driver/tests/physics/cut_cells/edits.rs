//! Programs that write the gas's values at the nodes.

use super::*;

fn scene(walls: &str, dimensions: usize, place: Place, initial: &str) -> Simulation {
    start(&format!(
        r#"{}, {}, numerics: (walls: {walls}), initial: ({initial}), end_time: 2,
        bodies: [(name: "ball", shape: {}, {}, motion: Prescribed(velocity: {}))]"#,
        cube(dimensions, 14),
        edges(&"xyz"[..dimensions], "Periodic"),
        ball(dimensions, 4.0),
        placed(dimensions, place, DVec3::ZERO),
        leading(dimensions, [0.5, 0.0, 0.0]),
    ))
}

fn moving(dimensions: usize) -> String {
    format!("density: 3, velocity: {}, pressure: 2", leading(dimensions, [0.5, 0.0, 0.0]))
}

fn assert_moves_with_the_ball(simulation: Simulation) {
    let error = max_error(&finish(simulation), |_, gas| {
        (gas.density - 3.0).abs()
            + gas.velocity.distance(0.5 * DVec3::X)
            + (gas.pressure - 2.0).abs()
    });
    assert_below("what is left of the old gas", error, 1e-10);
}

#[test]
fn cut_cells_take_the_values_that_are_written_at_the_nodes() {
    for (dimensions, place) in pairs([2, 3], PLACES) {
        let mut edited = scene("CutCell", dimensions, place, "density: 1.4, pressure: 1");
        let values = field(&scene("CutCell", dimensions, place, &moving(dimensions)));
        values.into_iter().for_each(|(node, values)| edited.set_conserved(node, values));
        assert_moves_with_the_ball(edited);
    }
}

#[test]
fn cut_cells_go_on_from_a_snapshot_of_ghost_cells() {
    for (dimensions, place) in pairs([2, 3], PLACES) {
        let mut begun = scene("GhostCell", dimensions, place, &moving(dimensions));
        begun.advance_to(1.0).unwrap();
        // The nodes may happen to hold their values already.
        for initial in ["density: 1.4, pressure: 1", &moving(dimensions)] {
            let mut resumed = scene("CutCell", dimensions, place, initial);
            resumed.restore(begun.snapshot()).unwrap();
            field(&begun)
                .into_iter()
                .for_each(|(node, values)| resumed.set_conserved(node, values));
            assert_moves_with_the_ball(resumed);
        }
    }
}
