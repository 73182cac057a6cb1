//! What the built-in fields have in common. In each, an element is an integer and its own index.

/// The items of `Field` that follow from that.
macro_rules! common_items {
    ($elem:ty) => {
        type Elem = $elem;

        fn backend(&self) -> $crate::Backend {
            self.backend
        }

        #[inline]
        fn one(&self) -> $elem {
            1
        }

        #[inline]
        fn element(&self, index: u64) -> Option<$elem> {
            (index <= <$elem>::MAX.into() && self.contains(index as $elem))
                .then_some(index as $elem)
        }

        #[inline]
        fn index(&self, a: $elem) -> Option<u64> {
            Some(a.into())
        }

        // A copy of the default that is not generic, and so is compiled once, in this crate.
        fn convolve(
            &self,
            a: &[&[$elem]],
            b: &[&[$elem]],
            shape: (usize, usize, usize),
            range: std::ops::Range<usize>,
        ) -> Option<Vec<Vec<$elem>>> {
            $crate::convolution::convolve(self, a, b, shape, range)
        }
    };
}

/// The same, and those that do not depend on how GF(2^m) multiplies. The field has a member `m`.
macro_rules! binary_items {
    ($elem:ty) => {
        $crate::built_in::common_items!($elem);
        const ALWAYS_BINARY: bool = true;

        fn characteristic(&self) -> $crate::Order {
            2.into()
        }

        fn degree(&self) -> u32 {
            self.m
        }

        fn order(&self) -> $crate::Order {
            (1 << self.m).into()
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
        fn integer(&self, count: u64) -> $elem {
            (count & 1) as $elem
        }

        #[inline]
        fn contains(&self, a: $elem) -> bool {
            a <= <$elem>::MAX >> (<$elem>::BITS - self.m)
        }

        fn random<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> $elem {
            (rng.next_u32() >> (32 - self.m)) as $elem
        }

        fn mul_pointwise(&self, dst: &mut [$elem], src: &[$elem]) {
            self.mul_differences(dst, src, 0);
        }
    };
}

/// The constructors and the identity of a binary field that has `build(m, modulus, backend)`.
macro_rules! binary_constructors {
    ($name:ident, $elem:ty, $range:literal) => {
        impl $name {
            /// GF(2^m) under the smallest primitive modulus.
            ///
            /// # Errors
            /// If `m` is out of range, or [`Backend::current`] fails.
            pub fn new(m: u32) -> Result<Self, FieldError> {
                Self::check_degree(m)?;
                Self::with_modulus(m, $crate::gf2x::smallest_primitive_modulus(m))
            }

            /// GF(2^m) under any irreducible modulus, whose bit i is the coefficient of x^i.
            ///
            /// # Errors
            /// As for [`Self::new`], and if the modulus is reducible or not of degree `m`.
            pub fn with_modulus(m: u32, modulus: u64) -> Result<Self, FieldError> {
                Self::check_degree(m)?;
                $crate::gf2x::check_modulus(m, modulus)?;
                Ok(Self::build(m, modulus, Backend::current()?))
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

        $crate::built_in::identity!($name, |f| f.modulus, "GF(2^{}) modulo {:#x}", f.m, f.modulus);
    };
}

/// `Eq` by this key, and `Debug` in this format.
macro_rules! identity {
    ($name:ident, |$field:ident| $key:expr, $($format:tt)*) => {
        impl PartialEq for $name {
            fn eq(&self, other: &Self) -> bool {
                let key = |$field: &Self| $key;
                key(self) == key(other)
            }
        }

        impl Eq for $name {}

        impl std::fmt::Debug for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                let $field = self;
                write!(formatter, $($format)*)
            }
        }
    };
}

pub(crate) use {binary_constructors, binary_items, common_items, identity};
