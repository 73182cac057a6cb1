//! Slow arithmetic in GF(p)\[x\]/(modulus) on base-p digits, to check a modulus and fill tables.

use crate::integer::repeat;

/// Room for a product of two residues: p^m ≤ 2^20 and p ≥ 3 give m ≤ 12.
const DIGITS: usize = 24;

type Digits = [u64; DIGITS];

/// The residues modulo a monic polynomial of degree m over GF(p), with p^m ≤ 2^20.
#[derive(Clone)]
pub(crate) struct Quotient {
    p: u64,
    m: usize,
    modulus: Digits,
}

impl Quotient {
    pub(crate) fn new(p: u64, m: u32, modulus: u64) -> Self {
        Self { p, m: m as usize, modulus: split(modulus, p) }
    }

    pub(crate) fn characteristic(&self) -> u64 {
        self.p
    }

    pub(crate) fn degree(&self) -> u32 {
        self.m as u32
    }

    pub(crate) fn modulus(&self) -> u64 {
        self.join(&self.modulus[..=self.m])
    }

    /// The smallest monic proper factor of the modulus, by trial division.
    pub(crate) fn smallest_factor(&self) -> Option<u64> {
        (1..=self.degree() / 2).find_map(|degree| {
            let first = self.p.pow(degree);
            (first..2 * first).find(|&f| Self::new(self.p, degree, f).reduce(self.modulus()) == 0)
        })
    }

    /// Whether `a` generates the multiplicative group, whose order has these prime factors.
    pub(crate) fn generates(&self, a: u64, primes: &[u64]) -> bool {
        let order = self.p.pow(self.degree()) - 1;
        let power = |e| repeat(split(1, self.p), split(a, self.p), e, |x, y| self.mul(&x, &y));
        a != 0 && primes.iter().all(|prime| self.join(&power(order / prime)) != 1)
    }

    /// 1, a, a², …
    pub(crate) fn powers(&self, a: u64) -> impl Iterator<Item = u32> {
        let a = split(a, self.p);
        std::iter::successors(Some(split(1, self.p)), move |power| Some(self.mul(&a, power)))
            .map(|power| self.join(&power[..self.m]) as u32)
    }

    pub(crate) fn reduce(&self, a: u64) -> u64 {
        self.join(&self.remainder(split(a, self.p)))
    }

    #[inline(never)]
    fn mul(&self, a: &Digits, b: &Digits) -> Digits {
        let mut product = [0; DIGITS];
        for (i, &x) in a[..self.m].iter().enumerate().filter(|(_, x)| **x != 0) {
            product[i..].iter_mut().zip(&b[..self.m]).for_each(|(sum, &y)| *sum += x * y);
        }
        self.remainder(product)
    }

    /// Digits may be unreduced: each gathers under 24 products below 2^40.
    fn remainder(&self, mut a: Digits) -> Digits {
        for top in (self.m..DIGITS).rev() {
            if a[top] != 0 {
                let factor = self.p - std::mem::take(&mut a[top]) % self.p;
                let lower = a[top - self.m..top].iter_mut();
                lower.zip(&self.modulus).for_each(|(sum, &digit)| *sum += factor * digit);
            }
        }
        a[..self.m].iter_mut().for_each(|digit| *digit %= self.p);
        a
    }

    #[inline(never)]
    fn join(&self, digits: &[u64]) -> u64 {
        digits.iter().rev().fold(0, |high, &digit| high * self.p + digit)
    }
}

#[inline(never)]
fn split(mut value: u64, p: u64) -> Digits {
    std::array::from_fn(|_| {
        let digit = value % p;
        value /= p;
        digit
    })
}
