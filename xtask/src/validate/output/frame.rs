//! A 2D frame, from a `.vtr` file with raw appended data.

use anyhow::{Context, Result, bail, ensure};

use crate::validate::measure::Field;

const DATA_BEGINS: &[u8] = br#"<AppendedData encoding="raw">"#;

pub struct Frame {
    pub time: f64,
    markup: String,
    data: Vec<u8>,
}

impl Frame {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        let split = bytes.windows(DATA_BEGINS.len()).position(|window| window == DATA_BEGINS);
        let (markup, rest) = bytes.split_at(split.context("there is no appended data")?);
        let data = rest.splitn(2, |&byte| byte == b'_').nth(1).context("the data is cut off")?;
        let markup = String::from_utf8(markup.into())?;
        let time = element(&markup, "TimeValue")?.split_once('>').context("there is no time")?.1;
        Ok(Self { time: time.trim().parse()?, data: data.into(), markup })
    }

    /// One component of the array `name`.
    pub fn field(&self, name: &str, component: usize) -> Result<Field> {
        let (x, y) = (self.array("x", 0)?, self.array("y", 0)?);
        let values = self.array(name, component)?;
        ensure!(values.len() == x.len() * y.len(), "`{name}` does not fill the x–y plane");
        Ok(Field { x, y, values })
    }

    fn array(&self, name: &str, component: usize) -> Result<Vec<f64>> {
        let element = element(&self.markup, name)?;
        let components: usize = attribute(element, "NumberOfComponents")?.parse()?;
        let block = self.data.get(attribute(element, "offset")?.parse()?..);
        let bytes = block.and_then(<[u8]>::split_first_chunk).and_then(|(&length, rest)| {
            rest.get(..usize::try_from(u64::from_ne_bytes(length)).ok()?)
        });
        let bytes = bytes.with_context(|| format!("`{name}` is cut off"))?;
        let numbers = match attribute(element, "type")? {
            "Float64" => decode(bytes, f64::from_ne_bytes),
            "Float32" => decode(bytes, |word| f32::from_ne_bytes(word).into()),
            other => bail!("`{name}` has the type {other}"),
        };
        Ok(numbers.into_iter().skip(component).step_by(components).collect())
    }
}

fn decode<const N: usize>(bytes: &[u8], number: impl Fn([u8; N]) -> f64) -> Vec<f64> {
    bytes.as_chunks().0.iter().copied().map(number).collect()
}

/// The tag of the array `name`, and any text after it.
fn element<'a>(markup: &'a str, name: &str) -> Result<&'a str> {
    let is_named = |element: &&str| attribute(element, "Name").is_ok_and(|found| found == name);
    markup.split('<').find(is_named).with_context(|| format!("there is no array `{name}`"))
}

fn attribute<'a>(element: &'a str, key: &str) -> Result<&'a str> {
    let value =
        element.split_once(&format!(" {key}=\"")).and_then(|(_, rest)| rest.split('"').next());
    value.with_context(|| format!("an array has no `{key}`"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file() -> Vec<u8> {
        let markup = r#"<DataArray Name="TimeValue">0.5</DataArray>
            <DataArray type="Float64" Name="x" NumberOfComponents="1" offset="0"/>
            <DataArray type="Float64" Name="y" NumberOfComponents="1" offset="24"/>
            <DataArray type="Float64" Name="pair" NumberOfComponents="2" offset="40"/>"#;
        let mut bytes = [markup.as_bytes(), DATA_BEGINS, b"\n_"].concat();
        for array in [&[0.0_f64, 1.0][..], &[7.0], &[1.0, 2.0, 3.0, 4.0]] {
            bytes.extend((8 * array.len() as u64).to_ne_bytes());
            bytes.extend(array.iter().flat_map(|number| number.to_ne_bytes()));
        }
        bytes
    }

    #[test]
    fn reads_one_component() {
        let frame = Frame::parse(&file()).unwrap();
        let field = frame.field("pair", 1).unwrap();
        assert_eq!(frame.time, 0.5);
        assert_eq!([field.x, field.y, field.values], [vec![0.0, 1.0], vec![7.0], vec![2.0, 4.0]]);
    }

    #[test]
    fn a_file_cut_anywhere_is_an_error() {
        let whole = file();
        for length in 0..whole.len() {
            assert!(
                Frame::parse(&whole[..length]).and_then(|frame| frame.field("pair", 0)).is_err()
            );
        }
    }
}
