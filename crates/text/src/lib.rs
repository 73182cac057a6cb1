#![doc = include_str!("../README.md")]

mod ciphertexts;
mod erasures;
mod format;
mod layouts;
mod lines;
mod npy;
mod offsets;
mod rows;
mod soft;
mod titles;
mod tokens;
mod words;

pub use erasures::{read_erasures, read_titled_erasures};
pub use format::Format;
pub use listdec_base::TextFault;
use listdec_runtime::{Code, Error, Kind, MAX_LENGTH, Result, SoftWord, Word};
pub use offsets::{read_offsets, read_titled_offsets};
pub use soft::SoftReader;
pub use titles::SkippedLine;
pub use words::WordReader;
