//! Random damage: repair gives a sane solid or an error, and never panics or hangs.

use fastrand::Rng;
use glam::{DQuat, DVec3};
use pip_mesh::{Mesh, MeshError, Polygon, Surface};

use crate::*;

/// Checks what must hold for any facets at all. Returns whether they made a solid.
pub fn is_sane_or_refused(facets: Vec<Facet>, rng: &mut Rng) -> bool {
    let Ok(surface) = Surface::from_triangles(facets.clone()) else { return false };
    let [min, max] = surface.bounds();
    let mut points = vec![facets[0][0], min.midpoint(max)];
    points.extend((0..6).map(|_| min.midpoint(max) + (max - min) * 0.6 * random_point(rng)));
    assert!(points.iter().all(|point| surface.winding_number(point).is_finite()), "{facets:?}");

    let Ok(mesh) = Mesh::try_from(surface) else { return false };
    let room = (max - min).element_product() * (1.0 + 1e-4);
    assert!(mesh.volume() > 0.0 && mesh.volume() <= room, "{facets:?}");
    assert!(mesh.centroid().is_finite() && mesh.inertia().is_finite(), "{facets:?}");
    for point in points {
        let found = mesh.closest(point);
        assert!(found.point.is_finite() && found.normal.is_normalized(), "{facets:?}");
        assert_eq!(found.distance <= 0.0, mesh.contains(point), "{facets:?}");
        if let Ok(cut) = mesh.cut(point.z) {
            assert!(cut.signed_distance(point.truncate()).is_finite(), "{facets:?}");
        }
    }
    true
}

fn damage(facets: &mut Vec<Facet>, rng: &mut Rng) {
    let (i, other) = (rng.usize(..facets.len()), facets[rng.usize(..facets.len())]);
    let [a, b, c] = facets[i];
    let nudge = random_point(rng) * 10_f64.powi(rng.i32(-16..1));
    match rng.u8(..10) {
        0 => facets[i].reverse(),
        1 => facets.push([b, c, a]),
        2 => facets.extend([[a, b, other[0]], [b, a, other[0]]]),
        3 => facets[i][0] += nudge,
        4 => *facets = moved(facets, |v| if v == a { v + nudge } else { v }),
        5 => *facets = moved(facets, |v| if v == a { other[0] } else { v }),
        6 => drop(facets.splice(i..=i, [[a, a.midpoint(b), c], [a.midpoint(b), b, c]])),
        7 => facets.extend(moved(facets, |v| v + nudge)),
        8 => facets.extend(inverted(moved(facets, |v| v * 0.5 + other[0] - a))),
        _ => drop(facets.swap_remove(i)),
    }
}

#[test]
fn damaged_meshes_give_a_sane_solid_or_an_error() {
    let mut rng = Rng::with_seed(8);
    let ring = shapes::torus(4, 0.5, 0.0).collect();
    let originals =
        [cube(0.0, 1.0), ring, [cube(0.0, 1.0), cuboid([1.0, 0.0, 0.0], [2.0, 1.0, 1.0])].concat()];
    let mut accepted = 0;
    for round in 0..3000 {
        let mut facets = originals[round % 3].clone();
        (0..rng.u8(1..5)).for_each(|_| damage(&mut facets, &mut rng));
        accepted += usize::from(is_sane_or_refused(facets, &mut rng));
    }
    assert!(accepted > 1000, "only {accepted} meshes reached the end of repair");
}

#[test]
fn random_outlines_that_are_accepted_have_the_area_that_they_contain() {
    let mut rng = Rng::with_seed(9);
    let mut accepted = 0;
    for _ in 0..2000 {
        let corner = |_| [rng.u8(..5), rng.u8(..5)].map(f64::from);
        let Ok(polygon) = Polygon::new((0..6).map(corner)) else { continue };
        // Pick's theorem holds for simple polygons only.
        let nodes =
            (0..25).map(|i| [i % 5, i / 5].map(f64::from)).filter(|node| polygon.contains(node));
        let weight = |node| if polygon.signed_distance(node) < -1e-9 { 1.0 } else { 0.5 };
        assert_eq!(polygon.area(), nodes.map(weight).sum::<f64>() - 1.0);
        accepted += 1;
    }
    assert!(accepted > 100, "only {accepted} outlines were simple");
}

#[test]
fn a_hopeless_tangle_is_refused() {
    let mut rng = Rng::with_seed(10);
    let blade = cuboid([-1.0, -1.0, 0.0], [1.0, 1.0, 0.01]);
    let tangle = (0..400).flat_map(|_| {
        let (turn, shift) =
            (DQuat::from_scaled_axis(3.0 * random_point(&mut rng)), random_point(&mut rng));
        moved(&blade, |v: DVec3| turn * v + 0.1 * shift)
    });
    assert_eq!(Mesh::from_triangles(tangle).unwrap_err(), MeshError::TooTangled);
}
