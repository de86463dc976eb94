//! The flux at one vector of faces: a central flux, plus an upwind correction for each wave.
//!
//! Every sum pairs mirror-image terms first, so a mirrored flow gives exactly the mirrored flux.

use fearless_simd::prelude::*;

use crate::projection::Projection;
use crate::reconstruction::upwind_shortfall;
use crate::simd::{Real, Vector};
use crate::window::{Stencil, Window};

/// A loop over up to five indices, written out. The compiler leaves long bodies rolled, which keeps
/// their arrays in memory and costs half as much time again.
macro_rules! unrolled {
    (for $index:ident in 0..$end:tt $body:block) => {
        unrolled!($index, $end, $body, 0 1 2 3 4)
    };
    ($index:ident, $end:tt, $body:block, $($value:literal)*) => {$(
        let $index: usize = $value;
        if $index < $end $body
    )*};
}

#[inline(always)]
pub(crate) fn weno_flux<T: Real, S: Simd, const N: usize>(
    simd: S,
    window: &Window<T, N>,
    at: &Stencil,
    projection: &Projection<T, S, N>,
) -> [Vector<T, S>; N] {
    // Each wave is made dimensionless, and halved for the flux splitting.
    let units = projection.units(projection.per_impedance * T::from_f64(0.5));
    let (mut state, mut flux) = ([units; 5], [units; 5]);
    unrolled!(for i in 0..5 {
        for m in 0..N {
            state[i][m] = window.state_step[m].get(simd, at[i + 1]);
            flux[i][m] = window.flux_step[m].get(simd, at[i + 1]);
        }
        (state[i], flux[i]) = (projection.to_waves(&state[i]), projection.to_waves(&flux[i]));
    });

    let mut waves = window.fastest(simd, at, projection.least_damping);
    unrolled!(for wave in 0..N {
        // Local Lax–Friedrichs splitting, at the wave's highest speed on the stencil.
        let (unit, damping) = (units[wave], waves[wave] * units[wave]);
        let (mut forward, mut backward) = ([unit; 4], [unit; 4]);
        for i in 0..4 {
            forward[i] = state[i][wave].mul_add(damping, flux[i][wave] * unit);
            backward[i] = state[4 - i][wave].mul_add(-damping, flux[4 - i][wave] * unit);
        }
        waves[wave] =
            upwind_shortfall::<T, S>(simd, backward) - upwind_shortfall::<T, S>(simd, forward);
    });

    let (mut result, restore_units) =
        (projection.to_state(&waves), projection.impedance * T::from_f64(1.0 / 3.0));
    for m in 0..N {
        let step = &window.flux_step[m];
        let bend = step.get(simd, at[2]) - step.get(simd, at[4]);
        let central = bend.mul_add(T::from_f64(1.0 / 12.0), window.flux[m].mean(simd, at));
        result[m] = result[m].mul_add(restore_units, central);
    }
    result
}
