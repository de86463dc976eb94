//! Bodies may touch at the start, but not overlap.

use fsi_case::{Case, CaseError};

use crate::{parse, refused, square_text};

const DISC: &str = "Circle(radius: 0.1)";
const BLOCK: &str = "Box(size: (0.2, 0.2))";
const TRIANGLE: &str = "Polygon([(-0.1, -0.1), (0.1, 0), (-0.1, 0.1)])";

fn pair(shapes: [&str; 2], [first, second]: [f64; 2], more: &str) -> Result<Case, CaseError> {
    parse(&square_text(&format!(
        r#"bodies: [(name: "a", shape: {}, position: ({first}, 0.5)),
                    (name: "b", shape: {}, position: ({second}, 0.5))], {more}"#,
        shapes[0], shapes[1]
    )))
}

#[test]
fn every_pair_of_shapes_may_touch_but_not_overlap() {
    for first in [DISC, BLOCK, TRIANGLE] {
        for second in [DISC, BLOCK, TRIANGLE] {
            pair([first, second], [0.3, 0.5], "").unwrap();
            pair([first, second], [0.3, 0.49999], "").unwrap();
            for place in [0.49, 0.3] {
                refused(
                    pair([first, second], [0.3, place], ""),
                    &[":7:", "bodies[1]", r#"overlaps "a""#],
                );
            }
        }
    }
    refused(pair([DISC, DISC], [0.3, 0.45], ""), &[r#""b", at (0.45, 0.5), overlaps "a" by 0.05"#]);
    refused(pair([BLOCK, "Box(size: (0.01, 0.01))"], [0.3, 0.32], ""), &["overlaps"]);
}

#[test]
fn overlaps_reach_through_periodic_edges() {
    pair([DISC, DISC], [0.05, 0.95], "").unwrap();
    let periodic = "boundaries: (x_min: Periodic, x_max: Periodic)";
    refused(pair([DISC, DISC], [0.05, 0.95], periodic), &["by 0.1"]);
}

#[test]
fn without_collisions_an_overlap_is_a_warning() {
    let case = pair([DISC, DISC], [0.3, 0.4], "collisions: Off").unwrap();
    assert!(case.warnings()[0].to_string().contains("overlaps"));
}

#[test]
fn a_free_body_may_rest_on_a_wall_and_a_fixed_one_may_be_sunk_in_it() {
    let on_floor = |motion: &str, height: f64| {
        parse(&square_text(&format!(
            r#"boundaries: (y_min: SlipWall),
            bodies: [(name: "a", shape: {DISC}, position: (0.5, {height}), motion: {motion}, density: 1)]"#
        )))
    };
    on_floor("Free", 0.1).unwrap();
    on_floor("Fixed", 0.0).unwrap();
    refused(on_floor("Free", 0.08), &["the wall `y_min` by 0.02"]);
}

#[test]
fn a_heap_of_copies_in_one_place_is_refused_without_trying_every_pair() {
    let lattice = |name: &str, count: u32, pitch: f64| {
        format!(
            r#"(name: "{name}", shape: {DISC}, repeat: (count: ({count}, 1), pitch: ({pitch}, 0)))"#
        )
    };
    let bodies =
        format!("bodies: [{}, {}]", lattice("row", 5000, 0.2), lattice("heap", 100_000, 0.0));
    refused(parse(&square_text(&bodies)), &["bodies[1]", r#"overlaps "heap.0""#]);
}
