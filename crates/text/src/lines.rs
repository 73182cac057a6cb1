//! From bytes to numbered lines: the one place that knows of line ends.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use listdec_base::support::Utf8;

use super::TextFault;
use crate::{Error, Result};

const BUFFER_BYTES: usize = 1 << 16;

/// The input of a [`Lines`], as it is kept.
pub(super) type Buffered<R> = BufReader<Utf8<R>>;

/// Reads one line at a time, never waiting for more input than that line.
#[derive(Debug)]
pub(super) struct Lines<R: ?Sized> {
    limit: usize,
    text: String,
    number: u64,
    after_carriage_return: bool,
    input: R,
}

impl<R: Read> Lines<Buffered<R>> {
    /// Lines of at most `limit` bytes.
    pub(super) fn new(input: R, limit: usize) -> Result<Self> {
        let input = BufReader::with_capacity(BUFFER_BYTES, Utf8::new(input)?);
        Ok(Self { input, limit, text: String::new(), number: 0, after_carriage_return: false })
    }
}

impl Lines<dyn BufRead + '_> {
    /// The line that was read last.
    pub(super) fn current(&self) -> Line<'_> {
        Line { text: self.text.trim_start_matches('\u{feff}'), number: self.number }
    }

    pub(super) fn next(&mut self) -> Result<Option<Line<'_>>> {
        let mut bytes = std::mem::take(&mut self.text).into_bytes();
        bytes.clear();
        loop {
            let available = match self.input.fill_buf() {
                Ok([]) if bytes.is_empty() => return Ok(None),
                Ok([]) => break,
                Ok(available) => available,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(Error::Read(error)),
            };
            if std::mem::take(&mut self.after_carriage_return) && available[0] == b'\n' {
                self.input.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', available);
            let taken = end.unwrap_or(available.len());
            bytes.extend_from_slice(&available[..taken]);
            self.after_carriage_return = available.get(taken) == Some(&b'\r');
            self.input.consume(taken + usize::from(end.is_some()));
            if bytes.len() > self.limit {
                let fault = TextFault::LineTooLong { limit: self.limit };
                return Err(Error::Text { line: self.number + 1, column: self.limit + 1, fault });
            }
            if end.is_some() {
                break;
            }
        }
        self.number += 1;
        // A comment may be in a legacy code page; elsewhere the replacement character is refused.
        self.text = String::from_utf8(bytes)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        Ok(Some(self.current()))
    }
}

/// A line without its end, and its number from 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    pub(super) text: &'a str,
    pub(super) number: u64,
}

impl Line<'_> {
    /// The place of the byte at `offset`.
    pub(super) fn place(self, offset: usize) -> Place {
        let column = 1 + self.text.char_indices().take_while(|&(at, _)| at < offset).count();
        Place { line: self.number, column }
    }
}

/// A line and a column, both from 1.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    line: u64,
    column: usize,
}

impl Place {
    pub(super) fn error(self, fault: TextFault) -> Error {
        Error::Text { line: self.line, column: self.column, fault }
    }
}
