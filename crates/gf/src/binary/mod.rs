//! GF(2^m) for m ≤ 16: logarithm tables for scalars, byte shuffles or GFNI for slices.

mod logs;
#[cfg(target_arch = "x86_64")]
mod vector;

use std::fmt;
use std::ops::Range;

use rand::Rng;

use self::logs::Logs;
use crate::field::lines::LineKernels;
use crate::{Accelerator, Backend, Field, FieldError, Order, gf2x, portable};

/// Runs `$kernel` with the widest vectors that `$len` elements fill, or else `$scalar`.
///
/// A kernel of pointwise products names its element last: those of two bytes are carry-less.
macro_rules! dispatch {
    ($field:expr, $len:expr, |$lanes:ident| $kernel:expr, $scalar:expr $(, $elem:ty)?) => {{
        #[cfg(target_arch = "x86_64")]
        {
            const CARRYLESS: bool = false $(|| size_of::<$elem>() == 2)?;
            vector::dispatch!($field.engine, &*$field.tables, $len, CARRYLESS, |$lanes| $kernel, $scalar)
        }
        #[cfg(not(target_arch = "x86_64"))]
        {
            let _ = $len;
            $scalar
        }
    }};
}

macro_rules! binary_field {
    ($(#[$doc:meta])* $name:ident, $elem:ty, $vector:ident, $range:literal, { $($own:item)* }) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $name {
            m: u32,
            modulus: u64,
            backend: Backend,
            #[cfg(target_arch = "x86_64")]
            engine: vector::Engine,
            #[cfg(target_arch = "x86_64")]
            tables: std::sync::Arc<vector::$vector>,
            logs: Logs<$elem, { 1 << <$elem>::BITS }>,
        }

        impl $name {
            /// GF(2^m) under the smallest primitive modulus.
            ///
            /// # Errors
            /// If `m` is out of range, or [`Backend::current`] fails.
            pub fn new(m: u32) -> Result<Self, FieldError> {
                Self::check_degree(m)?;
                Self::with_modulus(m, gf2x::smallest_primitive_modulus(m))
            }

            /// GF(2^m) under any irreducible modulus, whose bit i is the coefficient of x^i.
            ///
            /// # Errors
            /// As for [`Self::new`], and if the modulus is reducible or not of degree `m`.
            pub fn with_modulus(m: u32, modulus: u64) -> Result<Self, FieldError> {
                Self::check_degree(m)?;
                gf2x::check_modulus(m, modulus)?;
                let backend = Backend::current()?;
                let logs = Logs::new(m, modulus);
                Ok(Self {
                    m,
                    modulus,
                    backend,
                    #[cfg(target_arch = "x86_64")]
                    engine: vector::Engine::new(backend),
                    #[cfg(target_arch = "x86_64")]
                    tables: vector::$vector::new(m, modulus, &logs).into(),
                    logs,
                })
            }

            /// The same field on another back end.
            ///
            /// # Errors
            /// If this CPU cannot run it.
            pub fn with_backend(self, backend: Backend) -> Result<Self, FieldError> {
                Ok(Self {
                    backend: backend.checked()?,
                    #[cfg(target_arch = "x86_64")]
                    engine: vector::Engine::new(backend),
                    ..self
                })
            }

            /// The modulus; bit i is the coefficient of x^i.
            pub fn modulus(&self) -> u64 {
                self.modulus
            }

            fn check_degree(m: u32) -> Result<(), FieldError> {
                let fits = (1..=<$elem>::BITS).contains(&m);
                fits.then_some(()).ok_or(FieldError::OutOfRange { p: 2, m, range: $range })
            }
        }

        impl fmt::Debug for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "GF(2^{}) modulo {:#x}", self.m, self.modulus)
            }
        }

        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                self.modulus == other.modulus
            }
        }

        impl Eq for $name {}

        impl Field for $name {
            type Elem = $elem;
            const ALWAYS_BINARY: bool = true;

            fn characteristic(&self) -> Order {
                Order::from(2)
            }

            fn degree(&self) -> u32 {
                self.m
            }

            fn order(&self) -> Order {
                Order::from(1 << self.m)
            }

            fn backend(&self) -> Backend {
                self.backend
            }

            #[inline]
            fn one(&self) -> $elem {
                1
            }

            #[inline]
            fn add(&self, a: $elem, b: $elem) -> $elem {
                a ^ b
            }

            #[inline]
            fn sub(&self, a: $elem, b: $elem) -> $elem {
                a ^ b
            }

            #[inline]
            fn mul(&self, a: $elem, b: $elem) -> $elem {
                self.logs.mul(a, b)
            }

            #[inline]
            fn inv(&self, a: $elem) -> Option<$elem> {
                self.div(1, a)
            }

            #[inline]
            fn div(&self, a: $elem, b: $elem) -> Option<$elem> {
                (b != 0).then(|| self.logs.div(a, b))
            }

            #[inline]
            fn pow(&self, a: $elem, exponent: u64) -> $elem {
                self.logs.pow(a, exponent)
            }

            #[inline]
            fn integer(&self, count: u64) -> $elem {
                (count & 1) as $elem
            }

            #[inline]
            fn sqrt(&self, a: $elem) -> Option<$elem> {
                Some(self.logs.sqrt(a))
            }

            #[inline]
            fn contains(&self, a: $elem) -> bool {
                a <= <$elem>::MAX >> (<$elem>::BITS - self.m)
            }

            #[inline]
            fn element(&self, index: u64) -> Option<$elem> {
                (index >> self.m == 0).then_some(index as $elem)
            }

            #[inline]
            fn index(&self, a: $elem) -> Option<u64> {
                Some(a.into())
            }

            fn random<R: Rng + ?Sized>(&self, rng: &mut R) -> $elem {
                (rng.next_u32() >> (32 - self.m)) as $elem
            }

            fn add_pointwise(&self, dst: &mut [$elem], src: &[$elem]) {
                dispatch!(self, dst.len().min(src.len()),
                    |lanes| vector::add_pointwise(lanes, dst, src),
                    dst.iter_mut().zip(src).for_each(|(d, s)| *d ^= s))
            }

            #[inline]
            fn sub_pointwise(&self, dst: &mut [$elem], src: &[$elem]) {
                self.add_pointwise(dst, src);
            }

            fn mul_pointwise(&self, dst: &mut [$elem], src: &[$elem]) {
                self.mul_differences(dst, src, 0);
            }

            fn mul_differences(&self, dst: &mut [$elem], xs: &[$elem], root: $elem) {
                dispatch!(self, dst.len().min(xs.len()),
                    |lanes| vector::mul_differences(lanes, dst, xs, root),
                    portable::mul_differences(self, dst, xs, root), $elem)
            }

            fn mul_add_pointwise(&self, dst: &mut [$elem], a: &[$elem], b: &[$elem]) {
                dispatch!(self, dst.len().min(a.len()).min(b.len()),
                    |lanes| vector::mul_add_pointwise(lanes, dst, a, b),
                    portable::mul_add_pointwise(self, dst, a, b), $elem)
            }

            fn scale(&self, dst: &mut [$elem], factor: $elem) {
                dispatch!(self, dst.len(),
                    |lanes| vector::scale(lanes, dst, factor),
                    portable::scale(self, dst, factor))
            }

            fn axpy(&self, dst: &mut [$elem], factor: $elem, src: &[$elem]) {
                dispatch!(self, dst.len().min(src.len()),
                    |lanes| vector::axpy(lanes, dst, factor, src),
                    self.logs.axpy(dst, factor, src))
            }

            fn dot(&self, a: &[$elem], b: &[$elem]) -> $elem {
                dispatch!(self, a.len().min(b.len()),
                    |lanes| vector::dot(lanes, a, b),
                    portable::dot(self, a, b), $elem)
            }

            fn axpy_rows(&self, rows: &mut [$elem], stride: usize, factors: &[$elem], src: &[$elem]) {
                dispatch!(self, src.len(),
                    |lanes| vector::axpy_rows(lanes, rows, stride, factors, src),
                    self.logs.axpy_rows(rows, stride, factors, src))
            }

            fn combine_rows(&self, dst: &mut [$elem], factors: &[$elem], rows: &[$elem], stride: usize) {
                dispatch!(self, dst.len(),
                    |lanes| vector::combine_rows(lanes, dst, factors, rows, stride),
                    self.logs.combine_rows(dst, factors, rows, stride))
            }

            fn zeros(&self, values: &[$elem]) -> Vec<usize> {
                dispatch!(self, values.len(), |lanes| vector::zeros(lanes, values), portable::zeros(values))
            }

            #[inline]
            fn accelerator(&self) -> Option<Accelerator<'_, $elem>> {
                Some(Accelerator(self))
            }

            crate::convolution::compiled_here!();

            $($own)*
        }
    };
}

