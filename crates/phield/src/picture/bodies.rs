//! Bodies, as images that are clear elsewhere. Their size does not grow with the number of bodies.

use fsi_driver::DVec3;

use super::colour::{BODY, CLEAR, INK, mix, translucent};
use super::scan::{self, Rule};
use super::{Image, Mark, Panel, Point, Rect};

/// The shades between no line and a full line.
const SHADES: u8 = 8;

/// The bodies that `outlines` enclose, with `sharpness` pixels to each of the figure's.
pub fn outlined(
    panel: &Panel,
    outlines: impl Iterator<Item = [[f64; 2]; 2]>,
    rule: Rule,
    sharpness: f32,
) -> Option<Mark> {
    let mut segments: Vec<_> = outlines.map(|ends| ends.map(|end| panel.point(end))).collect();
    let place = surroundings(segments.as_flattened(), panel.place)?;
    let size = [place.width, place.height].map(|side| (side * sharpness).ceil() as usize);
    for [x, y] in segments.as_flattened_mut() {
        *x = (*x - place.left) * size[0] as f32 / place.width;
        *y = (*y - place.top) * size[1] as f32 / place.height;
    }
    let mut pixels = vec![0; size[0] * size[1]];
    scan::fill(&segments, rule, size, |inside| pixels[inside].fill(SHADES));
    for segment in segments {
        scan::stroke(segment, sharpness, size, |index, part| {
            let (ground, shade) = (pixels[index] / SHADES * SHADES, part * f32::from(SHADES - 1));
            pixels[index] = pixels[index].max(ground + (shade + 0.5) as u8);
        });
    }
    let shades = (0..SHADES).map(|shade| f32::from(shade) / f32::from(SHADES - 1));
    let outside = shades.clone().map(|part| translucent(INK, part));
    let palette = outside.chain(shades.map(|part| mix(BODY, INK, part))).collect();
    Some(Mark::Image { place, image: Image { size, pixels, palette } })
}

/// The whole pixels of `within` that lie near the `points`.
fn surroundings(points: &[Point], within: Rect) -> Option<Rect> {
    let (mut low, mut high) = ([f32::MAX; 2], [f32::MIN; 2]);
    for point in points {
        low = [low[0].min(point[0]), low[1].min(point[1])];
        high = [high[0].max(point[0]), high[1].max(point[1])];
    }
    let ([left, top], [right, bottom]) =
        (low.map(|at| at.floor() - 2.0), high.map(|at| at.ceil() + 2.0));
    let (left, top) = (left.max(within.left), top.max(within.top));
    let (width, height) = (right.min(within.right()) - left, bottom.min(within.bottom()) - top);
    (width >= 1.0 && height >= 1.0).then_some(Rect { left, top, width, height })
}

/// Solids as seen from afar, darker where their `triangles` turn away.
///
/// The x and y of a corner run across and up the panel, and its z towards the viewer.
pub fn shaded(panel: &Panel, triangles: impl Iterator<Item = [DVec3; 3]>) -> Mark {
    const SHARPNESS: f32 = 2.0;
    let place = panel.place;
    let size = [place.width, place.height].map(|side| (side * SHARPNESS) as usize);
    let on_image = Panel {
        place: Rect { left: 0.0, top: 0.0, width: size[0] as f32, height: size[1] as f32 },
        ..*panel
    };
    let mut pixels = vec![0; size[0] * size[1]];
    let mut nearest = vec![f64::MIN; pixels.len()];
    for [a, b, c] in triangles {
        let facing = (b - a).cross(c - a).normalize_or_zero().z.abs();
        let corners = [a, b, c].map(|corner| on_image.point([corner.x, corner.y]));
        let [columns, rows] = [0, 1].map(|axis| {
            let [a, b, c] = corners.map(|corner| corner[axis]);
            scan::centres(a.min(b).min(c), a.max(b).max(c), size[axis])
        });
        for row in rows {
            for column in columns.clone() {
                let Some(shares) = shares(corners, [column as f32 + 0.5, row as f32 + 0.5]) else {
                    continue;
                };
                let (index, z) = (column + row * size[0], shares.dot(DVec3::new(a.z, b.z, c.z)));
                if z > nearest[index] {
                    (nearest[index], pixels[index]) = (z, 1 + (facing * 254.0) as u8);
                }
            }
        }
    }
    let shades = (0..u8::MAX).map(|shade| mix(INK, BODY, 0.25 + 0.75 * f32::from(shade) / 254.0));
    let palette = [CLEAR].into_iter().chain(shades).collect();
    Mark::Image { place, image: Image { size, pixels, palette } }
}

/// The barycentric coordinates of `point`, if it lies in the triangle.
fn shares(corners: [Point; 3], point: Point) -> Option<DVec3> {
    let [x, y] = [0, 1].map(|axis| DVec3::from(corners.map(|at| (at[axis] - point[axis]).into())));
    let areas = x.cross(y);
    Some(areas / areas.element_sum()).filter(|shares| shares.cmpge(DVec3::ZERO).all())
}
