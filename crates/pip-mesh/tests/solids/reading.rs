//! STL files in every form that exporters write, and damaged ones.

use std::fs;

use pip_mesh::limits::MAX_FILE_BYTES;
use pip_mesh::stl::{self, Cause, Format};
use pip_mesh::{Mesh, MeshError};

use crate::*;

fn text(facets: &[Facet]) -> String {
    let facet = |facet: &Facet| {
        let vertices = facet.map(|v| format!("   vertex {:e} {:e} {:e}\n", v.x, v.y, v.z)).concat();
        format!(" facet normal 0 0 1\n  outer loop\n{vertices}  endloop\n endfacet\n")
    };
    format!("solid part\n{}endsolid part\n", facets.iter().map(facet).collect::<String>())
}

fn binary(facets: &[Facet], title: &str, count: usize) -> Vec<u8> {
    let mut bytes = Vec::new();
    stl::write(&mut bytes, facets.iter().copied()).unwrap();
    bytes[..80].copy_from_slice(format!("{title:80}").as_bytes());
    bytes[80..84].copy_from_slice(&(count as u32).to_le_bytes());
    bytes
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    stl::parse(bytes.as_ref()).unwrap_err().to_string()
}

#[test]
fn text_keeps_double_precision_in_every_spelling() {
    // Longer than the reader's buffer, so words and line ends straddle its edge.
    let facets = shapes::gear(8);
    let plain = text(&facets);
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
    };
    let texts = [
        plain.clone(),
        format!("\u{feff}{plain}"),
        format!("\n  \t{plain}\0\0\x1a"),
        format!("# exported\n{plain}"),
        plain.to_uppercase(),
        plain.replace('\n', "\r"),
        plain.replace('\n', "\r\n"),
        plain.replace('\n', " "),
        plain.replace(' ', "\t"),
        plain.replace(" part", ""),
        plain.replace("part", "a vertex of the facet Düse"),
        plain.replace("endsolid part\n", ""),
        plain.replace("end", "end "),
        plain.replace(" normal 0 0 1", ""),
        plain.replace(" 0 0 1", ""),
        plain.replace("0 0 1", "NaN -nan(ind) 1.#QNAN"),
        plain.replace("e-", "D-").replace("e0", "d+00"),
        plain.replace('.', ","),
        [text(&facets[..5]), text(&[]), text(&facets[5..])].join("\u{feff}"),
    ];
    let encoded = [
        utf16(&format!("\u{feff}{plain}"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{plain}"), u16::to_be_bytes),
        utf16(&plain, u16::to_le_bytes),
        utf16(&plain, u16::to_be_bytes),
        plain.replace("part", "Düse é").chars().map(|c| c as u8).collect(),
    ];
    for (i, bytes) in texts.map(String::into_bytes).iter().chain(&encoded).enumerate() {
        let file = stl::parse(bytes).unwrap_or_else(|error| panic!("spelling {i}: {error}"));
        assert!(file.facets == facets && file.format == Format::Text, "spelling {i}");
    }
    let fortran = text(&cube(0.0, 1.0)).replace("0e0", "0.25-100");
    assert_eq!(stl::parse(fortran.as_bytes()).unwrap().facets[0][0].x, 0.25e-100);
}

#[test]
fn binary_is_read_whatever_its_title_count_and_padding() {
    let tiles = shapes::tiled_box(DVec3::ZERO, DVec3::splat(32.0), 32);
    for facets in [&tiles[..10], &tiles[..266], &tiles[..]] {
        for title in ["", "solid part", "solid part\nfacet normal vertex"] {
            for count in [facets.len(), facets.len() - 1, 0] {
                for padding in [&b""[..], b"\n", &[0; 200]] {
                    let bytes = [&binary(facets, title, count), padding].concat();
                    let file = stl::parse(&bytes).unwrap();
                    let (own, extra) = file.facets.split_at(facets.len());
                    assert!(own == facets && extra.iter().all(|&facet| facet == [DVec3::ZERO; 3]));
                    assert_eq!(file.notes.is_empty(), count == facets.len());
                }
            }
        }
    }
}

#[test]
fn damage_is_named_with_its_line_or_facet() {
    let facets = cube(1.0, 2.0);
    let (plain, bytes) = (text(&facets), binary(&facets, "solid", 12));
    for line_end in ["\n", "\r", "\r\n"] {
        let nan = plain.replacen("vertex 1e0 2e0 2e0", "vertex 1 NaN 2", 1).replace('\n', line_end);
        assert_eq!(refusal(nan), "line 5: expected a finite coordinate, found `nan`");
    }
    assert_eq!(
        refusal(plain.replacen("endloop", "vertex 0 0 0", 1)),
        "line 7: expected `endloop` after three vertices, found `vertex`"
    );
    assert_eq!(
        refusal(&plain[..plain.rfind("vertex").unwrap()]),
        "line 82: the file is truncated: it ends where `vertex` should follow"
    );
    assert_eq!(
        refusal(&bytes[..400]),
        "the file is truncated at facet 7: its header promises 12 facets, and it holds 6"
    );
    assert!(refusal(binary(&facets, "", u32::MAX as usize)).contains("promises 4294967295 facets"));
    assert!(refusal(&binary(&facets, "", 3)[..420]).starts_with("186 bytes follow facet 3"));
    let mut nan = facets.clone();
    nan[4][2].z = f64::NAN;
    assert!(refusal(binary(&nan, "", 12)).starts_with("facet 5 has a vertex at"));

    assert_eq!(refusal(""), "the file holds no facets");
    assert_eq!(refusal("<html>\n"), "not an STL file: line 1 starts with `<html>`, not `solid`");
    assert!(refusal(b"\x89PNG\r\n\x1a\n\0".repeat(41)).starts_with("not an STL file"));
}

#[test]
fn no_part_of_a_file_passes_for_the_whole() {
    let facets = cube(1.0, 2.0);
    for bytes in [text(&facets).into_bytes(), binary(&facets, "solid", 12)] {
        for length in 0..bytes.len() {
            if let Ok(file) = stl::parse(&bytes[..length]) {
                let whole = file.facets == facets;
                assert_eq!(Mesh::from_triangles(file.facets).is_ok(), whole, "{length} bytes");
            }
        }
    }
}

#[test]
fn errors_name_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("tür.stl");
    let cause = || Mesh::read_stl(&path).unwrap_err().cause;
    assert!(matches!(cause(), Cause::Io(_)));
    assert!(matches!(Mesh::read_stl(folder.path()).unwrap_err().cause, Cause::NotAFile));
    fs::write(&path, text(&cube(0.0, 1.0)[1..])).unwrap();
    assert!(matches!(cause(), Cause::Mesh(MeshError::Open { edges: 3, .. })));
    assert!(
        Mesh::read_stl(&path).unwrap_err().to_string().contains("tür.stl: the mesh is not closed")
    );
    fs::File::create(&path).unwrap().set_len(MAX_FILE_BYTES + 1).unwrap();
    assert!(matches!(cause(), Cause::TooLarge(_)));
}

