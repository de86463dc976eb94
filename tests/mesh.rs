//! `phield mesh`.

use std::fs;

use serde_json::{Value, json};

use crate::support::{Folder, Outcome, repository};

/// A folder with `part.stl`: the first facets of a tetrahedron of volume 36, one of them reversed.
fn folder_with_part(facets: usize) -> Folder {
    let [o, x, y, z] = ["0 0 0", "6 0 0", "0 6 0", "0 0 6"];
    let facet = |[a, b, c]: &[&str; 3]| {
        format!(
            "facet normal 0 0 0\nouter loop\nvertex {a}\nvertex {b}\nvertex {c}\nendloop\nendfacet\n"
        )
    };
    let all = [[o, y, x], [o, x, z], [o, y, z], [x, y, z]];
    let folder = Folder::new();
    let body: String = all[..facets].iter().map(facet).collect();
    folder.write("part.stl", format!("solid\n{body}endsolid\n"));
    folder
}

fn describe(folder: &Folder, path: &str) -> Value {
    serde_json::from_str(&folder.phield(&["mesh", path, "--json"]).succeeds().stdout).unwrap()
}

const WITH_POINTS: [&str; 4] = ["mesh", "part.stl", "--points", "points.csv"];

#[test]
fn a_solid_is_described_with_its_repairs() {
    let folder = folder_with_part(4);
    let expected = "\
part.stl
  triangles  4, in text STL
  closed     yes
  size       6 × 6 × 6, from (0, 0, 0) to (6, 6, 6)
  area       85.18
  volume     36
  centroid   (1.5, 1.5, 1.5)
  repairs    turned 1 facet that faced the wrong way
";
    assert_eq!(folder.phield(&["mesh", "part.stl"]).succeeds().stdout, expected);
    let found = describe(&folder, "part.stl");
    assert_eq!(
        json!([found["triangles"], found["closed"], found["volume"]]),
        json!([4, true, 36.0])
    );
    assert!((found["area"].as_f64().unwrap() - 54.0 - 18.0 * 3_f64.sqrt()).abs() < 1e-12);
}

#[test]
fn an_open_mesh_is_described_but_answers_only_on_request() {
    let folder = folder_with_part(3);
    let found = describe(&folder, "part.stl");
    assert_eq!(
        json!([found["closed"], found["open_edges"], found["volume"]]),
        json!([false, 3, null])
    );
    folder.write("points.csv", "0.5,1,1\n-2,1,1\n");
    folder.phield(&WITH_POINTS).fails(2, &["part.stl", "3 open edges, one from", "--allow-open"]);
    let guess = folder.phield(&[&WITH_POINTS[..], &["--allow-open"]].concat()).succeeds();
    assert_eq!(guess.stdout, "inside,distance\n1,-0.5\n0,2.0\n");
}

#[test]
fn a_bad_file_is_bad_input() {
    let folder = folder_with_part(4);
    folder.phield(&["mesh", "missing.stl"]).fails(2, &["missing.stl"]);
    folder.write("cut.stl", &folder.read("part.stl")[..100]);
    folder.phield(&["mesh", "cut.stl"]).fails(2, &["cut.stl: line 9", "truncated"]);
}

#[test]
fn point_lists_are_read_however_they_were_saved() {
    let folder = folder_with_part(4);
    let plain = "1,1,0.5\n1,-2.5,1\n0,0,0\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{plain}").encode_utf16().flat_map(bytes).collect()
    };
    let texts = [
        plain,
        "\u{feff}1,1,0.5\r\n1,-2.5,1\r\n0,0,0",
        "x,y,z\r1, 1, .5\r\r1, -2.5, 1\r,,\r0, 0, 0\r",
        "sep=;\nX;Y;Z\n1;1;0,5\n;;\n1;\u{2212}2,5;1;\n0;0;0\n",
        "Probes, 2031\n\nname,z [m],y [m],x [m]\n\"a, b\",\"0,5\",1,1\nc,1,\"-2,5\",1\nd,0,0,0\n",
        "east\tnorth\tup\n1\t1\t0,5\n1\t-2,5\t1\n0\t0\t0\n",
        "x,y,z\nmm,mm,mm\n1,1,0.5\n1,-2.5,1\n0,0,0\n",
        "no;X;Y;Z;p\n1;[m];[m];(m);Pa\n1;1;1;0,5\n2;1;-2,5;1\n3;0;0;0\n",
        "name x y z\n Inches Inches Inches\na 1 1 0.5\nb 1 -2.5 1\ntotal_pressure 0 0 0\n",
        "```csv\nx,y,z\n1,1,0.5\n1,-2.5,1\n0,0,0\n```\n",
        "# from a script\n  1  1  5e-1\n  1 -2.5D0 +1\n0 0 0\n",
    ];
    let micrometres = [b"x,y,z\n\xb5m,\xb5m,\xb5m\n", plain.as_bytes()].concat();
    let latin1 = [b"L\xe4nge,Breite,H\xf6he\n", plain.as_bytes()].concat();
    let encoded = [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), latin1, micrometres];
    for list in texts.map(Vec::from).into_iter().chain(encoded) {
        folder.write("points.csv", &list);
        let Outcome { stdout: answers, stderr, .. } = folder.phield(&WITH_POINTS).succeeds();
        assert_eq!(stderr, "");
        assert_eq!(answers, "inside,distance\n1,-0.5\n0,2.5\n1,0.0\n", "{}", list.escape_ascii());
    }
}

