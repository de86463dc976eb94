//! The near cells' part in a sweep: MUSCL–Hancock along one axis.
//!
//! One sweep sees only its own axis's part of a wall, and gas that slides along the wall seems to
//! run into it. So a wall lets that gas pass into the fragment's [ledger](crate::ledger). Over all
//! axes this adds up to the gas that the wall's motion sweeps over, and to none at a wall at rest.

use gas_flow::{GasView, Process};
use gas_model::internal::Parcel;
use glam::DVec3;

use crate::band::{Band, Physics};
use crate::gradient::{extrapolated, limited_slope};
use crate::lists::refill;
use crate::mesh::{EDGE, Link, Wall};
use crate::mixture::MASSES;
use crate::riemann::{adiabatic_mean, euler_flux, face_flux, reflected_rise, softened};
use crate::values::{Conserved, DENSITY, ENERGY, MASS, PRESSURE, Primitive, along};

/// A wall may turn back this share of the speed that it stops in a sweep, and up to 1 would be stable.
/// Gas with a slope needs that: a softer wall leans on a wave that is extrapolated from downwind.
const OVERSHOOT: f64 = 0.5;

/// The gas of a band that has been refreshed, on its way through a sweep.
#[derive(Clone, Copy)]
pub(crate) struct Sweep<'a, const N: usize> {
    pub(crate) band: &'a Band<N>,
    pub(crate) physics: &'a Physics,
    pub(crate) gas: GasView<'a>,
    pub(crate) axis: usize,
    pub(crate) dt: f64,
    /// How far ahead in time the fluxes are taken: half of `dt`, or none in a Runge–Kutta stage.
    pub(crate) lead: f64,
    /// Whether it is of first order, to keep the gas positive.
    pub(crate) careful: bool,
}

/// What a stage brings a fragment.
#[derive(Clone, Copy, Default)]
pub(crate) struct Budget<const N: usize> {
    pub(crate) gain: Conserved<N>,
    /// The mass that has come in through the domain's edges.
    pub(crate) inflow: f64,
}

/// What a stage does at a wall.
#[derive(Clone, Copy, Default)]
pub(crate) struct Exchange<const N: usize> {
    /// On the wall.
    pub(crate) impulse: DVec3,
    /// What the gas loses in work and heat.
    pub(crate) energy: f64,
    pub(crate) passed: Conserved<N>,
}

