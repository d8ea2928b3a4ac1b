//! The members of a tar archive, read in one pass.

use super::Stream;
use crate::{Error, Result};
use std::cell::Cell;
use std::io::{self, Read};

/// The tar crate keeps long names and extended headers in memory, so their size must be bounded.
const MAX_HEADER_BYTES: u64 = 1 << 20;

/// A regular file in an archive.
pub struct Member<'a> {
    pub name: &'a str,
    pub content: &'a mut dyn Read,
}

/// Turns the end of the input, which a whole archive never reaches before its end mark, into an error.
struct Guarded<'a, 'b> {
    stream: Stream<'a>,
    allowance: &'b Cell<u64>,
}

impl Read for Guarded<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        let cause = match self.allowance.get().checked_sub(count as u64) {
            _ if count == 0 && !buffer.is_empty() => "the archive is cut off",
            None => "the archive is damaged: a header is too long",
            Some(left) => {
                self.allowance.set(left);
                return Ok(count);
            }
        };
        Err(io::Error::other(Error::syntax(cause)))
    }
}

/// Visits each regular file, then reads the stream to its end so that checksums are verified.
pub fn for_each_member(stream: Stream, mut visit: impl FnMut(Member) -> Result<()>) -> Result<()> {
    let allowance = Cell::new(MAX_HEADER_BYTES);
    let mut archive = tar::Archive::new(Guarded { stream, allowance: &allowance });
    for entry in archive.entries().map_err(damaged)? {
        let mut entry = entry.map_err(damaged)?;
        if !entry.header().entry_type().is_file() {
            continue;
        }
        allowance.set(u64::MAX);
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let is_macos_metadata = path.rsplit('/').next().is_some_and(|name| name.starts_with("._"));
        if !is_macos_metadata {
            visit(Member { name: path.trim_start_matches("./"), content: &mut entry })?;
        }
        io::copy(&mut entry, &mut io::sink())?;
        allowance.set(MAX_HEADER_BYTES);
    }
    io::copy(&mut archive.into_inner().stream, &mut io::sink())?;
    Ok(())
}

fn damaged(error: io::Error) -> Error {
    match error.downcast::<Error>() {
        Ok(ours) => ours,
        Err(other) if other.raw_os_error().is_some() => other.into(),
        Err(other) => Error::syntax(format!("the archive is damaged ({})", other.to_string().escape_debug())),
    }
}
