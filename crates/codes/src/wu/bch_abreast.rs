//! Classical decoding of many words of a binary BCH code in lockstep.
//!
//! A *row* has one element for each word, so a step is a pointwise kernel. In nearly every word with
//! e errors, the first e discrepancies of [Berlekamp's algorithm](super::berlekamp) are not zero. Its
//! steps are then Λᵢ = Λᵢ₋₁ + (δᵢ/δᵢ₋₁)·x²·Λᵢ₋₂, without a branch. Any other word fails the last check.

use listdec_gf::{Element, Field};
use listdec_poly::zeros;

use super::goppa_code::Goppa;

/// Gives `found` the number and the wrong bits of nearly every word that has at most t, and at most
/// `radius`. A word is given as the positions of its ones.
pub(crate) fn locate_all<F: Field>(
    code: &Goppa<F>,
    words: &[&[usize]],
    radius: usize,
    found: &mut dyn FnMut(usize, &[usize]),
) {
    let (Some(matrix), None) = (code.matrix(), &code.g) else { return };
    let (field, t, mut own) = (code.checks.field(), code.t, Vec::new());
    // The kernels are slow on less than a vector.
    let (width, mut packed) = (words.len().next_multiple_of(field.lanes()), Vec::new());
    for ones in words {
        matrix.sum(field.backend(), ones, &mut own);
        packed.extend_from_slice(&own);
    }
    let packed = Vec::from_iter(packed.chunks_exact(own.len().max(1)));
    let odd_sum = |i: usize| {
        let element =
            |word: &&[u64]| field.element(matrix.get(word, t - 1 - i)).unwrap_or_default();
        let mut row = Vec::from_iter(packed.iter().map(element));
        row.resize(width, field.zero());
        row
    };
    let (locators, degrees) = berlekamp(field, &odd_sum, t.min(radius), words.len());
    for degree in 1..locators.len() / width {
        let lanes = Vec::from_iter((0..words.len()).filter(|&lane| degrees[lane] == degree));
        let coefficient = |at: usize, k: usize| locators[k * width + lanes[at]];
        code.checks.points.roots_of_each(lanes.len(), degree, &coefficient, &mut |at, roots| {
            if roots.len() == degree {
                matrix.sum(field.backend(), roots, &mut own);
                if own == packed[lanes[at]] {
                    found(lanes[at], roots);
                }
            }
        });
    }
}

/// The rows of the locators' coefficients after at most so many `steps`, and the degree of each of
/// the first `count`. `odd_sum(i)` is the row of the power sum S₂ᵢ₊₁.
fn berlekamp<F: Field>(
    field: &F,
    odd_sum: &dyn Fn(usize) -> Vec<F::Elem>,
    steps: usize,
    count: usize,
) -> (Vec<F::Elem>, Vec<usize>) {
    let (mut sums, mut degrees) = (vec![odd_sum(0)], vec![0; count]);
    let width = sums[0].len();
    // Before the first step, x²·Λᵢ₋₂ is x.
    let (mut locator, mut shifted) = (vec![field.one(); width], zeros(width));
    shifted.resize(2 * width, field.one());
    let mut last = locator.clone();
    for step in 0..steps {
        if step > 0 {
            let mut even = sums[step - 1].clone();
            field.mul_pointwise(&mut even, &sums[step - 1]);
            sums.extend([even, odd_sum(step)]);
        }
        let mut discrepancy = sums[2 * step].clone();
        for (coefficient, sum) in locator.chunks_exact(width).zip(sums.iter().rev()).skip(1) {
            field.mul_add_pointwise(&mut discrepancy, coefficient, sum);
        }
        // A quotient by zero is zero, so a word that is done stays as it is.
        let mut ratio = discrepancy.clone();
        field.div_pointwise(&mut ratio, &last);
        let mut goes_on = false;
        for ((degree, ratio), discrepancy) in degrees.iter_mut().zip(&ratio).zip(&mut discrepancy) {
            (*degree, goes_on) =
                (*degree + usize::from(!ratio.is_zero()), goes_on | !ratio.is_zero());
            *discrepancy = if ratio.is_zero() { *ratio } else { *discrepancy };
        }
        if !goes_on {
            break;
        }
        let mut before = zeros(2 * width);
        before.extend_from_slice(&locator);
        locator.resize(shifted.len(), field.zero());
        for (to, from) in locator.chunks_exact_mut(width).zip(shifted.chunks_exact(width)).skip(1) {
            field.mul_add_pointwise(to, &ratio, from);
        }
        (shifted, last) = (before, discrepancy);
    }
    (locator, degrees)
}
