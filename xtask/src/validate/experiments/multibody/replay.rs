//! The paper's collision rule for the five discs, by brute force. It shares no code with the solver
//! and has no gas, so it shows what the printed rule makes of a given series of time steps.

use glam::{DVec2, dvec2};

const RADIUS: f64 = 0.5;
/// Where the inner faces of the corner's arms meet, and the length of those faces.
const CORNER: DVec2 = dvec2(3.914_213_562_373_095, -3.914_213_562_373_095);
const ARM: f64 = 2.0;
const DISCS: usize = 5;
/// The corner's number, after those of the discs.
const WALL: usize = DISCS;

/// Discs of one mass, on a grid that has a cell's corner at the origin. A node is named by its
/// indices, as whole numbers in a vector.
pub struct Replay {
    pub centers: [DVec2; DISCS],
    pub velocities: [DVec2; DISCS],
    pub spacing: f64,
}

impl Replay {
    /// Bodies move, and may collide, in each half of a step.
    pub fn step(&mut self, dt: f64) {
        for _ in 0..2 {
            for (center, velocity) in self.centers.iter_mut().zip(self.velocities) {
                *center += 0.5 * dt * velocity;
            }
            self.collide();
        }
    }

    fn collide(&mut self) {
        let before = self.velocities;
        for disc in 0..DISCS {
            for (other, offsets) in self.offsets_from(disc).into_iter().enumerate() {
                let Some(line) = offsets.try_normalize() else { continue };
                let (velocity, share) = before.get(other).map_or((DVec2::ZERO, 2.0), |&v| (v, 1.0));
                self.velocities[disc] -=
                    share * (before[disc] - velocity).dot(line).max(0.0) * line;
            }
        }
    }

    /// For each other body, the sum of offsets from the disc's first layer to its neighbours in that body's.
    fn offsets_from(&self, disc: usize) -> [DVec2; DISCS + 1] {
        let square = |reach: i32| {
            (-reach..=reach)
                .flat_map(move |i| (-reach..=reach).map(move |j| dvec2(i.into(), j.into())))
        };
        let middle = (self.centers[disc] / self.spacing).floor();
        let rim = RADIUS / self.spacing;
        let ring = square(rim as i32 + 2).filter(|step| (step.length() - rim).abs() < 3.0);
        let mut sums = [DVec2::ZERO; DISCS + 1];
        for node in ring.map(|step| middle + step).filter(|&at| self.first_layer(at) == Some(disc))
        {
            for offset in square(1) {
                if let Some(other) = self.first_layer(node + offset).filter(|&other| other != disc)
                {
                    sums[other] += offset;
                }
            }
        }
        sums
    }

    /// The body whose first layer holds `node`.
    fn first_layer(&self, node: DVec2) -> Option<usize> {
        let steps = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        self.owner(node)
            .filter(|&own| steps.iter().any(|&step| self.owner(node + step) != Some(own)))
    }

    /// The body that `node` lies deepest in. The discs never reach round the corner's arms.
    fn owner(&self, node: DVec2) -> Option<usize> {
        let at = (node + 0.5) * self.spacing;
        let DVec2 { x, y } = at - CORNER;
        let wall = (x > -ARM && y < ARM).then_some((WALL, x.max(-y)));
        let discs = self.centers.iter().map(|center| RADIUS - center.distance(at)).enumerate();
        let depths = discs.chain(wall).filter(|&(_, depth)| depth >= 0.0);
        depths.max_by(|a, b| a.1.total_cmp(&b.1)).map(|(body, _)| body)
    }
}
