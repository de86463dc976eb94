//! Several perfect gases at one pressure and one velocity.
//!
//! A contact between gases of different γ rings if γ is worked out from the mass fractions. So
//! 1/(γ − 1) is carried along beside them, after Abgrall (J. Comput. Phys. 125, 1996) and Shyue
//! (J. Comput. Phys. 142, 1998).

use std::array::from_fn;

use crate::{Gas, GasState, Viscosity};

/// How many gases there may be beside the ambient one.
pub const MOST_GASES: usize = 4;

/// A [`Composition`] as it is stored: its excess capacity, and then the mass of each gas per volume.
pub type Constituents = [f64; 1 + MOST_GASES];

/// What some gas is made of. The default is the ambient gas alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Composition {
    /// Of the mass, for each gas but the ambient one, which is the rest.
    pub fractions: [f64; MOST_GASES],
    /// By how much its *capacity* 1/(γ − 1), the internal energy per volume and pressure, exceeds that
    /// of the ambient gas.
    pub excess_capacity: f64,
}

impl Composition {
    /// That of gas with this `density`.
    #[inline]
    pub fn of([excess_capacity, masses @ ..]: Constituents, density: f64) -> Self {
        Self { fractions: masses.map(|mass| mass / density), excess_capacity }
    }

    /// The inverse of [`Self::of`].
    #[inline]
    pub fn constituents(&self, density: f64) -> Constituents {
        let [a, b, c, d] = self.fractions.map(|fraction| fraction * density);
        [self.excess_capacity, a, b, c, d]
    }

    /// The mass fraction of the ambient gas.
    #[inline]
    pub fn rest(&self) -> f64 {
        1.0 - self.fractions.iter().sum::<f64>()
    }

    /// The fractions without the round-off that takes them out of [0, 1].
    #[inline]
    pub fn bounded_fractions(&self) -> [f64; MOST_GASES] {
        let positive = self.fractions.map(|fraction| fraction.max(0.0));
        let total = positive.iter().sum::<f64>().max(1.0);
        positive.map(|fraction| fraction / total)
    }
}

/// The gas at one point, and what it is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Parcel {
    /// Of all its gases together.
    pub state: GasState,
    /// See [`Composition`].
    pub composition: Composition,
}

impl Parcel {
    /// The same stuff in another `state`.
    #[inline]
    #[must_use]
    pub fn with(self, state: GasState) -> Self {
        Self { state, ..self }
    }
}

/// The ambient gas in that state.
impl From<GasState> for Parcel {
    #[inline]
    fn from(state: GasState) -> Self {
        Self { state, composition: Composition::default() }
    }
}

/// The ambient gas, and any others. Either all are viscous or none is.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Gases {
    /// The one that makes up what the others leave.
    pub ambient: Gas,
    others: [Gas; MOST_GASES],
    count: usize,
}

impl Gases {
    /// `None` if there are more than [`MOST_GASES`] `others`.
    pub fn new(ambient: Gas, others: &[Gas]) -> Option<Self> {
        let mut gases = Self { ambient, count: others.len(), ..Self::default() };
        gases.others.get_mut(..others.len())?.copy_from_slice(others);
        Some(gases)
    }

    /// All but the ambient one.
    #[inline]
    pub fn others(&self) -> &[Gas] {
        &self.others[..self.count]
    }

    /// How many of the [`Constituents`] are in use: none for the ambient gas alone.
    #[inline]
    pub fn constituents(&self) -> usize {
        self.count + self.count.min(1)
    }

    /// Each gas with its mass fraction.
    #[inline]
    fn shares(&self, composition: &Composition) -> impl Iterator<Item = (&Gas, f64)> {
        let others = self.others().iter().zip(composition.fractions);
        others.chain([(&self.ambient, composition.rest())])
    }

    /// The gases in these mass `fractions`, all at one temperature.
    pub fn mixed(&self, fractions: [f64; MOST_GASES]) -> Composition {
        let unknown = Composition { fractions, excess_capacity: 0.0 };
        let total = self.gas_constant(&unknown);
        let excess = |(gas, fraction): (&Gas, f64)| {
            fraction * gas.gas_constant / total * self.excess_capacity_of(gas)
        };
        Composition { fractions, excess_capacity: self.shares(&unknown).map(excess).sum() }
    }

    fn excess_capacity_of(&self, gas: &Gas) -> f64 {
        capacity(gas) - capacity(&self.ambient)
    }

    /// The least and the greatest excess capacity of any mixture.
    pub fn excess_capacities(&self) -> [f64; 2] {
        let each = self.others().iter().map(|gas| self.excess_capacity_of(gas));
        each.fold([0.0; 2], |[low, high], excess| [excess.min(low), excess.max(high)])
    }