#[test]
fn mangled_files_give_a_sane_mesh_or_an_error() {
    let mut rng = fastrand::Rng::with_seed(7);
    let facets = [cube(0.0, 2.0), cube(1.0, 3.0)].concat();
    let originals = [text(&facets).into_bytes(), binary(&facets, "solid", 24)];
    let mut accepted = 0;
    for round in 0..20_000 {
        let mut bytes = originals[round % 2].clone();
        for _ in 0..rng.usize(1..4) {
            let (at, from) = (rng.usize(..bytes.len()), rng.usize(..bytes.len()));
            let span = |start: usize| start..bytes.len().min(start + 1 + from % 150);
            match rng.u8(..5) {
                0 => bytes[at] = rng.u8(..),
                1 => bytes[at] = *rng.choice(b"0159-+.,eD \r\n").unwrap(),
                2 => bytes[at] ^= 1 << rng.u8(..8),
                3 => drop(bytes.drain(span(at))),
                _ => drop(bytes.splice(at..at, bytes[span(from)].to_vec())),
            }
        }
        if let Ok(file) = stl::parse(&bytes) {
            accepted += usize::from(fuzz::is_sane_or_refused(file.facets, &mut rng));
        }
    }
    assert!(accepted > 500, "only {accepted} files reached the end of repair");
}
