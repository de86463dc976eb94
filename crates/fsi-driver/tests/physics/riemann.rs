//! The exact solution of the Riemann problem.

/// Density, velocity and pressure.
pub type Side = [f64; 3];

pub struct Riemann {
    pub gamma: f64,
    pub left: Side,
    pub right: Side,
}

impl Riemann {
    /// The fall in velocity across the wave that takes `side` to `pressure`.
    fn velocity_jump(&self, [density, _, own]: Side, pressure: f64) -> f64 {
        let g = self.gamma;
        if pressure > own {
            (pressure - own) * (2.0 / (density * ((g + 1.0) * pressure + (g - 1.0) * own))).sqrt()
        } else {
            2.0 * (g * own / density).sqrt() / (g - 1.0)
                * ((pressure / own).powf((g - 1.0) / (2.0 * g)) - 1.0)
        }
    }

    /// The velocity and pressure between the waves.
    pub fn middle(&self) -> (f64, f64) {
        self.middle_with(self.gamma)
    }

    /// Likewise, if the gas on the right has another `gamma`.
    pub fn middle_with(&self, gamma: f64) -> (f64, f64) {
        let other = Self { gamma, ..*self };
        let (mut low, mut high) = (1e-30, 1e30);
        for _ in 0..200 {
            let pressure = f64::sqrt(low * high);
            let jumps =
                self.velocity_jump(self.left, pressure) + other.velocity_jump(self.right, pressure);
            if jumps > self.left[1] - self.right[1] { high = pressure } else { low = pressure }
        }
        (self.left[1] - self.velocity_jump(self.left, low), low)
    }

    /// The state on the ray x/t = `speed`.
    pub fn at(&self, speed: f64) -> Side {
        let (g, (velocity, pressure)) = (self.gamma, self.middle());
        if speed > velocity {
            let mirror = |[density, u, pressure]: Side| [density, -u, pressure];
            let mirrored = Self { gamma: g, left: mirror(self.right), right: mirror(self.left) };
            return mirror(mirrored.left_of_contact(-speed, -velocity, pressure));
        }
        self.left_of_contact(speed, velocity, pressure)
    }

    pub fn left_of_contact(&self, speed: f64, velocity: f64, pressure: f64) -> Side {
        let (g, [density, u, own]) = (self.gamma, self.left);
        let (c, ratio) = ((g * own / density).sqrt(), pressure / own);
        if ratio > 1.0 {
            let shock = u - c * (((g + 1.0) * ratio + g - 1.0) / (2.0 * g)).sqrt();
            let behind = [density * (u - shock) / (velocity - shock), velocity, pressure];
            return if speed < shock { self.left } else { behind };
        }
        let tail = c * ratio.powf((g - 1.0) / (2.0 * g));
        let sound = ((2.0 * c + (g - 1.0) * (u - speed)) / (g + 1.0)).clamp(tail, c);
        let power = (sound / c).powf(2.0 / (g - 1.0));
        [density * power, u + 2.0 * (c - sound) / (g - 1.0), own * power.powf(g)]
    }

    /// A tube from −1 to 1 with the jump at 0, along the last of its `dimensions` axes.
    pub fn tube(&self, dimensions: usize, cells: usize, end_time: f64) -> String {
        let vector = |last: f64| format!("({}{last},)", "0, ".repeat(dimensions - 1));
        let state = |[density, u, pressure]: Side| {
            format!("(density: {density:e}, velocity: {}, pressure: {pressure:e})", vector(u))
        };
        let mut axes = vec![(0.0, 1.0, 3); dimensions];
        axes[dimensions - 1] = (-1.0, 1.0, cells);
        format!(
            "{}, gas: (gamma: {}), initial: {}, patches: [(inside: HalfSpace(point: {}, normal: {}), state: {})], end_time: {end_time}",
            crate::support::grid(&axes),
            self.gamma,
            state(self.left),
            vector(0.0),
            vector(1.0),
            state(self.right),
        )
    }
}

pub const SOD: Riemann = Riemann { gamma: 1.4, left: [1.0, 0.0, 1.0], right: [0.125, 0.0, 0.1] };

/// The figures are from Toro, "Riemann Solvers and Numerical Methods for Fluid Dynamics", test 1.
#[test]
fn the_exact_solver_gives_the_textbook_values_for_sod() {
    let ([left, u, p], [right, ..]) = (SOD.at(0.5), SOD.at(1.5));
    for (value, printed) in [(left, 0.42632), (right, 0.26557), (u, 0.92745), (p, 0.30313)] {
        assert!((value - printed).abs() < 1e-5, "{value} is not {printed}");
    }
}
