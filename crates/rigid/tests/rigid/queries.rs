//! Distances, bounds and mass properties.

use glam::{DQuat, DVec2, DVec3};
use proptest::{prelude::*, test_runner::RngSeed};
use rigid::{Body, BodyError, Motion, Shape};

use crate::{assert_near, axes, box_mesh, polygon, shapes};

fn vector() -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-2.0..2.0).prop_map(DVec3::from_array)
}

fn posed(shape: &Shape, position: DVec3, turn: DVec3) -> Body {
    let turns = [DVec3::ZERO, DVec3::Z, DVec3::ONE][shape.dimensions() - 1];
    Body::new(shape.clone()).placed(position * axes(shape), DQuat::from_scaled_axis(turn * turns))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(3),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn queries_agree_with_each_other(position in vector(), turn in vector(), offset in vector()) {
        for shape in shapes() {
            let body = posed(&shape, position, turn);
            let point = body.center() + 0.5 * offset * axes(&shape);
            let found = body.closest(point);
            assert_near(found.point + found.distance * found.normal, point, 1e-12);
            prop_assert!((found.distance - body.signed_distance(point)).abs() < 1e-13);
            prop_assert!(body.signed_distance(found.point).abs() < 1e-13);
            prop_assert_eq!(body.contains(point), found.distance <= 0.0);
            for degenerate in [found.point, body.center()] {
                prop_assert!((body.closest(degenerate).normal.length() - 1.0).abs() < 1e-12);
            }
            for [low, high] in [body.bounds(), body.tight_bounds()] {
                assert_near(found.point.clamp(low, high), found.point, 1e-13);
            }
        }
    }

    #[test]
    fn boxes_equal_their_meshes(position in vector(), turn in vector(), offset in vector()) {
        let size = DVec3::new(1.0, 2.0, 3.0);
        let outline = polygon(&[[-0.5, -1.0], [0.5, -1.0], [0.5, 1.0], [-0.5, 1.0]]);
        for twins in [[Shape::cuboid(size), box_mesh(-size / 2.0, size / 2.0)], [Shape::rectangle(size.truncate()), outline]] {
            let [exact, meshed] = twins.map(|shape| posed(&shape, position, turn));
            let point = exact.center() + offset * axes(exact.shape());
            assert_near(exact.closest(point).point, meshed.closest(point).point, 1e-12);
            prop_assert!(exact.inertia().abs_diff_eq(meshed.inertia(), 1e-12));
        }
    }
}

#[test]
fn bounds_hold_a_turned_polygon_with_many_corners() {
    let oval: Vec<_> = (0..100)
        .map(|i| (DVec2::from_angle(0.0628 * f64::from(i)) * DVec2::new(3.0, 1.0) + 5.0).into())
        .collect();
    let body = posed(&polygon(&oval), DVec3::ONE, DVec3::splat(0.6));
    let ([low, high], [least, most]) = (body.bounds(), body.tight_bounds());
    assert!(low.cmple(least).all() && high.cmpge(most).all());
    assert!((high - low).cmple(1.5 * (most - least)).all());
}

#[test]
fn impossible_values_are_named() {
    let ball = || Body::new(Shape::sphere(1.0)).with_motion(Motion::Free);
    for shape in [
        Shape::circle(-1.0),
        Shape::rectangle(DVec2::NEG_ONE),
        Shape::interval(0.0),
        Shape::sphere(f64::NAN),
    ] {
        assert_eq!(Body::new(shape).check(), Err(BodyError::Size));
    }
    assert_eq!(ball().with_density(-2.0).check(), Err(BodyError::Density(-2.0)));
    assert_eq!(ball().with_restitution(1.5).check(), Err(BodyError::Restitution(1.5)));
    assert_eq!(ball().with_friction(-0.1).check(), Err(BodyError::Friction(-0.1)));
    assert_eq!(ball().with_velocity(DVec3::INFINITY).check(), Err(BodyError::State));
    assert_eq!(
        Body::new(Shape::cuboid(DVec3::splat(1e-30))).with_motion(Motion::Free).check(),
        Ok(())
    );
}
