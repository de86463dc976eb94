//! Reading an output folder, without the code that wrote it.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde_json::Value;

/// The text of `name="..."` in a line of XML.
fn attribute<'a>(line: &'a str, name: &str) -> Option<&'a str> {
    line.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

pub fn summary(out: &Path) -> Value {
    serde_json::from_slice(&fs::read(out.join("summary.json")).unwrap()).unwrap()
}

/// The time and the file of each frame of a `.pvd` file.
pub fn series(path: &Path) -> Vec<(f64, String)> {
    let text = fs::read_to_string(path).unwrap();
    assert!(text.ends_with("</VTKFile>\n"));
    let frame = |line| {
        Some((attribute(line, "timestep")?.parse().unwrap(), attribute(line, "file")?.to_owned()))
    };
    text.lines().filter_map(frame).collect()
}

/// The bytes of every file below `folder`, by its path from there.
pub fn files(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut found = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            let inner = files(&entry.path()).into_iter();
            found.extend(inner.map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
        } else {
            found.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    found
}

/// Asserts that two folders hold the same bytes, apart from the files that record timings.
#[track_caller]
pub fn assert_same_results(found: &Path, expected: &Path) {
    let timed = ["checkpoint/", "summary.json", "report.html"];
    let [found, expected] = [found, expected].map(|folder| {
        let mut files = files(folder);
        files.retain(|name, _| !timed.iter().any(|start| name.starts_with(start)));
        files
    });
    assert_eq!(Vec::from_iter(found.keys()), Vec::from_iter(expected.keys()));
    for (name, bytes) in &expected {
        assert!(found[name] == *bytes, "{name} differs");
    }
}

/// A CSV file whose names hold no comma.
pub struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn read(path: &Path) -> Self {
        let text = fs::read_to_string(path).unwrap();
        assert!(text.ends_with('\n'), "{} ends within a row", path.display());
        let mut rows = text.lines().map(|line| Vec::from_iter(line.split(',').map(String::from)));
        let table = Self { header: rows.next().unwrap(), rows: rows.collect() };
        assert!(table.rows.iter().all(|row| row.len() == table.header.len()));
        table
    }

    /// The rows of one body, probe or line.
    pub fn of(&self, name: &str) -> Self {
        let rows = self.rows.iter().filter(|row| row[1] == name).cloned().collect();
        Self { header: self.header.clone(), rows }
    }

    /// NaN stands for an empty cell.
    pub fn column(&self, name: &str) -> Vec<f64> {
        let index = self.header.iter().position(|title| title == name).unwrap();
        let number = |cell: &str| if cell.is_empty() { f64::NAN } else { cell.parse().unwrap() };
        self.rows.iter().map(|row| number(&row[index])).collect()
    }

    pub fn last(&self, name: &str) -> f64 {
        self.column(name).pop().unwrap()
    }
}

/// A `.vtr` file: for each node, the components of each array, with `x`, `y` and `z` among them.
#[derive(Debug, Default, PartialEq)]
pub struct Frame {
    pub nodes: BTreeMap<[usize; 3], Node>,
}

pub type Node = BTreeMap<String, Vec<f64>>;

impl Frame {
    /// Reads a `.vtr` file, or all pieces of a `.pvtr` file, which must agree where they meet.
    pub fn read(path: &Path) -> Self {
        if path.extension().unwrap() == "vtr" {
            return Self::read_piece(path);
        }
        let mut whole = Self::default();
        for line in fs::read_to_string(path).unwrap().lines() {
            let Some(source) = attribute(line, "Source") else { continue };
            for (site, node) in Self::read_piece(&path.with_file_name(source)).nodes {
                assert_eq!(*whole.nodes.entry(site).or_insert(node.clone()), node, "at {site:?}");
            }
        }
        whole
    }

    fn read_piece(path: &Path) -> Self {
        const START: &[u8] = b"\"raw\">\n_";
        let bytes = fs::read(path).unwrap();
        assert!(bytes.ends_with(b"</VTKFile>\n"));
        let start = bytes.windows(START.len()).position(|window| window == START).unwrap();
        let (markup, data) = bytes.split_at(start + START.len());
        let markup = str::from_utf8(markup).unwrap();
        let extent = attribute(markup, "Extent").unwrap().split(' ');
        let extent: Vec<usize> = extent.map(|index| index.parse().unwrap()).collect();
        let along = |axis: usize| extent[2 * axis]..=extent[2 * axis + 1];
        let sites =
            along(2).flat_map(|k| along(1).flat_map(move |j| along(0).map(move |i| [i, j, k])));
        let mut nodes: Vec<_> = sites.map(|site| (site, Node::new())).collect();
        for line in markup.lines() {
            let Some(offset) = attribute(line, "offset") else { continue };
            let values =
                numbers(attribute(line, "type").unwrap(), &data[offset.parse().unwrap()..]);
            let name = attribute(line, "Name").unwrap();
            let width = values.len() / nodes.len();
            for (index, (site, node)) in nodes.iter_mut().enumerate() {
                let range = match ["x", "y", "z"].iter().position(|&axis| axis == name) {
                    Some(axis) => site[axis] - extent[2 * axis]..site[axis] - extent[2 * axis] + 1,
                    None => index * width..(index + 1) * width,
                };
                node.insert(name.into(), values[range].to_vec());
            }
        }
        Self { nodes: nodes.into_iter().collect() }
    }
}

/// The array at the start of `data`, which leads with its length.
fn numbers(kind: &str, data: &[u8]) -> Vec<f64> {
    fn each<const N: usize, T: Into<f64>>(bytes: &[u8], read: fn([u8; N]) -> T) -> Vec<f64> {
        bytes.as_chunks().0.iter().map(|&number| read(number).into()).collect()
    }
    let (&length, data) = data.split_first_chunk().unwrap();
    let bytes = &data[..u64::from_ne_bytes(length) as usize];
    match kind {
        "Float64" => each(bytes, f64::from_ne_bytes),
        "Float32" => each(bytes, f32::from_ne_bytes),
        "UInt32" => each(bytes, u32::from_ne_bytes),
        "UInt8" => each(bytes, u8::from_ne_bytes),
        _ => panic!("an array of {kind}"),
    }
}
