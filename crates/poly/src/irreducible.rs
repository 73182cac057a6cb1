//! Irreducibility by Ben-Or's test, and random irreducible polynomials.
//!
//! x^(q^i) − x is the product of the irreducibles whose degree divides i. Taking i upwards rejects
//! most polynomials within a few steps of log q modular products each.

use listdec_gf::{Element, Field};
use rand::Rng;

use crate::reducer::Reducer;
use crate::tuning::Tuning;
use crate::{Poly, PolyError};

/// The search is cubic in the degree, and takes minutes at this one.
const MAX_RANDOM_DEGREE: usize = 4096;

/// At least one in 2d polynomials of degree d is irreducible, so 128·d tries fail with chance e⁻⁶⁴.
const ATTEMPTS_PER_DEGREE: usize = 128;

impl<E: Element> Poly<E> {
    /// Whether the degree is positive and no factor has a lower positive degree.
    pub fn is_irreducible<F: Field<Elem = E>>(&self, field: &F) -> bool {
        let Some(degree @ 1..) = self.degree() else { return false };
        let reducer = Reducer::new(field, self.clone(), Tuning::of(field));
        let (x, order) = (Self::monomial(field.one(), 1), field.order());
        let mut power = x.clone();
        for _ in 0..degree / 2 {
            power = reducer.pow(field, &power, order.limbs(), 0);
            if self.gcd(field, &power.sub(field, &x)).len() != 1 {
                return false;
            }
        }
        true
    }

    /// A uniformly random monic irreducible polynomial.
    ///
    /// # Errors
    ///
    /// [`PolyError::DegreeOutOfRange`] unless `degree` is in `1..=4096`, and
    /// [`PolyError::NoIrreducibleFound`] if `rng` is far from random.
    pub fn random_irreducible<F: Field<Elem = E>, R: Rng + ?Sized>(
        field: &F,
        degree: usize,
        rng: &mut R,
    ) -> Result<Self, PolyError> {
        if !(1..=MAX_RANDOM_DEGREE).contains(&degree) {
            return Err(PolyError::DegreeOutOfRange { degree, min: 1, max: MAX_RANDOM_DEGREE });
        }
        let (attempts, top) = (ATTEMPTS_PER_DEGREE * degree, Self::monomial(field.one(), degree));
        for _ in 0..attempts {
            let candidate = Self::random(field, degree, rng).add(field, &top);
            if candidate.is_irreducible(field) {
                return Ok(candidate);
            }
        }
        Err(PolyError::NoIrreducibleFound { degree, attempts })
    }
}
