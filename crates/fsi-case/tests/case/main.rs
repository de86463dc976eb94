//! Tests of the case reader, through its public interface.

mod builder;
mod copies;
mod expressions;
mod format_1;
mod fuzz;
mod gases;
mod identity;
mod limits;
mod mistakes;
mod overlaps;
mod overrides;
mod patches;
mod scheme;
mod sheets;
mod spellings;
mod states;
mod symmetry;
mod tables;
mod thin_parts;

use std::path::{Path, PathBuf};

use fsi_case::{Case, CaseError, Loader};

/// The unit square, with one field on each line.
const SQUARE: &str = "Case(
    format: 1,
    grid: (x: Uniform(from: 0, to: 1, cells: 100), y: Uniform(from: 0, to: 1, cells: 100)),
    initial: (density: 1.4, pressure: 1),
    end_time: 1,
)";

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/case/fixtures").join(name)
}

/// `text` as a case that lies among the fixtures.
fn parse(text: &str) -> Result<Case, CaseError> {
    Loader::new().parse(text, fixture("test.ron"))
}

/// [`SQUARE`] with more `fields`, on line 6.
fn square_text(fields: &str) -> String {
    SQUARE.replace("\n)", &format!("\n    {fields}\n)"))
}

#[track_caller]
fn square(fields: &str) -> Case {
    parse(&square_text(fields)).unwrap_or_else(|error| panic!("{error}"))
}

/// The number that follows `label` in each warning that has it.
fn warned_numbers(case: &Case, label: &str) -> Vec<f64> {
    let number = |text: &str| text.split([' ', '%']).next().unwrap().parse().unwrap();
    let messages = case.warnings().iter().map(|warning| warning.diagnostic().message());
    messages.filter_map(|message| message.split_once(label)).map(|(_, rest)| number(rest)).collect()
}

/// The first `dimensions` components of `vector`, as a case has them.
fn written(vector: glam::DVec3, dimensions: usize) -> String {
    let parts: Vec<_> = vector.to_array()[..dimensions].iter().map(|x| format!("{x:?}")).collect();
    if dimensions == 1 { parts.concat() } else { format!("({})", parts.join(", ")) }
}

/// Points that spread evenly over the unit cube.
fn scattered(count: u32) -> impl Iterator<Item = glam::DVec3> {
    let step = glam::DVec3::new(0.819_172_513, 0.671_043_607, 0.549_700_478);
    (1..=count).map(move |index| (step * f64::from(index)).fract())
}

/// Asserts that the case is refused, with each of `words` in the message.
#[track_caller]
fn refused(result: Result<Case, CaseError>, words: &[&str]) -> CaseError {
    let Err(error) = result else { panic!("accepted, but expected {words:?}") };
    for word in words {
        assert!(error.to_string().contains(word), "no `{word}` in: {error}");
    }
    error
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-12 * expected.abs().max(1.0),
        "{found} is not {expected}"
    );
}
