//! [`Samples`]: the points of a problem.

use listdec_gf::{Element, Field};
use listdec_poly::{PointSet, Poly};

use crate::RationalFunction;
use crate::error::{FitError, Result};

/// One value `y[i] / z[i]` at each of a set of abscissas. A zero in `z` stands for infinity.
#[derive(Clone, Debug)]
pub struct Samples<'a, F: Field> {
    pub(crate) xs: &'a PointSet<F>,
    pub(crate) y: Vec<F::Elem>,
    pub(crate) z: Vec<F::Elem>,
}

impl<'a, F: Field> Samples<'a, F> {
    /// The values `y[i] / z[i]` at `xs`.
    ///
    /// # Errors
    /// If there is not one pair per abscissa, or a pair is 0/0 or not of elements.
    pub fn new(xs: &'a PointSet<F>, y: Vec<F::Elem>, z: Vec<F::Elem>) -> Result<Self> {
        if y.len() != xs.len() || z.len() != xs.len() {
            let found = if y.len() == xs.len() { z.len() } else { y.len() };
            return Err(FitError::WrongLength { expected: xs.len(), found });
        }
        let mut invalid = xs.field().first_outside(&y).or(xs.field().first_outside(&z));
        // Few values are infinite, and only those can be 0/0.
        for &i in &xs.field().zeros(&z) {
            if invalid.is_none() && y[i].is_zero() {
                invalid = Some(i);
            }
        }
        match invalid {
            Some(position) => Err(FitError::InvalidValue { position }),
            None => Ok(Self { xs, y, z }),
        }
    }

    pub(crate) fn field(&self) -> &'a F {
        self.xs.field()
    }

    pub(crate) fn len(&self) -> usize {
        self.y.len()
    }

    /// The abscissas, y and z.
    pub(crate) fn points(&self) -> [&[F::Elem]; 3] {
        [self.xs.points(), &self.y, &self.z]
    }

    /// The finite values, with zero in place of infinity.
    pub(crate) fn quotients(&self) -> Vec<F::Elem> {
        let mut values = self.y.clone();
        self.field().div_pointwise(&mut values, &self.z);
        values
    }

    /// The quotient of two coprime polynomials, with the points that it passes through.
    pub(crate) fn locate(
        &self,
        numerator: Poly<F::Elem>,
        denominator: Poly<F::Elem>,
    ) -> RationalFunction<F::Elem> {
        let field = self.field();
        let mut residuals = self.xs.evaluate(denominator.coeffs());
        field.mul_pointwise(&mut residuals, &self.y);
        field.mul_add_pointwise(
            &mut residuals,
            &self.xs.evaluate(numerator.neg(field).coeffs()),
            &self.z,
        );
        RationalFunction::new(field, numerator, denominator, field.zeros(&residuals))
    }
}
