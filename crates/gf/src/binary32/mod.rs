//! [`Binary32`]: GF(2^m) for m ≤ 32, by carry-less multiplication.

mod carryless;
mod kernels;

use std::fmt;

use rand::Rng;

use self::carryless::{Carryless, Software};
use self::kernels::Barrett;
use crate::lanes::Cpu;
#[cfg(target_arch = "x86_64")]
use crate::lanes::x86::{Avx2, WideClmul};
use crate::{Accelerator, Backend, Field, FieldError, Order, gf2x, portable};

/// GF(2^m) for m ≤ 32, four bytes an element. Up to m = 16, [`crate::Binary16`] is faster.
#[derive(Clone)]
pub struct Binary32 {
    barrett: Barrett,
    backend: Backend,
    cpu: Cpu,
    #[cfg(target_arch = "x86_64")]
    single: Option<Avx2>,
    #[cfg(target_arch = "x86_64")]
    wide: Option<WideClmul>,
}

/// Evaluates `$body` with a token for one lane as `$s`.
macro_rules! on_one_lane {
    ($field:ident, |$s:ident| $body:expr) => {
        'chosen: {
            #[cfg(target_arch = "x86_64")]
            if let Some($s) = $field.single {
                break 'chosen $s.run(
                    #[inline(always)]
                    || $body,
                );
            }
            let $s = Software;
            $body
        }
    };
}

/// Evaluates `$body` on each `$part` of `0..$len`: what fills whole vectors, then the rest.
macro_rules! in_parts {
    ($field:ident, $len:expr, |$s:ident, $part:ident| $body:expr) => {{
        #[allow(unused_mut, reason = "only x86-64 has vectors")]
        let mut $part = 0..$len;
        #[cfg(target_arch = "x86_64")]
        if let Some($s) = $field.wide {
            let end = $part.end;
            $part.end -= end % WideClmul::N;
            $s.run(
                #[inline(always)]
                || $body,
            );
            $part = $part.end..end;
        }
        if !$part.is_empty() {
            on_one_lane!($field, |$s| $body)
        }
    }};
}

/// Sets the first `$len` elements of `$dst` to the reduction of `$wide`, an expression in their
/// vector `$d` at the offset `$at`.
macro_rules! update {
    ($field:ident, $dst:ident, $len:expr, |$s:ident, $at:ident, $d:ident| $wide:expr) => {{
        let barrett = $field.barrett;
        in_parts!($field, $len, |$s, part| barrett.update(
            $s,
            &mut $dst[part.clone()],
            #[inline(always)]
            |offset, $d| {
                let $at = part.start + offset;
                $wide
            }
        ))
    }};
}

impl Binary32 {
    /// GF(2^m) under the smallest primitive modulus.
    ///
    /// # Errors
    /// If `m` is out of range, or [`Backend::current`] fails.
    pub fn new(m: u32) -> Result<Self, FieldError> {
        check_degree(m)?;
        Self::with_modulus(m, gf2x::smallest_primitive_modulus(m))
    }

    /// GF(2^m) under any irreducible modulus, whose bit i is the coefficient of x^i.
    ///
    /// # Errors
    /// As for [`Self::new`], and if the modulus is reducible or not of degree `m`.
    pub fn with_modulus(m: u32, modulus: u64) -> Result<Self, FieldError> {
        check_degree(m)?;
        gf2x::check_modulus(m, modulus)?;
        Ok(Self::on(Barrett::new(m, modulus), Backend::current()?))
    }

    /// The same field on another back end.
    ///
    /// # Errors
    /// If this CPU cannot run it.
    pub fn with_backend(self, backend: Backend) -> Result<Self, FieldError> {
        Ok(Self::on(self.barrett, backend.checked()?))
    }

    /// The modulus; bit i is the coefficient of x^i.
    pub fn modulus(&self) -> u64 {
        self.barrett.modulus
    }

    fn on(barrett: Barrett, backend: Backend) -> Self {
        Self {
            barrett,
            backend,
            cpu: Cpu::new(backend),
            #[cfg(target_arch = "x86_64")]
            single: Avx2::new().filter(|_| backend != Backend::Portable),
            #[cfg(target_arch = "x86_64")]
            wide: WideClmul::new().filter(|_| backend != Backend::Portable),
        }
    }
}

fn check_degree(m: u32) -> Result<(), FieldError> {
    let range = "GF(2^m) for m from 1 to 32";
    (1..=32).contains(&m).then_some(()).ok_or(FieldError::OutOfRange { p: 2, m, range })
}

impl fmt::Debug for Binary32 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GF(2^{}) modulo {:#x}", self.barrett.m, self.modulus())
    }
}

