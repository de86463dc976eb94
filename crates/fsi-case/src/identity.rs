//! What a resumed run may not change.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

/// Longer values are kept as their start and a digest.
const LONGEST_VALUE: usize = 120;

/// The settings that decide a run's solution, as named entries: all but the title, the end time
/// and the output.
///
/// It does not depend on layout, comments, the order of fields, the spelling of numbers or where
/// the STL files lie, but it does on what they hold. Keep it in a checkpoint, and compare on resuming.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Identity(BTreeMap<String, String>);

/// An entry that differs between two [`Identity`] values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The entry, such as `gas.gamma` or `bodies.wedge.shape`.
    pub name: String,
    /// Its earlier value, if it had one.
    pub was: Option<String>,
    /// Its present value, if it has one.
    pub now: Option<String>,
}

impl Identity {
    pub(crate) const SCHEME: &str = "numerics.scheme";
    pub(crate) const WALLS: &str = "numerics.walls";

    /// Whether the two have the same scheme and walls.
    pub(crate) fn has_method_of(&self, other: &Self) -> bool {
        [Self::SCHEME, Self::WALLS].iter().all(|&name| self.0.get(name) == other.0.get(name))
    }

    pub(crate) fn get(&self, name: &str) -> Option<&str> {
        self.0.get(name).map(String::as_str)
    }

    /// Adds the entry, or removes it if it has no `value`.
    pub(crate) fn set(&mut self, name: &str, value: Option<impl fmt::Debug>) {
        match value {
            Some(value) => self.add(name, format!("{value:?}")),
            None => drop(self.0.remove(name)),
        }
    }

    pub(crate) fn add(&mut self, name: impl Into<String>, value: impl ToString) {
        let mut value = value.to_string();
        if value.len() > LONGEST_VALUE {
            let start = &value[..value.floor_char_boundary(LONGEST_VALUE / 2)];
            value = format!("{start}… with digest {}", digest(value.bytes()));
        }
        self.0.insert(name.into(), value);
    }

    /// The names and values of all entries, sorted by name.
    pub fn entries(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// Every entry that is not as it was in `earlier`, sorted by name.
    pub fn changes_since(&self, earlier: &Self) -> Vec<Change> {
        let gone = earlier.0.keys().filter(|&name| !self.0.contains_key(name));
        let mut names: Vec<_> = self.0.keys().chain(gone).collect();
        names.sort();
        let change = |name: &String| {
            let (was, now) = (earlier.0.get(name), self.0.get(name));
            (was != now).then(|| Change {
                name: name.clone(),
                was: was.cloned(),
                now: now.cloned(),
            })
        };
        names.into_iter().filter_map(change).collect()
    }
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [was, now] =
            [&self.was, &self.now].map(|value| value.as_deref().unwrap_or("not given"));
        write!(f, "{} was {was}, and is now {now}", self.name)
    }
}

/// The 64-bit FNV-1a hash, which unlike the standard library's never changes.
pub(crate) fn digest(bytes: impl Iterator<Item = u8>) -> String {
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01B3);
    format!("{:016x}", bytes.fold(0xCBF2_9CE4_8422_2325, step))
}
