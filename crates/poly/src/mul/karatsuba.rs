//! Karatsuba's product: with a = a0 + y·a1 and b = b0 + y·b1, the middle term of a·b is
//! (a0 + a1)(b0 + b1) − a0·b0 − a1·b1. Three half-size products make O(n^1.59).

use listdec_gf::Field;

use super::{multiply, product_len, schoolbook};
use crate::slices::{piece, tail};
use crate::tuning::products::Cutoffs;

/// Adds the coefficients of `a · b` from degree `start` on to `out`.
///
/// The smaller products choose their method anew, so one too long for a transform is cut to fit.
pub(super) fn add_product<F: Field>(
    field: &F,
    out: &mut [F::Elem],
    a: &[F::Elem],
    b: &[F::Elem],
    start: usize,
    cutoffs: &Cutoffs,
) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    if !cutoffs.prefers_karatsuba(short.len(), long.len(), out.len()) {
        return schoolbook::add_product(field, out, short, long, start);
    }
    let product = |x: &[F::Elem], y: &[F::Elem]| {
        let all = 0..product_len(x.len(), y.len());
        multiply(field, &[x], &[y], (1, 1, 1), all, cutoffs).swap_remove(0)
    };
    let mut add_at = |degree: usize, part: &[F::Elem]| {
        let at = degree.saturating_sub(start).min(out.len());
        field.add_pointwise(&mut out[at..], tail(part, start.saturating_sub(degree)));
    };
    let half = long.len().div_ceil(2);
    if short.len() <= half {
        for i in 0..long.len().div_ceil(short.len()) {
            add_at(i * short.len(), &product(piece(long, short.len(), i), short));
        }
        return;
    }
    let sum_of_halves = |x: &[F::Elem]| {
        let mut sum = x[..half].to_vec();
        field.add_pointwise(&mut sum, &x[half..]);
        sum
    };
    let mut middle = product(&sum_of_halves(a), &sum_of_halves(b));
    for i in 0..2 {
        let part = product(piece(a, half, i), piece(b, half, i));
        field.sub_pointwise(&mut middle, &part);
        add_at(2 * half * i, &part);
    }
    add_at(half, &middle);
}
