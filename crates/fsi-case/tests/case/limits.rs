//! Memory, and the limits on input.

use std::fs::File;

use fsi_case::{Bytes, Case, CaseError, Loader};

use crate::expressions::with_speed;
use crate::{SQUARE, parse, refused, square_text};

#[test]
fn memory_counts_registers_and_padding() {
    let memory = |loader: Loader, ranks| loader.parse(SQUARE, "a").unwrap().memory(ranks).0;
    assert_eq!(memory(Loader::new(), 1), 112 * 100 * (2 * 4 * 8 + 5));
    assert_eq!(memory(Loader::new(), 4), 112 * 25 * (2 * 4 * 8 + 5));
    let deep = Loader::new().set("grid.z", "Uniform(from: 0, to: 1, cells: 10)");
    assert_eq!(memory(deep.set("numerics.precision", "F32"), 1), 112 * 100 * 10 * (2 * 5 * 4 + 5));
}

#[test]
fn a_grid_that_cannot_fit_is_refused_with_its_size() {
    let small = Loader::new().memory_limit(Bytes(500_000));
    let error =
        refused(small.parse(SQUARE, "a"), &[":3:", "100 × 100 nodes need 773 kB", "500 kB"]);
    assert!(matches!(error, CaseError::Memory(_)));
    small.clone().ranks(2).parse(SQUARE, "a").unwrap();
    refused(small.coarsen(1e-300).parse(SQUARE, "a"), &["over 18.4 EB"]);
}

#[test]
#[cfg(target_os = "linux")]
fn ranks_on_one_machine_share_its_memory() {
    let case =
        Loader::new().coarsen(1e-4).memory_limit(Bytes(u64::MAX)).parse(SQUARE, "a").unwrap();
    case.check_memory(1_000_000, 1).unwrap();
    assert!(case.check_memory(1000, 1000).unwrap_err().to_string().contains("need 69.0 TB"));
}

#[test]
fn counts() {
    let unlimited = Loader::new().memory_limit(Bytes(u64::MAX));
    refused(unlimited.set("grid.x.cells", 1e9).parse(SQUARE, "a"), &["limit of 10000000"]);
    let copies = |repeat| {
        parse(&square_text(&format!(
            r#"bodies: [(name: "a", shape: Box(size: (1, 1)), repeat: {repeat})]"#
        )))
    };
    refused(
        copies("(count: (1001, 1000), pitch: (1, 1))"),
        &["1001000 bodies", "limit of 1000000"],
    );
    refused(copies("(count: (1e300, 1e300), pitch: (1, 1))"), &["limit of 1000000"]);
    refused(copies("Ring(count: 4294967297, radius: 1)"), &["limit of 1000000"]);
    let list = format!("patches: [{}]", "1,".repeat(1_000_001));
    refused(parse(&square_text(&list)), &["patches: over the limit of 1000000 items"]);
    refused(parse(&square_text("output: (frames: 1e12)")), &["0 to 1000000"]);
}

#[test]
fn depth_and_length() {
    for opening in ["(", "[", "{", "Some(", "(a: "] {
        refused(parse(&opening.repeat(100_000)), &["nest deeper"]);
    }
    let nested = |depth| format!("{}x{}", "sin(".repeat(depth), ")".repeat(depth));
    with_speed(&nested(64)).unwrap();
    for deep in [nested(65), "-".repeat(5000) + "x", "x^".repeat(4000) + "x"] {
        refused(with_speed(&deep), &["limit of 64"]);
    }
    let sum = with_speed(&("x+".repeat(4999) + "x")).unwrap();
    assert_eq!(sum.initial().at(glam::DVec3::X).velocity.x, 5000.0);
    let error = refused(with_speed(&"x+".repeat(500_000)), &["limit of 10000"]);
    assert!(error.render(false).len() < 1000);
}

#[test]
fn file_size() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("huge.ron");
    File::create(&path).unwrap().set_len(40 << 20).unwrap();
    refused(Case::load(path), &["limit of 32 MiB"]);
}
