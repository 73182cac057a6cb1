//! GF(2^m) for m ≤ 16: logarithm tables for scalars, byte shuffles or GFNI for slices.

mod logs;
#[cfg(target_arch = "x86_64")]
mod vector;

use std::ops::Range;

use self::logs::Logs;
use crate::built_in::{binary_constructors, binary_items};
use crate::field::lines::LineKernels;
use crate::{Accelerator, Backend, Field, FieldError, portable};

/// Runs `$kernel` with the widest vectors that `$len` elements fill, or else `$scalar`.
///
/// A kernel of pointwise products names its element last: those of two bytes are carry-less.
macro_rules! dispatch {
    ($field:expr, $len:expr, |$lanes:ident| $kernel:expr, $scalar:expr $(, $elem:ty)?) => {{
        #[cfg(target_arch = "x86_64")]
        {
            const CARRYLESS: bool = false $(|| size_of::<$elem>() == 2)?;
            vector::dispatch!($field.instructions, &*$field.tables, $len, CARRYLESS, |$lanes| $kernel, $scalar)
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
            instructions: vector::Instructions,
            #[cfg(target_arch = "x86_64")]
            tables: std::sync::Arc<vector::$vector>,
            logs: Logs<$elem, { 1 << <$elem>::BITS }>,
        }

        binary_constructors!($name, $elem, $range);

        impl $name {
            fn build(m: u32, modulus: u64, backend: Backend) -> Self {
                let logs = Logs::new(m, modulus);
                Self {
                    m,
                    modulus,
                    backend,
                    #[cfg(target_arch = "x86_64")]
                    instructions: vector::Instructions::new(backend),
                    #[cfg(target_arch = "x86_64")]
                    tables: vector::$vector::new(m, modulus, &logs).into(),
                    logs,
                }
            }

            /// The same field on another back end.
            ///
            /// # Errors
            /// If this CPU cannot run it.
            pub fn with_backend(self, backend: Backend) -> Result<Self, FieldError> {
                Ok(Self {
                    backend: backend.checked()?,
                    #[cfg(target_arch = "x86_64")]
                    instructions: vector::Instructions::new(backend),
                    ..self
                })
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
                dispatch!(self, dst.len().min(src.len()),
                    |lanes| vector::update!(lanes, dst, [src] => lanes.xor(dst, src)),
                    dst.iter_mut().zip(src).for_each(|(d, s)| *d ^= s))
            }

            #[inline]
            fn sub_pointwise(&self, dst: &mut [$elem], src: &[$elem]) {
                self.add_pointwise(dst, src);
            }

            fn mul_differences(&self, dst: &mut [$elem], xs: &[$elem], root: $elem) {
                dispatch!(self, dst.len().min(xs.len()),
                    |lanes| {
                        let root = lanes.splat(root);
                        vector::update!(lanes, dst, [xs] => lanes.mul(dst, lanes.xor(xs, root)))
                    },
                    portable::mul_differences(self, dst, xs, root), $elem)
            }

            fn mul_add_pointwise(&self, dst: &mut [$elem], a: &[$elem], b: &[$elem]) {
                dispatch!(self, dst.len().min(a.len()).min(b.len()),
                    |lanes| vector::update!(lanes, dst, [a, b] => lanes.xor(dst, lanes.mul(a, b))),
                    portable::mul_add_pointwise(self, dst, a, b), $elem)
            }

            fn scale(&self, dst: &mut [$elem], factor: $elem) {
                dispatch!(self, dst.len(),
                    |lanes| {
                        let factor = lanes.factor(&lanes.prepare(factor));
                        vector::update!(lanes, dst, [] => lanes.scaled(factor, dst))
                    },
                    portable::scale(self, dst, factor))
            }

            fn axpy(&self, dst: &mut [$elem], factor: $elem, src: &[$elem]) {
                dispatch!(self, dst.len().min(src.len()),
                    |lanes| {
                        let factor = lanes.factor(&lanes.prepare(factor));
                        vector::update!(lanes, dst, [src] => lanes.xor(dst, lanes.scaled(factor, src)))
                    },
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
                    portable::each_row(rows.len(), stride, src.len(), factors,
                        |at, factor| self.logs.axpy(&mut rows[at..], factor, src)))
            }

            fn combine_rows(&self, dst: &mut [$elem], factors: &[$elem], rows: &[$elem], stride: usize) {
                dispatch!(self, dst.len(),
                    |lanes| vector::combine_rows(lanes, dst, factors, rows, stride),
                    portable::each_row(rows.len(), stride, dst.len(), factors,
                        |at, factor| self.logs.axpy(dst, factor, &rows[at..])))
            }

            fn zeros(&self, values: &[$elem]) -> Vec<usize> {
                dispatch!(self, values.len(), |lanes| vector::zeros(lanes, values), portable::zeros(values))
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
    Binary8, u8, ByteTables, "GF(2^m) for m from 1 to 8",
    {
        fn div_pointwise(&self, dst: &mut [u8], src: &[u8]) {
            dispatch!(self, dst.len().min(src.len()),
                |lanes| vector::update!(lanes, dst, [src] => lanes.div(dst, src)),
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
        if let vector::Instructions::Short(simd) = self.instructions.narrowed(16)
            && labels.len().min(xs.len()).min(ys.len()) >= 8
        {
            vector::word_slope_labels(simd, &self.logs, labels, (xs, ys), origin);
            return true;
        }
        self.logs.slope_labels(labels, xs, ys, origin);
        true
    }
}
