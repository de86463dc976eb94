//! The edges of the domain.

use glam::DVec3;

use crate::WorldError;

/// What a side of the domain does to bodies.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// They leave, and go on moving and colliding outside.
    #[default]
    Open,
    /// They bounce, with their own restitution and friction. The wall is an endless plane.
    Wall,
    /// They come back through the opposite side, which must be periodic too.
    Periodic,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Domain {
    pub bounds: [DVec3; 2],
    pub sides: [[Side; 2]; 3],
}

/// A side of the domain that bodies bounce off.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    pub axis: usize,
    /// 0 for the low side, 1 for the high side.
    pub end: usize,
    position: f64,
}

impl Wall {
    /// The unit normal that points out of the domain.
    pub fn outward(&self) -> DVec3 {
        [-1.0, 1.0][self.end] * DVec3::AXES[self.axis]
    }

    /// Distance from `point` to the wall, negative behind it.
    pub fn gap(&self, point: DVec3) -> f64 {
        [-1.0, 1.0][self.end] * (self.position - point[self.axis])
    }
}

impl Domain {
    /// The same domain, open along the axes that do not exist.
    pub fn checked(mut self, dimensions: usize) -> Result<Self, WorldError> {
        self.sides[dimensions..].fill([Side::Open; 2]);
        for (axis, sides) in self.sides.iter().enumerate() {
            let length = self.bounds[1][axis] - self.bounds[0][axis];
            if (sides[0] == Side::Periodic) != (sides[1] == Side::Periodic) {
                return Err(WorldError::HalfPeriodic { axis });
            }
            if *sides != [Side::Open; 2] && !(length > 0.0 && length.is_finite()) {
                return Err(WorldError::EmptyDomain { axis });
            }
        }
        Ok(self)
    }

    pub fn walls(&self) -> impl Iterator<Item = Wall> {
        (0..6)
            .map(|side| (side / 2, side % 2))
            .filter(|&(axis, end)| self.sides[axis][end] == Side::Wall)
            .map(|(axis, end)| self.wall(axis, end))
    }

    pub fn wall(&self, axis: usize, end: usize) -> Wall {
        Wall { axis, end, position: self.bounds[end][axis] }
    }

    /// The length of the domain along `axis`, if that is periodic.
    pub fn period(&self, axis: usize) -> Option<f64> {
        (self.sides[axis][0] == Side::Periodic).then(|| self.bounds[1][axis] - self.bounds[0][axis])
    }

    /// The whole periods that bring `point` into the domain.
    pub fn wrapping(&self, point: DVec3) -> DVec3 {
        DVec3::from_array([0, 1, 2].map(|axis| match self.period(axis) {
            Some(period) => -period * ((point[axis] - self.bounds[0][axis]) / period).floor(),
            None => 0.0,
        }))
    }
}
