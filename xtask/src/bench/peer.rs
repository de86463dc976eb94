//! ArtraCFD, the paper's authors' solver, as a black box: input files in, printed times out.

use std::f64::consts::PI;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

const OPEN: &str = "outflow";
const WALL: &str = "slip wall\n-1";
const PERIODIC: &str = "periodic";
/// That of its authors' sample case: 0.6 for each sweep.
const CFL: f64 = 1.2;
/// It takes a body of this density to be held, while it still works out the force.
const HELD: f64 = 1e9;

pub struct Peer {
    binary: PathBuf,
    folder: PathBuf,
}

/// One of our cases in the peer's terms.
#[derive(Default)]
pub struct Input {
    corners: [[f64; 3]; 2],
    cells: [usize; 3],
    end_time: f64,
    /// Density, three velocities and pressure, one to a line.
    gas: String,
    edges: [&'static str; 3],
    shock: Option<String>,
    balls: Vec<String>,
    wedge: Option<String>,
}

/// The peer's own clock covers its steps only, not its set-up or output.
pub struct Pace {
    pub seconds_per_step: f64,
    /// To the end time, at the mean time step of those that were timed.
    pub steps: f64,
}

impl Peer {
    pub fn new(binary: &Path, folder: PathBuf) -> Result<Self> {
        let binary =
            binary.canonicalize().with_context(|| format!("no peer at {}", binary.display()))?;
        Ok(Self { binary, folder })
    }

    /// Runs at most `steps` steps.
    pub fn pace(&self, input: &Input, steps: usize) -> Result<Pace> {
        fs::create_dir_all(&self.folder)?;
        input.write(&self.folder, steps)?;
        let output =
            Command::new(&self.binary).args(["-m", "serial"]).current_dir(&self.folder).output()?;
        fs::remove_dir_all(&self.folder)?;
        ensure!(
            output.status.success(),
            "the peer failed: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        Pace::read(&String::from_utf8_lossy(&output.stdout), input.end_time)
            .context("the peer printed no step")
    }
}

impl Pace {
    fn read(log: &str, end_time: f64) -> Option<Self> {
        let after = |label: &'static str| {
            log.split(label)
                .skip(1)
                .filter_map(|rest| rest.split([';', 's']).next()?.trim().parse::<f64>().ok())
        };
        let (timed, reached) = (after("elapsed:").count() as f64, after("; time=").last()?);
        Some(Self {
            seconds_per_step: after("elapsed:").sum::<f64>() / timed,
            steps: timed * end_time / reached,
        })
    }

    pub fn seconds(&self) -> f64 {
        self.seconds_per_step * self.steps
    }
}

impl Input {
    pub fn dense(dimensions: usize) -> Self {
        let (cells, k) =
            if dimensions == 2 { ([512, 512, 1], 128.0 * PI) } else { ([128; 3], 32.0 * PI) };
        Self {
            corners: [[0.0; 3], [1.0; 3]],
            cells,
            end_time: 0.02,
            gas: format!(
                "1+0.3*sin({k}*x)*sin({k}*y)\n0.5*sin({k}*y)\n0.5*sin({k}*x)\n0\n1+0.3*cos({k}*(x+y+z))"
            ),
            edges: [PERIODIC, PERIODIC, if dimensions == 2 { OPEN } else { PERIODIC }],
            ..Self::default()
        }
    }

    pub fn wedge() -> Self {
        let disc = |i: u8| [2.125 + 0.25 * f64::from(i % 8), -0.875 + 0.25 * f64::from(i / 8)];
        Self {
            corners: [[-0.5, -3.5, -0.5], [13.5, 3.5, 0.5]],
            cells: [2800, 1400, 1],
            end_time: 0.25,
            gas: "1.4\n0\n0\n0\n400".into(),
            edges: [OPEN, WALL, OPEN],
            balls: (0..64).map(|i| body(disc(i), 0.125, 0.0, 2700.0, 0.0)).collect(),
            wedge: Some(body([0.0; 2], 1.0, -60.0, 2700.0, 0.5)),
            ..Self::default()
        }
    }

