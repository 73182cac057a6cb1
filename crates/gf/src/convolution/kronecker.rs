//! Convolutions over GF(p^m) as longer ones over GF(p): an element's m digits take 2m − 1 places,
//! so that the digits of neighbouring products do not meet.

use super::{Sizes, Slots, element_at, index_of, power_basis};
use crate::{Field, Prime32};

pub(super) fn convolve<F: Field>(
    field: &F,
    p: u32,
    slots: Slots<'_, F::Elem>,
    sizes: &Sizes,
) -> Option<Vec<Vec<F::Elem>>> {
    field.order().to_u64()?;
    let (base, m) = (u64::from(p), field.degree() as usize);
    let (top, places) = (power_basis(field, base)?[m], 2 * m - 1);
    let index = |slot: usize, i: usize| index_of(field, slots.get(slot)[i]);
    let digits = digit_products(&Prime32::of_prime(p, field.backend()), m, &index, sizes)?;

    let element = |digits: &[u32]| {
        element_at(field, digits.iter().rfold(0, |high, &digit| high * base + u64::from(digit)))
    };
    let mut products = vec![vec![field.zero(); sizes.range.len()]; sizes.outputs()];
    for (entry, digits) in digits.iter().enumerate() {
        for (i, d) in digits.chunks_exact(places).enumerate() {
            products[entry][i] = field.add(element(&d[..m]), field.mul(top, element(&d[m..])));
        }
    }
    Some(products)
}

/// The product over GF(p), given the `index` of each coefficient of each slot.
fn digit_products(
    prime_field: &Prime32,
    m: usize,
    index: &dyn Fn(usize, usize) -> u64,
    sizes: &Sizes,
) -> Option<Vec<Vec<u32>>> {
    let (base, places) = (u64::from(prime_field.modulus().p), 2 * m - 1);
    let mut spread = Vec::new();
    for (slot, &len) in sizes.lens.iter().enumerate() {
        let mut digits = vec![0; len * places];
        for i in 0..len {
            let mut rest = index(slot, i);
            for digit in &mut digits[i * places..][..m] {
                (rest, *digit) = (rest / base, (rest % base) as u32);
            }
        }
        spread.push(digits);
    }
    let spread: Vec<_> = spread.iter().map(Vec::as_slice).collect();
    let (a, b) = spread.split_at(sizes.shape.0 * sizes.shape.1);
    prime_field.convolve(a, b, sizes.shape, sizes.range.start * places..sizes.range.end * places)
}