binary_field!(
    /// GF(2^m) for m ≤ 8, one byte an element.
    Binary8, u8, ByteTables, "GF(2^m) for m from 1 to 8",
    {
        fn div_pointwise(&self, dst: &mut [u8], src: &[u8]) {
            dispatch!(self, dst.len().min(src.len()),
                |lanes| vector::div_pointwise(lanes, dst, src),
                portable::div_one_by_one(self, dst, src))
        }
    }
);

impl LineKernels<u8> for Binary8 {
    fn repeated(&self, values: &[u8], among: Range<usize>, times: usize) -> Option<usize> {
        dispatch!(
            self,
            values.len().saturating_sub(among.start),
            |lanes| vector::first_repeated_byte(lanes, values, among, times),
            portable::first_repeated(values, among, times)
        )
    }

    fn label(&self, labels: &mut [u8], xs: &[u8], ys: &[u8], origin: (u8, u8)) -> bool {
        dispatch!(
            self,
            labels.len().min(xs.len()).min(ys.len()),
            |lanes| vector::slope_labels(lanes, labels, xs, ys, origin),
            self.logs.slope_labels(labels, xs, ys, origin)
        );
        true
    }

    fn skip(&self, points: (&[u8], &[u8]), origins: usize, reach: usize, times: usize) -> usize {
        dispatch!(
            self,
            points.0.len().min(points.1.len()).saturating_sub(origins),
            |lanes| vector::skip_origins(lanes, points, origins, reach, times),
            0
        )
    }
}

