//! Oblique shocks on both sides of the x axis.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};

use super::{Curve, Field};

/// The mean angle in degrees between the axis and the two shocks, fitted over `along`.
///
/// In each column of nodes, a shock is the outermost place where `pressure` passes `level`.
pub fn angle(pressure: &Field, level: f64, along: RangeInclusive<f64>) -> Result<f64> {
    let on_side = |side: f64| {
        let front = |(i, &x): (usize, &f64)| {
            let column = pressure.column(i);
            let mut inwards: Curve = column.0.iter().map(|at| (-side * at.x, at.y)).collect();
            inwards.0.sort_by(|a, b| a.x.total_cmp(&b.x));
            let depth = inwards.rises(level).next().filter(|&depth| depth < 0.0);
            Ok((x, -depth.with_context(|| format!("there is no shock at x = {x}"))?))
        };
        let columns = pressure.x.iter().enumerate().filter(|(_, x)| along.contains(x));
        let front = columns.map(front).collect::<Result<Curve>>()?;
        ensure!(front.0.len() > 1, "too few nodes lie along the shock");
        Ok(front.fit_line().0.atan().to_degrees())
    };
    // An axial grid has only one side.
    if pressure.y[0] > 0.0 { on_side(1.0) } else { Ok(on_side(1.0)?.midpoint(on_side(-1.0)?)) }
}

#[cfg(test)]
mod tests {
    use super::super::assert_near;
    use super::super::field::sampled;
    use super::*;

    #[test]
    fn fits_a_smeared_and_displaced_front_to_a_hundredth_of_a_degree() {
        let slope = 32.24_f64.to_radians().tan();
        let pressure = sampled(|at| 2.0 + (30.0 * (slope * at.x + 0.02 - at.y.abs())).tanh());
        assert_near(angle(&pressure, 2.0, 0.5..=2.0).unwrap(), 32.24, 0.01);
        assert!(angle(&pressure, 4.0, 0.5..=2.0).is_err());
    }
}
