#![doc = include_str!("../README.md")]

// The stages of a repair, in order. Each uses only those before it, and `run` joins them.
mod layout;

mod input;

mod decode;

mod link;

mod find;

mod judge;

mod report;

mod batch;
mod in_place;
mod protect;
mod pushed;
mod repair;
mod run;
#[doc(hidden)]
pub mod support;
mod verdict;

pub use in_place::FrameRepairer;
pub use input::{Pairing, SoftFormat, SymbolFormat};
pub use layout::{Checksum, Frames, Marker, ParityMask, Randomizer};
pub use repair::Repairer;
pub use report::{Block, Outcome, Summary};
pub use verdict::{Doubt, Failure};
