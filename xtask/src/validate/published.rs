//! Other people's results, as printed in the tables of Mo, Lien, Zhang and Cronin, *A simple field
//! function for solving complex and dynamic fluid-solid system on Cartesian grid*, arXiv:1702.02474.

/// The values of one quantity, each with its source. A source that gives a range has two.
pub type Values = &'static [(&'static str, f64)];

pub const MO: &str = "Mo 2017";
const COUTANCEAU: &str = "Coutanceau 1977";
const BERGER: &str = "Berger 1972";
const LINNICK: &str = "Linnick 2005";
const BREHM: &str = "Brehm 2015";

/// A cylinder with a steady wake. Lengths are in diameters.
pub struct Steady {
    pub reynolds: u32,
    pub eddy_distance: Values,
    pub eddy_spacing: Values,
    pub wake_length: Values,
    pub separation_degrees: Values,
    pub drag: Values,
}

pub const RE_20: Steady = Steady {
    reynolds: 20,
    eddy_distance: &[(COUTANCEAU, 0.33), (LINNICK, 0.36), (BREHM, 0.36), (MO, 0.36)],
    eddy_spacing: &[(COUTANCEAU, 0.46), (LINNICK, 0.43), (BREHM, 0.42), (MO, 0.42)],
    wake_length: &[(COUTANCEAU, 0.93), (LINNICK, 0.93), (BREHM, 0.96), (MO, 0.93)],
    separation_degrees: &[(COUTANCEAU, 45.0), (LINNICK, 43.5), (BREHM, 44.0), (MO, 43.8)],
    drag: &[(LINNICK, 2.06), (BREHM, 2.02), (MO, 2.01)],
};

pub const RE_40: Steady = Steady {
    reynolds: 40,
    eddy_distance: &[(COUTANCEAU, 0.76), (LINNICK, 0.72), (BREHM, 0.72), (MO, 0.73)],
    eddy_spacing: &[(COUTANCEAU, 0.59), (LINNICK, 0.60), (BREHM, 0.58), (MO, 0.60)],
    wake_length: &[(COUTANCEAU, 2.13), (LINNICK, 2.28), (BREHM, 2.26), (MO, 2.27)],
    separation_degrees: &[(COUTANCEAU, 53.8), (LINNICK, 53.6), (BREHM, 52.9), (MO, 52.4)],
    drag: &[(LINNICK, 1.54), (BREHM, 1.51), (MO, 1.50)],
};

/// A cylinder that sheds vortices.
pub struct Shedding {
    pub reynolds: u32,
    pub strouhal: Values,
    pub drag: Values,
    pub lift: Values,
}

pub const RE_100: Shedding = Shedding {
    reynolds: 100,
    strouhal: &[(BERGER, 0.160), (BERGER, 0.170), (LINNICK, 0.165), (BREHM, 0.170), (MO, 0.163)],
    drag: &[(LINNICK, 1.320), (BREHM, 1.380), (MO, 1.304)],
    lift: &[(LINNICK, 0.320), (BREHM, 0.342), (MO, 0.310)],
};

pub const RE_200: Shedding = Shedding {
    reynolds: 200,
    strouhal: &[(BERGER, 0.180), (BERGER, 0.190), (LINNICK, 0.192), (BREHM, 0.198), (MO, 0.187)],
    drag: &[(LINNICK, 1.300), (BREHM, 1.380), (MO, 1.286)],
    lift: &[(LINNICK, 0.660), (BREHM, 0.700), (MO, 0.613)],
};

/// How far each of the five discs ends from its exact place, along x and y, in diameters.
pub const DISC_ERRORS: [[f64; 2]; 5] =
    [[2.9e-2, 0.0], [0.0, 2.9e-2], [3.0e-5, 3.0e-5], [2.0e-5, 2.0e-5], [4.9e-4, 4.9e-4]];

/// The wedge's shock angle in degrees.
pub const SHOCK_ANGLE: f64 = 32.259;

/// The paper gives the sphere's drag only as a plot. These are others' values, as quoted at second
/// hand.
pub mod sphere {
    pub const MEHTA: &str = "Mehta 2016";
    pub const PEAK_DRAG: f64 = 7.49;
    /// Microseconds from when the shock meets the nose.
    pub const PEAK_TIME: f64 = 69.0;
    pub const OTHER_PEAKS: super::Values = &[("Martyushov 2016", 7.55)];
}

/// Wall over total pressure in the nozzle of Back, Massier and Gier (AIAA Journal 3(9), 1965), every
/// 0.125 inches from the throat, as the examples of the Gas Dynamics Toolkit tabulate them.
pub const NOZZLE_PRESSURES: [f64; 17] = [
    0.447, 0.353, 0.265, 0.212, 0.189, 0.173, 0.159, 0.144, 0.129, 0.114, 0.106, 0.095, 0.088,
    0.079, 0.071, 0.064, 0.061,
];

/// The speeds in m/s of the upstream edge, the downstream edge and the jet of a shocked cylinder of helium.
/// Each is as Haas and Sturtevant (1987) measured it, its uncertainty, and as Quirk and Karni (1996)
/// computed it; all at second hand.
pub const HELIUM_SPEEDS: [[f64; 3]; 3] =
    [[170.0, 17.0, 178.0], [145.0, 15.0, 146.0], [230.0, 23.0, 227.0]];
