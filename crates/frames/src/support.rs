//! What the sibling crates need of this one. It is no part of the promised interface.

pub use crate::layout::{
    Arrangement, MAX_MARKER, Packed, Packing, SealText, Table, frames, looks_randomized, nearest,
    trailing_checksum,
};
pub use crate::pushed::{Pushed, Taken};
pub use crate::report::{Recurrence, upright};

/// The most errors in a block that a classical decoder corrects.
pub fn unique_radius(frames: &crate::Frames) -> usize {
    (frames.code.designed_distance() - 1) / 2
}
