//! The Berlekamp–Massey algorithm (Massey, 1969) in every lane, with selections for its branches.

use super::Vectors;
use crate::binary::vector::bytes::ByteArithmetic;
use crate::packed::Packed;
use crate::simd::Simd;

/// Finds the shortest recurrence Λ of each lane's syndrome S of `r` terms, and Ω = Λ·S mod x^L.
///
/// It returns the lengths L, and how many terms of Ω it wrote; Λ has one more. Both are wrong where
/// L is above `most`. The syndrome is overwritten, and `room` has `r + most + 1` vectors.
#[inline(always)]
pub(super) fn solve<S: Simd>(
    field: ByteArithmetic<'_, S>,
    (syndrome, r): (&mut Vectors<'_, S>, usize),
    most: usize,
    (locator, evaluator): (&mut Vectors<'_, S>, &mut Vectors<'_, S>),
    mut room: Vectors<'_, S>,
) -> (S::Bytes, usize) {
    let (simd, zero, one) = (field.simd, field.splat(0), field.splat(1));
    let everywhere = simd.equal8_bits(zero, zero);
    for j in 0..r {
        syndrome.set(j, field.enter(syndrome.get(j)));
    }
    room.bytes.fill(0);
    locator.bytes.fill(0);
    locator.set(0, one);
    // The locator from before the last change of length starts at `r - step` in the room, so that
    // each step multiplies it by x. `scale` is the inverse of the discrepancy of that change.
    room.set(r, one);
    let (mut lengths, mut degree, mut scale) = (zero, 0, one);
    for step in 0..r {
        let discrepancy = coefficient(field, locator, degree, syndrome, step);
        if simd.equal8_bits(discrepancy, zero) == everywhere {
            continue;
        }
        let is_short = simd.equal8(simd.min8(lengths, field.splat((step / 2) as u8)), lengths);
        let grows = simd.select(simd.equal8(discrepancy, zero), zero, is_short);
        lengths = simd.select(grows, simd.sub8(field.splat(step as u8 + 1), lengths), lengths);
        while degree < most
            && simd.equal8_bits(simd.min8(lengths, field.splat(degree as u8)), lengths)
                != everywhere
        {
            degree += 1;
        }
        let ratio = field.multiples(field.product(&field.multiples(scale), discrepancy));
        let earlier = r - step - 1;
        for i in 0..=most {
            let (own, other) = (locator.get(i), room.get(earlier + i));
            if (1..=degree).contains(&i) {
                locator.set(i, field.add(own, field.product(&ratio, other)));
            }
            room.set(earlier + i, simd.select(grows, own, other));
        }
        if simd.equal8_bits(grows, zero) != everywhere {
            scale = simd.select(grows, field.reciprocal(discrepancy), scale);
        }
    }
    for i in 0..degree {
        evaluator.set(i, field.leave(coefficient(field, locator, degree, syndrome, i)));
    }
    for i in 1..=degree {
        locator.set(i, field.leave(locator.get(i)));
    }
    (lengths, degree)
}

/// That of x^`power` in Λ·S, where Λ has at most this degree and starts with 1.
#[inline(always)]
fn coefficient<S: Simd>(
    field: ByteArithmetic<'_, S>,
    locator: &Vectors<'_, S>,
    degree: usize,
    syndrome: &Vectors<'_, S>,
    power: usize,
) -> S::Bytes {
    let terms = degree.min(power);
    let sum = field.sum_of_products(
        terms,
        #[inline(always)]
        |i| (locator.get(i + 1), syndrome.get(power - 1 - i)),
    );
    field.add(syndrome.get(power), sum)
}

/// Products of two vectors, in the field that GFNI multiplies in if this one can be mapped to it.
/// Otherwise a·b is the sum of those a·x^k for which b has bit k, and loops share what they can of that.
impl<S: Simd> ByteArithmetic<'_, S> {
    #[inline(always)]
    fn enter(self, a: S::Bytes) -> S::Bytes {
        match self.aes_maps() {
            Some([to, _]) => self.simd.affine(a, to),
            None => a,
        }
    }

    #[inline(always)]
    fn leave(self, a: S::Bytes) -> S::Bytes {
        match self.aes_maps() {
            Some([_, from]) => self.simd.affine(a, from),
            None => a,
        }
    }

    #[inline(always)]
    fn reciprocal(self, a: S::Bytes) -> S::Bytes {
        if self.aes_maps().is_some() { self.simd.aes_inv(a) } else { self.inverse(a) }
    }

    #[inline(always)]
    fn multiples(self, a: S::Bytes) -> [S::Bytes; 8] {
        let mut multiples = [a; 8];
        if self.aes_maps().is_none() {
            for k in 1..8 {
                multiples[k] = self.times_x(multiples[k - 1]);
            }
        }
        multiples
    }

    #[inline(always)]
    fn product(self, multiples: &[S::Bytes; 8], mut b: S::Bytes) -> S::Bytes {
        if self.aes_maps().is_some() {
            return self.simd.aes_mul(multiples[0], b);
        }
        let mut sum = self.splat(0);
        for &multiple in multiples.iter().rev() {
            (sum, b) = (self.add(sum, self.if_top_bit(b, multiple)), self.simd.add8(b, b));
        }
        sum
    }

    #[inline(always)]
    fn sum_of_products(
        self,
        count: usize,
        pair: impl Fn(usize) -> (S::Bytes, S::Bytes),
    ) -> S::Bytes {
        let mut sum = self.splat(0);
        if self.aes_maps().is_some() {
            for at in 0..count {
                let (a, b) = pair(at);
                sum = self.add(sum, self.simd.aes_mul(a, b));
            }
            return sum;
        }
        let mut by_bit = [sum; 8];
        for at in 0..count {
            let (a, mut b) = pair(at);
            for sum in &mut by_bit {
                (*sum, b) = (self.add(*sum, self.if_top_bit(b, a)), self.simd.add8(b, b));
            }
        }
        for part in by_bit {
            sum = self.add(self.times_x(sum), part);
        }
        sum
    }
}
