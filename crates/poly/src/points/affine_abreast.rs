//! The [affine multiples](super::affine) of many polynomials of one degree, in lockstep.
//!
//! A *row* has one element for each polynomial, so a step is a pointwise kernel. The elimination
//! takes its pivots in a fixed order, which fails for about one polynomial in q/4.

use listdec_gf::{Element, Field};

use crate::slices::zeros;

/// For the monic polynomials whose lower coefficients are the rows of `f`: the rows of c and of
/// each aᵢ, and whether those are right. The degree is at least 3.
pub(super) fn affine_multiples<F: Field>(
    field: &F,
    f: &[F::Elem],
    width: usize,
) -> (Vec<F::Elem>, Vec<bool>) {
    let d = f.len() / width;
    let rows = |first: usize, count: usize| first * width..(first + count) * width;
    let add_multiple = |to: &mut [F::Elem], factor: &[F::Elem], from: &[F::Elem]| {
        let pairs = to.chunks_exact_mut(width).zip(from.chunks_exact(width));
        pairs.for_each(|(to, from)| field.mul_add_pointwise(to, factor, from));
    };
    // Item k is x^(d+k) mod f.
    let mut high = vec![f.to_vec()];
    for k in 1..d - 1 {
        let mut next = zeros(d * width);
        next[width..].copy_from_slice(&high[k - 1][rows(0, d - 1)]);
        add_multiple(&mut next, &high[k - 1][rows(d - 1, 1)], f);
        high.push(next);
    }
    // The powers x^(2^i) from i = `first` on need reducing. Each gets a row past the remainder's.
    let first = d.next_power_of_two().ilog2() as usize;
    let unwanted = (3..d).filter(|at| !at.is_power_of_two());
    let (mut power, mut pivots) = (high[(1 << first) - d].clone(), Vec::<Vec<F::Elem>>::new());
    for i in first..d {
        let mut sum = power.clone();
        sum.resize((d + i - first) * width, field.zero());
        sum.resize(sum.len() + width, field.one());
        for (term, pivot) in unwanted.clone().zip(&pivots) {
            let mut factor = sum[rows(term, 1)].to_vec();
            field.div_pointwise(&mut factor, &pivot[rows(term, 1)]);
            add_multiple(&mut sum, &factor, pivot);
        }
        pivots.push(sum);
        if i + 1 < d {
            let mut squares = power.clone();
            field.mul_pointwise(&mut squares, &power);
            power.fill(field.zero());
            for (j, square) in squares.chunks_exact(width).enumerate() {
                match (2 * j).checked_sub(d) {
                    None => power[rows(2 * j, 1)].copy_from_slice(square),
                    Some(k) => add_multiple(&mut power, square, &high[k]),
                }
            }
        }
    }
    let sum = pivots.last().expect("some power needs reducing");
    let is_affine = |lane: usize| unwanted.clone().all(|term| sum[term * width + lane].is_zero());
    let mut multiples = sum[rows(0, 1)].to_vec();
    for i in 0..d {
        multiples.extend_from_slice(&sum[rows(if i < first { 1 << i } else { d + i - first }, 1)]);
    }
    (multiples, (0..width).map(is_affine).collect())
}
