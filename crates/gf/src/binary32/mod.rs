//! [`Binary32`]: GF(2^m) for m ≤ 32, by carry-less multiplication.

mod carryless;
mod kernels;

use self::carryless::{Carryless, Software};
use self::kernels::Barrett;
use crate::built_in::{binary_constructors, binary_items};
use crate::lanes::Cpu;
#[cfg(target_arch = "x86_64")]
use crate::lanes::x86::{Avx2, WideClmul};
use crate::{Accelerator, Backend, Field, FieldError, gf2x, portable};

/// GF(2^m) for m ≤ 32, four bytes an element. Up to m = 16, [`crate::Binary16`] is faster.
#[derive(Clone)]
pub struct Binary32 {
    m: u32,
    modulus: u64,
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

binary_constructors!(Binary32, u32, "GF(2^m) for m from 1 to 32");

impl Binary32 {
    /// The same field on another back end.
    ///
    /// # Errors
    /// If this CPU cannot run it.
    pub fn with_backend(self, backend: Backend) -> Result<Self, FieldError> {
        Ok(Self::build(self.m, self.modulus, backend.checked()?))
    }

    fn build(m: u32, modulus: u64, backend: Backend) -> Self {
        Self {
            m,
            modulus,
            barrett: Barrett::new(m, modulus),
            backend,
            cpu: Cpu::new(backend),
            #[cfg(target_arch = "x86_64")]
            single: Avx2::new().filter(|_| backend != Backend::Portable),
            #[cfg(target_arch = "x86_64")]
            wide: WideClmul::new().filter(|_| backend != Backend::Portable),
        }
    }
}

impl Field for Binary32 {
    binary_items!(u32);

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
}
