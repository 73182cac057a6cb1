//! Stage 2, reading the input: bytes or soft values become one row of bits, read from any of them.

mod soft;
mod tape;

pub use soft::SoftFormat;
pub(crate) use soft::refusal;
pub(crate) use tape::{Cut, Reading, Tape};