impl<const N: usize> Sweep<'_, N> {
    /// The change of the `gas` in `cell` by [`Self::lead`], if it has this `slope` along the axis.
    #[inline(always)]
    fn evolution(&self, cell: usize, gas: Primitive<N>, slope: Primitive<N>) -> Primitive<N> {
        let (normal, gravity) = (along(self.axis), self.physics.gravity[self.axis]);
        let mut rate = -gas[normal] * slope;
        let divergence = slope[normal] + self.band.mesh.spread(cell, self.axis) * gas[normal];
        (MASSES..N).chain([DENSITY]).for_each(|mass| rate[mass] -= gas[mass] * divergence);
        rate[normal] += gravity - slope[PRESSURE] / gas[DENSITY];
        rate[PRESSURE] -= gas.gamma(self.physics) * gas[PRESSURE] * divergence;
        self.lead * rate
    }

    /// The gas at `offset` from the centroid of a near cell, at the time of the fluxes.
    #[inline(always)]
    fn traced(&self, cell: usize, offset: DVec3) -> Primitive<N> {
        let (gas, gradient) = (self.band.primitives[cell], &self.band.gradients[cell]);
        if self.careful {
            return gas;
        }
        extrapolated(
            self.physics,
            gas,
            self.evolution(cell, gas, gradient.0[self.axis]) + gradient.over(offset),
        )
    }

    /// The flux through a face of a whole cell, from its [stencil](crate::mesh::Given::stencils).
    pub(crate) fn given_flux(&self, stencil: [u32; 4]) -> Conserved<N> {
        let [before, low, high, after] = stencil;
        let at_edge = |row: [u32; 3], side: usize| {
            let (cell, mesh) = (row[1] as usize, &self.band.mesh);
            let width = mesh.grid().axes()[self.axis].width(mesh.nodes[cell][self.axis]);
            self.at_edge(cell, side, self.at_face(row, side), [-0.5, 0.5][side] * width)
        };
        let sides = match (low, high) {
            (EDGE, _) => at_edge([after, high, low], 0),
            (_, EDGE) => at_edge([before, low, high], 1),
            _ => [self.at_face([before, low, high], 1), self.at_face([after, high, low], 0)],
        };
        self.flux(sides)
    }

    /// Between the gas on the low and the high side of a face.
    #[inline(always)]
    fn flux(&self, sides: [Primitive<N>; 2]) -> Conserved<N> {
        let (gamma, is_unsplit) = (self.physics.gases.ambient.gamma, self.lead == 0.0);
        let sides = if is_unsplit { softened(gamma, self.axis, sides) } else { sides };
        face_flux(self.physics, self.axis, sides, self.careful)
    }

    /// The gas on the low and the high side of the edge at a `side` of `cell`. That `inside` has been
    /// traced over `distance` along the axis.
    fn at_edge(
        &self,
        cell: usize,
        side: usize,
        inside: Primitive<N>,
        distance: f64,
    ) -> [Primitive<N>; 2] {
        let (node, mut source) = (self.band.mesh.nodes[cell], Parcel::from(inside));
        // Gas that enters an open edge must not come from a slope inside, or it would feed on itself.
        if !self.gas.is_wall(self.axis, side) {
            source = self.band.primitives[cell].into();
            source.state = source.state.sunk_by(self.physics.gravity[self.axis] * distance);
        }
        let outside = self.gas.beyond([self.axis, side], node, source, None).into();
        if side == 0 { [outside, inside] } else { [inside, outside] }
    }

    /// The gas at a whole face of the cell `own`, which lies between the cells `behind` and `ahead`.
    #[inline(always)]
    fn at_face(&self, [behind, own, ahead]: [u32; 3], side: usize) -> Primitive<N> {
        let (mesh, axis, own, sign) = (&self.band.mesh, self.axis, own as usize, [-1.0, 1.0][side]);
        if let Some(cell) = mesh.cells.get(own) {
            return self.traced(own, 0.5 * sign * cell.widths * DVec3::AXES[axis] - cell.centroid);
        }
        let (gas, node, line) =
            (self.band.primitives[own], mesh.nodes[own], &mesh.grid().axes()[axis]);
        if self.careful {
            return gas;
        }
        let beside = |cell: u32, side: usize| match cell {
            EDGE => self
                .gas
                .beyond([axis, side], node, gas.into(), Some(Process::Convection { axis }))
                .into(),
            _ => self.band.primitives[cell as usize],
        };
        let width = line.width(node[axis]);
        let span = width + line.width(node[axis] - 1).midpoint(line.width(node[axis] + 1));
        let row = [beside(behind, 1 - side), gas, beside(ahead, side)];
        let slope = limited_slope(self.physics, row, sign * span, width);
        extrapolated(
            self.physics,
            gas,
            self.evolution(own, gas, slope) + 0.5 * sign * width * slope,
        )
    }

    /// Adds what the sweep brings a fragment through its links, on the flanks of its ring and by gravity.
    pub(crate) fn add_to_budget(&self, mut budget: Budget<N>, fragment: usize) -> Budget<N> {
        let (band, axis) = (self.band, self.axis);
        for link in band.mesh.links(fragment).iter().filter(|link| usize::from(link.axis) == axis) {
            let inside = self.traced(fragment, link.to_face);
            let flux = if link.to == EDGE {
                self.through_edge(fragment, link, inside)
            } else {
                let outside = self.traced(link.to as usize, link.to_face - link.reach);
                let sides = if link.side == 0 { [outside, inside] } else { [inside, outside] };
                self.flux(sides)
            };
            let gain = -link.sign() * link.area * self.dt * flux;
            budget.gain += gain;
            budget.inflow += if link.to == EDGE { gain[MASS] } else { 0.0 };
        }
        if band.mesh.grid().symmetry_along(axis).is_some() {
            let pressure = self.traced(fragment, DVec3::ZERO)[PRESSURE];
            budget.gain[along(axis)] += self.dt * band.mesh.cells[fragment].hoop_area * pressure;
        }
        if self.physics.gravity[axis] != 0.0 {
            let gas = self.traced(fragment, DVec3::ZERO);
            let impulse = self.dt
                * self.physics.gravity[axis]
                * band.accounts[fragment].weighing_volume()
                * gas[DENSITY];
            budget.gain[along(axis)] += impulse;
            budget.gain[ENERGY] += impulse * gas[along(axis)];
        }
        budget
    }

    /// A sliver between a wall and an open edge has no neighbour that could steady it. As far as it
    /// is too thin for the sweep, the edge moves with that wall.
    fn through_edge(&self, fragment: usize, link: &Link, inside: Primitive<N>) -> Conserved<N> {
        let (physics, walls) = (self.physics, self.band.mesh.walls_of(fragment));
        let sides = self.at_edge(fragment, link.side.into(), inside, link.to_face[self.axis]);
        let flux = face_flux(physics, self.axis, sides, self.careful);
        let firmness = self.band.firmness(fragment, inside.sound_speed(physics), self.dt);
        let Some(wall) = walls.iter().max_by(|a, b| a.area.total_cmp(&b.area)) else { return flux };
        let sliding =
            inside.with_vector(inside.vector() - self.band.approach(wall, inside) * wall.normal);
        firmness * flux
            + (1.0 - firmness) * euler_flux(sliding, sliding.conserved(physics), self.axis)
    }

    pub(crate) fn add_to_exchange(&self, sum: Exchange<N>, wall: &Wall) -> Exchange<N> {
        let (band, axis, physics) = (self.band, self.axis, self.physics);
        let (fragment, seen) = (wall.fragment as usize, wall.area * wall.normal[axis] * self.dt);
        if seen == 0.0 {
            return sum;
        }
        let gas = self.traced(fragment, wall.offset);
        let (approach, impulse) =
            (band.approach(wall, gas), seen * band.wall_pressure(physics, wall, gas, self.dt));
        let sliding = gas[along(axis)] - approach * wall.normal[axis];
        let speed = wall.velocity(&band.motions[wall.owner as usize])[axis];
        let mut passed = seen * sliding * gas.conserved(physics);
        passed[ENERGY] += impulse * (sliding - speed);
        Exchange {
            impulse: sum.impulse + impulse * DVec3::AXES[axis],
            energy: sum.energy + impulse * speed,
            passed: sum.passed + passed,
        }
    }
}

