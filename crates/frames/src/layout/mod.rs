//! Stage 1, where the bytes lie: blocks in a frame, symbols in bytes, markers, randomisers and masks.

mod frames;
mod hex;
mod map;
mod marker;
mod mask;
mod offsets;
mod packed;
mod packing;
mod randomizer;
mod table;

pub use frames::{Arrangement, Frames, frames};
pub(crate) use map::{Map, Span};
pub use marker::{MAX_MARKER, Marker};
pub use mask::ParityMask;
pub(crate) use offsets::Offsets;
pub use packed::Packed;
pub(crate) use packed::Scratch;
pub use packing::Packing;
pub use randomizer::{Randomizer, looks_randomized};
pub use table::Table;
pub(crate) use table::refusal;
