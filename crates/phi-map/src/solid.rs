//! What the map needs to know of a body.

use glam::DVec3;

/// A closed region of space, in the grid's coordinates. Those that the grid lacks are 0.
pub trait Solid {
    /// The lowest and the highest corner of a box around the solid. It need not be tight, and may
    /// be infinite along an axis that is not periodic.
    fn bounds(&self) -> [DVec3; 2];

    /// The distance from `point` to the surface, negative inside.
    ///
    /// Its size must never exceed the true distance, because the map takes all nodes within it to
    /// lie on the same side.
    fn signed_distance(&self, point: DVec3) -> f64;

    /// Whether `point` lies inside or on the surface. Override it if there is a faster test; it
    /// must agree with the sign of the distance, which may change only at the surface.
    #[inline]
    fn contains(&self, point: DVec3) -> bool {
        self.signed_distance(point) <= 0.0
    }
}

macro_rules! forward_solid {
    ($($pointer:ty),*) => {$(
        impl<S: Solid + ?Sized> Solid for $pointer {
            #[inline]
            fn bounds(&self) -> [DVec3; 2] {
                (**self).bounds()
            }

            #[inline]
            fn signed_distance(&self, point: DVec3) -> f64 {
                (**self).signed_distance(point)
            }

            #[inline]
            fn contains(&self, point: DVec3) -> bool {
                (**self).contains(point)
            }
        }
    )*};
}

forward_solid!(&S, Box<S>);