impl<const N: usize> Band<N> {
    /// The speed at which `gas` runs into `wall`.
    #[inline(always)]
    pub(crate) fn approach(&self, wall: &Wall, gas: Primitive<N>) -> f64 {
        (gas.vector() - wall.velocity(&self.motions[wall.owner as usize])).dot(wall.normal)
    }

    /// The share of `dt` before a wave of this `speed` from a fragment's wall has crossed its gap.
    /// Only so long does the wall feel the gas's impedance.
    #[inline(always)]
    pub(crate) fn firmness(&self, fragment: usize, speed: f64, dt: f64) -> f64 {
        let allowance = 1.0 + OVERSHOOT * self.mesh.cells[fragment].slope_share;
        (allowance * self.depths[fragment] / (speed * dt)).min(1.0)
    }

    /// The mean pressure over `dt` of `gas` on `wall`. Where that is not firm, the gap is a spring.
    #[inline(always)]
    pub(crate) fn wall_pressure(
        &self,
        physics: &Physics,
        wall: &Wall,
        gas: Primitive<N>,
        dt: f64,
    ) -> f64 {
        let (fragment, approach, c) =
            (wall.fragment as usize, self.approach(wall, gas), gas.sound_speed(physics));
        let (gamma, firmness) =
            (gas.gamma(physics), self.firmness(fragment, c + approach.abs(), dt));
        let pressure = gas[PRESSURE] + firmness * reflected_rise(gamma, gas, c, approach);
        pressure * adiabatic_mean(gamma, (1.0 - firmness) * dt * self.widening[fragment])
    }

    /// Sets [`Self::widening`] from [`Self::motions`], in a band that has been refreshed.
    pub(crate) fn find_widening(&mut self) {
        let Self { mesh, motions, depths, primitives, widening, .. } = self;
        refill(widening, mesh.fragments(), |fragment| {
            let motion = |owner: usize| [motions[owner].linear, motions[owner].angular];
            mesh.parting(fragment, motion, Some(primitives[fragment].vector())) / depths[fragment]
        });
    }
}
