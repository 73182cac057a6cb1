//! [`BchCode`]: binary, narrow-sense, and decoded as a Goppa code on the inverse locators.

use std::sync::Arc;

use listdec_gf::Field;
use listdec_ratinterp::support::sort_distinct;

use crate::CodeError;
use crate::binary::{BinaryCode, Encoder};
use crate::code::impl_code;
use crate::cyclic::{CyclicEncoder, generator_or_default, locators, progression};
use crate::parity_checks::ParityChecks;
use crate::validate::{check_characteristic, check_distance, point_set};
use crate::wu::goppa::Goppa;

/// A binary narrow-sense BCH code, cyclic or shortened, with systematic encoding.
///
/// Its roots are the first `designed_distance − 1` powers of a generator. Words are highest degree
/// first: the message, then the parity. An even designed distance gives the code of the next odd one.
#[derive(Clone)]
pub struct BchCode<F: Field> {
    family: Arc<BinaryCode<F>>,
    generator: F::Elem,
}

impl<F: Field> BchCode<F> {
    /// The code whose generator is the smallest primitive element.
    ///
    /// # Errors
    /// If the field is not binary, `n` is not below its order, or the distance leaves no message bit.
    pub fn new(field: F, n: usize, designed_distance: usize) -> Result<Self, CodeError> {
        let generator = generator_or_default(&field, None)?;
        Self::with_generator(field, n, designed_distance, generator)
    }

    /// The code of any generator.
    ///
    /// # Errors
    /// As for [`BchCode::new`], and if the generator's order is below `n`.
    pub fn with_generator(
        field: F,
        n: usize,
        designed_distance: usize,
        generator: F::Elem,
    ) -> Result<Self, CodeError> {
        check_characteristic(field.characteristic())?;
        let generator = generator_or_default(&field, Some(generator))?;
        let mut support = locators(&field, n, generator, 1)?;
        let t = designed_distance / 2;
        check_distance(n, t, designed_distance)?;

        let roots = conjugates_of_powers(&field, generator, t, n);
        if roots.len() >= n {
            return Err(CodeError::InvalidDistance { n, distance: designed_distance });
        }
        let k = n - roots.len();
        // The weights are 1/G at the inverse locators, for G = x^(2t).
        let mut weights = progression(&field, field.one(), field.pow(generator, 2 * t as u64), n);
        weights.reverse();
        field.inv_pointwise(&mut support);
        let checks =
            ParityChecks { points: point_set(&field, "locators", support)?, weights, count: 2 * t };
        let encoder = Encoder::Bch(CyclicEncoder::new(&field, k, roots));
        let family = BinaryCode::new(Goppa::new(checks, None, t), encoder, k);
        Ok(Self { family: Arc::new(family), generator })
    }

    /// The field of the roots.
    pub fn field(&self) -> &F {
        self.family.field()
    }

    /// The element whose powers are the roots.
    pub fn generator(&self) -> F::Elem {
        self.generator
    }
}

/// The powers 1 to 2t of the generator and all their repeated squares, once each; or else `enough`.
fn conjugates_of_powers<F: Field>(
    field: &F,
    generator: F::Elem,
    t: usize,
    enough: usize,
) -> Vec<F::Elem> {
    // An even power is the square of an earlier one. The least of each class stands for it.
    let mut leaders = progression(field, generator, field.mul(generator, generator), t);
    for leader in &mut leaders {
        let mut conjugate = *leader;
        for _ in 1..field.degree() {
            conjugate = field.mul(conjugate, conjugate);
            *leader = conjugate.min(*leader);
        }
    }
    sort_distinct(&mut leaders, Ord::cmp);
    let mut roots = Vec::new();
    for &leader in &leaders {
        let (start, mut conjugate) = (roots.len(), leader);
        while roots.len() < enough && (roots.len() == start || conjugate != leader) {
            roots.push(conjugate);
            conjugate = field.mul(conjugate, conjugate);
        }
    }
    roots
}

impl_code!(BchCode, u8);
