//! Stage 2, reading the input: bytes, soft values or pairs of symbols become one row of bits, read
//! from any of them.

mod erasures;
mod pairing;
pub(crate) mod soft;
pub(crate) mod symbols;
mod tape;

pub(crate) use erasures::Erasures;
pub use pairing::Pairing;
pub use soft::SoftFormat;
pub use symbols::SymbolFormat;
pub(crate) use tape::{Cut, Form, Reading, TAIL_BYTES, Tape};
