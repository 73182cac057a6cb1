//! Stage 3, decoding a frame: the bits under one reading become codewords, or fail to.
//!
//! This stage takes on trust that a frame starts there. Whether it does is for `find` to say.

mod abreast;
mod block;
mod checks;
mod choose;
mod columns;
mod combine;
mod decoder;
mod frame;
mod guide;
mod rivals;

pub(crate) use abreast::Abreasts;
pub(crate) use block::{Lane, Work};
pub(crate) use checks::Test;
pub(crate) use decoder::FrameDecoder;
pub(crate) use frame::{Check, Fix, Frame, Part};
