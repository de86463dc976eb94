//! An edge that opens into gas at rest. Gas leaves as a jet at the pressure out there, and comes in
//! without loss. Either way it chokes at the speed of sound.

use glam::DVec3;

use crate::GasState;
use crate::mixture::{Gases, Parcel};
use crate::riemann::Side;

/// Newton's method ends with a step of this share, after which the error is about its square.
const LAST_STEP: f64 = 1e-7;
const MOST_STEPS: usize = 50;

/// The gas at an edge with the unit normal `outward`, between that `inside` and the `still` gas
/// beyond. One wave leads to it from `inside`.
#[inline]
pub(crate) fn at_opening(gases: &Gases, parcels: [Parcel; 2], outward: DVec3) -> Parcel {
    let [inner, Side { state: still, gamma, c }] = parcels.map(|parcel| Side::new(gases, parcel));
    let (inside, speed) = (inner.state, inner.state.velocity.dot(outward));
    if speed >= inner.front(still.pressure) {
        return parcels[0];
    }
    let leaving = speed - inner.push(still.pressure).0;
    if leaving >= 0.0 {
        let choked = inner.choked(leaving, outward).filter(|_| still.pressure < inside.pressure);
        return parcels[0]
            .with(choked.unwrap_or_else(|| inner.behind(still.pressure, leaving, outward)));
    }
    let expanded = |entering: f64| {
        let cooling = 1.0 - 0.5 * (gamma - 1.0) * (entering / c).powi(2);
        let thinning = cooling.powf((gamma - 1.0).recip());
        let pressure = still.pressure * thinning * cooling;
        GasState::new(still.density * thinning, -entering * outward, pressure)
    };
    let sonic = c * (2.0 / (gamma + 1.0)).sqrt();
    let mut entering = sonic.min(-leaving);
    for _ in 0..MOST_STEPS {
        let GasState { density, pressure, .. } = expanded(entering);
        let (push, slope) = inner.push(pressure);
        let step = (push - speed - entering) / (1.0 + slope * density * entering);
        let before = entering;
        entering = (entering + step).clamp(0.0, sonic);
        if (entering - before).abs() <= LAST_STEP * c {
            break;
        }
    }
    parcels[1].with(expanded(entering))
}
