//! Stage 6, judging a frame: each block is good, unchecked or failed.
//!
//! A block that decodes is near a codeword. That this codeword was sent there is a further claim,
//! and it is in doubt if noise, fill, a shift, an inversion or a randomiser explains the input too.
//! A checksum that holds ends those doubts, and one that does not fails the frame.

mod alone;
mod blocks;
mod frames;
mod inversion;
mod randomizer;

pub(crate) use alone::{conclude_alone, screen_alone};
pub(crate) use frames::Judge;
