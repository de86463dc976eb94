//! Splitting one level of a RON value.

use std::fmt;

use ron::value::RawValue;
use serde::de::{self, Deserializer as _, MapAccess, SeqAccess, Visitor};

use crate::limits::MAX_LIST_ITEMS;

/// An item of a list or tuple, or a field with its name. Both are slices of the file.
pub(super) type Part<'a> = (Option<&'a str>, &'a str);

/// The identifier that `text` starts with, if any, and the rest.
pub(super) fn split_name(text: &str) -> (&str, &str) {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return text.split_at(0);
    }
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}

/// The text of a value without the comments around it.
pub(super) fn bare(raw: &RawValue) -> &str {
    // Trimming comments parses the value again, and few values have any.
    let text = raw.get_ron().trim_matches([' ', '\t', '\n']);
    let plain = text.is_ascii() && !text.contains('/');
    if plain { text } else { raw.trim().get_ron() }
}

/// What stands between the outer brackets of `text`.
pub(super) fn split(text: &str) -> Result<Vec<Part<'_>>, ron::Error> {
    ron::Deserializer::from_str(text)?.deserialize_any(Splitter)
}

struct Splitter;

impl<'de> Visitor<'de> for Splitter {
    type Value = Vec<Part<'de>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("brackets")
    }

    fn visit_unit<E>(self) -> Result<Self::Value, E> {
        Ok(Vec::new())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Self::Value, A::Error> {
        collect(|| Ok(items.next_element()?.map(|item| (None, bare(item)))))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<Self::Value, A::Error> {
        collect(|| Ok(fields.next_entry()?.map(|(name, value)| (Some(name), bare(value)))))
    }
}

fn collect<'a, E: de::Error>(
    mut next: impl FnMut() -> Result<Option<Part<'a>>, E>,
) -> Result<Vec<Part<'a>>, E> {
    let mut parts = Vec::new();
    while let Some(part) = next()? {
        if parts.len() == MAX_LIST_ITEMS {
            return Err(E::custom(format!("over the limit of {MAX_LIST_ITEMS} items")));
        }
        parts.push(part);
    }
    Ok(parts)
}
