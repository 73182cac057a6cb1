//! Arithmetic on vectors of residues modulo an odd prime p < 2^32. R stands for 2^32.

use crate::lanes::Lanes;

/// A prime below 2^32 and what its reductions need.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    pub(crate) p: u32,
    /// ⌊(2^64 − 1)/p⌋.
    reciprocal: u64,
    /// 1/p modulo R, for odd p.
    inverse: u32,
    /// R modulo p.
    pub(crate) radix: Factor<u32>,
}

/// A constant c with Shoup's quotient ⌊c·R/p⌋, which makes products by c cheap.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Factor<V> {
    pub(crate) value: V,
    pub(crate) quotient: V,
}

impl Modulus {
    pub(crate) fn new(p: u32) -> Self {
        // Newton's iteration doubles the 3 bits in which p is its own inverse.
        let inverse = (0..4).fold(p, |x, _| x.wrapping_mul(2u32.wrapping_sub(p.wrapping_mul(x))));
        let bare =
            Self { p, reciprocal: u64::MAX / u64::from(p), inverse, radix: Factor::default() };
        Self { radix: bare.factor(bare.reduce(1 << 32)), ..bare }
    }

    /// Whether a sum of two residues can overflow 32 bits.
    #[inline]
    pub(crate) fn is_full(&self) -> bool {
        self.p >> 31 == 1
    }

    #[inline]
    fn div_rem(&self, a: u64) -> (u64, u32) {
        // Barrett's estimate is the quotient or one less.
        let estimate = ((u128::from(a) * u128::from(self.reciprocal)) >> 64) as u64;
        let (rest, p) = (a - estimate * u64::from(self.p), u64::from(self.p));
        (estimate + u64::from(rest >= p), rest.min(rest.wrapping_sub(p)) as u32)
    }

    #[inline]
    pub(crate) fn reduce(&self, a: u64) -> u32 {
        self.div_rem(a).1
    }

    #[inline]
    pub(crate) fn mul(&self, a: u32, b: u32) -> u32 {
        self.reduce(u64::from(a) * u64::from(b))
    }

    #[inline]
    pub(crate) fn factor(&self, value: u32) -> Factor<u32> {
        Factor { value, quotient: self.div_rem(u64::from(value) << 32).0 as u32 }
    }
}

/// The vectors of `S` as residues. `FULL` must be [`Modulus::is_full`].
#[derive(Clone, Copy)]
pub(crate) struct Residues<'a, S: Lanes, const FULL: bool> {
    pub(crate) s: S,
    pub(crate) modulus: &'a Modulus,
    p: S::V,
    inverse: S::V,
}

/// An unreduced sum of products, for the even and for the odd lanes.
///
/// Below 2^31, `total` is kept under p·R. Above, it wraps, and `upper` sums the upper halves of
/// the products; that is exact for up to [`MAX_TERMS`] of them.
#[derive(Clone, Copy)]
pub(crate) struct LazySum<V> {
    total: [V; 2],
    upper: [V; 2],
}

pub(crate) const MAX_TERMS: usize = 1 << 30;

impl<'a, S: Lanes, const FULL: bool> Residues<'a, S, FULL> {
    #[inline(always)]
    pub(crate) fn new(s: S, modulus: &'a Modulus) -> Self {
        Self { s, modulus, p: s.splat(modulus.p), inverse: s.splat(modulus.inverse) }
    }

    /// Brings a value below 2p under p.
    #[inline(always)]
    fn settle(self, a: S::V) -> S::V {
        self.s.min(a, self.s.sub(a, self.p))
    }

    #[inline(always)]
    pub(crate) fn add(self, a: S::V, b: S::V) -> S::V {
        if FULL { self.sub(a, self.s.sub(self.p, b)) } else { self.settle(self.s.add(a, b)) }
    }

    #[inline(always)]
    pub(crate) fn sub(self, a: S::V, b: S::V) -> S::V {
        let (s, difference) = (self.s, self.s.sub(a, b));
        if FULL {
            s.add(difference, s.where_less(a, b, self.p))
        } else {
            s.min(difference, s.add(difference, self.p))
        }
    }

    /// `a − b` plus perhaps p: good only as one factor of a product.
    #[inline(always)]
    pub(crate) fn loose_sub(self, a: S::V, b: S::V) -> S::V {
        if FULL { self.sub(a, b) } else { self.s.add(self.s.sub(a, b), self.p) }
    }

