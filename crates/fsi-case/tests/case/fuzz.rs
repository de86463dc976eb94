//! No damaged case panics, hangs or exhausts the memory. `PROPTEST_CASES` lengthens the search.

use fsi_case::{Bytes, Loader};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::fixture;

const SOLID: &str = include_str!("fixtures/format-1.ron");

const FLAT: &str = r#"Case(
    format: 1,
    grid: (x: Uniform(from: 0, to: 4, cells: 20), y: Stretched(from: 0, to: 4, fine: (1, 2), spacing: 0.2, growth: 1.2)),
    initial: (density: "if(x < 1, 2, 1)^2", pressure: 1),
    boundaries: (x_min: Periodic, x_max: Periodic, y_min: NoSlipWall),
    bodies: [
        (name: "a", shape: Polygon([(0, 0), (1, 0), (0.3, 0.3), (0, 1)]), position: (1, 1), motion: Free, density: 2),
        (name: "b", shape: Circle(radius: 0.1), position: (3, 3), repeat: Ring(count: 5, radius: 0.5)),
        (name: "c", shape: Stl(path: "tetrahedron.stl", scale: 0.1), repeat: (count: (2, 2), pitch: (0.3, 0.3))),
        (name: "d", shape: Box(size: (0.1, 0.2)), repeat: Random(count: 9, inside: Ball(center: (2, 2), radius: 1), gap: 0)),
    ],
    end_time: 1,
)"#;

const NUMBERS: [&str; 18] = [
    "0",
    "1",
    "2",
    "0.5",
    "7",
    "300",
    "1e-3",
    "1e-9",
    "1e9",
    "1e-30",
    "1e30",
    "1e-150",
    "1e150",
    "5e-324",
    "1.7e308",
    "-1.7e308",
    "-3",
    "18446744073709551615",
];

const SCRAPS: [&str; 36] = [
    "",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "()",
    "[]",
    "{1: 2}",
    ",",
    ":",
    "\"",
    "\\",
    "'",
    "'('",
    "/*",
    "*/",
    "//",
    "\n",
    "\t",
    "\0",
    "é",
    "円",
    "\u{2028}",
    "\u{FEFF}",
    "\u{301}",
    "r#",
    "b\"a\"",
    "..",
    "1..2",
    "NaN",
    "None",
    "Some(1)",
    "#![enable(implicit_some)]",
    "path:\"",
];

fn config() -> Config {
    let cases = Config::default().cases.max(1500);
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Runs of letters and digits, and single other characters.
fn tokens(text: &str) -> Vec<&str> {
    let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || b"._".contains(byte);
    let runs = text.as_bytes().chunk_by(|a, b| in_word(a) && in_word(b));
    runs.map(|run| str::from_utf8(run).unwrap()).collect()
}

fn exercise(loader: Loader, text: &str) {
    match loader.memory_limit(Bytes(20_000_000)).parse(text, fixture("fuzz.ron")) {
        Err(error) => assert!(error.render(false).starts_with("error: ")),
        Ok(case) => {
            assert!(case.warnings().iter().all(|w| w.render(false).starts_with("warning: ")));
            assert!(case.bodies().iter().all(|entry| entry.body.check().is_ok()));
            if case.grid().block().len() < 2000 {
                assert!(case.survey().ok().is_none_or(|step| step >= 0.0));
            }
        }
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn extreme_numbers(
        text in select(&[SOLID, FLAT][..]),
        edits in prop::collection::vec((any::<Index>(), select(&NUMBERS[..])), 1..4),
    ) {
        let mut tokens = tokens(text);
        let numbers: Vec<_> = (0..tokens.len()).filter(|&i| tokens[i].parse::<f64>().is_ok()).collect();
        for (place, number) in edits {
            tokens[*place.get(&numbers)] = number;
        }
        exercise(Loader::new(), &tokens.concat());
    }

    #[test]
    fn damaged_syntax(
        text in select(&[SOLID, FLAT][..]),
        edits in prop::collection::vec((any::<Index>(), select(&SCRAPS[..]), any::<Option<Index>>()), 1..3),
    ) {
        let mut tokens = tokens(text);
        for (place, scrap, other) in edits {
            let token = other.map_or(scrap, |other| *other.get(&tokens));
            *place.get_mut(&mut tokens) = token;
        }
        exercise(Loader::new(), &tokens.concat());
    }

    #[test]
    fn odd_overrides(
        path in r"(bodies|grid|gas|initial|gravity|title|é)(\.(a|x|0|9|shape|density|cells|)|\[1?\]){0,3}",
        value in prop::collection::vec(prop_oneof![select(&SCRAPS[..]), select(&NUMBERS[..])], 0..4),
    ) {
        exercise(Loader::new().set(path, value.concat()), FLAT);
    }
}