impl PartialEq for Binary32 {
    fn eq(&self, other: &Self) -> bool {
        self.modulus() == other.modulus()
    }
}

impl Eq for Binary32 {}

impl Field for Binary32 {
    type Elem = u32;
    const ALWAYS_BINARY: bool = true;

    fn characteristic(&self) -> Order {
        Order::from(2)
    }

    fn degree(&self) -> u32 {
        self.barrett.m
    }

    fn order(&self) -> Order {
        Order::from(1 << self.barrett.m)
    }

    fn backend(&self) -> Backend {
        self.backend
    }

    #[inline]
    fn one(&self) -> u32 {
        1
    }

    #[inline]
    fn add(&self, a: u32, b: u32) -> u32 {
        a ^ b
    }

    #[inline]
    fn sub(&self, a: u32, b: u32) -> u32 {
        a ^ b
    }

    fn mul(&self, a: u32, b: u32) -> u32 {
        on_one_lane!(self, |s| self.barrett.dot(s, &[a], &[b]))
    }

    fn inv(&self, a: u32) -> Option<u32> {
        // Euclid's algorithm on pairs (r, c) with r = c·a.
        let (mut larger, mut smaller) =
            ((self.modulus(), 0u64), (gf2x::rem(a.into(), self.modulus()), 1));
        while smaller.0 > 1 {
            let shift = smaller.0.leading_zeros() - larger.0.leading_zeros();
            larger = (larger.0 ^ smaller.0 << shift, larger.1 ^ smaller.1 << shift);
            if larger.0 < smaller.0 {
                std::mem::swap(&mut larger, &mut smaller);
            }
        }
        (smaller.0 == 1).then_some(smaller.1 as u32)
    }

    #[inline]
    fn integer(&self, count: u64) -> u32 {
        (count & 1) as u32
    }

    #[inline]
    fn contains(&self, a: u32) -> bool {
        a <= u32::MAX >> (32 - self.barrett.m)
    }

    #[inline]
    fn element(&self, index: u64) -> Option<u32> {
        u32::try_from(index).ok().filter(|&a| self.contains(a))
    }

    #[inline]
    fn index(&self, a: u32) -> Option<u64> {
        Some(a.into())
    }

    fn random<R: Rng + ?Sized>(&self, rng: &mut R) -> u32 {
        rng.next_u32() >> (32 - self.barrett.m)
    }

    fn mul_pointwise(&self, dst: &mut [u32], src: &[u32]) {
        self.mul_differences(dst, src, 0);
    }

    fn mul_differences(&self, dst: &mut [u32], xs: &[u32], root: u32) {
        update!(self, dst, dst.len().min(xs.len()), |s, at, d| s
            .mul(d, s.xor(s.load(&xs[at..]), s.splat(root.into()))));
    }

    fn mul_add_pointwise(&self, dst: &mut [u32], a: &[u32], b: &[u32]) {
        let len = dst.len().min(a.len()).min(b.len());
        update!(self, dst, len, |s, at, d| s.xor(d, s.mul(s.load(&a[at..]), s.load(&b[at..]))));
    }

    fn div_pointwise(&self, dst: &mut [u32], src: &[u32]) {
        portable::div_by_strips(self, dst, src);
    }

    fn scale(&self, dst: &mut [u32], factor: u32) {
        update!(self, dst, dst.len(), |s, _at, d| s.mul(d, s.splat(factor.into())));
    }

    fn axpy(&self, dst: &mut [u32], factor: u32, src: &[u32]) {
        update!(self, dst, dst.len().min(src.len()), |s, at, d| s
            .xor(d, s.mul(s.load(&src[at..]), s.splat(factor.into()))));
    }

    fn dot(&self, a: &[u32], b: &[u32]) -> u32 {
        let mut sum = 0;
        in_parts!(self, a.len().min(b.len()), |s, part| sum ^=
            self.barrett.dot(s, &a[part.clone()], &b[part.clone()]));
        sum
    }

    fn combine_rows(&self, dst: &mut [u32], factors: &[u32], rows: &[u32], stride: usize) {
        let factors =
            &factors[..portable::whole_rows(rows.len(), stride, dst.len(), factors.len())];
        update!(self, dst, dst.len(), |s, at, d| {
            let mut sum = d;
            for (k, &factor) in factors.iter().enumerate() {
                sum = s.xor(sum, s.mul(s.load(&rows[k * stride + at..]), s.splat(factor.into())));
            }
            sum
        });
    }

    #[inline]
    fn accelerator(&self) -> Option<Accelerator<'_, u32>> {
        Some(Accelerator(&self.cpu))
    }

    crate::convolution::compiled_here!();
}
