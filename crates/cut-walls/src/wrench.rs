//! A body's six motions, and the linear algebra on them.

use glam::DVec3;
use rigid::{Body, Load, Velocities};

use crate::values::Values;

/// A force and a torque, or a velocity and a rate of turning. The turning is measured at the body's
/// radius, so that all six have one unit.
pub(crate) type Six = Values<6>;

/// A symmetric matrix on [`Six`], as its lower triangle.
pub(crate) type Symmetric = Values<21>;

impl Six {
    #[inline(always)]
    pub(crate) fn pair(linear: DVec3, angular: DVec3) -> Self {
        Self([linear.x, linear.y, linear.z, angular.x, angular.y, angular.z])
    }

    pub(crate) fn of_velocities(velocities: Velocities, radius: f64) -> Self {
        Self::pair(velocities.linear, radius * velocities.angular)
    }

    pub(crate) fn velocities(self, radius: f64) -> Velocities {
        Velocities { linear: self.three(0), angular: self.three(3) / radius }
    }

    pub(crate) fn load(self, radius: f64) -> Load {
        Load { force: self.three(0), torque: radius * self.three(3) }
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.three(0).dot(other.three(0)) + self.three(3).dot(other.three(3))
    }

    /// The matrix `self · selfᵀ`.
    #[inline(always)]
    pub(crate) fn squared(self) -> Symmetric {
        let mut matrix = Symmetric::ZERO;
        for row in 0..6 {
            for column in 0..=row {
                matrix[place(row, column)] = self[row] * self[column];
            }
        }
        matrix
    }
}

#[inline(always)]
fn place(row: usize, column: usize) -> usize {
    let (row, column) = (row.max(column), row.min(column));
    row * (row + 1) / 2 + column
}

impl Symmetric {
    /// The mass and inertia of a free body. About an axis that it cannot turn about, any will do.
    pub(crate) fn inertia_of(body: &Body) -> Self {
        let (mass, mut matrix) = (body.mass(), Self::ZERO);
        let inertia = body.inertia() / body.shape().radius().powi(2);
        for row in 0..3 {
            (0..=row)
                .for_each(|column| matrix[place(3 + row, 3 + column)] = inertia.col(column)[row]);
            matrix[place(row, row)] = mass;
            if inertia.col(row)[row] == 0.0 {
                matrix[place(3 + row, 3 + row)] = mass;
            }
        }
        matrix
    }

    /// The trace of the part that takes a velocity to a force.
    pub(crate) fn linear_trace(self) -> f64 {
        (0..3).map(|axis| self[place(axis, axis)]).sum()
    }

    pub(crate) fn times(self, vector: Six) -> Six {
        Values(
            [0, 1, 2, 3, 4, 5].map(|row| (0..6).map(|at| self[place(row, at)] * vector[at]).sum()),
        )
    }

    /// The `x` for which `self · x` is `product`. The matrix must be positive definite.
    pub(crate) fn solve(mut self, mut product: Six) -> Six {
        for pivot in 0..6 {
            for row in pivot + 1..6 {
                let factor = self[place(row, pivot)] / self[place(pivot, pivot)];
                for column in pivot + 1..=row {
                    self[place(row, column)] -= factor * self[place(column, pivot)];
                }
                product[row] -= factor * product[pivot];
            }
        }
        for row in (0..6).rev() {
            let known: f64 = (row + 1..6).map(|at| self[place(at, row)] * product[at]).sum();
            product[row] = (product[row] - known) / self[place(row, row)];
        }
        product
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn solving_undoes_a_product() {
        let vector =
            |seed: usize| Values([1, 2, 3, 4, 5, 6].map(|k| ((seed * k * k) as f64).sin()));
        let matrix: Symmetric = (1..10).map(|seed| vector(seed).squared()).sum();
        let error = matrix.solve(matrix.times(vector(20))) - vector(20);
        assert!(error.dot(error) < 1e-24, "{error:?}");
    }
}