binary_field!(
    /// GF(2^m) for m ≤ 16, two bytes an element. Up to m = 8, [`Binary8`] is faster.
    Binary16, u16, WordTables, "GF(2^m) for m from 1 to 16",
    {
        fn div_pointwise(&self, dst: &mut [u16], src: &[u16]) {
            portable::div_one_by_one(self, dst, src);
        }
    }
);

impl LineKernels<u16> for Binary16 {
    fn repeated(&self, values: &[u16], among: Range<usize>, times: usize) -> Option<usize> {
        // The kernel counts in 16 bits, and takes half a block at a time.
        let len = values.len().saturating_sub(among.start);
        dispatch!(
            self,
            if len <= u16::MAX.into() { 2 * len } else { 0 },
            |lanes| vector::first_repeated_word(lanes.simd, values, among, times),
            portable::first_repeated(values, among, times)
        )
    }

    fn label(&self, labels: &mut [u16], xs: &[u16], ys: &[u16], origin: (u16, u16)) -> bool {
        #[cfg(target_arch = "x86_64")]
        if let vector::Engine::Short(simd) = self.engine.narrowed(16)
            && labels.len().min(xs.len()).min(ys.len()) >= 8
        {
            vector::word_slope_labels(simd, &self.logs, labels, (xs, ys), origin);
            return true;
        }
        self.logs.slope_labels(labels, xs, ys, origin);
        true
    }
}
