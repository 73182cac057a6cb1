//! [`ReedSolomon`]: a code given by the roots of its generator polynomial.

use std::sync::Arc;

use listdec_gf::Field;

use crate::CodeError;
use crate::code::impl_code;
use crate::cyclic::{CyclicEncoder, generator_or_default, locators, progression};
use crate::grs::Grs;
use crate::parity_checks::ParityChecks;
use crate::soft::impl_soft;
use crate::validate::{check_dimension, point_set};

/// A cyclic or shortened Reed–Solomon code with systematic encoding.
///
/// Its roots are `generator^(root_step · (first_root + j))` for j < n − k. Words are highest degree
/// first: the message, then the parity.
#[derive(Clone)]
pub struct ReedSolomon<F: Field> {
    family: Arc<Grs<F>>,
    generator: F::Elem,
    first_root: u64,
    root_step: u64,
}

/// The conventions of a [`ReedSolomon`] code, from [`ReedSolomon::builder`].
#[derive(Clone, Debug)]
#[must_use]
pub struct ReedSolomonBuilder<F: Field> {
    field: F,
    n: usize,
    k: usize,
    generator: Option<F::Elem>,
    first_root: u64,
    root_step: u64,
}

impl<F: Field> ReedSolomon<F> {
    /// The code whose roots are the first n − k powers of the smallest primitive element.
    ///
    /// # Errors
    /// Unless 1 ≤ k ≤ n and n is below the order of the field.
    pub fn new(field: F, n: usize, k: usize) -> Result<Self, CodeError> {
        Self::builder(field, n, k).build()
    }

    /// Starts from the conventions of [`ReedSolomon::new`].
    pub fn builder(field: F, n: usize, k: usize) -> ReedSolomonBuilder<F> {
        ReedSolomonBuilder { field, n, k, generator: None, first_root: 1, root_step: 1 }
    }

    /// The field of the symbols.
    pub fn field(&self) -> &F {
        self.family.field()
    }

    /// The element whose powers are the roots.
    pub fn generator(&self) -> F::Elem {
        self.generator
    }

    /// The number of steps to the first root.
    pub fn first_root(&self) -> u64 {
        self.first_root
    }

    /// The exponent between one root and the next.
    pub fn root_step(&self) -> u64 {
        self.root_step
    }
}

impl<F: Field> ReedSolomonBuilder<F> {
    /// The element, not its exponent, whose powers are the roots.
    pub fn generator(self, generator: F::Elem) -> Self {
        Self { generator: Some(generator), ..self }
    }

    /// The number of steps to the first root. It is 1 unless set.
    pub fn first_root(self, first_root: u64) -> Self {
        Self { first_root, ..self }
    }

    /// The exponent between one root and the next. It is 1 unless set.
    pub fn root_step(self, root_step: u64) -> Self {
        Self { root_step, ..self }
    }

    /// The code.
    ///
    /// # Errors
    /// Unless 1 ≤ k ≤ n and `generator^root_step` is an element of order at least n.
    pub fn build(self) -> Result<ReedSolomon<F>, CodeError> {
        let Self { field, n, k, generator, first_root, root_step } = self;
        let generator = generator_or_default(&field, generator)?;
        let points = point_set(&field, "locators", locators(&field, n, generator, root_step)?)?;
        check_dimension(n, k)?;
        let step = field.pow(generator, root_step);
        let first = field.pow(step, first_root);
        let mut weights = progression(&field, field.one(), first, n);
        weights.reverse();
        let encoder = CyclicEncoder::new(&field, k, progression(&field, first, step, n - k));
        let family = Grs::new(ParityChecks { points, weights, count: n - k }, Some(encoder));
        Ok(ReedSolomon { family: Arc::new(family), generator, first_root, root_step })
    }
}

impl_code!(ReedSolomon, F::Elem);
impl_soft!(ReedSolomon);
