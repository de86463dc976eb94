//! Richardson's estimate from three grids.

/// How a quantity approaches its limit.
pub struct Convergence {
    pub order: f64,
    pub limit: f64,
}

impl Convergence {
    /// From values on grids that each have `1 / ratio` of the spacing before. `None` unless they
    /// move one way, in steps that shrink at order ½ or better; below that the limit is a wild guess.
    pub fn of([coarse, middle, fine]: [f64; 3], ratio: f64) -> Option<Self> {
        let gain = (middle - coarse) / (fine - middle);
        (gain > ratio.sqrt() && gain.is_finite())
            .then(|| Self { order: gain.log(ratio), limit: fine + (fine - middle) / (gain - 1.0) })
    }
}

#[cfg(test)]
mod tests {
    use super::super::assert_near;
    use super::*;

    #[test]
    fn finds_the_order_and_the_limit() {
        let values = [2.25_f64, 1.5, 1.0].map(|spacing| 5.0 - 0.3 * spacing.powf(1.7));
        let found = Convergence::of(values, 1.5).unwrap();
        assert_near(found.order, 1.7, 1e-12);
        assert_near(found.limit, 5.0, 1e-12);
    }

    #[test]
    fn refuses_values_that_swing_or_run_away() {
        assert!(Convergence::of([1.0, 2.0, 1.9], 2.0).is_none());
        assert!(Convergence::of([1.0, 1.1, 1.5], 2.0).is_none());
        assert!(Convergence::of([75.2, 73.0, 70.9], 2.0).is_none());
    }
}
