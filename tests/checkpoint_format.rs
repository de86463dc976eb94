//! The checkpoint reader: the stored checkpoint of format 1, and mutations of it.

use std::ops::Range;

use fsi_driver::Case;
use fsi_driver::run::{ErrorKind, Existing, Options, Preview, Run};

use crate::results::{Frame, Table, files, summary};
use crate::support::{Folder, repository};

const STATE: &str = "checkpoint/0001/state";
const GAS: &str = "checkpoint/0001/gas-0";

/// The stored case, a copy of its output folder, and options that resume it without a step.
fn stored() -> (Case, Folder, Options) {
    let (fixture, folder) = (repository().join("tests/fixtures/format-1"), Folder::new());
    files(&fixture.join("saved")).iter().for_each(|(name, bytes)| folder.write(name, bytes));
    let options = Options::new(folder.path("")).existing(Existing::Resume).max_steps(0);
    (Case::load(fixture.join("case.ron")).unwrap(), folder, options)
}

/// Mends the checksum that ends a state file, so that a change gets past it.
fn sealed(mut state: Vec<u8>) -> Vec<u8> {
    state.truncate(state.len().saturating_sub(4));
    state.extend(crc32fast::hash(&state).to_le_bytes());
    state
}

#[test]
fn format_1_still_loads_to_the_stored_state() {
    let (case, folder, options) = stored();
    let (saved, frame) = (summary(&folder.path("")), Frame::read(&folder.path("flow/0001.vtr")));
    let row = Table::read(&folder.path("bodies.csv"));
    let run = Run::open(&case, &options).unwrap();
    assert_eq!(run.warnings(), [""; 0]);

    let (simulation, gas) = (run.simulation(), run.simulation().gas());
    assert_eq!(simulation.time(), 0.15);
    assert_eq!(saved["steps"], simulation.steps());
    let (body, force) = (&simulation.bodies()[0], simulation.loads()[0].force);
    let found = [body.center().x, body.orientation().z, body.velocity().y, force.x];
    assert_eq!(found, ["x", "qz", "v", "fx"].map(|name| row.last(name)));
    for (site, node) in &frame.nodes {
        let Some(state) = gas.at(site.map(|index| index as i32)) else {
            assert_eq!(node["domain"], [1.0]);
            continue;
        };
        assert_eq!(node["density"], [state.density]);
        assert!((node["pressure"][0] - state.pressure).abs() < 1e-14);
        assert!(
            state.velocity.abs_diff_eq(fsi_driver::DVec3::from_slice(&node["velocity"]), 1e-14)
        );
    }
}

#[test]
fn a_later_format_is_refused_and_kept() {
    let (case, folder, options) = stored();
    let mut state = std::fs::read(folder.path(STATE)).unwrap();
    state["phield checkpoint\n".len()] = 2;
    folder.write(STATE, sealed(state));
    let error = Run::open(&case, &options).err().unwrap();
    assert_eq!(error.kind(), ErrorKind::Format);
    assert!(error.to_string().contains("format 2") && folder.path(GAS).exists());
}

/// A seeded source of damage.
struct Vandal(fastrand::Rng);

impl Vandal {
    fn stretch(&mut self, length: usize) -> Range<usize> {
        let start = self.0.usize(..length);
        start..length.min(start + self.0.usize(1..10))
    }

    /// Changes some bytes, and not their number.
    fn deface(&mut self, mut bytes: Vec<u8>) -> Vec<u8> {
        let stretch = self.stretch(bytes.len());
        match self.0.u8(..3) {
            0 => bytes[stretch.start] ^= 1 << self.0.u8(..8),
            1 => bytes[stretch].fill(self.0.choice([0, 0x7f, 0xff, 0xdd, 0x91]).unwrap()),
            _ => self.0.fill(&mut bytes[stretch]),
        }
        bytes
    }

    fn damage(&mut self, mut bytes: Vec<u8>) -> Vec<u8> {
        // MessagePack's mark of a float.
        let floats: Vec<_> = (0..bytes.len() - 9).filter(|&at| bytes[at] == 0xcb).collect();
        let extremes = [f64::NAN, f64::INFINITY, f64::MAX, -1.0, 0.0, 1e-320, 1e30, -1e300];
        match (self.0.u8(..8), self.0.choice(floats)) {
            (0, _) => bytes.truncate(self.0.usize(..bytes.len())),
            (1, _) => drop(bytes.drain(self.stretch(bytes.len()))),
            (2..5, Some(at)) => {
                bytes[at + 1..at + 9]
                    .copy_from_slice(&self.0.choice(extremes).unwrap().to_be_bytes());
            }
            _ => return self.deface(bytes),
        }
        bytes
    }
}

/// Checksums are mended, as no accident would, so that the damage reaches what lies behind them.
#[test]
fn no_checkpoint_makes_the_reader_panic() {
    let (case, folder, options) = stored();
    std::fs::remove_dir_all(folder.path("checkpoint/0000")).unwrap();
    let [state, gas] = [STATE, GAS].map(|name| std::fs::read(folder.path(name)).unwrap());
    let checksum = crc32fast::hash(&gas).to_be_bytes();
    let listed = state.windows(4).rposition(|window| window == checksum).unwrap();
    let (mut vandal, mut outcomes) = (Vandal(fastrand::Rng::with_seed(7)), [0; 2]);
    for round in 0..800 {
        let (mut state, mut gas) = (state.clone(), gas.clone());
        if round % 4 == 0 {
            gas = vandal.deface(gas);
            state[listed..][..4].copy_from_slice(&crc32fast::hash(&gas).to_be_bytes());
        } else {
            state = vandal.damage(state);
        }
        folder.write(STATE, sealed(state));
        folder.write(GAS, gas);
        outcomes[usize::from(Run::open(&case, &options).and_then(Run::finish).is_ok())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 50), "refused and accepted: {outcomes:?}");
}

#[test]
fn no_preview_makes_the_reader_panic() {
    let (_, folder, _) = stored();
    let path = Preview::list(folder.path("")).unwrap().pop().unwrap();
    let (bytes, mut vandal) = (std::fs::read(&path).unwrap(), Vandal(fastrand::Rng::with_seed(8)));
    for _ in 0..500 {
        std::fs::write(&path, vandal.damage(bytes.clone())).unwrap();
        for plane in Preview::read(&path).iter().flat_map(|preview| &preview.planes) {
            assert_eq!(
                plane.solid.len(),
                plane.coordinates.iter().map(Vec::len).product::<usize>()
            );
        }
    }
}
