#![doc = include_str!("../README.md")]

mod code;
mod construct;
mod decoder;
mod description;
mod field;
mod field32;
#[cfg(feature = "frames")]
mod frames;
mod mceliece;
mod soft;
mod word;

pub use code::Code;
pub use decoder::{Candidate, Decoder, Decoding};
pub use field::FieldInfo;
pub use listdec_base::{DescriptionError, Error, Kind, Result, Symbol};
pub use listdec_codes::{
    CodeError, Correction, Cost, DEFAULT_MAX_WORK, DecoderOptions, MAX_LENGTH, Method, Monitor,
    Plan, Radius, Unmonitored, Workspace,
};
pub use listdec_engine::SoftCandidate;
pub use listdec_gf::FieldError;
pub use soft::{SoftDecoder, SoftWord};
pub use word::Word;

/// What the sibling crates need of this one. It is no part of the promised interface.
#[doc(hidden)]
pub mod support {
    pub use crate::description::{PRESETS, Preset};
}
