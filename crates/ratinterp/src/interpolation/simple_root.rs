//! The power series Y(x) with Σ Q_j(x)·Y^j = 0 that starts at a simple root of Q(0, Y).
//!
//! The root being simple, ∂Q/∂Y has a non-zero constant term there. Both methods divide by it.

use listdec_gf::Field;
use listdec_poly::Poly;

use crate::tuning::TERMS_ONE_BY_ONE;

/// The first `terms` terms of the root.
pub(super) fn lift<F: Field>(
    field: &F,
    q: &[Poly<F::Elem>],
    start: F::Elem,
    terms: usize,
) -> Poly<F::Elem> {
    newton(field, q, start, terms, TERMS_ONE_BY_ONE)
}

/// Newton's iteration, Y − Q(Y)/Q′(Y), which doubles the number of known terms.
fn newton<F: Field>(
    field: &F,
    q: &[Poly<F::Elem>],
    start: F::Elem,
    terms: usize,
    cutoff: usize,
) -> Poly<F::Elem> {
    if terms <= cutoff {
        return one_by_one(field, q, start, terms);
    }
    let known = terms.div_ceil(2);
    let (root, fresh) = (newton(field, q, start, known, cutoff), terms - known);
    let (mut value, mut slope) = (Poly::zero(), Poly::zero());
    for entry in q.iter().rev() {
        slope = slope.mul_truncated(field, &root, fresh).add(field, &value.truncated(fresh));
        value = value.mul_truncated(field, &root, terms).add(field, &entry.truncated(terms));
    }
    let inverse = slope.inv_series(field, fresh).expect("the root is simple");
    root.sub(field, &value.shift_down(known).mul_truncated(field, &inverse, fresh).shift_up(known))
}

/// Follows the partial sums H_j = Q_j + Y·H_(j+1) of Horner's rule term by term, all j at once.
/// Term i of H_0 is linear in term i of Y, which is chosen to cancel it.
fn one_by_one<F: Field>(
    field: &F,
    q: &[Poly<F::Elem>],
    start: F::Elem,
    terms: usize,
) -> Poly<F::Elem> {
    let horner = |row: &mut [F::Elem]| {
        row[..q.len()].iter_mut().rfold(field.zero(), |above, entry| {
            *entry = field.add(*entry, field.mul(start, above));
            *entry
        })
    };
    // Small elements are fastest in whole vectors. One more column holds the zero above the top.
    let width = q.len().next_multiple_of(if size_of::<F::Elem>() <= 2 { 16 } else { 1 });
    let stride = width + 1;
    let mut sums = vec![field.zero(); terms * stride];
    for j in 0..q.len() {
        let coeffs = q[j].coeffs();
        for i in 0..terms.min(coeffs.len()) {
            sums[i * stride + j] = coeffs[i];
        }
    }
    horner(&mut sums);
    let mut slopes = sums[1..stride].to_vec();
    let unit = field.neg(field.inv(horner(&mut slopes)).expect("the root is simple"));

    let mut reversed = vec![start; terms];
    for i in 1..terms {
        let (done, row) = sums.split_at_mut(i * stride);
        let earlier = &done[done.len().min(stride + 1)..];
        field.combine_rows(&mut row[..width], &reversed[terms - i..terms - 1], earlier, stride);
        let term = field.mul(unit, horner(row));
        field.axpy(row, term, &slopes);
        reversed[terms - 1 - i] = term;
    }
    reversed.reverse();
    Poly::new(reversed)
}

#[cfg(test)]
mod tests {
    use listdec_gf::{Binary8, Prime32};
    use rand::SeedableRng;
    use rand::rngs::Xoshiro256PlusPlus;

    use super::*;

    fn both_ways_give_a_root<F: Field>(field: &F) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for (len, terms) in [(2, 1), (2, 9), (5, 2), (16, 21), (17, 40)] {
            let mut q: Vec<_> = (0..len).map(|_| Poly::random(field, 30, &mut rng)).collect();
            let start = field.random(&mut rng);
            let at = |q: &[Poly<F::Elem>], y: &Poly<F::Elem>| {
                q.iter().rfold(Poly::zero(), |sum, entry| {
                    sum.mul(field, y).add(field, entry).truncated(terms)
                })
            };
            q[0] = q[0].sub(field, &at(&q, &Poly::constant(start)).truncated(1));
            let root = newton(field, &q, start, terms, 1);
            assert!(at(&q, &root).is_zero() && root.coeff(0) == start);
            assert_eq!(one_by_one(field, &q, start, terms), root);
        }
    }

    #[test]
    fn newton_and_one_by_one_agree() {
        both_ways_give_a_root(&Binary8::new(8).unwrap());
        both_ways_give_a_root(&Prime32::new(65537).unwrap());
    }
}
