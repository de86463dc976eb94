//! Shapes and their moments of volume.

use std::{f64::consts::PI, sync::Arc};

use glam::{DMat3, DVec2, DVec3};
use pip_mesh::{Mesh, Polygon};

/// What a [`Shape`] is made of.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "a shape keeps one, behind a pointer")]
pub enum Geometry {
    /// An interval, circle or sphere about the origin.
    Ball {
        /// Distance from the origin to the surface.
        radius: f64,
    },
    /// A rectangle or cuboid about the origin.
    Box {
        /// Half the side along each axis; z is 0 for a rectangle.
        half_size: DVec3,
    },
    /// Closed loops in the xy plane.
    Polygon(Polygon),
    /// A closed surface of triangles.
    Mesh(Mesh),
}

/// A solid of one, two or three dimensions, in its own frame. Clones share their data.
///
/// The coordinates that a shape lacks are 0, in the points it takes and in those it gives.
#[derive(Clone, Debug)]
pub struct Shape(Arc<Measured>);

#[derive(Debug)]
struct Measured {
    geometry: Geometry,
    dimensions: usize,
    volume: f64,
    centroid: DVec3,
    bounds: [DVec3; 2],
    inertia: DMat3,
    inverse_inertia: DMat3,
    corners: Vec<DVec3>,
    radius: f64,
}

impl Shape {
    /// A stretch of the x axis, centred on the origin: the body of a 1D case.
    pub fn interval(length: f64) -> Self {
        Self::new(Geometry::Ball { radius: length / 2.0 }, 1, length, DVec3::ZERO, DMat3::ZERO)
    }

    /// A disc about the origin.
    pub fn circle(radius: f64) -> Self {
        let area = PI * radius * radius;
        Self::flat(Geometry::Ball { radius }, area, DVec2::ZERO, area * radius * radius / 2.0)
    }

    /// A rectangle with sides `size`, centred on the origin.
    pub fn rectangle(size: DVec2) -> Self {
        let geometry = Geometry::Box { half_size: size.extend(0.0) / 2.0 };
        let area = size.element_product();
        Self::flat(geometry, area, DVec2::ZERO, area * size.length_squared() / 12.0)
    }

    /// The area inside a polygon.
    pub fn polygon(polygon: Polygon) -> Self {
        let (area, centroid, inertia) = (polygon.area(), polygon.centroid(), polygon.inertia());
        Self::flat(Geometry::Polygon(polygon), area, centroid, inertia)
    }

    /// A ball about the origin.
    pub fn sphere(radius: f64) -> Self {
        let volume = 4.0 / 3.0 * PI * radius.powi(3);
        let inertia = DMat3::IDENTITY * (0.4 * volume * radius * radius);
        Self::new(Geometry::Ball { radius }, 3, volume, DVec3::ZERO, inertia)
    }

    /// A box with sides `size`, centred on the origin.
    pub fn cuboid(size: DVec3) -> Self {
        let volume = size.element_product();
        let DVec3 { x, y, z } = size * size;
        let inertia = DMat3::from_diagonal(DVec3::new(y + z, z + x, x + y) * (volume / 12.0));
        Self::new(Geometry::Box { half_size: size / 2.0 }, 3, volume, DVec3::ZERO, inertia)
    }

    /// The volume inside a closed mesh.
    pub fn mesh(mesh: Mesh) -> Self {
        let (volume, centroid, inertia) = (mesh.volume(), mesh.centroid(), mesh.inertia());
        Self::new(Geometry::Mesh(mesh), 3, volume, centroid, inertia)
    }

    fn flat(geometry: Geometry, area: f64, centroid: DVec2, inertia: f64) -> Self {
        Self::new(geometry, 2, area, centroid.extend(0.0), DMat3::from_diagonal(inertia * DVec3::Z))
    }

