#![doc = include_str!("../README.md")]

mod aligned;
mod approximant;
#[doc(hidden)]
pub mod bisection;
#[cfg_attr(not(any(test, feature = "tuning")), expect(unreachable_pub))]
mod choice;
pub mod cost;
mod determinant;
mod elimination;
mod error;
#[cfg(any(test, feature = "tuning"))]
#[doc(hidden)]
pub mod forced;
mod interpolant;
mod lists;
mod matrix;
mod monitor;
mod reduction;
mod shift;
#[cfg(test)]
mod tests;
mod tuning;
mod windows;

pub use error::MatrixError;
pub use interpolant::{Conditions, bounded_interpolant, interpolant_basis};
pub use listdec_gf as gf;
pub use listdec_poly as poly;
pub use matrix::PolyMatrix;
pub use monitor::{Monitor, Unmonitored};