    /// With `coarsen` times the paper's spacing.
    pub fn sphere(coarsen: usize) -> Self {
        Self {
            corners: [[-0.25, -0.15, -0.15], [0.25, 0.15, 0.15]],
            cells: [400, 240, 240].map(|cells| cells / coarsen),
            end_time: 6e-4,
            gas: "1.205\n0\n0\n0\n101325".into(),
            edges: [OPEN; 3],
            shock: Some("-0.06, 0, 0\n-1, 0, 0\n1.658\n114.477\n0\n0\n159060".into()),
            balls: vec![body([0.0; 2], 0.04, 0.0, HELD, 1.0)],
            ..Self::default()
        }
    }

    fn write(&self, folder: &Path, steps: usize) -> Result<()> {
        let section = |name: &str, lines: &str| format!("{name} begin\n{lines}\n{name} end\n");
        let triple = |[x, y, z]: [f64; 3]| format!("{x}, {y}, {z}");
        let space =
            [self.corners[0], self.corners[1], self.cells.map(|cells| cells as f64)].map(triple);
        let coupling = if self.wedge.is_some() { 2 } else { 0 };
        let mut case = section("space", &space.join("\n"))
            + &section("time", &format!("0\n{}\n{CFL}\n{steps}\n1\n0", self.end_time))
            + &section("numerical", &format!("1\n1\n0\n0\n0\n{coupling}\n1"))
            + &section("material", "0\n0\n0\n0, 0, 0")
            + &section("reference", "1\n1\n1\n1")
            + &section("initialization", &self.gas);
        for (index, side) in ["west", "east", "south", "north", "front", "back"].iter().enumerate()
        {
            case += &section(&format!("{side} boundary"), self.edges[index / 2]);
        }
        case.extend(self.shock.iter().map(|shock| section("plane initialization", shock)));
        case += &(section("probe count", "0\n0\n0\n1") + &section("probe control", "1\n1\n1\n200"));
        fs::write(folder.join("artracfd.case"), case)?;

        let mut bodies =
            section("count", &format!("{}\n{}", self.balls.len(), self.wedge.iter().count()));
        if !self.balls.is_empty() {
            bodies += &section("sphere state", &self.balls.join("\n"));
        }
        if let Some(wedge) = &self.wedge {
            write_wedge(&folder.join("wedge.stl"))?;
            bodies += &section("polyhedron geometry", "wedge.stl");
            bodies += &section("polyhedron state", wedge);
            bodies += &section("polyhedron transform", "1, 1, 1, 0, 0, 0, 0, 0, 0");
        }
        Ok(fs::write(folder.join("artracfd.geo"), bodies)?)
    }
}

fn body([x, y]: [f64; 2], radius: f64, speed: f64, density: f64, restitution: f64) -> String {
    let (quarters, unused) = (4.0 * restitution, ["0"; 16].join(", "));
    format!(
        "{x}, {y}, 0, {radius}, {speed}, 0, 0, 0, 0, 0, {density}, -1, 0, 0, 0, {quarters}\n{unused}"
    )
}

/// The wedge as a prism of unit depth.
fn write_wedge(path: &Path) -> Result<()> {
    let half_width = 15f32.to_radians().tan();
    let outline = [[12.0, 0.0], [13.0, -half_width], [13.0, half_width]];
    // Corners 0 to 2 are at the bottom, and 3 to 5 above them.
    let corner = |i: usize| {
        stl_io::Vector::new([outline[i % 3][0], outline[i % 3][1], (i / 3) as f32 - 0.5])
    };
    let facets =
        [[3, 4, 5], [2, 1, 0], [0, 1, 4], [0, 4, 3], [1, 2, 5], [1, 5, 4], [2, 0, 3], [2, 3, 5]];
    let facets = facets.map(|facet| stl_io::Triangle {
        normal: stl_io::Vector::new([0.0; 3]),
        vertices: facet.map(corner),
    });
    Ok(stl_io::write_stl(&mut File::create(path)?, facets.iter())?)
}

#[test]
fn a_few_steps_are_extrapolated_to_the_end_time() {
    let log = "step=1; time=0.1; remain=0.9; dt=0.1;\n  elapsed: 3s\nstep=2; time=0.25; remain=0.75;\n  elapsed: 5.0s\n";
    assert_eq!(Pace::read(log, 1.0).map(|pace| pace.seconds()), Some(32.0));
    assert!(Pace::read("error", 1.0).is_none());
}
