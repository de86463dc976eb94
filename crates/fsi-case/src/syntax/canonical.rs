//! One spelling for each value.

use super::Value;

impl Value<'_> {
    /// The value in a spelling that does not depend on layout, comments, the order of fields or
    /// the form of numbers.
    pub fn canonical(self) -> String {
        if self.is_text() {
            return format!(
                "\"{}\"",
                self.text().unwrap_or_default().replace(char::is_whitespace, "")
            );
        }
        if let Some(number) = self.literal() {
            // Adding zero turns -0 into 0.
            return self
                .exact_integer()
                .map_or_else(|| (number + 0.0).to_string(), |whole| whole.to_string());
        }
        if let Some(entries) = self.entries() {
            let entry =
                |(key, value): (Self, Self)| format!("{}: {}", key.canonical(), value.canonical());
            let mut entries = Vec::from_iter(entries.into_iter().map(entry));
            entries.sort();
            return format!("{{{}}}", entries.join(", "));
        }
        let mut children = self.children().unwrap_or_default();
        children.retain(|(_, child)| !child.is_none());
        children.sort_by_key(|&(name, _)| name);
        let parts = children.iter().map(|(name, child)| match name {
            Some(name) => format!("{name}: {}", child.canonical()),
            None => child.canonical(),
        });
        let inside = parts.collect::<Vec<_>>().join(", ");
        match (self.variant(), &children[..]) {
            (name, []) => name.into(),
            ("" | "Some", [(None, _)]) => inside,
            (name, _) => format!("{name}({inside})"),
        }
    }
}
