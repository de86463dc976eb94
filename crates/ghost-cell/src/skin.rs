//! A body's surface, as the gas meets it.

use std::collections::HashMap;
use std::sync::Arc;

use gas_flow::{Flow, GasState, Scheme};
use glam::DVec3;
use phi_map::Block;
use rigid::{Body, BodyState};

use crate::curvature::Curvature;
use crate::quadrature::Quadrature;

/// How gas moves at a wall.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "wall condition")]
pub enum Grip {
    /// It slides along.
    #[default]
    Slip,
    /// It moves with the wall.
    NoSlip,
}

/// The conditions on a body's surface. The default is an adiabatic slip wall.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Surface {
    /// How gas moves there.
    pub grip: Grip,
    /// The wall's temperature, or `None` if it is adiabatic.
    pub temperature: Option<f64>,
}

impl Surface {
    /// A surface with these conditions.
    pub fn new(grip: Grip, temperature: Option<f64>) -> Self {
        Self { grip, temperature }
    }
}

/// What is kept about one body.
pub(crate) struct Skin {
    pub(crate) surface: Surface,
    pub(crate) quadrature: Arc<Quadrature>,
    pub(crate) periods_spanned: f64,
    /// Only gas that slides along a wall feels how it is curved.
    pub(crate) curvature: Option<Arc<Curvature>>,
    /// That of the centre of mass, during a step of the gas.
    pub(crate) acceleration: DVec3,
    pub(crate) viscous: bool,
    /// Whether the velocity goes on into the wall as a parabola rather than a line. That is more
    /// exact in smooth flow, but would overshoot at a shock.
    pub(crate) bends: bool,
    /// The body as it was last mapped.
    pub(crate) state: BodyState,
    /// The nodes within reach of the body, if this rank holds any.
    pub(crate) surroundings: Option<Block>,
    /// The mean gas on the wetted surface. It stands in where no gas can be reached.
    pub(crate) mean: GasState,
    /// The last pressure that a moving body bore beside each open edge, by axis and end.
    pub(crate) edge_pressures: [[Option<f64>; 2]; 3],
    /// Whether the ghost nodes' stencils must be built again.
    pub(crate) stale: bool,
}

impl Skin {
    pub(crate) fn for_all(flow: &Flow, bodies: &[Body], surfaces: &[Surface]) -> Vec<Self> {
        let (grid, mean) = (flow.view().partition().grid(), flow.typical_state());
        let (mut sampled, mut curved) = (HashMap::new(), HashMap::new());
        let skin = |(body, &surface): (&Body, &Surface)| {
            let (shape, key) = (body.shape(), std::ptr::from_ref(body.shape().geometry()));
            let quadrature: &Arc<_> =
                sampled.entry(key).or_insert_with(|| Arc::new(Quadrature::new(grid, shape)));
            let measure =
                || Arc::new(Curvature::new(shape, &quadrature.samples, quadrature.spacing));
            Self {
                curvature: (surface.grip == Grip::Slip)
                    .then(|| curved.entry(key).or_insert_with(measure).clone()),
                periods_spanned: quadrature.periods_spanned(grid, body),
                quadrature: quadrature.clone(),
                edge_pressures: Default::default(),
                acceleration: DVec3::ZERO,
                viscous: flow.view().gas().is_viscous(),
                bends: surface.grip == Grip::NoSlip && flow.scheme() == Scheme::LowMach,
                state: body.state(),
                surroundings: None,
                stale: true,
                surface,
                mean,
            }
        };
        bodies.iter().zip(surfaces).map(skin).collect()
    }

    /// The number of samples that may be this rank's.
    pub(crate) fn samples_here(&self) -> usize {
        if self.surroundings.is_some() { self.quadrature.samples.len() } else { 0 }
    }

    /// The wall's velocity at `lever` from the centre of mass.
    #[inline]
    pub(crate) fn velocity_at(&self, lever: DVec3) -> DVec3 {
        self.state.velocity + self.state.angular_velocity.cross(lever)
    }

    /// The part of the gas's velocity, `relative` to the wall's, that the wall stops.
    #[inline]
    pub(crate) fn stopped(&self, relative: DVec3, normal: DVec3) -> DVec3 {
        match self.surface.grip {
            Grip::Slip => relative.dot(normal) * normal,
            Grip::NoSlip => relative,
        }
    }
}
