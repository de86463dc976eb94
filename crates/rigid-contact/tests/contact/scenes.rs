//! Bodies and set-ups that tests and benchmarks share.

use glam::{DQuat, DVec2, DVec3};
use pip_mesh::{Mesh, Polygon};
use rigid::{Body, Motion, Shape};
use rigid_contact::{Settings, Side};

pub fn xy(x: f64, y: f64) -> DVec3 {
    DVec3::new(x, y, 0.0)
}

pub fn free(shape: Shape, position: DVec3) -> Body {
    Body::new(shape).with_motion(Motion::Free).at(position)
}

/// A free disc of diameter 1.
pub fn disc(x: f64, y: f64) -> Body {
    free(Shape::circle(0.5), xy(x, y))
}

pub fn polygon(corners: &[[f64; 2]]) -> Shape {
    Shape::polygon(Polygon::new(corners.iter().copied().map(DVec2::from_array)).unwrap())
}

/// The same `side` all round the box from the origin to `size`.
pub fn enclosure(size: DVec3, side: Side) -> Settings {
    Settings::default().with_domain([DVec3::ZERO, size], [[side; 2]; 3])
}

/// Numbers spread evenly and without pattern over −1 to 1.
pub fn scatter(index: usize) -> DVec3 {
    let hash = |salt: f64| (((index as f64 + 1.0) * salt).sin() * 43_758.545).rem_euclid(2.0) - 1.0;
    DVec3::new(hash(12.9898), hash(78.233), hash(37.719))
}

/// An L-shaped prism, 1 by 1 by 0.5 with arms 0.4 thick, about the middle of its bounds.
pub fn bracket() -> Shape {
    let outline = [[-0.1, -0.1], [-0.1, 0.5], [-0.5, 0.5], [-0.5, -0.5], [0.5, -0.5], [0.5, -0.1]];
    let corner = |index: usize, z| DVec2::from_array(outline[index % 6]).extend(z);
    let (low, high) = (|index| corner(index, -0.25), |index| corner(index, 0.25));
    let caps = (1..5).flat_map(|i| [[high(0), high(i), high(i + 1)], [low(0), low(i + 1), low(i)]]);
    let sides =
        (0..6).flat_map(|i| [[low(i), low(i + 1), high(i + 1)], [low(i), high(i + 1), high(i)]]);
    Shape::mesh(Mesh::from_triangles(caps.chain(sides)).unwrap())
}

/// A ring about z, 1.1 across, of `2 × 2 count × count` facets.
pub fn ring(count: usize) -> Shape {
    let point = |i: usize, j: usize| {
        let turn =
            |index: usize, of: usize| std::f64::consts::TAU * (index % of) as f64 / of as f64;
        let section = 0.17 * DVec2::from_angle(turn(j, count));
        ((0.38 + section.x) * DVec2::from_angle(turn(i, 2 * count))).extend(section.y)
    };
    let cells = (0..2 * count).flat_map(|i| (0..count).map(move |j| (i, j)));
    let facets = cells.flat_map(|(i, j)| {
        [
            [point(i, j), point(i + 1, j), point(i + 1, j + 1)],
            [point(i, j), point(i + 1, j + 1), point(i, j + 1)],
        ]
    });
    Shape::mesh(Mesh::from_triangles(facets).unwrap())
}

/// The paper's wedge, just short of its bed of 8 by 8 touching discs.
pub fn wedge_and_bed() -> (Vec<Body>, Settings) {
    let half_width = 15_f64.to_radians().tan();
    let wedge = free(polygon(&[[0.0, 0.0], [1.0, -half_width], [1.0, half_width]]), xy(4.0, 0.0));
    let mut bodies = vec![wedge.with_velocity(xy(-60.0, 0.0)).with_restitution(0.5)];
    let grain = Shape::circle(0.125);
    for index in 0..64 {
        let place = xy(2.125, -0.875) + 0.25 * xy(f64::from(index % 8), f64::from(index / 8));
        bodies.push(free(grain.clone(), place).with_restitution(0.0));
    }
    let sides = [[Side::Open; 2], [Side::Wall; 2], [Side::Open; 2]];
    (bodies, Settings::default().with_domain([xy(-0.5, -3.5), xy(13.5, 3.5)], sides))
}

/// Elastic balls of diameter 1, `count` along each axis at a pitch of 1.5, with speeds near 1.
pub fn swarm(dimensions: usize, count: usize, side: Side) -> (Vec<Body>, Settings) {
    let (shape, axes) = match dimensions {
        2 => (Shape::circle(0.5), xy(1.0, 1.0)),
        _ => (Shape::sphere(0.5), DVec3::ONE),
    };
    let ball = |index: usize| {
        let cell =
            DVec3::from_array([0, 1, 2].map(|axis| (index / count.pow(axis) % count) as f64));
        let place = 1.5 * (cell + 0.5) + 0.2 * scatter(2 * index);
        free(shape.clone(), place * axes).with_velocity(scatter(2 * index + 1) * axes)
    };
    (
        (0..count.pow(dimensions as u32)).map(ball).collect(),
        enclosure(1.5 * count as f64 * axes, side),
    )
}

/// Twenty rough bodies, by turns of each of `shapes`, about to fall into a bin.
pub fn tipped_into_a_bin(shapes: &[Shape]) -> (Vec<Body>, Settings) {
    let body = |index: usize| {
        let cell = DVec3::new((index % 2) as f64, (index / 2 % 2) as f64, (index / 4) as f64);
        free(shapes[index % shapes.len()].clone(), DVec3::ZERO)
            .placed(1.55 * (cell + 0.5), DQuat::from_scaled_axis(2.0 * scatter(index)))
            .with_restitution(0.2)
            .with_friction(0.5)
    };
    let bin = enclosure(DVec3::new(3.1, 3.1, 20.0), Side::Wall).with_gravity(-10.0 * DVec3::Z);
    ((0..20).map(body).collect(), bin)
}
