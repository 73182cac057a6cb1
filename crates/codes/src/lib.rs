#![doc = include_str!("../README.md")]
#![doc = include_str!("wu/worked_example.md")]

mod batch;
mod bch;
mod binary;
mod bit_matrix;
mod candidate;
mod code;
mod codes;
mod cyclic;
mod decoder;
mod errata;
mod error;
mod family;
mod grs;
mod guess;
mod guruswami_sudan;
mod joint;
mod method;
mod options;
mod parity_checks;
mod planning;
mod soft;
mod subfield;
#[doc(hidden)]
pub mod support;
mod systematic;
mod task;
mod validate;
mod workspace;
mod wu;

pub use candidate::{Candidate, Correction, Decoding};
pub use code::Code;
pub use codes::{
    AlternantCode, BchBuilder, BchCode, GoppaCode, GrsCode, ReedSolomon, ReedSolomonBuilder,
};
pub use decoder::Decoder;
pub use error::CodeError;
pub use joint::{JointAnswer, JointDecoder, JointDecoding, JointOptions};
pub use listdec_gf as gf;
pub use listdec_ratinterp::{Cost, DEFAULT_MAX_WORK, Monitor, Unmonitored};
pub use method::Method;
pub use options::{DecoderOptions, Radius};
pub use planning::plan::Plan;
pub use soft::{SoftCandidate, SoftDecoder, SoftWord};
pub use validate::MAX_LENGTH;
pub use workspace::Workspace;
