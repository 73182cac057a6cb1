//! Products by a method of the caller's choice, to measure the crossovers.
//!
//! No promise of stability covers this module.

use listdec_gf::Field;

use super::{multiply, product_len};
use crate::tuning::products::Cutoffs;

/// A way to multiply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The quadratic method.
    Schoolbook,
    /// One level of Karatsuba's method, over the schoolbook method.
    Karatsuba,
    /// The field's transform, if it has one.
    Transform,
}

/// The whole product of two `side × side` matrices, by this method.
pub fn square_product<F: Field>(
    field: &F,
    a: &[&[F::Elem]],
    b: &[&[F::Elem]],
    side: usize,
    method: Method,
) -> Vec<Vec<F::Elem>> {
    let longest = |entries: &[&[_]]| entries.iter().map(|entry| entry.len()).fold(0, usize::max);
    let (usual, lens) = (Cutoffs::of(field), (longest(a), longest(b)));
    let cutoffs = match method {
        Method::Schoolbook => usual.with(usize::MAX, f64::INFINITY),
        Method::Karatsuba => usual.with(lens.0.min(lens.1).max(2), f64::INFINITY),
        Method::Transform => usual.with(usize::MAX, 0.0),
    };
    multiply(field, a, b, (side, side, side), 0..product_len(lens.0, lens.1), &cutoffs)
}

/// The method that such a product gets when every entry has `len` coefficients.
pub fn chosen<F: Field>(field: &F, side: usize, len: usize) -> Method {
    let cutoffs = Cutoffs::of(field);
    let direct = (side as f64).powi(3) * cutoffs.direct_cost(len, len, 2 * len);
    if cutoffs.transform_cost(product_len(len, len), (side, side, side)) < direct {
        Method::Transform
    } else if cutoffs.prefers_karatsuba(len, len, 2 * len) {
        Method::Karatsuba
    } else {
        Method::Schoolbook
    }
}
