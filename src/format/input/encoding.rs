//! Text as editors save it: UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252.

use super::{Stream, open};
use crate::Result;
use crate::format::Limits;
use crate::format::options::exceeded;
use std::io::{self, Read};
use std::path::Path;

const UTF8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// What Windows-1252 has at 0x80 to 0x9F; its other bytes are their own code points.
const WINDOWS_1252: [char; 32] = [
    '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž', '\u{8F}', '\u{90}',
    '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}', 'ž', 'Ÿ',
];

/// Reads a small text file, such as a list of properties, as [`decode_text`] does.
///
/// The file may be compressed with gzip or xz, and may hold [`Limits::line_length`] bytes.
pub fn read_text(path: impl AsRef<Path>, limits: &Limits) -> Result<String> {
    open(path.as_ref(), |file| {
        let (mut bytes, limit) = (Vec::new(), limits.line_length as u64);
        Stream::decompressed(file, limits)?.take(limit.saturating_add(1)).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > limit {
            return Err(exceeded("the size of this text file in bytes is", limit));
        }
        decode_text(&bytes)
    })
}

/// Decodes UTF-8, UTF-16 or else Windows-1252, drops a byte-order mark, and ends every line with `\n` alone.
pub fn decode_text(bytes: &[u8]) -> Result<String> {
    let mut narrow = Vec::new();
    byte_text(Stream::new(bytes)?)?.read_to_end(&mut narrow)?;
    Ok(decode_name(&narrow).replace("\r\n", "\n").replace('\r', "\n"))
}

/// UTF-8 if the bytes are valid as such, otherwise Windows-1252.
pub fn decode_name(bytes: &[u8]) -> String {
    let legacy = |&byte: &u8| *WINDOWS_1252.get(usize::from(byte ^ 0x80)).unwrap_or(&char::from(byte));
    std::str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(legacy).collect(), str::to_owned)
}

/// The text without its byte-order mark, in an encoding that agrees with ASCII.
pub(super) fn byte_text<'a>(mut stream: Stream<'a>) -> Result<Box<dyn Read + 'a>> {
    let (mark, big_endian) = match *stream.head() {
        [0xFF, 0xFE, ..] => (2, Some(false)),
        [0xFE, 0xFF, ..] => (2, Some(true)),
        [1..=127, 0, 1..=255, 0, ..] => (0, Some(false)),
        [0, 1..=127, 0, 1..=255, ..] => (0, Some(true)),
        ref head if head.starts_with(UTF8_MARK) => (UTF8_MARK.len(), None),
        _ => (0, None),
    };
    stream.read_exact(&mut [0; 3][..mark])?;
    Ok(match big_endian {
        Some(big_endian) => Box::new(Utf16 { stream, big_endian, decoded: io::Cursor::default() }),
        None => Box::new(stream),
    })
}

/// Gives UTF-16 as UTF-8.
struct Utf16<'a> {
    stream: Stream<'a>,
    big_endian: bool,
    decoded: io::Cursor<String>,
}

impl Utf16<'_> {
    const BLOCK_BYTES: u64 = 1 << 15;

    fn decode_block(&mut self) -> io::Result<String> {
        let unit = if self.big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
        let mut bytes = Vec::new();
        self.stream.by_ref().take(Self::BLOCK_BYTES).read_to_end(&mut bytes)?;
        let splits_a_pair = bytes.last_chunk().is_some_and(|&last| (0xD800..0xDC00).contains(&unit(last)));
        if splits_a_pair {
            self.stream.by_ref().take(2).read_to_end(&mut bytes)?;
        }
        let (pairs, half) = bytes.as_chunks();
        let units = pairs.iter().map(|&pair| unit(pair)).chain(half.iter().map(|_| 0xFFFD));
        Ok(char::decode_utf16(units).map(|found| found.unwrap_or(char::REPLACEMENT_CHARACTER)).collect())
    }
}

impl Read for Utf16<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.decoded.position() == self.decoded.get_ref().len() as u64 {
            self.decoded = io::Cursor::new(self.decode_block()?);
        }
        self.decoded.read(buffer)
    }
}
