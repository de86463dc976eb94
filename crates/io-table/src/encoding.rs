//! From bytes to text.

/// `bytes` as UTF-16 or else UTF-8. Others become U+FFFD; numbers read the same in every code page.
pub fn decode(bytes: &[u8]) -> String {
    // Text that starts with an ASCII character gives UTF-16 away without its mark.
    let unit = match bytes {
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(bytes).into_owned(),
    };
    let units: Vec<_> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
    String::from_utf16_lossy(&units)
}

/// The [decoded](decode) text of a file, with Unix line ends and no padding; `None` if it is binary.
pub fn text_of(bytes: &[u8]) -> Option<String> {
    let mut text = decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
    text.truncate(text.trim_end_matches(['\0', '\x1a']).len());
    Some(text).filter(|text| !text.contains('\0'))
}
