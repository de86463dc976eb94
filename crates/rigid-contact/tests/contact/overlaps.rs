//! The query for overlaps.

use glam::{DQuat, DVec2, DVec3};
use rigid::{Body, Shape};
use rigid_contact::{Obstacle, Settings, Side, World};

use crate::{run, scenes::*, worst_overlap};

fn depth(first: Body, second: Body) -> Option<f64> {
    World::new(vec![first, second], Settings::default())
        .unwrap()
        .overlaps()
        .first()
        .map(|overlap| overlap.depth)
}

#[test]
fn touching_is_not_overlapping() {
    let (bodies, settings) = wedge_and_bed();
    assert_eq!(World::new(bodies, settings).unwrap().overlaps(), []);
    let turn = DQuat::from_scaled_axis(DVec3::new(0.3, 0.5, 0.7));
    let brick = |index: usize| {
        let cell = DVec3::from_array([1, 3, 9].map(|stride| (index / stride % 3) as f64));
        Body::new(Shape::cuboid(DVec3::splat(0.1))).placed(turn * (0.1 * cell), turn)
    };
    assert_eq!(
        World::new((0..27).map(brick).collect(), Settings::default()).unwrap().overlaps(),
        []
    );
    let nested = Body::new(bracket()).at(xy(0.4, 0.4));
    assert_eq!(depth(Body::new(bracket()), nested), None);
}

#[test]
fn shallow_depths_are_exact() {
    let [square, cube] = [Shape::rectangle(DVec2::ONE), Shape::cuboid(DVec3::ONE)];
    let [circle, sphere] = [Shape::circle(0.5), Shape::sphere(0.5)];
    for (a, b) in [
        (&circle, &circle),
        (&square, &circle),
        (&square, &square),
        (&sphere, &cube),
        (&cube, &cube),
    ] {
        let found = depth(Body::new(a.clone()), Body::new(b.clone()).at(xy(0.997, 0.0))).unwrap();
        assert!((found - 0.003).abs() < 1e-12, "{found}");
    }
}

#[test]
fn bodies_that_coincide_cross_or_enclose_each_other_are_found() {
    let cuboid = |x, y, z| Body::new(Shape::cuboid(DVec3::new(x, y, z)));
    let rectangle = |x, y| Body::new(Shape::rectangle(DVec2::new(x, y)));
    let pairs = [
        (Body::new(bracket()), Body::new(bracket())),
        (rectangle(1.0, 1.0), rectangle(1.0, 1.0)),
        (rectangle(9.0, 0.2), rectangle(0.2, 9.0).at(xy(1.0, 2.0))),
        (cuboid(9.0, 0.2, 0.2), cuboid(0.2, 9.0, 0.2).at(xy(1.0, 2.0))),
        (cuboid(9.0, 9.0, 9.0), Body::new(bracket())),
        (cuboid(9.0, 9.0, 0.2), cuboid(0.2, 0.2, 9.0).at(DVec3::new(1.0, 2.0, 3.0))),
    ];
    for (index, (first, second)) in pairs.into_iter().enumerate() {
        let found = depth(first, second);
        assert!(found > Some(0.03), "pair {index}: {found:?}");
    }
}

#[test]
fn walls_and_periodic_images_count_and_the_deepest_comes_first() {
    let sides = [[Side::Periodic; 2], [Side::Wall; 2], [Side::Open; 2]];
    let room = Settings::default().with_domain([DVec3::ZERO, xy(8.0, 8.0)], sides);
    let bodies = vec![
        disc(0.25, 4.0),
        disc(7.5, 4.0),
        disc(4.0, 8.0),
        Body::new(Shape::circle(1.0)).at(xy(4.0, 0.0)),
    ];
    let overlaps = World::new(bodies, room).unwrap().overlaps();
    let found: Vec<_> =
        overlaps.iter().map(|overlap| (overlap.body, overlap.obstacle, overlap.depth)).collect();
    assert_eq!(found, [(2, Obstacle::Wall { axis: 1, end: 1 }, 0.5), (0, Obstacle::Body(1), 0.25)]);
}

#[test]
fn moving_bodies_ease_out_of_an_overlap_without_gaining_speed() {
    let bodies = [disc(0.0, 0.0), disc(0.9, 0.0)].map(|body| body.with_velocity(DVec3::Y));
    let world = run(bodies.to_vec(), Settings::default(), 1.0, 50);
    assert!(worst_overlap(&world) < 0.01);
    assert_eq!(world.bodies()[1].velocity(), DVec3::Y);
}
