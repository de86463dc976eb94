//! Point queries on shapes and bodies.

use glam::DVec3;

use crate::{Body, Geometry, Shape};

/// The point of a surface that is closest to a query point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SurfacePoint {
    /// Where it is.
    pub point: DVec3,
    /// The outward unit normal; valid also when the query is on the surface or at a centre.
    pub normal: DVec3,
    /// Distance from the query point, negative if that is inside.
    pub distance: f64,
}

impl Shape {
    /// Whether `point` is inside the shape or on its surface.
    #[inline]
    pub fn contains(&self, point: DVec3) -> bool {
        match self.geometry() {
            Geometry::Ball { radius } => point.length() <= *radius,
            Geometry::Box { half_size } => self.beyond(*half_size, point).max_element() <= 0.0,
            Geometry::Polygon(polygon) => polygon.contains(point.truncate()),
            Geometry::Mesh(mesh) => mesh.contains(point),
        }
    }

    /// Distance from `point` to the surface, negative inside.
    #[inline]
    pub fn signed_distance(&self, point: DVec3) -> f64 {
        match self.geometry() {
            Geometry::Ball { radius } => point.length() - radius,
            Geometry::Box { half_size } => {
                let beyond = self.beyond(*half_size, point);
                beyond.max(DVec3::ZERO).length() + beyond.max_element().min(0.0)
            }
            Geometry::Polygon(polygon) => polygon.signed_distance(point.truncate()),
            Geometry::Mesh(mesh) => mesh.signed_distance(point),
        }
    }

    /// The point of the surface that is closest to `point`.
    #[inline]
    pub fn closest(&self, point: DVec3) -> SurfacePoint {
        match self.geometry() {
            Geometry::Ball { radius } => closest_on_ball(DVec3::ZERO, *radius, point),
            Geometry::Box { half_size } => closest_on_box(self.beyond(*half_size, point), point),
            Geometry::Polygon(polygon) => {
                let found = polygon.closest(point.truncate());
                let (point, normal) = (found.point.extend(0.0), found.normal.extend(0.0));
                SurfacePoint { point, normal, distance: found.distance }
            }
            Geometry::Mesh(mesh) => {
                let found = mesh.closest(point);
                SurfacePoint { point: found.point, normal: found.normal, distance: found.distance }
            }
        }
    }

    /// How far `point` is beyond each pair of a box's faces.
    #[inline]
    fn beyond(&self, half_size: DVec3, point: DVec3) -> DVec3 {
        let beyond = point.abs() - half_size;
        if self.dimensions() == 2 { beyond.with_z(f64::NEG_INFINITY) } else { beyond }
    }
}

impl Body {
    /// Whether the world point `point` is inside the body or on its surface.
    #[inline]
    pub fn contains(&self, point: DVec3) -> bool {
        match self.shape().geometry() {
            Geometry::Ball { radius } => point.distance(self.center()) <= *radius,
            _ => self.shape().contains(self.to_shape(point)),
        }
    }

    /// Distance from the world point `point` to the surface, negative inside.
    #[inline]
    pub fn signed_distance(&self, point: DVec3) -> f64 {
        match self.shape().geometry() {
            Geometry::Ball { radius } => point.distance(self.center()) - radius,
            _ => self.shape().signed_distance(self.to_shape(point)),
        }
    }

    /// The point of the surface that is closest to `point`, in the world frame.
    #[inline]
    pub fn closest(&self, point: DVec3) -> SurfacePoint {
        if let Geometry::Ball { radius } = self.shape().geometry() {
            return closest_on_ball(self.center(), *radius, point);
        }
        let SurfacePoint { point, normal, distance } = self.shape().closest(self.to_shape(point));
        SurfacePoint { point: self.to_world(point), normal: self.rotation() * normal, distance }
    }
}

#[inline]
fn closest_on_ball(center: DVec3, radius: f64, point: DVec3) -> SurfacePoint {
    let length = point.distance(center);
    let normal = if length > 0.0 { (point - center) / length } else { DVec3::X };
    SurfacePoint { point: center + radius * normal, normal, distance: length - radius }
}

#[inline]
fn closest_on_box(beyond: DVec3, point: DVec3) -> SurfacePoint {
    let outside = beyond.max(DVec3::ZERO);
    let length = outside.length();
    let (direction, distance) = if length > 0.0 {
        (outside / length, length)
    } else {
        (DVec3::AXES[beyond.max_position()], beyond.max_element())
    };
    let normal = direction * point.signum();
    SurfacePoint { point: point - distance * normal, normal, distance }
}
