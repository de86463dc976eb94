//! The file that describes a checkpoint, and holds all of it but the gas.
//!
//! It is [`MAGIC`], the format as a `u32`, the state in MessagePack with named fields, and the
//! CRC-32 of all that. Both numbers are little-endian.

use std::io;

use serde::Serialize;
use serde::de::DeserializeOwned;

/// The file's name.
pub const STATE: &str = "state";

const MAGIC: &[u8] = b"phield checkpoint\n";
const FORMAT: u32 = 1;
const DEEPEST_NESTING: usize = 32;

/// Why the file cannot be decoded.
#[derive(Debug, thiserror::Error)]
pub enum StateError {
    /// It is damaged.
    #[error("its checksum is wrong")]
    Checksum,
    /// Another version wrote it.
    #[error("has format {0}, but this version reads only {FORMAT}")]
    Format(u32),
    /// It is intact, but not what was asked for.
    #[error(transparent)]
    Contents(#[from] rmp_serde::decode::Error),
}

/// The whole file for `state`.
pub fn encode(state: &impl Serialize) -> io::Result<Vec<u8>> {
    let mut bytes = [MAGIC, &FORMAT.to_le_bytes()].concat();
    rmp_serde::encode::write_named(&mut bytes, state).map_err(io::Error::other)?;
    bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
    Ok(bytes)
}

/// `T` may leave out any fields.
pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, StateError> {
    let intact = bytes
        .split_last_chunk()
        .filter(|(body, checksum)| crc32fast::hash(body).to_le_bytes() == **checksum)
        .and_then(|(body, _)| body.strip_prefix(MAGIC)?.split_first_chunk());
    let (&format, body) = intact.ok_or(StateError::Checksum)?;
    if u32::from_le_bytes(format) != FORMAT {
        return Err(StateError::Format(u32::from_le_bytes(format)));
    }
    let mut decoder = rmp_serde::Deserializer::from_read_ref(body);
    decoder.set_max_depth(DEEPEST_NESTING);
    Ok(T::deserialize(&mut decoder)?)
}
