//! Polynomials over GF(2) of degree at most 32, as the bits of an integer: what it takes to vet
//! and choose the modulus of a binary field.

use crate::{FieldError, integer};

/// `a mod modulus`, for a non-zero modulus.
pub(crate) fn rem(mut a: u64, modulus: u64) -> u64 {
    while a.leading_zeros() <= modulus.leading_zeros() {
        a ^= modulus << (modulus.leading_zeros() - a.leading_zeros());
    }
    a
}

/// `a · b mod modulus`, for `a` and `b` below 2^32.
#[inline(never)]
pub(crate) fn mul_mod(a: u64, b: u64, modulus: u64) -> u64 {
    let bits = 0..u64::BITS - b.leading_zeros();
    rem(bits.fold(0, |sum, bit| sum ^ ((a << bit) * (b >> bit & 1))), modulus)
}

/// Accepts an irreducible polynomial of degree `m`, for `m ≤ 32`.
pub(crate) fn check_modulus(m: u32, modulus: u64) -> Result<(), FieldError> {
    if modulus.checked_ilog2() != Some(m) {
        return Err(FieldError::ModulusDegree { p: 2, m, modulus });
    }
    match (2..2 << (m / 2)).find(|&factor| rem(modulus, factor) == 0) {
        Some(factor) => Err(FieldError::ReducibleModulus { p: 2, modulus, factor }),
        None => Ok(()),
    }
}

/// The smallest modulus of degree `m` under which x is primitive, for `1 ≤ m ≤ 32`.
pub(crate) fn smallest_primitive_modulus(m: u32) -> u64 {
    let group = UnitGroup::new(m);
    // An element of order 2^m − 1 exists only in a field, so irreducibility needs no test.
    let mut odd_moduli = ((1 << m) + 1..2 << m).step_by(2);
    odd_moduli
        .find(|&modulus| group.is_generator(rem(2, modulus), modulus))
        .expect("every degree has a primitive polynomial")
}

/// The smallest primitive element under an irreducible modulus of degree `m`.
pub(crate) fn smallest_generator(m: u32, modulus: u64) -> u64 {
    let group = UnitGroup::new(m);
    (1..1 << m).find(|&a| group.is_generator(a, modulus)).expect("the units of a field are cyclic")
}

struct UnitGroup {
    order: u64,
    prime_factors: Vec<u64>,
}

impl UnitGroup {
    fn new(m: u32) -> Self {
        let order = (1 << m) - 1;
        Self { order, prime_factors: integer::prime_factors(order) }
    }

    fn is_generator(&self, a: u64, modulus: u64) -> bool {
        let power = |exponent| integer::repeat(1, a, exponent, |x, y| mul_mod(x, y, modulus));
        power(self.order) == 1 && self.prime_factors.iter().all(|p| power(self.order / p) != 1)
    }
}
