//! The viscous and heat fluxes at the faces and walls of the near cells.

use gas_flow::{GasView, Process};
use gas_model::internal::{conduction, greater_diffusivity};
use glam::{DMat3, DVec3};

use crate::band::{Band, Physics};
use crate::gradient::Gradient;
use crate::lists::tabulate;
use crate::mesh::{EDGE, Link, Wall};
use crate::sweep::Exchange;
use crate::values::{Conserved, DENSITY, PRESSURE, Primitive, Values, along};

/// Two centroids count as at least this many spacings apart.
const SHORTEST_REACH: f64 = 0.25;
/// The most that a diffusivity times a stage's duration and Σ 1/Δx² may be in a fragment. The time
/// step keeps whole cells to less, but does not look at fragments.
const MOST_DIFFUSION: f64 = 0.5;

// The places in what [`diffused`] gives. The velocity keeps its own.
const VISCOSITY: usize = 0;
/// The specific internal energy of a single gas, or the temperature of a mixture.
const WARMTH: usize = 4;
/// Only of a mixture.
const CONDUCTIVITY: usize = 5;

/// What diffuses in `gas`, and how readily. Its viscosity is held to the `most` for its
/// [`greater_diffusivity`].
#[inline]
fn diffused<const N: usize>(
    physics: &Physics,
    gas: Primitive<N>,
    most: impl Fn(f64) -> f64,
) -> Values<N> {
    let temperature = gas.temperature(physics);
    let model = physics.gases.at_temperature(&gas.composition(), temperature);
    let viscosity = model.viscosity_at(temperature).min(most(greater_diffusivity(&model)));
    let mut values =
        Values::new(viscosity, gas.vector(), gas[PRESSURE] / ((model.gamma - 1.0) * gas[DENSITY]));
    if Values::<N>::IS_MIXED {
        (values[WARMTH], values[CONDUCTIVITY]) = (temperature, viscosity * conduction(&model));
    }
    values
}

/// The gas of a band that has been refreshed, in a stage of diffusion.
pub(crate) struct Diffusion<'a, const N: usize> {
    band: &'a Band<N>,
    physics: &'a Physics,
    gas: GasView<'a>,
    dt: f64,
    /// See [`diffused`].
    values: Vec<Values<N>>,
    gradients: Vec<Gradient<N>>,
}

impl<'a, const N: usize> Diffusion<'a, N> {
    pub(crate) fn new(band: &'a Band<N>, physics: &'a Physics, gas: GasView<'a>, dt: f64) -> Self {
        let mesh = &band.mesh;
        let values = tabulate(mesh.nodes.len(), |cell| {
            let gas = band.primitives[cell];
            diffused(physics, gas, |factor| match mesh.cells[..mesh.fragments()].get(cell) {
                Some(cell) => {
                    MOST_DIFFUSION * gas[DENSITY]
                        / (factor * cell.per_widths().length_squared() * dt)
                }
                None => f64::INFINITY,
            })
        });
        let gradients =
            tabulate(mesh.cells.len(), |cell| Gradient::fitted(mesh, cell, |at| values[at]));
        Self { band, physics, gas, dt, values, gradients }
    }

