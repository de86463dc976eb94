//! What a sweep adds up as it goes.

use std::ops::{Add, AddAssign};

use crate::ExactSum;
use crate::flow::Domain;

/// What a sweep did on all ranks.
#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) limited_faces: u64,
    pub(crate) inflow: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub(super) limited_faces: u64,
    /// In units of a typical cell's mass.
    pub(super) inflow: ExactSum,
}

impl Counts {
    pub(super) fn on_all_ranks(self, domain: &Domain) -> Outcome {
        let mut sums = [ExactSum::of(self.limited_faces as f64), self.inflow];
        domain.partition.ranks().sum(&mut sums);
        let inflow = sums[1].value() * domain.typical.density * domain.typical_volume();
        Outcome { limited_faces: sums[0].value() as u64, inflow }
    }
}

impl Add for Counts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            limited_faces: self.limited_faces + other.limited_faces,
            inflow: self.inflow + other.inflow,
        }
    }
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
