//! `Energy` patches, which add a given amount to the gas in a region.

use gas_model::GasState as State;
use gas_model::internal::{Composition, Gases, Parcel};
use glam::DVec3;
use phi_map::{Block, Grid, Node};

use crate::coverage::Coverage;
use crate::diagnostic::{CaseError, Result};
use crate::expression::Expression;
use crate::gas::NamedGases;
use crate::recipe::Recipe;
use crate::region::Region;
use crate::sampling::{cell_at, lattice, parts};
use crate::syntax::{Site, Value};

/// Samples along each axis of the part of a cell that the region's bounds cover, by the number of axes.
const SAMPLES: [usize; 3] = [256, 24, 8];

/// Energy and mass that are spread evenly over the gas in a region.
#[derive(Clone, Debug)]
pub struct Charge {
    region: Region,
    /// Of the part of the region that is on the grid.
    bounds: [DVec3; 2],
    /// Mass, then energy.
    amounts: [f64; 2],
    /// Of that mass.
    composition: Composition,
    /// About that of the gas that gets them, and at least that of a cell.
    volume: f64,
    site: Site,
}

impl Charge {
    pub(crate) fn read(value: Value<'_>, grid: &Grid, gases: &NamedGases) -> Result<Self> {
        let fields = value.arguments(&["inside", "energy", "mass", "gas"])?;
        let inside = fields.required("inside")?;
        let region = Region::read(inside, grid.dimensions())?;
        let (bounds, volume) =
            (region.bounds_within(grid.bounds()), Coverage::new(region, grid).volume());
        if volume <= 0.0 {
            let help =
                "it may be far smaller than a cell, but needs a size and must lie on the grid";
            return Err(inside.error("this region covers no part of the grid").help(help));
        }
        let middle = bounds[0].midpoint(bounds[1]);
        let mass = fields.optional("mass", Value::non_negative)?.unwrap_or(0.0);
        let recipe = |value: Value<'_>| match fields.get("mass") {
            Some(_) => {
                Recipe::read(value, gases, |fraction| fraction.number().map(Expression::Constant))
            }
            None => Err(value.error("none of this gas would be added").help("give its `mass`")),
        };
        Ok(Self {
            composition: fields.optional("gas", recipe)?.unwrap_or_default().at(&[]),
            amounts: [mass, fields.required("energy")?.non_negative()?],
            volume: (volume * grid.girth(middle, 0.0)).max(grid.cell_volume(cell_at(grid, middle))),
            site: value.site(),
            region,
            bounds,
        })
    }

    /// The nodes whose cells it may reach into.
    pub fn nodes(&self, grid: &Grid) -> Block {
        Block {
            start: cell_at(grid, self.bounds[0]),
            end: cell_at(grid, self.bounds[1]).map(|index| index + 1),
        }
    }

    /// A bound on the volume that it covers.
    pub fn largest_volume(&self, grid: &Grid) -> f64 {
        let [low, high] = self.bounds;
        (high - low).to_array()[..grid.dimensions()].iter().product::<f64>() * grid.girth(high, 0.0)
    }

    /// The volume that it covers of some gas in the cell at `node`. That has this `volume`, and `holds`
    /// the points at some offsets from the node.
    pub fn overlap(
        &self,
        grid: &Grid,
        node: Node,
        volume: f64,
        holds: impl Fn(DVec3) -> bool,
    ) -> f64 {
        let (center, half) = (grid.position(node), 0.5 * grid.widths(node));
        let corner = |bits: u8| {
            center
                + half * DVec3::from([1, 2, 4].map(|bit| if bits & bit == 0 { -1.0 } else { 1.0 }))
        };
        if (0..1 << grid.dimensions()).all(|bits| self.region.contains(corner(bits))) {
            return volume;
        }
        let [low, high] = [self.bounds[0].max(center - half), self.bounds[1].min(center + half)];
        if low.cmpgt(high).any() || !self.region.contains(self.region.deepest([low, high])) {
            return 0.0;
        }
        let along = [0, 1, 2].map(|axis| {
            parts(
                low[axis],
                high[axis],
                if axis < grid.dimensions() { SAMPLES[grid.dimensions() - 1] } else { 0 },
            )
        });
        let inside =
            lattice(grid, &along).filter(|&(at, _)| self.region.contains(at) && holds(at - center));
        inside.map(|(_, volume)| volume).sum::<f64>().min(volume)
    }

    /// The mistake to report if its region holds no gas.
    pub fn lacks_gas(&self) -> CaseError {
        self.site.value().error("this region holds no gas, as bodies fill it")
    }

    /// A point in it.
    pub(crate) fn middle(&self) -> DVec3 {
        self.region.deepest(self.bounds)
    }

    /// About what it makes of the `parcel` at `point`.
    pub(crate) fn roughly_on(&self, gases: &Gases, point: DVec3, parcel: Parcel) -> Parcel {
        if self.region.contains(point) {
            self.added_to(gases, parcel, [1.0, self.volume])
        } else {
            parcel
        }
    }

    /// The `parcel` once this `volume` of it has had a `share` of the mass and the energy. It keeps its
    /// momentum.
    pub fn added_to(&self, gases: &Gases, parcel: Parcel, [share, volume]: [f64; 2]) -> Parcel {
        let (Parcel { state, composition: old }, [mass, energy]) =
            (parcel, self.amounts.map(|amount| amount * share / volume));
        let density = state.density + mass;
        let velocity = state.density / density * state.velocity;
        let braking = 0.5 * mass * state.velocity.dot(velocity);

        // Fractions are shared by mass, and capacities by moles.
        let moles = [
            state.density * gases.gas_constant(&old),
            mass * gases.gas_constant(&self.composition),
        ];
        let swell = moles[1] / (moles[0] + moles[1])
            * (self.composition.excess_capacity - old.excess_capacity);
        let fraction = |gas: usize| {
            old.fractions[gas]
                + mass / density * (self.composition.fractions[gas] - old.fractions[gas])
        };
        let composition = Composition {
            fractions: std::array::from_fn(fraction),
            excess_capacity: old.excess_capacity + swell,
        };
        let rise = (gases.gamma(composition.excess_capacity) - 1.0)
            * (energy + braking - swell * state.pressure);
        Parcel { state: State::new(density, velocity, state.pressure + rise), composition }
    }
}
