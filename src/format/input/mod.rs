//! From bytes to fields: the layers under every reader.

mod archive;
mod compression;
mod encoding;
mod fields;
mod lines;

pub(super) use archive::{Member, for_each_member};
pub(super) use compression::{Stream, open};
pub(super) use encoding::decode_name;
pub use encoding::{decode_text, read_text};
pub(super) use fields::{Fields, Value, quote};
pub(super) use lines::{Lines, parse_text};
