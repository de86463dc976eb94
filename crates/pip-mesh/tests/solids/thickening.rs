//! Surfaces and lines that are given a thickness.

use std::f64::consts::{PI, TAU};

use pip_mesh::glam::{DQuat, DVec2, DVec3};
use pip_mesh::{MeshError, Polygon, Surface};

fn surface(quads: impl IntoIterator<Item = [DVec3; 4]>, turn: f64) -> Surface {
    let turn = DQuat::from_scaled_axis(turn * DVec3::new(0.3, 0.5, 1.0));
    let halves = quads.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, d, c]]);
    Surface::from_triangles(halves.map(|corners| corners.map(|corner| turn * corner))).unwrap()
}

/// A wall of height 2 over the segment between two points of the plane.
fn wall([from, to]: [DVec2; 2]) -> [DVec3; 4] {
    [from.extend(0.0), to.extend(0.0), to.extend(2.0), from.extend(2.0)]
}

/// A mitre adds on the outside of a bend what it takes on the inside.
#[test]
fn a_strip_and_a_sheet_hold_their_size_times_their_thickness() {
    let bent = [(0.0, 0.0), (3.0, 0.0), (3.0, 4.0), (7.0, 7.0)].map(DVec2::from).to_vec();
    let ring = (0..=7).map(|k| 3.0 * DVec2::from_angle(TAU * f64::from(k % 7) / 7.0)).collect();
    for (points, (thickness, turn)) in [bent, ring]
        .iter()
        .flat_map(|points| [(0.3, 0.0), (1e-5, 0.0), (1e-5, 1.0)].map(|how| (points, how)))
    {
        let length: f64 = points.array_windows().map(|[from, to]| from.distance(*to)).sum();
        let area = Polygon::along(points.iter().copied(), thickness).unwrap().area();
        let volume = surface(points.array_windows().copied().map(wall), turn)
            .thickened(thickness)
            .unwrap()
            .volume();
        assert!((area / (length * thickness) - 1.0).abs() < 1e-8, "{area} at {thickness}");
        assert!(
            (volume / (2.0 * length * thickness) - 1.0).abs() < 1e-8,
            "{volume} at {thickness}"
        );
    }
}

#[test]
fn the_branches_of_a_junction_are_united() {
    let tee = [DVec2::X, DVec2::NEG_X, DVec2::Y].map(|end| wall([DVec2::ZERO, end]));
    for (thickness, turn) in [(0.2, 0.0), (0.2, 1.0), (1e-4, 1.0)] {
        let volume = surface(tee, turn).thickened(thickness).unwrap().volume();
        let exact = 2.0 * thickness * (3.0 - 0.5 * thickness);
        assert!((volume / exact - 1.0).abs() < 1e-6, "{volume} at {thickness}, {turn}");
    }
}

#[test]
fn what_cannot_have_two_sides_is_refused() {
    let rung = |k: u32| {
        let (angle, flip) = (TAU * f64::from(k % 12) / 12.0, if k == 12 { -1.0 } else { 1.0 });
        let across = flip * DVec3::X.rotate_y(PI * f64::from(k % 12) / 12.0);
        [1.0, -1.0].map(|side| (4.0 * DVec3::X + side * across).rotate_z(angle))
    };
    let moebius = (0..12).map(|k| [rung(k)[0], rung(k)[1], rung(k + 1)[1], rung(k + 1)[0]]);
    assert!(matches!(surface(moebius, 0.0).thickened(0.1), Err(MeshError::OneSided(_))));
    assert!(surface([wall([DVec2::ZERO, DVec2::X])], 0.0).thickened(0.0).is_err());
    let crossing = [[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]];
    for points in [&crossing[..], &crossing[..1], &[]] {
        assert!(Polygon::along(points.iter().copied(), 0.1).is_err());
    }
}
