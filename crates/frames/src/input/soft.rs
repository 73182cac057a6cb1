//! [`SoftFormat`]: an input with one value for each bit, in place of bytes.

use std::fmt;
use std::io::{ErrorKind, Read};
use std::str::FromStr;

use listdec_base::support::excerpt;

use listdec_base::{Error, Result};

/// How the soft value of a bit is stored. It is positive for 0, and its scale does not matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SoftFormat {
    /// A signed byte.
    I8,
    /// A little-endian IEEE 754 number of four bytes.
    F32,
}

impl SoftFormat {
    /// How many bytes of input stand for one byte of a frame.
    #[doc(hidden)]
    pub fn stride(self) -> usize {
        match self {
            Self::I8 => 8,
            Self::F32 => 32,
        }
    }

    /// The value that `input` starts with.
    #[inline]
    fn value(self, input: &[u8]) -> f32 {
        match self {
            Self::I8 => input[0].cast_signed().into(),
            Self::F32 => f32::from_le_bytes(input.as_chunks().0[0]),
        }
    }
}

/// One read, however often a signal interrupts it.
pub(super) fn read(input: &mut dyn Read, bytes: &mut [u8]) -> Result<usize> {
    loop {
        match input.read(bytes) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => return result.map_err(Error::Read),
        }
    }
}

/// Turns soft values into bits as they arrive.
pub(super) struct SoftInput {
    format: SoftFormat,
    /// How sure each bit is.
    pub(super) sureness: Vec<f32>,
    pub(super) has_negative: bool,
    /// `buffer[..filled]` is input that has not been turned into bits yet.
    buffer: Vec<u8>,
    filled: usize,
}

impl SoftInput {
    pub(super) fn new(format: SoftFormat) -> Self {
        let (sureness, buffer) = (Vec::new(), vec![0; 1 << 20]);
        Self { format, sureness, has_negative: false, buffer, filled: 0 }
    }

    /// Reads into `bytes`, which start with the value numbered `first`, and returns how many bits
    /// that gave. They are whole bytes, and at least one, unless the input has ended.
    pub(super) fn read(
        &mut self,
        input: &mut dyn Read,
        bytes: &mut [u8],
        first: i64,
    ) -> Result<usize> {
        let (stride, size) = (self.format.stride(), self.format.stride() / 8);
        let wanted = self.buffer.len().min(stride * bytes.len());
        while self.filled < stride {
            match read(input, &mut self.buffer[self.filled..wanted])? {
                0 if !self.filled.is_multiple_of(size) => {
                    let left = self.filled % size;
                    return Err(refusal(format!("ends in {left} bytes, and a value takes {size}")));
                }
                0 => break,
                count => self.filled += count,
            }
        }
        let taken = if self.filled < stride { self.filled } else { self.filled / stride * stride };
        let (format, start) = (self.format, self.sureness.len());
        self.sureness.extend(self.buffer[..taken].chunks_exact(size).map(|it| format.value(it)));
        let values = &mut self.sureness[start..];
        if let Some(at) = values.iter().position(|value| value.is_nan()) {
            return Err(refusal(format!("has NaN as its value {}", first + at as i64)));
        }
        for (values, byte) in values.chunks_mut(8).zip(bytes) {
            let bits = values.iter().fold(0, |bits, &value| bits << 1 | u8::from(value < 0.0));
            *byte = bits << (8 - values.len());
            self.has_negative |= bits != 0;
            values.iter_mut().for_each(|value| *value = value.abs());
        }
        self.buffer.copy_within(taken..self.filled, 0);
        self.filled -= taken;
        Ok(taken / size)
    }
}

pub(crate) fn refusal(reason: String) -> Error {
    Error::Framing { what: "soft input", reason }
}

impl FromStr for SoftFormat {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let is_named = |format: &Self| format.to_string().eq_ignore_ascii_case(text.trim());
        let named = [Self::I8, Self::F32].into_iter().find(is_named);
        named.ok_or_else(|| refusal(format!("is i8 or f32, not {:?}", excerpt(text))))
    }
}

impl fmt::Display for SoftFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Self::I8 { "i8" } else { "f32" })
    }
}
