//! The flux written out with matrices, one face at a time: the oracle for the vector code.

use std::array::from_fn;

use crate::{EPSILON, reconstruct};

/// The flux through the face in the middle of six nodes that lie along the first momentum's axis.
///
/// Slow and literal: it agrees with [`crate::FluxStream`] to round-off and shares no formula with it.
pub fn reference_flux<const N: usize>(gamma: f64, nodes: [[f64; N]; 6]) -> [f64; N] {
    let gas = nodes.map(|node| Gas::from_conserved(gamma, node));
    let mean = Gas::<N> {
        gamma,
        density: 0.5 * (gas[2].density + gas[3].density),
        velocity: from_fn(|m| 0.5 * (gas[2].velocity[m] + gas[3].velocity[m])),
        pressure: 0.5 * (gas[2].pressure + gas[3].pressure),
    };
    let epsilon = EPSILON * (mean.density * mean.sound_speed()).powi(2);
    let fluxes: [[f64; N]; 6] = from_fn(|i| gas[i].flux(nodes[i]));
    let mut flux = [0.0; N];
    for field in 0..N {
        let (left, right) = mean.eigenvectors(field);
        let project = |vector: &[f64; N]| (0..N).map(|m| left[m] * vector[m]).sum::<f64>();
        let speed = gas.iter().map(|gas| gas.eigenvalue(field).abs()).fold(0.0, f64::max);
        let split =
            |i: usize, sign: f64| 0.5 * (project(&fluxes[i]) + sign * speed * project(&nodes[i]));
        let forward = reconstruct(from_fn(|i| split(i, 1.0)), epsilon);
        let backward = reconstruct(from_fn(|i| split(5 - i, -1.0)), epsilon);
        for m in 0..N {
            flux[m] += right[m] * (forward + backward);
        }
    }
    flux
}

struct Gas<const N: usize> {
    gamma: f64,
    density: f64,
    /// Indexed like the momenta, so the first and last entries are 0.
    velocity: [f64; N],
    pressure: f64,
}

impl<const N: usize> Gas<N> {
    fn from_conserved(gamma: f64, node: [f64; N]) -> Self {
        let velocity = from_fn(|m| if m == 0 || m == N - 1 { 0.0 } else { node[m] / node[0] });
        let mut gas = Self { gamma, density: node[0], velocity, pressure: 0.0 };
        gas.pressure = (gamma - 1.0) * (node[N - 1] - node[0] * gas.kinetic());
        gas
    }

    fn kinetic(&self) -> f64 {
        0.5 * self.velocity.iter().map(|v| v * v).sum::<f64>()
    }

    fn sound_speed(&self) -> f64 {
        (self.gamma * self.pressure / self.density).sqrt()
    }

    fn flux(&self, node: [f64; N]) -> [f64; N] {
        let mut flux = node.map(|value| value * self.velocity[1]);
        flux[1] += self.pressure;
        flux[N - 1] += self.pressure * self.velocity[1];
        flux
    }

    /// Field 0 is the backward sound wave, N − 1 the forward one, 1 entropy, and the rest shear.
    fn direction(field: usize) -> f64 {
        f64::from(field == N - 1) - f64::from(field == 0)
    }

    fn eigenvalue(&self, field: usize) -> f64 {
        self.velocity[1] + Self::direction(field) * self.sound_speed()
    }

    /// The left and right eigenvectors, scaled so that the field has the units of density.
    fn eigenvectors(&self, field: usize) -> ([f64; N], [f64; N]) {
        let (c, u, sign) = (self.sound_speed(), self.velocity[1], Self::direction(field));
        let b = (self.gamma - 1.0) / (c * c);
        let mut compression = self.velocity.map(|v| -b * v);
        (compression[0], compression[N - 1]) = (b * self.kinetic(), b);
        let mut carried = self.velocity;
        (carried[0], carried[N - 1]) = (1.0, self.kinetic());

        let (mut left, mut right) = ([0.0; N], [0.0; N]);
        if sign != 0.0 {
            (left, right) = (compression.map(|x| 0.5 * x), carried);
            left[0] -= 0.5 * sign * u / c;
            left[1] += 0.5 * sign / c;
            right[1] += sign * c;
            right[N - 1] += 1.0 / b + sign * u * c;
        } else if field == 1 {
            (left, right) = (compression.map(|x| -x), carried);
            left[0] += 1.0;
        } else {
            (left[0], left[field]) = (-self.velocity[field] / c, 1.0 / c);
            (right[field], right[N - 1]) = (c, c * self.velocity[field]);
        }
        (left, right)
    }
}