    /// What a near cell gains through `link`.
    pub(crate) fn through(&self, cell: usize, link: &Link) -> Conserved<N> {
        let (mesh, axis, own) = (&self.band.mesh, usize::from(link.axis), self.values[cell]);
        let (other, reach, mut gradient) = match link.to as usize {
            _ if link.to == EDGE => {
                let (inside, node) = (self.band.primitives[cell].into(), mesh.nodes[cell]);
                let beyond = self.gas.beyond(
                    [axis, link.side.into()],
                    node,
                    inside,
                    Some(Process::Diffusion),
                );
                let reach = link.sign() * mesh.cells[cell].widths * DVec3::AXES[axis];
                (
                    diffused(self.physics, beyond.into(), |_| f64::INFINITY),
                    reach,
                    self.gradients[cell],
                )
            }
            to if to < mesh.cells.len() => {
                (self.values[to], link.reach, self.mean_gradient([cell, to]))
            }
            to => (self.values[to], link.reach, self.gradients[cell]),
        };
        // Along the line between the two cells, their difference takes the gradient's place.
        let spacing = reach[axis]
            .abs()
            .max(SHORTEST_REACH * mesh.cells[cell].widths[axis].min(self.width_beyond(cell, link)));
        let direction = reach / reach.length_squared().max(spacing * spacing);
        gradient.add_outer(direction, other - own - gradient.over(reach));

        let strain = DMat3::from_cols(
            gradient.0[0].vector(),
            gradient.0[1].vector(),
            gradient.0[2].vector(),
        );
        let mut stress = strain.col(axis) + strain.row(axis);
        let beyond = if link.to == EDGE { cell } else { link.to as usize };
        let spreading = self.spreading(cell).midpoint(self.spreading(beyond));
        stress[axis] -= 2.0 / 3.0 * (strain.diagonal().element_sum() + spreading);
        // The harmonic mean keeps to the bound on a fragment's viscosity, within a factor of two.
        let mean = |index: usize| 2.0 / (own[index].recip() + other[index].recip());
        let (gas, viscosity) = (&self.physics.gases.ambient, mean(VISCOSITY));
        let conducts = if Values::<N>::IS_MIXED {
            mean(CONDUCTIVITY) / viscosity
        } else {
            gas.gamma / gas.prandtl
        };
        let energy =
            stress.dot(own.vector().midpoint(other.vector())) + conducts * gradient.0[axis][WARMTH];
        link.sign() * link.area * self.dt * viscosity * Values::new(0.0, stress, energy)
    }

    /// What a near cell of a revolved grid gains by the stress on the flanks of its ring.
    pub(crate) fn on_flanks(&self, cell: usize) -> Conserved<N> {
        let (mesh, mut gain) = (&self.band.mesh, Conserved::ZERO);
        if let Some(symmetry) = mesh.grid().symmetry() {
            let (spreading, Gradient(slopes)) = (self.spreading(cell), self.gradients[cell]);
            let divergence = spreading + (0..3).map(|axis| slopes[axis][along(axis)]).sum::<f64>();
            let strain = 2.0 * spreading / symmetry.curved_directions() - 2.0 / 3.0 * divergence;
            gain[along(mesh.grid().dimensions() - 1)] =
                -self.dt * mesh.cells[cell].hoop_area * self.values[cell][VISCOSITY] * strain;
        }
        gain
    }

    /// The part of the divergence in any `cell` that a symmetry adds.
    #[inline]
    fn spreading(&self, cell: usize) -> f64 {
        let radial = self.band.mesh.grid().dimensions() - 1;
        self.band.mesh.spread(cell, radial) * self.values[cell][along(radial)]
    }

    fn width_beyond(&self, cell: usize, link: &Link) -> f64 {
        let (mesh, axis) = (&self.band.mesh, usize::from(link.axis));
        mesh.grid().axes()[axis].width(mesh.nodes[cell][axis] + link.sign() as i32)
    }

    fn mean_gradient(&self, cells: [usize; 2]) -> Gradient<N> {
        let (volumes, mut mean) = (cells.map(|cell| self.band.capacity(cell)), Gradient::default());
        (0..2).for_each(|end| {
            mean.add(volumes[end] / (volumes[0] + volumes[1]), &self.gradients[cells[end]])
        });
        mean
    }

    pub(crate) fn exchange(&self, wall: &Wall) -> Exchange<N> {
        let (band, owner) = (self.band, wall.owner as usize);
        let (friction, heat) = band
            .wall_layer(self.physics, wall, self.dt)
            .fluxes(&band.motions, |cell| band.linear_gas(cell));
        let velocity = self.physics.surfaces[owner].velocity(&band.motions[owner], wall.lever);
        let scale = wall.area * self.dt;
        Exchange {
            impulse: scale * friction,
            energy: scale * (friction.dot(velocity) + heat),
            passed: Values::ZERO,
        }
    }
}