    #[inline(always)]
    pub(crate) fn splat(self, factor: Factor<u32>) -> Factor<S::V> {
        Factor { value: self.s.splat(factor.value), quotient: self.s.splat(factor.quotient) }
    }

    /// `a · c` for any 32-bit `a`.
    #[inline(always)]
    pub(crate) fn times(self, a: S::V, c: Factor<S::V>) -> S::V {
        let s = self.s;
        let quotient = s.mul_high(a, c.quotient);
        // The estimate is short by at most one, so the remainder is below 2p.
        if !FULL {
            return self.settle(s.sub(s.mul_low(a, c.value), s.mul_low(quotient, self.p)));
        }
        let ([even, odd], [even_p, odd_p]) = (s.products(a, c.value), s.products(quotient, self.p));
        let (even, odd) = (s.sub_wide(even, even_p), s.sub_wide(odd, odd_p));
        let lower = s.upper_halves(s.shift_up_wide(even), s.shift_up_wide(odd));
        let overflow = s.upper_halves(even, odd);
        let fits = s.where_equal(overflow, s.splat(0), self.p);
        s.add(s.sub(lower, self.p), s.where_less(lower, self.p, fits))
    }

    /// Montgomery's reduction: `wide / R`, for wide lanes below p·R.
    #[inline(always)]
    fn reduce(self, [even, odd]: [S::V; 2]) -> S::V {
        let s = self.s;
        let even_p = s.mul_wide(s.mul_wide(even, self.inverse), self.p);
        let odd_p = s.mul_wide(s.mul_wide(odd, self.inverse), self.p);
        if FULL {
            return self.sub(s.upper_halves(even, odd), s.upper_halves(even_p, odd_p));
        }
        let difference = s.upper_halves(s.sub_wide(even, even_p), s.sub_wide(odd, odd_p));
        s.min(difference, s.add(difference, self.p))
    }

    /// `a · b / R`.
    #[inline(always)]
    pub(crate) fn montgomery(self, a: S::V, b: S::V) -> S::V {
        self.reduce(self.s.products(a, b))
    }

    #[inline(always)]
    pub(crate) fn times_radix(self, a: S::V) -> S::V {
        self.times(a, self.splat(self.modulus.radix))
    }

    #[inline(always)]
    pub(crate) fn mul(self, a: S::V, b: S::V) -> S::V {
        self.times_radix(self.montgomery(a, b))
    }

    #[inline(always)]
    pub(crate) fn empty_sum(self) -> LazySum<S::V> {
        LazySum { total: [self.s.splat(0); 2], upper: [self.s.splat(0); 2] }
    }

    /// Adds one or two products to `sum`.
    #[inline(always)]
    pub(crate) fn accumulate<const K: usize>(
        self,
        sum: &mut LazySum<S::V>,
        terms: &[[S::V; 2]; K],
    ) {
        const { assert!(K == 1 || K == 2) };
        let s = self.s;
        self.add_term(sum, terms[0]);
        if K == 2 {
            self.add_term(sum, terms[K - 1]);
        }
        // Two products are under p·R, so the total is under 2p·R < 2^64.
        if !FULL {
            sum.total = [s.reduce_wide(sum.total[0], self.p), s.reduce_wide(sum.total[1], self.p)];
        }
    }

    #[inline(always)]
    fn add_term(self, LazySum { total, upper }: &mut LazySum<S::V>, [even, odd]: [S::V; 2]) {
        let s = self.s;
        *total = [s.add_wide(total[0], even), s.add_wide(total[1], odd)];
        if FULL {
            upper[0] = s.add_wide(upper[0], s.shift_down_wide(even));
            upper[1] = s.add_wide(upper[1], s.shift_down_wide(odd));
        }
    }

    /// `sum / R`.
    #[inline(always)]
    pub(crate) fn finish(self, LazySum { total, upper }: LazySum<S::V>) -> S::V {
        if !FULL {
            return self.reduce(total);
        }
        let s = self.s;
        let even = s.sub_wide(total[0], s.shift_up_wide(upper[0]));
        let odd = s.sub_wide(total[1], s.shift_up_wide(upper[1]));
        self.add(self.reduce([even, odd]), self.times_radix(self.reduce(upper)))
    }
}
