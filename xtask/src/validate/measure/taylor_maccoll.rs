//! The conical flow of Taylor and Maccoll (Proc. R. Soc. A 139, 1933), for γ = 1.4.

use glam::DVec2;

/// In radians.
const STEP: f64 = 1e-5;

/// Pressures are over that of the stream.
pub struct Cone {
    /// Of the shock.
    pub degrees: f64,
    /// Just behind the shock, and on the surface.
    pub jump: f64,
    pub pressure: f64,
}

impl Cone {
    /// For a half-angle of so many `degrees`, by bisection on the shock's angle.
    pub fn new(mach: f64, degrees: f64) -> Self {
        let [mut low, mut high] = [mach.recip().asin(), 1.0];
        for _ in 0..40 {
            let middle = low.midpoint(high);
            if Self::behind(mach, middle).0 < degrees.to_radians() {
                low = middle
            } else {
                high = middle
            }
        }
        Self::behind(mach, low).1
    }

    /// The flow behind a shock at `angle`, and the half-angle of the cone that makes it.
    fn behind(mach: f64, angle: f64) -> (f64, Self) {
        // Along the ray and across it, in units of the speed that the gas would reach in a vacuum.
        let (stream, normal) =
            ((1.0 + 5.0 / (mach * mach)).sqrt().recip(), (mach * angle.sin()).powi(2));
        let start =
            stream * DVec2::new(angle.cos(), -angle.sin() * (normal + 5.0) / (6.0 * normal));
        let slope = |ray: f64, v: DVec2| {
            let sound = 0.2 * (1.0 - v.length_squared());
            DVec2::new(
                v.y,
                (v.y * v.y * v.x - sound * (2.0 * v.x + v.y / ray.tan())) / (sound - v.y * v.y),
            )
        };
        let (mut ray, mut velocity) = (angle, start);
        while velocity.y < 0.0 && ray > STEP {
            let middle = velocity - 0.5 * STEP * slope(ray, velocity);
            (ray, velocity) = (ray - STEP, velocity - STEP * slope(ray - 0.5 * STEP, middle));
        }
        let jump = (7.0 * normal - 1.0) / 6.0;
        let warming = (1.0 - velocity.length_squared()) / (1.0 - start.length_squared());
        (ray, Self { degrees: angle.to_degrees(), jump, pressure: jump * warming.powf(3.5) })
    }
}

#[cfg(test)]
mod tests {
    use super::super::assert_near;
    use super::*;

    #[test]
    fn agrees_with_an_independent_integration() {
        for (mach, degrees, pressure) in [(2.0, 33.915, 1.5663), (3.0, 25.259, 2.0906)] {
            let cone = Cone::new(mach, 15.0);
            assert_near(cone.degrees, degrees, 2e-3);
            assert_near(cone.pressure, pressure, 2e-4);
        }
    }
}