#[test]
fn a_bad_row_is_named_and_never_skipped() {
    let folder = folder_with_part(4);
    for (list, message) in [
        ("1,2,o\n1,2,3\n", "line 1: expected a finite number for z, found \"o\""),
        ("x,y,z\n\n1,2,3\r\n1,NaN,3\n", "line 4: expected a finite number for y"),
        ("x,y,z\n1,,3\n", "line 2: expected a finite number for y"),
        ("1,2,3\n#DIV/0!,2,3\n", "line 2: expected a finite number for x"),
        ("#N/A,#N/A,#N/A\n1,2,3\n", "line 1: expected a finite number for x"),
        ("1,2\n", "line 1: expected three values (x, y, z), found 2"),
        ("x,y,z\n1,5,2,5,3,5\n", "line 2: found 6 values under a header of 3"),
        ("0,5;1;1\n1.234;1;1\n", "line 2: \"1.234\" has another decimal mark"),
        ("x,y,z\nn/a,n/a,n/a\n1,2,3\n", "line 2: expected a finite number for x"),
        ("x,y,z\n1,2,3\nm,m,m\n", "line 3: expected a finite number for x"),
        ("1,2,3\nTotal,1,2,3\n4,5,6\n", "line 2: expected three values"),
        ("name,x,y,z\n\"a\nb\",1,2,3\n", "line 2: a quote is not closed"),
        ("x,y,z\n", "no rows"),
        ("PK\x03\x04\0\0x", "not a text file"),
    ] {
        folder.write("points.csv", list);
        assert_eq!(folder.phield(&WITH_POINTS).fails(2, &["points.csv", message]).stdout, "");
    }
}

#[test]
fn a_row_of_totals_never_passes_for_a_point_in_silence() {
    let folder = folder_with_part(4);
    for (list, answers, warning) in [
        ("name,x,y,z\na,1,1,1\nb,1,2,1\nTotal,1,2,3\n", 2, "line 4: left out"),
        ("1,1,1\n1,2,1\n\nSUM:,2,3,2\nGrand total,2,3,2\n", 2, "line 4: left out"),
        ("x;y;z\n1;1;1\n1;2;1\nSumme;3;2\n", 2, "line 4: left out"),
        ("name,x,y,z\na,0,0,0\ntotal,1,1,1\nb,1,2,1\n", 3, "line 3: answered as a point"),
        ("x,y,z,kind\n1,1,1,total\n1,2,1,total\n", 2, "line 2: answered as a point"),
        ("1,1,1\n1,2,-1\n2,3,0\n", 3, "line 3: answered as a point, but it is the sum"),
        ("name,x,y,z\na,1.004,1,1\nb,1.004,2,1\n,2.01,3,2\n", 3, "line 4: answered as a point"),
    ] {
        folder.write("points.csv", list);
        let outcome = folder.phield(&WITH_POINTS).fails(0, &["warning: points.csv", warning]);
        assert_eq!(outcome.stdout.lines().count(), 1 + answers, "{list}");
    }
}

#[test]
fn dashes_under_the_header_are_units_but_might_have_been_a_point() {
    let folder = folder_with_part(4);
    folder.write("points.csv", "x,y,z\n-,-,-\n1,1,0.5\n");
    let outcome = folder.phield(&WITH_POINTS).fails(0, &["line 2: left out as a row of units"]);
    assert_eq!(outcome.stdout, "inside,distance\n1,-0.5\n");
}

/// Other people's files are not part of the project, so this checks them only where they are at hand.
#[test]
fn real_exports_give_their_recorded_figures() {
    let corpus = repository().join("../shared/stl");
    let Ok(table) = fs::read_to_string(corpus.join("expected.tsv")) else { return };
    let folder = Folder::new();
    for row in table.lines().skip(1) {
        let cells: Vec<_> = row.split('\t').collect();
        let (name, path) = (cells[0], corpus.join(cells[0]).display().to_string());
        if cells[1] == "refuse" {
            folder.phield(&["mesh", &path]).fails(2, &[name]);
            continue;
        }
        let found = describe(&folder, &path);
        assert_eq!(found["closed"], cells[1] == "solid", "{name}");
        assert_eq!(found["triangles"].to_string(), cells[2], "{name}");
        // The figures of overlapping shells were recorded by sampling.
        let tolerance = if cells[5].contains("overlapping") { 1e-2 } else { 1e-6 };
        for (key, cell) in [("volume", cells[3]), ("area", cells[4])] {
            if let Ok(expected) = cell.parse::<f64>() {
                let error = found[key].as_f64().unwrap() / expected - 1.0;
                assert!(error.abs() < tolerance, "{name}: the {key} is off by {error:e}");
            }
        }
    }
}
