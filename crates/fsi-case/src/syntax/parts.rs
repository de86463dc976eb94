//! Finding where the parts of a value begin and end, in text that `ron` has accepted.
//!
//! ron's own raw values could do this, but they parse everything below them again at each level,
//! which takes most of a minute on a file of 10 MB.

/// An item of a list or tuple, or a field with its name. Both are slices of the file.
pub(super) type Part<'a> = (Option<&'a str>, &'a str);

/// The identifier that `text` starts with, if any, and the rest.
pub(super) fn split_name(text: &str) -> (&str, &str) {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return text.split_at(0);
    }
    text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()))
}

/// The parts of `text` between commas, without the blanks and comments around them. They end at
/// the first bracket that closes nothing.
pub(super) fn split(text: &str) -> impl Iterator<Item = Part<'_>> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let (mut name, mut start, mut end, mut depth) = (None, None, position, 0usize);
        while let Some(first) = text[position..].chars().next() {
            let (from, rest) = (position, &text[position..]);
            position += token_length(rest, first);
            match first {
                '/' | '\u{200E}' | '\u{200F}' => continue,
                _ if first.is_whitespace() => continue,
                ',' if depth == 0 => break,
                ':' if depth == 0 => {
                    name = start.take().map(|start| &text[start..end]);
                    continue;
                }
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' if depth == 0 => {
                    position = text.len();
                    break;
                }
                ')' | ']' | '}' => depth -= 1,
                _ => {}
            }
            (start, end) = (start.or(Some(from)), position);
        }
        Some((name, &text[start?..end]))
    })
}

/// What follows the bracket that opens `Name(…)`, `(…)` or `[…]`.
pub(super) fn inside(text: &str) -> &str {
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        rest = &rest[token_length(rest, first)..];
        if matches!(first, '(' | '[') {
            break;
        }
    }
    rest
}

/// The length of the comment or quoted literal that `text` starts with, or else of its `first`
/// character.
fn token_length(text: &str, first: char) -> usize {
    let length = match text.as_bytes() {
        [b'/', b'/', ..] => text.find('\n'),
        [b'/', b'*', ..] => block_comment_length(text.as_bytes()),
        [b'\'', b'\'', b'\'', ..] => Some(3),
        [quote @ (b'"' | b'\''), rest @ ..] => {
            let mut escaped = false;
            let closes = |&byte: &u8| {
                let closes = byte == *quote && !escaped;
                escaped = byte == b'\\' && !escaped;
                closes
            };
            rest.iter().position(closes).map(|inner| inner + 2)
        }
        [b'r', b'"' | b'#', ..] => raw_string_length(text),
        _ => None,
    };
    length.unwrap_or(first.len_utf8())
}

/// Block comments nest.
fn block_comment_length(bytes: &[u8]) -> Option<usize> {
    let (mut length, mut depth) = (2, 1usize);
    while depth > 0 {
        (length, depth) = match bytes.get(length..length + 2)? {
            b"/*" => (length + 2, depth + 1),
            b"*/" => (length + 2, depth - 1),
            _ => (length + 1, depth),
        };
    }
    Some(length)
}

/// The length of `r#"…"#`, with any number of hashes.
fn raw_string_length(text: &str) -> Option<usize> {
    let content = text[1..].trim_start_matches('#').strip_prefix('"')?;
    let opening = text.len() - content.len();
    let closing = format!("\"{}", &text[1..opening - 1]);
    Some(opening + content.find(&closing)? + closing.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_and_commas_hide_in_literals_and_comments() {
        let items = [
            r#""a, \") b\\""#,
            r###"r##"a"#, ("##"###,
            r#"r"\""#,
            "','",
            r"'\''",
            "Name /* ( */ (a: [1, 2], b: {3: 4})",
            "-1.5e3",
        ];
        let text = format!("[ // ]\n{},]", items.join(" /* , /* ] */ : */ , "));
        ron::from_str::<serde::de::IgnoredAny>(&text).unwrap();
        assert_eq!(split(inside(&text)).collect::<Vec<_>>(), items.map(|item| (None, item)));
    }

    #[test]
    fn fields_have_names() {
        let parts: Vec<_> = split(inside("A /* [ */ (b /* : */ : (c: 1), d: \":\")")).collect();
        assert_eq!(parts, [(Some("b"), "(c: 1)"), (Some("d"), "\":\"")]);
    }
}
