//! The ways to take a step.

/// How the gas is stepped. Each scheme can take any flow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scheme {
    /// The method of Mo et al.: one axis is swept after another, by WENO5 with three Runge–Kutta
    /// stages.
    #[default]
    Shocks,
    /// All axes are advanced together, with a third copy of the state, and no-slip walls are more
    /// exact. A sweep along one axis alone compresses gas that is only being strained, and below
    /// about Mach 0.3 that pressure outweighs the flow's own.
    LowMach,
    /// One axis is swept after another, each in one step, by tracing characteristics. It is the
    /// fastest, and has the sharpest shocks.
    Godunov,
}

impl Scheme {
    /// Whether the axes are swept one after another.
    #[inline]
    pub fn is_split(self) -> bool {
        match self {
            Self::Shocks | Self::Godunov => true,
            Self::LowMach => false,
        }
    }
}
