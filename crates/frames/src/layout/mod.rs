//! Stage 1, where the bytes lie: blocks in a frame, symbols in bytes, markers, randomisers, masks
//! and checksums.

mod catalogue;
mod checksum;
mod frames;
mod hex;
mod map;
mod marker;
mod mask;
mod offsets;
mod packed;
mod packing;
mod parity;
mod randomizer;
mod seal;
mod spelling;
mod table;
mod weave;

pub use checksum::{Checksum, trailing_checksum};
pub use frames::{Arrangement, Frames, frames};
pub(crate) use map::{Map, Span};
pub use marker::{MAX_MARKER, Marker};
pub use mask::ParityMask;
pub(crate) use offsets::Offsets;
pub use packed::Packed;
pub(crate) use packed::Scratch;
pub use packing::Packing;
pub use randomizer::{Randomizer, looks_randomized};
pub(crate) use seal::Seal;
pub use seal::SealText;
pub use spelling::nearest;
pub use table::Table;
pub(crate) use table::refusal;
