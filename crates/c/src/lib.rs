//! The C interface of listdec. `cargo xtask install-c` builds it, and `docs/c.md` is its manual.
//!
//! The comments of the public items become those of the headers in `include`, so they are written
//! for C programmers. The rules at the top of `listdec.h` are the safety contract of every function.

#![allow(unsafe_code, reason = "C passes raw pointers")]
#![allow(non_camel_case_types, reason = "the types have their C names")]
#![allow(clippy::missing_safety_doc, reason = "the top of each header has the contract")]

pub mod code;
pub mod decoder;
pub mod error;
// It has a header of its own.
/// cbindgen:ignore
pub mod fec;
pub mod frames;
mod options;
mod pointers;
pub mod repairer;
pub mod stream;
pub mod verdict;
