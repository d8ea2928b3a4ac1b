//! The lines of a text, seen through one reused buffer.

use super::encoding::byte_text;
use super::{Fields, Stream};
use crate::format::Limits;
use crate::format::options::exceeded;
use crate::{Result, memory};
use std::io::{ErrorKind, Read};
use std::ops::Range;

const BLOCK_BYTES: usize = 1 << 16;

/// Runs `parse` on the text, and gives an error without a line the line that was reached.
pub fn parse_text<T>(
    stream: Stream,
    limits: &Limits,
    parse: impl FnOnce(&mut Lines) -> Result<T>,
) -> Result<T> {
    let mut lines = Lines {
        input: Some(byte_text(stream)?),
        buffer: memory::filled(0, BLOCK_BYTES)?,
        unread: 0..0,
        line: 0..0,
        number: 0,
        max_length: limits.line_length,
        after_return: false,
        held: false,
    };
    parse(&mut lines).map_err(|error| if lines.number == 0 { error } else { error.at_line(lines.number) })
}

/// A cursor over lines that end in LF, CRLF or CR.
pub struct Lines<'a> {
    /// `None` once it has ended.
    input: Option<Box<dyn Read + 'a>>,
    buffer: Vec<u8>,
    unread: Range<usize>,
    line: Range<usize>,
    number: usize,
    max_length: usize,
    after_return: bool,
    held: bool,
}

impl Lines<'_> {
    /// Moves to the next line that is not blank. False at the end of the text.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if std::mem::take(&mut self.held) {
            return Ok(true);
        }
        loop {
            let length = match find_line_end(&self.buffer[self.unread.clone()]) {
                Some(length) => length,
                None => match self.read_to_line_end()? {
                    Some(length) => length,
                    None => return Ok(false),
                },
            };
            self.check_length(length)?;
            self.line = self.unread.start..self.unread.start + length;
            self.unread.start = self.line.end + 1;
            let is_return = self.buffer[self.line.end] == b'\r';
            let completes_crlf = self.after_return && length == 0 && !is_return;
            self.after_return = is_return;
            self.number += usize::from(!completes_crlf);
            if !self.fields().is_blank() {
                return Ok(true);
            }
        }
    }

    /// Passes over the next line if `recognise` knows it. That is given the text that is at hand, and returns what
    /// follows the part it knows, which holds no line end.
    #[inline(always)]
    pub fn take_known<T>(&mut self, recognise: impl FnOnce(&[u8]) -> Option<(T, &[u8])>) -> Option<T> {
        let (known, rest) = recognise(&self.buffer[self.unread.clone()])?;
        let length = self.unread.len() - rest.len();
        if rest.first() != Some(&b'\n') || length > self.max_length || self.held {
            return None;
        }
        self.unread.start += length + 1;
        (self.number, self.after_return) = (self.number + 1, false);
        Some(known)
    }

    /// Moves to the next line that is neither blank nor a comment.
    #[inline]
    pub fn advance_to_data(&mut self) -> Result<bool> {
        while self.advance()? {
            if self.fields().peek().is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Makes the next advance stay on this line.
    pub fn hold(&mut self) {
        self.held = true;
    }

    #[inline]
    pub fn fields(&self) -> Fields<'_> {
        Fields::new(&self.buffer[self.line.clone()])
    }

    /// The number of the current line, counted from 1.
    #[inline]
    pub fn number(&self) -> usize {
        self.number
    }

    #[inline]
    fn check_length(&self, length: usize) -> Result<()> {
        if length <= self.max_length {
            return Ok(());
        }
        Err(exceeded("the line length in bytes is", self.max_length as u64).at_line(self.number + 1))
    }

    /// Reads until the unread bytes hold a whole line, and returns its length. A last line gets its LF.
    #[cold]
    fn read_to_line_end(&mut self) -> Result<Option<usize>> {
        self.buffer.copy_within(self.unread.clone(), 0);
        (self.unread, self.line) = (0..self.unread.len(), 0..0);
        loop {
            let searched = self.unread.end;
            self.check_length(searched)?;
            if searched == self.buffer.len() {
                self.buffer.try_reserve_exact(searched)?;
                self.buffer.resize(2 * searched, 0);
            }
            match self.input.as_mut().map_or(Ok(0), |input| input.read(&mut self.buffer[searched..])) {
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(error.into()),
                Ok(0) => {
                    self.input = None;
                    if searched == 0 {
                        return Ok(None);
                    }
                    self.buffer[searched] = b'\n';
                    self.unread.end += 1;
                }
                Ok(count) => self.unread.end += count,
            }
            if let Some(offset) = find_line_end(&self.buffer[searched..self.unread.end]) {
                return Ok(Some(searched + offset));
            }
        }
    }
}

#[inline]
fn find_line_end(bytes: &[u8]) -> Option<usize> {
    memchr::memchr2(b'\n', b'\r', bytes)
}
