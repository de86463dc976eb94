//! The drag in a steady flow, from the momentum that passes through a box round the body.

use glam::{DVec2, dvec2};

use super::Field;
use super::wake::Wake;

const SAMPLES_PER_SIDE: u32 = 400;

/// A steady plane flow with constant viscosity.
pub struct Balance<'a> {
    pub velocity: &'a Wake,
    pub density: Field,
    pub pressure: Field,
    pub viscosity: f64,
    /// The speed far upstream. Momentum is taken relative to it, which keeps the terms small.
    pub stream: f64,
}

impl Balance<'_> {
    /// The force along x on whatever lies in the square that reaches `reach` from the origin.
    pub fn drag(&self, reach: f64) -> f64 {
        let step = 2.0 * reach / f64::from(SAMPLES_PER_SIDE);
        let through_side = |normal: DVec2| {
            let offsets = (0..SAMPLES_PER_SIDE).map(|n| (f64::from(n) + 0.5) * step - reach);
            let points = offsets.map(|offset| reach * normal + offset * normal.perp());
            points.map(|at| step * self.flux(at, step).dot(normal)).sum::<f64>()
        };
        -[DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y].map(through_side).iter().sum::<f64>()
    }

    /// The flux of x momentum, with derivatives taken over `step`.
    fn flux(&self, at: DVec2, step: f64) -> DVec2 {
        let Wake { u, v } = self.velocity;
        let [du, dv] = [u, v].map(|field| {
            let rise = |axis: DVec2| field.at(at + step * axis) - field.at(at - step * axis);
            DVec2::from(DVec2::AXES.map(rise)) / (2.0 * step)
        });
        let carried = self.density.at(at) * (u.at(at) - self.stream) * dvec2(u.at(at), v.at(at));
        let strain = dvec2(2.0 * du.x - 2.0 / 3.0 * (du.x + dv.y), du.y + dv.x);
        carried + self.pressure.at(at) * DVec2::X - self.viscosity * strain
    }
}

#[cfg(test)]
mod tests {
    use super::super::assert_near;
    use super::*;

    fn field(value: impl Fn(DVec2) -> f64) -> Field {
        let axis = || (-6..=6).map(|n| 0.25 * f64::from(n)).collect();
        Field::from_fn(axis(), axis(), value)
    }

    /// The drag on the square of area 4, in gas of density 2 and viscosity 0.1.
    fn drag(u: fn(DVec2) -> f64, v: fn(DVec2) -> f64, pressure: fn(DVec2) -> f64) -> f64 {
        let velocity = &Wake { u: field(u), v: field(v) };
        let (density, pressure) = (field(|_| 2.0), field(pressure));
        Balance { velocity, density, pressure, viscosity: 0.1, stream: 3.0 }.drag(1.0)
    }

    #[test]
    fn poiseuille_flow_needs_no_force_and_an_excess_of_pressure_does() {
        assert_near(drag(|at| 1.0 - at.y * at.y, |_| 0.0, |at| 9.0 - 0.2 * at.x), 0.0, 1e-10);
        assert_near(drag(|at| 1.0 - at.y * at.y, |_| 0.0, |at| 9.0 - 0.7 * at.x), 2.0, 1e-10);
    }

    #[test]
    fn gas_that_slows_down_pushes() {
        // The force per area is −ρ u ∂u/∂x, whose mean is 2 × 5 × 1.
        assert_near(drag(|at| 5.0 - at.x, |at| at.y, |_| 9.0), 40.0, 1e-10);
    }
}
