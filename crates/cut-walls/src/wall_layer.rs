//! The friction and the heat that viscous gas gives a wall.

use glam::DVec3;
use rigid::Velocities;

use crate::band::{Band, Physics};
use crate::diffusion::{MOST_DIFFUSION, greater_diffusivity};
use crate::gradient::Gradient;
use crate::mesh::Wall;
use crate::values::{DENSITY, PRESSURE, Primitive, Values};

/// The gas around a wall's fragment.
///
/// Each cell of it has a value and a slope, and those make a parabola with the wall's value. The
/// slope at the wall is the mean of these parabolas', weighted by volume and by the height squared.
pub(crate) struct WallLayer<'a> {
    band: &'a Band,
    physics: &'a Physics,
    wall: &'a Wall,
    /// The viscosity over the sum of the weights; 0 if nothing passes the wall.
    scale: f64,
    /// By how much the friction changes with the wall's speed.
    pub(crate) drag: f64,
}

impl Band {
    /// In a gap too thin for a stage of `dt`, the layer does no more than bring the gas to the wall's values.
    #[inline(always)]
    pub(crate) fn wall_layer<'a>(
        &'a self,
        physics: &'a Physics,
        wall: &'a Wall,
        dt: f64,
    ) -> WallLayer<'a> {
        let (surface, mut layer) = (
            &physics.surfaces[wall.owner as usize],
            WallLayer { band: self, physics, wall, scale: 0.0, drag: 0.0 },
        );
        if !physics.gas.is_viscous() || !surface.sticks && surface.temperature.is_none() {
            return layer;
        }
        let moments = |(_, weight, from_wall): (usize, f64, DVec3)| {
            weight * Values([1.0, -from_wall.dot(wall.normal)])
        };
        let Values([first, second]) = layer.cells().map(moments).sum();
        if second > 0.0 {
            let (fragment, gas) = (wall.fragment as usize, &physics.gas);
            let own = self.stock.states[fragment].primitive(gas.gamma);
            let viscosity = gas
                .viscosity_at(surface.temperature.unwrap_or_else(|| gas.temperature(&own.into())));
            let most = 4.0 * MOST_DIFFUSION * own[DENSITY] * self.depths[fragment]
                / (greater_diffusivity(physics) * dt);
            let drag = (2.0 * viscosity * first / second).min(most);
            (layer.scale, layer.drag) = (0.5 * drag / first, f64::from(surface.sticks) * drag);
        }
        layer
    }

    /// The gas of a near cell and its gradient, as of the last [`Self::refresh`].
    #[inline(always)]
    pub(crate) fn linear_gas(&self, cell: usize) -> (Primitive, Gradient) {
        (self.primitives[cell], self.gradients[cell])
    }
}

impl WallLayer<'_> {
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
        gas: impl Fn(usize) -> (Primitive, Gradient),
    ) -> (DVec3, f64) {
        if self.scale == 0.0 {
            return (DVec3::ZERO, 0.0);
        }
        let (Self { physics, wall, .. }, owner) = (self, self.wall.owner as usize);
        let (surface, motion, model) = (&physics.surfaces[owner], &motions[owner], &physics.gas);
        let term = |(cell, weight, from_wall): (usize, f64, DVec3)| {
            let (gas, gradient) = gas(cell);
            let (change, temperature) = (gradient.over(from_wall), model.temperature(&gas.into()));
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
            let warming =
                temperature * (change[PRESSURE] / gas[PRESSURE] - change[DENSITY] / gas[DENSITY]);
            let excess = surface
                .temperature
                .map_or(0.0, |wall| temperature - wall + (temperature - wall - warming) * bend);
            weight * Values([shear.x, shear.y, shear.z, excess])
        };
        let sums = self.scale * self.cells().map(term).sum::<Values<4>>();
        let friction = sums.three(0) + sums.three(0).dot(wall.normal) / 3.0 * wall.normal;
        let heat_capacity = model.gamma * model.gas_constant / (model.gamma - 1.0);
        (f64::from(surface.sticks) * friction, heat_capacity / model.prandtl * sums[3])
    }
}
