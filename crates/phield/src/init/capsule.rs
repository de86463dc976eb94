//! The STL file of the capsule example.

use std::f64::consts::TAU;
use std::io;

/// Distance along the axis and radius, in millimetres, from the blunt shield to the tail.
const PROFILE: [(f64, f64); 9] = [
    (-25.0, 0.0),
    (-24.0, 15.0),
    (-21.0, 30.0),
    (-16.5, 43.0),
    (-13.0, 48.5),
    (-9.0, 50.0),
    (-5.0, 48.5),
    (45.0, 16.0),
    (45.0, 0.0),
];

const SECTORS: u32 = 48;

/// The profile turned about the x axis, as binary STL.
pub fn stl() -> io::Result<Vec<u8>> {
    let point = |(x, radius): (f64, f64), sector: u32| {
        let (sin, cos) = (TAU * f64::from(sector % SECTORS) / f64::from(SECTORS)).sin_cos();
        [x, radius * cos, radius * sin]
    };
    let mut facets = Vec::new();
    for &[front, back] in PROFILE.array_windows() {
        for (this, next) in (0..SECTORS).zip(1..) {
            // At the axis, one facet of each pair would have no area.
            if front.1 > 0.0 {
                facets.push([point(front, this), point(front, next), point(back, this)]);
            }
            if back.1 > 0.0 {
                facets.push([point(front, next), point(back, next), point(back, this)]);
            }
        }
    }
    let mut bytes = Vec::new();
    pip_mesh::stl::write(&mut bytes, facets)?;
    Ok(bytes)
}
