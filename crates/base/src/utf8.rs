//! Text in whichever Unicode encoding it was saved.

use std::io::{Chain, Cursor, Read};

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use crate::{Error, Result, TextFault};

/// An input with its first bytes put back.
pub type Peeked<R> = Chain<Cursor<Vec<u8>>, R>;

/// The first `count` bytes of `input`, or all if it has fewer, and the whole input again.
pub fn peek<R: Read>(mut input: R, count: u64) -> Result<(Vec<u8>, Peeked<R>)> {
    let mut head = Vec::new();
    input.by_ref().take(count).read_to_end(&mut head).map_err(Error::Read)?;
    Ok((head.clone(), Cursor::new(head).chain(input)))
}

/// An input as UTF-8, which may start with a byte-order mark.
#[derive(Debug)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Utf8<R> {
    Already(Peeked<R>),
    Transcoded(DecodeReaderBytes<Peeked<Peeked<R>>, Vec<u8>>),
}

impl<R: Read> Utf8<R> {
    /// Looks at the first bytes to tell the encoding.
    pub fn new(input: R) -> Result<Self> {
        // No more than two bytes, which the shortest line that is typed has.
        let (head, input) = peek(input, 2)?;
        // Without a mark, UTF-16 shows in the zero bytes of its ASCII characters.
        let encoding = match head[..] {
            [0xfe, 0xff] | [0, _] => UTF_16BE,
            [0xff, 0xfe] | [_, 0] => UTF_16LE,
            _ => return Ok(Self::Already(input)),
        };
        let (head, input) = peek(input, 4)?;
        if let [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] = head[..] {
            return Err(Error::Text { line: 1, column: 1, fault: TextFault::Utf32 });
        }
        Ok(Self::Transcoded(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(input)))
    }
}

impl<R: Read> Read for Utf8<R> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        match self {
            Self::Already(input) => input.read(buffer),
            Self::Transcoded(input) => input.read(buffer),
        }
    }
}
