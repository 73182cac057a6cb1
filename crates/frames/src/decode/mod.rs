//! Stage 3, decoding a frame: the bits under one reading become codewords, or fail to.
//!
//! This stage takes on trust that a frame starts there. Whether it does is for `find` to say.

mod block;
mod choose;
mod columns;
mod decoder;
mod frame;
mod guide;

pub(crate) use block::Work;
pub(crate) use decoder::FrameDecoder;
pub(crate) use frame::{Fix, Frame, Part};