    /// The gas constant of each but the ambient one, over that one's. It is 1 for those not in use.
    pub fn relative_gas_constants(&self) -> [f64; MOST_GASES] {
        let ratio = |gas: &Gas| gas.gas_constant / self.ambient.gas_constant;
        from_fn(|index| self.others().get(index).map_or(1.0, ratio))
    }

    /// The ratio of heat capacities of a mixture with this `excess_capacity`.
    #[inline]
    pub fn gamma(&self, excess_capacity: f64) -> f64 {
        match excess_capacity {
            0.0 => self.ambient.gamma,
            _ => 1.0 + (capacity(&self.ambient) + excess_capacity).recip(),
        }
    }

    /// That of a mixture, in energy per mass and temperature.
    #[inline]
    pub fn gas_constant(&self, composition: &Composition) -> f64 {
        self.shares(composition).map(|(gas, fraction)| fraction * gas.gas_constant).sum()
    }

    /// The perfect gas that `parcel` behaves as.
    #[inline]
    pub fn of(&self, Parcel { state, composition }: &Parcel) -> Gas {
        if self.count == 0 {
            return self.ambient;
        }
        let temperature = state.pressure / (state.density * self.gas_constant(composition));
        self.at_temperature(composition, temperature)
    }

    /// The perfect gas that a mixture behaves as near this `temperature`. Viscosity and conductivity
    /// are the means of [`mixing_weight`].
    pub fn at_temperature(&self, composition: &Composition, temperature: f64) -> Gas {
        if self.count == 0 {
            return self.ambient;
        }
        let (gamma, gas_constant) =
            (self.gamma(composition.excess_capacity), self.gas_constant(composition));
        let mut mixed = Gas { gamma, gas_constant, ..self.ambient };
        if mixed.is_viscous() {
            let (mut total, mut viscosity, mut conductivity) = (0.0, 0.0, 0.0);
            for (gas, fraction) in self.shares(composition) {
                let weight = fraction.max(0.0) * mixing_weight(gas);
                let part = weight * gas.viscosity_at(temperature);
                (total, viscosity) = (total + weight, viscosity + part);
                conductivity += part * conduction(gas);
            }
            mixed.prandtl *= conduction(&mixed) * viscosity / conductivity;
            mixed.viscosity = Viscosity::Constant(viscosity / total);
        }
        mixed
    }
}

/// 1/(γ − 1).
#[inline]
pub fn capacity(gas: &Gas) -> f64 {
    (gas.gamma - 1.0).recip()
}

/// The conductivity over the viscosity.
#[inline]
pub fn conduction(gas: &Gas) -> f64 {
    gas.gamma * gas.gas_constant / (gas.gamma - 1.0) / gas.prandtl
}

/// What a unit of its mass counts for in a mixture's viscosity, by the rule of Herning and Zipperer
/// (1936): its moles times the root of its molar mass.
#[inline]
pub fn mixing_weight(gas: &Gas) -> f64 {
    gas.gas_constant.sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn air_and_helium() -> Gases {
        let air = Gas { viscosity: Viscosity::Constant(1.85e-5), ..Gas::default() };
        let viscosity = Viscosity::Constant(1.99e-5);
        let helium = Gas { gamma: 5.0 / 3.0, gas_constant: 2077.1, prandtl: 0.67, viscosity };
        Gases::new(air, &[helium]).unwrap()
    }

    #[test]
    fn heat_capacities_add_by_mass() {
        let gases = air_and_helium();
        let gas = gases.at_temperature(&gases.mixed([0.72, 0.0, 0.0, 0.0]), 288.0);
        let at_constant_volume = 0.72 * 1.5 * 2077.1 + 0.28 * 2.5 * 287.058;
        let at_constant_pressure = 0.72 * 2.5 * 2077.1 + 0.28 * 3.5 * 287.058;
        assert!((gas.gamma - at_constant_pressure / at_constant_volume).abs() < 1e-14);
        assert!((gas.gas_constant - (at_constant_pressure - at_constant_volume)).abs() < 1e-11);
    }

    #[test]
    fn a_pure_gas_keeps_its_laws() {
        let gases = air_and_helium();
        for (fraction, pure) in [(0.0, gases.ambient), (1.0, gases.others()[0])] {
            let gas = gases.at_temperature(&gases.mixed([fraction, 0.0, 0.0, 0.0]), 300.0);
            let laws =
                |gas: Gas| [gas.gamma, gas.gas_constant, gas.prandtl, gas.viscosity_at(300.0)];
            for (found, exact) in laws(gas).into_iter().zip(laws(pure)) {
                assert!((found / exact - 1.0).abs() < 1e-14, "{found} for {exact}");
            }
        }
    }
}
