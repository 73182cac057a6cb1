//! Scalar arithmetic of GF(2^m) by tables of logarithms to the smallest primitive element.

use std::sync::Arc;

use num_traits::{AsPrimitive, PrimInt};

use crate::gf2x;

/// `VALUES` is the number of values of `E`, not of elements, so no input can index past a table.
/// A field holds this by value, so that a loop keeps the tables' addresses in registers.
#[derive(Clone)]
pub(super) struct Logs<E, const VALUES: usize> {
    /// 2^m − 1.
    pub(super) period: usize,
    log: Arc<[u16; VALUES]>,
    /// Two periods, so that a sum of logarithms needs no reduction.
    exp: Arc<[[E; VALUES]; 2]>,
}

fn boxed<T: Clone, const N: usize>(values: Vec<T>) -> Box<[T; N]> {
    values.try_into().unwrap_or_else(|_| unreachable!("the length is the constant N"))
}

impl<E, const VALUES: usize> Logs<E, VALUES>
where
    E: PrimInt + AsPrimitive<usize>,
    usize: AsPrimitive<E>,
{
    pub(super) fn new(m: u32, modulus: u64) -> Self {
        let period = (1 << m) - 1;
        let generator = gf2x::smallest_generator(m, modulus);
        let mut log: Box<[u16; VALUES]> = boxed(vec![0; VALUES]);
        let mut exp: Box<[[E; VALUES]; 2]> = boxed(vec![[E::zero(); VALUES]; 2]);
        let mut power = 1;
        for exponent in 0..period {
            log[power as usize] = exponent as u16;
            exp.as_flattened_mut()[exponent] = (power as usize).as_();
            power = gf2x::mul_mod(power, generator, modulus);
        }
        exp.as_flattened_mut().copy_within(..period, period);
        Self { period, log: log.into(), exp: exp.into() }
    }

    /// The logarithm; 0 for zero.
    #[inline]
    pub(super) fn log(&self, a: E) -> usize {
        self.log[a.as_()].into()
    }

    /// The power, or zero if `present` is false.
    #[inline]
    fn exp_if(&self, present: bool, exponent: usize) -> E {
        let power = self.exp.as_flattened()[exponent % (2 * VALUES)];
        std::hint::select_unpredictable(present, power, E::zero())
    }

    #[inline]
    pub(super) fn mul(&self, a: E, b: E) -> E {
        self.exp_if(!a.is_zero() & !b.is_zero(), self.log(a) + self.log(b))
    }

    #[inline]
    pub(super) fn div(&self, a: E, b: E) -> E {
        self.exp_if(!a.is_zero(), self.log(a) + self.period - self.log(b))
    }

    /// The inverse of a non-zero element, as a closure that keeps its tables' addresses in registers.
    #[inline]
    pub(super) fn inverter(&self) -> impl Fn(E) -> E {
        let (log, exp, period) = (&*self.log, &self.exp[0], self.period);
        move |a: E| exp[period.wrapping_sub(log[a.as_()].into()) % VALUES]
    }

    #[inline]
    pub(super) fn pow(&self, a: E, exponent: u64) -> E {
        let reduced = (exponent % self.period as u64) as usize;
        self.exp_if(!a.is_zero() || exponent == 0, self.log(a) * reduced % self.period)
    }

    #[inline]
    pub(super) fn sqrt(&self, a: E) -> E {
        // The period is odd, so adding it makes an odd logarithm even.
        let log = self.log(a);
        self.exp_if(!a.is_zero(), (log + (log & 1) * self.period) / 2)
    }

    #[inline]
    pub(super) fn axpy(&self, dst: &mut [E], factor: E, src: &[E]) {
        if !factor.is_zero() {
            let shift = self.log(factor);
            for (d, &s) in dst.iter_mut().zip(src) {
                *d = *d ^ self.exp_if(!s.is_zero(), shift + self.log(s));
            }
        }
    }

    /// `dst[i] /= src[i]`, and zero where `src[i]` is zero.
    #[inline]
    pub(super) fn div_pointwise(&self, dst: &mut [E], src: &[E]) {
        let (log, exp, period) = (&*self.log, self.exp.as_flattened(), self.period);
        for (d, &s) in dst.iter_mut().zip(src) {
            // Zeros are rare, so a branch costs less than selecting.
            if d.is_zero() || s.is_zero() {
                std::hint::cold_path();
                *d = E::zero();
            } else {
                let [a, b] = [*d, s].map(|value| usize::from(log[value.as_()]));
                *d = exp[(a + period - b) % (2 * VALUES)];
            }
        }
    }

    /// A slope's label is its logarithm, and the period for slope zero.
    pub(super) fn slope_labels(&self, labels: &mut [E], xs: &[E], ys: &[E], (x0, y0): (E, E)) {
        for ((label, &x), &y) in labels.iter_mut().zip(xs).zip(ys) {
            let difference = self.log(y ^ y0).wrapping_sub(self.log(x ^ x0));
            let log = difference.min(difference.wrapping_add(self.period));
            *label = std::hint::select_unpredictable(y == y0, self.period, log).as_();
        }
    }
}
