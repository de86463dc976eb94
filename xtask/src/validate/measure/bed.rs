//! Symmetry and overlap among equal discs.

use glam::DVec2;

use super::worst;

/// The furthest that a disc is from the mirror image, in the x axis, of its partner.
///
/// `centers` are rows of `width` discs, and the first row began as the image of the last.
pub fn asymmetry(centers: &[DVec2], width: usize) -> f64 {
    let partners = centers.chunks(width).rev().flatten();
    worst(centers.iter().zip(partners).map(|(own, other)| own.distance(other.with_y(-other.y))))
}

/// The deepest that a disc reaches into another or into a convex polygon, whose `corners` run
/// anticlockwise.
pub fn overlap(centers: &[DVec2], radius: f64, corners: &[DVec2]) -> f64 {
    let into_others = centers.iter().enumerate().flat_map(|(index, center)| {
        centers[..index].iter().map(move |other| 2.0 * radius - center.distance(*other))
    });
    worst(into_others.chain(centers.iter().map(|&at| radius - signed_distance(at, corners))))
}

fn signed_distance(point: DVec2, corners: &[DVec2]) -> f64 {
    let (mut nearest, mut is_inside) = (f64::INFINITY, true);
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (side, offset) = (to - from, point - from);
        let share = (offset.dot(side) / side.length_squared()).clamp(0.0, 1.0);
        nearest = nearest.min(offset.distance(share * side));
        is_inside &= side.perp_dot(offset) > 0.0;
    }
    if is_inside { -nearest } else { nearest }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::super::assert_near;
    use super::*;

    #[test]
    fn pairs_each_disc_with_its_image() {
        let mut centers = [dvec2(0.0, -1.0), dvec2(2.0, -3.0), dvec2(0.0, 1.0), dvec2(2.0, 3.0)];
        assert_eq!(asymmetry(&centers, 2), 0.0);
        centers[1] += dvec2(0.03, 0.04);
        assert_near(asymmetry(&centers, 2), 0.05, 1e-14);
    }

    #[test]
    fn finds_overlap_with_discs_sides_and_corners() {
        let triangle = [dvec2(0.0, 0.0), dvec2(4.0, -2.0), dvec2(4.0, 2.0)];
        let depth = |centers: &[DVec2]| overlap(centers, 0.5, &triangle);
        assert_eq!(depth(&[dvec2(9.0, 0.0), dvec2(9.0, 1.1)]), 0.0);
        assert_near(depth(&[dvec2(9.0, 0.0), dvec2(9.0, 0.9)]), 0.1, 1e-14);
        assert_near(depth(&[dvec2(-0.3, 0.0)]), 0.2, 1e-14);
        assert_near(depth(&[dvec2(4.2, 1.0)]), 0.3, 1e-14);
        assert_near(depth(&[dvec2(3.9, 0.0)]), 0.6, 1e-14);
    }
}
