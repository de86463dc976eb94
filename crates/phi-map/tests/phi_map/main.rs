//! The grid and the map, through their public interface.

mod grid;
mod mapping;
mod oracle;
mod remapping;
mod shapes;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1702), failure_persistence: None, ..Config::default() }
}
