//! Streams that are recognised and unpacked by their first bytes.

use crate::format::Limits;
use crate::format::options::exceeded;
use crate::{Error, Result};
use std::fs::File;
use std::io::{self, BufReader, Cursor, Read};
use std::path::Path;

/// One tar block, which holds every signature.
const HEAD_BYTES: u64 = 512;

/// Twice the dictionary of `xz -9`. The size comes from a header, so it must be bounded.
const XZ_MEMORY_KIB: u32 = 130 << 10;

const OTHER_PACKERS: [(&[u8], &str); 4] =
    [(b"PK\x03\x04", "zip"), (b"BZh", "bzip2"), (b"\x28\xB5\x2F\xFD", "zstd"), (b"7z\xBC\xAF", "7z")];

/// Bytes whose beginning can be looked at before they are read.
pub struct Stream<'a>(io::Chain<Cursor<Vec<u8>>, Box<dyn Read + 'a>>);

impl<'a> Stream<'a> {
    pub fn new(mut input: impl Read + 'a) -> Result<Self> {
        let mut head = Vec::new();
        input.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
        // A terminal would wait for a second end of input.
        let rest: Box<dyn Read> =
            if head.len() < HEAD_BYTES as usize { Box::new(io::empty()) } else { Box::new(input) };
        Ok(Self(Cursor::new(head).chain(rest)))
    }

    /// The content of `input`, which may be compressed with gzip or xz.
    pub fn decompressed(input: impl Read + 'a, limits: &Limits) -> Result<Self> {
        let stream = Self::new(input)?;
        let head = stream.head();
        let decoder: Box<dyn Read> = if head.starts_with(b"\x1F\x8B") {
            Box::new(flate2::read::MultiGzDecoder::new(stream))
        } else if head.starts_with(b"\xFD7zXZ\0") {
            Box::new(lzma_rust2::XzReader::new_mem_limit(BufReader::new(stream), true, XZ_MEMORY_KIB))
        } else if let Some((_, name)) = OTHER_PACKERS.iter().find(|(magic, _)| head.starts_with(magic)) {
            return Err(Error::unsupported(format!("this is a {name} file: unpack it, or use gzip or xz")));
        } else {
            return Ok(stream);
        };
        Self::new(Decompressor { decoder, produced: 0, limit: limits.decompressed_size })
    }

    pub fn head(&self) -> &[u8] {
        self.0.get_ref().0.get_ref()
    }

    pub fn is_archive(&self) -> bool {
        matches!(self.head().get(257..263), Some(b"ustar\0" | b"ustar ")) && self.head().contains(&0)
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

struct Decompressor<'a> {
    decoder: Box<dyn Read + 'a>,
    produced: u64,
    limit: u64,
}

impl Read for Decompressor<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer).map_err(|error| {
            if error.raw_os_error().is_some() || error.kind() == io::ErrorKind::Interrupted {
                return error;
            }
            io::Error::other(Error::syntax(format!("the compressed data is damaged or cut off ({error})")))
        })?;
        self.produced += count as u64;
        if self.produced > self.limit {
            return Err(io::Error::other(exceeded("the decompressed size in bytes is", self.limit)));
        }
        Ok(count)
    }
}

/// Runs `read` on the file, and names the file in any error.
pub fn open<T>(path: &Path, read: impl FnOnce(File) -> Result<T>) -> Result<T> {
    File::open(path).map_err(Error::from).and_then(read).map_err(|error| error.in_file(path))
}
