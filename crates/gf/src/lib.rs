#![doc = include_str!("../README.md")]
// Only x86-64 has a token for every family of kernels. Elsewhere some of their code goes unused.
#![cfg_attr(
    not(target_arch = "x86_64"),
    allow(
        dead_code,
        unreachable_code,
        unused_imports,
        unused_labels,
        unused_macros,
        unused_variables
    )
)]

mod backend;
mod binary;
mod binary32;
mod bit_rows;
mod built_in;
mod carryless;
mod convolution;
mod digits;
mod error;
mod field;
mod gf2x;
mod group;
mod integer;
mod odd_extension;
mod order;
mod packed;
mod prime;
mod simd;

pub use backend::Backend;
pub use binary::{Binary8, Binary16};
pub use binary32::Binary32;
#[doc(hidden)]
pub use bit_rows::sum_bit_rows;
pub use error::FieldError;
pub use field::lines::Accelerator;
#[doc(hidden)]
pub use field::lines::{LineSearch, Origins, SIEVE_LANES, Sieve};
#[doc(hidden)]
pub use field::lockstep::{Lanes, Lockstep};
use field::portable;
pub use field::{Element, Field};
pub use group::{multiplicative_order, primitive_element};
pub use odd_extension::OddExtension;
pub use order::Order;
pub use prime::{Prime32, Prime64};
/// The release of `rand` whose `Rng` [`Field::random`] takes.
pub use rand;
