//! Expressions at the nodes of a grid. A part that depends on one coordinate alone is worked out
//! once for each plane of nodes, not for each node. That changes no bit.

use phi_map::{Grid, Node};

use super::tree::Expression;

/// Bounds their memory. Further parts are worked out at each node.
const MOST_TABLES: usize = 13;

/// Parts of expressions, each with its axis and its value at the nodes along that. They are the
/// variables after x, y and z.
#[derive(Default)]
pub(crate) struct Tables(Vec<(usize, Vec<f64>)>);

impl Tables {
    /// `expression` with new tables in place of its parts.
    pub fn extract(&mut self, expression: &Expression, grid: &Grid) -> Expression {
        let axes = expression.variables();
        // Along a single axis a table would be as large as the grid, and save nothing.
        let has_room = self.0.len() < MOST_TABLES && grid.dimensions() > 1;
        match expression {
            Expression::Constant(_) | Expression::Variable(_) | Expression::Table(..) => {
                expression.clone()
            }
            _ if axes.is_power_of_two() && has_room => {
                let axis = axes.ilog2() as usize;
                let values = grid.axes()[axis].nodes().iter().map(|&x| expression.at(&[x; 3]));
                self.0.push((axis, values.collect()));
                Expression::Variable(2 + self.0.len())
            }
            Expression::Unary(function, argument) => {
                Expression::Unary(*function, Box::new(self.extract(argument, grid)))
            }
            Expression::Chain(first, rest) => Expression::Chain(
                Box::new(self.extract(first, grid)),
                rest.iter()
                    .map(|(operator, right)| (*operator, self.extract(right, grid)))
                    .collect(),
            ),
            Expression::If(parts) => {
                Expression::If(Box::new(parts.each_ref().map(|part| self.extract(part, grid))))
            }
        }
    }

    /// The values of a `variable` at `N` nodes along x from `first`. Past the end of the grid, the
    /// last node repeats.
    #[inline]
    pub fn along_x<const N: usize>(&self, grid: &Grid, variable: usize, first: Node) -> [f64; N] {
        let (axis, values) = match variable.checked_sub(3) {
            None => (variable, grid.axes()[variable].nodes()),
            Some(table) => (self.0[table].0, &self.0[table].1[..]),
        };
        let values = &values[first[axis] as usize..];
        match axis {
            0 => std::array::from_fn(|step| values[step.min(values.len() - 1)]),
            _ => [values[0]; N],
        }
    }
}
