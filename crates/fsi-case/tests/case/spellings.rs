//! Files as people and their editors write them.

use std::fs;

use fsi_case::{Case, CaseError};

use crate::{SQUARE, assert_close, fixture, parse, refused, square, square_text};

fn load(bytes: &[u8]) -> Result<Case, CaseError> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cas é.ron");
    fs::write(&path, bytes).unwrap();
    Case::load(path)
}

#[test]
fn encodings_and_line_ends() {
    let text = square_text("// Größe\n title: \"Düse 𝜌\",");
    for ending in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{FEFF}"] {
            let encodings = |text: String| {
                let wide =
                    |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
                [wide(u16::to_le_bytes), wide(u16::to_be_bytes), Vec::from(text.as_str())]
            };
            let saved = format!("{mark}{}", text.replace('\n', ending));
            for bytes in encodings(saved.clone()) {
                assert_eq!(load(&bytes).unwrap().title(), "Düse 𝜌");
            }
            for bytes in encodings(saved.replace("title", "titel")) {
                refused(load(&bytes), &["cas é.ron:7:2:"]);
            }
        }
    }
}

#[test]
fn a_legacy_code_page_matters_only_in_text() {
    let latin_1 = |text: String| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    assert_eq!(load(&latin_1(square_text("// 15°"))).unwrap().title(), "cas é");
    refused(load(&latin_1(square_text("title: \"15°\""))), &[":6:", "UTF-8"]);
}

#[test]
fn stray_control_characters_are_named() {
    refused(load(square_text("\0").as_bytes()), &["is not text", "line 6"]);
    refused(load(square_text("\x1b[0m").as_bytes()), &[":6:", "U+001B"]);
}

#[test]
fn numbers_and_the_rest_of_ron() {
    let plain = square("gravity: (0, -1)");
    let text = square_text("gravity: (0, -1)");
    let rows = [
        ("cells: 100", "cells: 100.0"),
        ("cells: 100", "cells: 1e2"),
        ("cells: 100", "cells: +1_00"),
        ("cells: 100", "cells: 0x64"),
        ("cells: 100", "cells /* a */ : /* b */ 100 // c\n"),
        ("(0, -1)", "[-0.0, -1.,]"),
        ("(0, -1)", "Some((0, -1)), gas: None"),
        ("Case(", "#![enable(implicit_some)]\n// note\n("),
        ("Case(", "Case /* note */ ("),
        ("\n)", "\n) // no line end"),
        ("format: 1", "format: 1.0, title: r#\"a \"b\"\"#"),
    ];
    for (old, new) in rows {
        let case = parse(&text.replace(old, new)).unwrap_or_else(|error| panic!("{new}: {error}"));
        assert_eq!(case.identity(), plain.identity(), "{new}");
    }
}

#[test]
fn windows_paths() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("temp/Modèles")).unwrap();
    fs::copy(fixture("tetrahedron.stl"), folder.path().join("temp/Modèles/new.stl")).unwrap();
    let paths = [
        r#"".\temp\Modèles\new.stl""#,
        r#""temp\\Modèles\\new.stl""#,
        r#""temp\\Mod\u{e8}les/new.stl""#,
        r#"r"temp\Modèles\new.stl""#,
    ];
    for path in paths {
        let text = square_text(&format!(r#"bodies: [(name: "a\\b", shape: Stl(path : {path}))]"#));
        fs::write(folder.path().join("case.ron"), text).unwrap();
        let case = Case::load(folder.path().join("case.ron")).unwrap();
        assert_eq!(case.bodies()[0].name, r"a\b");
    }
}

#[test]
fn polygons_may_run_clockwise_and_close_themselves() {
    for corners in ["(0, 0), (0, 1), (1, 0)", "(0, 0), (1, 0), (0, 1), (0, 0)"] {
        let case = square(&format!(r#"bodies: [(name: "a", shape: Polygon([{corners}]))]"#));
        assert_close(case.bodies()[0].body.shape().volume(), 0.5);
    }
}

#[test]
fn a_vector_in_1d_needs_no_brackets() {
    let line = SQUARE.replace(", y: Uniform(from: 0, to: 1, cells: 100)", "");
    for [size, speed] in [["0.25", "\"2*t + 1\""], ["(0.25)", "(1)"], ["(0.25,)", "[1]"]] {
        let piston = format!(
            r#"bodies: [(name: "a", shape: Box(size: {size}), motion: Prescribed(velocity: {speed}))]"#
        );
        let case = parse(&line.replace("end_time: 1", &format!("end_time: 1, {piston}"))).unwrap();
        let body = &case.bodies()[0].body;
        assert_eq!([body.shape().volume(), body.velocity().x], [0.25, 1.0]);
    }
}