    fn new(
        geometry: Geometry,
        dimensions: usize,
        volume: f64,
        centroid: DVec3,
        inertia: DMat3,
    ) -> Self {
        let corners = corners(&geometry, dimensions);
        let (radius, bounds) = if let Geometry::Ball { radius } = geometry {
            (radius, [-radius, radius].map(|side| side * axes(dimensions)))
        } else {
            let distances = corners.iter().map(|corner| corner.distance(centroid));
            (distances.fold(0.0, f64::max), enclose(corners.iter().copied()))
        };
        let inverse_inertia = match dimensions {
            1 => DMat3::ZERO,
            2 => DMat3::from_diagonal(DVec3::new(0.0, 0.0, inertia.z_axis.z.recip())),
            // Scaled first: the determinant goes with the fifteenth power of the size.
            _ => (inertia / inertia.z_axis.z).inverse() / inertia.z_axis.z,
        };
        Self(Arc::new(Measured {
            geometry,
            dimensions,
            volume,
            centroid,
            bounds,
            inertia,
            inverse_inertia,
            corners,
            radius,
        }))
    }

    /// What the shape is made of.
    #[inline]
    pub fn geometry(&self) -> &Geometry {
        &self.0.geometry
    }

    /// 1, 2 or 3.
    #[inline]
    pub fn dimensions(&self) -> usize {
        self.0.dimensions
    }

    /// The volume in 3D, the area in 2D, the length in 1D.
    #[inline]
    pub fn volume(&self) -> f64 {
        self.0.volume
    }

    /// The area of the surface in 3D, the perimeter in 2D, and 2 in 1D.
    pub fn area(&self) -> f64 {
        match self.geometry() {
            Geometry::Ball { radius } => self.dimensions() as f64 * self.volume() / radius,
            Geometry::Box { half_size } => {
                (0..self.dimensions()).map(|axis| self.volume() / half_size[axis]).sum()
            }
            Geometry::Polygon(polygon) => polygon.perimeter(),
            Geometry::Mesh(mesh) => mesh.area(),
        }
    }

    /// The centre of the volume.
    #[inline]
    pub fn centroid(&self) -> DVec3 {
        self.0.centroid
    }

    /// The lowest and highest corner of the smallest axis-aligned box round the shape.
    #[inline]
    pub fn bounds(&self) -> [DVec3; 2] {
        self.0.bounds
    }

    /// The inertia tensor about the centroid at unit density. In 2D only its zz entry is set.
    #[inline]
    pub fn inertia(&self) -> DMat3 {
        self.0.inertia
    }

    /// The greatest distance from the centroid to the surface.
    #[inline]
    pub fn radius(&self) -> f64 {
        self.0.radius
    }

    /// The vertices of a box, polygon or mesh; none for a ball.
    #[inline]
    pub(crate) fn corners(&self) -> &[DVec3] {
        &self.0.corners
    }

    /// The inverse of [`Self::inertia`] on the axes that the shape can turn about.
    #[inline]
    pub(crate) fn inverse_inertia(&self) -> DMat3 {
        self.0.inverse_inertia
    }
}

fn corners(geometry: &Geometry, dimensions: usize) -> Vec<DVec3> {
    match geometry {
        Geometry::Ball { .. } => Vec::new(),
        Geometry::Box { half_size } => (0..1 << dimensions)
            .map(|bits| [1, 2, 4].map(|bit| if bits & bit == 0 { 1.0 } else { -1.0 }))
            .map(|signs| *half_size * DVec3::from_array(signs))
            .collect(),
        Geometry::Polygon(polygon) => {
            polygon.edges().iter().map(|[start, _]| start.extend(0.0)).collect()
        }
        Geometry::Mesh(mesh) => mesh.vertices().to_vec(),
    }
}

/// 1 on the axes that exist, 0 on the others.
#[inline]
pub(crate) fn axes(dimensions: usize) -> DVec3 {
    DVec3::new(1.0, f64::from(dimensions > 1), f64::from(dimensions > 2))
}

/// The smallest axis-aligned box round `points`.
pub(crate) fn enclose(points: impl Iterator<Item = DVec3>) -> [DVec3; 2] {
    points.fold([DVec3::INFINITY, DVec3::NEG_INFINITY], |[low, high], p| [low.min(p), high.max(p)])
}
