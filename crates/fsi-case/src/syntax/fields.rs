//! Named fields in brackets.

use super::Value;
use crate::diagnostic::{Result, brief, suggest};

/// The fields of a struct or a variant, all of them known and none given twice.
pub(crate) struct Fields<'a> {
    owner: Option<Value<'a>>,
    given: Vec<(&'a str, Value<'a>)>,
}

impl<'a> Value<'a> {
    /// The fields of `(a: 1, b: 2)`.
    pub fn fields(self, known: &[&str]) -> Result<Fields<'a>> {
        if !self.variant().is_empty() || !self.has_brackets() {
            return Err(self.expected(form("", known)));
        }
        self.arguments(known)
    }

    /// The fields of `Name(a: 1, b: 2)`. `Name` alone has none.
    pub fn arguments(self, known: &[&str]) -> Result<Fields<'a>> {
        let mut given: Vec<(&str, Value)> = Vec::new();
        for (name, value) in self.children()? {
            let name = name.ok_or_else(|| self.expected(form(self.variant(), known)))?;
            if !known.contains(&name) {
                let error = self.with_text(name).error(format!("unknown field `{}`", brief(name)));
                return Err(error.help(suggest(name, known)));
            }
            if given.iter().any(|&(earlier, _)| earlier == name) {
                return Err(self.with_text(name).error(format!("`{name}` is given twice")));
            }
            given.push((name, value));
        }
        // RON's own spelling of optional values works too.
        given.retain(|(_, value)| !value.is_none());
        for (_, value) in given.iter_mut().filter(|(_, value)| value.variant() == "Some") {
            *value = value.argument("Some(1)")?;
        }
        Ok(Fields { owner: Some(self), given })
    }

    /// One field, without a check of the others.
    pub fn peek(self, name: &str) -> Option<Self> {
        self.children().ok()?.into_iter().find(|(given, _)| *given == Some(name)).map(|(_, v)| v)
    }

    /// The fields of `Name((a: 1, b: 2))`, whose inner brackets may be left out.
    pub fn wrapped_fields(self, known: &[&str]) -> Result<Fields<'a>> {
        match self.children()?[..] {
            [(None, inner)] => inner.fields(known),
            _ => self.arguments(known),
        }
    }
}

fn form(variant: &str, known: &[&str]) -> String {
    let fields: Vec<_> = known.iter().map(|name| format!("{name}: …")).collect();
    match fields.len() {
        0 => format!("`{variant}` alone"),
        1..=5 => format!("`{variant}({})`", fields.join(", ")),
        _ => format!("`{variant}({}, …)`", fields[..2].join(", ")),
    }
}

impl<'a> Fields<'a> {
    pub fn get(&self, name: &str) -> Option<Value<'a>> {
        self.given.iter().find(|(given, _)| *given == name).map(|&(_, value)| value)
    }

    pub fn required(&self, name: &str) -> Result<Value<'a>> {
        self.get(name).ok_or_else(|| {
            let message = format!("the field `{name}` is missing");
            match self.owner {
                Some(owner) => owner.error(message),
                None => crate::Diagnostic::new(message).into(),
            }
        })
    }

    /// The field as `read` reads it, if it is given.
    pub fn optional<T>(
        &self,
        name: &str,
        read: impl FnOnce(Value<'a>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(name).map(read).transpose()
    }

    /// The items of a list that may be left out.
    pub fn list(&self, name: &str) -> Result<Vec<Value<'a>>> {
        Ok(self.optional(name, Value::list)?.unwrap_or_default())
    }

    /// The fields of a struct that may be left out.
    pub fn section(&self, name: &str, known: &[&str]) -> Result<Self> {
        let absent = Self { owner: None, given: Vec::new() };
        Ok(self.optional(name, |value| value.fields(known))?.unwrap_or(absent))
    }
}
