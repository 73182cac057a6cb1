#![doc = include_str!("../README.md")]

mod alternant;
mod binary;
mod candidate;
mod code;
mod cyclic;
mod decoder;
mod error;
mod grs;
mod multiplicities;
mod route;
mod soft;
mod subfield;
mod tuning;
mod workspace;

pub use alternant::AlternantCode;
pub use binary::{BchCode, GoppaCode};
pub use candidate::{Candidate, Correction, Decoding};
pub use code::Code;
pub use decoder::{Decoder, DecoderOptions, Method, Plan, Radius};
pub use error::CodeError;
pub use grs::{GrsCode, ReedSolomon, ReedSolomonBuilder};
pub use listdec_gf as gf;
pub use listdec_ratinterp::{Cost, DEFAULT_MAX_WORK, Monitor, Unmonitored};
pub use soft::{SoftCandidate, SoftDecoder, SoftWord};
pub use workspace::Workspace;

/// The greatest length of a code.
pub const MAX_LENGTH: usize = 1 << 20;
