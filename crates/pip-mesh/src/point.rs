//! The types that are accepted as points.

use glam::{DVec2, DVec3, Vec2, Vec3, Vec3A};

/// A point in space: a glam vector or a plain array, of `f32` or `f64`.
pub trait Point3: Copy {
    /// The same point in double precision.
    fn to_dvec3(self) -> DVec3;
}

/// A point in the plane: a glam vector or a plain array, of `f32` or `f64`.
pub trait Point2: Copy {
    /// The same point in double precision.
    fn to_dvec2(self) -> DVec2;
}

macro_rules! accept {
    ($point:ident::$method:ident -> $vector:ty: $($source:ty),+) => {
        $(impl $point for $source {
            #[inline]
            fn $method(self) -> $vector {
                <$vector>::from_array(std::array::from_fn(|axis| f64::from(self[axis])))
            }
        })+

        impl<P: $point> $point for &P {
            #[inline]
            fn $method(self) -> $vector {
                (*self).$method()
            }
        }
    };
}

accept!(Point3::to_dvec3 -> DVec3: DVec3, Vec3, Vec3A, [f64; 3], [f32; 3]);
accept!(Point2::to_dvec2 -> DVec2: DVec2, Vec2, [f64; 2], [f32; 2]);
