#![doc = include_str!("../README.md")]

mod bounds;
mod cost;
mod error;
mod function;
mod guruswami_sudan;
mod interpolant;
mod interpolation;
mod prices;
mod samples;
mod search;
mod solver;
#[doc(hidden)]
pub mod support;
mod tuning;

pub use bounds::Bounds;
pub use cost::{Cost, DEFAULT_MAX_WORK};
pub use error::FitError;
pub use function::RationalFunction;
pub use guruswami_sudan::{GuruswamiSudan, WeightedPoint};
pub use interpolant::{Interpolant, fit};
pub use listdec_gf as gf;
pub use listdec_poly as poly;
pub use listdec_polymatrix::{Monitor, Unmonitored};
pub use samples::Samples;
pub use solver::{Engine, Solver};

/// Another name for [`Bounds`].
pub type Goal = Bounds;
/// Another name for [`RationalFunction`].
pub type Fit<E> = RationalFunction<E>;
/// Another name for [`Solver`].
pub type Plan = Solver;
/// Another name for [`GuruswamiSudan`].
pub type WeightedPlan = GuruswamiSudan;
