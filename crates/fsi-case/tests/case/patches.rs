//! Patches whose nodes miss their volume.

use std::f64::consts::PI;

use fsi_case::{Bytes, Case, Loader};
use glam::DVec3;

use crate::{scattered, warned_numbers, written};

const UNIFORM: &str = "Uniform(from: 0, to: 1, cells: 20)";
const STRETCHED: &str = "Stretched(from: 0, to: 1, fine: (0.4, 0.6), spacing: 0.03, growth: 1.25)";

/// A case with that `axis` in each dimension, and a density of 2 in the regions.
fn patched(axis: &str, dimensions: usize, regions: &[String]) -> Case {
    let axes = ["x", "y", "z"].map(|name| format!("{name}: {axis}"))[..dimensions].join(", ");
    let patch = |region| format!("(inside: {region}, state: (density: 2, pressure: 1))");
    let patches = regions.iter().map(patch).collect::<Vec<_>>().join(",\n");
    let text = format!(
        "Case(format: 1, grid: ({axes}), initial: (density: 1, pressure: 1), \
         patches: [{patches}], end_time: 1)"
    );
    Loader::new().memory_limit(Bytes(u64::MAX)).parse(&text, "a").unwrap()
}

fn region(kind: [&str; 3], vectors: [DVec3; 2], dimensions: usize) -> String {
    let [first, second] = vectors.map(|vector| written(vector, dimensions));
    format!("{}({}: {first}, {}: {second})", kind[0], kind[1], kind[2])
}

fn ball(center: DVec3, radius: f64, dimensions: usize) -> String {
    format!("Ball(center: {}, radius: {radius})", written(center, dimensions))
}

/// Holds the warning to a count of every node, for regions with their exact volume on the grid.
#[track_caller]
fn sweep(make: impl Fn(DVec3, usize) -> (String, f64)) {
    let mut outcomes = [0; 2];
    for (axis, dimensions) in (1..=3).flat_map(|n| [(UNIFORM, n), (STRETCHED, n)]) {
        for (region, volume) in scattered(60).map(|shift| make(shift, dimensions)) {
            let case = patched(axis, dimensions, std::slice::from_ref(&region));
            let grid = case.grid();
            let holds = |&node: &_| case.initial().at(grid.position(node)).density == 2.0;
            let held: f64 = grid.block().nodes().filter(holds).map(|n| grid.cell_volume(n)).sum();
            let percent = 100.0 * held / volume;
            let (miss, said) = ((percent - 100.0).abs(), warned_numbers(&case, "patch fill "));
            match said[..] {
                [] => assert!(held == 0.0 || miss < 10.1, "{region} has {percent}%"),
                [said] if miss > 9.9 && (said / percent - 1.0).abs() < 6e-3 => {}
                _ => panic!("{region} has {percent}%, not {said:?}"),
            }
            outcomes[said.len()] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}

fn ball_volume(radius: f64, dimensions: usize) -> f64 {
    [2.0, PI, 4.0 / 3.0 * PI][dimensions - 1] * radius.powi(dimensions as i32)
}

#[test]
fn whole_balls() {
    sweep(|shift, n| {
        let radius = 0.02 + 0.1 * shift.element_sum().fract();
        (ball(0.2 + 0.6 * shift, radius, n), ball_volume(radius, n))
    });
}

#[test]
fn balls_on_a_corner() {
    sweep(|shift, n| {
        let radius = 0.05 + 0.3 * shift.z;
        (ball(shift.round(), radius, n), ball_volume(radius, n) / f64::from(1 << n))
    });
}

#[test]
fn caps_of_balls() {
    sweep(|shift, n| {
        let (r, height) = (0.2, 0.03 + 0.25 * shift.x);
        let angle = 2.0 * (1.0 - height / r).acos();
        let segment = r * r * (angle - angle.sin()) / 2.0;
        let mut center = 0.3 + 0.4 * shift;
        center[(1000.0 * shift.y) as usize % n] = height - r;
        (ball(center, r, n), [height, segment, PI * height * height * (r - height / 3.0)][n - 1])
    });
}

#[test]
fn boxes_whole_and_cut() {
    sweep(|shift, n| {
        let [min, max] = [-0.1, 0.13].map(|side| shift + side);
        let sides = max.min(DVec3::ONE) - min.max(DVec3::ZERO);
        (region(["Box", "min", "max"], [min, max], n), sides.to_array()[..n].iter().product())
    });
}

#[test]
fn corners_cut_off_by_half_spaces() {
    sweep(|shift, n| {
        let (legs, corner) = (0.03 + 0.4 * shift, (7.0 * shift).fract().round());
        let inwards = 1.0 - 2.0 * corner;
        let plane = [corner + inwards * legs * DVec3::X, -inwards / legs];
        let volume = legs.to_array()[..n].iter().product::<f64>() / [1.0, 2.0, 6.0][n - 1];
        (region(["HalfSpace", "point", "normal"], plane, n), volume)
    });
}

#[test]
fn slivers_under_tilted_half_spaces() {
    sweep(|shift, n| {
        let depth = 0.03 + 0.2 * shift.x;
        let normal = DVec3::new(-1.0, depth * shift.y, -1e-12 * shift.z);
        (region(["HalfSpace", "point", "normal"], [DVec3::new(depth, 0.5, 0.5), normal], n), depth)
    });
}

#[test]
fn a_tenth_is_allowed_and_a_flat_box_is_named() {
    let message = |min: f64, max: f64| {
        let patch = format!("Box(min: {min}, max: {max})");
        let case = patched("Uniform(from: 0, to: 64, cells: 64)", 1, &[patch]);
        case.warnings().iter().map(ToString::to_string).collect::<String>()
    };
    assert_eq!(message(0.5, 10.5), "");
    assert!(message(0.5, 9.5).contains("111% of its length on the grid"));
    assert!(message(0.5, 9.5).contains("refine the grid"));
    assert!(message(0.5, 0.5).contains("has no length"));
}

#[test]
fn a_sheet_with_too_many_rows_to_count_is_estimated() {
    // It tapers from 2.25 cells to 0.25. Three eighths of it get 2 nodes, and half of it gets 1.
    let sheet =
        |depth: f64| format!("HalfSpace(point: (0, {depth}e-5, 0), normal: (-2e-5, -1, 0))");
    let shares = |depth| {
        let case = patched("Uniform(from: 0, to: 1, cells: 100000)", 3, &[sheet(depth)]);
        warned_numbers(&case, "patch fill ")
    };
    assert_eq!(shares(2.25), [0.0; 0]);
    // It runs out halfway. It has a quarter of a cell on average, as have its nodes.
    assert_eq!(shares(1.0), [0.0; 0]);
    // Now the nodes cover an eighth, and it has 9/64 of a cell on average.
    assert!(matches!(shares(0.75)[..], [88.0..=89.8]));
}

#[test]
fn ten_thousand_patches_on_a_huge_grid() {
    let mut regions: Vec<_> = scattered(9_999).map(|at| ball(at, 0.1 + at.x, 3)).collect();
    // A sheet that is 1.25 cells thick.
    regions.push("HalfSpace(point: (0, 1.25e-5, 0), normal: (0, -1, 0))".into());
    let case = patched("Uniform(from: 0, to: 1, cells: 100000)", 3, &regions);
    assert_eq!(warned_numbers(&case, "patch fill "), [80.0]);
}
