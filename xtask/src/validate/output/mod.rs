//! Reading a run's output folder.

mod frame;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use glam::DVec2;
use serde::Deserialize;
use serde::de::DeserializeOwned;

pub use self::frame::Frame;

/// What is used of `summary.json`.
#[derive(Deserialize)]
pub struct Summary {
    status: String,
    pub cells: Vec<usize>,
    pub steps: u64,
    pub threads: usize,
    pub wall_seconds: f64,
    pub seconds: BTreeMap<String, f64>,
}

impl Summary {
    pub fn is_done(&self) -> bool {
        self.status == "done"
    }
}

/// A row of `bodies.csv`, in the x–y plane.
#[derive(Clone, Default, Deserialize)]
pub struct BodyRow {
    pub time: f64,
    pub body: String,
    x: f64,
    y: f64,
    qw: f64,
    qz: f64,
    u: f64,
    v: f64,
    pub fx: f64,
    pub fy: f64,
}

impl BodyRow {
    pub fn center(&self) -> DVec2 {
        DVec2::new(self.x, self.y)
    }

    pub fn velocity(&self) -> DVec2 {
        DVec2::new(self.u, self.v)
    }

    /// Where the point is now that started at `lever` from the centre of mass.
    pub fn place(&self, lever: DVec2) -> DVec2 {
        self.center() + DVec2::from_angle(2.0 * self.qz.atan2(self.qw)).rotate(lever)
    }
}

/// A row of `totals.csv`, in the x–y plane.
#[derive(Default, Deserialize)]
pub struct TotalRow {
    pub time: f64,
    pub mass: f64,
    momentum_x: f64,
    momentum_y: f64,
    pub energy: f64,
    #[serde(default)]
    pub mass_helium: f64,
    #[serde(default)]
    pub mass_products: f64,
}

impl TotalRow {
    pub fn momentum(&self) -> DVec2 {
        DVec2::new(self.momentum_x, self.momentum_y)
    }
}

/// A row of `probes.csv`.
#[derive(Deserialize)]
pub struct ProbeRow {
    pub time: f64,
    probe: String,
    pub v: f64,
    pub pressure: f64,
}

/// A row of `surfaces.csv`.
#[derive(Deserialize)]
pub struct WallRow {
    time: f64,
    pub x: f64,
    pub nx: f64,
    pub ny: f64,
    pub pressure: f64,
    pub shear_x: f64,
    pub shear_y: f64,
}

/// The output folder of a run.
pub struct Output(PathBuf);

impl Output {
    pub fn new(folder: &Path) -> Self {
        Self(folder.into())
    }

    pub fn folder(&self) -> &Path {
        &self.0
    }

    pub fn summary(&self) -> Result<Summary> {
        self.read("summary.json", |bytes| Ok(serde_json::from_slice(bytes)?))
    }

    /// The rows of all bodies, in order of time and then of the case.
    pub fn bodies(&self) -> Result<Vec<BodyRow>> {
        self.rows("bodies.csv", |_| true)
    }

    /// The last row of the body `name`.
    pub fn end_of(&self, name: &str) -> Result<BodyRow> {
        let mut rows = self.rows("bodies.csv", |row: &BodyRow| row.body == name)?;
        Ok(rows.swap_remove(rows.len() - 1))
    }

    pub fn totals(&self) -> Result<Vec<TotalRow>> {
        self.rows("totals.csv", |_| true)
    }

    pub fn probe(&self, name: &str) -> Result<Vec<ProbeRow>> {
        self.rows("probes.csv", |row: &ProbeRow| row.probe == name)
    }

    /// The samples of the wall at the time of `frame`.
    pub fn wall(&self, frame: &Frame) -> Result<Vec<WallRow>> {
        self.rows("surfaces.csv", |row: &WallRow| row.time == frame.time)
    }

    pub fn frame(&self, number: usize) -> Result<Frame> {
        self.read(&format!("flow/{number:04}.vtr"), Frame::parse)
    }

    /// The wanted rows of a table: at least one.
    fn rows<R: DeserializeOwned>(&self, file: &str, wanted: impl Fn(&R) -> bool) -> Result<Vec<R>> {
        self.read(file, |bytes| {
            let mut reader = csv::Reader::from_reader(bytes);
            let mut rows = reader.deserialize().collect::<Result<Vec<R>, _>>()?;
            rows.retain(wanted);
            ensure!(!rows.is_empty(), "the rows to be measured are not there");
            Ok(rows)
        })
    }

    fn read<T>(&self, file: &str, parse: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
        let path = self.0.join(file);
        let attempt = || parse(&fs::read(&path)?);
        attempt().with_context(|| format!("cannot read {}", path.display()))
    }
}
