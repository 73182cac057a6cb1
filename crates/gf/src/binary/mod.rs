//! GF(2^m) for m ≤ 16: logarithm tables for scalars, byte shuffles or GFNI for slices.

mod logs;
mod vector;

use std::ops::Range;

use self::logs::Logs;
use self::vector::Arithmetic;
use crate::built_in::{binary_constructors, binary_items};
use crate::field::lines::LineKernels;
use crate::packed::{Packed, axpy, pointwise_kernels, update};
use crate::simd::{Cpu, dispatch};
use crate::{Accelerator, Backend, Field, FieldError, Origins, Sieve, portable};

/// Runs `$kernel` with the widest vectors that `$len` elements fill, or else `$scalar`.
macro_rules! kernel {
    ($family:ident, $field:ident, $len:expr, |$lanes:ident| $kernel:expr, else $scalar:expr) => {{
        let tables = &*$field.tables;
        dispatch!($family, $field.cpu, BYTES <= $len,
            |simd| tables.lanes(simd).specialised(#[inline(always)] |$lanes| $kernel),
            else $scalar)
    }};
}

/// `$products` is the family of [`dispatch`] that its pointwise products belong to.
macro_rules! binary_field {
    ($(#[$doc:meta])* $name:ident, $elem:ty, $vector:ident, $products:ident, $range:literal, { $($own:item)* }) => {
        $(#[$doc])*
        #[derive(Clone)]
        pub struct $name {
            m: u32,
            modulus: u64,
            backend: Backend,
            cpu: Cpu,
            tables: std::sync::Arc<vector::$vector>,
            logs: Logs<$elem, { 1 << <$elem>::BITS }>,
        }

        binary_constructors!($name, $elem, $range);

        impl $name {
            fn build(m: u32, modulus: u64, backend: Backend) -> Self {
                let logs = Logs::new(m, modulus);
                let tables = vector::$vector::new(m, modulus, &logs).into();
                Self { m, modulus, backend, cpu: backend.cpu(), tables, logs }
            }

            /// The same field on another back end.
            ///
            /// # Errors
            /// If this CPU cannot run it.
            pub fn with_backend(self, backend: Backend) -> Result<Self, FieldError> {
                Ok(Self { backend: backend.checked()?, cpu: backend.cpu(), ..self })
            }
        }

        impl Field for $name {
            binary_items!($elem);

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
            fn sqrt(&self, a: $elem) -> Option<$elem> {
                Some(self.logs.sqrt(a))
            }

            fn add_pointwise(&self, dst: &mut [$elem], src: &[$elem]) {
                kernel!(bytes, self, dst.len().min(src.len()),
                    |lanes| update!(lanes, dst, [src] => lanes.add(dst, src)),
                    else dst.iter_mut().zip(src).for_each(|(d, s)| *d ^= s))
            }

            #[inline]
            fn sub_pointwise(&self, dst: &mut [$elem], src: &[$elem]) {
                self.add_pointwise(dst, src);
            }

            pointwise_kernels!($elem, kernel!($products,));

            fn axpy(&self, dst: &mut [$elem], factor: $elem, src: &[$elem]) {
                kernel!(bytes, self, dst.len().min(src.len()),
                    |lanes| axpy(lanes, dst, factor, src),
                    else self.logs.axpy(dst, factor, src))
            }

            fn dot(&self, a: &[$elem], b: &[$elem]) -> $elem {
                kernel!($products, self, a.len().min(b.len()),
                    |lanes| vector::dot(lanes, a, b),
                    else portable::dot(self, a, b))
            }

            fn axpy_rows(&self, rows: &mut [$elem], stride: usize, factors: &[$elem], src: &[$elem]) {
                kernel!(bytes, self, src.len(),
                    |lanes| vector::axpy_rows(lanes, rows, stride, factors, src),
                    else portable::each_row(rows.len(), stride, src.len(), factors,
                        |at, factor| self.logs.axpy(&mut rows[at..], factor, src)))
            }

            fn combine_rows(&self, dst: &mut [$elem], factors: &[$elem], rows: &[$elem], stride: usize) {
                kernel!(bytes, self, dst.len(),
                    |lanes| vector::combine_rows(lanes, dst, factors, rows, stride),
                    else portable::each_row(rows.len(), stride, dst.len(), factors,
                        |at, factor| self.logs.axpy(dst, factor, &rows[at..])))
            }

            fn zeros(&self, values: &[$elem]) -> Vec<usize> {
                kernel!(bytes, self, values.len(), |lanes| vector::zeros(lanes, values),
                    else portable::zeros(values))
            }

            #[inline]
            fn accelerator(&self) -> Option<Accelerator<'_, $elem>> {
                Some(Accelerator(self))
            }

            $($own)*
        }
    };
}

binary_field!(
    /// GF(2^m) for m ≤ 8, one byte an element.
    Binary8, u8, ByteTables, bytes, "GF(2^m) for m from 1 to 8",
    {
        fn div_pointwise(&self, dst: &mut [u8], src: &[u8]) {
            kernel!(bytes, self, dst.len().min(src.len()),
                |lanes| update!(lanes, dst, [src] => lanes.div(dst, src)),
                else self.logs.div_pointwise(dst, src))
        }
    }
);

impl LineKernels<u8> for Binary8 {
    fn lockstep(
        &self,
        points: &[u8],
        weights: &[u8],
        checks: usize,
    ) -> Option<Box<dyn crate::Lockstep<u8>>> {
        Some(Box::new(vector::lockstep::Decoder::new(self, points, weights, checks)?))
    }

    fn repeated(&self, values: &[u8], among: Range<usize>, times: usize) -> Option<usize> {
        kernel!(blocks, self, values.len(),
            |lanes| vector::first_repeated_byte(lanes.simd, values, among, times),
            else portable::first_repeated_integer(values, among, times))
    }

    fn label(&self, labels: &mut [u8], xs: &[u8], ys: &[u8], origin: (u8, u8)) -> bool {
        kernel!(bytes, self, labels.len().min(xs.len()).min(ys.len()),
            |lanes| vector::slope_labels(lanes, labels, xs, ys, origin),
            else self.logs.slope_labels(labels, xs, ys, origin));
        true
    }

    fn sieve(&self, sieve: Sieve<'_, u8>, count: usize, room: &mut Vec<u8>) -> u32 {
        kernel!(blocks, self, usize::MAX, |lanes| match sieve.origins {
            Origins::Across => vector::sieve::across(lanes, sieve, count, room, self.logs.inverter()),
            Origins::Along => vector::sieve::along(lanes, sieve, count, room),
        }, else u32::MAX)
    }
}

binary_field!(
    /// GF(2^m) for m ≤ 16, two bytes an element. Up to m = 8, [`Binary8`] is faster.
    Binary16, u16, WordTables, words, "GF(2^m) for m from 1 to 16",
    {
        fn div_pointwise(&self, dst: &mut [u16], src: &[u16]) {
            self.logs.div_pointwise(dst, src);
        }
    }
);

impl LineKernels<u16> for Binary16 {
    fn repeated(&self, values: &[u16], among: Range<usize>, times: usize) -> Option<usize> {
        // The kernel counts in 16 bits, and takes half a block at a time. As for bytes, the widest
        // vectors are slower.
        let len = values.len().saturating_sub(among.start);
        kernel!(blocks, self, if len <= u16::MAX.into() { 2 * len } else { 0 },
            |lanes| vector::first_repeated_word(lanes.simd, values, among, times),
            else portable::first_repeated_integer(values, among, times))
    }

    fn label(&self, labels: &mut [u16], xs: &[u16], ys: &[u16], origin: (u16, u16)) -> bool {
        // The kernel gathers its logarithms one by one, so wider vectors gain nothing.
        dispatch!(group, self.cpu, BYTES <= 2 * labels.len().min(xs.len()).min(ys.len()),
            |simd| vector::word_slope_labels(simd, &self.logs, labels, (xs, ys), origin),
            else self.logs.slope_labels(labels, xs, ys, origin));
        true
    }

    fn sieve(&self, sieve: Sieve<'_, u16>, count: usize, room: &mut Vec<u16>) -> u32 {
        // Vectors have no quick quotient of words, so only shared abscissas gain.
        kernel!(bytes, self, if sieve.origins == Origins::Across { usize::MAX } else { 0 },
            |lanes| vector::sieve::across(lanes, sieve, count, room, self.logs.inverter()),
            else u32::MAX)
    }
}
