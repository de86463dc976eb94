//! The friction and the heat that viscous gas gives a wall.

use gas_model::internal::{conduction, greater_diffusivity};
use glam::DVec3;
use rigid::Velocities;

use crate::band::{Band, Physics};
use crate::gradient::Gradient;
use crate::mesh::Wall;
use crate::values::{DENSITY, PRESSURE, Primitive, Values};

/// The most that a wall's rate of relaxation, at the greater diffusivity, times a stage's duration may
/// be: in a film, and in open gas. There the layer reads more gas than its depth says.
const MOST_FRICTION: [f64; 2] = [1.0, 4.0];
/// Likewise for heat, which has less of that rate to spare: in a film or a corner, and at a flat wall.
const MOST_HEATING: [f64; 2] = [0.5, 3.0];

/// The gas around a wall's fragment.
///
/// Each cell of it has a value and a slope, and those make a parabola with the wall's value. The
/// slope at the wall is the mean of these parabolas', weighted by volume and by the height squared.
pub(crate) struct WallLayer<'a, const N: usize> {
    band: &'a Band<N>,
    physics: &'a Physics,
    wall: &'a Wall,
    /// The viscosity over the sum of the weights, for friction and for heat; 0 if nothing passes the wall.
    scales: [f64; 2],
    /// The conductivity over the viscosity.
    conduction: f64,
    /// By how much the friction changes with the wall's speed.
    pub(crate) drag: f64,
}

impl<const N: usize> Band<N> {
    /// In a gap too thin for a stage of `dt`, the layer does no more than bring the gas to the wall's values.
    #[inline(always)]
    pub(crate) fn wall_layer<'a>(
        &'a self,
        physics: &'a Physics,
        wall: &'a Wall,
        dt: f64,
    ) -> WallLayer<'a, N> {
        let (surface, mut layer) = (
            &physics.surfaces[wall.owner as usize],
            WallLayer { band: self, physics, wall, scales: [0.0; 2], conduction: 0.0, drag: 0.0 },
        );
        if !physics.gases.ambient.is_viscous() || !surface.sticks && surface.temperature.is_none() {
            return layer;
        }
        let moments = |(_, weight, from_wall): (usize, f64, DVec3)| {
            weight * Values([1.0, -from_wall.dot(wall.normal)])
        };
        let Values([first, second]) = layer.cells().map(moments).sum();
        if second > 0.0 {
            let fragment = wall.fragment as usize;
            let own = self.stock.states[fragment].primitive(physics);
            let temperature = surface.temperature.unwrap_or_else(|| own.temperature(physics));
            let gas = physics.gases.at_temperature(&own.composition(), temperature);
            let viscosity = gas.viscosity_at(temperature);
            let stoppable = own[DENSITY] * self.depths[fragment] / (greater_diffusivity(&gas) * dt);
            let limited = |[tight, open]: [f64; 2], openness: f64| {
                let most = (tight + openness.powi(4) * (open - tight)) * stoppable;
                (2.0 * viscosity * first / second).min(most)
            };
            // The mouth of a film shares its gains with the film.
            let around = self.mesh.surroundings(fragment);
            let openness =
                around.fold(1.0, |least: f64, (at, _)| least.min(self.mesh.cells[at].slope_share));
            let drag = limited(MOST_FRICTION, openness);
            let conductance = limited(MOST_HEATING, openness * self.mesh.cells[fragment].flatness);
            layer.scales = [drag, conductance].map(|it| 0.5 * it / first);
            (layer.drag, layer.conduction) = (f64::from(surface.sticks) * drag, conduction(&gas));
        }
        layer
    }

    /// The gas of a near cell and its gradient, as of the last [`Self::refresh`].
    #[inline(always)]
    pub(crate) fn linear_gas(&self, cell: usize) -> (Primitive<N>, Gradient<N>) {
        (self.primitives[cell], self.gradients[cell])
    }
}

impl<const N: usize> WallLayer<'_, N> {
    /// Each cell, with its volume times its height, and the way from the wall to its centroid.
    #[inline(always)]
    fn cells(&self) -> impl Iterator<Item = (usize, f64, DVec3)> {
        let (mesh, fragment) = (&self.band.mesh, self.wall.fragment as usize);
        let reaches = std::iter::once(DVec3::ZERO)
            .chain(mesh.neighbours(fragment).map(|(_, link)| link.reach));
        mesh.surroundings(fragment).zip(reaches).map(|((cell, share), reach)| {
            let from_wall = reach - self.wall.offset;
            (
                cell,
                share * self.band.capacity(cell) * (-from_wall.dot(self.wall.normal)).max(0.0),
                from_wall,
            )
        })
    }

    /// The force on the wall, and the heat into it per time, both per area. `gas` is that of each near cell.
    #[inline(always)]
    pub(crate) fn fluxes(
        &self,
        motions: &[Velocities],
        gas: impl Fn(usize) -> (Primitive<N>, Gradient<N>),
    ) -> (DVec3, f64) {
        if self.scales == [0.0; 2] {
            return (DVec3::ZERO, 0.0);
        }
        let (Self { physics, wall, .. }, owner) = (self, self.wall.owner as usize);
        let (surface, motion) = (&physics.surfaces[owner], &motions[owner]);
        let term = |(cell, weight, from_wall): (usize, f64, DVec3)| {
            let (gas, gradient) = gas(cell);
            let (change, temperature) = (gradient.over(from_wall), gas.temperature(physics));
            let (height, near) =
                ((-from_wall.dot(wall.normal)).max(0.0), &self.band.mesh.cells[cell]);
            // The mean slope holds at half the height, and the gradient at the skew beyond the cell.
            let bend = height
                / (height - 2.0 * near.skew.dot(wall.normal))
                    .max(0.5 * height)
                    .max(f64::MIN_POSITIVE);
            let leans = near.wall_area > 0.0;
            // Motion with the body, turning included, shears nothing.
            let slip = gas.vector() - surface.velocity(motion, wall.lever + from_wall);
            let shear = slip
                + (slip - change.vector() + motion.angular.cross(from_wall))
                    * if leans { 1.0 } else { bend };
            let warming = temperature
                * (change[PRESSURE] / gas[PRESSURE] - change.moles(physics) / gas.moles(physics));
            let excess = surface
                .temperature
                .map_or(0.0, |wall| temperature - wall + (temperature - wall - warming) * bend);
            weight * Values([shear.x, shear.y, shear.z, excess])
        };
        let sums: Values<4> = self.cells().map(term).sum();
        let (shear, warming) = (self.scales[0] * sums.three(0), self.scales[1] * sums[3]);
        let friction = shear + shear.dot(wall.normal) / 3.0 * wall.normal;
        (f64::from(surface.sticks) * friction, self.conduction * warming)
    }
}
