//! The steady wake of a body in a stream along +x, mirrored in the x axis.

use anyhow::{Context, Result, ensure};
use glam::{DMat2, DVec2};

use super::{Curve, Field};

const NEWTON_STEPS: usize = 20;

/// The velocity around the body.
pub struct Wake {
    pub u: Field,
    pub v: Field,
}

impl Wake {
    /// The x at which the backflow on the axis ends, for a body that ends at `rear`.
    pub fn end(&self, rear: f64) -> Result<f64> {
        let behind = self.u.x.iter().filter(|&&x| x > rear);
        let axis: Curve = behind.map(|&x| (x, self.u.at(DVec2::new(x, 0.0)))).collect();
        axis.rises(0.0).last().context("the backflow behind the body has no end")
    }

    /// The flow between the axis and each node. Its contours are the streamlines.
    pub fn stream_function(&self) -> Field {
        let columns = (0..self.u.x.len()).map(|i| self.u.column(i));
        let (mut values, width) = (vec![0.0; self.u.values.len()], self.u.x.len());
        for (i, Curve(column)) in columns.enumerate() {
            for (j, [low, high]) in column.array_windows().enumerate() {
                let strip = (high.x - low.x) * low.y.midpoint(high.y);
                values[i + width * (j + 1)] = values[i + width * j] + strip;
            }
        }
        let from_below = Field { x: self.u.x.clone(), y: self.u.y.clone(), values };
        let from_axis = |at: DVec2| from_below.at(at) - from_below.at(at.with_y(0.0));
        Field::from_fn(self.u.x.clone(), self.u.y.clone(), from_axis)
    }

    /// The centres of the upper and the lower eddy, where the gas is at rest.
    pub fn eddies(&self, rear: f64) -> Result<[DVec2; 2]> {
        let stream = self.stream_function();
        let eddy = |side: f64| {
            let behind = stream.nodes().filter(|(at, _)| at.x > rear && side * at.y > 0.0);
            let deepest = behind.min_by(|a, b| (side * a.1).total_cmp(&(side * b.1)));
            let (guess, _) =
                deepest.filter(|(_, flow)| side * flow < 0.0).context("there is no eddy")?;
            self.rest_near(guess)
        };
        Ok([eddy(1.0)?, eddy(-1.0)?])
    }

    /// The point of rest beside the node `guess`, by Newton's method.
    fn rest_near(&self, guess: DVec2) -> Result<DVec2> {
        let velocity = |at| DVec2::new(self.u.at(at), self.v.at(at));
        let spacing = self.u.x[1] - self.u.x[0];
        let (nudge, mut point) = (1e-6 * spacing, guess);
        for _ in 0..NEWTON_STEPS {
            let here = velocity(point);
            let [x, y] = DVec2::AXES.map(|axis| (velocity(point + nudge * axis) - here) / nudge);
            let step = DMat2::from_cols(x, y).inverse() * here;
            point -= step;
            if step.length() < nudge {
                ensure!(point.distance(guess) < 4.0 * spacing, "the eddy has no clear centre");
                return Ok(point);
            }
        }
        anyhow::bail!("the gas is nowhere at rest near {guess}")
    }
}

/// The angle in degrees from the rear at which the flow leaves a circle, as the mean of its two
/// sides. Each sample is an outward normal and the shear there.
pub fn separation_angle(samples: &[(DVec2, DVec2)]) -> Result<f64> {
    let on_side = |side: f64| {
        let half = samples.iter().filter(|(normal, _)| side * normal.y > 0.0);
        let mut rearward: Curve = half
            .map(|(normal, shear)| (side * normal.to_angle(), -side * normal.perp().dot(*shear)))
            .collect();
        rearward.0.sort_by(|a, b| a.x.total_cmp(&b.x));
        let clear_of_the_nose = rearward.within(0.0..=0.75 * std::f64::consts::PI);
        clear_of_the_nose.rises(0.0).last().context("the flow does not separate")
    };
    Ok(on_side(1.0)?.midpoint(on_side(-1.0)?).to_degrees())
}

#[cfg(test)]
mod tests {
    use super::super::assert_near;
    use super::super::field::sampled;
    use super::*;

    /// The stream function is y (r² − 1), with r measured from (1.7, 0): a bubble of radius 1,
    /// whose eddies lie at y = ±1/√3.
    fn bubble() -> Wake {
        Wake {
            u: sampled(|at| (at.x - 1.7).powi(2) + 3.0 * at.y * at.y - 1.0),
            v: sampled(|at| -2.0 * at.y * (at.x - 1.7)),
        }
    }

    #[test]
    fn finds_the_end_and_the_eddies_of_a_bubble() {
        assert_near(bubble().end(0.7).unwrap(), 2.7, 2e-4);
        for (eddy, side) in bubble().eddies(0.7).unwrap().into_iter().zip([1.0, -1.0]) {
            assert_near(eddy.distance(DVec2::new(1.7, side / 3.0_f64.sqrt())), 0.0, 1e-8);
        }
    }

    #[test]
    fn a_uniform_stream_has_no_wake() {
        let stream = Wake { u: sampled(|_| 1.0), v: sampled(|_| 0.0) };
        assert!(stream.end(0.5).is_err() && stream.eddies(0.5).is_err());
    }

    #[test]
    fn finds_where_the_shear_turns() {
        let samples = |turn: f64| -> Vec<_> {
            let normals =
                (0..96).map(|n| DVec2::from_angle((3.75 * f64::from(n) + 1.0).to_radians()));
            normals.map(|n| (n, n.perp() * n.y * (n.x - turn))).collect()
        };
        assert_near(separation_angle(&samples(53.0_f64.to_radians().cos())).unwrap(), 53.0, 0.1);
        assert!(separation_angle(&samples(1.5)).is_err());
    }
}
